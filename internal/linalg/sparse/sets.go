package sparse

// Sets is a union-find structure in which a set's root is its least member.
type Sets []int32

// NewSets returns n sets of one member each.
func NewSets(n int) Sets { return Identity[int32](n) }

// Root returns the least member of i's set.
func (s Sets) Root(i int32) int32 {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

// Join merges the sets of i and j, and reports whether they were apart. It is Rem's
// method, which climbs from both at once and stops where their paths meet.
func (s Sets) Join(i, j int32) bool {
	for p, q := s[i], s[j]; p != q; p = s[i] {
		if p < q {
			i, j, p, q = j, i, q, p
		}
		if s[i] = q; p == i {
			return true
		}
		i = p
	}
	return false
}

// Number numbers the sets from 0 in the order of their roots.
func (s Sets) Number() (count int, of []int32) {
	of = make([]int32, len(s))
	for i := range s {
		if root := s.Root(int32(i)); int(root) == i {
			of[i] = int32(count)
			count++
		} else {
			of[i] = of[root]
		}
	}
	return count, of
}
