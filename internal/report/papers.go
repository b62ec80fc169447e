package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/runbench/runbench/internal/report/doc"
	"github.com/runbench/runbench/internal/report/grid"
)

// papersOf groups experiments by their paper, in the order in which those first appear.
func papersOf(experiments []*doc.Experiment) []doc.Paper {
	var papers []doc.Paper
	for _, e := range experiments {
		k := slices.IndexFunc(papers, func(p doc.Paper) bool { return e.Family != "" && p.Experiments[0].Family == e.Family })
		if k < 0 {
			k, papers = len(papers), append(papers, doc.Paper{})
		}
		papers[k].Experiments = append(papers[k].Experiments, e)
	}
	for k := range papers {
		p := &papers[k]
		var ratios []float64
		seen := map[doc.CountRatio]bool{}
		for _, e := range p.Experiments {
			p.Source = cmp.Or(p.Source, e.Paper)
			for _, c := range e.CountRatios {
				if !seen[c] {
					ratios = append(ratios, c.Ratio)
				}
			}
			for _, c := range e.CountRatios {
				seen[c] = true
			}
			if e.Thumbnail != nil && (p.Featured == nil || len(e.CountRatios) > len(p.Featured.CountRatios)) {
				p.Featured = e
			}
		}
		fit := grid.NewFit(ratios)
		p.Title, p.Counts, p.Ratio, p.Within = titleOf(p.Experiments), fit.Cells, fit.Ratio, fit.Within
	}
	return papers
}

// titleOf finds "X-Newton" in titles such as "X-Newton, Table 1: corners".
func titleOf(experiments []*doc.Experiment) string {
	stem := func(e *doc.Experiment) string {
		return e.Title[:strings.IndexAny(e.Title+",", ",:")]
	}
	switch first := experiments[0]; {
	case first.Family == "":
		return first.Title
	case stem(first) == "" || slices.ContainsFunc(experiments, func(e *doc.Experiment) bool { return stem(e) != stem(first) }):
		return first.Family
	default:
		return stem(first)
	}
}
