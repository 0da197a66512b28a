package bind

import (
	"math"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/eval"
)

// input is how a plan fills one slot from an argument.
type input struct {
	position int

	// Most values of the usual type take a shortcut past the reader.
	usual     *variant.Tag
	shortcut  shortcut
	scale     int
	low, high int64 // the range of an integer, of a decimal's coefficient, or of the length of text

	declared  bool
	assumed   *variant.Tag // what an undeclared input must be for this plan
	takesNull bool
	reader    *variant.Reader
	node      *check.Node // the first reference to the input
}

type shortcut uint8

const (
	noShortcut shortcut = iota
	integer
	finiteFloat
	shortDecimal // from a float
	asciiText
)

var undeclaredReader = variant.NewReader(dt.Type{}, locale.Default())

func newInput(s slot, assumed *variant.Tag, l *locale.Locale) input {
	in := input{position: s.position, high: math.MaxInt64, assumed: assumed, reader: undeclaredReader}
	to := s.Declared
	in.declared = to.Kind != dt.Null
	if in.declared {
		in.reader = variant.NewReader(to, l)
	} else if assumed != nil && assumed.IsPlain {
		to = assumed.Type
	}
	switch {
	case to.Kind.IsInteger():
		bounds := to.Range()
		in.usual = &variant.Plain[variant.Int]
		in.shortcut = integer
		in.low, in.high = bounds.Words()
	case to.Kind == dt.R8:
		in.usual = &variant.Plain[variant.Float]
		in.shortcut = finiteFloat
	case to.Kind.IsDecimal():
		bounds := to.Range()
		in.usual = &variant.Plain[variant.Float]
		in.shortcut = shortDecimal
		in.scale = to.Scale
		in.low, in.high = bounds.Words()
	case to.Kind.HoldsText():
		in.usual = &variant.Plain[variant.Text]
		in.shortcut = asciiText
		if to.Length != dt.Open {
			in.high = int64(to.Length)
		}
	}
	return in
}

func (pl *plan) fits(l *locale.Locale, args []variant.Value) bool {
	for i := range pl.inputs {
		if in := &pl.inputs[i]; !in.declared && !in.takes(args[in.position].Tag()) {
			return false
		}
	}
	return pl.locale == l
}

func (in *input) takes(tag *variant.Tag) bool {
	switch tag {
	case in.assumed:
		return true
	case nil:
		return in.takesNull
	}
	return in.assumed != nil && !tag.IsPlain && tag.Type == in.assumed.Type
}

// fill reads a row into the frame, where it leaves any failure in the values. It returns false if the row does not fit pl.
func (pl *plan) fill(f *eval.Frame, args []variant.Value) bool {
	for i := range pl.inputs {
		in, slot := &pl.inputs[i], &f.Slots[i]
		if uint(in.position) < uint(len(args)) && args[in.position].Tag() == in.usual {
			raw := args[in.position].Raw()
			switch in.shortcut {
			case integer:
				*slot = raw
				if in.low <= raw.Int() && raw.Int() <= in.high {
					continue
				}
			case finiteFloat:
				*slot = raw
				if raw.Float()-raw.Float() == 0 {
					continue
				}
			case shortDecimal:
				if n, ok := dec.FromShortFloat(raw.Float(), in.scale); ok && in.low <= n && n <= in.high {
					*slot = dt.IntValue(n)
					continue
				}
			case asciiText:
				s := raw.Data()
				*slot = dt.ASCIIValue(s)
				if int64(len(s)) <= in.high && len(s) <= f.Arena.MaxValue() && wstr.IsASCII(s) {
					continue
				}
			}
		}
		if !pl.read(f, i, args) {
			return false
		}
	}
	return true
}

// read is fill for one input, without shortcuts.
func (pl *plan) read(f *eval.Frame, i int, args []variant.Value) bool {
	in := &pl.inputs[i]
	if in.position == absent {
		f.Slots[i] = dt.IntValue(int64(pl.locale.ID))
		return true
	}
	v := &args[in.position]
	if !in.declared && !in.takes(v.Tag()) {
		return false
	}
	var err *diag.Error
	f.Slots[i], err = in.reader.Read(&f.Arena, v)
	if err != nil {
		f.Fail(in.node, err)
	}
	return true
}
