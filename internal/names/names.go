// Package names finds a name in a list of millions, several times faster than a map.
package names

import (
	"hash/maphash"
	"slices"
)

// An Index gives the place of each name in a list that its caller keeps. The
// zero value is empty. Links are 1 + a place, and 0 is none.
type Index struct {
	byNumber []int32 // for names that are small whole numbers, as in most large files

	buckets []int32 // links into chain; their number is a power of two
	chain   []entry
}

var seed = maphash.MakeSeed()

type entry struct {
	hash        uint32
	place, next int32
}

// Find returns the place of name in list, all of which must have been added.
func (x *Index) Find(list []string, name string) (place int, ok bool) {
	if n, ok := number(name); ok && n < len(x.byNumber) && x.byNumber[n] != 0 {
		return int(x.byNumber[n] - 1), true
	}
	if len(x.chain) == 0 {
		return 0, false
	}
	hash := hashOf(name)
	for link := *x.bucket(hash); link != 0; link = x.chain[link-1].next {
		if e := x.chain[link-1]; e.hash == hash && list[e.place] == name {
			return int(e.place), true
		}
	}
	return 0, false
}

// Add records the place of a name that is new. Numbers up to a few times
// expected, the size of the data, may take a slot of their own.
func (x *Index) Add(name string, place, expected int) {
	if n, ok := number(name); ok && n < 4*max(expected, place, 256) {
		if n >= len(x.byNumber) {
			x.byNumber = append(x.byNumber, make([]int32, max(n+1-len(x.byNumber), len(x.byNumber)))...)
		}
		x.byNumber[n] = int32(place + 1)
		return
	}
	if len(x.chain) == len(x.buckets) {
		x.grow()
	}
	hash := hashOf(name)
	first := x.bucket(hash)
	x.chain = append(x.chain, entry{hash, int32(place), *first})
	*first = int32(len(x.chain))
}

// Clone returns a copy that shares nothing with x.
func (x *Index) Clone() Index {
	return Index{slices.Clone(x.byNumber), slices.Clone(x.buckets), slices.Clone(x.chain)}
}

func (x *Index) grow() {
	x.buckets = make([]int32, max(2*len(x.buckets), 8))
	x.chain = slices.Grow(x.chain, len(x.buckets)-len(x.chain))
	for i := range x.chain {
		first := x.bucket(x.chain[i].hash)
		x.chain[i].next, *first = *first, int32(i+1)
	}
}

func (x *Index) bucket(hash uint32) *int32 { return &x.buckets[hash&uint32(len(x.buckets)-1)] }

// hashOf gives names that count up, such as n100 to n199, buckets side by side, which the cache holds.
func hashOf(name string) uint32 {
	stem, end := max(len(name)-2, 0), uint32(0)
	for i := stem; i < len(name); i++ {
		end = 10*end + uint32(name[i])
	}
	return uint32(maphash.String(seed, name[:stem])) + end
}

// number takes only the shortest spelling, since 7 and 007 are different names.
func number(name string) (n int, ok bool) {
	if name == "" || len(name) > 9 || name[0] == '0' && len(name) > 1 {
		return 0, false
	}
	for i := range len(name) {
		digit := name[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = 10*n + int(digit)
	}
	return n, true
}
