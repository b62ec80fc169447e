package optimize

import (
	"math"
	"slices"

	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/internal/method/projection"
	"github.com/runbench/runbench/solver/internal/search/branch"
	"github.com/runbench/runbench/solver/interval"
)

// projected is the direct bounder for a fit. It bounds the cost over all values of the linear
// variables, and splits those only where that cannot converge: where their bounds bind, or
// their columns become dependent.
type projected struct {
	*composed
	projector *projection.Projector
	// ownRule tells that the strategy names a bisection rule, which then chooses always.
	ownRule bool
}

// narrow is the relative width below which a box without a bound is taken to hold dependent
// columns, and the least that a side which is split may have of the widest.
const narrow = 1e-3

func (p *projected) bound(b interval.Box, split int) (plan, bool) {
	fit := p.projector
	lower := fit.Bound(b)
	if fit.Regular && lower < p.best.cutoff() {
		p.offer(slices.Clone(fit.Point))
	}
	if b[p.n] = b[p.n].Intersect(interval.New(min(lower, math.MaxFloat64), math.Inf(1))); b[p.n].IsEmpty() || !p.impose(b) {
		return plan{}, false
	}
	j := p.nonlinearToSplit(b, lower)
	next, open := p.composed.bound(b, split)
	if next.cut = math.NaN(); open && j >= 0 && engine.CanSplit(b[j], p.env.Precision) {
		next = plan{j, branch.Cut(b[j], 0.45)}
	}
	return next, open
}

func (p *projected) branch(b interval.Box, next plan) (int, float64) {
	if math.IsNaN(next.cut) {
		return p.composed.branch(b, next)
	}
	return next.variable, next.cut
}

// nonlinearToSplit returns -1 if the choice is better left to the bisection rule.
func (p *projected) nonlinearToSplit(b interval.Box, lower float64) int {
	fit := p.projector
	relative := func(j int) float64 { return b[j].Width() / min(p.env.Domain[j].Width(), max(1, b[j].Mig())) }
	widest, most := -1, 0.0
	for j := range p.n {
		switch {
		case slices.Contains(fit.Linear, j):
		case !b[j].IsBounded():
			return -1
		case relative(j) > most:
			widest, most = j, relative(j)
		}
	}
	binds := func(j int) bool { return !p.env.Domain[j].Contains(fit.Point[j]) }
	splittable := !slices.ContainsFunc(fit.Linear, func(j int) bool { return !b[j].IsBounded() })
	switch found := lower > math.Inf(-1); {
	case p.ownRule, found && slices.ContainsFunc(fit.Linear, binds), !found && most < narrow && splittable:
		return -1
	case found:
		// A variable without impact may yet matter, to a constraint or at a pole.
		if at := slices.Index(fit.Impact, slices.Max(fit.Impact)); at >= 0 && relative(fit.Nonlinear[at]) > narrow*most {
			return fit.Nonlinear[at]
		}
	}
	return widest
}
