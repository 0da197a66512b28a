package sniff

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
)

// Topic is what a locale decides about a column.
type Topic uint8

// The topics. Each has two styles, which read some text differently.
const (
	Numbers Topic = iota // a decimal point, or a decimal comma
	Dates                // the month first, or the day
	Topics
)

const german = 1031

// styles lists the ids of the locales of each style. They differ among themselves in currency signs,
// group separators and the names of months, so they refuse different text but never disagree on a value.
var styles = [Topics][2][]int64{
	Numbers: {{locale.DefaultID, 2057, 2055, 1041, 1042}, {german, 1036, 1046, 1045, 1029, 1030, 1053, 1049, 1055}},
	Dates:   {{locale.DefaultID}, {2057, german, 1036, 3082, 2058, 1040, 1043, 1046, 1045, 1029, 1030, 1049, 1055}},
}

// reading is what a cell says about the style of its file.
type reading uint8

const (
	firstStyle  reading = iota // only this style reads it
	secondStyle                // or only this one
	ambiguous                  // the styles give it different values
	neutral                    // they give it the same value, or none
)

// isPlain is a quick test for most neutral cells: whole numbers, times, and dates that start with the year.
func (t Topic) isPlain(cell string) bool {
	if t == Dates {
		if len(cell) < len("1/1/2024") {
			return true
		}
		startsWithYear := cell[0]-'0' <= 9 && cell[1]-'0' <= 9 && cell[2]-'0' <= 9
		return startsWithYear || len(cell) == len("12:00:00") && cell[2] == ':'
	}
	for i := range len(cell) {
		if cell[i] == '.' || cell[i] == ',' {
			return false
		}
	}
	return true
}

func (t Topic) judge(cell string) reading {
	if t.isPlain(cell) || !strings.ContainsAny(cell, digits) {
		return neutral
	}
	cell = strings.ReplaceAll(cell, "€", "") // is written in either style, although only locales of one have it
	first, inFirst := t.readInStyle(firstStyle, cell)
	second, inSecond := t.readInStyle(secondStyle, cell)
	switch {
	case inFirst && inSecond && first != second:
		return ambiguous
	case inFirst == inSecond:
		return neutral
	case inFirst:
		return firstStyle
	}
	return secondStyle
}

func (t Topic) readInStyle(style reading, cell string) (key int64, ok bool) {
	for _, id := range styles[t][style] {
		if key, ok := t.read(locale.Find(id), cell); ok {
			return key, true
		}
	}
	return 0, false
}

// isReadable reports whether some locale reads a cell.
func (t Topic) isReadable(cell string) bool {
	if t == Dates && !strings.ContainsAny(cell, "-/.:") && !isValue(cell) { // such as 1 2 2020
		return false
	}
	_, ok := t.readInStyle(firstStyle, cell)
	if !ok {
		_, ok = t.readInStyle(secondStyle, cell)
	}
	return ok
}

// read returns a key that differs between two readings of one cell just if their values do.
func (t Topic) read(l *locale.Locale, cell string) (key int64, ok bool) {
	if t == Dates {
		moment, problem := l.ReadDate(cell, locale.Strict)
		return moment.Midnight, problem == locale.None
	}
	number, problem := l.ReadNumber(cell, locale.Strict)
	return int64(len(number.Fraction)), problem == locale.None
}

// cure names the options that settle the topic.
func (t Topic) cure() string {
	if t == Dates {
		return "Give locale=1033 if the month comes first, " +
			"or an id such as locale=2057 (en-GB) or locale=1031 (de-DE) if the day does"
	}
	return "Give locale=1033 for a decimal point, or an id such as locale=1031 (de-DE) for a decimal comma"
}

func (t Topic) question() string {
	if t == Dates {
		return "whether the day or the month comes first"
	}
	return "whether a point or a comma marks decimals"
}
