// Package experiment turns a config into a plan: the manifest of a table, and
// the runs that fill it.
package experiment

import (
	"errors"

	"github.com/runbench/runbench/internal/config"
	"github.com/runbench/runbench/internal/record"
	"github.com/runbench/runbench/internal/report/spec"
	"github.com/runbench/runbench/internal/runner/slurm"
	"github.com/runbench/runbench/solver"
)

// A Config is an experiment as its file gives it.
type Config struct {
	At *config.Node

	Name    string   `key:"name" help:"name of the experiment and of its folder (default: the file's)"`
	Title   string   `key:"title" help:"heading of its report"`
	Paper   string   `key:"paper" help:"the paper that it belongs to, as reproduce names it"`
	Notes   []string `key:"notes" help:"remarks shown under the table, such as guessed parameters"`
	Extends string   `key:"extends" help:"a built-in experiment or a file that supplies any of paper, instances, mode, bound, strategies, readings, fit, baseline, limits, precision, seeds, scales and slurm left out here"`

	Instances  []Instance                  `key:"instances" required:"true" help:"the rows: built-in names, those of a library, model files and globs of any"`
	StandIns   []Class                     `key:"stand_ins" help:"rules for the instances that a paper does not name, which scripts/standins applies"`
	Mode       Mode                        `key:"mode" default:"auto" enum:"auto,pave,unsat" help:"what is asked of each model; unsat applies to those with an objective"`
	Bound      float64                     `key:"bound" min:"0" help:"replaces each infinite bound of a variable by plus or minus this (default: none)"`
	Strategies []config.Template[Strategy] `key:"strategies" required:"true" help:"the columns"`
	Readings   []Reading                   `key:"readings" help:"the plausible readings of what the paper leaves unsaid, the main one first"`
	Fit        []string                    `key:"fit" help:"CSV files of published cells by which readings are compared, relative to the config (default: published.file)"`
	Baseline   string                      `key:"baseline" help:"the strategy that others are compared with (default: the first)"`
	Limits     Limits                      `key:"limits" help:"limits on each run (default: 60s and 2GiB)"`
	Precision  float64                     `key:"precision" default:"1e-8" min:"0" help:"width at which a box is no longer split, or gap at which an optimisation stops"`
	Seeds      []uint64                    `key:"seeds" default:"1" help:"each cell runs once per seed"`
	Scales     Scales                      `key:"scales" help:"variants of the experiment, chosen with --scale"`
	Slurm      *slurm.Settings             `key:"slurm" help:"how to submit with --executor slurm"`

	spec.Report

	source source
}

// inherited lists the keys that extends supplies: how to run, not what to say about it.
var inherited = []string{"paper", "instances", "mode", "bound", "strategies", "readings", "fit", "baseline", "limits", "precision", "seeds", "scales", "slurm"}

// Mode says what is asked of a model.
type Mode string

// The modes.
const (
	Auto  Mode = "auto"  // minimise if there is an objective, and otherwise find every solution
	Pave  Mode = "pave"  // cover a continuum of solutions with boxes
	Unsat Mode = "unsat" // prove that no point is better than the optimum
)

// An Instance gives one row or, with a glob, several.
type Instance struct {
	At *config.Node

	Name       string   `key:"name" help:"a built-in instance, a library's, a file or a glob; beside file or collection, the name of the row"`
	File       string   `key:"file" help:"a model file or glob, relative to the config"`
	Collection string   `key:"collection" help:"a path or glob below --collection; without that flag, below the library coprin"`
	Library    []string `key:"library" help:"the models of these libraries or parts of them, such as coconut or coconut/lib2"`
	Selection
	Mode      Mode     `key:"mode" enum:"auto,pave,unsat" help:"replaces the experiment's mode"`
	Precision float64  `key:"precision" min:"0" help:"replaces the experiment's precision"`
	Bound     float64  `key:"bound" min:"0" help:"replaces the experiment's bound"`
	Groups    []string `key:"groups" help:"tags by which scales and subsets select rows"`
	StandIn   bool     `key:"stand_in" help:"the model replaces one that the paper does not give"`
}

// ShortKey lets a config write an instance as its name.
func (Instance) ShortKey() string { return "name" }

// Check requires one source for the model.
func (in Instance) Check() error {
	switch {
	case in.File != "" && in.Collection != "":
		return errors.New("an instance has a file or a collection path, not both")
	case len(in.Library) > 0 && in.Name+in.File+in.Collection != "":
		return errors.New("a library goes without a name, a file or a collection path; a glob such as coconut/lib2/hs* chooses by name")
	case len(in.Library) == 0 && in.Name+in.File+in.Collection == "":
		return errors.New("an instance needs a name, a file or a collection path, or a library")
	}
	return nil
}

// A Strategy gives one column or, with vary, several.
type Strategy struct {
	Name    string       `key:"name" help:"heading of the column (default: the preset's name)"`
	Preset  string       `key:"preset" help:"a built-in strategy to start from; the other keys replace its own"`
	Vary    *config.Node `key:"vary" help:"a grid: variables and their values, used elsewhere in the entry as $variable; a list of grids is their union"`
	OneSeed bool         `key:"one_seed" help:"it draws nothing at random, so the first seed's run stands for all"`
	solver.Strategy
	Program *record.Program `key:"program" help:"an outside solver to run instead"`
}

// ShortKey lets a config write a strategy as the name of a preset.
func (Strategy) ShortKey() string { return "preset" }

// Limits bound each run. A zero field leaves the choice to others.
type Limits struct {
	Time   config.Seconds `key:"time" help:"CPU time, such as 60, 60s or 1m"`
	Memory config.Bytes   `key:"memory" help:"resident memory, such as 512MiB or 2GB"`
	Work   config.Count   `key:"work" help:"counted operations, such as 2e9: about 5 s, but the same on every machine"`
	Nodes  config.Count   `key:"nodes" help:"nodes, counted as 1+2b for b bisections"`
}

// DefaultLimits apply where a config sets none.
var DefaultLimits = Limits{Time: 60, Memory: 2 << 30}

// Scales are the variants of an experiment. One that is not given is the experiment as written.
type Scales struct {
	Quick *Scale `key:"quick" help:"a few rows, for a look at the result in seconds"`
	Full  *Scale `key:"full" help:"every row and column, under a shorter time limit"`
	Paper *Scale `key:"paper" help:"the paper's own limits"`
}

// ScaleNames lists the scales, smallest first.
var ScaleNames = []string{"quick", "full", "paper"}

func (s Scales) byName() map[string]*Scale {
	return map[string]*Scale{"quick": s.Quick, "full": s.Full, "paper": s.Paper}
}

// A Scale replaces parts of an experiment.
type Scale struct {
	At *config.Node

	Instances  []string    `key:"instances" help:"only the rows with these names or globs, and those of groups"`
	Groups     []string    `key:"groups" help:"only the rows with one of these tags, and those of instances"`
	Strategies []string    `key:"strategies" help:"only these columns, and the baseline; * stands for any text"`
	Limits     Limits      `key:"limits" help:"replaces the limits that it gives"`
	MoreWork   []Allowance `key:"more_work" help:"rows with a limit on work of their own"`
	GroupTimes []GroupTime `key:"group_times" help:"groups of rows with a time limit of their own; the last that applies holds"`
	Seeds      []uint64    `key:"seeds" help:"replaces the seeds"`
	Notes      []string    `key:"notes" help:"further notes"`

	OtherReadings Sample `key:"other_readings" help:"runs the readings other than the main one on less"`

	TimeFloor config.Seconds `key:"time_floor" help:"replaces the time floor"`
	Subsets   []spec.Subset  `key:"subsets" help:"replaces the subsets of the same names"`
	Table     *spec.Table    `key:"table" help:"replaces the table"`
}

// A GroupTime is the time limit of some rows, such as the small ones of a library.
type GroupTime struct {
	Groups []string       `key:"groups" required:"true" help:"tags of rows"`
	Time   config.Seconds `key:"time" required:"true" help:"their limit, in every column"`
}

// An Allowance gives hard rows more work, which would be wasted on the runs that fail on easy ones.
type Allowance struct {
	Instances []string     `key:"instances" required:"true" help:"names or globs of rows"`
	Work      config.Count `key:"work" required:"true" help:"their limit, in every column"`
}
