package search

import (
	"testing"

	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/interval"
	"github.com/runbench/runbench/solver/model/minibex"
)

// stopper declares every box a leaf, and asks the search to stop just before its proof.
type stopper struct{ env *engine.Env }

func (s stopper) Choose(interval.Box, int) int {
	s.env.Stop.Store(true)
	return -1
}

func TestAStopDuringTheLastProofLeavesTheSearchUnfinished(t *testing.T) {
	p, err := minibex.Parse("test", []byte("variables x in [-1,1]; constraints x^2 = 0; end"))
	if err != nil {
		t.Fatal(err)
	}
	env := engine.NewEnv(t.Context(), engine.Compile(p), 1e-8, 1)
	out := Prune([]Worker{{Env: env, Contractor: engine.Sequence{}, Bisector: stopper{env}}})
	if out.Finished || len(out.Undecided) != 1 || !out.Undecided[0][0].Contains(0) {
		t.Errorf("got %+v, want an unfinished search that keeps 0", out)
	}
}
