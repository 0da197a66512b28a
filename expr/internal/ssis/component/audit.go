package component

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// audit adds system variables as columns.
type audit struct {
	*Context
	values []dt.Value // for the columns of out
	out    *Output
}

func newAudit(c *Context) (Component, error) {
	a := &audit{Context: c, out: c.Main()}
	for _, column := range a.out.schema.own {
		if column.Audit == nil {
			return nil, unsupported("the audit item of the column %s is not supported", quote(column.Name))
		}
		a.values = append(a.values, a.valueFor(column))
	}
	return a, nil
}

func (a *audit) valueFor(column *Column) dt.Value {
	v := a.valueOf(column.Audit)
	conversion := a.converter(model.Inner(column.Audit.Type), column.Type, locale.DefaultID)
	if conversion == nil || v.IsNull() {
		return v
	}
	v, err := conversion(a.lastingArena(), v)
	if err != nil {
		a.Warn("the column %s cannot hold %s: %s", quote(column.Name), column.Audit, err.Message)
	}
	return v
}

func (a *audit) Take(int) error {
	for i, column := range a.out.schema.own {
		a.Row.Slots[column.slot] = a.values[i]
	}
	a.out.send()
	return nil
}
