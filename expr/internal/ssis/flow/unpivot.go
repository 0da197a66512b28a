package flow

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// unpivot makes a row for each pivot key that has a value, in the order of the keys.
type unpivot struct {
	*node
	passed []assignment
	keys   []unpivotKey
	out    *output
}

type unpivotKey struct {
	name   string
	values []assignment
	key    dt.Value
	column *column
}

func newUnpivot(n *node) component {
	u := &unpivot{node: n, out: n.main()}
	at := slices.IndexFunc(u.out.schema.own, func(c *column) bool { return c.Flag("PivotKey") })
	if at < 0 {
		n.refuse(unsupported("it has no column for the pivot key"))
		return nil
	}
	keyColumn, positions := u.out.schema.own[at], map[string]int{}
	for _, c := range n.Inputs[0].Columns {
		to, name := u.out.schema.find(model.Reference(c, "DestinationColumn")), c.Get("PivotKeyValue")
		if to == nil {
			continue
		}
		step := n.copying(n.read(0, c.Lineage), to)
		if name == "" {
			u.passed = append(u.passed, step)
			continue
		}
		if _, known := positions[name]; !known {
			positions[name] = len(u.keys)
			u.keys = append(u.keys, unpivotKey{name: name, key: n.pivotKeyValue(name, keyColumn.Type), column: keyColumn})
		}
		u.keys[positions[name]].values = append(u.keys[positions[name]].values, step)
	}
	slices.SortFunc(u.keys, func(a, b unpivotKey) int { return strings.Compare(a.name, b.name) })
	return u
}

func (u *unpivot) take(int) {
	row := u.run.frame.Slots
	for i := range u.keys {
		k := &u.keys[i]
		if !slices.ContainsFunc(k.values, func(a assignment) bool { return !row[a.from].IsNull() }) || u.run.stopped() {
			continue
		}
		u.setNull(u.out.schema.own)
		row[k.column.slot] = k.key
		u.assign(u.passed)
		u.assign(k.values)
		u.pass(u.out)
	}
}

// pivotKeyValue converts the text that a Pivot or an Unpivot has for a key.
func (n *node) pivotKeyValue(text string, to dt.Type) dt.Value {
	plain := dt.Of(dt.WStr)
	v, err := convert.Then(convert.Read(plain, plain, locale.Default()), n.converter(plain, to, n.Place.LocaleID))(n.run.lastingArena(), dt.BytesValue(text))
	if err != nil {
		n.refuse(newError(expr.CodeType, "Correct it in the designer", "the pivot key value %s is not a %s", quote(text), to))
	}
	return v
}
