package solver_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/runbench/runbench/solver"
)

// Each of these takes a search of all variables together far more than the work allowed.
func TestStructureClosesTheGap(t *testing.T) {
	for _, tc := range []struct {
		name, model string
		minimum     float64
	}{
		// The camel with six humps has the minimum -1.031628453489877 twice.
		{"independent blocks", "x[40] in [-3, 3]; y[40] in [-2, 2]; minimize sum(i=1:40, 4*x(i)^2 - 2.1*x(i)^4 + x(i)^6/3 + x(i)*y(i) - 4*y(i)^2 + 4*y(i)^4);",
			40 * -1.031628453489877},
		// The cost of each is convex, though not by its parts, so all are equal.
		{"blocks under one sum", "x[60] in [-9, 9]; minimize sum(i=1:60, x(i)*atan(x(i)) - ln(1 + x(i)^2)/2); constraints sum(i=1:60, x(i)) >= 60;",
			60 * (math.Pi/4 - math.Ln2/2)},
		// Twice the area of the largest triangle in the unit circle.
		{"angles", "x; y; minimize sin(x) + sin(y) + sin(x + y);", -1.5 * math.Sqrt(3)},
		// Each term is a norm, and they form a ring, so all variables are 1.
		{"norms multiplied out", `x[40]; minimize sum(i=1:39, sqrt(1 + 2*x(i)*(x(i) - x(i+1)) + x(i+1)^2)) + sqrt(1 + 2*x(40)*(x(40) - x(1)) + x(1)^2);
			constraints sum(i=1:40, x(i)) >= 40;`, 40 * math.Sqrt2},
	} {
		for threads := 1; threads <= 2; threads++ {
			r := search(t, mustParse(t, "variables "+tc.model+" end"), solver.Options{Precision: 1e-6, Threads: threads, MaxWork: 4e8})
			if r.Status != solver.Solved || r.Lower > tc.minimum+1e-12 || r.Upper < tc.minimum-1e-7 {
				t.Errorf("%s on %d threads: %s in [%v, %v], want %v", tc.name, threads, r.Status, r.Lower, r.Upper, tc.minimum)
			}
		}
	}
}

// The data lie near a damped wave, which therefore costs little more than the best fit.
func TestAFitSplitsOnlyItsNonlinearVariables(t *testing.T) {
	var terms []string
	planted := 0.0
	for i := range 30 {
		at, noise := float64(i)/5, 0.03*math.Sin(float64(i*i))
		y := 5 + 3*math.Exp(-0.4*at)*math.Sin(3*at+1) + noise
		terms = append(terms, fmt.Sprintf("(a + exp(-l*%[1]v)*(b*sin(w*%[1]v) + c*cos(w*%[1]v)) - %v)^2", at, y))
		planted += noise * noise
	}
	p := mustParse(t, "variables a; b; c; w in [0.1, 10]; l in [0, 5]; minimize "+strings.Join(terms, " + ")+"; end")
	r := search(t, p, solver.Options{Precision: 1e-6})
	if r.Status != solver.Solved || r.Upper > planted || r.Lower < planted/2 || math.Abs(r.Point[3]-3) > 0.05 || math.Abs(r.Point[4]-0.4) > 0.05 {
		t.Errorf("%s in [%v, %v] at %v; the planted wave costs %v", r.Status, r.Lower, r.Upper, r.Point, planted)
	}
}

func TestAnAngleKeepsAWholeTurnOfItsDomain(t *testing.T) {
	for _, domain := range []string{"", " in [-oo, -20]", " in [30, oo]", " in [-1, 7]", " in [-7, 1]"} {
		for phase := range 13 {
			p := mustParse(t, fmt.Sprintf("variables x%s; minimize cos(x + %d/2); end", domain, phase))
			if r := search(t, p, solver.Options{}); r.Status != solver.Solved || r.Lower > -1 || !p.Variables[0].Domain.Inner.Contains(r.Point[0]) {
				t.Errorf("x%s with phase %d/2: %s from %v, at %v", domain, phase, r.Status, r.Lower, r.Point)
			}
		}
	}
}

// The file has the factor (x101 - 0.491)·(x101 - 0.491001) in the equations around that variable.
func TestCloseRootsOfALargeBandedSystemAreCertified(t *testing.T) {
	r := search(t, mustParseCase(t, "banded-520-close-roots"), solver.Options{})
	if r.Status != solver.Solved || len(r.Solutions) != 2 {
		t.Fatalf("%s, with %d boxes", r.Status, len(r.Solutions))
	}
	for _, s := range r.Solutions {
		if x := s.Box[101]; !s.Certified || x.Contains(0.491) == x.Contains(0.491001) {
			t.Errorf("certified %v, with x101 in %v", s.Certified, x)
		}
	}
}

// The file has the factors x0·(x0 + 0.5) and (u − 0.9)·(u − 0.900001), where u = x15 + 0.2·x14. It
// writes one term as (v + 1000)² − v² − 1e6, whose rounding exceeds what tells the close roots apart.
// Each root is on four kinks.
func TestCloseRootsOnKinksBehindCancellingSquaresAreCertified(t *testing.T) {
	r := search(t, mustParseCase(t, "banded-30-kinks"), solver.Options{MaxWork: 2e10})
	found := map[[2]float64]bool{}
	for _, s := range r.Solutions {
		u := s.Box[15].Mid() + 0.2*s.Box[14].Mid()
		found[[2]float64{math.Round(2 * s.Box[0].Mid()), math.Round(1e7 * (u - 0.9))}] = s.Certified
	}
	if r.Status != solver.Solved || len(r.Solutions) != 4 || !found[[2]float64{0, 0}] || !found[[2]float64{0, 10}] || !found[[2]float64{-1, 0}] || !found[[2]float64{-1, 10}] {
		t.Errorf("%s, with %d boxes: %v", r.Status, len(r.Solutions), found)
	}
}
