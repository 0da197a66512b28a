package scalar

import (
	"encoding/binary"
	"encoding/hex"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

const guidSize = 16

// A cell holds a uniqueidentifier in the order in which SQL Server compares it: the last group first, and the
// first three groups backwards. These say where in a cell each byte of the other orders is.
var (
	writtenOrder = [guidSize]byte{15, 14, 13, 12, 11, 10, 9, 8, 6, 7, 0, 1, 2, 3, 4, 5}
	binaryOrder  = [guidSize]byte{12, 13, 14, 15, 10, 11, 8, 9, 6, 7, 0, 1, 2, 3, 4, 5}
)

// guidCell returns the uniqueidentifier that has these bytes in that order. Missing ones are zero.
func guidCell(s *Scratch, bytes string, order *[guidSize]byte) Cell {
	var stored [guidSize]byte
	for i := range min(len(bytes), guidSize) {
		stored[order[i]] = bytes[i]
	}
	return blobCell(s.keep(append(s.bytes, stored[:]...)))
}

// guidBytes is the inverse of guidCell.
func guidBytes(s *Scratch, c Cell, order *[guidSize]byte) string {
	bytes := s.bytes
	for _, place := range order {
		bytes = append(bytes, c.Data()[place])
	}
	return s.keep(bytes)
}

func appendGUID(dst []byte, c Cell) []byte {
	for i, place := range writtenOrder {
		if i == 4 || i == 6 || i == 8 || i == 10 {
			dst = append(dst, '-')
		}
		dst = dt.AppendHex(dst, c.Data()[place:place+1], dt.UpperHex)
	}
	return dst
}

// readGUID takes the five groups, perhaps in braces, and ignores what follows them.
func readGUID(s *Scratch, c Cell) (Cell, error) {
	rest, braced := strings.CutPrefix(c.Data(), "{")
	var buffer [guidSize]byte
	bytes := buffer[:0]
	for i, size := range [...]int{8, 4, 4, 4, 12} {
		var err error
		separated := true
		if i > 0 {
			rest, separated = strings.CutPrefix(rest, "-")
		}
		if !separated || len(rest) < size {
			break
		}
		bytes, err = hex.AppendDecode(bytes, []byte(rest[:size]))
		if err != nil {
			break
		}
		rest = rest[size:]
	}
	if len(bytes) < guidSize || braced && !strings.HasPrefix(rest, "}") {
		return Cell{}, unreadable(8169, c.Data(), Of(GUID))
	}
	return guidCell(s, string(bytes), &writtenOrder), nil
}

func checkBinaryStyle(style int) error {
	if style > 0 {
		return unsupported("the style %d of CONVERT for binary data", style)
	}
	return nil
}

func toBinary(from, to Type, m mode, style int) (Conversion, error) {
	var encode Conversion
	switch k := from.Kind; {
	case k.IsBinary():
	case k == Bit || k.IsInteger():
		return integerToBinary(k, to), nil
	case k == GUID:
		encode = func(s *Scratch, c Cell) (Cell, error) { return blobCell(guidBytes(s, c, &binaryOrder)), nil }
	case k.IsUnicode():
		encode = encodeUTF16
	case k.IsText():
		encode = func(_ *Scratch, c Cell) (Cell, error) { return blobCell(western().Encode(c.Data())), nil }
	default:
		return nil, unsupported("converting %s to %s", k, to.Kind)
	}
	if to.Length == Max {
		return encode, checkBinaryStyle(style)
	}
	return then(encode, resizeBinary(to, m)), checkBinaryStyle(style)
}

func resizeBinary(to Type, m mode) Conversion {
	return func(s *Scratch, c Cell) (Cell, error) {
		bytes := c.Data()
		switch {
		case len(bytes) > to.Length && m == assigned && strings.Trim(bytes[to.Length:], "\x00") != "":
			return Cell{}, truncation(to.Describe(c), to)
		case len(bytes) > to.Length:
			bytes = bytes[:to.Length]
		case to.Kind.isPadded():
			bytes = s.keep(appendRepeated(append(s.bytes, bytes...), 0, to.Length-len(bytes)))
		}
		return blobCell(bytes), nil
	}
}

func integerSize(k Kind) int {
	switch k {
	case SmallInt:
		return 2
	case Int:
		return 4
	case BigInt:
		return 8
	}
	return 1
}

// integerToBinary cuts and pads on the left, where the high bytes are.
func integerToBinary(from Kind, to Type) Conversion {
	size := integerSize(from)
	if to.Length != Max {
		size = min(size, to.Length)
	}
	zeros := 0
	if to.Kind.isPadded() {
		zeros = to.Length - size
	}
	return func(s *Scratch, c Cell) (Cell, error) {
		var word [8]byte
		binary.BigEndian.PutUint64(word[:], uint64(c.Integer()))
		return blobCell(s.keep(append(appendRepeated(s.bytes, 0, zeros), word[len(word)-size:]...))), nil
	}
}

// fromBinary converts bytes to a type that is neither text nor binary.
func fromBinary(to Type) (Conversion, error) {
	switch {
	case to.Kind == GUID:
		return func(s *Scratch, c Cell) (Cell, error) { return guidCell(s, c.Data(), &binaryOrder), nil }, nil
	case to.Kind != Bit && !to.Kind.IsInteger():
		return nil, unsupported("converting binary data to %s", to.Kind)
	}
	size := integerSize(to.Kind)
	return func(_ *Scratch, c Cell) (Cell, error) {
		var n int64
		for _, b := range []byte(c.Data()[max(len(c.Data())-size, 0):]) {
			n = n<<8 | int64(b)
		}
		unused := 64 - 8*size
		switch to.Kind {
		case Bit:
			return boolCell(n != 0), nil
		case TinyInt:
			return integerCell(n), nil
		default:
			return integerCell(n << unused >> unused), nil
		}
	}, nil
}

func binaryToText(to Type, m mode, style int) (Conversion, error) {
	decode := decodeWestern
	if to.Kind.IsUnicode() {
		decode = decodeUTF16
	}
	return then(decode, resize(to, m)), checkBinaryStyle(style)
}

func decodeWestern(_ *Scratch, c Cell) (Cell, error) {
	text, _ := western().Decode(c.Data()) // Windows gives every byte a character
	return textCell(text), nil
}

func encodeUTF16(s *Scratch, c Cell) (Cell, error) {
	bytes := s.bytes
	for text := c.Data(); text != ""; {
		unit, size := wstr.Unit(text)
		text = text[size:]
		bytes = binary.LittleEndian.AppendUint16(bytes, uint16(unit))
	}
	return blobCell(s.keep(bytes)), nil
}

func decodeUTF16(s *Scratch, c Cell) (Cell, error) {
	text := s.bytes
	bytes := c.Data()
	for i := 0; i < len(bytes); i += 2 {
		unit := rune(bytes[i])
		if i+1 < len(bytes) {
			unit |= rune(bytes[i+1]) << 8
		}
		text = wstr.AppendRune(text, unit)
	}
	return textCell(s.keep(text)), nil
}
