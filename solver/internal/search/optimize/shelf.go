package optimize

import (
	"math/bits"

	"github.com/runbench/runbench/solver/interval"
)

// A shelf keeps boxes exactly, each as the sides in which it differs from the first one. On a
// large problem those are often few. The zero value is empty.
type shelf struct {
	first, changed interval.Box
	// A box's label is the class and the slot of its sides, and then a bit for each side that is there.
	labels slab[uint64]
	sides  []slab[interval.Interval] // by class
}

// classOf rounds a number of sides up, by at most a quarter, and numbers the results.
func classOf(sides int) (class, room int) {
	shift := max(bits.Len(uint(sides))-3, 0)
	steps := max((sides+1<<shift-1)>>shift, 1)
	return 4*shift + steps, steps << shift
}

// put returns the slot of a copy of b.
func (s *shelf) put(b interval.Box) int32 {
	if s.first == nil {
		s.first = b.Clone()
	}
	slot := s.labels.take(1 + (len(b)+63)/64)
	label, changed := s.labels.at(slot), s.changed[:0]
	clear(label)
	for j, x := range b {
		if x != s.first[j] {
			label[1+j/64] |= 1 << (j % 64)
			changed = append(changed, x)
		}
	}
	class, room := classOf(len(changed))
	for len(s.sides) <= class {
		s.sides = append(s.sides, slab[interval.Interval]{})
	}
	place := s.sides[class].take(room)
	copy(s.sides[class].at(place), changed)
	label[0], s.changed = uint64(class)<<32|uint64(place), changed
	return slot
}

func (s *shelf) get(slot int32, b interval.Box) {
	label := s.labels.at(slot)
	changed := s.sides[label[0]>>32].at(int32(label[0]))
	copy(b, s.first)
	for word, mask := range label[1:] {
		for ; mask != 0; mask &= mask - 1 {
			b[64*word+bits.TrailingZeros64(mask)], changed = changed[0], changed[1:]
		}
	}
}

func (s *shelf) release(slot int32) {
	where := s.labels.at(slot)[0]
	s.sides[where>>32].release(int32(where))
	s.labels.release(slot)
}

// chunkLength is about the number of elements that a slab allocates at a time.
const chunkLength = 1 << 11

// A slab lends slots of one length. They lie side by side in chunks that hold no pointers, so
// the collector has nothing to scan.
type slab[T uint64 | interval.Interval] struct {
	length, shift int // a chunk has 1<<shift slots
	chunks        [][]T
	used          int32
	free          []int32
}

// take returns a slot. The length is the same at every call.
func (s *slab[T]) take(length int) (slot int32) {
	if last := len(s.free) - 1; last >= 0 {
		slot, s.free = s.free[last], s.free[:last]
		return slot
	}
	if int(s.used) == len(s.chunks)<<s.shift {
		s.length, s.shift = length, bits.Len(uint(chunkLength/2/length))
		s.chunks = append(s.chunks, make([]T, length<<s.shift))
	}
	s.used++
	return s.used - 1
}

func (s *slab[T]) at(slot int32) []T {
	return s.chunks[slot>>s.shift][int(slot)&(1<<s.shift-1)*s.length:][:s.length]
}

func (s *slab[T]) release(slot int32) { s.free = append(s.free, slot) }
