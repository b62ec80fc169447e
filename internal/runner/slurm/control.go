package slurm

import (
	"context"
	"strings"

	"github.com/runbench/runbench/internal/record"
)

// Status returns, by key, the state of each run that is in a live task, such as
// "running" or "pending (Resources)". It calls Slurm only if the folder has used it.
func Status(ctx context.Context, folder record.Folder) (map[string]string, error) {
	live, err := queue(ctx, folder)
	if err != nil {
		return nil, err
	}
	states := map[string]string{}
	for _, t := range live {
		pack, err := readPack(t.batch.file(t.index, ".json"))
		if err != nil {
			return nil, err
		}
		state := strings.ToLower(t.state)
		if t.state == "PENDING" && t.reason != "None" {
			state += " (" + t.reason + ")"
		}
		for _, task := range pack {
			states[task.Key] = state
		}
	}
	return states, nil
}

// Cancel ends the folder's live tasks, and any Wait for them. It returns their number.
func Cancel(ctx context.Context, folder record.Folder) (int, error) {
	live, err := queue(ctx, folder)
	if err != nil || len(live) == 0 {
		return 0, err
	}
	var jobs []string
	marked := map[batch]bool{}
	for _, t := range live {
		if marked[t.batch] {
			continue
		}
		// The mark comes first, or a waiting harness would submit the runs again.
		if err := record.WriteFile(t.batch.cancelMark(), nil, 0o666); err != nil {
			return 0, err
		}
		marked[t.batch], jobs = true, append(jobs, t.jobID)
	}
	_, err = call(ctx, "", "scancel", append([]string{"--quiet"}, jobs...)...)
	return len(live), err
}
