//go:build linux

package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/runbench/runbench/internal/host"
	"github.com/runbench/runbench/internal/record"
	"github.com/runbench/runbench/solver"
	"github.com/runbench/runbench/solver/model"
)

// faults are kinds of run that only this test's workers know.
var faults = map[record.Kind]searchFunc{
	"panic": func(context.Context, *model.Problem, solver.Options) (*solver.Result, error) { panic("boom") },
	"hang":  func(context.Context, *model.Problem, solver.Options) (*solver.Result, error) { select {} },
	"kill":  signalSelf(syscall.SIGKILL),
	"stop":  signalSelf(syscall.SIGSTOP),
	"spin": func(context.Context, *model.Problem, solver.Options) (*solver.Result, error) {
		for x := 0.0; ; {
			x = math.Cos(x)
		}
	},
	"hoard": func(context.Context, *model.Problem, solver.Options) (*solver.Result, error) {
		var hoard []string
		for range 1000 {
			hoard = append(hoard, strings.Repeat("x", 1<<20))
			time.Sleep(time.Millisecond)
		}
		return nil, fmt.Errorf("nothing stopped me at %d MiB", len(hoard))
	},
}

func signalSelf(signal syscall.Signal) searchFunc {
	return func(context.Context, *model.Problem, solver.Options) (*solver.Result, error) {
		_ = syscall.Kill(os.Getpid(), signal)
		select {}
	}
}

func TestMain(m *testing.M) {
	if len(os.Args) < 2 || os.Args[1] != WorkerCommand {
		os.Exit(m.Run())
	}
	for kind, fault := range faults {
		searches[kind] = fault
	}
	if err := Work(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

const (
	twoRoots = "variables x in [-2, 2]; constraints x^2 = 1; end"
	// endless has a solution at every point of a surface.
	endless = "variables x in [0, 1e6], y in [0, 1e6]; constraints sin(x * y) = 0; sin(x + y) = 0; end"
)

// newTask stores a model in the folder and returns a task for it.
func newTask(t *testing.T, folder record.Folder, kind record.Kind, source string, change func(*record.Job)) record.Task {
	t.Helper()
	job := record.Job{
		Model: record.ModelOf([]byte(source), ".bch"), Kind: kind, Strategy: []byte("{}"),
		Precision: 1e-8, Limits: record.Limits{Seconds: 60, Bytes: 1 << 30}, Seed: 1,
	}
	if change != nil {
		change(&job)
	}
	if err := folder.WriteModel(job.Model, []byte(source)); err != nil {
		t.Fatal(err)
	}
	return record.Task{Key: job.Key(), Instance: "m", Strategy: string(kind), Job: job}
}

func do(t *testing.T, l Local, kind record.Kind, source string, change func(*record.Job)) *record.Run {
	t.Helper()
	l.Folder = record.Folder(t.TempDir())
	run, err := l.Do(t.Context(), newTask(t, l.Folder, kind, source, change))
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestFailedRunsAreErrorsThatStopNothingAndAreRetried(t *testing.T) {
	t.Parallel()
	folder := record.Folder(t.TempDir())
	tasks := []record.Task{
		newTask(t, folder, "panic", twoRoots, nil),
		newTask(t, folder, "kill", twoRoots, nil),
		newTask(t, folder, record.Solve, twoRoots, nil),
	}
	if err := (Local{Folder: folder, Jobs: 1}).Run(t.Context(), tasks, func(*record.Run) {}); err != nil {
		t.Fatal(err)
	}
	for i, cause := range []string{"panic: boom", "signal: killed"} {
		if run, err := folder.ReadRun(tasks[i].Key); err != nil || run.Status != record.Error || !strings.Contains(run.Cause, cause) {
			t.Errorf("got %+v and error %v, want an error with the cause %s", run, err, cause)
		}
	}
	if run, err := folder.ReadRun(tasks[2].Key); err != nil || run.Status != record.Solved || run.Certified != 2 {
		t.Errorf("got %+v and error %v, want two roots", run, err)
	}
	pending, err := Pending(folder, tasks, Stop, io.Discard)
	if diff := cmp.Diff(tasks[:2], pending); err != nil || diff != "" {
		t.Errorf("pending: error %v, diff:\n%s", err, diff)
	}
}

func TestHangIsAnError(t *testing.T) {
	for _, kind := range []record.Kind{"hang", "stop"} {
		t.Run(string(kind), func(t *testing.T) {
			t.Parallel()
			run := do(t, Local{patience: 2 * time.Second}, kind, twoRoots, nil)
			if run.Status != record.Error || !strings.Contains(run.Cause, "hung") {
				t.Errorf("got %s: %s", run.Status, run.Cause)
			}
		})
	}
}

func TestTimeLimitHolds(t *testing.T) {
	const limit = 0.3
	for _, kind := range []record.Kind{record.Solve, "spin"} {
		run := do(t, Local{}, kind, endless, func(j *record.Job) { j.Limits.Seconds = limit })
		if run.Status != record.Timeout || run.CPUSeconds < limit || run.CPUSeconds > limit+0.2 {
			t.Errorf("%s: got %s after %v s: %s", kind, run.Status, run.CPUSeconds, run.Cause)
		}
		if run.Undecided == 0 {
			t.Errorf("%s: the unfinished search claims that there is no solution", kind)
		}
	}
}

func TestMemoryLimitHolds(t *testing.T) {
	t.Parallel()
	for kind, limit := range map[record.Kind]int64{record.Solve: 1 << 20, "hoard": 64 << 20} {
		run := do(t, Local{}, kind, endless, func(j *record.Job) { j.Limits.Bytes = limit })
		if run.Status != record.Memory || run.PeakBytes < limit {
			t.Errorf("%s: got %s at %d bytes: %s", kind, run.Status, run.PeakBytes, run.Cause)
		}
	}
}

func TestPendingAndOtherBuilds(t *testing.T) {
	folder := record.Folder(t.TempDir())
	tasks := []record.Task{newTask(t, folder, record.Solve, twoRoots, nil), newTask(t, folder, record.Solve, endless, nil)}
	for i, task := range tasks {
		run, err := NewRun(task)
		if run.Status = record.Timeout; i == 1 {
			run.Build.ID = "other"
		}
		if err := errors.Join(err, folder.WriteRun(run)); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := Pending(folder, tasks, Stop, io.Discard); err == nil || !strings.Contains(err.Error(), "--keep") {
		t.Errorf("Stop: got error %v", err)
	}
	if pending, err := Pending(folder, tasks, Keep, io.Discard); err != nil || len(pending) != 0 {
		t.Errorf("Keep: got %v, error %v", pending, err)
	}
	if pending, err := Pending(folder, tasks, Rerun, io.Discard); err != nil || !cmp.Equal(pending, tasks[1:]) {
		t.Errorf("Rerun: got %v, error %v", pending, err)
	}
	if kept, _ := filepath.Glob(filepath.Join(string(folder), "set-aside", tasks[1].Key+"*")); len(kept) != 1 {
		t.Errorf("the other build's record is in %v", kept)
	}
}

// script makes a job run a shell script as an outside solver.
func script(text string, limit float64) func(*record.Job) {
	return func(j *record.Job) {
		j.Strategy, j.Limits.Seconds = nil, limit
		j.Program = &record.Program{
			Command: []string{"sh", "-c", text, "sh", "{model}", "eps={precision}"},
			Solved:  `^done`, Nodes: `nodes (\d+)`, Certified: `roots (\d+)`,
		}
	}
}

func TestProgram(t *testing.T) {
	t.Parallel()
	run := do(t, Local{}, record.Solve, twoRoots,
		script(`grep -q 'x^2 = 1' "$1" && test "$2" = eps=1e-08 && printf 'nodes 3\nnodes 7\n\033[32mdone\033[0m roots 2\n'`, 60))
	if run.Status != record.Solved || run.Nodes != 7 || run.Certified != 2 {
		t.Errorf("got %+v", run.Outcome)
	}
	for text, cause := range map[string]string{
		"echo syntax error; exit 0":                                        "syntax error",
		"seq 1000; printf '***\\n\\033[31mError\\033[0m: no log\\nbye\\n'": "it says: Error: no log\nbye",
		"seq 1000; echo no licence; echo":                                  "it says: no licence",
		"exit 3":                                                           "(exit status 3): its output matches no pattern of a status; it printed nothing",
		"echo done; kill -SEGV $$":                                         "segmentation fault",
	} {
		if run := do(t, Local{}, record.Solve, twoRoots, script(text, 60)); run.Status != record.Error || !strings.Contains(run.Cause, cause) {
			t.Errorf("%s: got %s: %s", text, run.Status, run.Cause)
		}
	}
}

func TestProgramIsKilledAtTheLimitWithItsChildren(t *testing.T) {
	t.Parallel()
	pidFile := filepath.Join(t.TempDir(), "pid")
	run := do(t, Local{}, record.Solve, twoRoots, script("while :; do :; done & echo $! >"+pidFile+"; wait", 0.2))
	if run.Status != record.Timeout || run.CPUSeconds < 0.2 {
		t.Errorf("got %s after %v s: %s", run.Status, run.CPUSeconds, run.Cause)
	}
	text, err := os.ReadFile(pidFile)
	if err != nil {
		t.Fatal(err)
	}
	pid, _ := strconv.Atoi(strings.TrimSpace(string(text)))
	// A process that has ended, even if nobody has waited for it, holds no memory.
	for deadline := time.Now().Add(30 * time.Second); host.Tree(pid).PeakBytes > 0; time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("process %d is still running", pid)
		}
	}
}

func TestAReplayComparesTheBestPoint(t *testing.T) {
	got := Differences(record.Outcome{Point: []float64{1}}, record.Outcome{Point: []float64{2}})
	if want := []string{"best point: recorded [1], replayed [2]"}; !cmp.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
