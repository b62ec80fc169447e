package optimize

import (
	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/internal/linear/lp"
	"github.com/runbench/runbench/solver/internal/search/branch"
	"github.com/runbench/runbench/solver/interval"
)

type lsmear struct {
	env       *engine.Env
	fallback  engine.Bisector
	program   lp.Program
	rows      [][]interval.Interval
	box       interval.Box
	middle    []float64
	slope     []float64
	direction []float64
	impact    []interval.Interval
}

// LSmear returns the rule of Araya and Neveu (lsmear: a variable selection strategy for
// interval branch and bound solvers, 2018). It weighs the constraints by their duals in
// the problem linearised at the middle of the box, and takes the variable with the
// greatest smear in that Lagrangian. Where the duals say nothing, and without an
// objective, it is SmearSumRel.
func LSmear(env *engine.Env) engine.Bisector {
	fallback := branch.Smear(env, engine.SmearSumRel)
	if env.Objective < 0 {
		return fallback
	}
	n := len(env.Domain)
	return &lsmear{env: env, fallback: fallback, program: lp.Program{Stop: env.Stop}, rows: env.Bundle().NewRows(), box: env.NewBox(), middle: make([]float64, n),
		slope: make([]float64, n), direction: make([]float64, n), impact: make([]interval.Interval, n)}
}

func (l *lsmear) Choose(b interval.Box, last int) int {
	best, highest := -1, 0.0
	if l.weigh(b) {
		for j, impact := range l.impact {
			if score := impact.Mag() * b[j].Width(); score > highest && engine.CanSplit(b[j], l.env.Precision) {
				best, highest = j, score
			}
		}
	}
	if best < 0 {
		return l.fallback.Choose(b, last)
	}
	return best
}

// weigh sets impact to the gradient of the Lagrangian over b.
func (l *lsmear) weigh(b interval.Box) bool {
	if !b.IsBounded() {
		return false
	}
	p, start := &l.program, l.program.Work()
	defer func() { l.env.Charge(int(p.Work() - start)) }()
	if !l.linearise(b) {
		return false
	}
	if _, status := p.Minimize(l.direction); status != lp.Optimal || p.Multipliers() == 0 {
		return false
	}
	clear(l.impact)
	last := len(l.rows) - 1
	for at, j := range l.env.Constraints[last].Vars {
		l.impact[j] = l.rows[last][at]
	}
	for k := range p.Multipliers() {
		i, dual := p.Multiplier(k)
		for at, j := range l.env.Constraints[i].Vars {
			l.impact[j] = l.impact[j].Sub(l.rows[i][at].Mul(interval.Point(dual)))
		}
	}
	for j, impact := range l.impact {
		if impact.IsEmpty() || !impact.IsBounded() {
			return false
		}
		// The multiplier of the variable's own bound cancels the middle of its derivative.
		l.impact[j] = impact.Sub(interval.Point(impact.Mid()))
	}
	return true
}

// linearise builds the program. The cost's own row, the last, gives its direction.
func (l *lsmear) linearise(b interval.Box) bool {
	l.env.Jacobian(b, engine.Call{}, l.rows)
	for j, x := range b {
		l.middle[j] = x.Mid()
		l.box[j] = interval.Point(l.middle[j])
	}
	l.program.Reset(b)
	last := len(l.rows) - 1
	for i, row := range l.rows {
		c := &l.env.Constraints[i]
		value, _ := c.Eval(l.box)
		if value.IsEmpty() || !interval.Box(row).IsBounded() {
			return false
		}
		for k, a := range row {
			l.slope[k] = a.Mid()
		}
		if i < last {
			l.program.AddRow(c.Vars, l.slope, l.middle, c.Range.Outer.Lo()-value.Mid(), c.Range.Outer.Hi()-value.Mid(), i)
		}
	}
	for k, j := range l.env.Constraints[last].Vars {
		l.direction[j] = l.slope[k]
	}
	return true
}
