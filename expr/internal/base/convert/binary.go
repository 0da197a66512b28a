package convert

import (
	"encoding/binary"
	"encoding/hex"
	"slices"
	"strings"
	"unsafe"

	"github.com/google/uuid"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

const guidSize = len(uuid.UUID{})

// toBytes gives the bytes of a value, however many.
func (c *conversion) toBytes() Func {
	switch k := c.from.Kind; {
	case k.IsBinary():
		return nil
	case k.IsInteger():
		return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
			return dt.BytesValue(a.Keep(binary.LittleEndian.AppendUint64(a.Small(), uint64(v.Int()))[:k.Size()])), nil
		}
	case k == dt.GUID:
		return swapGUID
	case c.to.Kind == dt.Bytes:
		return c.bytesFromHex
	case c.from.CodePage != 0:
		return c.encode
	}
	return encodeUTF16
}

func (c *conversion) fitBytes() Func {
	if c.to.Length == dt.Open {
		return nil
	}
	return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
		if v.Size() <= c.to.Length {
			return v, nil
		}
		return dt.BytesValue(v.Data()[:c.to.Length]), c.tooLong(a, v, v.Size(), "bytes")
	}
}

func bytesToHex(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	buffer, err := a.Reserve(2 * int64(v.Size()))
	if err != nil {
		return dt.NullValue(), err
	}
	return dt.ASCIIValue(a.Keep(dt.AppendHex(buffer, v.Data(), dt.UpperHex))), nil
}

func (c *conversion) bytesFromHex(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	digits := v.Data()
	if c.mode == locale.Strict {
		digits = strings.TrimPrefix(locale.Trim(digits), "0x")
	}
	buffer, err := a.Reserve(int64(len(digits) / 2))
	if err != nil {
		return dt.NullValue(), err
	}
	buffer, notHex := hex.AppendDecode(buffer, unsafe.Slice(unsafe.StringData(digits), len(digits)))
	if notHex != nil {
		return c.failed(a, v, "it is not pairs of hexadecimal digits", "Pass bytes as a BLOB")
	}
	return dt.BytesValue(a.Keep(buffer)), nil
}

func (c *conversion) encode(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	buffer, err := a.Reserve(int64(v.Size()))
	if err != nil {
		return dt.NullValue(), err
	}
	return dt.BytesValue(a.Keep(append(buffer, codepage.Find(c.from.CodePage).Encode(wstr.UTF8(v.Data()))...))), nil
}

func encodeUTF16(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	buffer, err := a.Reserve(2 * int64(v.Units()))
	if err != nil {
		return dt.NullValue(), err
	}
	for s := v.Data(); s != ""; {
		unit, size := wstr.Unit(s)
		buffer = binary.LittleEndian.AppendUint16(buffer, uint16(unit))
		s = s[size:]
	}
	return dt.BytesValue(a.Keep(buffer)), nil
}

func (c *conversion) toGUID() Func {
	if c.from.Kind.HoldsText() {
		return c.guidFromText
	}
	return Then(c.needGUIDSize, swapGUID)
}

func (c *conversion) needGUIDSize(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	if v.Size() != guidSize {
		return c.failed(a, v, "a GUID has 16 bytes", "Pass a GUID's digits as text")
	}
	return v, nil
}

// swapGUID goes between RFC 4122 order, which values hold, and Windows' memory, where the first three fields are reversed.
func swapGUID(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	buffer := append(a.Small(), v.Data()...)
	slices.Reverse(buffer[:4])
	slices.Reverse(buffer[4:6])
	slices.Reverse(buffer[6:8])
	return dt.BytesValue(a.Keep(buffer)), nil
}

func (c *conversion) guidFromText(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
	const dashedLength = 36
	text := locale.Trim(v.Data())
	if len(text) == dashedLength+2 && text[0] == '{' && text[len(text)-1] == '}' {
		text = text[1 : len(text)-1]
	}
	// uuid.Parse takes other lengths too, without looking at what surrounds the digits.
	if len(text) == dashedLength || len(text) == 2*guidSize && c.mode == locale.Strict {
		if id, err := uuid.Parse(text); err == nil {
			return dt.BytesValue(a.Keep(append(a.Small(), id[:]...))), nil
		}
	}
	return c.failed(a, v, "it is not a GUID", "Write it as {01234567-89AB-CDEF-0123-456789ABCDEF}")
}
