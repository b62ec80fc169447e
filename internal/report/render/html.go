package render

import (
	"bytes"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io/fs"
	"slices"
	"strings"

	"github.com/runbench/runbench/internal/report/chart"
	"github.com/runbench/runbench/internal/report/doc"
)

//go:embed page
var pageFiles embed.FS

// joined returns the page's files that fit a pattern, in the order of their names.
func joined(pattern string) string {
	var b bytes.Buffer
	names, _ := fs.Glob(pageFiles, "page/"+pattern) // the pattern is valid, and the files are built in
	for _, name := range names {
		text, _ := pageFiles.ReadFile(name)
		b.Write(text)
	}
	return b.String()
}

// HTML writes the whole report as one page that needs no other file.
func HTML(r *doc.Report) ([]byte, error) {
	page, err := template.New("page.html").Funcs(template.FuncMap{
		"style":   func() template.CSS { return template.CSS(joined("*.css")) },
		"script":  func() template.JS { return template.JS(joined("*.js")) },
		"section": newSection,
		"folded":  foldedSections,
		"link":    link,
		"anchor":  anchor,
		"claim":   func(e *doc.Experiment, number int) string { return anchor(e, fmt.Sprint("claim ", number)) },
		"next":    func(k int) int { return k + 1 },
		"tally":   func(experiments []*doc.Experiment) doc.Tally { return doc.TallyOf(experiments...) },
		"class":   func(v doc.Verdict) string { return strings.ReplaceAll(v.String(), " ", "-") },
		"count":   doc.Count[int],
		"ratio":   doc.Ratio,
		"percent": percent,
		"plot":    plotNamed,
		"others":  otherPlots,
		"pens":    pens,
		"fold":    foldWarning,
		"image": func(svg []byte) template.URL {
			return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))
		},
	}).ParseFS(pageFiles, "page/*.html")
	if err != nil {
		return nil, err
	}
	var b bytes.Buffer
	err = page.Execute(&b, r)
	return b.Bytes(), err
}

func percent(share float64) string { return doc.Whole(100*share) + "%" }

// A warning is shown as far as its Gist, and opens on the Rest.
type warning struct{ Gist, Rest string }

// foldWarning cuts a long warning before its list of cases, so that a few do not fill the screen.
func foldWarning(text string) warning {
	const long, shortestGist = 240, 10 // the latter passes over a label such as "Doubt: "
	if len(text) > long {
		if gist, rest, found := strings.Cut(text[shortestGist:], ": "); found {
			return warning{text[:shortestGist] + gist + ".", rest}
		}
	}
	return warning{Gist: text}
}

// anchor returns the id of an experiment, or of the part with the given title.
func anchor(e *doc.Experiment, part ...string) string {
	return strings.Join(strings.Fields(strings.Join(append([]string{"e-" + e.Dir}, part...), "--")), "-")
}

// A section is a table with its place on the page.
type section struct {
	*doc.Table
	ID, Title string
	Open      bool
	Filtered  bool // it has enough rows to be worth filtering
	Runs      bool // its cells lead to runs
	Markup    template.HTML
}

func newSection(e *doc.Experiment, t *doc.Table) section {
	const fewRows = 4
	s := section{Table: t, Title: t.Title, ID: anchor(e, strings.ToLower(t.Title)), Markup: htmlTable(t, e.Explorer)}
	if t == e.Table {
		s.Title, s.ID = "Table", anchor(e, "table")
	}
	s.Runs = slices.ContainsFunc(t.Columns, func(c doc.Column) bool { return c.Strategy != "" })
	s.Filtered = len(t.Body) > fewRows || s.Runs && len(t.Body) > 1
	return s
}

// foldedSections lists the tables after the main one. Only the first is open.
func foldedSections(e *doc.Experiment) []section {
	tables := e.Tables()[1:]
	var sections []section
	for k, t := range tables {
		sections = append(sections, newSection(e, t))
		sections[k].Open = k == 0
	}
	if e.ByInstance != nil {
		sections = append(sections, newSection(e, e.ByInstance))
	}
	return sections
}

func plotNamed(e *doc.Experiment, name string) *doc.Plot {
	if k := slices.IndexFunc(e.Plots, func(p doc.Plot) bool { return p.Name == name }); k >= 0 {
		return &e.Plots[k]
	}
	return nil
}

// otherPlots lists the plots that have no place of their own.
func otherPlots(e *doc.Experiment) []doc.Plot {
	return slices.DeleteFunc(slices.Clone(e.Plots), func(p doc.Plot) bool { return p.Name == "profile" || p.Name == "heatmap" })
}

// A pen is a chart.Pen for the script.
type pen struct {
	Color   string    `json:"color"`
	Dashes  []float64 `json:"dashes"`
	Corners int       `json:"corners"`
	Turn    float64   `json:"turn"`
	Filled  bool      `json:"filled"`
}

// pens returns enough pens for each experiment of the report.
func pens(r *doc.Report) []pen {
	list := []pen{}
	for _, e := range r.Experiments {
		for len(list) < len(e.Explorer.Strategies) {
			p := chart.PenFor(len(list))
			list = append(list, pen{"#" + p.Color.Hex(), p.Dashes, p.Marker.Corners, p.Marker.Turn, p.Marker.Filled})
		}
	}
	return list
}
