// Package newton is the interval Newton method for square systems, in the form
// of Hansen and Sengupta (Bounding Solutions of Systems of Equations Using
// Interval Analysis, 1981), and the proofs that it gives.
package newton

import (
	"sync"

	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/internal/form/tape"
	"github.com/runbench/runbench/solver/internal/linear/linalg"
	"github.com/runbench/runbench/solver/internal/method/gauss"
	"github.com/runbench/runbench/solver/interval"
)

// An Operator works on the equations of a square system.
type Operator struct {
	// Sharp evaluates blurred equations at the centre in rational arithmetic, which is slow.
	Sharp bool

	env    *engine.Env
	bundle *tape.Bundle
	vars   [][]int32

	// The linearisation: each root x has values + rows·(x − centre) ∋ 0.
	centre []float64
	values []interval.Interval
	rows   [][]interval.Interval

	system   preconditioned
	sparse   func() *gauss.System // built at the first proof; nil unless the system is large and sparse
	unfolded func() *unfolding    // built likewise
	offsets  interval.Box         // x − centre
	reach    []float64            // their magnitudes
	next     interval.Box
}

// New returns the operator of env's system, which IsSquare.
func New(env *engine.Env) *Operator {
	n := len(env.Domain)
	o := &Operator{env: env, bundle: env.Bundle(), centre: make([]float64, n), values: env.NewBox(),
		offsets: env.NewBox(), reach: make([]float64, n), next: env.NewBox()}
	o.sparse = sync.OnceValue(func() *gauss.System { return gauss.New(env) })
	o.unfolded = sync.OnceValue(func() *unfolding { return unfold(env) })
	var funcs []*tape.Func
	for _, i := range env.Equations {
		funcs, o.vars = append(funcs, env.Constraints[i].Func), append(o.vars, env.Constraints[i].Vars)
	}
	if len(funcs) < len(env.Constraints) {
		o.bundle = env.Machine.Bundle(funcs)
	}
	o.rows = o.bundle.NewRows()
	return o
}

// linearise expands the equations at the midpoint of b. It fails if b is unbounded
// or a function is not continuous on it. The coefficients may be unbounded.
func (o *Operator) linearise(b interval.Box, form tape.Form) bool {
	for j, x := range b {
		if !x.IsBounded() {
			return false
		}
		o.centre[j] = x.Mid()
		o.offsets[j] = x.Sub(interval.Point(o.centre[j]))
		o.reach[j] = o.offsets[j].Mag()
	}
	if !o.bundle.Expand(form, b, o.centre, o.values, o.rows) {
		return false
	}
	for k, i := range o.env.Equations {
		if o.Sharp && o.isBlurred(k) {
			o.sharpen(k)
		}
		o.values[k] = o.values[k].Sub(o.env.Constraints[i].Range.Outer)
	}
	o.env.Charge(12 * len(b))
	return true
}

// sweepGain is the relative gain below which Gauss-Seidel stops.
const sweepGain = 1e-4

// Step narrows b by one linearisation and Gauss-Seidel sweeps. False proves
// that b holds no root.
func (o *Operator) Step(b interval.Box, form tape.Form) bool {
	if !o.linearise(b, form) || !o.system.build(o) {
		return true
	}
	for gained := true; gained && !o.env.Stopped(); {
		gained = false
		for i, old := range o.offsets {
			x := interval.MulRev(o.system.diagonal[i], o.remainder(i), old)
			if x.IsEmpty() {
				return false
			}
			o.offsets[i], o.reach[i] = x, x.Mag()
			gained = gained || engine.Shrank(old, x, sweepGain)
		}
	}
	for j, x := range b {
		if b[j] = x.Intersect(o.offsets[j].Add(interval.Point(o.centre[j]))); b[j].IsEmpty() {
			return false
		}
	}
	return true
}

// remainder encloses what row i leaves for its diagonal term. Preconditioning
// centres the other entries on 0, so their magnitudes lose next to nothing.
func (o *Operator) remainder(i int) interval.Interval {
	n := len(o.reach)
	o.env.Charge(12 + n/4)
	spread := roundUp(linalg.Dot(o.system.others[i*n:(i+1)*n], o.reach), n)
	if !(spread <= maxFloat) {
		return interval.Entire()
	}
	return o.system.right[i].Add(interval.New(-spread, spread))
}
