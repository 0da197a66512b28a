package scalar

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
)

// FromUser returns the conversion of a cell of the user's own table, in any storage class, into a column.
// It reads the cell as a declared input is read, and so takes only what it can without loss.
// The result lasts until the next call.
func FromUser(to Type) Conversion {
	engine := to.Engine()
	if to.Kind.IsText() {
		engine = dt.Of(dt.WStr)
	}
	reader := variant.NewReader(engine, locale.Default())
	if to.Kind.IsText() && !to.Kind.IsUnicode() {
		engine = dt.Of(dt.Str) // which keeps every letter
	}
	assign, err := FromEngine(engine, to)
	var arena dt.Arena
	arena.SetLimits(dt.MaxValueSize, dt.MaxRowMemory)
	var input variant.Value
	return func(s *Scratch, c Cell) (Cell, error) {
		if err != nil {
			return Cell{}, err
		}
		arena.Reset()
		input = variant.Value(c.Value())
		v, misfit := reader.Read(&arena, &input)
		switch {
		case misfit == nil:
			return assign(s, v)
		case misfit.Code == diag.Limit:
			return Cell{}, tooLarge()
		}
		return Cell{}, refuse(8114, "%s cannot be read as the type %s", input.Shown(), to)
	}
}
