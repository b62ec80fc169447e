package projection

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/interval"
	"github.com/runbench/runbench/solver/model"
	"github.com/runbench/runbench/solver/model/minibex"
)

func parse(t *testing.T, src string) *model.Problem {
	t.Helper()
	p, err := minibex.Parse("test", []byte(src))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestWhichVariablesAreLinear(t *testing.T) {
	const data = " + (a + b)^2 + (a - 3)^2"
	for rest, want := range map[string][]int{
		"(a*exp(k) - b/k + 1)^2" + data + ";":                          {0, 1},
		"(a*exp(k) - b)*(a*exp(k) - b)/4 + 7" + data + ";":             {0, 1},
		"(a*b*exp(k) - 1)^2" + data + ";":                              {0},
		"(k^2/a + b)^2" + data + ";":                                   {1},
		"(floor(a) + b*sin(k))^2" + data + ";":                         {1},
		"(a*exp(k) - b)^2" + data + "; constraints a + k >= 0;":        {1},
		"(a*exp(k) - b)*(a*exp(k) + b)" + data + ";":                   nil,
		"(a*exp(k) - [1,2])*(a*exp(k) - [1,2])" + data + ";":           nil,
		"-(a*exp(k) - b)^2" + data + ";":                               nil,
		"(a*exp(k) - b)^2 + a" + data + ";":                            nil,
		"(a + b + k)^2 + (k - 1)^2" + data + "; // nothing to split\n": nil,
	} {
		var got []int
		if f := Recognise(parse(t, "variables a; b; k; minimize "+rest+" end")); f != nil {
			got = f.Linear
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", rest, got, want)
		}
	}
}

// A family is a curve in the linear a and b, and in u and v, as text and as its two columns and offset.
type family struct {
	text string
	at   func(t, u, v float64) [3]float64
}

var families = []family{
	{"a + b*exp(-u*T) - v*T^2", func(t, u, v float64) [3]float64 { return [3]float64{1, math.Exp(-u * t), -v * t * t} }},
	{"a*sin(u*T) - b*exp(-v*T)", func(t, u, v float64) [3]float64 { return [3]float64{math.Sin(u * t), -math.Exp(-v * t), 0} }},
	{"(a + b*T)/(u - T) + abs(v - T)", func(t, u, v float64) [3]float64 { return [3]float64{1 / (u - t), t / (u - t), math.Abs(v - t)} }},
	{"a*exp(-u*T) + b*exp(-v*T)", func(t, u, v float64) [3]float64 { return [3]float64{math.Exp(-u * t), math.Exp(-v * t), 0} }},
	{"a*(u - T) + b*(1 + T^2*v)", func(t, u, v float64) [3]float64 { return [3]float64{u - t, 1 + t*t*v, 0} }},
}

// least is the cost of the best a and b, by Gonum.
func (f family) least(data []float64, u, v float64) float64 {
	a, y := mat.NewDense(len(data), 2, nil), mat.NewVecDense(len(data), nil)
	for i, d := range data {
		row, weight := f.at(float64(i)/2, u, v), math.Sqrt(float64(1+i%3))
		a.SetRow(i, []float64{weight * row[0], weight * row[1]})
		y.SetVec(i, weight*(d-row[2]))
	}
	var x, fitted mat.VecDense
	if x.SolveVec(a, y) != nil {
		return math.Inf(1)
	}
	fitted.MulVec(a, &x)
	y.SubVec(y, &fitted)
	return mat.Dot(y, y) - 5
}

func TestTheBoundIsBelowEveryFitAndCloseOnSmallBoxes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	tight, small := 0, 0
	for trial := range 600 {
		f, data, cost := families[trial%len(families)], make([]float64, 3+r.IntN(6)), "-5"
		u, v, noise := 3*r.Float64(), 3*r.Float64(), math.Ldexp(1, -r.IntN(8))
		for i := range data {
			row := f.at(float64(i)/2, u, v)
			data[i] = 2*row[0] - row[1] + row[2] + noise*r.NormFloat64()
			cost += fmt.Sprintf(" + %d*(%s - (%v))^2", 1+i%3, strings.ReplaceAll(f.text, "T", fmt.Sprint(float64(i)/2)), data[i])
		}
		problem := parse(t, "variables a; b; u; v; minimize "+cost+"; end")
		fit := &Fit{Linear: []int{0, 1}, Nonlinear: []int{2, 3}}
		if !fit.expand(fit.residuals(problem.Objective), fit.Linear) {
			t.Fatalf("%s is not linear", f.text)
		}
		p := New(engine.NewEnv(t.Context(), engine.Compile(problem), 1e-8, 1), fit)
		for size := range 14 {
			side := func(x float64) interval.Interval {
				x += math.Ldexp(r.NormFloat64(), -r.IntN(6))
				return interval.New(x, x+math.Ldexp(r.Float64(), -size))
			}
			b := interval.Box{interval.Entire(), interval.Entire(), side(u), side(v)}
			bound, least := p.Bound(b), math.Inf(1)
			for k := range 25 {
				least = min(least, f.least(data, b[2].Lo()+b[2].Width()*float64(k%5)/4, b[3].Lo()+b[3].Width()*float64(k/5)/4))
			}
			if bound > least+1e-9*(1+math.Abs(least)) {
				t.Fatalf("%s on %v: the bound %v exceeds the cost %v", cost, b, bound, least)
			}
			if size == 13 {
				if small++; least-bound < 1e-5*(least+6) {
					tight++
				}
			}
		}
	}
	if tight < small*3/4 {
		t.Errorf("of %d boxes about 1e-4 wide, only %d have a bound within 1e-5", small, tight)
	}
}

// In each case the cost is least at an end, for a reason that the centre does not show.
func TestColumnsAndResidualsThatTurn(t *testing.T) {
	for _, tc := range []struct {
		cost         string
		lo, hi, want float64
	}{
		// The column is short at the lower end, where a small turn lets it take most of the data.
		{"(a*u)^2 + (a*(u - 1)/10 - 1)^2", 0.01, 1.99, 1e-4 / (1e-4 + 0.099*0.099)},
		{"(a*u)^2 + (a*(u - 1)/10 - 1)^2", 0.1, 1.9, 0.01 / (0.01 + 0.09*0.09)},
		// The column and the residual turn towards each other.
		{"(a + 100*u^2)^2 + (a*u + 1)^2", -0.1, 0.1, 0.81 / 1.01},
	} {
		problem := parse(t, "variables a; u; minimize "+tc.cost+"; end")
		p := New(engine.NewEnv(t.Context(), engine.Compile(problem), 1e-8, 1), Recognise(problem))
		if bound := p.Bound(interval.Box{interval.Entire(), interval.New(tc.lo, tc.hi)}); bound > tc.want || math.IsInf(bound, -1) {
			t.Errorf("%s from %v: the bound is %v, and the least cost %v", tc.cost, tc.lo, bound, tc.want)
		}
	}
}
