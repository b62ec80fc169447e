package relax

import (
	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/internal/linear/lp"
	"github.com/runbench/runbench/solver/interval"
)

// A Program is a contractor's linear program. A row's tag is the number of its
// constraint, or -1 if it has none.
type Program struct {
	lp.Program
	charged int64
}

// Begin starts the program of a call, with a column for each side of box.
func (p *Program) Begin(env *engine.Env, call engine.Call, box interval.Box) {
	p.Notable, p.Stop = call.Threshold, env.Stop
	p.Reset(box)
}

// End charges the program's work, and reports the constraints of its proofs as active.
func (p *Program) End(env *engine.Env, call engine.Call) {
	env.Charge(int(p.Work() - p.charged))
	p.charged = p.Work()
	call.BlameRows(&p.Program)
}
