package newton

import (
	"math"
	"math/big"

	"github.com/runbench/runbench/solver/expr"
	"github.com/runbench/runbench/solver/interval"
)

// maxSharpened is the size of the largest equation that is evaluated in rational arithmetic.
const maxSharpened = 500

// IsBlurred reports whether large terms cancelled in some equation at the last centre, and left
// their rounding errors. Sharp may then prove what else cannot be.
func (o *Operator) IsBlurred() bool {
	for k := range o.env.Equations {
		if o.isBlurred(k) {
			return true
		}
	}
	return false
}

func (o *Operator) isBlurred(k int) bool {
	size := 0.0
	for at, j := range o.vars[k] {
		size += float64(o.rows[k][at].Mag() * max(1, math.Abs(o.centre[j])))
	}
	return o.values[k].Width() > max(0x1p-40, 0x1p-46*size) && o.env.Constraints[o.env.Equations[k]].Expr.Size() <= maxSharpened
}

// sharpen narrows the value of a blurred equation at the centre.
func (o *Operator) sharpen(k int) {
	e := o.env.Constraints[o.env.Equations[k]].Expr
	o.env.Charge(400 * e.Size())
	if value := o.values[k].Intersect(evaluate(e, o.centre).enclosure()); !value.IsEmpty() {
		o.values[k] = value
	}
}

// A number is exact plus something in rest.
type number struct {
	exact *big.Rat
	rest  interval.Interval
}

func (a number) enclosure() interval.Interval { return interval.FromRat(a.exact).Add(a.rest) }

func (a number) times(b number) number {
	return number{new(big.Rat).Mul(a.exact, b.exact), a.rest.Mul(b.enclosure()).Add(interval.FromRat(a.exact).Mul(b.rest))}
}

// evaluate encloses e at a finite point, with sums, products and squares of rationals exact.
func evaluate(e *expr.Expr, point []float64) number {
	var args [3]number
	for i, a := range e.Args() {
		args[i] = evaluate(a, point)
	}
	switch a, b, op := args[0], args[1], e.Op(); {
	case op == expr.OpVar:
		return number{exact: new(big.Rat).SetFloat64(point[e.Index()])}
	case e.Exact() != nil:
		return number{exact: e.Exact()}
	case op == expr.OpConst:
		return number{new(big.Rat), e.Value()}
	case op == expr.OpNeg:
		return number{new(big.Rat).Neg(a.exact), a.rest.Neg()}
	case op == expr.OpAdd:
		return number{new(big.Rat).Add(a.exact, b.exact), a.rest.Add(b.rest)}
	case op == expr.OpSub:
		return number{new(big.Rat).Sub(a.exact, b.exact), a.rest.Sub(b.rest)}
	case op == expr.OpMul:
		return a.times(b)
	case e.Exponent() == 2 && a.exact.Num().BitLen()+a.exact.Denom().BitLen() < 1<<12: // nested squares double the digits
		return a.times(a)
	}
	var values [3]interval.Interval
	for i := range e.Args() {
		values[i] = args[i].enclosure()
	}
	return number{new(big.Rat), e.Op().Eval(e.Exponent(), values[:len(e.Args())]...)}
}
