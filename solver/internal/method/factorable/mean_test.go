package factorable

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/runbench/runbench/solver/internal/linear/lp"
	"github.com/runbench/runbench/solver/interval"
)

// Under x + y + z ≤ 3 the product is at most 1. Once it must be nearly that, nothing is left above.
func TestTheMeanBoundsAProductUnderACutoff(t *testing.T) {
	p := parse(t, "variables x in [0,3]; y in [0,3]; z in [0,3]; minimize -x*y*z; constraints x+y+z<=3; end")
	g := New(p, p.Box(), nil)
	box := extend(g, p.Box())
	box[len(box)-1] = interval.New(1-1e-9, 27)
	var program lp.Program
	program.Reset(box)
	NewEnvelope(g).Relax(&program, box)
	program.Tighten(g.N, false)
	if got := program.Bounds(g.N).Lo(); got > -1 || got < -1-1e-8 {
		t.Errorf("the bound is %v, want -1", got)
	}
}

// The row is sharp at the point that it is made for, if the product is at an end of its range.
func TestTheMeanKeepsEveryPoint(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for _, product := range []string{"x*y*z", "x^2*y*z^3", "sqrt(3*x*y)*z", "x^1.5*y*z", "sqrt(0.1*x)*y*z"} {
		rows := 0
		for range 400 {
			lo := []float64{0, 0, -2}[r.IntN(3)]
			p := parse(t, fmt.Sprintf("variables x in [0,3]; y in [%v,3]; z in [%[1]v,3]; minimize -(%s);", lo, product))
			g := New(p, p.Box(), nil)
			e, box, point := NewEnvelope(g), extend(g, p.Box()), p.Box()
			for j, x := range point {
				point[j] = interval.Point(x.Lo() + r.Float64()*x.Width())
			}
			at, near := extend(g, point), make([]float64, len(box))
			if at.IsEmpty() || len(e.products) == 0 {
				continue
			}
			for k := range near {
				near[k] = at[k].Mid()
			}
			w := e.products[0].node
			box[w] = []interval.Interval{box[w], interval.New(at[w].Lo(), box[w].Hi()), interval.New(box[w].Lo(), at[w].Hi())}[r.IntN(3)]
			// The row is made for the box, and tried on the point alone.
			at[g.N], e.program = interval.Point(0), new(lp.Program)
			e.program.Reset(at)
			if e.mean(box, &e.products[0], [][]float64{near}[:r.IntN(2)]); e.program.Refuted() {
				t.Fatalf("%s on %v: the point %v is cut off", product, box, point)
			}
			rows++
		}
		if rows == 0 {
			t.Errorf("%s is not taken for a mean", product)
		}
	}
}
