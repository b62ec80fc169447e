package experiment

import (
	"cmp"
	"slices"
	"strings"

	"github.com/runbench/runbench/internal/config"
	"github.com/runbench/runbench/internal/report/spec"
)

// scale returns the named scale, or one that changes nothing.
func (c *Config) scale(name string) *Scale {
	return cmp.Or(c.Scales.byName()[name], &Scale{At: c.At})
}

// check requires every name in the scale to select something.
func (s *Scale) check(rows []row, columns []string) error {
	if err := checkRowPatterns(rows, s.Instances, s.At.At("instances")); err != nil {
		return err
	}
	if err := checkGroups(rows, s.Groups, s.At.At("groups")); err != nil {
		return err
	}
	for _, pattern := range s.Strategies {
		if len(spec.Select([]string{pattern}, columns)) == 0 {
			return config.Unknown(s.At.At("strategies").Find(pattern), "strategy", columns)
		}
	}
	return nil
}

func checkGroups(rows []row, groups []string, under *config.Node) error {
	for _, group := range groups {
		if !slices.ContainsFunc(rows, func(r row) bool { return r.inGroup(group) }) {
			return under.Find(group).Errorf("no instance is in the group %q", group)
		}
	}
	return nil
}

// checkExceptions does the same for the rows that the scale treats apart. An inherited scale need not have them.
func (s *Scale) checkExceptions(rows []row) error {
	if err := checkRowPatterns(rows, s.OtherReadings.Instances, s.At.At("other_readings")); err != nil {
		return err
	}
	for _, own := range s.GroupTimes {
		if err := checkGroups(rows, own.Groups, s.At.At("group_times")); err != nil {
			return err
		}
	}
	for _, more := range s.MoreWork {
		if err := checkRowPatterns(rows, more.Instances, s.At.At("more_work")); err != nil {
			return err
		}
	}
	return nil
}

// chooseRows returns the rows of the scale or, if there are any, of the patterns.
func (s *Scale) chooseRows(rows []row, patterns []string) []row {
	groups := s.Groups
	if patterns != nil {
		groups = nil
	} else if patterns = s.Instances; len(patterns)+len(groups) == 0 {
		return rows
	}
	return slices.DeleteFunc(slices.Clone(rows), func(r row) bool {
		return !slices.ContainsFunc(patterns, r.matches) && !slices.ContainsFunc(groups, r.inGroup)
	})
}

func (s *Scale) chooseColumns(columns []column, baseline string) []column {
	return slices.DeleteFunc(slices.Clone(columns), func(c column) bool {
		return len(s.Strategies) > 0 && c.Name != baseline && !spec.MatchAny(s.Strategies, c.Name)
	})
}

// report returns r with the scale's replacements.
func (s *Scale) report(r spec.Report) spec.Report {
	r.TimeFloor = cmp.Or(s.TimeFloor, r.TimeFloor)
	r.Table = *cmp.Or(s.Table, &r.Table)
	r.Subsets = slices.Clone(r.Subsets)
	for _, subset := range s.Subsets {
		if i := slices.IndexFunc(r.Subsets, func(old spec.Subset) bool { return strings.EqualFold(old.Name, subset.Name) }); i >= 0 {
			r.Subsets[i] = subset
		} else {
			r.Subsets = append(r.Subsets, subset)
		}
	}
	return r
}
