package claim

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/runbench/runbench/internal/report/doc"
	"github.com/runbench/runbench/internal/report/grid"
	"github.com/runbench/runbench/internal/report/spec"
)

// A reading judges the runs of a reading other than the main one.
type reading struct {
	judge
	name  string
	rival bool // it fits the published counts about as well
}

func otherReadings(s *grid.Study) []reading {
	if len(s.Others) == 0 {
		return nil
	}
	var others []reading
	for k, fit := range s.Fits()[1:] {
		others = append(others, reading{newJudge(s.Others[k]), s.Readings[k+1].Name, fit.Rival})
	}
	return others
}

// weigh holds a verdict of the main reading, which rests on the findings, against the others.
func (j judge) weigh(claim *doc.Claim, c spec.Claim, findings []finding, others []reading) {
	if len(others) == 0 {
		return
	}
	var names [doc.Reproduced + 1][]string
	names[claim.Verdict] = []string{j.Readings[0].Name}
	var opposed []string
	for _, r := range others {
		verdict, leans := claim.Verdict, claim.Verdict
		if j.differs(r, columnsIn(findings)) {
			theirs := slices.Concat(r.checks(c)...)
			verdict, leans = slices.MinFunc(theirs, weakestFirst).verdict, leaning(theirs)
		}
		names[verdict] = append(names[verdict], r.name)
		if r.rival && leans != claim.Verdict && leans != doc.Inconclusive && claim.Verdict != doc.Inconclusive {
			opposed = append(opposed, r.name)
		}
	}
	claim.Readings = fmt.Sprintf("Holds under %d of %d readings", len(names[doc.Reproduced]), 1+len(others))
	for verdict, words := range []string{"fails under", "is open under"} {
		switch list := names[verdict]; {
		case len(list) > len(others):
			claim.Readings += "; " + words + " all"
		case len(list) > 0:
			claim.Readings += "; " + words + " " + quoted(list)
		}
	}
	claim.Readings += "."
	if len(opposed) > 0 {
		reason := fmt.Sprintf("It depends on what the paper leaves unsaid: %s under the main reading, but the figures point the other way under %s, which the published node counts do not rule out.",
			claim.Verdict, quoted(opposed))
		claim.Verdict, claim.Caveats = doc.Inconclusive, slices.Insert(claim.Caveats, 0, reason)
	}
}

// leaning is the verdict on the findings with each count taken at its word. A reading that runs
// on few rows can seldom decide, but its counts have no noise, and may still disagree.
func leaning(findings []finding) doc.Verdict {
	verdict := doc.Reproduced
	for _, f := range findings {
		if f.verdict == doc.Inconclusive && f.effect != nil && f.query.Measure != spec.Time {
			if f.verdict = doc.NotReproduced; targetOf(f.check).has(f.value) {
				f.verdict = doc.Reproduced
			}
		}
		verdict = min(verdict, f.verdict)
	}
	return verdict
}

// differs reports whether a reading changes any of these strategies.
func (j judge) differs(r reading, strategies []int) bool {
	for k, column := range j.Columns {
		if slices.Contains(strategies, j.Strategy(column.Name)) && !bytes.Equal(column.Strategy, r.Columns[k].Strategy) {
			return true
		}
	}
	return false
}

func quoted(names []string) string { return "“" + strings.Join(names, "”, “") + "”" }
