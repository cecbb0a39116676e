package sparse

// Identity returns the permutation 0, 1, …, n−1.
func Identity[T int | int32](n int) []T {
	perm := make([]T, n)
	for i := range perm {
		perm[i] = T(i)
	}
	return perm
}
