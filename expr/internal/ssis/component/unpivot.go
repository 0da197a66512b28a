package component

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// unpivot makes a row for each pivot key that has a value, in the order of the keys.
// If none has, it makes one row without a key.
type unpivot struct {
	*Context
	passed    []assignment
	keys      []*unpivotKey
	keyColumn *Column
	out       *Output
}

type unpivotKey struct {
	name   string
	value  dt.Value
	values []assignment
}

func newUnpivot(c *Context) (Component, error) {
	u := &unpivot{Context: c, out: c.Main()}
	at := slices.IndexFunc(u.out.schema.own, func(column *Column) bool { return column.Flag("PivotKey") })
	if at < 0 {
		return nil, unsupported("it has no column for the pivot key")
	}
	u.keyColumn = u.out.schema.own[at]
	for _, saved := range c.inputColumns() {
		if err := u.addColumn(saved); err != nil {
			return nil, err
		}
	}
	slices.SortFunc(u.keys, func(a, b *unpivotKey) int { return strings.Compare(a.name, b.name) })
	return u, nil
}

func (u *unpivot) addColumn(saved *model.Column) error {
	to := u.out.schema.find(model.Reference(saved, "DestinationColumn"))
	if to == nil {
		return nil
	}
	from, err := u.read(0, saved.Lineage)
	if err != nil {
		return err
	}
	step := u.copying(from, to)
	name := saved.Get("PivotKeyValue")
	if name == "" {
		u.passed = append(u.passed, step)
		return nil
	}
	if i := slices.IndexFunc(u.keys, func(k *unpivotKey) bool { return k.name == name }); i >= 0 {
		u.keys[i].values = append(u.keys[i].values, step)
		return nil
	}
	value, err := u.pivotKeyValue(name, u.keyColumn.Type)
	u.keys = append(u.keys, &unpivotKey{name, value, []assignment{step}})
	return err
}

func (u *unpivot) Take(int) error {
	slots := u.Row.Slots
	hasValue := func(a assignment) bool { return !slots[a.from].IsNull() }
	sent := false
	for _, key := range u.keys {
		if !slices.ContainsFunc(key.values, hasValue) {
			continue
		}
		sent = true
		if err := u.send(key.value, key.values); err != nil {
			return err
		}
	}
	if sent {
		return nil
	}
	return u.send(dt.NullValue(), nil)
}

func (u *unpivot) send(key dt.Value, values []assignment) error {
	if err := u.Host.Err(); err != nil {
		return err
	}
	var row outcome
	u.Row.setNull(u.out.schema.own)
	u.Row.Slots[u.keyColumn.slot] = key
	u.assign(&row, u.passed)
	u.assign(&row, values)
	return u.pass(&row, u.out)
}
