package sniff

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// fixedColumns returns columns of those widths. A file that is one long line has no row delimiter, unless one is given.
func fixedColumns(widths []int, s sample, terminator string) []records.Column {
	columns := make([]records.Column, len(widths))
	total := 0
	for i, width := range widths {
		columns[i].Width = width
		total += width
	}
	text := strings.TrimRight(s.text, "\r\n")
	if s.skipped > 0 || strings.ContainsAny(text, "\r\n") || utf8.RuneCountInString(text) <= total {
		terminator = cmp.Or(terminator, records.LineEnd)
	}
	columns[len(columns)-1].Delimiter = terminator
	return columns
}

// isAligned reports whether most lines have a run of spaces.
func isAligned(text string) bool { return strings.Count(text, "  ") > records.CountLines(text)/2 }

// widthsOfRuler returns the widths that a row of dashes shows under a header, as sqlcmd writes it, or nil.
func widthsOfRuler(text string) []int {
	const mostLinesAbove = 5
	lines := strings.FieldsFunc(text, isLineEnd)
	ruler := slices.IndexFunc(lines[:min(len(lines), mostLinesAbove+1)], func(line string) bool {
		return strings.Trim(line, "- ") == "" && strings.Contains(line, "- -")
	})
	if ruler < 1 {
		return nil
	}
	widths := findWidths(lines[ruler])
	if widths == nil {
		return nil
	}
	// Each column but the last must end in a space, in the header and in most of the lines below.
	fits := func(line string) bool {
		characters := []rune(line)
		end := 0
		for _, width := range widths[:len(widths)-1] {
			end += width
			if end <= len(characters) && characters[end-1] != ' ' {
				return false
			}
		}
		return true
	}
	if below := lines[ruler+1:]; !fits(lines[ruler-1]) || 3*countFunc(below, fits) < 2*len(below) {
		return nil
	}
	return widths
}

// findWidths returns the widths of the columns between the positions where every line has a space, or nil.
func findWidths(text string) []int {
	var used []bool
	for line := range strings.FieldsFuncSeq(text, isLineEnd) {
		for i, r := range []rune(line) {
			if i == len(used) {
				used = append(used, false)
			}
			used[i] = used[i] || r != ' '
		}
	}
	var widths []int
	start := 0
	for i := slices.Index(used, true) + 1; i < len(used); i++ {
		if i > 0 && used[i] && !used[i-1] {
			widths = append(widths, i-start)
			start = i
		}
	}
	if len(widths) == 0 || len(widths) >= records.MaxColumns {
		return nil
	}
	return append(widths, len(used)-start)
}

func cureByWidths(widths []int) string {
	return "Give their widths, as in widths=" + Literal(cmp.Or(WidthList(widths), "10,25,8"))
}

// WidthList spells widths as the option takes them.
func WidthList(widths []int) string {
	spelled := make([]string, len(widths))
	for i, width := range widths {
		spelled[i] = strconv.Itoa(width)
	}
	return strings.Join(spelled, ",")
}
