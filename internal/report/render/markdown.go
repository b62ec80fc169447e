package render

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/runbench/runbench/internal/report/doc"
)

// SummaryMark opens the summary page, and tells it from a README of the user's own.
const SummaryMark = "<!-- Written by runbench report; changes are overwritten. -->\n"

// escapeMarkdown leaves an underscore inside a word alone, since it marks nothing up there.
func escapeMarkdown(text string) string {
	runes := []rune(doc.OneLine(text))
	inWord := func(k int) bool {
		return k >= 0 && k < len(runes) && (unicode.IsLetter(runes[k]) || unicode.IsDigit(runes[k]))
	}
	var b strings.Builder
	for k, r := range runes {
		switch {
		case r == '<':
			b.WriteString("&lt;")
		case r == '>':
			b.WriteString("&gt;")
		case r == '&':
			b.WriteString("&amp;")
		case strings.ContainsRune("\\`*[]|~$#", r), r == '_' && (!inWord(k-1) || !inWord(k+1)), k == 0 && (r == '-' || r == '+'):
			b.WriteString(`\` + string(r))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

type markdown struct{ strings.Builder }

// printf escapes every argument.
func (m *markdown) printf(format string, texts ...string) {
	args := make([]any, len(texts))
	for k, text := range texts {
		args[k] = escapeMarkdown(text)
	}
	fmt.Fprintf(m, format, args...)
}

func (m *markdown) list(heading string, items []string) {
	if len(items) == 0 {
		return
	}
	m.WriteString(heading + "\n\n")
	for _, item := range items {
		m.printf("- %s\n", item)
	}
	m.WriteString("\n")
}

func (m *markdown) alerts(label string, texts []string) {
	for _, text := range texts {
		m.printf("> **%s:** %s\n\n", label, text)
	}
}

// claims quotes only the decisive evidence when brief.
func (m *markdown) claims(e *doc.Experiment, brief bool) {
	if len(e.Claims)+len(e.Untested) == 0 {
		return
	}
	m.WriteString("| Claim | Verdict | Ours | Published | Evidence |\n|---|---|---|---|---|\n")
	for _, c := range e.Claims {
		effect := cmp.Or(c.Effect, &doc.Effect{})
		m.printf("| %s | **%s** | %s | %s | ", c.Text, c.Verdict.String(), effect.Ours, effect.Published)
		for k, text := range c.Evidence {
			if k == 0 {
				m.printf("%s", text)
			} else if !brief {
				m.printf("<br>%s", text)
			}
		}
		for _, text := range c.Remarks() {
			if len(c.Evidence) == 0 || !strings.Contains(c.Evidence[0], text) {
				m.printf("<br>*%s*", text)
			}
		}
		m.WriteString(" |\n")
	}
	for _, c := range e.Untested {
		m.printf("| %s | not tested | | | %s |\n", c.Label, c.Text)
	}
	m.WriteString("\n")
}

func (m *markdown) table(t *doc.Table) {
	m.printf("| %s |", t.Corner)
	rule := "|:--|"
	for _, c := range t.Columns {
		if c.Heading != "" {
			m.printf(" %s<br>%s |", c.Heading, c.Label)
		} else {
			m.printf(" %s |", c.Label)
		}
		if c.Words {
			rule += ":--|"
		} else {
			rule += "--:|"
		}
	}
	m.WriteString("\n" + rule + "\n")
	for k, row := range slices.Concat(t.Body, t.Totals, t.Apart) {
		if k >= len(t.Body) && k < len(t.Body)+len(t.Totals) {
			m.printf("| **%s** |", row.Name)
		} else {
			m.printf("| %s |", row.Name)
		}
		for _, cell := range row.Cells {
			lines := make([]string, len(cell))
			for line, e := range cell {
				lines[line] = markdownEntry(e)
			}
			if strings.Join(lines, "") == "" {
				lines = nil
			}
			m.WriteString(" " + strings.Join(lines, "<br>") + " |")
		}
		m.WriteString("\n")
	}
	notes := t.Notes
	if t.HasPublished() {
		notes = append([]string{"The paper's figures are in parentheses."}, notes...)
	}
	if m.WriteString("\n"); len(notes) > 0 {
		m.printf("%s\n\n", strings.Join(notes, " "))
	}
}

func markdownEntry(e doc.Entry) string {
	figure := func(f doc.Figure) string {
		if f.Bold {
			return "**" + escapeMarkdown(f.Text) + "**"
		}
		return escapeMarkdown(f.Text)
	}
	if e.Published.Text == "" {
		return figure(e.Ours)
	}
	// The space does not break, so that a line of a cell stays one line.
	return strings.TrimPrefix(figure(e.Ours)+"\u00a0("+figure(e.Published)+")", "\u00a0")
}

func (m *markdown) scope(e *doc.Experiment) {
	if e.Paper != "" {
		m.printf("%s\n\n", e.Paper)
	}
	m.printf("%s\n\n", e.Scope)
	m.alerts("Warning", e.Warnings)
}

func (m *markdown) bytes() []byte { return []byte(strings.TrimRight(m.String(), "\n") + "\n") }

// Markdown writes one experiment's page.
func Markdown(e *doc.Experiment) []byte {
	var m markdown
	m.printf("# %s\n\n", e.Title)
	m.alerts("Contradiction", e.Contradictions)
	m.scope(e)
	m.table(e.Table)
	if len(e.Claims)+len(e.Untested) > 0 {
		m.WriteString("## Claims\n\n")
		m.claims(e, false)
	}
	m.list("## Deviations", e.Deviations)
	m.list("## Notes", e.Notes)
	for _, t := range e.Tables()[1:] {
		m.printf("## %s\n\n", t.Title)
		m.table(t)
	}
	if len(e.Plots) > 0 {
		m.WriteString("## Plots\n\n")
	}
	for _, p := range e.Plots {
		m.printf("![%s](%s.svg)\n\n%[1]s\n\n", p.Caption, p.Name)
	}
	m.WriteString("## Setup\n\n")
	for _, fact := range e.Setup {
		m.printf("- %s: %s\n", fact.Label, fact.Text)
	}
	return m.bytes()
}

// link returns the relative address of one of an experiment's files.
func link(e *doc.Experiment, file string) string { return url.PathEscape(e.Dir) + "/" + file }

// papers writes a line for each paper, if any has node counts to set beside ours.
func (m *markdown) papers(papers []doc.Paper) {
	if !slices.ContainsFunc(papers, func(p doc.Paper) bool { return p.Counts > 0 }) {
		return
	}
	m.WriteString("| Paper | Claims | Node counts compared | Within a factor 2 | Ours over theirs |\n|---|---|--:|--:|--:|\n")
	for _, p := range papers {
		if m.printf("| %s | %s | ", p.Title, doc.TallyOf(p.Experiments...).String()); p.Counts == 0 {
			m.WriteString("0 | | |\n")
		} else {
			m.printf("%s | %s | %s |\n", strconv.Itoa(p.Counts), percent(p.Within), doc.Ratio(p.Ratio))
		}
	}
	m.WriteString("\n")
}

// Summary writes the page of the whole folder: verdicts, profiles and links.
func Summary(r *doc.Report) []byte {
	var m markdown
	m.WriteString(SummaryMark + "\n# Results\n\n")
	for _, e := range r.Experiments {
		m.alerts("Contradiction in "+e.Name, e.Contradictions)
	}
	m.alerts("Warning", r.Warnings)
	if tally := doc.TallyOf(r.Experiments...).String(); tally != "" {
		m.printf("Claims: %s. ", tally)
	}
	m.WriteString("The whole report is [index.html](index.html), which a browser opens offline.\n\n")
	m.papers(r.Papers)
	if len(r.Experiments) > 1 {
		m.WriteString("| Experiment | Claims |\n|---|---|\n")
		for _, e := range r.Experiments {
			fmt.Fprintf(&m, "| [%s](%s) | %s |\n", escapeMarkdown(e.Title), link(e, "table.md"), doc.TallyOf(e))
		}
		m.WriteString("\n")
	}
	for _, e := range r.Experiments {
		m.printf("## %s\n\n", e.Title)
		m.scope(e)
		m.claims(e, true)
		if len(e.Plots) > 0 {
			fmt.Fprintf(&m, "![%s](%s)\n\n", escapeMarkdown(e.Plots[0].Caption), link(e, e.Plots[0].Name+".svg"))
		}
		fmt.Fprintf(&m, "[Table and deviations](%s) · [LaTeX](%s) · [workbook](%s) · [runs](%s)\n\n",
			link(e, "table.md"), link(e, "table.tex"), link(e, "tables.xlsx"), link(e, "results.csv"))
	}
	return m.bytes()
}
