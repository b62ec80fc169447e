package engine

import (
	"slices"

	"github.com/runbench/runbench/solver/internal/base/halt"
	"github.com/runbench/runbench/solver/internal/form/tape"
	"github.com/runbench/runbench/solver/interval"
	"github.com/runbench/runbench/solver/model"
)

// A Constraint is a constraint of the problem with its compiled function.
// Contractors work on Range.Outer; proofs of feasibility need Range.Inner.
type Constraint struct {
	model.Constraint
	*tape.Func
}

// A System is the variables and constraints of a problem, compiled. It belongs
// to one goroutine.
type System struct {
	Problem     *model.Problem
	Constraints []Constraint
	// Domain encloses the variables' domains.
	Domain interval.Box
	// Users lists, for each variable, the constraints it occurs in.
	Users [][]int32
	// Equations lists the constraints that are equations.
	Equations []int
	// Objective is the variable that stands for the cost in the extended system
	// of an optimisation problem, or -1.
	Objective int
	Machine   *tape.Machine

	bundle *tape.Bundle
}

// Compile compiles p's constraints. It ignores the objective.
func Compile(p *model.Problem) *System { return CompileUnder(nil, p) }

// CompileUnder is Compile with a poller, which may halt it and what is compiled later.
func CompileUnder(poller *halt.Poller, p *model.Problem) *System {
	n := len(p.Variables)
	s := &System{Problem: p, Domain: p.Box(), Users: make([][]int32, n), Objective: -1, Machine: tape.New(n)}
	s.Machine.Graph().Halt = poller
	var funcs []*tape.Func
	var ranges []interval.Interval
	for i, c := range p.Constraints {
		f := s.Machine.Compile(c.Expr)
		s.Constraints = append(s.Constraints, Constraint{c, f})
		funcs, ranges = append(funcs, f), append(ranges, c.Range.Outer)
		for _, v := range f.Vars {
			s.Users[v] = append(s.Users[v], int32(i))
		}
		if c.IsEquation() {
			s.Equations = append(s.Equations, i)
		}
	}
	s.Machine.Connect(funcs, ranges)
	s.bundle = s.Machine.Bundle(funcs)
	return s
}

// IsVoid reports whether some domain or range is empty. No contractor may be
// called on such a system.
func (s *System) IsVoid() bool {
	return s.Domain.IsEmpty() || slices.ContainsFunc(s.Constraints, func(c Constraint) bool { return c.Range.Outer.IsEmpty() })
}

// IsSquare reports whether there are as many equations as variables.
func (s *System) IsSquare() bool { return len(s.Equations) == len(s.Domain) }

// NewBox returns scratch space for a box.
func (s *System) NewBox() interval.Box { return make(interval.Box, len(s.Domain)) }

// Bundle returns the bundle of all constraints' functions.
func (s *System) Bundle() *tape.Bundle { return s.bundle }

// Jacobian sets rows, from Bundle().NewRows(), to the gradients over b of the
// constraints that call uses. A function that is not continuous on b gets a row
// of whole lines.
func (s *System) Jacobian(b interval.Box, call Call, rows [][]interval.Interval) {
	if call.Only == nil && s.bundle.Gradients(b, rows) {
		return
	}
	for i, c := range s.Constraints {
		if call.Uses(i) && !c.Gradient(b, rows[i]) {
			for k := range rows[i] {
				rows[i][k] = interval.Entire()
			}
		}
	}
}
