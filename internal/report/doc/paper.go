package doc

import (
	"fmt"
	"slices"
	"strings"
)

// A Paper is the experiments that reproduce one paper, or one experiment that stands alone.
type Paper struct {
	Title       string
	Source      string
	Experiments []*Experiment
	Featured    *Experiment // the one whose profile stands for all; nil if none has one

	// These sum up the CountRatios of the experiments, with a cell that two tables share taken once.
	Counts int
	Ratio  float64 // their geometric mean
	Within float64 // the share of them within a factor 2
}

// A CountRatio is one of our node counts over the published one.
type CountRatio struct {
	Instance string
	Run      string // the key of one of the cell's runs
	Ratio    float64
}

// Reduced reports whether some rows or columns were left out.
func (p Paper) Reduced() bool {
	return slices.ContainsFunc(p.Experiments, func(e *Experiment) bool { return e.Reduced })
}

// Warnings counts those of all the experiments.
func (p Paper) Warnings() (n int) {
	for _, e := range p.Experiments {
		n += len(e.Warnings)
	}
	return n
}

// A Share is how many claims have one verdict.
type Share struct {
	Verdict Verdict
	Claims  int
}

// A Tally holds the shares of reproduced, not reproduced and inconclusive claims, in that order.
type Tally [3]Share

// TallyOf counts the verdicts of some experiments.
func TallyOf(experiments ...*Experiment) Tally {
	t := Tally{{Verdict: Reproduced}, {Verdict: NotReproduced}, {Verdict: Inconclusive}}
	for _, e := range experiments {
		for _, c := range e.Claims {
			t[slices.IndexFunc(t[:], func(s Share) bool { return s.Verdict == c.Verdict })].Claims++
		}
	}
	return t
}

// String reads as in "3 reproduced, 1 inconclusive". It is empty without claims.
func (t Tally) String() string {
	var parts []string
	for _, s := range t {
		if s.Claims > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", s.Claims, s.Verdict))
		}
	}
	return strings.Join(parts, ", ")
}

// A Finding is the claim numbered Number, from 1, of an experiment.
type Finding struct {
	Experiment *Experiment
	Number     int
	Claim
}

// Refuted lists the claims that are not reproduced.
func (r *Report) Refuted() []Finding {
	var list []Finding
	for _, e := range r.Experiments {
		for k, c := range e.Claims {
			if c.Verdict == NotReproduced {
				list = append(list, Finding{e, k + 1, c})
			}
		}
	}
	return list
}

func (e *Effect) String() string {
	if e.Published == "" {
		return "ours " + e.Ours
	}
	return "ours " + e.Ours + ", published " + e.Published
}
