// Package separable writes a lower bound of a cost as a sum over blocks of variables, each of
// which can be minimised alone. A search of the whole would multiply the blocks' trees.
//
// Constraints that join blocks enter by their multipliers (Everett, Generalized Lagrange multiplier
// method for solving problems of optimum allocation of resources, 1963). Any multipliers give a
// bound. Those of a global minimum give the minimum itself if the problem is convex.
package separable

import (
	"math"
	"math/big"
	"slices"

	"github.com/runbench/runbench/solver/expr"
	"github.com/runbench/runbench/solver/internal/base/disjoint"
	"github.com/runbench/runbench/solver/internal/form/symbolic"
	"github.com/runbench/runbench/solver/interval"
	"github.com/runbench/runbench/solver/model"
)

// maxSize is that of the largest model that is split, with its expressions written out as trees.
const maxSize = 1e6

// A Partition assigns each variable of a minimisation to a block.
type Partition struct {
	problem *model.Problem
	// Coupled tells that some constraint joins blocks.
	Coupled bool
	// Work is what New took, and about what each call of Blocks takes.
	Work int

	rows    [][]term // the constraints, then the cost
	owners  []int    // by row, the block that has all of its variables, or -1
	block   []int    // by variable
	members [][]int  // by block
	local   map[int]*expr.Expr
}

type term struct {
	weight    *big.Rat
	expr      *expr.Expr
	variables []int
}

// New returns the independent blocks of p or, if there is one only, the blocks that its nonlinear
// terms leave. It returns nil if neither are several.
func New(p *model.Problem) *Partition {
	s := &Partition{problem: p}
	for _, c := range append(slices.Clip(p.Constraints), model.Constraint{Expr: p.Objective}) {
		if s.Work += c.Expr.Size(); s.Work > maxSize {
			return nil
		}
		var row []term
		symbolic.EachTerm(big.NewRat(1, 1), c.Expr, func(weight *big.Rat, e *expr.Expr) {
			row = append(row, term{weight, e, e.Variables()})
		})
		s.rows = append(s.rows, row)
	}
	s.Work *= 100
	for _, s.Coupled = range [2]bool{false, true} {
		if s.assign() {
			return s
		}
	}
	return nil
}

// assign finds the blocks, and reports whether the nonlinear variables are spread well over them.
func (s *Partition) assign() bool {
	n := len(s.problem.Variables)
	sets, nonlinear := disjoint.New(n), make([]bool, n)
	for i, row := range s.rows {
		first := -1
		for _, t := range row {
			if s.Coupled || i == len(s.rows)-1 {
				first = -1
			}
			for _, j := range t.variables {
				if first < 0 {
					first = j
				}
				sets.Join(first, j)
				nonlinear[j] = nonlinear[j] || t.expr.Op() != expr.OpVar
			}
		}
	}
	s.block, s.members, s.local = make([]int, n), nil, map[int]*expr.Expr{}
	sizes, total := make([]int, n), 0
	for j := range n {
		if s.block[j] = s.block[sets.Least(j)]; sets.Least(j) == j {
			s.block[j], s.members = len(s.members), append(s.members, nil)
		}
		b := s.block[j]
		s.local[j], s.members[b] = expr.Var(len(s.members[b])), append(s.members[b], j)
		if nonlinear[j] {
			sizes[b]++
			total++
		}
	}
	s.owners = s.owners[:0]
	for _, row := range s.rows {
		s.owners = append(s.owners, s.owner(row))
	}
	return total > 0 && 4*slices.Max(sizes) <= 3*total
}

func (s *Partition) owner(row []term) int {
	owner := -1
	for _, t := range row {
		if len(t.variables) == 0 {
			continue
		}
		if b := s.block[t.variables[0]]; owner < 0 {
			owner = b
		} else if b != owner {
			return -1
		}
	}
	return owner
}

// A Block is a minimisation in some of the variables.
type Block struct {
	model.Problem
	// Members lists those variables.
	Members []int
}

// Blocks returns problems on the parts of box such that, at each feasible point there, the parts
// are feasible and the cost is at least constant plus the sum of their costs. If the partition is
// Coupled, there is a multiplier for each constraint, positive for its upper side.
func (s *Partition) Blocks(box interval.Box, multipliers []float64) (blocks []Block, constant interval.Interval) {
	blocks = make([]Block, len(s.members))
	for b, members := range s.members {
		blocks[b].Members, blocks[b].Objective = members, expr.Number(0)
		for _, j := range members {
			blocks[b].AddVariable(s.problem.Variables[j].Name, box[j].Lo(), box[j].Hi())
		}
	}
	linear := make([]big.Rat, len(box))
	add := func(multiplier float64, row []term) {
		for _, t := range row {
			weight := new(big.Rat).SetFloat64(multiplier)
			switch weight.Mul(weight, t.weight); {
			case len(t.variables) == 0:
				constant = constant.Add(interval.FromRat(weight).Mul(t.expr.Eval(nil)))
			case t.expr.Op() == expr.OpVar:
				linear[t.expr.Index()].Add(&linear[t.expr.Index()], weight)
			default:
				s.addCost(&blocks[s.block[t.variables[0]]], weight, t.expr)
			}
		}
	}
	add(1, s.rows[len(s.rows)-1])
	for i, c := range s.problem.Constraints {
		if b := s.owners[i]; b >= 0 {
			c.Expr = symbolic.Substitute(c.Expr, s.local)
			blocks[b].Constraints = append(blocks[b].Constraints, c)
		} else if s.Coupled && math.Abs(multipliers[i]) <= math.MaxFloat64 && multipliers[i] != 0 {
			// On feasible points, multiplier·row − side is not positive.
			if side := interval.Point(multipliers[i]).Mul(c.Range.Outer).Hi(); math.Abs(side) <= math.MaxFloat64 {
				constant = constant.Sub(interval.Point(side))
				add(multipliers[i], s.rows[i])
			}
		}
	}
	for j := range linear {
		s.addCost(&blocks[s.block[j]], &linear[j], expr.Var(j))
	}
	return blocks, constant
}

func (s *Partition) addCost(b *Block, weight *big.Rat, e *expr.Expr) {
	b.Objective = symbolic.Plus(b.Objective, symbolic.Times(expr.Rational(weight), symbolic.Substitute(e, s.local)))
}
