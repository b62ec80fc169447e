package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/runbench/runbench/internal/report/doc"
	"github.com/runbench/runbench/internal/report/profile"
)

// Workbook writes an xlsx file with a sheet for each of the experiment's tables,
// then its findings, its profile unless costs is nil, and its runs.
func Workbook(e *doc.Experiment, runs *doc.Table, costs *profile.Costs) ([]byte, error) {
	w := workbook{File: excelize.NewFile(), styles: map[cellStyle]int{}}
	defer w.Close()
	w.check(w.SetSheetName(w.GetSheetName(0), "Table"))
	w.table("Table", e.Table, slices.Concat([]string{e.Title, e.Scope}, e.Table.Notes), true)
	for _, s := range []struct {
		name  string
		table *doc.Table
	}{
		{"Findings", findings(e)}, {"Agreement", e.Agreement}, {"Comparison", e.Comparison}, {"Contractors", e.Contractors}, {"Seeds", e.Ranges},
	} {
		if s.table != nil {
			w.table(s.name, s.table, s.table.Notes, true)
		}
	}
	if costs != nil {
		w.profile("Profile", costs)
	}
	w.table("Runs", runs, nil, false)
	if w.err != nil {
		return nil, fmt.Errorf("building the workbook: %w", w.err)
	}
	b, err := w.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return b.Bytes(), nil
}

// findings lists what the other formats say in prose.
func findings(e *doc.Experiment) *doc.Table {
	t := &doc.Table{Corner: "Kind", Columns: []doc.Column{{Label: "Finding", Words: true}}}
	add := func(kind string, texts ...string) {
		for _, text := range texts {
			t.Body = append(t.Body, doc.Row{Name: kind, Cells: []doc.Cell{{{Ours: doc.Figure{Text: text}}}}})
		}
	}
	add("Contradiction", e.Contradictions...)
	add("Warning", e.Warnings...)
	for _, c := range e.Claims {
		add(doc.Capitalized(c.Verdict.String()), c.Text)
		add("", c.Evidence...)
	}
	add("Deviation", e.Deviations...)
	add("Note", e.Notes...)
	for _, fact := range e.Setup {
		add(fact.Label, fact.Text)
	}
	return t
}

// A workbook keeps the first error of the many calls that build it.
type workbook struct {
	*excelize.File
	styles map[cellStyle]int
	err    error
}

func (w *workbook) check(err error) { w.err = cmp.Or(w.err, err) }

// widestColumn is in characters; longer text wraps.
const widestColumn = 110

type cellStyle struct {
	format             string // of a number; empty for all its digits
	align              string
	bold, italic, wrap bool
	rule               bool // above the cell
}

func (w *workbook) style(s cellStyle) int {
	id, ok := w.styles[s]
	if !ok {
		style := &excelize.Style{
			Font:      &excelize.Font{Family: "Calibri", Size: 11, Bold: s.bold, Italic: s.italic},
			Alignment: &excelize.Alignment{Horizontal: s.align, Vertical: "top", WrapText: s.wrap},
		}
		if s.align == "left" {
			style.Alignment.Indent = 1 // apart from the numbers before it
		}
		if s.format != "" {
			style.CustomNumFmt = &s.format
		}
		if s.rule {
			style.Border = []excelize.Border{{Type: "top", Color: "000000", Style: 1}}
		}
		var err error
		id, err = w.NewStyle(style)
		w.check(err)
		w.styles[s] = id
	}
	return id
}

// cellName takes positions counted from 0.
func (w *workbook) cellName(column, row int) string {
	name, err := excelize.CoordinatesToCellName(column+1, row+1)
	w.check(err)
	return name
}

// table streams a table into a sheet, with its header and row names frozen. With
// rounded set, numbers are shown with the digits of their text; they keep them all.
func (w *workbook) table(sheet string, t *doc.Table, notes []string, rounded bool) {
	_, err := w.NewSheet(sheet)
	w.check(err)
	stream, err := w.NewStreamWriter(sheet)
	if w.check(err); err != nil {
		return
	}
	columns := flatten(t)
	levels := headers(columns)
	w.check(stream.SetPanes(&excelize.Panes{Freeze: true, XSplit: 1, YSplit: len(levels), TopLeftCell: w.cellName(1, len(levels)), ActivePane: "bottomRight"}))
	for k, width := range widths(t, columns) {
		w.check(stream.SetColWidth(k+1, k+1, float64(min(width+3, widestColumn))))
	}
	next := 0
	emit := func(cells []any) {
		w.check(stream.SetRow(w.cellName(0, next), cells))
		next++
	}
	for _, spans := range levels {
		cells := make([]any, len(columns))
		for _, s := range spans {
			style := cellStyle{bold: true, align: alignment(columns[s.start])}
			if s.end-s.start > 1 {
				style.align = "center"
				w.check(stream.MergeCell(w.cellName(s.start, next), w.cellName(s.end-1, next)))
			}
			cells[s.start] = excelize.Cell{StyleID: w.style(style), Value: s.text}
		}
		emit(cells)
	}
	for _, rows := range t.Sections() {
		for r, row := range rows {
			for line := range row.Height() {
				cells := make([]any, len(columns))
				for k, c := range columns {
					cells[k] = w.cell(c.figure(row, line), c, rounded, r == 0 && line == 0)
				}
				emit(cells)
			}
		}
	}
	next++
	for _, note := range notes {
		emit([]any{doc.OneLine(note)})
	}
	w.check(stream.Flush())
}

func alignment(c flatColumn) string {
	if c.Words {
		return "left"
	}
	return "right"
}

// cell stores words as strings, which a spreadsheet never runs.
func (w *workbook) cell(f doc.Figure, c flatColumn, rounded, rule bool) any {
	style := cellStyle{align: alignment(c), bold: f.Bold, italic: c.side == paper, wrap: len(f.Text) > widestColumn, rule: rule}
	switch {
	case f.Text == "" && !rule:
		return nil
	case f.Text == "":
		return excelize.Cell{StyleID: w.style(style)}
	case !f.Numeric:
		return excelize.Cell{StyleID: w.style(style), Value: doc.OneLine(f.Text)}
	case rounded:
		style.format = numberFormat(f.Text)
	}
	return excelize.Cell{StyleID: w.style(style), Value: f.Number}
}

// numberFormat returns the format that shows a number as text does.
func numberFormat(text string) string {
	digits := strings.TrimRight(text, "*†")
	if strings.ContainsAny(digits, "eE<") {
		return "0.0E+0"
	}
	format := "0"
	if _, decimals, ok := strings.Cut(digits, "."); ok {
		format += "." + strings.Repeat("0", len(decimals))
	}
	if mark := text[len(digits):]; mark != "" {
		format += `"` + mark + `"`
	}
	return format
}
