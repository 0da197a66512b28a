package format

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/terminal"
)

const (
	leastScreenful = 36  // lines, since less could not show a cause with its cure
	pipeScreenful  = 60  // lines, where there is no screen
	widestText     = 140 // cells, beyond which lines are hard to follow
	leastRoom      = 30  // cells for text, however deep it is indented
	widestName     = 48  // cells up to which the facts beside names are aligned
	longestNote    = 700 // cells, unless nothing is to be cut
	longestLine    = 200
)

const cutHint = "Add --all to see everything."

func writeText(w io.Writer, r result.Result, options Options) error {
	if e, ok := r.(*result.Evaluation); ok {
		writeValue(w, e)
		return nil
	}
	if options.All || options.Trace {
		return printOutline(w, outlineOf(r, screenfuls[0], options), options)
	}
	height := pipeScreenful
	if options.Screen.Height > 0 {
		height = max(options.Screen.Height-1, leastScreenful)
	}
	var page bytes.Buffer
	for _, l := range screenfuls {
		page.Reset()
		if err := printOutline(&page, outlineOf(r, l, options), options); err != nil {
			return err
		}
		if bytes.Count(page.Bytes(), []byte("\n")) <= height {
			break
		}
	}
	_, err := page.WriteTo(w)
	return err
}

// writeValue prints the value alone, so that a script can use it. The command reports an error.
func writeValue(w io.Writer, e *result.Evaluation) {
	switch {
	case e.Tree != "":
		fmt.Fprintln(w, terminal.CleanLines(strings.TrimSuffix(e.Tree, "\n")))
	case e.Code != "":
	case e.Value.Class == result.Null:
		fmt.Fprintln(w, "NULL")
	default:
		fmt.Fprintln(w, terminal.CleanLines(e.Value.Text))
	}
}

// printer writes an outline as text. All that comes from the outline passes through its method clean.
type printer struct {
	w io.Writer
	terminal.Screen
	*outline
	factsAt int // the column in which the facts of this section start
}

func printOutline(w io.Writer, o *outline, options Options) error {
	p := &printer{w: w, Screen: options.Screen, outline: o}
	m := markOf(o.verdict.Outcome)
	p.paragraph(p.Paint(m.style, m.symbol)+" ", "  ", note{terminal.Bold + ";" + m.style, o.verdict.Headline})
	if len(o.verdict.Reasons) > 0 {
		p.paragraph("  ", "  ", note{terminal.Plain, strings.Join(o.verdict.Reasons, " ")})
	}
	for _, s := range o.sections {
		fmt.Fprintf(w, "\n%s\n", p.Paint(terminal.Bold, p.clean(s.title, longestLine)))
		p.factsAt = namesWidth(s.entries, 0)
		for _, e := range s.entries {
			if err := p.entry(e, "", ""); err != nil {
				return err
			}
		}
		if err := p.table("  ", s.rows); err != nil {
			return err
		}
	}
	if o.isCut {
		fmt.Fprintf(w, "\n%s\n", p.Paint(terminal.Faint, cutHint))
	}
	return nil
}

func (p *printer) clean(text string, longest int) string {
	text = terminal.Clean(text)
	if p.showsAll() || terminal.Width(text) <= longest {
		return text
	}
	p.isCut = true
	return terminal.Fit(text, longest)
}

// room returns how many cells a line has after an indent.
func (p *printer) room(indent string) int {
	if p.Width == 0 {
		return unlimited
	}
	return max(min(p.Width-1, widestText)-terminal.Width(indent), leastRoom)
}

// paragraph writes a note, wrapped if there is a screen. The first line starts with lead, which is as wide as indent.
func (p *printer) paragraph(lead, indent string, n note) {
	for _, line := range terminal.Wrap(p.clean(n.text, longestNote), p.room(indent)) {
		fmt.Fprintln(p.w, lead+p.Paint(n.style, line))
		lead = p.lines(indent)
	}
}

// lines paints the lines of a tree.
func (p *printer) lines(indent string) string {
	if strings.TrimSpace(indent) == "" {
		return indent
	}
	return p.Paint(terminal.Faint, indent)
}

const treeStep = 3

// namesWidth returns where the widest name of a tree ends, of those that are not too wide to align.
func namesWidth(entries []entry, depth int) int {
	widest := 0
	for _, e := range entries {
		if width := depth*treeStep + terminal.Width(terminal.Clean(e.name)); width <= widestName && e.facts != "" {
			widest = max(widest, width)
		}
		widest = max(widest, namesWidth(e.children, depth+1))
	}
	return widest
}

// entry writes an entry after branch, and all that belongs to it after trunk.
func (p *printer) entry(e entry, branch, trunk string) error {
	below := "  " + trunk + "  "
	if len(e.children) > 0 {
		below = "  " + trunk + "│ "
	}
	p.headOf(e, branch, below)
	for _, n := range e.notes {
		p.paragraph(p.lines(below), below, n)
	}
	if err := p.table(below+"  ", e.rows); err != nil {
		return err
	}
	for i, child := range e.children {
		branch, further := "├─ ", "│  "
		if i == len(e.children)-1 {
			branch, further = "└─ ", "   "
		}
		if err := p.entry(child, trunk+branch, trunk+further); err != nil {
			return err
		}
	}
	return nil
}

// headOf writes an entry's mark and name, and its facts beside them if they fit.
func (p *printer) headOf(e entry, branch, below string) {
	name := p.clean(e.name, min(p.room(below), longestLine))
	used := terminal.Width(branch + name)
	if e.mark == idle || e.mark == elided {
		name = p.Paint(terminal.Faint, name)
	}
	if e.mark.symbol != "" {
		name = p.Paint(e.mark.style, e.mark.symbol) + " " + name
	}
	fmt.Fprint(p.w, "  ", p.lines(branch), name)
	if e.facts == "" {
		fmt.Fprintln(p.w)
		return
	}
	gap := strings.Repeat(" ", max(p.factsAt-used, 0)+2)
	facts := p.clean(e.facts, longestNote)
	if used+len(gap)+terminal.Width(facts) > p.room("    ") {
		fmt.Fprintln(p.w)
		p.paragraph(p.lines(below), below, note{terminal.Cyan, e.facts})
		return
	}
	fmt.Fprintln(p.w, gap+p.Paint(terminal.Cyan, facts))
}
