package runner

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/runbench/runbench/internal/host"
	"github.com/runbench/runbench/internal/record"
)

// OtherBuilds says what to do with records that another build made.
type OtherBuilds int

// The choices.
const (
	Stop OtherBuilds = iota
	Keep
	Rerun
)

// Needs reports whether this build is to do a task, given its record or nil.
func (o OtherBuilds) Needs(run *record.Run, build record.Build) bool {
	return run == nil || run.Status == record.Error || o == Rerun && run.Build.ID != build.ID
}

// Pending returns the tasks that a locked folder has no result for. It sets
// aside their failed, damaged or unwanted records, so that from then on a task
// is done exactly when its record exists. On an error it has changed nothing
// but for such moves.
func Pending(folder record.Folder, tasks []record.Task, others OtherBuilds, log io.Writer) ([]record.Task, error) {
	build, err := host.Build()
	if err != nil {
		return nil, err
	}
	keys := make([]string, len(tasks))
	for i, task := range tasks {
		keys[i] = task.Key
	}
	results, err := folder.ReadRuns(keys)
	if err != nil {
		return nil, err
	}
	var pending []record.Task
	var foreign []*record.Run
	for _, task := range tasks {
		run := results.Runs[task.Key]
		switch {
		case others.Needs(run, build):
			pending = append(pending, task)
		case run.Build.ID != build.ID && others == Stop:
			foreign = append(foreign, run)
		}
	}
	if len(foreign) > 0 {
		return nil, fmt.Errorf("%s holds %d of these runs from another build, %s; this is %s.\n"+
			"Add --keep to use them as they are, or --rerun to do them again", folder, len(foreign), foreign[0].Build, build)
	}

	for _, damaged := range results.Damaged {
		path, err := folder.SetAside(strings.TrimSuffix(filepath.Base(damaged.Path), ".json"))
		if err != nil {
			return nil, err
		}
		fmt.Fprintf(log, "%v\nIt is now %s, and its run will be done again.\n", damaged, path)
	}
	for _, task := range pending {
		if results.Runs[task.Key] == nil {
			continue
		}
		if _, err := folder.SetAside(task.Key); err != nil && !os.IsNotExist(err) {
			return nil, err
		}
	}
	return pending, nil
}
