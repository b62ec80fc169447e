package contract

import (
	"slices"

	"github.com/runbench/runbench/solver/internal/base/bitset"
	"github.com/runbench/runbench/solver/internal/engine"
)

// clusters is the cluster list of one contractor in Araya, Soto and Crawford's
// Algorithms 3 and 4. Its clusters are always merged into one call, so it is
// enough to know, for each constraint, the last node that one of them covers.
type clusters struct {
	last    []int64
	horizon int64 // the greatest of last
	members bitset.Set
}

func newClusters(env *engine.Env) *clusters {
	return &clusters{last: slices.Repeat([]int64{-1}, len(env.Constraints)), horizon: -1, members: env.NewSet()}
}

// open adds a cluster of the active constraints that lasts through node last.
func (c *clusters) open(active bitset.Set, last int64) {
	for i := range c.last {
		if active.Has(i) {
			c.last[i], c.horizon = max(c.last[i], last), max(c.horizon, last)
		}
	}
}

// at returns the constraints that call uses and some cluster covers at a node.
// The set is the caller's until the next call.
func (c *clusters) at(node int64, call engine.Call) bitset.Set {
	clear(c.members)
	if node > c.horizon {
		return c.members
	}
	for i, last := range c.last {
		if node <= last && call.Uses(i) {
			c.members.Add(i)
		}
	}
	return c.members
}
