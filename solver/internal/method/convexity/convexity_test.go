package convexity_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/runbench/runbench/solver/expr"
	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/internal/form/planted"
	"github.com/runbench/runbench/solver/internal/form/tape"
	"github.com/runbench/runbench/solver/internal/method/convexity"
	"github.com/runbench/runbench/solver/internal/method/factorable"
	"github.com/runbench/runbench/solver/internal/method/interiorpoint"
	"github.com/runbench/runbench/solver/interval"
	"github.com/runbench/runbench/solver/model"
	"github.com/runbench/runbench/solver/model/minibex"
)

// lifted returns a box of g's nodes that holds the feasible points of b.
func lifted(g *factorable.Graph, b interval.Box) (interval.Box, bool) {
	system := engine.Compile(g.System())
	box := system.Domain
	copy(box, b)
	return box, !system.IsVoid() && system.Machine.Propagate(box, &tape.Propagation{Ratio: 0.1, Stop: new(atomic.Bool)})
}

func TestKnownMinima(t *testing.T) {
	for _, tc := range []struct {
		model              string
		point, multipliers []float64
		minimum            float64
		proved             bool // else the point is a local minimum only, or a saddle
	}{
		{"x; y; minimize x^2 + x*y + y^2 - 3*x;", []float64{2, -1}, nil, -3, true},
		{"x; minimize exp(x) - 2*x;", []float64{math.Ln2}, nil, 2 - 2*math.Ln2, true},
		{"x; y; minimize sqrt(1 + x^2 + y^2) + (x^2 + y^2)/8;", []float64{0, 0}, nil, 1, true},
		{"x; y; minimize x + y; constraints x^2 + y^2 <= 2; end", []float64{-1, -1}, []float64{0.5}, -2, true},
		{"x; y; minimize -x*y; constraints x + y = 2; end", []float64{1, 1}, []float64{1}, -1, true},
		{"x in [0, 1]; minimize 2*x - x^2;", []float64{1e-9}, nil, 0, true},
		{"x in [0.99, 1.01]; y in [0.99, 1.01]; minimize x*y^2 + 1/(x*y) + 1/y;", []float64{1, 1}, nil, 3, true},
		{"x in [-9, 9]; y in [0.1, 9]; minimize x^2/y + y^2 - x - y;", []float64{0.3125, 0.625}, nil, -0.390625, true},
		{"x in [0.1, 9]; y in [0.1, 9]; minimize x + y + 1/(x*y);", []float64{1, 1}, nil, 3, true},
		{"x in [-9, 9]; y in [-9, 9]; minimize ln(exp(x) + exp(y)) - x/2 - y/2;", []float64{1, 1}, nil, math.Ln2, true},
		{"x in [0, 9]; y in [0, 9]; z in [0, 9]; minimize x + y + z - 3*(x*y*z)^(1/3);", []float64{2, 2, 2}, nil, 0, true},
		{"x in [0.1, oo]; y in [0.1, oo]; minimize 1e-7*(x*(ln(x) - 1) + y*(ln(y) - 1));", []float64{1, 1}, nil, -2e-7, true},
		// The same shapes, just outside the rules.
		{"x in [-9, 9]; y in [0.1, 9]; minimize x^3/y^2 - 3*x + 2*y;", []float64{1, 1}, nil, 0, false},
		{"x in [0, 9]; y in [0.1, 9]; minimize x^2/y^2 - 2*x + 2*y;", []float64{1, 1}, nil, 1, false},
		{"x in [0, 9]; y in [0, 9]; minimize x + y - sqrt(x)*y - x/2;", []float64{1, 1}, nil, 0.5, false},
		{"x in [-9, 9]; y in [-9, 9]; minimize x + y - 2*sqrt(x*y);", []float64{1, 1}, nil, 0, false},
		{"x in [-9, 9]; y in [-9, 9]; minimize x/2 + y/2 - ln(exp(x) + exp(y));", []float64{1, 1}, nil, -math.Ln2, false},
		{"x in [0.01, 9]; minimize ln(exp(x) - 0.5) - 1.5*x;", []float64{math.Log(1.5)}, nil, -1.5 * math.Log(1.5), false},
		{"x in [-9, 9]; y in [0.1, 9]; minimize sqrt(x^2)*x/y - 2*x + y;", []float64{1, 1}, nil, 0, false},
		{"x in [0, 2.1]; minimize 2*x - x^2;", []float64{0}, nil, 0, false},
		{"x; y; minimize x^2 + 2.000001*x*y + y^2;", []float64{0, 0}, nil, 0, false},
		{"x in [-1, 1]; minimize -sqrt(1 + x^2);", []float64{0}, nil, -1, false},
		{"x; minimize x^2 + 1e-6*x^3;", []float64{0}, nil, 0, false},
		{"x; y; minimize exp(x) - x + 1e-12*y;", []float64{0, 0}, nil, 1, false},
		{"x; y; minimize -x - y; constraints x^2 + y^2 >= 2; end", []float64{1, 1}, []float64{0.5}, -2, false},
		// Flat enough to pass near the point, and falling beyond.
		{"x; minimize 1e-5*exp(-x);", []float64{0}, nil, 1e-5, false},
		{"x; minimize 1.2e-6*exp(-x);", []float64{0}, nil, 1.2e-6, false},
	} {
		p, err := minibex.Parse("m.bch", []byte("variables "+tc.model))
		if err != nil {
			t.Fatal(err)
		}
		g := factorable.New(p, p.Box(), nil)
		box, _ := lifted(g, p.Box())
		prover := convexity.New(g, nil)
		if !prover.MoveTo(tc.point, append(tc.multipliers, 1)) {
			t.Fatalf("%s: not expanded", tc.model)
		}
		if got := prover.Refutes(box, tc.minimum-1e-6); got != tc.proved || prover.Refutes(box, tc.minimum+1e-12) {
			t.Errorf("%s: proved %v, want %v, and nothing above the minimum", tc.model, got, tc.proved)
		}
	}
}

// feasibleCost returns an upper bound of the cost at x, or +Inf unless x is surely feasible.
func feasibleCost(p *model.Problem, x []float64) float64 {
	for _, c := range p.Constraints {
		if value, ok := planted.Value(c.Expr, x); !ok || !value.Subset(c.Range.Inner) {
			return math.Inf(1)
		}
	}
	if cost, ok := planted.Value(p.Objective, x); ok {
		return cost.Hi()
	}
	return math.Inf(1)
}

// The prover stands at or near a local minimum, and must not refute a better point that
// sampling finds. Where there is none, it should often succeed.
func TestNoFeasiblePointIsRefuted(t *testing.T) {
	r, proofs, challenges := rand.New(rand.NewPCG(5, 6)), 0, 0
	for range 2500 {
		n := 1 + r.IntN(3)
		p, start := &model.Problem{Objective: planted.Expr(r, n, 3, r.IntN(2) == 0)}, planted.Point(r, n)
		for j, x := range planted.Box(r, start) {
			p.AddVariable("", x.Lo(), x.Hi())
			p.Objective = expr.Add(p.Objective, expr.Mul(expr.Number(float64(r.IntN(3))), expr.Pown(expr.Var(j), 2)))
		}
		for range r.IntN(3) {
			e := planted.Expr(r, n, 2, r.IntN(3) > 0)
			if value, ok := planted.Value(e, start); ok {
				p.AddInequality(e, expr.Number(value.Hi()+0.1*r.Float64()))
			}
		}
		g := factorable.New(p, p.Box(), nil)
		prover, solver := convexity.New(g, nil), interiorpoint.New(g, nil)
		box, ok := lifted(g, p.Box())
		if prover == nil || !ok || math.IsInf(feasibleCost(p, start), 1) {
			continue
		}
		solver.Descend(&interiorpoint.Descent{Box: p.Box(), Start: start, Barrier: 1e-3, Cutoff: math.Inf(1),
			Accuracy: func(float64) float64 { return 1e-6 }, Offer: func([]float64) {}, Stop: new(atomic.Bool)})
		minimum := slices.Clone(solver.Point)
		if !prover.MoveTo(minimum, solver.Multipliers) {
			continue
		}
		if cost := feasibleCost(p, minimum); cost < math.Inf(1) && prover.Refutes(box, cost-1e-6) {
			proofs++
		}
		best, witness := feasibleCost(p, start), start
		for range 40 {
			x, scale := slices.Clone(minimum), math.Ldexp(1, r.IntN(20)-12)
			for j, side := range p.Box() {
				x[j] = min(max(x[j]+scale*r.NormFloat64(), side.Lo()), side.Hi())
			}
			if cost := feasibleCost(p, x); cost < best {
				best, witness = cost, x
			}
		}
		for _, scale := range []float64{0, 1e-4, 1e-2, 0.3} {
			for j := range minimum {
				solver.Point[j] = minimum[j] + scale*r.NormFloat64()
			}
			if challenges++; prover.MoveTo(solver.Point, solver.Multipliers) && prover.Refutes(box, math.Nextafter(best, math.Inf(1))) {
				t.Fatalf("%v on %v under %v: from %v, refuted the cost %v at %v", p.Objective, p.Box(), p.Constraints, solver.Point, best, witness)
			}
		}
	}
	if proofs < 500 || challenges < 3000 {
		t.Errorf("only %d proofs and %d challenges", proofs, challenges)
	}
}
