// Package doc is a report as text and numbers, from which every format is drawn.
package doc

// A Report covers a results folder.
type Report struct {
	Warnings    []string // about the folder as a whole
	Experiments []*Experiment
	Papers      []Paper // the same experiments, grouped
}

// An Experiment is the report of one experiment.
type Experiment struct {
	Name    string
	Title   string
	Paper   string // its source
	Family  string // the name that it shares with the other experiments of that paper
	Dir     string // of its files, within the folder
	Scope   string // what was run, in a sentence
	Reduced bool   // some rows or columns were left out

	Contradictions []string
	Warnings       []string
	Claims         []Claim
	Untested       []Fact // the paper's claims that have no check, each with the reason
	Deviations     []string
	Notes          []string

	Table *Table
	// These are nil where they do not apply.
	Agreement, Readings, Comparison, Contractors, Ranges *Table
	// Standing sums up Answers, which has a row for each model of a library.
	Standing, Answers *Table

	// ByInstance is for the page, where Table has no row for each instance.
	ByInstance *Table

	// CountRatios are our node counts over the published ones, where both sides finished.
	CountRatios []CountRatio

	Plots     []Plot // the performance profile comes first
	Thumbnail []byte // of that profile, as SVG
	Explorer  *Explorer

	Setup  []Fact
	Config string
}

// Tables lists all of the experiment's tables, the main one first.
func (e *Experiment) Tables() []*Table {
	tables := []*Table{e.Table}
	for _, t := range []*Table{e.Agreement, e.Readings, e.Standing, e.Comparison, e.Contractors, e.Ranges, e.Answers} {
		if t != nil {
			tables = append(tables, t)
		}
	}
	return tables
}

// A Fact is a labelled piece of text.
type Fact struct{ Label, Text string }

// A Plot is a drawing whose files are Name.svg and Name.pdf.
type Plot struct {
	Name    string
	Caption string
	SVG     []byte
}

// A Series is a named set of points.
type Series struct {
	Name string
	X, Y []float64
}

// Add appends a point.
func (s *Series) Add(x, y float64) { s.X, s.Y = append(s.X, x), append(s.Y, y) }
