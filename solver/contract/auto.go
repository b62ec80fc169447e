package contract

import (
	"math"

	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/internal/method/gauss"
	"github.com/runbench/runbench/solver/internal/method/taylor"
	"github.com/runbench/runbench/solver/interval"
)

// Auto is the contraction of the preset "default". It propagates with HC4, then
// applies Taylor models and shaving for as long as each removes enough of the box
// for the work it costs. Narrow boxes also get Newton, which on a large and sparse
// system waits until the search has become long. What it does may change between releases.
type Auto struct{}

// Name implements Spec.
func (Auto) Name() string { return "auto" }

func init() {
	engine.Register("the fastest composition; it adapts to structure and to counted work", newAuto)
}

const (
	// A sparse system gets elimination from the first of these sizes of its
	// matrix on. Above the second, linear programs wait until the search has become long.
	autoEliminationFrom = 1 << 14
	autoProgramUpTo     = 1 << 18
	autoProgramDebt     = 64 // for each entry of the matrix
	// autoAgain is the part of the box that a round must remove for another.
	autoAgain = 0.6
)

type auto struct {
	budget
	hc4, newton engine.Contractor
	linear      []*account // the cheaper first
	shaving     *account
	step        *shavingStep // nil if the shaving is local, and orders its own steps
}

func newAuto(env *engine.Env, _ Auto) engine.Contractor {
	a := &auto{budget: budget{env: env, before: env.NewBox()}}
	a.hc4 = engine.Build(env, HC4{Ratio: 0.1})
	a.newton = engine.Sequence{}
	linear := func(c engine.Contractor) {
		a.linear = append(a.linear, &account{Contractor: c, worth: 8, sides: 16})
	}
	size := len(env.Domain) * len(env.Constraints)
	var sparse *gauss.System
	if size > autoEliminationFrom {
		sparse = gauss.New(env)
	}
	slices := Shaving{Slices: 8, Middle: new(1), MinWidth: env.Precision}
	a.shaving = &account{worth: 3, sides: math.Inf(1)}
	if sparse != nil {
		linear(env.Count("elimination", &taylor.Elimination{Model: taylor.New(env, 2), System: sparse}))
		a.shaving.Contractor = env.Count("shaving", newLocalShaving(env, slices))
	} else {
		a.newton = engine.Build(env, Newton{Slopes: true, Ratio: 0.5, Ceiling: 1e-4})
		a.step = &shavingStep{shaver: newShaver(env, slices), ranking: newRanking(env)}
		a.shaving.Contractor = env.Count("shaving", a.step)
	}
	if linear(engine.Build(env, TaylorModel{MinGain: new(0.15)})); sparse != nil && size > autoProgramUpTo {
		a.linear[1].credit = -autoProgramDebt * float64(size)
	}
	if sparse != nil && env.IsSquare() {
		// Elimination cannot separate close roots, where a preconditioner can. That is dense, so
		// it starts with a debt, which a search that goes well never pays.
		n := float64(len(env.Domain))
		linear(engine.Build(env, Newton{Slopes: true, Ratio: 0.5, Ceiling: 1e-4}))
		a.linear[len(a.linear)-1].credit = -n * n * n / 16
	}
	return a
}

func (a *auto) Contract(b interval.Box, call engine.Call) bool {
	if call.Only != nil && a.step == nil {
		return a.hc4.Contract(b, call) // the sparse methods cannot leave constraints out
	}
	a.pay(a.linear...)
	a.pay(a.shaving)
	a.endNode()
	first := call
	if first.Sliced == nil {
		first.Sliced = call.Bisected
	}
	call = call.Afresh()
	if !a.hc4.Contract(b, first) || !a.newton.Contract(b, call) {
		return false
	}
	for {
		for _, method := range a.linear {
			if !a.linearise(method, b, call) {
				return false
			}
		}
		removed, ok := a.shave(b, call)
		if !ok || removed < autoAgain {
			return ok
		}
	}
}

// isOpen reports whether more contraction of b could save a node.
func (a *auto) isOpen(b interval.Box) bool { return b.Width() > a.env.Precision && !a.env.Stopped() }

// linearise repeats a linear method while it narrows the box fast.
func (a *auto) linearise(method *account, b interval.Box, call engine.Call) bool {
	for method.credit >= 0 && a.isOpen(b) {
		gain, ok := a.spend(method, b, call)
		if !ok || engine.BoxShrank(a.before, b, 0.05) && !a.hc4.Contract(b, call) {
			return false
		}
		if gain < 0.2 || !a.env.Progressed(a.before, b, 0.5) {
			break
		}
		if !a.newton.Contract(b, call) {
			return false
		}
	}
	return true
}

// shave takes the variables by impact until four in a row gain little.
func (a *auto) shave(b interval.Box, call engine.Call) (removed float64, ok bool) {
	if a.shaving.credit < 0 || !a.isOpen(b) {
		return 0, true
	}
	if a.step == nil {
		return a.spend(a.shaving, b, call)
	}
	left, misses := 1.0, 0
	for _, a.step.variable = range a.step.ranking.order(b, call) {
		gain, ok := a.spend(a.shaving, b, call)
		if !ok {
			return 1, false
		}
		left *= 1 - gain
		if misses++; gain >= 0.05 {
			misses = 0
		}
		if a.shaving.credit < 0 || misses == 4 || a.env.Stopped() {
			break
		}
	}
	return 1 - left, true
}

type shavingStep struct {
	*shaver
	ranking  *ranking
	variable int
}

func (s *shavingStep) Contract(b interval.Box, call engine.Call) bool {
	return s.shave(b, s.variable, call)
}
