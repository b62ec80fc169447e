package unsat

import (
	"context"
	_ "embed"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/runbench/runbench/instances"
	"github.com/runbench/runbench/solver"
	"github.com/runbench/runbench/solver/model"
)

// patience is how long Bound optimises. The clock decides only whether there is a bound,
// never its value.
const patience = time.Minute

// Bound returns a proved bound on the optimum of p, for System: below a minimum,
// above a maximum. It is the stored one if there is one; otherwise Bound proves it,
// and says so on log.
func Bound(ctx context.Context, p *model.Problem, log io.Writer) (float64, error) {
	if bound, ok, err := Stored(p); ok || err != nil {
		return bound, err
	}
	fmt.Fprintf(log, "Optimising %s, for the bound of its unsatisfiable form.\n", p.Name)
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return Prove(ctx, p)
}

// Stored returns the bound of p if p is a built-in instance or in the collection's table.
func Stored(p *model.Problem) (bound float64, ok bool, err error) {
	if p.Objective == nil {
		return 0, false, errors.New("it has no objective")
	}
	if err := p.Validate(); err != nil {
		return 0, false, err
	}
	bounds, err := stored()
	bound, ok = bounds[Fingerprint(p)]
	return bound, ok, err
}

// Prove optimises p to the default precision and returns its bound. A search that leaves a gap
// is an error: its bound is valid, but would give a far easier system than the one meant.
func Prove(ctx context.Context, p *model.Problem) (float64, error) {
	r, err := solver.Minimize(ctx, p, solver.Options{})
	switch {
	case err != nil:
		return 0, err
	case r.Status == solver.Infeasible:
		return 0, errors.New("it has no feasible point, and so no optimum")
	case r.Status != solver.Solved:
		return 0, fmt.Errorf("the search for its optimum ended (%s) with the gap [%g, %g]", r.Status, r.Lower, r.Upper)
	case p.Maximize:
		return r.Upper, nil
	}
	return r.Lower, nil
}

// collection has the bounds of models that are not built in. scripts/bounds writes it.
//
//go:embed collection.csv
var collection string

// stored holds the bounds of the collection's table and of the built-in instances, by fingerprint.
var stored = sync.OnceValues(func() (map[string]float64, error) {
	rows, err := csv.NewReader(strings.NewReader(collection)).ReadAll()
	if err != nil {
		return nil, err
	}
	bounds := map[string]float64{}
	for _, row := range rows[1:] {
		if bounds[row[1]], err = strconv.ParseFloat(row[2], 64); err != nil {
			return nil, err
		}
	}
	for _, name := range instances.Names() {
		in, err := instances.Load(name)
		if err != nil {
			return nil, err
		}
		if !math.IsInf(in.LowerBound, 0) {
			bounds[Fingerprint(in.Problem)] = in.LowerBound
		}
	}
	return bounds, nil
})
