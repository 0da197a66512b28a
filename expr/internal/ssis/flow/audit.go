package flow

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// audit adds system variables as columns.
type audit struct {
	*node
	values []dt.Value // for the columns of out
	out    *output
}

func newAudit(n *node) component {
	a := &audit{node: n, out: n.main()}
	for _, c := range a.out.schema.own {
		if c.Audit == nil {
			n.refuse(unsupported("the audit item of the column %s is not supported", quote(c.Name)))
			break
		}
		v := n.valueOf(c.Audit)
		if conversion := n.converter(model.Inner(c.Audit.Type), c.Type, locale.DefaultID); conversion != nil && !v.IsNull() {
			var err *diag.Error
			if v, err = conversion(n.run.lastingArena(), v); err != nil {
				n.warn("the column %s cannot hold %s: %s", quote(c.Name), c.Audit, err.Message)
			}
		}
		a.values = append(a.values, v)
	}
	return a
}

func (a *audit) take(int) {
	for i, c := range a.out.schema.own {
		a.run.frame.Slots[c.slot] = a.values[i]
	}
	a.out.send()
}
