package optimize

import (
	"math"

	"github.com/runbench/runbench/solver/internal/base/bitset"
	"github.com/runbench/runbench/solver/interval"
)

// A store is a priority queue of boxes, the least lower bound first and, among equals,
// the newest. The zero value is empty.
type store struct {
	shelf  shelf
	heap   []entry
	serial int64
}

type entry struct {
	lower    float64
	serial   int64
	slot     int32
	variable int32 // with cut, the plan
	cut      float64
}

// before returns 1 if e comes first, else 0: a number, so that sink needs no branch on it.
func (e *entry) before(f *entry) int {
	return bitset.Bit(e.lower < f.lower) | bitset.Bit(e.lower == f.lower)&bitset.Bit(e.serial > f.serial)
}

// lower returns the least lower bound, or +Inf if nothing is stored.
func (s *store) lower() float64 {
	if len(s.heap) == 0 {
		return math.Inf(1)
	}
	return s.heap[0].lower
}

func (s *store) push(b interval.Box, lower float64, p plan) {
	s.serial++
	s.heap = append(s.heap, entry{})
	s.raise(entry{lower, s.serial, s.shelf.put(b), int32(p.variable), p.cut}, len(s.heap)-1, 0)
}

// raise puts e in the vacant place at, or in one on the way up from there to top.
func (s *store) raise(e entry, at, top int) {
	h := s.heap
	for ; at > top && e.before(&h[(at-1)/2]) == 1; at = (at - 1) / 2 {
		h[at] = h[(at-1)/2]
	}
	h[at] = e
}

// pop moves the first box into b.
func (s *store) pop(b interval.Box) plan {
	first, last := s.heap[0], len(s.heap)-1
	s.shelf.get(first.slot, b)
	s.shelf.release(first.slot)
	if s.heap[0], s.heap = s.heap[last], s.heap[:last]; last > 0 {
		s.sink(0)
	}
	return plan{int(first.variable), first.cut}
}

// purge removes the boxes whose lower bound reaches cutoff.
func (s *store) purge(cutoff float64) {
	kept := s.heap[:0]
	for _, e := range s.heap {
		if e.lower >= cutoff {
			s.shelf.release(e.slot)
		} else {
			kept = append(kept, e)
		}
	}
	s.heap = kept
	for at := len(kept)/2 - 1; at >= 0; at-- {
		s.sink(at)
	}
}

// sink moves an entry down to its place. That is usually near a leaf, so it goes all
// the way and comes back, which halves the comparisons.
func (s *store) sink(top int) {
	h, at := s.heap, top
	e := h[top]
	for child := 2*at + 1; child < len(h); child = 2*at + 1 {
		if child+1 < len(h) {
			child += h[child+1].before(&h[child])
		}
		h[at], at = h[child], child
	}
	s.raise(e, at, top)
}
