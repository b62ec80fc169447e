// Package bitset holds sets of small integers, such as constraint numbers.
package bitset

import (
	"iter"
	"math/bits"
	"slices"
)

// A Set holds the integers below the size given to New. Sets that meet in one
// operation have the same size.
type Set []uint64

// New returns an empty set for the integers below size. It is never nil.
func New(size int) Set { return make(Set, size/64+1) }

// Full returns the set of all integers below size.
func Full(size int) Set {
	s := New(size)
	for i := range size {
		s.Add(i)
	}
	return s
}

// Add inserts i.
func (s Set) Add(i int) { s[i>>6] |= 1 << (i & 63) }

// Remove deletes i.
func (s Set) Remove(i int) { s[i>>6] &^= 1 << (i & 63) }

// Has reports whether i is a member.
func (s Set) Has(i int) bool { return s[i>>6]&(1<<(i&63)) != 0 }

// Union inserts the members of t.
func (s Set) Union(t Set) {
	for w, word := range t {
		s[w] |= word
	}
}

// Subtract deletes the members of t.
func (s Set) Subtract(t Set) {
	for w, word := range t {
		s[w] &^= word
	}
}

// IsEmpty reports whether s has no member.
func (s Set) IsEmpty() bool {
	return !slices.ContainsFunc(s, func(word uint64) bool { return word != 0 })
}

// Ascending yields the members in increasing order, with any greater ones added meanwhile.
func (s Set) Ascending() iter.Seq[int] {
	return func(yield func(int) bool) {
		for w := range s {
			for word := s[w]; word != 0; {
				at := bits.TrailingZeros64(word)
				if !yield(w<<6 | at) {
					return
				}
				word = s[w] & (^uint64(1) << at)
			}
		}
	}
}

// Descending is the mirror image of Ascending.
func (s Set) Descending() iter.Seq[int] {
	return func(yield func(int) bool) {
		for w := len(s) - 1; w >= 0; w-- {
			for word := s[w]; word != 0; {
				at := bits.Len64(word) - 1
				if !yield(w<<6 | at) {
					return
				}
				word = s[w] & (1<<at - 1)
			}
		}
	}
}

// Bit turns a test that no processor could predict into a number, which selects without a branch.
func Bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
