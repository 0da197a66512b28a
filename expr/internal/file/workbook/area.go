package workbook

import (
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

const (
	maxColumns = 16384 // XFD
	letters    = 26
)

// Area is a sheet, or a rectangle in it. Its bounds count from 1 and belong to it. A bound of 0 is none.
type Area struct {
	Sheet                    string
	Top, Left, Bottom, Right int
}

func (a Area) holds(row, column int) bool {
	return within(row, a.Top, a.Bottom) && within(column, a.Left, a.Right)
}

func within(n, first, last int) bool { return n >= first && (last == 0 || n <= last) }

// Reference names a cell as Excel does, such as B3.
func Reference(row, column int) string {
	name := strconv.Itoa(row)
	for ; column > 0; column = (column - 1) / letters {
		name = string(rune('A'+(column-1)%letters)) + name
	}
	return name
}

// parseReference reads B3, or only B or 3, with 0 for what is left out.
func parseReference(text []byte) (row, column int, ok bool) {
	const lowerCase = 'a' - 'A'
	for len(text) > 0 && (text[0]|lowerCase)-'a' < letters && column <= maxColumns {
		column = letters*column + int((text[0]|lowerCase)-'a') + 1
		text = text[1:]
	}
	if len(text) == 0 {
		return 0, column, column > 0 && column <= maxColumns
	}
	row, ok = parseIndex(text)
	return row, column, ok && row > 0 && column <= maxColumns
}

// parseRange reads B3:F90, $B$3:$F$90, B3:F, B:F, 3:90 or B3.
func parseRange(sheet, text string) (Area, bool) {
	first, last, paired := strings.Cut(strings.ReplaceAll(text, "$", ""), ":")
	if !paired {
		last = first
	}
	top, left, firstOK := parseReference([]byte(first))
	bottom, right, lastOK := parseReference([]byte(last))
	ordered := within(top, 0, bottom) && within(left, 0, right)
	whole := paired || top > 0 && left > 0
	return Area{Sheet: sheet, Top: top, Left: left, Bottom: bottom, Right: right}, firstOK && lastOK && ordered && whole
}

// Find returns the area that a name stands for, in any letter case:
//
//	Orders, Orders$, [Orders$] or 'Orders$'   a sheet
//	Orders$B3:F90 or Orders!B3:F90            a range in it
//	Prices or Orders$Prices                   a defined name, of the workbook or of a sheet
//	B3:F90                                    a range in the only sheet that has cells
//
// The empty name stands for that sheet as a whole.
func (b *Book) Find(name string) (Area, error) {
	if name == "" {
		return b.onlySheet()
	}
	for _, spelling := range []string{name, sqltext.Unquote(name), sqltext.Unquote(sqltext.Unquote(name))} {
		if area, found, err := b.find(spelling); found {
			return area, err
		}
	}
	if area, ok := parseRange("", name); ok && strings.Contains(name, ":") {
		only, err := b.onlySheet()
		area.Sheet = only.Sheet
		return area, err
	}
	return Area{}, b.unknownName(name)
}

// FindTable is Find as Microsoft's driver has it, for which a name without a $ is a defined name before it is a sheet.
func (b *Book) FindTable(name string) (Area, error) {
	if defined, ok := b.definedName("", sqltext.Unquote(name)); ok {
		return b.areaOf(defined)
	}
	return b.Find(name)
}

func (b *Book) find(name string) (area Area, found bool, err error) {
	if s, ok := b.sheetNamed(name); ok {
		return Area{Sheet: s.name}, true, nil
	}
	if defined, ok := b.definedName("", name); ok {
		area, err = b.areaOf(defined)
		return area, true, err
	}
	// The name of a sheet may hold these marks too, so the longest that fits is taken.
	for i := strings.LastIndexAny(name, "$!"); i > 0; i = strings.LastIndexAny(name[:i], "$!") {
		if s, ok := b.sheetNamed(name[:i]); ok {
			area, err = b.inSheet(s.name, name[i+1:])
			return area, true, err
		}
	}
	return Area{}, false, nil
}

// inSheet returns the area that follows the name of a sheet.
func (b *Book) inSheet(sheet, rest string) (Area, error) {
	if rest == "" {
		return Area{Sheet: sheet}, nil
	}
	if area, ok := parseRange(sheet, rest); ok {
		return area, nil
	}
	if defined, ok := b.definedName(sheet, rest); ok {
		return b.areaOf(defined)
	}
	return Area{}, inputError("Write it from its top left to its bottom right, as in "+sheet+"$B3:F90",
		"%s is not a range of cells", phrase.Quote(rest))
}

// sheetNamed also takes a name in quotes, and with the # that Microsoft's driver writes for a full stop.
func (b *Book) sheetNamed(name string) (sheet, bool) {
	unquoted := sqltext.Unquote(name)
	for _, spelling := range []string{name, unquoted, strings.ReplaceAll(unquoted, "#", ".")} {
		for _, s := range b.sheets {
			if strings.EqualFold(s.name, spelling) {
				return s, true
			}
		}
	}
	return sheet{}, false
}

func (b *Book) definedName(scope, name string) (definedName, bool) {
	for _, defined := range b.names {
		if defined.scope == scope && strings.EqualFold(defined.name, name) {
			return defined, true
		}
	}
	return definedName{}, false
}

// areaOf reads a formula such as 'My Orders'!$B$3:$F$90.
func (b *Book) areaOf(defined definedName) (Area, error) {
	if i := strings.LastIndexByte(defined.formula, '!'); i > 0 {
		s, found := b.sheetNamed(defined.formula[:i])
		if area, ok := parseRange(s.name, defined.formula[i+1:]); found && ok {
			return area, nil
		}
	}
	return Area{}, inputError("Name a sheet, or a range such as Orders$B3:F90",
		"the name %s stands for %s, which is not one range of cells", phrase.Quote(defined.name), phrase.Quote(defined.formula))
}

// onlySheet returns the one sheet that has cells, or the first if none has.
func (b *Book) onlySheet() (Area, error) {
	if len(b.sheets) == 0 {
		return Area{}, inputError("Check that this is the right file", "the workbook has no worksheet")
	}
	var used []string
	for _, s := range b.sheets {
		rows, err := b.Rows(Area{Sheet: s.name})
		if err != nil {
			return Area{}, err
		}
		if rows.Next() {
			used = append(used, s.name)
		}
		if err := rows.Err(); err != nil {
			return Area{}, err
		}
		if len(used) > maxListed {
			break
		}
	}
	switch len(used) {
	case 0:
		return Area{Sheet: b.sheets[0].name}, nil
	case 1:
		return Area{Sheet: used[0]}, nil
	}
	return Area{}, inputError("Name one, as in sheet="+sqltext.QuoteText(used[0]), "several sheets have cells: %s", list(used))
}

func (b *Book) unknownName(name string) error {
	known := b.Sheets()
	cure := "Name one of its sheets: " + list(known)
	for _, defined := range b.names {
		if defined.scope == "" {
			known = append(known, defined.name)
		}
	}
	bare, _, _ := strings.Cut(sqltext.Unquote(name), "$")
	if nearest := phrase.Nearest(bare, known); nearest != "" {
		cure = "Did you mean " + phrase.Quote(nearest) + "?"
	}
	return inputError(cure, "the workbook has no sheet or range named %s", phrase.Quote(name))
}

// maxListed is the number of sheets that a message names.
const maxListed = 12

func list(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), maxListed)] {
		quoted = append(quoted, phrase.Quote(name))
	}
	if len(names) > maxListed {
		quoted = append(quoted, "and more")
	}
	return strings.Join(quoted, ", ")
}
