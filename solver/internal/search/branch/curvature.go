package branch

import (
	"math"

	"github.com/runbench/runbench/solver/internal/base/disjoint"
	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/interval"
)

// How much a derivative's size counts beside its width, in a variable's impact and
// in its constraint's total. As the second is larger, a constraint loses its say
// once it is nearly linear on the box; otherwise it would have its own variables
// split ever finer while other constraints are still wide open.
const (
	impactWeight = 0.001
	totalWeight  = 0.1
)

type curvature struct {
	env    *engine.Env
	rows   [][]interval.Interval
	scores []float64
	block  []int // of each variable
}

// Curvature is SmearSumRel on the widths of the derivatives, not their sizes: it
// splits where the constraints bend, which is what linear methods cannot handle.
// A square system that falls into independent blocks is solved block by block,
// so that their trees add up rather than multiply.
func Curvature(env *engine.Env) engine.Bisector {
	c := &curvature{env: env, rows: env.Bundle().NewRows(),
		scores: make([]float64, len(env.Domain)), block: make([]int, len(env.Domain))}
	if env.IsSquare() {
		c.block = blocks(env)
	}
	return c
}

// blocks labels each variable with the first one that equations join it to.
func blocks(env *engine.Env) []int {
	sets := disjoint.New(len(env.Domain))
	for _, i := range env.Equations {
		for _, j := range env.Constraints[i].Vars {
			sets.Join(int(env.Constraints[i].Vars[0]), int(j))
		}
	}
	labels := make([]int, len(env.Domain))
	for j := range labels {
		labels[j] = sets.Least(j)
	}
	return labels
}

func (c *curvature) Choose(b interval.Box, last int) int {
	best := engine.NextSplit(b, last, c.env.Precision)
	if best < 0 || !c.score(b) {
		return best
	}
	for j, score := range c.scores {
		better := c.block[j] < c.block[best] || c.block[j] == c.block[best] && score > c.scores[best]
		if better && engine.CanSplit(b[j], c.env.Precision) {
			best = j
		}
	}
	return best
}

// score returns false if some impact is infinite.
func (c *curvature) score(b interval.Box) bool {
	c.env.Jacobian(b, engine.Call{}, c.rows)
	clear(c.scores)
	square := c.env.IsSquare()
	for i, row := range c.rows {
		constraint := &c.env.Constraints[i]
		if !constraint.IsEquation() && (square || c.holds(constraint, b)) {
			continue
		}
		c.env.Charge(3 * len(row))
		total := 0.0
		for k, j := range constraint.Vars {
			total += bend(row[k], b[j], totalWeight)
		}
		if !(total < math.Inf(1)) {
			return false
		}
		for k, j := range constraint.Vars {
			if total > 0 {
				c.scores[j] += bend(row[k], b[j], impactWeight) / total
			}
		}
	}
	return true
}

func (c *curvature) holds(constraint *engine.Constraint, b interval.Box) bool {
	value, continuous := constraint.Eval(b)
	return continuous && value.Subset(constraint.Range.Outer)
}

func bend(derivative, x interval.Interval, sizeWeight float64) float64 {
	lo, hi := derivative.Lo(), derivative.Hi()
	return float64((hi - lo + float64(2*sizeWeight*max(-lo, hi))) * (x.Hi() - x.Lo()))
}
