//go:build linux

package cli

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/runbench/runbench/internal/host"
	"github.com/runbench/runbench/internal/record"
	"github.com/runbench/runbench/internal/report/doc"
)

// A workspace is a folder in which a test runs the program.
type workspace struct {
	*testing.T
	dir, program string
}

func newWorkspace(t *testing.T, config string) workspace {
	w := workspace{t, t.TempDir(), "runbench"}
	w.write("study.yaml", config)
	w.write("sphere.bch", "variables x in [-1, 1], y in [-1, 1], z in [-1, 1]; constraints x^2 + y^2 + z^2 = 1; end")
	return w
}

func (w workspace) write(name, text string) {
	if err := os.WriteFile(filepath.Join(w.dir, name), []byte(text), 0o666); err != nil {
		w.Fatal(err)
	}
}

// A process is a started command; its output may be read once it has ended.
type process struct {
	*exec.Cmd
	output bytes.Buffer
}

func (w workspace) start(args string) *process {
	w.Helper()
	p := &process{Cmd: exec.CommandContext(w.Context(), w.program, strings.Fields(args)...)}
	p.Dir, p.Stdout, p.Stderr = w.dir, &p.output, &p.output
	if err := p.Start(); err != nil {
		w.Fatal(err)
	}
	return p
}

// finish requires a process to end with the given status, having printed want.
func (w workspace) finish(p *process, status int, want string) {
	w.Helper()
	if got := statusOf(p.Wait()); got != status || !strings.Contains(p.output.String(), want) {
		w.Fatalf("%v: exit status %d, want %d and %q in:\n%s", p.Args, got, status, want, &p.output)
	}
}

func (w workspace) run(args string, status int, want string) {
	w.Helper()
	w.finish(w.start(args), status, want)
}

func (w workspace) await(what string, holds func() bool) {
	w.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.Fatal("gave up waiting for ", what)
		}
	}
}

// nodes reads every file in a folder's runs, and returns the node counts by key.
func (w workspace) nodes(out string) map[string]int64 {
	w.Helper()
	folder, nodes := record.Folder(filepath.Join(w.dir, out)), map[string]int64{}
	entries, _ := os.ReadDir(filepath.Join(string(folder), "runs"))
	for _, entry := range entries {
		run, err := folder.ReadRun(strings.TrimSuffix(entry.Name(), ".json"))
		if err != nil {
			w.Fatal(err)
		}
		nodes[run.Key] = run.Nodes
	}
	return nodes
}

func (w workspace) signal(pid int, signal syscall.Signal) {
	w.Helper()
	if err := syscall.Kill(pid, signal); err != nil {
		w.Fatal(err)
	}
}

// busyDescendants waits until a process has a descendant that is well into its
// work at the given depth, and returns all of its descendants.
func (w workspace) busyDescendants(p *process, depth int) []int {
	var all []int
	w.await("a busy child", func() bool {
		level := []int{p.Process.Pid}
		all = nil
		for range depth {
			level = children(level)
			all = append(all, level...)
		}
		return len(level) > 0 && host.Tree(level[0]).CPUSeconds > 0.1
	})
	return all
}

func children(parents []int) (pids []int) {
	for _, parent := range parents {
		lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", parent))
		for _, list := range lists {
			text, _ := os.ReadFile(list)
			for _, word := range strings.Fields(string(text)) {
				pid, _ := strconv.Atoi(word)
				pids = append(pids, pid)
			}
		}
	}
	return pids
}

func (w workspace) awaitDeath(pids []int) {
	for _, pid := range pids {
		// A process that has ended holds no memory, even if nobody has waited for it.
		w.await(fmt.Sprint("the end of process ", pid), func() bool { return host.Tree(pid).PeakBytes == 0 })
	}
}

const endlessStudy = "instances: sphere.bch\nstrategies: hc4\nlimits: {time: 1h}"

func TestKillingTheHarnessLeavesNoChild(t *testing.T) {
	t.Parallel()
	for depth, config := range map[int]string{
		1: endlessStudy,
		3: "instances: sphere.bch\nlimits: {time: 1h}\nstrategies: {name: x, program: {command: [sh, -c, 'while :; do :; done & wait'], solved: x}}",
	} {
		w := newWorkspace(t, config)
		p := w.start("run study.yaml")
		descendants := w.busyDescendants(p, depth)
		w.signal(p.Process.Pid, syscall.SIGKILL)
		w.finish(p, -1, "")
		w.awaitDeath(descendants)
		if runs := w.nodes("results"); len(runs) > 0 {
			t.Errorf("the unfinished run left the records %v", runs)
		}
	}
}

func TestKilledCampaignResumesToTheSameCounts(t *testing.T) {
	t.Parallel()
	const runs = 12
	w := newWorkspace(t, "instances: coprin/kolev\nstrategies: xnewton\nseeds: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]")
	w.run("run study.yaml --out unbroken", 0, "")
	for _, after := range []int{0, 1, 4, 7} {
		p := w.start("run study.yaml --jobs 2")
		w.await("some records", func() bool { return len(w.nodes("results")) >= after })
		_ = p.Process.Kill() // it may have finished
		_ = p.Wait()
	}
	w.run("run study.yaml", 0, doc.Count(runs-len(w.nodes("results")), "run")+" to do")
	if diff := cmp.Diff(w.nodes("unbroken"), w.nodes("results")); diff != "" || len(w.nodes("results")) != runs {
		t.Errorf("%d records, diff:\n%s", len(w.nodes("results")), diff)
	}
}

func TestInterruptAndSecondHarness(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, strings.Replace(endlessStudy, "sphere.bch", "[line.bch, sphere.bch]", 1))
	w.write("line.bch", "variables x in [0, 1]; constraints 3*x = 1; end")
	p := w.start("run study.yaml --jobs 1")
	w.await("the first record", func() bool { return len(w.nodes("results")) == 1 })
	descendants := w.busyDescendants(p, 1)
	w.run("run study.yaml", exitUsage, "another runbench is using results")
	w.signal(p.Process.Pid, syscall.SIGINT)
	w.finish(p, exitInterrupted, "the same command resumes")
	w.awaitDeath(descendants)
	w.run("status results", 0, "1 of 2 runs done: 1 solved, 1 to do")
}

func TestChildEndedFromOutsideIsAnError(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, endlessStudy)
	p := w.start("run study.yaml")
	w.signal(w.busyDescendants(p, 1)[0], syscall.SIGTERM)
	w.finish(p, exitFailed, "signal: terminated")
	w.run("status results", 0, "1 error")
}

func TestInterruptedSolvePrintsWhatItHas(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, "")
	p := w.start("solve sphere.bch -s hc4")
	w.await("the search", func() bool { return host.Tree(p.Process.Pid).CPUSeconds > 0.2 })
	w.signal(p.Process.Pid, syscall.SIGINT)
	w.finish(p, exitInterrupted, "Unfinished")
}
