// Package slurm does the runs of a plan as Slurm job arrays, which write their
// records to a folder that all nodes share.
//
// A run is done when its record exists. One that has no record and no live task
// was lost by the scheduler, whatever the reason, and is submitted again.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"time"

	"github.com/runbench/runbench/internal/record"
	"github.com/runbench/runbench/internal/runner"
)

// MaxAttempts is how often a campaign submits a run before it records an error.
const MaxAttempts = 3

// ErrCancelled ends a wait whose tasks were given to Cancel.
var ErrCancelled = errors.New("the campaign was cancelled; the same command resumes it")

// A Campaign sees some runs through the cluster.
type Campaign struct {
	Folder   record.Folder
	Settings Settings // resolved
	Log      io.Writer

	attempts map[string]int   // by key
	places   map[string]place // where each run was last queued
	packs    map[place][]record.Task
	liveJobs []string
	reasons  []string // for waiting, that have been shown
}

// A place is one task of a batch.
type place struct {
	batch batch
	index int
}

// Submit queues those of the tasks that are neither done nor queued.
func (c *Campaign) Submit(ctx context.Context, tasks []record.Task) error {
	c.attempts, c.places, c.packs = map[string]int{}, map[string]place{}, map[place][]record.Task{}
	waiting, idle, err := c.survey(ctx, tasks, func(*record.Run) {})
	if err != nil {
		return err
	}
	if queued := len(waiting) - len(idle); queued > 0 {
		fmt.Fprintf(c.Log, "%d runs are in the queue already.\n", queued)
	}
	if len(idle) == 0 {
		return nil
	}
	return c.submit(ctx, idle, float64(c.Settings.TaskTime))
}

// Wait follows submitted tasks until each has a record, which it passes to
// done. If ctx ends first, they stay in the queue.
func (c *Campaign) Wait(ctx context.Context, tasks []record.Task, done func(*record.Run)) error {
	const (
		longestPause = 15 * time.Second // the controller serves many users
		outage       = 40               // polls, or about ten minutes
	)
	failures := 0
	for pause := 200 * time.Millisecond; len(tasks) > 0; pause = min(pause+pause/8, longestPause) {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
		waiting, lost, err := c.survey(ctx, tasks, done)
		if _, silent := errors.AsType[*exec.ExitError](err); silent && failures < outage {
			if failures++; failures == 1 {
				fmt.Fprintf(c.Log, "%v\nStill waiting.\n", err)
			}
			continue
		} else if err != nil {
			return err
		}
		tasks, failures = waiting, 0
		if err := c.retry(ctx, lost); err != nil {
			return err
		}
	}
	return nil
}

// survey passes the finished tasks to done. It returns the others, and those
// of them that no live array task holds.
func (c *Campaign) survey(ctx context.Context, tasks []record.Task, done func(*record.Run)) (waiting, idle []record.Task, err error) {
	// The queue comes first: a task that ends in between has then left its records.
	queued, err := c.queued(ctx)
	if err != nil {
		return nil, nil, err
	}
	keys, err := c.Folder.Keys()
	if err != nil {
		return nil, nil, err
	}
	for _, task := range tasks {
		if _, exists := slices.BinarySearch(keys, task.Key); exists {
			if run, err := c.Folder.ReadRun(task.Key); err == nil {
				done(run)
				continue
			}
		}
		if waiting = append(waiting, task); !queued[task.Key] {
			idle = append(idle, task)
		}
	}
	return waiting, idle, nil
}

// usualReasons are those for waiting that pass by themselves. Another, such as
// PartitionTimeLimit, may keep a task pending for ever.
var usualReasons = []string{"None", "Priority", "Resources", "Dependency", "JobArrayTaskLimit"}

// queued returns the keys of the runs in live tasks.
func (c *Campaign) queued(ctx context.Context) (map[string]bool, error) {
	live, err := queue(ctx, c.Folder)
	if err != nil {
		return nil, err
	}
	queued := map[string]bool{}
	c.liveJobs = nil
	for _, t := range live {
		at := place{t.batch, t.index}
		if c.packs[at] == nil {
			if t.batch.cancelled() {
				continue // it is on its way out
			}
			if c.packs[at], err = readPack(t.batch.file(t.index, ".json")); err != nil {
				return nil, err
			}
		}
		for _, task := range c.packs[at] {
			queued[task.Key], c.places[task.Key] = true, at
		}
		if !slices.Contains(c.liveJobs, t.jobID) {
			c.liveJobs = append(c.liveJobs, t.jobID)
		}
		if t.state == "PENDING" && !slices.Contains(usualReasons, t.reason) && !slices.Contains(c.reasons, t.reason) {
			c.reasons = append(c.reasons, t.reason)
			fmt.Fprintf(c.Log, "Job array %s is waiting: %s.\n", t.jobID, t.reason)
		}
	}
	return queued, nil
}

// retry submits lost runs again, or records that they were lost too often.
func (c *Campaign) retry(ctx context.Context, lost []record.Task) error {
	var again, last []record.Task
	for _, task := range lost {
		at := c.places[task.Key]
		switch n := c.attempts[task.Key]; {
		case at.batch.cancelled():
			return ErrCancelled
		case n >= MaxAttempts:
			if err := c.giveUp(task, at); err != nil {
				return err
			}
		case n == MaxAttempts-1:
			last = append(last, task)
		default:
			again = append(again, task)
		}
	}
	if n := len(again) + len(last); n > 0 {
		fmt.Fprintf(c.Log, "The scheduler ended tasks before %d of their runs were done.\n", n)
	}
	if len(again) > 0 {
		if err := c.submit(ctx, again, float64(c.Settings.TaskTime)); err != nil {
			return err
		}
	}
	if len(last) > 0 {
		// A task each, in case one run brings down those packed with it.
		return c.submit(ctx, last, 0)
	}
	return nil
}

func (c *Campaign) giveUp(task record.Task, at place) error {
	if _, err := c.Folder.ReadRun(task.Key); err == nil {
		return nil // a shared disk showed it late
	}
	run, err := runner.NewRun(task)
	if err != nil {
		return err
	}
	run.Status = record.Error
	run.Cause = fmt.Sprintf("the scheduler lost its task %d times; see slurm/%s/%d.log", MaxAttempts, at.batch.name, at.index)
	return c.Folder.WriteRun(run)
}
