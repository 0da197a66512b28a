package sniff

import (
	"slices"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
)

const textType = "TEXT"

// SuggestTypes returns a SQL type for each column that nine in ten of its first cells fit. Columns whose
// reading depends on a locale that the file does not show stay TEXT, with a note.
func (f *Findings) SuggestTypes() []string {
	var columns Columns
	types, cellsOf := make([]string, len(f.Names)), make([][]string, len(f.Names))
	for i := range f.Names {
		cellsOf[i] = columnOf(f.rows, i)
		types[i] = otherType(cellsOf[i])
		for t := range Topics {
			if nearlyAll(cellsOf[i], t.isReadable) {
				columns[t] = append(columns[t], i)
				break
			}
		}
	}
	verdicts, err := f.Survey(columns, false)
	if err != nil { // the file cannot be read to its end, so only what every locale reads alike gets a type
		verdicts = columns.In(locale.Default())
	}
	var noted [Topics]bool
	for _, v := range verdicts {
		t, cells := v.topic, cellsOf[v.Column]
		if v.Doubt != nil && !noted[t] {
			f.Notes, noted[t] = append(f.Notes, v.Doubt), true
		}
		switch unsure := err != nil || v.Doubt != nil; {
		case unsure && slices.ContainsFunc(cells, func(cell string) bool { return t.judge(cell) != neutral }):
		case !nearlyAll(cells, func(cell string) bool { _, ok := t.read(v.Locale, cell); return ok }):
		case t == Numbers:
			types[v.Column] = numberType(cells, v.Locale)
		default:
			types[v.Column] = dateType(cells, v.Locale)
		}
	}
	return types
}

func nearlyAll(cells []string, fits func(string) bool) bool {
	misfits := 0
	for _, cell := range cells {
		if !fits(cell) {
			if misfits++; misfits*10 > len(cells) {
				return false
			}
		}
	}
	return len(cells) > 0
}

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

func otherType(cells []string) string {
	const guidSize = 36
	switch {
	case nearlyAll(cells, func(cell string) bool { return SameName(cell, "true") || SameName(cell, "false") }):
		return "BOOLEAN"
	case nearlyAll(cells, func(cell string) bool {
		cell = strings.Trim(cell, " {}")
		return len(cell) == guidSize && uuid.Validate(cell) == nil
	}):
		return "UNIQUEIDENTIFIER"
	}
	return textType
}

func numberType(cells []string, l *locale.Locale) string {
	const moneyScale, moneyDigits, intDigits = 4, 14, 18
	var whole, scale int
	var exponent, currency bool
	for _, cell := range cells {
		n, problem := l.ReadNumber(cell, locale.Strict)
		if problem != locale.None {
			continue
		}
		if len(n.Whole) > 1 && n.Whole[0] == '0' {
			return textType // a code, whose zeros count
		}
		whole, scale, exponent = max(whole, len(n.Whole)), max(scale, len(n.Fraction)), exponent || n.Exponent != 0
		currency = currency || strings.ContainsAny(cell, "$€£¥")
	}
	switch {
	case whole > intDigits:
		return textType
	case exponent || scale > moneyScale || scale > 0 && whole > moneyDigits:
		return "REAL"
	case currency && whole <= moneyDigits:
		return "MONEY"
	case scale > 0:
		return "DECIMAL(18," + strconv.Itoa(max(scale, 2)) + ")"
	}
	return "INT"
}

func dateType(cells []string, l *locale.Locale) string {
	var dates, clocks, fractions, offsets bool
	for _, cell := range cells {
		if m, problem := l.ReadDate(cell, locale.Strict); problem == locale.None {
			dates, clocks, offsets = dates || m.HasDate, clocks || m.HasClock, offsets || m.Offset != 0
			fractions = fractions || m.Clock%calendar.Millisecond != 0
		}
	}
	switch {
	case !dates:
		return "TIME"
	case offsets:
		return "DATETIMEOFFSET"
	case fractions:
		return "DATETIME2"
	case clocks:
		return "DATETIME"
	}
	return "DATE"
}
