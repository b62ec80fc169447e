// Package factorable rewrites an optimisation problem so that each nonlinear operation has a
// variable of its own and all else is linear (McCormick, Computability of global solutions
// to factorable nonconvex programs, 1976; Smith and Pantelides, Global optimisation of
// nonconvex MINLPs, 1997).
//
// Equal operations become one variable and like terms are collected, in exact arithmetic.
// The rewritten functions agree with the written ones wherever those are defined in the
// box, but may be defined elsewhere too: they bound the problem and guide the search for
// points, and never prove a point feasible.
package factorable

import (
	"math/big"
	"slices"

	"github.com/runbench/runbench/solver/expr"
	"github.com/runbench/runbench/solver/internal/base/halt"
	"github.com/runbench/runbench/solver/interval"
	"github.com/runbench/runbench/solver/model"
)

// A Kind is what a node computes.
type Kind uint8

// The kinds of nodes.
const (
	Variable Kind = iota
	Sum           // its Linear
	Product       // Args[0]·Args[1]
	Quotient      // Args[0]/Args[1]
	Unary         // its Curve of Args[0]
	Other         // its Op of Args
)

// A Linear is Constant + Σ Coefficients[k]·(node Args[k]).
type Linear struct {
	Args         []int32
	Coefficients []interval.Interval
	Constant     interval.Interval
	// Support lists the variables below Args, in order.
	Support []int32
}

// A Node is a variable of the lifted problem. Its arguments come before it.
type Node struct {
	Kind Kind
	Linear
	Curve Curve
	Op    expr.Op
	// Floor and Ceiling tell whether lowering the node's value, or raising it, could help
	// to satisfy a row. Only then is an envelope needed on that side.
	Floor, Ceiling bool

	exactPower *big.Rat // the Curve's, if that is a real power and this is known
}

// A Row is a linear constraint on the nodes.
type Row struct {
	Linear
	Range model.Range
}

// A Graph is a lifted problem. Its first N nodes are the variables and the next is the
// cost variable y. Its rows are the constraints, then cost − y ≤ 0, and then some that follow
// from those and tighten the relaxation.
type Graph struct {
	N     int
	Nodes []Node
	Rows  []Row
	// Cost is the number of the cost's row.
	Cost int
}

// New lifts the minimisation p, for points of box.
func New(p *model.Problem, box interval.Box, poller *halt.Poller) *Graph {
	return lift(p, box, poller, true)
}

// NewForDescent leaves the arguments of square roots as they are written. Listed strategies
// descend on this graph, and a rewriting would change their counts.
func NewForDescent(p *model.Problem, box interval.Box, poller *halt.Poller) *Graph {
	return lift(p, box, poller, false)
}

func lift(p *model.Problem, box interval.Box, poller *halt.Poller, norms bool) *Graph {
	g := &Graph{N: len(p.Variables), Cost: len(p.Constraints)}
	b := newBuilder(g.N, box)
	b.graph.Halt, b.norms = poller, norms
	rows := b.drafts(p)
	if b.geometric {
		// That was found out on the way, and holds for the earlier rows too.
		rows = b.drafts(p)
	}
	for i, r := range rows {
		for _, sign := range [2]float64{1, -1} {
			if signed(sign, r.allowed).Lo() > -inf {
				continue
			}
			if convex := b.asConvex(r.form, sign); convex != nil {
				rows[i].form = convex
			}
		}
		rows[i].form = b.separate(rows[i].form)
	}
	for _, c := range p.Constraints {
		rows = append(rows, b.clearDenominators(c.Expr, c.Range.Outer)...)
	}
	used := b.used(rows)
	rows = slices.Concat(rows, b.restate(rows, used), b.multiplyRows(rows[:g.Cost], used))
	for _, r := range rows {
		g.Rows = append(g.Rows, r.row())
	}
	for i, c := range p.Constraints {
		g.Rows[i].Range = c.Range
	}
	g.keep(b.nodes, b.used(rows))
	g.findSupports()
	g.findSides()
	return g
}

// drafts returns the constraints and, last, the cost's row.
func (b *builder) drafts(p *model.Problem) (rows []draft) {
	for _, c := range p.Constraints {
		rows = append(rows, draft{b.linear(c.Expr), c.Range.Outer})
	}
	cost := b.linear(p.Objective)
	cost.Add(minusOne, b.n)
	return append(rows, draft{cost, nonNegative.Neg()})
}

// used tells on which nodes some row depends.
func (b *builder) used(rows []draft) []bool {
	used := make([]bool, len(b.nodes))
	for _, r := range rows {
		for _, t := range r.Terms {
			used[t.Factor] = true
		}
	}
	for k, node := range slices.Backward(b.nodes) {
		for _, a := range node.Args {
			used[a] = used[a] || used[k]
		}
	}
	return used
}

// keep takes the nodes in use, and renumbers them.
func (g *Graph) keep(nodes []Node, used []bool) {
	number := make([]int32, len(nodes))
	renumber := func(args []int32) {
		for i, a := range args {
			args[i] = number[a]
		}
	}
	for k, node := range nodes {
		if used[k] || node.Kind == Variable {
			number[k] = int32(len(g.Nodes))
			renumber(node.Args)
			g.Nodes = append(g.Nodes, node)
		}
	}
	for _, r := range g.Rows {
		renumber(r.Args)
	}
}

func (g *Graph) findSupports() {
	gather := func(l *Linear) {
		for _, a := range l.Args {
			l.Support = append(l.Support, g.Nodes[a].Support...)
		}
		slices.Sort(l.Support)
		l.Support = slices.Compact(l.Support)
	}
	for k := range g.Nodes {
		if gather(&g.Nodes[k].Linear); k < g.N {
			g.Nodes[k].Support = []int32{int32(k)}
		}
	}
	for i := range g.Rows {
		gather(&g.Rows[i].Linear)
	}
}

func (g *Graph) findSides() {
	pass := func(l *Linear, floor, ceiling bool) {
		for k, a := range l.Args {
			rises, falls := l.Coefficients[k].Hi() > 0, l.Coefficients[k].Lo() < 0
			node := &g.Nodes[a]
			node.Floor = node.Floor || floor && rises || ceiling && falls
			node.Ceiling = node.Ceiling || ceiling && rises || floor && falls
		}
	}
	for i := range g.Rows {
		allowed := g.Rows[i].Range.Outer
		pass(&g.Rows[i].Linear, isFinite(allowed.Hi()), isFinite(allowed.Lo()))
	}
	for k := range slices.Backward(g.Nodes) {
		node := &g.Nodes[k]
		if node.Kind == Sum {
			pass(&node.Linear, node.Floor, node.Ceiling)
			continue
		}
		for _, a := range node.Args {
			g.Nodes[a].Floor, g.Nodes[a].Ceiling = true, true
		}
	}
}

// IsLinear reports whether l depends on no nonlinear node.
func (g *Graph) IsLinear(l *Linear) bool {
	return !slices.ContainsFunc(l.Args, func(a int32) bool { return int(a) > g.N })
}

// HasKinks reports whether some node is an absolute value.
func (g *Graph) HasKinks() bool {
	return slices.ContainsFunc(g.Nodes, func(n Node) bool { return n.Curve.op == expr.OpAbs })
}

// System returns the graph as constraints on a variable for each node.
func (g *Graph) System() *model.Problem {
	p := &model.Problem{}
	vars := make([]*expr.Expr, len(g.Nodes))
	for k := range vars {
		vars[k] = p.AddVariable("", -inf, inf)
	}
	for k, node := range g.Nodes {
		if node.Kind != Variable {
			p.AddEquation(node.expression(vars), vars[k])
		}
	}
	for _, r := range g.Rows {
		p.Constraints = append(p.Constraints, model.Constraint{Expr: r.expression(vars), Range: r.Range})
	}
	p.Constraints[len(p.Constraints)-len(g.Rows)+g.Cost].Range = model.Between(0, 0)
	return p
}

func (l *Linear) expression(vars []*expr.Expr) *expr.Expr {
	sum := expr.Const(l.Constant)
	for k, a := range l.Args {
		sum = expr.Add(sum, expr.Mul(expr.Const(l.Coefficients[k]), vars[a]))
	}
	return sum
}

func (n *Node) expression(vars []*expr.Expr) *expr.Expr {
	switch n.Kind {
	case Sum:
		return n.Linear.expression(vars)
	case Unary:
		return n.Curve.expression(vars[n.Args[0]])
	}
	args := make([]*expr.Expr, len(n.Args))
	for k, a := range n.Args {
		args[k] = vars[a]
	}
	return expr.Apply(n.Op, args...)
}
