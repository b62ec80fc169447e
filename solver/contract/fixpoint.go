package contract

import (
	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/interval"
)

// Fixpoint repeats a list of contractors while it narrows the box.
type Fixpoint struct {
	Of    []Spec  `key:"of" required:"true" help:"the contractors to repeat, in order"`
	Ratio float64 `key:"ratio" default:"0.1" min:"1e-9" max:"1" help:"part of some width that a round must remove for another to follow"`
}

// Name implements Spec.
func (Fixpoint) Name() string { return "fixpoint" }

func init() {
	engine.Register("repeats a list of contractors until it stalls", func(env *engine.Env, o Fixpoint) engine.Contractor {
		return &fixpoint{env, engine.Build(env, o.Of...), o.Ratio, env.NewBox()}
	})
}

type fixpoint struct {
	env    *engine.Env
	inner  engine.Contractor
	ratio  float64
	before interval.Box
}

func (f *fixpoint) Contract(b interval.Box, call engine.Call) bool {
	for {
		copy(f.before, b)
		if !f.inner.Contract(b, call) {
			return false
		}
		if !f.env.Progressed(f.before, b, f.ratio) {
			return true
		}
		call = call.Afresh()
	}
}
