package projection

import (
	"math/big"
	"slices"

	"github.com/runbench/runbench/solver/expr"
	"github.com/runbench/runbench/solver/internal/form/graph"
	"github.com/runbench/runbench/solver/internal/form/symbolic"
	"github.com/runbench/runbench/solver/interval"
	"github.com/runbench/runbench/solver/model"
)

// Beyond these sizes a box would cost too much, or there would be too many boxes.
const (
	maxSize      = 1e5
	maxLinear    = 24
	maxNonlinear = 8
)

// A Fit is a cost of the form constant + Σᵢ (Σⱼ rows[i][j]·x[Linear[j]] + the last of rows[i])²,
// where the entries of the rows depend only on the Nonlinear variables.
type Fit struct {
	Linear, Nonlinear []int
	rows              [][]*expr.Expr
	constant          interval.Interval
}

// Recognise returns the cost of p as a fit with variables of both kinds, or nil. No constraint has
// a linear one.
func Recognise(p *model.Problem) *Fit {
	if p.Objective.Size() > maxSize {
		return nil
	}
	variables := p.Objective.Variables()
	if len(variables) > maxLinear+maxNonlinear {
		return nil
	}
	f := &Fit{}
	residuals := f.residuals(p.Objective)
	if residuals == nil {
		return nil
	}
	constrained := make([]bool, len(p.Variables))
	for _, c := range p.Constraints {
		for _, j := range c.Expr.Variables() {
			constrained[j] = true
		}
	}
	for _, j := range variables {
		if linear := append(slices.Clip(f.Linear), j); !constrained[j] && !p.Variables[j].Domain.Outer.IsPoint() && f.expand(residuals, linear) {
			f.Linear = linear
		} else {
			f.Nonlinear = append(f.Nonlinear, j)
		}
	}
	if k, d := len(f.Linear), len(f.Nonlinear); k == 0 || k > maxLinear || k >= len(residuals) || d == 0 || d > maxNonlinear {
		return nil
	}
	return f
}

// IsBounded reports whether the nonlinear variables are, in b.
func (f *Fit) IsBounded(b interval.Box) bool {
	return !slices.ContainsFunc(f.Nonlinear, func(j int) bool { return !b[j].IsBounded() })
}

// residuals writes cost as a sum of squares and a constant, or returns nil.
func (f *Fit) residuals(cost *expr.Expr) (all []*expr.Expr) {
	g, squares := graph.New(0), true
	symbolic.EachTerm(big.NewRat(1, 1), cost, func(c *big.Rat, term *expr.Expr) {
		switch a := term.Args(); {
		case term.Op() == expr.OpConst:
			f.constant = f.constant.Add(interval.FromRat(c).Mul(term.Value()))
		case c.Sign() > 0 && (term.Exponent() == 2 || term.Op() == expr.OpMul && g.Written(a[0]) == g.Written(a[1])):
			all = append(all, symbolic.Times(expr.Apply(expr.OpSqrt, expr.Rational(c)), a[0]))
		default:
			squares = false
		}
	})
	if !squares || f.constant.IsEmpty() {
		return nil
	}
	return all
}

// expand sets the rows, if the residuals are affine in the given variables.
func (f *Fit) expand(residuals []*expr.Expr, linear []int) bool {
	x := expansion{linear: linear, free: map[*expr.Expr]bool{}}
	var rows [][]*expr.Expr
	for _, r := range residuals {
		if x.row = slices.Repeat([]*expr.Expr{expr.Number(0)}, len(linear)+1); !x.add(expr.Number(1), r) {
			return false
		}
		rows = append(rows, x.row)
	}
	f.rows = rows
	return true
}

// An expansion sorts a residual into its row.
type expansion struct {
	linear []int
	row    []*expr.Expr
	free   map[*expr.Expr]bool
}

// isFree reports whether e has no linear variable.
func (x *expansion) isFree(e *expr.Expr) bool {
	free, known := x.free[e]
	if !known {
		free = !slices.Contains(x.linear, e.Index()) && !slices.ContainsFunc(e.Args(), func(a *expr.Expr) bool { return !x.isFree(a) })
		x.free[e] = free
	}
	return free
}

// add adds factor·e to the row, and reports whether e is affine.
func (x *expansion) add(factor, e *expr.Expr) bool {
	switch a, op, last := e.Args(), e.Op(), len(x.linear); {
	case x.isFree(e):
		x.row[last] = symbolic.Plus(x.row[last], symbolic.Times(factor, e))
	case op == expr.OpVar:
		j := slices.Index(x.linear, e.Index())
		x.row[j] = symbolic.Plus(x.row[j], factor)
	case op == expr.OpAdd:
		return x.add(factor, a[0]) && x.add(factor, a[1])
	case op == expr.OpSub:
		return x.add(factor, a[0]) && x.add(expr.Neg(factor), a[1])
	case op == expr.OpNeg:
		return x.add(expr.Neg(factor), a[0])
	case op == expr.OpMul && x.isFree(a[0]):
		return x.add(symbolic.Times(factor, a[0]), a[1])
	case op == expr.OpMul && x.isFree(a[1]):
		return x.add(symbolic.Times(factor, a[1]), a[0])
	case op == expr.OpDiv && x.isFree(a[1]):
		return x.add(expr.Div(factor, a[1]), a[0])
	default:
		return false
	}
	return true
}
