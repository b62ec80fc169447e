package affine

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/runbench/runbench/internal/sharedtest"
	"github.com/runbench/runbench/solver/expr"
	bm "github.com/runbench/runbench/solver/internal/testkit/bigmath"
	"github.com/runbench/runbench/solver/internal/testkit/oracle"
	"github.com/runbench/runbench/solver/internal/testkit/sample"
	"github.com/runbench/runbench/solver/interval"
)

var allRules = []Rules{
	{Variant: Revised}, {Variant: AF}, {Variant: AF1}, {Variant: AF2},
	{Revised, true, false}, {Revised, true, true}, {AF, true, false}, {AF2, true, true},
}

func trials(n int) int {
	if sharedtest.Long() {
		return 50 * n
	}
	return n
}

// encloses reports whether f encloses value when the first symbols are those of
// the variables at point, and any others are free.
func encloses(f *Form, variables []*Form, point []float64, value *big.Float) bool {
	if !oracle.Contains(f.Range, value) || !oracle.Contains(f.Hull(), value) {
		return false
	}
	if !f.IsBounded() {
		return true
	}
	rest, err := oracle.Sub(value, bm.New(f.Centre)), interval.New(-f.Err, f.Err).Add(interval.New(-f.Below, f.Above))
	for k, j := range f.Symbols {
		c := f.Coefs[k]
		if int(j) >= len(variables) {
			err = err.Add(interval.New(-math.Abs(c), math.Abs(c)))
		} else if v := variables[j]; c != 0 {
			rest = oracle.Sub(rest, bm.Div(bm.Mul(bm.New(c), oracle.Sub(bm.New(point[j]), bm.New(v.Centre))), bm.New(v.Coefs[0])))
		}
	}
	return oracle.Contains(err, rest)
}

func variableForms(box interval.Box) []*Form {
	forms := make([]*Form, len(box))
	for j, x := range box {
		forms[j] = NewForm([]int32{int32(j)})
		forms[j].SetVariable(x)
	}
	return forms
}

func TestOperationsEncloseExactValues(t *testing.T) {
	s := sample.New(1)
	for _, c := range oracle.Cases() {
		for range trials(500) {
			var box interval.Box
			var point []float64
			var exact []*big.Float
			for k := range c.Op.Arity() {
				box = append(box, s.Interval())
				point = append(point, s.In(box[k]))
				exact = append(exact, bm.New(point[k]))
			}
			value := oracle.Apply(c, exact...)
			if value == nil {
				continue
			}
			args := variableForms(box)
			for _, rules := range allRules {
				z := NewForm(Union(args...))
				if ok := NewArithmetic(rules, len(box)).Apply(z, c.Op, c.Exponent, args...); !ok || !encloses(z, args, point, value) {
					t.Fatalf("%v, %v on %v: %+v (%v) misses %.20g at %v", rules, c, box, *z, ok, value, point)
				}
			}
		}
	}
}

// randomExprs returns expressions in three variables that share subexpressions.
func randomExprs(s sample.Source) []*expr.Expr {
	pool := []*expr.Expr{expr.Var(0), expr.Var(1), expr.Var(2)}
	pick := func() *expr.Expr { return pool[len(pool)-1-s.IntN(1+s.IntN(len(pool)))] }
	common := []oracle.Case{{Op: expr.OpAdd}, {Op: expr.OpSub}, {Op: expr.OpMul}, {Op: expr.OpDiv}, {Op: expr.OpPown, Exponent: 2}}
	for range 7 {
		cases := common
		if s.IntN(4) == 0 {
			cases = oracle.Cases()
		}
		c := cases[s.IntN(len(cases))]
		args := []*expr.Expr{pick(), pick(), pick()}[:c.Op.Arity()]
		if len(args) > 1 && s.IntN(3) == 0 {
			args[s.IntN(len(args))] = expr.Rational(big.NewRat(s.Int64N(41)-20, 10))
		}
		if c.Op == expr.OpPown {
			pool = append(pool, expr.Pown(args[0], c.Exponent))
		} else {
			pool = append(pool, expr.Apply(c.Op, args...))
		}
	}
	return pool[len(pool)-3:]
}

func rowEncloses(row *Row, centres, point []float64, value *big.Float) bool {
	if !oracle.Contains(row.Range, value) {
		return false
	}
	noise := oracle.Enclose(bm.Scale(value, -190)).Mag() // the oracle's own error
	offset := row.Offset.Add(interval.New(-noise, noise))
	for k, j := range row.Symbols {
		if c := row.Coefs[k]; int(j) >= len(point) {
			offset = offset.Add(interval.New(-math.Abs(c), math.Abs(c)))
		} else if !math.IsInf(c, 0) {
			value = oracle.Sub(value, bm.Mul(bm.New(c), oracle.Sub(bm.New(point[j]), bm.New(centres[j]))))
		} else {
			return true // such a row is not used
		}
	}
	return oracle.Contains(offset, value)
}

// Form returns the form of expression i, valid until the next Load, or nil if
// the expression is proved to be defined nowhere on the box.
func (p *Program) Form(i int) *Form {
	if n := p.roots[i].whole; p.eval(n) {
		return &n.Form
	}
	return nil
}

func TestProgramsEncloseExactValues(t *testing.T) {
	s := sample.New(2)
	for range trials(1000) {
		exprs := randomExprs(s)
		rules := allRules[s.IntN(len(allRules))]
		p := Compile(rules, 3, exprs, nil)
		for range 5 {
			box := interval.Box{s.Interval(), s.Interval(), s.Interval()}
			point := []float64{s.In(box[0]), s.In(box[1]), s.In(box[2])}
			p.Load(box)
			for i, e := range exprs {
				value := oracle.Eval(e, point)
				if value == nil {
					continue
				}
				if f := p.Form(i); f == nil || !encloses(f, variableForms(box), point, value) {
					t.Fatalf("%v, %v on %v: %+v misses %.20g at %v", rules, e, box, f, value, point)
				}
				if row := p.Row(i); row == nil || !rowEncloses(row, p.Centres(), point, value) {
					t.Fatalf("%v, %v on %v: %+v misses %.20g at %v", rules, e, box, row, value, point)
				}
			}
		}
	}
}

func evaluate(rules Rules, e *expr.Expr, box ...interval.Interval) *Form {
	p := Compile(rules, len(box), []*expr.Expr{e}, nil)
	p.Load(box)
	return p.Form(0)
}

func rounded(x interval.Interval) string { return fmt.Sprintf("[%.10g, %.10g]", x.Lo(), x.Hi()) }

var x, y = expr.Var(0), expr.Var(1)

// The example of Ninin and Messine. The revised form's follows from its formulas.
func TestQuadraticExample(t *testing.T) {
	f := expr.Sub(expr.Add(expr.Pown(x, 2), expr.Pown(y, 2)), expr.Mul(x, y))
	for _, tc := range []struct {
		variant    Variant
		form, hull string
	}{
		{AF, "9.25 [-0.25 2.75 0.25 0.25 -0.25] 0.000 0.000", "[5.5, 13]"},
		{AF1, "9.25 [-0.25 2.75] 0.750 0.000", "[5.5, 13]"},
		{AF2, "9.25 [-0.25 2.75] 0.250 0.500", "[6, 13]"},
		{Revised, "9.5 [-0.25 2.75] 0.500 0.000", "[6, 13]"},
	} {
		z := evaluate(Rules{Variant: tc.variant}, f, interval.New(1, 2), interval.New(3, 4))
		form := fmt.Sprintf("%.10g %.10g %.3f %.3f", z.Centre, z.Coefs, z.Err, z.Above)
		if form != tc.form || rounded(z.Hull()) != tc.hull {
			t.Errorf("variant %d: got %s in %v, want %s in %s", tc.variant, form, z.Hull(), tc.form, tc.hull)
		}
	}
}

// The least errors come from the closed forms g(α) of Vu, Sam-Haroud and
// Faltings, Table 1: half the gap between the chord and the parallel tangent.
func TestChebyshevErrors(t *testing.T) {
	for _, tc := range []struct {
		e      *expr.Expr
		f      func(float64) float64
		lo, hi float64
		g      func(slope float64) float64
	}{
		{expr.Pown(x, 2), func(t float64) float64 { return t * t }, -1, 3, func(a float64) float64 { return -a * a / 4 }},
		{expr.Apply(expr.OpSqrt, x), math.Sqrt, 0, 9, func(a float64) float64 { return 1 / (4 * a) }},
		{expr.Apply(expr.OpExp, x), math.Exp, -2, 3, func(a float64) float64 { return a * (1 - math.Log(a)) }},
		{expr.Apply(expr.OpLog, x), math.Log, 1e-7, 1, func(a float64) float64 { return -1 - math.Log(a) }},
		{expr.Pown(x, -1), func(t float64) float64 { return 1 / t }, -8, -1, func(a float64) float64 { return -2 * math.Sqrt(-a) }},
		{expr.Pown(x, 4), func(t float64) float64 { return t * t * t * t }, -1, 2, func(a float64) float64 { return -3 * math.Pow(a/4, 4.0/3) }},
		{expr.Pow(x, expr.Rational(big.NewRat(3, 5))), func(t float64) float64 { return math.Pow(t, 0.6) }, 0, 5, func(a float64) float64 { return 0.4 * math.Pow(a/0.6, -1.5) }},
	} {
		slope := (tc.f(tc.hi) - tc.f(tc.lo)) / (tc.hi - tc.lo)
		least := math.Abs(tc.f(tc.lo)-slope*tc.lo-tc.g(slope)) / 2
		if z := evaluate(Rules{}, tc.e, interval.New(tc.lo, tc.hi)); z.Err < least*(1-1e-12) || z.Err > least*1.01 {
			t.Errorf("%v on [%v, %v]: error %v, want %v", tc.e, tc.lo, tc.hi, z.Err, least)
		}
	}
}

func TestErrorIsQuadraticInTheWidth(t *testing.T) {
	for _, c := range oracle.Cases() {
		box := interval.Box{interval.New(0.7, 0.7+1e-6), interval.New(0.8, 0.8+1e-6), interval.New(2, 2+1e-6)}
		if c.Op == expr.OpAcosh {
			box[0] = box[2]
		}
		args := variableForms(box)[:c.Op.Arity()]
		for _, rules := range allRules {
			z := NewForm(Union(args...))
			if !NewArithmetic(rules, 3).Apply(z, c.Op, c.Exponent, args...) || z.Err > 1e-10 {
				t.Errorf("%v, %v: error %v", rules, c, z.Err)
			}
		}
	}
}

func TestHalfLines(t *testing.T) {
	box := interval.Box{interval.New(2, math.Inf(1)), interval.New(1, 3)}
	if z := evaluate(Rules{}, expr.Mul(x, y), box...); z.IsBounded() || rounded(z.Range) != "[2, +Inf]" {
		t.Errorf("x·y = %+v, want the half-line from 2", z)
	}
	if z := evaluate(Rules{}, expr.Div(y, x), box...); !z.IsBounded() || z.Range.Hi() > 1.5001 {
		t.Errorf("y/x = %+v, want at most 1.5", z)
	}
	if z := evaluate(Rules{}, expr.Apply(expr.OpLog, expr.Neg(x)), box...); z != nil {
		t.Errorf("ln −x = %+v, want it undefined", z)
	}
	p := Compile(Rules{}, 2, []*expr.Expr{expr.Sub(expr.Pown(y, 2), x)}, nil)
	p.Load(box)
	if row := p.Row(0); fmt.Sprintf("%v %.10g %s", row.Symbols, row.Coefs, rounded(row.Offset)) != "[1 0] [4 -1] [4, 5]" {
		t.Errorf("y² − x = %+v, want 4(y − 2) − x + [4, 5]", row)
	}
}

func TestRangesRescueALogarithm(t *testing.T) {
	f := expr.Apply(expr.OpLog, expr.Mul(x, y))
	side := interval.New(0.1, 1)
	if evaluate(Rules{}, f, side, side).IsBounded() || !evaluate(Rules{Ranges: true}, f, side, side).IsBounded() {
		t.Error("ln xy should be bounded with ranges, and only then")
	}
}

func TestOnlyEqualConstantsAreMerged(t *testing.T) {
	difference := func(a, b *expr.Expr) float64 {
		e := expr.Sub(expr.Apply(expr.OpExp, expr.Mul(a, x)), expr.Apply(expr.OpExp, expr.Mul(b, x)))
		return evaluate(Rules{}, e, interval.Point(1)).Range.Mag()
	}
	if d := difference(expr.Rational(big.NewRat(1, 3)), expr.Rational(big.NewRat(1, 3))); d > 1e-100 {
		t.Errorf("equal constants leave %v", d)
	}
	if d := difference(expr.Const(interval.New(0, 1)), expr.Const(interval.New(0, 1))); d < math.E-1 {
		t.Errorf("two unknown constants leave only %v", d)
	}
}

func TestSharedSumsCompileInLinearTime(t *testing.T) {
	e := expr.Add(x, y)
	for range 200 {
		e = expr.Mul(expr.Number(0.5), expr.Add(e, e))
	}
	if got := rounded(evaluate(Rules{}, e, interval.New(1, 2), interval.New(3, 4)).Range); got != "[4, 6]" {
		t.Errorf("got %s, want [4, 6]", got)
	}
}

func TestEvaluationDoesNotAllocate(t *testing.T) {
	s := sample.New(3)
	var exprs []*expr.Expr
	for range 200 {
		exprs = append(exprs, randomExprs(s)...)
	}
	p := Compile(Rules{Ranges: true}, 3, exprs, nil)
	box := interval.Box{interval.New(0.1, 0.2), interval.New(-0.5, 0.5), interval.New(1, 2)}
	allocations := testing.AllocsPerRun(3, func() {
		p.Load(box)
		for i := range exprs {
			p.Row(i)
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}
