package compare

import (
	"cmp"
	"math"
	"strings"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// kind is what a cell can be read as. Cells of different kinds are never equal, and sort in this order.
type kind uint8

const (
	nullKind kind = iota
	numberKind
	dateKind
	timeKind
	textKind
	blobKind
)

// value is a cell with its meaning.
//
// Text that spells a number always has that meaning, since the other side may hold a number. That it must still
// equal other text exactly is decided only for each pair, by equal.
type value struct {
	cell   typebridge.Cell
	kind   kind
	number number
	ticks  int64 // of a date in UTC, or of a time
}

// read sets v to the meaning of a cell.
func (c *column) read(v *value, cell typebridge.Cell) {
	*v = value{cell: cell}
	switch cell.Class() {
	case typebridge.Integer:
		v.kind = numberKind
		v.number = integerNumber(cell.Integer())
	case typebridge.Real:
		v.kind = numberKind
		v.number = number{nearest: cell.Real()}
	case typebridge.Text:
		c.readText(v)
	case typebridge.Blob:
		v.kind = blobKind
	}
}

func (c *column) readText(v *value) {
	text := strings.Trim(v.cell.Data(), " ")
	if n, isNumber := parseNumber(text); isNumber {
		v.kind = numberKind
		v.number = n
		return
	}
	switch {
	case text == "" && c.typed[sideA] != c.typed[sideB]: // as an empty cell of a file is read into a typed column
		v.kind = nullKind
	case c.isBool && strings.EqualFold(text, "true"):
		v.kind = numberKind
		v.number.nearest = 1
	case c.isBool && strings.EqualFold(text, "false"):
		v.kind = numberKind
	case c.moments != nil:
		v.kind, v.ticks = c.moments.read(text)
	default:
		v.kind = textKind
	}
}

// equal reports whether the values of the two sides count as the same.
func (c *column) equal(a, b *value, tolerance float64) bool {
	if a.kind != numberKind || b.kind != numberKind {
		return order(a, b) == 0
	}
	if a.cell.Class() == typebridge.Text && b.cell.Class() == typebridge.Text {
		if !c.typed[sideA] && !c.typed[sideB] {
			return a.cell.Data() == b.cell.Data()
		}
		return withinTolerance(a, b, tolerance) // which goes by all their digits
	}
	return a.number == b.number || tolerance > 0 && withinTolerance(a, b, tolerance)
}

// order compares the meanings of two values.
func order(a, b *value) int {
	if a.kind != b.kind {
		return cmp.Compare(a.kind, b.kind)
	}
	switch a.kind {
	case numberKind:
		return cmp.Or(cmp.Compare(a.number.nearest, b.number.nearest), strings.Compare(a.number.digits, b.number.digits))
	case dateKind, timeKind:
		return cmp.Compare(a.ticks, b.ticks)
	case textKind, blobKind:
		return strings.Compare(a.cell.Data(), b.cell.Data())
	}
	return 0
}

// apart reports whether no value up to low can equal one from high on, where low sorts first.
func apart(low, high *value, tolerance float64) bool {
	if low.kind != numberKind || high.kind != numberKind || tolerance == 0 {
		return order(low, high) != 0
	}
	x, y := low.number.nearest, high.number.nearest
	return x != y && (math.IsInf(y-x, 0) || y-x > tolerance+floatNoise(x, y, tolerance))
}

// momentReader reads text as a date or a time, by the rules of a declared input.
type momentReader struct{ date, clock *expr.Reader }

func newMomentReader() *momentReader {
	return &momentReader{
		date:  expr.NewReader(typebridge.Declared("DATETIMEOFFSET(7)")),
		clock: expr.NewReader(typebridge.Declared("TIME(7)")),
	}
}

// read returns textKind for what is neither.
func (r *momentReader) read(text string) (kind, int64) {
	if v, _ := r.date.Try(expr.Text(text)); !v.IsNull() {
		return dateKind, ticksOf(v.Time())
	}
	if v, _ := r.clock.Try(expr.Text(text)); !v.IsNull() {
		return timeKind, ticksOf(v.Time())
	}
	return textKind, 0
}

func ticksOf(t time.Time) int64 {
	const tick = 100 * time.Nanosecond
	return t.Unix()*int64(time.Second/tick) + int64(t.Nanosecond())/int64(tick)
}
