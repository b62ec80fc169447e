package experiment

import (
	"context"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/runbench/runbench/internal/catalog"
	"github.com/runbench/runbench/internal/config"
	"github.com/runbench/runbench/internal/record"
	"github.com/runbench/runbench/internal/runner/slurm"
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
	Bound     float64 // on free variables; +Inf for none
}

// A Plan is what to run for some experiments, and how to lay it out.
type Plan struct {
	Experiments []*record.Experiment
	Tasks       []record.Task // each once, however many cells share it, in the order to run them
	Models      map[record.Model][]byte
	Slurm       slurm.Settings

	planned map[string]bool // the keys of Tasks
	log     io.Writer
	// Rows are read at once, but a bound has its time to itself.
	storing, proving sync.Mutex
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
	tables, err := c.tables()
	if err != nil {
		return err
	}
	allColumns := tables[0]
	e, err := c.manifest(allRows, allColumns, choices)
	if err != nil {
		return err
	}
	scale := c.scale(choices.Scale)
	rows, columns := scale.chooseRows(allRows, choices.Instances), scale.chooseColumns(allColumns, e.Baseline)
	if len(rows) == 0 {
		return nil
	}
	if n := len(rows) * len(columns) * len(e.Seeds); n*len(tables) > MaxRuns {
		return c.At.Errorf("%d instances, %d strategies and %d seeds make %d runs, above the limit of %d",
			len(rows), len(columns), len(e.Seeds), n*len(tables), MaxRuns)
	}

	subjects, err := p.readAll(ctx, c, rows, formatsOf(columns), choices)
	if err != nil {
		return err
	}
	for _, s := range subjects {
		e.Rows = append(e.Rows, s.Row)
	}
	for i := range columns {
		if err := columns[i].findPrograms(e.Rows); err != nil {
			return err
		}
		e.Columns = append(e.Columns, columns[i].Column)
	}
	p.fill(e, subjects, columns)
	if err := p.addReadings(e, c, tables, rows, subjects, choices); err != nil {
		return err
	}
	e.Shortened = c.shortens(rows, choices)
	describeDeviations(e, c, len(allRows), len(allColumns), choices)
	e.Deviations = append(e.Deviations, caveats(e, subjects)...)
	p.Experiments = append(p.Experiments, e)
	return ctx.Err()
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
					program, written := col.programs[job.Kind], false
					if job, written = s.outside[program.Reads()]; !written {
						continue
					}
					job.Program = program
				}
				if job.Seed = seed; col.OneSeed {
					job.Seed = e.Seeds[0]
				}
				if job.Program != nil { // only our own solver counts work
					job.Limits = record.Limits{Seconds: s.job.Limits.Seconds, Bytes: e.Limits.Bytes}
				}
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
