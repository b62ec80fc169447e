package writing

import (
	"slices"

	"github.com/runbench/runbench/solver/expr"
	"github.com/runbench/runbench/solver/internal/form/symbolic"
)

// A Rewriter replaces the operations that a format lacks. It visits each node
// once, so what the expressions share stays shared.
type Rewriter struct {
	rule func(*expr.Expr) *expr.Expr
	done map[*expr.Expr]*expr.Expr
}

// NewRewriter returns one that applies rule to each operation, after its arguments.
func NewRewriter(rule func(*expr.Expr) *expr.Expr) Rewriter {
	return Rewriter{rule, map[*expr.Expr]*expr.Expr{}}
}

// Rewrite returns e with the rule applied throughout.
func (r Rewriter) Rewrite(e *expr.Expr) *expr.Expr {
	if len(e.Args()) == 0 {
		return e
	}
	if r.done[e] == nil {
		args := slices.Clone(e.Args())
		for i, a := range args {
			args[i] = r.Rewrite(a)
		}
		r.done[e] = r.rule(symbolic.WithArgs(e, args...))
	}
	return r.done[e]
}
