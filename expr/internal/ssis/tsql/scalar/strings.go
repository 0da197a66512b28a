package scalar

import (
	"math"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/eval"
)

func toUpper(r rune) rune { return eval.ToUpper(r) }

func toLower(r rune) rune { return eval.ToLower(r) }

// positionType returns the type of a length or a position within a value of type t.
func positionType(t Type) Type {
	if t.Length == Max {
		return Of(BigInt)
	}
	return Of(Int)
}

// clamp returns a count of units as an int. No text is longer than its bound.
func clamp(n int64) int { return int(min(max(n, 0), math.MaxInt32)) }

func left(text string, count int) string { return text[:wstr.Offset(text, count)] }

func right(text string, count int) string {
	return text[wstr.Offset(text, max(wstr.Len(text)-count, 0)):]
}

// part returns the type of a part of text of type t, whose length is at most that argument.
func (b *binding) part(t Type, i int) Type {
	c, known := b.args[i].Constant()
	switch {
	case t.Kind.IsLOB() && known && !isNull(c):
		return t.varying(clamp(c.Integer()))
	case t.Length != Max && known && !isNull(c):
		return t.varying(min(t.Length, clamp(c.Integer())))
	}
	return t.varying(t.Length)
}

func negativeLength(number int, function string, length int64) error {
	return refuse(number, "%s was given the length %d", function, length)
}

// bindEnd makes LEFT and RIGHT, which refuse a negative length with that number.
func bindEnd(end func(text string, count int) string, number int) func(*binding) Expr {
	return func(b *binding) Expr {
		t := b.text(0)
		name := b.name
		b.as(1, positionType(t))
		return b.gives(b.part(t, 1), func(_ *Scratch, args []Cell) (Cell, error) {
			if args[1].Integer() < 0 {
				return Cell{}, negativeLength(number, name, args[1].Integer())
			}
			return textCell(end(args[0].Data(), clamp(args[1].Integer()))), nil
		})
	}
}

func bindSubstring(b *binding) Expr {
	t := b.args[0].Type
	if !t.Kind.IsText() && !t.Kind.IsBinary() {
		b.reject(0)
	}
	b.count(1, BigInt)
	b.count(2, BigInt)
	return b.gives(b.part(t, 2), func(_ *Scratch, args []Cell) (Cell, error) {
		data := args[0].Data()
		start := args[1].Integer()
		length := args[2].Integer()
		if length < 0 {
			return Cell{}, negativeLength(537, "SUBSTRING", length)
		}
		if start < 1 { // the places before the first count too
			length = max(length+start, 1) - 1
			start = 1
		}
		if t.Kind.IsBinary() {
			data = data[min(clamp(start-1), len(data)):]
			return blobCell(data[:min(clamp(length), len(data))]), nil
		}
		return textCell(left(data[wstr.Offset(data, clamp(start-1)):], clamp(length))), nil
	})
}

func bindLen(b *binding) Expr {
	return b.gives(positionType(b.text(0)), func(_ *Scratch, args []Cell) (Cell, error) {
		return integerCell(int64(wstr.Len(trimPadding(args[0].Data())))), nil
	})
}

func bindTrim(trim func(string) string) func(*binding) Expr {
	return func(b *binding) Expr {
		t := b.text(0)
		return b.gives(t.varying(t.Length), func(_ *Scratch, args []Cell) (Cell, error) {
			return textCell(trim(args[0].Data())), nil
		})
	}
}

func bindCase(change func(rune) rune) func(*binding) Expr {
	return func(b *binding) Expr {
		t := b.text(0)
		return b.gives(t.varying(t.Length), func(s *Scratch, args []Cell) (Cell, error) {
			changed := s.bytes
			for text := args[0].Data(); text != ""; {
				r, size := wstr.Unit(text)
				text = text[size:]
				if other := change(r); t.Kind.IsUnicode() || western().Width(other) > 0 || western().Width(r) == 0 {
					r = other
				}
				changed = wstr.AppendRune(changed, r)
			}
			return textCell(s.keep(changed)), nil
		})
	}
}

func bindReverse(b *binding) Expr {
	t := b.text(0)
	return b.gives(t.varying(t.Length), func(s *Scratch, args []Cell) (Cell, error) {
		text := args[0].Data()
		bytes := appendRepeated(s.bytes, 0, len(text))
		for end := len(bytes); text != ""; {
			_, size := wstr.Unit(text)
			end -= size
			copy(bytes[end:], text[:size])
			text = text[size:]
		}
		return textCell(s.keep(bytes)), nil
	})
}

func bindChar(b *binding) Expr {
	b.as(0, Of(Int))
	return b.gives(String(Char, 1), func(s *Scratch, args []Cell) (Cell, error) {
		code := args[0].Integer()
		if code < 0 || code > math.MaxUint8 {
			return Cell{}, nil
		}
		return decodeWestern(s, blobCell(s.keep(append(s.bytes, byte(code)))))
	})
}

func bindCharIndex(b *binding) Expr {
	if k := b.args[0].Type.Kind; k.IsBinary() || b.args[1].Type.Kind.IsBinary() {
		b.fail(unsupported("CHARINDEX of binary data"))
	} else if !k.IsText() && k != Null {
		b.reject(0)
	}
	b.text(0)
	t := b.args[1].Type
	if !t.Kind.IsText() {
		t = b.text(1)
	}
	if len(b.args) > 2 {
		b.count(2, BigInt)
	}
	unicode := t.Kind.IsUnicode() || b.args[0].Type.Kind.IsUnicode()
	return b.gives(positionType(t), func(_ *Scratch, args []Cell) (Cell, error) {
		sought := args[0].Data()
		text := args[1].Data()
		skipped := 0
		if len(args) > 2 && args[2].Integer() > 1 {
			skipped = wstr.Offset(text, clamp(args[2].Integer()-1))
		}
		start, _ := search(text[skipped:], sought, unicode)
		if start < 0 || sought == "" {
			return integerCell(0), nil
		}
		return integerCell(int64(wstr.Len(text[:skipped+start]) + 1)), nil
	})
}

func bindReplace(b *binding) Expr {
	subject := b.text(0)
	t := higher(subject, higher(b.text(1), b.text(2))).varying(math.MaxInt32)
	if subject.Length == Max {
		t.Length = Max
	}
	return b.gives(t, func(s *Scratch, args []Cell) (Cell, error) {
		text, sought, replacement := args[0].Data(), args[1].Data(), args[2].Data()
		replaced := s.bytes
		for sought != "" {
			start, end := search(text, sought, t.Kind.IsUnicode())
			if start < 0 {
				break
			}
			replaced = append(append(replaced, text[:start]...), replacement...)
			text = text[end:]
			if len(replaced)-len(s.bytes) > dt.MaxValueSize {
				return Cell{}, tooLarge()
			}
		}
		return textCell(t.cut(s.keep(append(replaced, text...)))), nil
	})
}

// joined returns the type of texts of these types together.
func joined(a, b Type) Type {
	t := higher(a.varying(a.Length), b.varying(b.Length))
	if t.Length == Max {
		return t
	}
	return t.varying(a.Length + b.Length)
}

func bindStuff(b *binding) Expr {
	if b.args[0].Type.Kind.IsBinary() {
		b.fail(unsupported("STUFF of binary data"))
	}
	t := joined(b.text(0), b.text(3))
	b.count(1, BigInt)
	b.count(2, BigInt)
	b.seesNulls = true // a NULL replacement inserts nothing
	return b.gives(t, func(s *Scratch, args []Cell) (Cell, error) {
		text := args[0].Data()
		start := args[1].Integer()
		length := args[2].Integer()
		if slices.ContainsFunc(args[:3], isNull) || start < 1 || length < 0 || start > int64(wstr.Len(text)) {
			return Cell{}, nil
		}
		head := left(text, clamp(start-1))
		tail := text[len(head):]
		return t.join(s, head, dataOf(args[3]), tail[wstr.Offset(tail, clamp(length)):])
	})
}

// dataOf returns text, or none for NULL.
func dataOf(c Cell) string {
	if isNull(c) {
		return ""
	}
	return c.Data()
}

// bindConcat joins its arguments two at a time, since there may be more than one operation can take.
func bindConcat(b *binding) Expr {
	var t Type
	for i := range b.args {
		piece := b.args[i].Type
		if !piece.Kind.IsText() {
			piece = b.text(i)
		}
		if i == 0 {
			t = piece
			continue
		}
		t = joined(t, piece)
	}
	compute := func(s *Scratch, args []Cell) (Cell, error) { return t.join(s, dataOf(args[0]), dataOf(args[1])) }
	result := b.args[0]
	for _, piece := range b.args[1:] {
		result = b.apply(operation{name: b.name, result: t, seesNulls: true, compute: compute}, result, piece)
	}
	return result
}
