package convert

import (
	"bytes"
	"strconv"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

// toText gives the text of a value, of whatever length.
func (c *conversion) toText() Func {
	switch k := c.from.Kind; {
	case k.HoldsText():
		return nil
	case k.IsBinary() && c.to.Kind == dt.NText:
		return c.decodeUTF16
	case k.IsBinary() && c.to.Kind == dt.Text:
		return c.decode
	case k.IsBinary():
		return bytesToHex
	case k == dt.Date && !c.locale.DatesKnown():
		return func(_ *dt.Arena, v dt.Value) (dt.Value, *diag.Error) { return c.unknownFormat(v, "dates") }
	case k.IsNumber() && !c.locale.NumbersKnown():
		return c.wholeToText
	case k == dt.Date:
		return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
			return dt.WideValue(a.Keep(c.locale.AppendDate(a.Small(), v.Ticks()))), nil
		}
	}
	return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
		return dt.ASCIIValue(a.Keep(c.format(a.Small(), v))), nil
	}
}

// wholeToText writes the numbers that need no decimal separator.
func (c *conversion) wholeToText(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	text := c.format(a.Small(), v)
	if bytes.IndexByte(text, c.locale.Decimal) >= 0 {
		return c.unknownFormat(v, "numbers")
	}
	return dt.ASCIIValue(a.Keep(text)), nil
}

// format writes a Boolean, number, date or GUID into an empty buffer as a cast does.
func (c *conversion) format(buffer []byte, v dt.Value) []byte {
	switch k := c.from.Kind; {
	case k.IsDecimal():
		return c.localize(formatDecimal(buffer, v.Exact(), c.from))
	case k.IsFloat():
		return c.localize(dec.AppendFloat(buffer, v.Float(), 8*k.Size()))
	case k.IsTemporal() && k != dt.DBDate:
		return formatTemporal(buffer, v, c.from)
	case k == dt.GUID:
		return append(dt.AppendGUID(append(buffer, '{'), v, dt.UpperHex), '}')
	}
	return c.from.Append(buffer, v)
}

func (c *conversion) localize(number []byte) []byte {
	if point := bytes.IndexByte(number, '.'); point >= 0 {
		number[point] = c.locale.Decimal
	}
	return number
}

func formatDecimal(buffer []byte, a dec.Int, t dt.Type) []byte {
	text := dec.Append(buffer, a, t.Scale)
	switch {
	case t.Scale == 0:
		return text
	case t.Kind != dt.Numeric:
		return bytes.TrimSuffix(bytes.TrimRight(text, "0"), []byte("."))
	case a.Abs().Less(dec.Pow10(t.Scale)):
		zero := bytes.IndexByte(text, '0')
		return append(text[:zero], text[zero+1:]...)
	}
	return text
}

func formatTemporal(text []byte, v dt.Value, t dt.Type) []byte {
	local := v.Ticks() + int64(v.Offset())*calendar.Minute
	if t.Kind.IsDate() {
		text = append(calendar.AppendDate(text, local), ' ')
	}
	text = calendar.AppendClock(text, local)
	switch {
	case t.Kind == dt.DBTimestamp && local%calendar.Second == 0:
		return text
	case t.Kind == dt.DBTimestamp:
		return calendar.AppendFraction(text, '.', local, 9)
	case t.Kind == dt.FileTime:
		return calendar.AppendFraction(text, ':', local, t.Scale)
	}
	text = calendar.AppendFraction(text, '.', local, t.Scale)
	if t.Kind == dt.DBTimestampOffset {
		text = calendar.AppendOffset(append(text, ' '), v.Offset())
	}
	return text
}

// fitText holds text to the length and code page of the target.
func (c *conversion) fitText() Func {
	limit := c.to.Length
	if c.to.CodePage != 0 {
		page := codepage.Find(c.to.CodePage)
		return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
			if v.IsASCII() && (limit == dt.Open || v.Units() <= limit) {
				return v, nil
			}
			return c.fitPage(a, v, page)
		}
	}
	if limit == dt.Open {
		return nil
	}
	return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
		if v.Units() <= limit {
			return v, nil
		}
		return v.Slice(0, limit), c.tooLong(a, v, v.Units(), "characters")
	}
}

// fitPage counts text in the bytes of a code page. In the cut value, question marks stand for missing characters.
func (c *conversion) fitPage(a *dt.Arena, v dt.Value, page *codepage.Page) (dt.Value, *diag.Error) {
	size, missing := EncodedSize(v, page)
	if missing < 0 && (c.to.Length == dt.Open || size <= c.to.Length) {
		return v, nil
	}
	cut, err := a.Reserve(int64(v.Size()))
	if err != nil {
		return dt.NullValue(), err
	}
	for s, used := v.Data(), 0; s != ""; {
		r, n := wstr.Rune(s)
		if page.Width(r) == 0 {
			r = '?'
		}
		used += page.Width(r)
		if c.to.Length != dt.Open && used > c.to.Length {
			break
		}
		cut = wstr.AppendRune(cut, r)
		s = s[n:]
	}
	if missing < 0 {
		return dt.WideValue(a.Keep(cut)), c.tooLong(a, v, size, "bytes")
	}
	text := dt.Of(dt.WStr)
	return dt.WideValue(a.Keep(cut)), diag.New(diag.Truncation, diag.TruncationAsError,
		"%s has the character %#U, which code page %d lacks", text.Show(v), missing, c.to.CodePage).
		Advise("Use DT_WSTR, or a code page that has it, such as %d", codepage.UTF8)
}

// EncodedSize returns the bytes that text takes in a code page, and the first character that the page lacks, or -1.
func EncodedSize(v dt.Value, page *codepage.Page) (size int, missing rune) {
	if v.IsASCII() {
		return v.Size(), -1
	}
	missing = -1
	for s := v.Data(); s != ""; {
		r, n := wstr.Rune(s)
		width := page.Width(r)
		if width == 0 && missing < 0 {
			missing = r
		}
		size += max(width, 1)
		s = s[n:]
	}
	return size, missing
}

func (c *conversion) tooLong(a *dt.Arena, v dt.Value, length int, units string) *diag.Error {
	if a.Terse {
		return a.Unworded(diag.Truncation)
	}
	cure := "Use a length of at least %d"
	if c.to.Kind.IsString() {
		cure += ", or cut the text first with LEFT"
	}
	return diag.New(diag.Truncation, diag.TruncationAsError, "%s has %d %s, but %s holds %d",
		c.to.Show(v), length, units, c.to, c.to.Length).Advise(cure, length)
}

// decode reads bytes in the target's code page.
func (c *conversion) decode(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	text, valid := codepage.Find(c.to.CodePage).Decode(v.Data())
	if !valid {
		return c.failed(a, v, "its bytes are not text in code page "+strconv.Itoa(c.to.CodePage),
			"Name the code page that it was saved in")
	}
	units, pairs := wstr.Measure(text)
	return copyText(a, text, units, pairs)
}

func (c *conversion) decodeUTF16(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	if v.Size()%2 != 0 {
		return c.failed(a, v, "UTF-16 text has an even number of bytes", "Cast it to DT_TEXT with its code page")
	}
	buffer, err := a.Reserve(int64(v.Size()))
	if err != nil {
		return dt.NullValue(), err
	}
	for s := v.Data(); s != ""; s = s[2:] {
		buffer = wstr.AppendRune(buffer, rune(s[0])|rune(s[1])<<8)
	}
	return dt.TextValue(a.Keep(buffer), v.Size()/2), nil
}
