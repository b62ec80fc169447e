package separable

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/runbench/runbench/solver/expr"
	"github.com/runbench/runbench/solver/internal/base/bitset"
	"github.com/runbench/runbench/solver/internal/form/planted"
	"github.com/runbench/runbench/solver/internal/form/symbolic"
	"github.com/runbench/runbench/solver/interval"
	"github.com/runbench/runbench/solver/model"
	"github.com/runbench/runbench/solver/model/minibex"
)

func TestBlocks(t *testing.T) {
	for rest, want := range map[string]string{
		"a*b + c*d;":               "[[0 1] [2 3]] false",
		"a*c + b^2 - 2*(d^2 + a);": "[[0 2] [1] [3]] false",
		"a^2 + b^2 + c^2 + d^2; constraints a + d = 1;":      "[[0 3] [1] [2]] false",
		"a*b + c*d; constraints a + c^2 = 1; a <= b;":        "[[0 1] [2 3]] true",
		"a*b + c*d; constraints a*c = 1;":                    "",
		"a*b*c + d;":                                         "",
		"a + b + c + d; constraints a + b <= 1; c + d >= 1;": "",
	} {
		p, err := minibex.Parse("test", []byte("variables a; b; c; d; minimize "+rest+" end"))
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		if s := New(p); s != nil {
			got = fmt.Sprint(s.members, s.Coupled)
		}
		if got != want {
			t.Errorf("%s: %q, want %q", rest, got, want)
		}
	}
}

// plantedSum draws a sum over some of the pairs of variables (j, j+3), and its value at point.
func plantedSum(r *rand.Rand, point []float64) (*expr.Expr, interval.Interval) {
	for {
		sum := expr.Number(r.NormFloat64())
		for _, j := range r.Perm(3)[:1+r.IntN(3)] {
			term := symbolic.Substitute(planted.Expr(r, 2, 1+r.IntN(3), true), map[int]*expr.Expr{0: expr.Var(j), 1: expr.Var(j + 3)})
			sum = expr.Sub(expr.Mul(expr.Number(r.NormFloat64()), term), sum)
		}
		if value, ok := planted.Value(sum, point); ok {
			return sum, value
		}
	}
}

func TestTheBlocksCostNoMoreThanAFeasiblePointAndAsMuchOnActiveSides(t *testing.T) {
	coupled := 0
	for seed := range uint64(1000) {
		r := rand.New(rand.NewPCG(seed, 1))
		p, point, active := new(model.Problem), planted.Point(r, 6), seed%2 == 0
		for _, x := range planted.Box(r, point) {
			p.AddVariable("", x.Lo(), x.Hi())
		}
		var cost interval.Interval
		var multipliers []float64
		p.Objective, cost = plantedSum(r, point)
		for range r.IntN(4) {
			e, value := plantedSum(r, point)
			multiplier, sides := r.NormFloat64(), [2]float64{value.Lo(), value.Hi()}
			loose := r.IntN(2)
			if active {
				loose = bitset.Bit(multiplier < 0)
			}
			sides[loose] += float64(2*loose-1) * []float64{1, math.Inf(1)}[r.IntN(2)]
			p.Constraints = append(p.Constraints, model.Constraint{Expr: e, Range: model.Between(sides[0], sides[1])})
			multipliers = append(multipliers, multiplier)
		}
		s := New(p)
		if s == nil {
			continue
		}
		if s.Coupled {
			coupled++
		}
		blocks, sum := s.Blocks(p.Box(), multipliers)
		for _, b := range blocks {
			var part interval.Box
			for _, j := range b.Members {
				part = append(part, interval.Point(point[j]))
			}
			sum = sum.Add(b.Objective.Eval(part))
			for _, c := range b.Constraints {
				if c.Expr.Eval(part).Intersect(c.Range.Outer).IsEmpty() {
					t.Fatalf("seed %d: a block has lost the point", seed)
				}
			}
		}
		if !(sum.Lo() <= cost.Hi()) || active && sum.Hi() < cost.Lo()-1e-6*(1+cost.Mag())-100*sum.Width() {
			t.Fatalf("seed %d: the blocks cost %v, and the point %v", seed, sum, cost)
		}
	}
	if coupled < 200 {
		t.Errorf("only %d partitions were coupled", coupled)
	}
}
