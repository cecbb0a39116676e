package graph

import (
	"iter"
	"maps"
	"slices"
)

// An Attr is one named piece of text that a file attached to a node or an edge.
type Attr struct {
	Key, Value string
	HTML       bool // the value was a DOT <…> string, and is given without its outer brackets
}

// Attributes holds the attributes of all nodes, or of all edges, by their number.
type Attributes struct {
	// Each item has a linked list in one shared slice, since a map an item
	// would cost ten times as much. Links are 1 + the index, and 0 ends a list.
	first   column[int32]
	entries []attrEntry
	keys    []string
	keyID   map[string]int32
	items   int // as many as are expected
}

type attrEntry struct {
	value     string
	next, key int32 // key is 2 × its id, plus 1 for an HTML value
}

// NodeAttrs returns the attributes of the nodes.
func (n *Network) NodeAttrs() *Attributes { return &n.nodeAttrs }

// EdgeAttrs returns the attributes of the edges.
func (n *Network) EdgeAttrs() *Attributes { return &n.edgeAttrs }

// GraphAttrs returns the attributes of the network itself, which is item 0.
func (n *Network) GraphAttrs() *Attributes { return &n.attrs }

// Get returns the value that item i has for key.
func (a *Attributes) Get(i int, key string) (value string, ok bool) {
	for link := a.first.at(i); link != 0; link = a.entries[link-1].next {
		if entry := &a.entries[link-1]; a.keys[entry.key/2] == key {
			return entry.value, true
		}
	}
	return "", false
}

// Set gives item i a plain text value for key.
func (a *Attributes) Set(i int, key, value string) { a.Put(i, Attr{Key: key, Value: value}) }

// Put gives item i the attribute, in place of any that it has with the same key.
func (a *Attributes) Put(i int, attr Attr) {
	if a.entries == nil {
		a.first, a.entries = withRoom(a.first, a.items), withRoom(a.entries, a.items)
	}
	key := 2 * a.intern(attr.Key)
	if attr.HTML {
		key++
	}
	last := int32(0)
	for link := a.first.at(i); link != 0; last, link = link, a.entries[link-1].next {
		if entry := &a.entries[link-1]; entry.key/2 == key/2 {
			entry.value, entry.key = attr.Value, key
			return
		}
	}
	a.entries = append(withRoom(a.entries, 1), attrEntry{value: attr.Value, key: key})
	if last == 0 {
		a.first.set(i, int32(len(a.entries)))
	} else {
		a.entries[last-1].next = int32(len(a.entries))
	}
}

// All yields the attributes of item i in the order in which they were first set.
func (a *Attributes) All(i int) iter.Seq[Attr] {
	return func(yield func(Attr) bool) {
		for link := a.first.at(i); link != 0; link = a.entries[link-1].next {
			entry := a.entries[link-1]
			if !yield(Attr{a.keys[entry.key/2], entry.value, entry.key%2 == 1}) {
				return
			}
		}
	}
}

// Keys returns every key that some item has, in the order of first use.
func (a *Attributes) Keys() []string { return slices.Clone(a.keys) }

func (a *Attributes) intern(key string) int32 {
	if len(a.keys) <= 4 { // comparing is faster than hashing
		if id := slices.Index(a.keys, key); id >= 0 {
			return int32(id)
		}
	}
	id, ok := a.keyID[key]
	if !ok {
		if a.keyID == nil {
			a.keyID = map[string]int32{}
		}
		id = int32(len(a.keys))
		a.keyID[key] = id
		a.keys = append(a.keys, key)
	}
	return id
}

func (a *Attributes) clone() Attributes {
	return Attributes{slices.Clone(a.first), slices.Clone(a.entries), slices.Clone(a.keys), maps.Clone(a.keyID), 0}
}
