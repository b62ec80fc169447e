package report

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/runbench/runbench/internal/record"
	"github.com/runbench/runbench/internal/report/audit"
	"github.com/runbench/runbench/internal/report/claim"
	"github.com/runbench/runbench/internal/report/doc"
	"github.com/runbench/runbench/internal/report/grid"
	"github.com/runbench/runbench/internal/report/tabulate"
	"github.com/runbench/runbench/internal/report/typeset"
)

// describe builds all of an experiment's report but its plots. The agreement may be nil.
func describe(s *grid.Study) (*doc.Experiment, *tabulate.Agreement) {
	e := &doc.Experiment{
		Name: s.Name, Title: s.Heading(), Family: s.Paper, Dir: record.DirName(s.Name), Scope: scope(s), Reduced: s.Reduced,
		Contradictions: contradictions(s),
		Warnings:       append(audit.Warnings(s), audit.Doubts(s)...),
		Claims:         claim.Judge(s),
		Untested:       claim.Untested(s),
		Readings:       tabulate.Readings(s),
		Deviations:     deviations(s),
		Notes:          s.Notes,
		Table:          tabulate.Main(s),
		Standing:       tabulate.Standing(s),
		Answers:        tabulate.Answers(s),
		Comparison:     tabulate.Comparison(s),
		Contractors:    tabulate.Contractors(s),
		Ranges:         tabulate.Ranges(s),
		ByInstance:     tabulate.ByInstance(s),
		Setup:          setup(s),
		Config:         s.Config,
	}
	if p := s.Report.Published; p != nil {
		e.Paper = p.Source
	}
	agreement := tabulate.Agree(s, e.Table)
	if agreement != nil {
		e.Agreement, e.CountRatios = agreement.Table, agreement.Counts
	}
	if warning := typeset.Warning(namesOf(s)...); warning != "" {
		e.Warnings = append(e.Warnings, warning)
	}
	return e, agreement
}

// namesOf lists the user's words that plots and LaTeX show.
func namesOf(s *grid.Study) []string {
	names := []string{s.Heading()}
	for _, strategy := range s.Strategies {
		names = append(names, strategy.Name)
	}
	for _, instance := range s.Instances {
		names = append(names, instance.Name)
	}
	return names
}

// contradictions also checks the answers under the other readings.
func contradictions(s *grid.Study) []string {
	found := audit.Contradictions(s)
	for k, other := range s.Others {
		for _, text := range audit.Contradictions(other) {
			if !slices.Contains(found, text) {
				found = append(found, fmt.Sprintf("Under the reading %q: %s", s.Readings[k+1].Name, text))
			}
		}
	}
	return found
}

func scope(s *grid.Study) string {
	parts := []string{doc.Count(len(s.Subset()), "instance"), doc.Count(len(s.Running(nil)), "strategy"), doc.Count(len(s.Seeds), "seed")}
	if counted := s.Limits.Counted(); counted != "" {
		parts = append(parts, "at most "+counted+" a run")
	} else if s.Limits.Seconds > 0 {
		parts = append(parts, fmt.Sprintf("at most %s s a run", doc.Plain(s.Limits.Seconds)))
	}
	text := strings.Join(parts, ", ") + "."
	switch {
	case s.Reduced && s.Scale != "":
		return fmt.Sprintf("Reduced set (scale %s): %s", s.Scale, text)
	case s.Reduced:
		return "Reduced set: " + text
	case s.Scale != "":
		return fmt.Sprintf("Scale %s: %s", s.Scale, text)
	}
	return text
}

// deviations adds to the manifest's list what a comparison with the published figures shows.
func deviations(s *grid.Study) []string {
	list := slices.Concat(s.Deviations, s.Report.Deviations)
	add := func(format string, names []string) {
		if len(names) > 0 {
			list = append(list, fmt.Sprintf(format, doc.List(names)))
		}
	}
	missing := map[string][]string{} // names by cause
	for _, row := range s.Rows {
		missing[row.Missing] = append(missing[row.Missing], row.Name)
	}
	for _, column := range s.Columns {
		missing[column.Missing] = append(missing[column.Missing], column.Name)
	}
	delete(missing, "")
	for _, cause := range slices.Sorted(maps.Keys(missing)) {
		list = append(list, fmt.Sprintf("Missing (%s): %s.", cause, doc.List(missing[cause])))
	}
	var standIns, publishedOnly []string
	for i, instance := range s.Instances {
		if instance.StandIn {
			standIns = append(standIns, instance.Name)
		}
		if i >= len(s.Rows) {
			publishedOnly = append(publishedOnly, instance.Name)
		}
	}
	for _, strategy := range s.Strategies {
		if strategy.Published && !strategy.Run {
			publishedOnly = append(publishedOnly, strategy.Name)
		}
	}
	add("Stand-ins for instances that the paper does not give: %s.", standIns)
	add("Not run, and shown as published only: %s.", publishedOnly)
	if !s.Reduced {
		add("In the paper but not in this experiment: %s.", s.Unmatched())
	}
	return list
}

func setup(s *grid.Study) []doc.Fact {
	var facts []doc.Fact
	for _, machine := range audit.Machines(s) {
		facts = append(facts, doc.Fact{Label: "Machine", Text: machine})
	}
	for _, build := range audit.Builds(s) {
		facts = append(facts, doc.Fact{Label: "Build", Text: build})
	}
	var seeds []string
	for _, seed := range s.Seeds {
		seeds = append(seeds, strconv.FormatUint(seed, 10))
	}
	facts = append(facts, doc.Fact{Label: "Seeds", Text: doc.List(seeds)}, doc.Fact{Label: "Precision", Text: doc.Plain(s.Precision)})
	if s.Limits.Bytes > 0 {
		facts = append(facts, doc.Fact{Label: "Memory limit", Text: doc.Significant(float64(s.Limits.Bytes)/(1<<20)) + " MiB"})
	}
	return facts
}
