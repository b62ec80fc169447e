// Package disjoint sorts numbers into sets that can be joined.
package disjoint

// Sets points each number to a lesser one of its set, or to itself.
type Sets []int

// New returns a set for each number below n.
func New(n int) Sets {
	s := make(Sets, n)
	for i := range s {
		s[i] = i
	}
	return s
}

// Least returns the least member of i's set.
func (s Sets) Least(i int) int {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

// Join unites the sets of i and j.
func (s Sets) Join(i, j int) {
	i, j = s.Least(i), s.Least(j)
	s[max(i, j)] = min(i, j)
}
