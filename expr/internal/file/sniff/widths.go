package sniff

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// fixedColumns returns columns of those widths. A file that is one long line has no row delimiter.
func fixedColumns(widths []int, s sample) []records.Column {
	columns, total := make([]records.Column, len(widths)), 0
	for i, width := range widths {
		columns[i].Width, total = width, total+width
	}
	if text := strings.TrimRight(s.text, "\r\n"); s.skipped > 0 || strings.ContainsAny(text, "\r\n") || utf8.RuneCountInString(text) <= total {
		columns[len(columns)-1].Delimiter = records.LineEnd
	}
	return columns
}

// findWidths returns the widths of the columns between the places where every line has a space, or nil.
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
			widths, start = append(widths, i-start), i
		}
	}
	if len(widths) == 0 || len(widths) >= records.MaxColumns {
		return nil
	}
	return append(widths, len(used)-start)
}

// WidthList spells widths as the option takes them.
func WidthList(widths []int) string {
	spelled := make([]string, len(widths))
	for i, width := range widths {
		spelled[i] = strconv.Itoa(width)
	}
	return strings.Join(spelled, ",")
}
