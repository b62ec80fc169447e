// Package branch holds the bisection rules and branch and prune.
package branch

import (
	"math"

	"github.com/runbench/runbench/solver/internal/engine"
	"github.com/runbench/runbench/solver/interval"
)

// Cut returns the point strictly inside x, which CanSplit, at the part ratio of
// its width. The whole line is cut at 0. A half-line is cut ever further out,
// so that moderate numbers are searched before any that overflow.
func Cut(x interval.Interval, ratio float64) float64 {
	lo, hi := x.Lo(), x.Hi()
	switch {
	case x.IsEntire():
		return 0
	case math.IsInf(hi, 1):
		return outward(lo)
	case math.IsInf(lo, -1):
		return -outward(-hi)
	}
	if cut := float64(lo*(1-ratio)) + float64(hi*ratio); lo < cut && cut < hi {
		return cut
	}
	if mid := x.Mid(); lo < mid && mid < hi {
		return mid
	}
	return math.Nextafter(lo, hi)
}

func outward(lo float64) float64 {
	const first = 16
	if lo < first/2 {
		return first
	}
	return lo * min(lo, 0x1p32)
}

type smear struct {
	precision float64
	scorer    *engine.Smear
	rule      engine.SmearRule
	call      engine.Call
}

// Smear takes the variable of highest score, the first of equals. A square
// system is scored on its equations. Round robin decides when an impact is
// infinite or nothing scores.
func Smear(env *engine.Env, rule engine.SmearRule) engine.Bisector {
	s := &smear{precision: env.Precision, scorer: engine.NewSmear(env), rule: rule}
	if env.Objective < 0 && env.IsSquare() && len(env.Equations) < len(env.Constraints) {
		s.call.Only = env.NewSet()
		for _, i := range env.Equations {
			s.call.Only.Add(i)
		}
	}
	return s
}

func (s *smear) Choose(b interval.Box, last int) int {
	best := engine.NextSplit(b, last, s.precision)
	if best < 0 {
		return best
	}
	scores, bounded := s.scorer.Scores(b, s.call, s.rule, 0)
	if !bounded {
		return best
	}
	highest := 0.0
	for j, score := range scores {
		if score > highest && engine.CanSplit(b[j], s.precision) {
			best, highest = j, score
		}
	}
	return best
}
