package component

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/workbook"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// sheetTable reads a sheet or a range of a workbook as Excel's driver does.
type sheetTable struct {
	*Context
	file    openedFile
	rows    *workbook.Rows
	columns []sheetColumn
	hasRow  bool // whether rows stands at a row that has not been given
	number  int  // of the next row to give; the driver gives the empty rows between others too
}

// sheetColumn is a wanted column of a sheet.
type sheetColumn struct {
	external.Wanted
	position   int // A is 1
	tag        *variant.Tag
	fromNumber convert.Func
	fromMoment convert.Func
	arena      *dt.Arena
	hasWarned  bool
}

func (c *Context) readsWorkbook() bool {
	return c.Saved.Connection != nil && c.Saved.Connection.Server == model.Excel && !c.Replaced && !c.Env.Tables.IsGiven(c.Saved)
}

// openWorkbook returns the sheet of a component that has no table, for the reason given.
func (c *Context) openWorkbook(request external.Request, noTable *expr.Error) (external.Table, error) {
	if _, _, err := c.Saved.TableText(); err != nil {
		return nil, err
	}
	sheet := c.Saved.TableName().Name
	if sheet == "" {
		return nil, newError(noTable.Code, noTable.Cure,
			"its query does more than pick the columns of one sheet, and there is no table for it")
	}
	found, err := c.Env.Files.Find(c.Saved)
	if noFile, ok := errors.AsType[*expr.Error](err); ok && noFile.Code == expr.CodeInput {
		cure := strings.Join(slices.DeleteFunc([]string{noFile.Cure, noTable.Cure},
			func(s string) bool { return s == "" }), ". ")
		return nil, newError(expr.CodeInput, cure, "%s, and %s", noFile.Message, noTable.Message)
	}
	if err != nil {
		return nil, err
	}
	file, err := open(found[0])
	if err != nil {
		return nil, err
	}
	t := &sheetTable{Context: c, file: file}
	if err := t.start(sheet, request.Columns); err != nil {
		file.Close()
		return nil, t.inWorkbook(err)
	}
	return t, nil
}

// inWorkbook adds the name of the file to an error of package workbook.
func (t *sheetTable) inWorkbook(err error) error {
	problem, ok := errors.AsType[*expr.Error](err)
	if !ok {
		return external.Unreadable(t.file.name, err)
	}
	code := problem.Code
	if code == expr.CodeUsage { // the package asks for a sheet that this workbook lacks
		code = expr.CodeInput
	}
	return newError(code, problem.Cure, "in the workbook %s, %s", quote(t.file.name), problem.Message)
}

func (t *sheetTable) start(sheet string, wanted []external.Wanted) error {
	book, err := workbook.Open(t.file.File)
	if err != nil {
		return err
	}
	area, err := book.FindTable(sheet)
	if err != nil {
		return err
	}
	left, err := leftEdge(book, area)
	if err != nil {
		return err
	}
	t.rows, err = book.Rows(area)
	if err != nil {
		return err
	}
	t.hasRow = t.rows.Next()
	if !t.hasRow {
		t.Warn("the sheet %s is empty", quote(sheet))
		return t.rows.Err()
	}
	t.number = t.rows.Number()
	var headings []workbook.Cell
	if t.Saved.Connection.HasHeader {
		headings = t.rows.Cells()
	}
	if err := t.findColumns(wanted, headings, left); err != nil {
		return err
	}
	if t.Saved.Connection.HasHeader {
		t.advance()
	}
	return nil
}

// leftEdge returns the column that the driver calls F1: the first of a range, or the first that a sheet's top rows use.
func leftEdge(book *workbook.Book, area workbook.Area) (int, error) {
	const rowsSeen = 100
	if area.Left > 0 {
		return area.Left, nil
	}
	rows, err := book.Rows(area)
	if err != nil {
		return 0, err
	}
	left := 0
	for seen := 0; seen < rowsSeen && left != 1 && rows.Next(); seen++ {
		first := rows.Cells()[0].Column
		left = min(cmp.Or(left, first), first)
	}
	return left, rows.Err()
}

func (t *sheetTable) findColumns(wanted []external.Wanted, headings []workbook.Cell, left int) error {
	positions := headingPositions(headings)
	for _, w := range wanted {
		position, found := positions[headingKey(w.Name)]
		if !found { // a column without a heading is called F1, F2 and so on
			nth, err := strconv.Atoi(strings.TrimPrefix(strings.ToUpper(w.Name), "F"))
			position = left + nth - 1
			hasHeading := slices.ContainsFunc(headings, func(c workbook.Cell) bool {
				return c.Column == position && c.Kind == workbook.Text
			})
			if err != nil || nth < 1 || hasHeading {
				return newError(expr.CodeInput, "Correct the heading in the workbook",
					"the sheet has no column %s", quote(w.Name))
			}
		}
		t.columns = append(t.columns, sheetColumn{
			Wanted: w, position: position, tag: variant.NewTag(w.Type), arena: t.lastingArena(),
			fromNumber: t.converter(dt.Of(dt.R8), w.Type, locale.DefaultID),
			fromMoment: t.converter(dt.Finest(dt.DBTimestamp2), w.Type, locale.DefaultID),
		})
	}
	return nil
}

// headingPositions returns the columns by their names. The driver adds a number to a name that is repeated.
func headingPositions(headings []workbook.Cell) map[string]int {
	positions := map[string]int{}
	for _, heading := range headings {
		name := headingKey(heading.String())
		key := name
		for repeat := 1; positions[key] != 0; repeat++ {
			key = name + strconv.Itoa(repeat)
		}
		positions[key] = heading.Column
	}
	return positions
}

// headingKey is the same for a heading and for the name that the driver makes of it,
// which has at most 64 characters, and others in the place of those that its SQL has a use for.
func headingKey(name string) string {
	const longest = 64
	key := []rune(strings.ToLower(strings.TrimSpace(name)))
	key = key[:min(len(key), longest)]
	for i, r := range key {
		if at := strings.IndexRune(".[]!`\n\r", r); at >= 0 {
			key[i] = rune("#()____"[at])
		}
	}
	return strings.TrimSpace(string(key))
}

func (t *sheetTable) advance() {
	t.number++
	t.hasRow = t.rows.Next()
}

func (t *sheetTable) Next(row *external.Row) error {
	if !t.hasRow {
		if err := t.rows.Err(); err != nil {
			return cmp.Or(t.file.checkUnchanged(), t.inWorkbook(err))
		}
		return cmp.Or(t.file.checkUnchanged(), io.EOF)
	}
	row.Number = int64(t.number)
	clear(row.Cells)
	if t.number < t.rows.Number() {
		t.number++
		return nil
	}
	cells := t.rows.Cells()
	for i := range t.columns {
		column := &t.columns[i]
		at, found := slices.BinarySearchFunc(cells, column.position, func(c workbook.Cell, position int) int {
			return c.Column - position
		})
		if found {
			row.Cells[i] = t.cellValue(cells[at], column)
		}
	}
	t.advance()
	return nil
}

// cellValue returns a cell as its column's type. For a misfit it returns NULL, as the driver does.
func (t *sheetTable) cellValue(cell workbook.Cell, column *sheetColumn) expr.Value {
	v, fits := column.read(cell)
	if !fits && !column.hasWarned {
		column.hasWarned = true
		what := "is not a " + column.Type.String()
		if cell.Kind == workbook.Unsaved {
			what = "is a formula without a saved value"
		}
		t.Warn("the cell %s, and perhaps later ones of the column %s, %s, so it is NULL; Excel's driver makes it so without a word",
			workbook.Reference(t.number, cell.Column), quote(column.Name), what)
	}
	return v
}

func (c *sheetColumn) read(cell workbook.Cell) (v expr.Value, fits bool) {
	isMoment := cell.Kind == workbook.Date || cell.Kind == workbook.DateTime
	switch kind := c.Type.Kind; {
	case cell.Kind == workbook.Error, cell.Kind == workbook.Unsaved:
	case kind.HoldsText():
		return expr.Text(cell.Rounded().String()), true
	case cell.Kind == workbook.Text:
		return expr.Value{}, cell.Text == ""
	case kind == dt.Bool:
		if cell.Kind == workbook.Bool {
			return expr.Bool(cell.Number != 0), true
		}
	case kind.IsTemporal() && isMoment:
		return c.converted(c.fromMoment, dt.TimeValue(cell.Ticks, 0))
	case kind.IsTemporal() && (cell.Kind == workbook.Time || cell.Kind == workbook.Duration):
		return c.converted(c.fromMoment, dt.TimeValue(calendar.DayZero+cell.Ticks, 0))
	case kind.IsNumber() && cell.Kind != workbook.Bool:
		return c.converted(c.fromNumber, dt.FloatValue(cell.Number))
	}
	return expr.Value{}, false
}

func (c *sheetColumn) converted(conversion convert.Func, v dt.Value) (expr.Value, bool) {
	if conversion == nil {
		return expr.Value(variant.New(v, c.tag)), true
	}
	c.arena.Reset() // a number or a date keeps none of it
	converted, err := conversion(c.arena, v)
	if err != nil {
		return expr.Value{}, false
	}
	return expr.Value(variant.New(converted, c.tag)), true
}

func (*sheetTable) IsFiltered() bool { return false }

func (t *sheetTable) Close() { t.file.Close() }
