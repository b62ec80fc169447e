package runner

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/runbench/runbench/internal/record"
)

// Differences lists where a replay departs from its record, times and memory aside.
func Differences(recorded, replayed record.Outcome) []string {
	found := slices.Concat(
		differ("status", recorded.Status, replayed.Status),
		differ("nodes", recorded.Nodes, replayed.Nodes),
		differ("stored boxes", recorded.StoredBoxes, replayed.StoredBoxes),
		differ("leaves", recorded.Leaves, replayed.Leaves),
		differ("work", recorded.Work, replayed.Work),
		differ("certified solutions", recorded.Certified, replayed.Certified),
		differ("undecided boxes", recorded.Undecided, replayed.Undecided),
		differ("optimum", recorded.Optimum, replayed.Optimum),
		differ("best point", recorded.Point, replayed.Point),
		differ("paving", recorded.Paving, replayed.Paving),
		differ("contractors", recorded.Contractors, replayed.Contractors),
	)
	if found == nil && !reflect.DeepEqual(recorded.Solutions, replayed.Solutions) {
		found = []string{"the bounds of the solutions"}
	}
	return found
}

func differ[T any](what string, recorded, replayed T) []string {
	if reflect.DeepEqual(recorded, replayed) {
		return nil
	}
	return []string{fmt.Sprintf("%s: recorded %v, replayed %v", what, recorded, replayed)}
}
