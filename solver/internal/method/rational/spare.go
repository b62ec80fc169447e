package rational

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"github.com/runbench/runbench/solver/expr"
	"github.com/runbench/runbench/solver/internal/form/symbolic"
	"github.com/runbench/runbench/solver/interval"
	"github.com/runbench/runbench/solver/model"
)

// Spare returns free variables of p that can all be fixed at no loss, as in least squares of low
// rank or a cost of differences alone. It returns none if that takes more than the given work.
//
// The model sees its variables only through linear forms: those in the cost, in the constraints,
// and in the arguments of other operations. In echelon form, over the free variables, each row
// leads with a variable of its own. These can make up for any change in the other free ones,
// which leaves every form, and so every value, as it was.
func Spare(p *model.Problem, work int) []int {
	free := map[int]bool{}
	for j, v := range p.Variables {
		if v.Domain.Inner == interval.Entire() {
			free[j] = true
		}
	}
	s, seen := &tableau{}, map[*expr.Expr]bool{}
	pending := []*expr.Expr{p.Objective}
	for _, c := range p.Constraints {
		pending = append(pending, c.Expr)
	}
	var forms []map[int]*big.Rat
	for len(pending) > 0 && len(free) > 1 {
		e, form := pending[len(pending)-1], map[int]*big.Rat{}
		if pending = pending[:len(pending)-1]; seen[e] {
			continue
		}
		if seen[e] = true; s.work > work {
			return nil
		}
		symbolic.EachTerm(one, e, func(c *big.Rat, term *expr.Expr) {
			if s.work += 100; term.Op() != expr.OpVar {
				pending = append(pending, term.Args()...)
			} else if free[term.Index()] {
				s.add(form, c, map[int]*big.Rat{term.Index(): one})
			}
		})
		if len(form) > 1 {
			forms = append(forms, form)
			continue
		}
		for j := range form { // alone in a form, it leads that one
			delete(free, j)
		}
	}
	if len(free) < 2 {
		return nil
	}
	leaders, ok := s.echelon(forms, free, work)
	if !ok {
		return nil
	}
	for _, r := range leaders {
		delete(free, r.basic)
	}
	return slices.Sorted(maps.Keys(free))
}

// echelon reduces the forms over the given columns, so that none has an earlier one's leader.
// The largest coefficient leads. With a small one, the leaders might have to move so far, to
// make up for the fixed variables, that no float is near enough to a minimum.
func (t *tableau) echelon(forms []map[int]*big.Rat, columns map[int]bool, work int) (rows []row, ok bool) {
	led := map[int]int{} // the row of each leader
	slices.SortStableFunc(forms, func(a, b map[int]*big.Rat) int { return cmp.Compare(len(a), len(b)) })
	for _, form := range forms {
		maps.DeleteFunc(form, func(j int, _ *big.Rat) bool { return !columns[j] })
		for len(form) > 0 && len(rows) < len(columns) {
			if t.work += 20 * len(form); t.work > work {
				return nil, false
			}
			first := len(rows)
			for j := range form {
				if i, leads := led[j]; leads {
					first = min(first, i)
				}
			}
			if first == len(rows) {
				j := slices.MaxFunc(slices.Sorted(maps.Keys(form)), func(j, k int) int {
					return new(big.Rat).Abs(form[j]).Cmp(new(big.Rat).Abs(form[k]))
				})
				led[j], rows = first, append(rows, row{j, form})
				break
			}
			r := rows[first]
			factor := new(big.Rat).Quo(form[r.basic], r.terms[r.basic])
			t.add(form, factor.Neg(factor), r.terms)
		}
	}
	return rows, true
}
