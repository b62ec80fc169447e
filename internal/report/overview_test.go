package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/runbench/runbench/internal/record"
	"github.com/runbench/runbench/internal/report/doc"
	"github.com/runbench/runbench/internal/report/render"
	"github.com/runbench/runbench/internal/report/reporttest"
	"github.com/runbench/runbench/internal/report/spec"
	"github.com/runbench/runbench/internal/report/tabulate"
)

func TestTheSummaryIsByPaper(t *testing.T) {
	// Our counts are 1, 4 and 1/2 times the published ones; the last cell did not finish.
	// The two tables of the first paper share all their cells.
	f := reporttest.New(t, "A B\np 1/5 1/22\nq 1/2 TO/9")
	f.Publish(t, "instance,column,status,seconds,nodes\np,A,solved,1,11\np,B,solved,1,11.25\nq,A,solved,1,10\nq,B,solved,1,10\n")
	solves := func(name string) spec.Claim {
		return spec.Claim{Text: name + " solves all", Checks: []spec.Check{{Strategies: []string{name}, Solves: spec.SolvesAll}}}
	}
	f.Report.Claims = []spec.Claim{solves("A"), solves("B")}
	results := &record.Results{Runs: f.Runs}
	for _, title := range []string{"Corners, Table 1: few", "Corners, Table 2", "Periods: all"} {
		e := *f.Experiment
		e.Name, e.Title, e.Paper, e.Reduced = fmt.Sprint("table", len(results.Experiments)), title, title[:1], title[0] == 'P'
		results.Experiments = append(results.Experiments, &e)
	}
	folder := t.TempDir()
	s, err := Write(record.Folder(folder), results)
	if err != nil {
		t.Fatal(err)
	}
	var b strings.Builder
	if err := s.PrintBrief(&b); err != nil {
		t.Fatal(err)
	}
	text := strings.Join(strings.Fields(strings.ReplaceAll(b.String(), "─", "")), " ")
	for _, want := range []string{
		"Corners 2 2 0 67% of 3 1.26 Periods* 0 1 1 67% of 3 1.26 All 2 3 1",
		"Not reproduced table0 B solves all table1 B solves all table2 B solves all",
		filepath.Join(folder, "index.html"),
	} {
		if !strings.Contains(text, want) || strings.Contains(text, "A solves") {
			t.Errorf("want %q in:\n%s", want, &b)
		}
	}
	if top, _ := between(contents(t, folder, "index.html"), `id="verdicts"`, "</section>"); strings.Count(top, "<b>67%</b>") != 2 || strings.Count(top, "<img") != 2 {
		t.Errorf("the page opens on:\n%.3000s", top)
	}
}

func TestTheSummaryFitsTheScreen(t *testing.T) {
	e := &doc.Experiment{Name: "many", Title: "Many", Warnings: []string{"Mind."}, Claims: slices.Repeat([]doc.Claim{{Text: strings.Repeat("word ", 20)}}, 30)}
	r := &doc.Report{Experiments: []*doc.Experiment{e}}
	r.Papers = papersOf(r.Experiments)
	screen := render.Terminal{Width: 80, Height: 24}
	screen.Brief(r)
	text := screen.String()
	// The caller adds two lines, and the prompt one.
	if strings.Count(text, "\n")+3 > 24 || !strings.Contains(text, fmt.Sprintf("and %d more", 30-strings.Count(text, "  many  "))) || !strings.Contains(text, "warnings on many") {
		t.Errorf("got:\n%s", text)
	}
}

func TestInlineStrategiesAreLabelledByWhatDiffers(t *testing.T) {
	for names, want := range map[string]string{
		"[hc4, {xnewton: {corners: Rand}}, newton]; [hc4, {xnewton: {corners: RRRR}}, newton]; default": "Rand; RRRR; default",
		"[hc4, {3bcid: {s3b: 5}}]; [hc4, {3bcid: {s3b: 20}}]":                                           "s3b=5; s3b=20",
		"[hc4, 3bcid, newton]; [hc4, newton]; [hc4, xnewton, newton]":                                   "+3bcid; plain; +xnewton",
		"{contract: [hc4], bisect: smear-max}; {contract: [hc4], bisect: round-robin}":                  "smear-max; round-robin",
		"[hc4, 3bcid, newton]; [3bcid, hc4, newton]":                                                    "strategy 1; strategy 2",
		"acid; [hc4, {xnewton: {corners: RRRR}}]":                                                       "acid; hc4 xnewton RRRR",
		"acid; {contract: [hc4], select: acid}; {contract: [hc4], select: best}":                        "acid; strategy 2; best",
		"[hc4]; [hc4, newton]": "[hc4]; [hc4, newton]",
	} {
		if got := strings.Join(labelsOf(strings.Split(names, "; ")), "; "); got != want {
			t.Errorf("%s: got %q, want %q", names, got, want)
		}
	}
}

func TestCSVFilesKeepTheStoredNames(t *testing.T) {
	const first, second = "[hc4, {xnewton: {corners: Rand}}]", "[hc4, {xnewton: {corners: RRRR}}]"
	f := reporttest.New(t, "A B\np 1 2")
	f.Columns[0].Name, f.Columns[1].Name, f.Baseline = first, second, second
	s, folder, dir := write(t, f)
	if text := printed(t, s, folder); strings.Count(text, first) != 1 || !strings.Contains(text, "Rand is "+first) || !strings.Contains(text, "Comparison with RRRR\n") {
		t.Errorf("want each name once, to explain its label:\n%s", text)
	}
	for _, name := range []string{"results.csv", "table.csv", "profile.csv"} {
		if text := contents(t, dir, name); !strings.Contains(text, first) || !strings.Contains(text, second) {
			t.Errorf("%s:\n%s", name, text)
		}
	}
}

func TestAGridGetsAHeatMap(t *testing.T) {
	f := reporttest.New(t, "base a b c d\np 8 4 2 16 1\nq 8 4 8 16 1")
	for k, values := range [][2]string{{"2", "T"}, {"2", "10"}, {"1", "10"}, {"1", "4"}} {
		f.Columns[k+1].Vary = []record.Binding{{Name: "period", Value: values[0]}, {Name: "fixed", Value: "0"}, {Name: "L", Value: values[1]}}
	}
	f.Publish(t, "instance,column,status,seconds\np,base,solved,9\nq,base,solved,9\np,a,solved,3\nq,a,solved,3\n")
	tables, _ := tabulate.Gains(f.Study())
	want := "period,L: 4,L: 10,L: T,L: T (published)\n1,8,0.5,,\n2,,2,2,3.00\n"
	if diff := cmp.Diff(want, string(render.TableCSV(tables[0]))); diff != "" || len(tables) != 1 {
		t.Error(len(tables), diff)
	}
	_, folder, dir := write(t, f)
	if words := texts(t, contents(t, dir, "heatmap.svg")); !slices.Contains(words, "8.00") || !slices.Contains(words, "The paper's") || !strings.Contains(contents(t, folder, "index.html"), ">Grid<") {
		t.Errorf("the heat map says %q", words)
	}
	for k := range f.Columns[1:] {
		f.Columns[k+1].Vary = []record.Binding{{Name: "fixed", Value: "0"}, {Name: "L", Value: fmt.Sprint(k)}}
	}
	if tables, _ := tabulate.Gains(f.Study()); tables != nil {
		t.Error("one key that varies makes no grid")
	}
}
