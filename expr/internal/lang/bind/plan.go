package bind

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/eval"
)

// plan is a program made ready for one locale and one type of each undeclared input.
type plan struct {
	locale  *locale.Locale
	inputs  []input // one for each slot
	tree    *check.Node
	compute eval.Op
	result  *variant.Tag
	err     *diag.Error // if these types do not fit the expression
}

func (p *Program) newPlan(l *locale.Locale, tags []*variant.Tag) *plan {
	pl := &plan{locale: l, inputs: make([]input, len(p.slots))}
	for i, s := range p.slots {
		pl.inputs[i] = newInput(s, tags[i], l)
	}
	pl.tree, pl.err = p.checkWith(tags)
	if pl.err != nil {
		return pl
	}
	pl.compute = eval.Plan(pl.tree, l)
	pl.result = variant.NewTag(pl.tree.Type)
	pl.tree.Walk(func(n *check.Node) {
		if n.Form == check.Input && pl.inputs[n.Slot].node == nil {
			pl.inputs[n.Slot].node = n
			pl.inputs[n.Slot].takesNull = true
		}
	})
	check.NullSensitive(pl.tree, func(slot int) { pl.inputs[slot].takesNull = false })
	return pl
}
