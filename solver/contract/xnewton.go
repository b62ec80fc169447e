package contract

import (
	"github.com/runbench/runbench/solver/extend"
	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/internal/form/tape"
	"github.com/runbench/runbench/solver/internal/method/relax"
	"github.com/runbench/runbench/solver/interval"
)

// Corners names the corners of the box at which X-Taylor expands each constraint.
// Random ones are drawn per constraint, from the run's seed.
type Corners string

// The corner policies, by their names in the X-Newton paper.
const (
	OneRandom        Corners = "Rand"  // one random corner
	TwoRandom        Corners = "R+R"   // two
	FourRandom       Corners = "RRRR"  // four
	RandomOpposite   Corners = "R+op"  // one and its opposite
	TwoOppositePairs Corners = "2R+op" // two and their opposites
	BestCorner       Corners = "Best"  // the one that cuts off most; this tries all 2ⁿ
	BestOpposite     Corners = "B+op"  // that one and its opposite
)

func (c Corners) policy() relax.Policy {
	switch c {
	case OneRandom:
		return relax.Policy{Draws: 1}
	case TwoRandom:
		return relax.Policy{Draws: 2}
	case FourRandom:
		return relax.Policy{Draws: 4}
	case TwoOppositePairs:
		return relax.Policy{Draws: 2, Opposite: true}
	case BestCorner:
		return relax.Policy{Best: true}
	case BestOpposite:
		return relax.Policy{Best: true, Opposite: true}
	}
	return relax.Policy{Draws: 1, Opposite: true}
}

// XNewIter narrows the box once to the hull of its X-Taylor polytope (Araya,
// Trombettoni and Neveu, A Contractor Based on Convex Interval Taylor, 2012,
// Algorithm 1). It is [Polytope] with the paper's choices.
type XNewIter struct {
	Corners       Corners `key:"corners" default:"R+op" enum:"Rand,R+R,R+op,RRRR,2R+op,Best,B+op" help:"the corners at which each constraint is expanded"`
	Ceiling       float64 `key:"ceiling" min:"0" help:"width of the widest side above which only the linear constraints are used; 0 for none"`
	MaxDerivative float64 `key:"max_derivative" min:"0" help:"width of a derivative above which its row is left out; 0 for none"`
	SkipWide      bool    `key:"skip_wide" help:"above the ceiling, leave out the linear constraints too"`
}

// Name implements Spec.
func (XNewIter) Name() string { return "xnewiter" }

// XNewton repeats [XNewIter] until it stalls, with other contractors in between
// (the same paper, Algorithm 2).
type XNewton struct {
	Corners       Corners `key:"corners" default:"R+op" enum:"Rand,R+R,R+op,RRRR,2R+op,Best,B+op" help:"the corners at which each constraint is expanded"`
	Ceiling       float64 `key:"ceiling" min:"0" help:"width of the widest side above which only the linear constraints are used; 0 for none"`
	MaxDerivative float64 `key:"max_derivative" min:"0" help:"width of a derivative above which its row is left out; 0 for none"`
	RatioFP       float64 `key:"ratio_fp" default:"0.2" min:"1e-9" max:"1" help:"part of some variable's width that a round must remove for another to follow"`
	Inner         []Spec  `key:"inner" help:"contractors applied after each hull that narrowed the box; none by default"`
	SkipWide      bool    `key:"skip_wide" help:"above the ceiling, leave out the linear constraints too"`
}

// Name implements Spec.
func (XNewton) Name() string { return "xnewton" }

func init() {
	engine.Register("one hull of the polytope of Taylor forms taken at corners of the box", newXNewIter)
	extend.Register("xnewiter repeated until it stalls, with inner contractors in between", newXNewton)
}

func newXNewIter(env *engine.Env, o XNewIter) engine.Contractor {
	policy := o.Corners.policy()
	policy.Ceiling, policy.MaxDerivative, policy.SkipWide = o.Ceiling, o.MaxDerivative, o.SkipWide
	return &relax.Hull{Env: env, Relaxations: []engine.Relaxation{relax.NewXTaylor(env, policy, tape.Hansen)}}
}

func newXNewton(env *extend.Env, o XNewton) extend.Contractor {
	hull := extend.BuildUncounted(env, XNewIter{o.Corners, o.Ceiling, o.MaxDerivative, o.SkipWide})
	return &xnewton{env, hull, extend.Build(env, o.Inner...), o.RatioFP, env.Domain.Clone()}
}

type xnewton struct {
	env         *extend.Env
	hull, inner extend.Contractor
	ratio       float64
	before      interval.Box
}

func (x *xnewton) Contract(b interval.Box, call extend.Call) bool {
	call = call.Afresh()
	for {
		copy(x.before, b)
		if !x.hull.Contract(b, call) {
			return false
		}
		if !extend.Shrank(x.before, b, 0) {
			return true
		}
		if !x.inner.Contract(b, call) {
			return false
		}
		if !x.env.Progressed(x.before, b, x.ratio) {
			return true
		}
	}
}
