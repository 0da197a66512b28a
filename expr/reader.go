package expr

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
)

// Reader reads values as one type, by the rules for a declared input in the default locale.
// It is for one goroutine at a time.
type Reader struct {
	reader *variant.Reader
	tag    *variant.Tag
	arena  dt.Arena
}

// NewReader returns a Reader of a type that is not the zero Type.
func NewReader(t Type) *Reader {
	to := variant.Type(t).Reveal()
	r := &Reader{reader: variant.NewReader(to, locale.Default()), tag: variant.NewTag(to)}
	r.arena.SetLimits(dt.MaxValueSize, dt.MaxRowMemory)
	r.arena.Terse = true
	return r
}

// Try returns v as the type, or false if it does not fit. The result may borrow from v, and lasts until the next call.
func (r *Reader) Try(v Value) (Value, bool) {
	r.arena.Reset()
	raw, err := r.reader.Read(&r.arena, (*variant.Value)(&v))
	if err != nil {
		return Value{}, false
	}
	return Value(variant.Export(&r.arena, raw, r.tag)), true
}
