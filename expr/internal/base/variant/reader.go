package variant

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
)

// Reader brings values of any type to one type, by the strict rules for inputs.
type Reader struct {
	to     dt.Type
	locale *locale.Locale
	plain  [Families]convert.Func
}

// NewReader returns a Reader of that type. For the zero type, each value is checked and keeps its own.
func NewReader(to dt.Type, l *locale.Locale) *Reader {
	r := &Reader{to: to, locale: l}
	for family := range Plain {
		if from := &Plain[family]; from.IsPlain {
			r.plain[family] = r.conversion(from.Type)
		}
	}
	return r
}

func (r *Reader) conversion(from dt.Type) convert.Func {
	if r.to.Kind == dt.Null {
		return convert.Read(from, from, r.locale)
	}
	return convert.Read(from, r.to, r.locale)
}

// Read converts v, with the results of a convert.Func.
func (r *Reader) Read(a *dt.Arena, v *Value) (dt.Value, *diag.Error) {
	if v.tag == nil {
		return dt.NullValue(), nil
	}
	conversion := r.plain[v.tag.Family]
	if !v.tag.IsPlain {
		conversion = r.conversion(v.tag.Type)
	}
	if conversion == nil {
		return v.raw, nil
	}
	return conversion(a, v.raw)
}
