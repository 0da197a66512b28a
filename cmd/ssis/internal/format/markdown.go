package format

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/terminal"
)

func writeMarkdown(w io.Writer, r result.Result, options Options) error {
	o := outlineOf(r, screenfuls[0], options)
	fmt.Fprintf(w, "## %s %s\n", symbolInMarkdown(markOf(o.verdict.Outcome)), escapeMarkdown(o.verdict.Headline))
	if len(o.verdict.Reasons) > 0 {
		fmt.Fprintf(w, "\n%s\n", escapeMarkdown(strings.Join(o.verdict.Reasons, " ")))
	}
	for _, s := range o.sections {
		fmt.Fprintf(w, "\n### %s\n", escapeMarkdown(s.title))
		if len(s.entries) > 0 {
			fmt.Fprintln(w)
		}
		if err := markdownList(w, "", s.entries); err != nil {
			return err
		}
		if err := markdownTable(w, "", s.rows); err != nil {
			return err
		}
	}
	if o.isCut {
		fmt.Fprintf(w, "\n%s\n", cutHint)
	}
	return nil
}

// symbolInMarkdown has to do without colour.
func symbolInMarkdown(m mark) string {
	return map[mark]string{good: "✅", bad: "❌", doubtful: "⚠️", unknown: "❔", idle: "➖", elided: "…"}[m]
}

func markdownList(w io.Writer, indent string, entries []entry) error {
	inner := indent + "  "
	for _, e := range entries {
		line := strings.TrimSpace(symbolInMarkdown(e.mark) + " **" + escapeMarkdown(e.name) + "**")
		if e.facts != "" {
			line += ": " + escapeMarkdown(e.facts)
		}
		fmt.Fprint(w, indent, "- ", line)
		for _, n := range e.notes {
			fmt.Fprint(w, "\\\n", inner, escapeMarkdown(n.text))
		}
		fmt.Fprintln(w)
		if err := markdownTable(w, inner, e.rows); err != nil {
			return err
		}
		if e.rows != nil {
			fmt.Fprintln(w)
		}
		if err := markdownList(w, inner, e.children); err != nil {
			return err
		}
	}
	return nil
}

func markdownTable(w io.Writer, indent string, t *rows) error {
	if t == nil {
		return nil
	}
	row := func(cells []string) {
		fmt.Fprint(w, indent, "|")
		for _, cell := range cells {
			fmt.Fprint(w, " ", escapeMarkdown(cell), " |")
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w)
	row(t.header)
	fmt.Fprintln(w, indent+"|"+strings.Repeat("---|", len(t.header)))
	for cells, err := range t.cells {
		if err != nil {
			return err
		}
		row(cells)
	}
	if t.left > 0 {
		fmt.Fprintf(w, "\n%s… and %s more\n", indent, result.Number(t.left))
	}
	return nil
}

// escapeMarkdown makes text one line that means nothing in CommonMark or in GitHub's additions, wherever it stands.
func escapeMarkdown(text string) string {
	text = strings.TrimSpace(terminal.Clean(text))
	afterNumber := len(text) - len(strings.TrimLeft(text, "0123456789"))
	var escaped strings.Builder
	for i, r := range text {
		before, after := text[:i], text[i+1:]
		switch {
		case strings.ContainsRune("\\`*_[]<>|&~#$@", r),
			i == afterNumber && strings.ContainsRune("-+=.):", r),                         // could start a list or a rule
			r == ':' && after != "" && !unicode.IsSpace(rune(after[0])),                   // an address or an emoji
			r == '.' && strings.EqualFold(before[max(len(before)-len("www"), 0):], "www"): // an address
			escaped.WriteByte('\\')
		}
		escaped.WriteRune(r)
	}
	return escaped.String()
}
