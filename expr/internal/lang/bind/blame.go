package bind

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/eval"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// typeError adds to an error of the checker the value whose type it is about.
func (p *Program) typeError(d *diag.Error, args []variant.Value) *diag.Error {
	err := new(*d) // a plan keeps d for other rows
	if index, known := p.slotOf[syntax.ParseName(d.Input)]; known && p.slots[index].position != absent {
		s := p.slots[index]
		err.Input = s.Name.Plain()
		err.Value = args[s.position].Shown()
		err.Message += ", where " + phrase.Shorten(s.Name.String()) + " = " + err.Value
	}
	return err
}

// rowError adds to a failure the inputs that led to it.
func (p *Program) rowError(failure eval.Failure, args []variant.Value) *diag.Error {
	const shownInputs = 3
	err := new(*failure.Err)
	var slots []int
	failure.Node.Walk(func(n *check.Node) {
		if n.Form == check.Input && len(slots) < shownInputs &&
			p.slots[n.Slot].position != absent && !slices.Contains(slots, n.Slot) {
			slots = append(slots, n.Slot)
		}
	})
	if len(slots) == 0 {
		return err
	}
	first := p.slots[slots[0]]
	err.Input = first.Name.Plain()
	err.Value = args[first.position].Shown()
	if n := failure.Node; n.Form == check.Input || len(n.Args) == 1 && n.Form != check.Call && n.Args[0].Form == check.Input {
		err.Message = "input " + phrase.Shorten(first.Name.String()) + ": " + err.Message // it shows the value already
		return err
	}
	values := make([]string, len(slots))
	for i, index := range slots {
		values[i] = phrase.Shorten(p.slots[index].Name.String()) + " = " + args[p.slots[index].position].Shown()
	}
	err.Message += ", where " + strings.Join(values, ", ")
	return err
}
