package optimize

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/runbench/runbench/solver/interval"
)

func TestStoreYieldsBoxesInOrderAndReusesTheirRoom(t *testing.T) {
	const boxes, cutoff = 5000, 0.75
	r, s, b := rand.New(rand.NewPCG(1, 1)), new(store), make(interval.Box, 3)
	for range 2 {
		var want, got []float64
		for range boxes {
			lower := r.Float64()
			b[2] = interval.Point(lower)
			if s.push(b, lower, plan{cut: lower}); lower < cutoff {
				want = append(want, lower)
			}
		}
		for s.purge(cutoff); len(s.heap) > 0; {
			lower := s.lower()
			if p := s.pop(b); p.cut != lower || b[2].Lo() != lower {
				t.Fatalf("the bound %v came with %v and %v", lower, p, b)
			}
			got = append(got, lower)
		}
		if slices.Sort(want); !slices.Equal(got, want) {
			t.Fatalf("got %d boxes, want %d in order", len(got), len(want))
		}
	}
	if s.shelf.labels.used != boxes {
		t.Errorf("%d slots for %d boxes", s.shelf.labels.used, boxes)
	}
}
