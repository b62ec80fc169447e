package report

import (
	"math"
	"testing"

	"github.com/runbench/runbench/internal/report/doc"
)

func TestACellThatTwoTablesShareCountsOnce(t *testing.T) {
	shared := doc.CountRatio{Instance: "a", Run: "1", Ratio: 8}
	papers := papersOf([]*doc.Experiment{
		{Family: "p", CountRatios: []doc.CountRatio{shared, {Instance: "b", Run: "2", Ratio: 1}}},
		{Family: "p", CountRatios: []doc.CountRatio{shared, {Instance: "b", Run: "3", Ratio: 1}}},
	})
	if p := papers[0]; len(papers) != 1 || p.Counts != 3 || math.Abs(p.Ratio-2) > 1e-12 || math.Abs(p.Within-2.0/3) > 1e-12 {
		t.Errorf("%d counts, ratio %v, %v within a factor 2; want 3, 2 and 2/3", p.Counts, p.Ratio, p.Within)
	}
}
