package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/runbench/runbench/internal/catalog"
	"github.com/runbench/runbench/internal/config"
	"github.com/runbench/runbench/internal/option"
	"github.com/runbench/runbench/internal/record"
	"github.com/runbench/runbench/internal/report/published"
	"github.com/runbench/runbench/internal/report/spec"
	"github.com/runbench/runbench/internal/runner/slurm"
	"github.com/runbench/runbench/internal/textfile"
)

// Limits on one experiment.
const (
	MaxInstances = 20_000
	MaxRuns      = 1_000_000
)

// Choices are the command line's changes to a config. Zero fields change nothing.
type Choices struct {
	Scale     string
	Instances []string // names or globs; they replace the scale's choice of rows
	Seeds     []uint64
	Limits    Limits
}

// A Plan is what to run for some experiments, and how to lay it out.
type Plan struct {
	Experiments []*record.Experiment
	Tasks       []record.Task // each once, however many cells share it, in the order to run them
	Models      map[record.Model][]byte
	Slurm       slurm.Settings

	planned map[string]bool // the keys of Tasks
	log     io.Writer
}

// NewPlan checks the configs and plans them. With Choices.Instances, an
// experiment that has none of those rows is left out. Any slow step is
// announced on log.
func NewPlan(ctx context.Context, configs []*Config, models *catalog.Catalog, choices Choices, log io.Writer) (*Plan, error) {
	p := &Plan{log: log, Models: map[record.Model][]byte{}, planned: map[string]bool{}}
	rows := make([][]row, len(configs))
	for i, c := range configs {
		var err error
		if rows[i], err = c.rows(models); err != nil {
			return nil, err
		}
	}
	if err := checkRowPatterns(slices.Concat(rows...), choices.Instances, config.Word("")); err != nil {
		return nil, fmt.Errorf("--instances: %w", err)
	}
	for i, c := range configs {
		if err := p.add(ctx, c, rows[i], choices); err != nil {
			return nil, err
		}
		if c.Slurm != nil {
			p.Slurm = *c.Slurm
		}
	}
	orderByRow(p.Tasks)
	var err error
	p.Slurm, err = config.Resolve(p.Slurm)
	return p, err
}

func (p *Plan) add(ctx context.Context, c *Config, allRows []row, choices Choices) error {
	allColumns, err := c.columns()
	if err != nil {
		return err
	}
	e, err := c.manifest(allRows, allColumns, choices)
	if err != nil {
		return err
	}
	scale := c.scale(choices.Scale)
	rows, columns := scale.chooseRows(allRows, choices.Instances), scale.chooseColumns(allColumns, e.Baseline)
	if len(rows) == 0 {
		return nil
	}
	if n := len(rows) * len(columns) * len(e.Seeds); n > MaxRuns {
		return c.At.Errorf("%d instances, %d strategies and %d seeds make %d runs, above the limit of %d",
			len(rows), len(columns), len(e.Seeds), n, MaxRuns)
	}

	forOutside := slices.ContainsFunc(columns, func(c column) bool { return c.programs != nil })
	subjects := make([]subject, len(rows))
	for i, r := range rows {
		if subjects[i], err = p.read(ctx, c, r, forOutside); err != nil {
			return err
		}
		e.Rows = append(e.Rows, subjects[i].Row)
	}
	for i := range columns {
		if err := columns[i].findPrograms(e.Rows); err != nil {
			return err
		}
		e.Columns = append(e.Columns, columns[i].Column)
	}
	p.fill(e, subjects, columns)
	describeDeviations(e, c, len(allRows), len(allColumns), choices)
	p.Experiments = append(p.Experiments, e)
	return ctx.Err()
}

// manifest returns the experiment without its rows and columns, having checked
// every name that the config uses, in its own scales and the chosen one.
func (c *Config) manifest(rows []row, columns []column, choices Choices) (*record.Experiment, error) {
	scale := c.scale(choices.Scale)
	e := &record.Experiment{
		Format:    record.Format,
		Name:      c.Name,
		Title:     c.Title,
		Paper:     c.Paper,
		Notes:     slices.Concat(c.Notes, scale.Notes),
		Limits:    firstLimits(choices.Limits, scale.Limits, c.Limits),
		Precision: c.Precision,
		Report:    scale.report(c.Report),
	}
	if c.Scales != (Scales{}) {
		e.Scale = choices.Scale
	}
	if file := c.At.File(); file != nil {
		e.Config = file.Text
	}
	names := columnNames(columns)
	baseline := option.Match(cmp.Or(c.Baseline, names[0]), names)
	if baseline < 0 {
		return nil, config.Unknown(c.At.At("baseline"), "strategy", names)
	}
	e.Baseline = names[baseline]

	var err error
	if e.Seeds, err = c.seeds(scale, choices); err != nil {
		return nil, err
	}
	if e.Published, err = c.readPublished(); err != nil {
		return nil, err
	}
	for _, name := range append([]string{""}, ScaleNames...) {
		// An inherited scale may name rows that this config replaces.
		if name != choices.Scale && c.scale(name).At.File() != c.At.File() {
			continue
		}
		if err := c.scale(name).check(rows, names); err != nil {
			return nil, err
		}
		err := c.scale(name).report(c.Report).Validate(names, e.Published)
		if unknown, ok := errors.AsType[*spec.NameError](err); ok {
			return nil, c.findReportName(unknown.Name).Errorf("%v", err)
		} else if err != nil {
			return nil, c.At.Errorf("%v", err)
		}
	}
	return e, nil
}

// findReportName returns the place where the report's settings use a name.
func (c *Config) findReportName(name string) *config.Node {
	for _, key := range []string{"table", "profile", "claims", "subsets", "scales"} {
		if n := c.At.Get(key); n != nil && n.Find(name) != nil {
			return n.Find(name)
		}
	}
	return c.At
}

func (c *Config) seeds(scale *Scale, choices Choices) ([]uint64, error) {
	seeds, at := c.Seeds, c.At.At("seeds")
	if choices.Seeds != nil {
		seeds, at = choices.Seeds, nil
	} else if scale.Seeds != nil {
		seeds, at = scale.Seeds, scale.At.At("seeds")
	}
	if len(seeds) == 0 {
		return nil, at.Errorf("there are no seeds")
	}
	seen := map[uint64]bool{}
	for _, seed := range seeds {
		if seen[seed] {
			return nil, at.Errorf("the seed %d is listed twice", seed)
		}
		seen[seed] = true
	}
	return seeds, nil
}

func (c *Config) readPublished() (*published.Table, error) {
	if c.Published == nil {
		return nil, nil
	}
	name, data, err := c.source.readFile(c.Published.File)
	if err != nil {
		return nil, c.At.At("published").At("file").Errorf("%v", err)
	}
	return published.Parse(name, data, c.Published.Names)
}

// firstLimits takes each limit from the first that sets it.
func firstLimits(all ...Limits) record.Limits {
	var l Limits
	for _, next := range append(all, DefaultLimits) {
		l = Limits{cmp.Or(l.Time, next.Time), cmp.Or(l.Memory, next.Memory)}
	}
	return record.Limits{Seconds: float64(l.Time), Bytes: int64(l.Memory)}
}

// fill gives every cell its runs.
func (p *Plan) fill(e *record.Experiment, subjects []subject, columns []column) {
	for _, seed := range e.Seeds {
		for j, col := range columns {
			for i, s := range subjects {
				if s.Missing != "" || col.Missing != "" {
					continue
				}
				job := s.job
				if job.Strategy = col.Strategy; col.programs != nil {
					job = s.outside
					job.Program = col.programs[job.Kind]
				}
				job.Limits, job.Seed = e.Limits, seed
				key := job.Key()
				if e.Rows[i].Runs == nil {
					e.Rows[i].Runs = make([][]string, len(columns))
				}
				e.Rows[i].Runs[j] = append(e.Rows[i].Runs[j], key)
				if !p.planned[key] {
					p.planned[key] = true
					p.Tasks = append(p.Tasks, record.Task{Key: key, Instance: s.Name, Strategy: col.Name, Job: job})
				}
			}
		}
	}
}

// describeDeviations says how e falls short of the whole experiment.
func describeDeviations(e *record.Experiment, c *Config, rows, columns int, choices Choices) {
	say := func(format string, args ...any) { e.Deviations = append(e.Deviations, fmt.Sprintf(format, args...)) }
	e.Reduced = len(e.Rows) < rows || len(e.Columns) < columns
	if len(e.Rows) < rows {
		by := "the scale " + choices.Scale
		if choices.Instances != nil {
			by = "--instances"
		}
		say("A reduced set: %d of the %d instances, chosen by %s.", len(e.Rows), rows, by)
	}
	if len(e.Columns) < columns {
		say("A reduced set: %d of the %d strategies, chosen by the scale %s.", len(e.Columns), columns, choices.Scale)
	}
	if c.At.File() == nil {
		return // without a file, the flags are the experiment
	}
	whole := firstLimits(c.scale("paper").Limits, c.Limits)
	if e.Limits.Seconds != whole.Seconds {
		say("The time limit is %v instead of %v.", config.Seconds(e.Limits.Seconds), config.Seconds(whole.Seconds))
	}
	if e.Limits.Bytes != whole.Bytes {
		say("The memory limit is %v instead of %v.", config.Bytes(e.Limits.Bytes), config.Bytes(whole.Bytes))
	}
}

func columnNames(columns []column) []string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.Name
	}
	return names
}

// checkRowPatterns requires each pattern to select a row.
func checkRowPatterns(rows []row, patterns []string, under *config.Node) error {
	names, named := make([]string, len(rows)), map[string]bool{}
	for i, r := range rows {
		names[i], named[strings.ToLower(r.name)] = r.name, true
	}
	for _, pattern := range patterns {
		if !named[strings.ToLower(pattern)] && !slices.ContainsFunc(rows, func(r row) bool { return r.matches(pattern) }) {
			return under.Find(pattern).Errorf("no instance of the experiment matches %q%s", pattern, textfile.DidYouMean(pattern, names))
		}
	}
	return nil
}

// Store writes the plan's models and manifests into a results folder.
func (p *Plan) Store(folder record.Folder) error {
	for m, source := range p.Models {
		if err := folder.WriteModel(m, source); err != nil {
			return err
		}
	}
	for _, e := range p.Experiments {
		if err := folder.WriteExperiment(e); err != nil {
			return err
		}
	}
	return nil
}
