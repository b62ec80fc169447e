package record

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
)

// Results is the content of a folder.
type Results struct {
	Experiments []*Experiment   // in the order of their directories' names
	Runs        map[string]*Run // by key; a run that is not done yet is absent
	// Damaged lists the files that were passed over; their runs count as not done.
	Damaged []*DamagedError
}

// Load reads every experiment of the folder and the runs that they name. A file
// of a newer format is an error, since a report without it would mislead.
func (f Folder) Load() (*Results, error) {
	entries, err := os.ReadDir(string(f))
	if err != nil {
		return nil, err
	}
	var (
		experiments []*Experiment
		damaged     []*DamagedError
		keys        []string
	)
	for _, entry := range entries {
		dir := filepath.Join(string(f), entry.Name())
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			continue
		}
		e, err := readExperiment(filepath.Join(dir, manifestName))
		if err := passOver(err, &damaged); err != nil {
			return nil, err
		}
		if e != nil {
			experiments = append(experiments, e)
			keys = append(keys, e.Keys()...)
		}
	}
	if len(experiments) == 0 {
		if len(damaged) > 0 {
			return nil, damaged[0]
		}
		return nil, fmt.Errorf("%s holds no experiment: name the folder that was given to --out", f)
	}
	results, err := f.ReadRuns(keys)
	if err != nil {
		return nil, err
	}
	results.Experiments = experiments
	results.Damaged = append(damaged, results.Damaged...)
	return results, nil
}

// ReadRuns reads those of the given runs that are done, in parallel.
func (f Folder) ReadRuns(keys []string) (*Results, error) {
	keys = slices.Compact(slices.Sorted(slices.Values(keys)))
	runs, errs := make([]*Run, len(keys)), make([]error, len(keys))
	var group sync.WaitGroup
	workers := runtime.GOMAXPROCS(0)
	for w := range workers {
		group.Go(func() {
			for i := w; i < len(keys); i += workers {
				runs[i], errs[i] = f.ReadRun(keys[i])
			}
		})
	}
	group.Wait()
	results := &Results{Runs: make(map[string]*Run, len(keys))}
	for i, run := range runs {
		if err := passOver(errs[i], &results.Damaged); err != nil {
			return nil, err
		}
		if run != nil {
			results.Runs[run.Key] = run
		}
	}
	return results, nil
}

// passOver drops the error of a missing file, lists that of a damaged one and
// returns any other.
func passOver(err error, damaged *[]*DamagedError) error {
	if d, ok := errors.AsType[*DamagedError](err); ok {
		*damaged = append(*damaged, d)
		return nil
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
