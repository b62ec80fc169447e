package optimize

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/runbench/runbench/solver/interval"
)

func TestAShelfKeepsBoxesExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, sides := range []int{1, 7, 64, 65, 3000} {
		s, kept, b := new(shelf), map[int32]interval.Box{}, make(interval.Box, sides)
		var slots []int32
		for range 600 {
			box := slices.Repeat(interval.Box{interval.Entire()}, sides)
			for range r.IntN(1 + sides>>r.IntN(8)) {
				box[r.IntN(sides)] = interval.New(-r.Float64(), r.Float64())
			}
			slot := s.put(box)
			if kept[slot], slots = box, append(slots, slot); r.IntN(3) == 0 {
				k := r.IntN(len(slots))
				s.release(slots[k])
				slots = slices.Delete(slots, k, k+1)
			}
		}
		for _, slot := range slots {
			if s.get(slot, b); !slices.Equal(b, kept[slot]) {
				t.Fatalf("of %d sides: got %v, want %v", sides, b, kept[slot])
			}
		}
	}
}

func TestAShelfSpendsLittleOnSidesThatStay(t *testing.T) {
	const sides, boxes = 4000, 1000
	s, b := new(shelf), make(interval.Box, sides)
	for k := range boxes {
		b[k%40] = interval.Point(float64(k))
		s.put(b)
	}
	bytes := 8 * s.labels.length * int(s.labels.used)
	for _, class := range s.sides {
		bytes += 16 * class.length * len(class.chunks) << class.shift
	}
	if whole := 16 * sides * boxes; bytes > whole/25 {
		t.Errorf("%d bytes, where whole boxes take %d", bytes, whole)
	}
}
