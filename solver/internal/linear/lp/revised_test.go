package lp

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/runbench/runbench/solver/interval"
)

// These take hundreds of pivots, and so new factors. The last starts with a tableau, which more rows outgrow.
func TestBothMethodsGiveOneHull(t *testing.T) {
	rng := rand.New(rand.NewPCG(15, 16))
	for trial := range 6 {
		box, rows := randomProgram(rng, 25, 90, 0.5)
		if trial%2 == 0 {
			box, rows = banded(rng, 120)
		}
		programs := [...]Program{{}, {MaxTableau: 1}, {MaxTableau: len(box) * len(rows) * 2 / 3}}
		for k := range programs {
			p := &programs[k]
			p.Reset(box)
			addRows(p, rows[:len(rows)/2])
			p.Tighten(0, false)
			if addRows(p, rows[len(rows)/2:]); !hull(p) || p.large != (k > 0) {
				t.Fatalf("trial %d, program %d: refuted, or solved by the wrong method", trial, k)
			}
			for j := range box {
				got, want := p.Bounds(j), programs[0].Bounds(j)
				if math.Abs(got.Lo()-want.Lo()) > 1e-6 || math.Abs(got.Hi()-want.Hi()) > 1e-6 {
					t.Fatalf("trial %d, program %d: column %d in %v, and by the tableau in %v", trial, k, j, got, want)
				}
			}
		}
	}
}

// ladder makes each of 8,192 columns in [0, most] exceed an earlier one by at least 1, and minimises the last.
func ladder(p *Program, most float64, earlier func(j int32) int32) (Status, float64) {
	const n = 1 << 13
	p.Reset(nil)
	for j := range int32(n) {
		if p.AddColumn(interval.New(0, most)); j > 0 {
			p.AddRow([]int32{earlier(j), j}, []float64{-1, 1}, nil, 1, inf, 0)
		}
	}
	return p.Tighten(n-1, false), p.Bounds(n - 1).Lo()
}

func TestProgramsTooLargeForATableau(t *testing.T) {
	var p Program
	// Along a single chain, every step changes all the columns before.
	if status, _ := ladder(&p, 1e4, func(j int32) int32 { return j - 1 }); status != Stalled || !p.Exhausted() || p.Work() > 1.1*mostWork {
		t.Errorf("a chain: status %v after the work %v", status, p.Work())
	}
	half := func(j int32) int32 { return j / 2 }
	if status, bound := ladder(&p, 20, half); status != Optimal || bound > 13 || bound < 13-1e-9 {
		t.Errorf("a tree of depth 13: status %v with the bound %v", status, bound)
	}
	if status, _ := ladder(&p, 12, half); status != Infeasible {
		t.Errorf("a tree of depth 13 below 12: status %v", status)
	}
}
