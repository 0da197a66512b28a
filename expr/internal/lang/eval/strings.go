package eval

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
)

// These functions build a new string in the arena. Each knows the size first, so a limit costs no memory.

//go:noinline
func concat(n *check.Node, operands []operand) Op {
	if len(operands) == 2 {
		return strict2(operands[0], operands[1], func(f *Frame, a, b dt.Value) dt.Value {
			buffer, err := f.Arena.Reserve(int64(a.Size() + b.Size()))
			if err != nil {
				return f.Fail(n, err)
			}
			return dt.TextValue(f.Arena.Keep(append(append(buffer, a.Data()...), b.Data()...)), a.Units()+b.Units())
		})
	}
	return func(f *Frame) dt.Value {
		base := len(f.operands)
		size := int64(0)
		units := 0
		null := false
		for i := range operands {
			if v := operands[i].get(f); v.IsNull() {
				null = true
			} else {
				f.operands = append(f.operands, v)
				size += int64(v.Size())
				units += v.Units()
			}
		}
		parts := f.operands[base:]
		f.operands = f.operands[:base]
		if null {
			return dt.NullValue()
		}
		buffer, err := f.Arena.Reserve(size)
		if err != nil {
			return f.Fail(n, err)
		}
		for _, part := range parts {
			buffer = append(buffer, part.Data()...)
		}
		return dt.TextValue(f.Arena.Keep(buffer), units)
	}
}

func replace(n *check.Node, args []operand) Op {
	return strict3(args[0], args[1], args[2], func(f *Frame, s, search, replacement dt.Value) dt.Value {
		rest := s.Data()
		if search.Size() == 0 {
			return s
		}
		count := strings.Count(rest, search.Data())
		if count == 0 {
			return s
		}
		buffer, err := f.Arena.Reserve(int64(s.Size()) + int64(count)*int64(replacement.Size()-search.Size()))
		if err != nil {
			return f.Fail(n, err)
		}
		for range count {
			before, after, _ := strings.Cut(rest, search.Data())
			buffer = append(append(buffer, before...), replacement.Data()...)
			rest = after
		}
		return dt.TextValue(f.Arena.Keep(append(buffer, rest...)), s.Units()+count*(replacement.Units()-search.Units()))
	})
}

func replicate(n *check.Node, args []operand) Op {
	return strict2(args[0], args[1], func(f *Frame, s, count dt.Value) dt.Value {
		if count.Count() < 0 {
			return badArgument(f, n, 1, count, diag.ReplicateCount, "0 or more")
		}
		times := min(count.Count(), math.MaxUint32)
		size := int64(s.Size()) * times
		buffer, err := f.Arena.Reserve(size)
		if err != nil {
			return f.Fail(n, err)
		}
		buffer = buffer[:size]
		for filled := copy(buffer, s.Data()); filled < len(buffer); {
			filled += copy(buffer[filled:], buffer[:filled])
		}
		return dt.TextValue(f.Arena.Keep(buffer), s.Units()*int(times))
	})
}

// reverse keeps surrogate pairs whole, as UTF-8 could not hold them backwards.
func reverse(n *check.Node, args []operand) Op {
	return strict1(args[0], func(f *Frame, v dt.Value) dt.Value {
		buffer, err := f.Arena.Reserve(int64(v.Size()))
		if err != nil {
			return f.Fail(n, err)
		}
		buffer = append(buffer, v.Data()...)
		for s, i := v.Data(), 0; !v.IsASCII() && i < len(s); {
			_, size := wstr.Rune(s[i:])
			slices.Reverse(buffer[i : i+size])
			i += size
		}
		slices.Reverse(buffer)
		return dt.TextValue(f.Arena.Keep(buffer), v.Units())
	})
}

// changeCase maps the 26 ASCII letters from first on to the other case, and other units with change.
//
//go:noinline
func changeCase(first byte, change func(rune) rune) builder {
	var ascii [256]byte
	for c := range ascii {
		ascii[c] = byte(c)
		if byte(c)-first < 26 {
			ascii[c] ^= 'a' - 'A'
		}
	}
	return func(n *check.Node, args []operand) Op {
		return strict1(args[0], func(f *Frame, v dt.Value) dt.Value {
			s := v.Data()
			buffer, err := f.Arena.Reserve(int64(len(s)))
			if err != nil {
				return f.Fail(n, err)
			}
			if v.IsASCII() {
				buffer = buffer[:len(s)]
				for i := range buffer {
					buffer[i] = ascii[s[i]]
				}
				return dt.ASCIIValue(f.Arena.Keep(buffer))
			}
			for s != "" {
				unit, size := wstr.Unit(s)
				if size == 1 {
					buffer = append(buffer, ascii[s[0]])
				} else {
					buffer = wstr.AppendRune(buffer, change(unit))
				}
				s = s[size:]
			}
			return dt.TextValue(f.Arena.Keep(buffer), v.Units())
		})
	}
}

// ToUpper is UPPER for one unit. Windows changes the case only of letters that come back the same, so İ, ı and µ stay.
func ToUpper(r rune) rune {
	if upper := unicode.ToUpper(r); upper == r || unicode.ToLower(upper) == r || r == 'ς' {
		return upper
	}
	return r
}

// ToLower is LOWER for one unit.
func ToLower(r rune) rune {
	if lower := unicode.ToLower(r); lower == r || unicode.ToUpper(lower) == r {
		return lower
	}
	return r
}

func hex(n *check.Node, args []operand) Op {
	unused := 64 - 8*n.Args[0].Type.Kind.Size()
	return strict1(args[0], func(f *Frame, v dt.Value) dt.Value {
		digits := strconv.AppendUint(f.Arena.Small(), uint64(v.Int())<<unused>>unused, 16)
		for i, digit := range digits {
			digits[i] = byte(unicode.ToUpper(rune(digit)))
		}
		return dt.ASCIIValue(f.Arena.Keep(digits))
	})
}
