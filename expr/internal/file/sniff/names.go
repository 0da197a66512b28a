package sniff

import (
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
)

// tidyName returns a name without the spaces around it, and on one line.
func tidyName(name string) string {
	return locale.Trim(strings.Join(strings.FieldsFunc(name, func(r rune) bool { return r < ' ' }), " "))
}

// SameName reports whether two spellings name one column.
func SameName(a, b string) bool { return strings.EqualFold(locale.Trim(a), locale.Trim(b)) }

// usableNames numbers the columns that have no name, and adds _2 and so on to a name that is taken.
// A name that it makes up is never one that the header has.
func usableNames(header []cell, count int) []string {
	names := make([]string, count)
	taken := map[string]bool{"ssis_fault": true}
	var unnamed []int
	for i := range names {
		if i < len(header) {
			names[i] = tidyName(header[i].text)
		}
		if key := strings.ToLower(names[i]); key == "" || taken[key] {
			unnamed = append(unnamed, i)
		} else {
			taken[key] = true
		}
	}
	suffixes := map[string]int{}
	for _, i := range unnamed {
		if names[i] == "" {
			names[i] = "Column" + strconv.Itoa(i+1)
		}
		stem := names[i]
		key := strings.ToLower(stem)
		for taken[strings.ToLower(names[i])] {
			suffixes[key]++
			names[i] = stem + "_" + strconv.Itoa(suffixes[key]+1)
		}
		taken[strings.ToLower(names[i])] = true
	}
	return names
}
