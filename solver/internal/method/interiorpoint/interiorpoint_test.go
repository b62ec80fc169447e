package interiorpoint

import (
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/runbench/runbench/solver/internal/method/factorable"
	"github.com/runbench/runbench/solver/interval"
	"github.com/runbench/runbench/solver/model"
	"github.com/runbench/runbench/solver/model/minibex"
)

// Problems of this size get the sparse matrix, in which a long row has an unknown of its own.
func TestLargeDescents(t *testing.T) {
	for _, tc := range []struct {
		name, model string
		start, want float64
	}{
		// By symmetry the free variables are all 1/199.
		{"a fixed variable", "x[200] in [0,9]; minimize sum(i=1:200, x(i)^2); constraints sum(i=1:200, x(i)) >= 1; x(1)+x(2) <= 5; end", 3, 1. / 199},
		// On the sphere every variable is 1/20. The descent starts far outside and with next to no curvature in the cost.
		{"a long equation", "x[400]; minimize sum(i=1:400, 1e-6*x(i)^2 - x(i)); constraints sum(i=1:400, x(i)^2) = 1; end", 10, 1e-6 - 20},
	} {
		p := relaxed(t, "variables "+tc.model)
		box := p.Box()
		if box.IsBounded() {
			box[0] = interval.Point(0)
		}
		s := New(factorable.New(p, box, nil), nil)
		cost := s.Descend(&Descent{Box: box, Start: slices.Repeat([]float64{tc.start}, len(box)), Barrier: 1e-4, Cutoff: math.Inf(1),
			Stop: new(atomic.Bool), Accuracy: func(float64) float64 { return 1e-8 }, Offer: func([]float64) {}})
		if !(math.Abs(cost-tc.want) < 1e-6) {
			t.Errorf("%s: the cost is %v, want %v", tc.name, cost, tc.want)
		}
	}
}

// Feasible points have x ≥ 1. From x = −2, every step that meets both linearised equations
// runs into a bound.
func TestARestartFreesAJammedDescent(t *testing.T) {
	p := relaxed(t, "variables x; y in [0,oo]; z in [0,oo]; minimize x; constraints x^2-y=1; x-z=0.5; end")
	for _, restart := range []bool{false, true} {
		s := New(factorable.New(p, p.Box(), nil), nil)
		cost := s.Descend(&Descent{Box: p.Box(), Start: []float64{-2, 3, 1}, Barrier: 0.01, Cutoff: math.Inf(1), Stiffen: restart,
			Stop: new(atomic.Bool), Accuracy: func(float64) float64 { return 1e-8 }, Offer: func([]float64) {}})
		if math.Abs(cost-1) < 1e-6 != restart {
			t.Errorf("restart %v: the cost is %v at %v", restart, cost, s.Point)
		}
	}
}

// relaxed parses a model, and widens its equations as the global search does.
func relaxed(t *testing.T, src string) *model.Problem {
	t.Helper()
	p, err := minibex.Parse("m.bch", []byte(src))
	if err != nil {
		t.Fatal(err)
	}
	for i, c := range p.Constraints {
		if c.IsEquation() {
			p.Constraints[i].Range = model.Between(-1e-8, 1e-8)
		}
	}
	return p
}

func TestDescents(t *testing.T) {
	for _, tc := range []struct {
		name, model string
		start, want []float64
	}{
		{"Rosenbrock", "variables x; y; minimize 100*(y-x^2)^2+(1-x)^2;", []float64{-1.2, 1}, []float64{1, 1}},
		{"concave, on a bound", "variables x in [-1,2]; minimize -x^2;", []float64{0.5}, []float64{2}},
		{"infeasible start", "variables x in [-5,5]; y in [-5,5]; minimize x+y; constraints x^2+y^2=2; end", []float64{3, -1}, []float64{-1, -1}},
		{"redundant equations", "variables x; y; minimize x^2+y^2; constraints x+y=2; 2*x+2*y=4; end", []float64{5, 0}, []float64{1, 1}},
		{"fixed variable", "variables x in [3,3]; y; minimize (x-y)^2;", []float64{3, 0}, []float64{3, 3}},
		{"kink", "variables x in [-5,5]; minimize abs(x-1)+x/2;", []float64{4}, []float64{1}},
		// Problem 71 of Hock and Schittkowski, with their start and solution.
		{"hs071", `variables a in [1,5]; b in [1,5]; c in [1,5]; d in [1,5]; minimize a*d*(a+b+c)+c;
			constraints a*b*c*d>=25; a^2+b^2+c^2+d^2=40; end`, []float64{1, 5, 5, 1}, []float64{1, 4.7429994, 3.8211503, 1.3794082}},
	} {
		p := relaxed(t, tc.model)
		s, offers := New(factorable.New(p, p.Box(), nil), nil), 0
		s.Descend(&Descent{Box: p.Box(), Start: tc.start, Barrier: 0.01, Cutoff: math.Inf(1), Stop: new(atomic.Bool),
			Accuracy: func(float64) float64 { return 1e-10 }, Offer: func([]float64) { offers++ }})
		for j, x := range s.Point {
			if !(math.Abs(x-tc.want[j]) < 1e-5) || offers == 0 {
				t.Errorf("%s: ended at %v after %d offers, want %v", tc.name, s.Point, offers, tc.want)
				break
			}
		}
	}
}
