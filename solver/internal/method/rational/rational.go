// Package rational solves the linear part of a problem in exact arithmetic. That decides what
// no rounding can: whether rows over free variables contradict each other, and where a
// feasible set without interior has a point.
package rational

import (
	"math/big"

	"github.com/runbench/runbench/solver/expr"
	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/internal/form/graph"
	"github.com/runbench/runbench/solver/internal/form/symbolic"
	"github.com/runbench/runbench/solver/interval"
	"github.com/runbench/runbench/solver/model"
)

// A Verdict is what is proved of some rows.
type Verdict int

// The verdicts.
const (
	Unknown Verdict = iota
	Feasible
	Infeasible
)

// A system has a column for each variable, for each other term, and for each row's value.
type system struct {
	tableau
	graph   *graph.Graph
	columns map[*graph.Node]int
	box     interval.Box
}

func newSystem(box interval.Box, start []float64) *system {
	s := &system{graph: graph.New(0), columns: map[*graph.Node]int{}, box: box}
	for j, x := range box {
		at := 0.0
		if start != nil {
			at = start[j]
		}
		s.columns[s.graph.Variable(j)] = s.column(x, at)
	}
	return s
}

// exactly returns x, or nil if it is infinite.
func exactly(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// column adds one in the nonempty x, with the value nearest at.
func (s *system) column(x interval.Interval, at float64) int {
	s.values = append(s.values, exactly(min(max(at, x.Lo()), x.Hi())))
	s.lo, s.hi = append(s.lo, exactly(x.Lo())), append(s.hi, exactly(x.Hi()))
	return len(s.values) - 1
}

// A sum is constant + Σ terms. It is plain if all terms are variables.
type sum struct {
	constant *big.Rat
	terms    map[int]*big.Rat
	plain    bool
}

var one = big.NewRat(1, 1)

func (s *system) gather(e *expr.Expr) *sum {
	into := &sum{new(big.Rat), map[int]*big.Rat{}, true}
	symbolic.EachTerm(one, e, func(c *big.Rat, term *expr.Expr) {
		if exact := term.Exact(); exact != nil {
			into.constant.Add(into.constant, exact.Mul(exact, c))
			return
		}
		node := s.graph.Written(term)
		if _, ok := s.columns[node]; !ok {
			values := term.Eval(s.box)
			if values.IsEmpty() {
				values = interval.Entire()
			}
			s.columns[node] = s.column(values, 0)
		}
		s.add(into.terms, c, map[int]*big.Rat{s.columns[node]: one})
		into.plain = into.plain && term.Op() == expr.OpVar
	})
	return into
}

// require adds the row that keeps a sum in allowed, which is not empty.
func (s *system) require(f *sum, allowed interval.Interval) {
	basic, value := s.column(allowed, 0), new(big.Rat)
	for j, c := range f.terms {
		value.Add(value, new(big.Rat).Mul(c, s.values[j]))
	}
	s.values[basic] = value
	for _, bound := range [2]*big.Rat{s.lo[basic], s.hi[basic]} {
		if bound != nil {
			bound.Sub(bound, f.constant)
		}
	}
	s.rows = append(s.rows, row{basic, f.terms})
}

// solve charges env, and gives up at its stop or after so much work.
func (s *system) solve(env *engine.Env, work int) Verdict {
	verdict := s.satisfy(func() bool { return s.work > work || env.Stopped() })
	env.Charge(s.work)
	return verdict
}

// Refutes reports whether no point of box satisfies the constraints, even with each
// nonlinear term free to take any value in its range. No side or range is empty.
func Refutes(env *engine.Env, constraints []model.Constraint, box interval.Box, work int) bool {
	s := newSystem(box, nil)
	for _, c := range constraints {
		if s.work += 50 * c.Expr.Size(); s.work > work {
			return false
		}
		s.require(s.gather(c.Expr), c.Range.Outer)
	}
	return s.solve(env, work) == Infeasible
}

// Point looks in box, from start, for a rational point that satisfies the linear
// constraints. It returns the narrowest box around it, or nil, and tells which constraints
// those are.
func Point(env *engine.Env, constraints []model.Constraint, box interval.Box, start []float64, work int) (around interval.Box, linear []bool) {
	s := newSystem(box, start)
	for _, c := range constraints {
		if s.work += 50 * c.Expr.Size(); s.work > work || c.Range.Inner.IsEmpty() {
			return nil, nil
		}
		f := s.gather(c.Expr)
		if linear = append(linear, f.plain); f.plain {
			s.require(f, c.Range.Inner)
		}
	}
	if s.solve(env, work) != Feasible {
		return nil, nil
	}
	for _, x := range s.values[:len(box)] {
		around = append(around, interval.FromRat(x))
	}
	return around, linear
}
