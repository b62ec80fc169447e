package contract

import (
	"math"

	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/interval"
)

// An account lets a contractor run while it pays for itself, in units of work.
// A call costs what it takes and earns the nodes that it saves.
type account struct {
	engine.Contractor
	worth  float64 // the nodes that emptying a box is taken to save
	sides  float64 // beyond this many, a gain is diluted over the variables
	credit float64 // it runs while this is not negative
	cost   float64 // of a call, recently
}

// A budget keeps the accounts of one search.
type budget struct {
	env      *engine.Env
	nodeCost float64 // recently
	mark     int64   // the work when the last node began
	before   interval.Box
}

// pay gives accounts in debt their share of the last node's work, so that a
// contractor is tried again where the search has moved on.
func (g *budget) pay(accounts ...*account) {
	const share = 0.1
	for _, a := range accounts {
		if a.credit < 0 {
			a.credit = min(0, a.credit+float64(share*float64(g.env.Work()-g.mark)))
		}
	}
}

func (g *budget) endNode() {
	g.nodeCost += float64((float64(g.env.Work()-g.mark) - g.nodeCost) / 32)
	g.mark = g.env.Work()
}

// spend calls a's contractor, leaving the old box in g.before. The gain is the
// part of the search below b that the call is taken to have removed.
func (g *budget) spend(a *account, b interval.Box, call engine.Call) (gain float64, ok bool) {
	const savings = 10 // in nodes, so that old gains do not hide a long failure
	start := g.env.Work()
	copy(g.before, b)
	gain = 1
	if ok = a.Contract(b, call); ok {
		left := math.Sqrt(volumeRatio(g.before, b))
		for n := float64(len(b)); n > a.sides; n /= 2 {
			left = math.Sqrt(left)
		}
		gain -= left
	}
	cost := float64(g.env.Work() - start)
	a.cost += float64((cost - a.cost) / 8)
	// A node is priced with this contractor in it; otherwise one that is resting
	// would be weighed against cheap nodes, of which there may be far more.
	node := g.nodeCost + a.cost
	a.credit = min(a.credit+float64(gain*a.worth*node)-cost, savings*node)
	return gain, ok
}

// volumeRatio lets no side count for more than a few halvings: a few sides that
// collapse must not pass for progress on all of a large box.
func volumeRatio(old, b interval.Box) float64 {
	const least = 1.0 / 32
	ratio := 1.0
	for j, x := range b {
		if was, is := old[j].Hi()-old[j].Lo(), x.Hi()-x.Lo(); is < was {
			ratio *= max(is/was, least)
		}
	}
	return ratio
}
