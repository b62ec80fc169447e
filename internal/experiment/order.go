package experiment

import (
	"cmp"
	"slices"

	"github.com/runbench/runbench/internal/record"
)

// orderByRow brings together the runs of one instance and seed, from all experiments.
// A machine's speed drifts over minutes: column by column, that would pass for a
// difference between strategies. Seeds change slowest, so that an interrupted
// campaign has whole tables to show.
func orderByRow(tasks []record.Task) {
	seeds, instances := map[uint64]int{}, map[string]int{}
	for i, task := range slices.Backward(tasks) {
		seeds[task.Job.Seed], instances[task.Instance] = i, i
	}
	slices.SortStableFunc(tasks, func(s, t record.Task) int {
		return cmp.Or(seeds[s.Job.Seed]-seeds[t.Job.Seed], instances[s.Instance]-instances[t.Instance])
	})
}
