package variant

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Value is an input or a result. The zero Value is NULL.
type Value struct {
	raw dt.Value // but text is UTF-8, and unchecked
	tag *Tag
}

// New returns a value that is not NULL, and whose text, if it has any, is UTF-8.
func New(raw dt.Value, tag *Tag) Value { return Value{raw, tag} }

// Export returns any value of the evaluator as a Value. Text that has to be respelled as UTF-8 goes into the arena.
func Export(a *dt.Arena, raw dt.Value, tag *Tag) Value {
	switch {
	case raw.IsNull():
		return Value{}
	case tag.Family == Text && !raw.IsASCII() && wstr.HasSurrogates(raw.Data()):
		raw = dt.BytesValue(a.Keep(wstr.AppendUTF8(a.Small(), raw.Data())))
	}
	return Value{raw, tag}
}

// Raw returns v without its type.
func (v Value) Raw() dt.Value { return v.raw }

// Tag returns the type of v, or nil for NULL.
func (v Value) Tag() *Tag { return v.tag }

// Family returns the family of v's type.
func (v Value) Family() Family {
	if v.tag == nil {
		return Null
	}
	return v.tag.Family
}

// Clone returns a copy of v that shares no memory with it.
func (v Value) Clone() Value { return Value{v.raw.Clone(), v.tag} }

// Shown returns v as a message shows it.
func (v Value) Shown() string {
	switch v.Family() {
	case Null:
		return "NULL"
	case Text:
		return phrase.Quote(v.raw.Data())
	default:
		return v.tag.Show(v.raw)
	}
}
