package experiment

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/runbench/runbench/internal/config"
	"github.com/runbench/runbench/internal/record"
	"github.com/runbench/runbench/internal/report/doc"
)

// Record returns the limits as a job holds them.
func (l Limits) Record() record.Limits {
	return record.Limits{Seconds: float64(l.Time), Bytes: int64(l.Memory), Work: int64(l.Work), Nodes: int64(l.Nodes)}
}

// limits takes each limit from the flags, else the scale, else the config. Work stands
// in for time, so whoever asks for a time on the command line gets all of it.
func (c *Config) limits(choices Choices) record.Limits {
	var l Limits
	for _, next := range []Limits{choices.Limits, c.scale(choices.Scale).Limits, c.Limits, DefaultLimits} {
		l = Limits{cmp.Or(l.Time, next.Time), cmp.Or(l.Memory, next.Memory), cmp.Or(l.Work, next.Work), cmp.Or(l.Nodes, next.Nodes)}
	}
	if choices.Limits.Time != 0 {
		l.Work = choices.Limits.Work
	}
	return l.Record()
}

// limitsOf returns the limits of one row.
func (c *Config) limitsOf(r row, choices Choices) record.Limits {
	l := c.limits(choices)
	for _, more := range c.scale(choices.Scale).MoreWork {
		if choices.Limits.Time == 0 && choices.Limits.Work == 0 && slices.ContainsFunc(more.Instances, r.matches) {
			l.Work = int64(more.Work)
		}
	}
	for _, own := range c.scale(choices.Scale).GroupTimes {
		if choices.Limits.Time == 0 && slices.ContainsFunc(own.Groups, r.inGroup) {
			l.Seconds = float64(own.Time)
		}
	}
	return l
}

// shortens reports whether some row's limits are below those of the scale full.
func (c *Config) shortens(rows []row, choices Choices) bool {
	below := func(limit, full int64) bool { return limit != 0 && (full == 0 || limit < full) }
	return c.At.File() != nil && slices.ContainsFunc(rows, func(r row) bool {
		l, full := c.limitsOf(r, choices), c.limitsOf(r, Choices{Scale: "full"})
		return l.Seconds < full.Seconds || below(l.Work, full.Work) || below(l.Nodes, full.Nodes)
	})
}

// describeLimits says how e's limits differ from the paper's.
func (c *Config) describeLimits(e *record.Experiment, choices Choices) []string {
	var lines []string
	say := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	l, whole := e.Limits, c.limits(Choices{Scale: "paper"})
	if l.Seconds != whole.Seconds {
		say("The time limit is %v instead of %v.", config.Seconds(l.Seconds), config.Seconds(whole.Seconds))
	}
	if l.Bytes != whole.Bytes {
		say("The memory limit is %v instead of %v.", config.Bytes(l.Bytes), config.Bytes(whole.Bytes))
	}
	if l.Work != whole.Work && l.Work != 0 {
		say("A run stops after %v units of counted work.", config.Count(l.Work))
	}
	if l.Nodes != whole.Nodes {
		say("A run stops at %v nodes.", config.Count(l.Nodes))
	}
	for _, more := range c.scale(choices.Scale).MoreWork {
		if choices.Limits.Time == 0 && choices.Limits.Work == 0 {
			say("The limit on work is %v on %s.", more.Work, doc.List(more.Instances))
		}
	}
	for _, own := range c.scale(choices.Scale).GroupTimes {
		if choices.Limits.Time == 0 {
			say("For the rows tagged %s, the time limit is %v.", doc.List(own.Groups), own.Time)
		}
	}
	return lines
}
