package component

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
)

var aggregationFailure = diag.Number{Value: 0xC02090CD, Name: "DTS_E_TXAGG_AGGREGATION_FAILURE"}

// measure is a column that an Aggregate computes.
type measure struct {
	operation int
	from      *Column // nil for Count all
	to        *Column
	key       keyMaker     // for Count distinct
	seen      *index       // the same
	result    dt.Type      // what it is computed in
	convert   convert.Func // from that to the column's type
}

// total is a measure of one group so far.
type total struct {
	value      dec.Int // the words of a value, which has no data
	count      int64
	overflowed bool
}

func (a *aggregate) newMeasure(operation int, from, to *Column) (measure, error) {
	m := measure{operation: operation, from: from, to: to, result: dt.Of(dt.I8)}
	switch {
	case operation == count || operation == countAll:
	case operation == countDistinct:
		m.seen = newIndex(a.Host)
		a.addGroupKey(&m.key, from, to)
	case (operation == minimum || operation == maximum) && !hasData(from.Type):
		m.result = from.Type
	case operation != sum && operation != average || !from.Type.Kind.IsNumber():
		return m, unsupported("the operation %d is not supported on the column %s, a %s", operation, quote(from.Name),
			from.Type)
	case from.Type.Kind.IsFloat() || operation == average && to.Type.Kind.IsFloat():
		m.result = dt.Of(dt.R8)
	case operation == average && to.Type.Kind.IsExact():
		m.result = dt.Type{Kind: dt.Numeric, Precision: dec.MaxDigits, Scale: to.Type.Scale}
	default:
		m.result = dt.Type{Kind: dt.Numeric, Precision: dec.MaxDigits, Scale: from.Type.Scale}
	}
	m.convert = a.converter(m.result, to.Type, a.Saved.Place.LocaleID)
	return m, nil
}

func (m *measure) add(t *total, group int, row []dt.Value) {
	if m.operation == countAll {
		t.count++
		return
	}
	v := row[m.from.slot]
	if v.IsNull() {
		return
	}
	isFloat := m.from.Type.Kind.IsFloat()
	switch m.operation {
	case countDistinct:
		if !m.isNew(group, row) {
			return
		}
	case sum, average:
		if isFloat {
			t.value = dt.FloatValue(dt.ExactValue(t.value).Float() + v.Float()).Exact()
		} else {
			var fits bool
			t.value, fits = t.value.Add(v.Exact())
			t.overflowed = t.overflowed || !fits
		}
	case minimum, maximum:
		if t.count == 0 || m.isLess(v, dt.ExactValue(t.value)) == (m.operation == minimum) {
			t.value = v.Exact()
		}
	}
	t.count++
}

func (m *measure) isLess(a, b dt.Value) bool {
	switch kind := m.from.Type.Kind; {
	case kind.IsFloat():
		return a.Float() < b.Float()
	case kind.IsExact():
		return a.Exact().Less(b.Exact())
	}
	return a.Int() < b.Int()
}

func (m *measure) isNew(group int, row []dt.Value) bool {
	m.key.of(row)
	m.key.buffer = appendCount(m.key.buffer, group)
	if m.seen.find(view(m.key.buffer)).exists() {
		return false
	}
	m.seen.insert(m.seen.record(view(m.key.buffer)))
	return true
}

// value returns the measure in its result type, and whether that holds it.
func (m *measure) value(t *total) (dt.Value, bool) {
	v := dt.ExactValue(t.value)
	switch {
	case m.operation < sum:
		return dt.IntValue(t.count), true
	case t.count == 0:
		return dt.NullValue(), true
	case m.operation >= minimum:
		return v, true
	case m.result.Kind.IsFloat():
		f := v.Float()
		if m.from.Type.Kind.IsExact() {
			f = dec.Float(t.value, m.from.Type.Scale)
		}
		if m.operation == average {
			f /= float64(t.count)
		}
		return dt.FloatValue(f), !t.overflowed && f-f == 0
	}
	result := t.value
	fits := true
	bounds := m.result.Range()
	if m.operation == average {
		rounding := dec.TowardZero
		if m.to.Type.Kind == dt.CY {
			rounding = dec.HalfEven
		}
		result, fits = dec.Quo(t.value, m.from.Type.Scale, dec.FromInt64(t.count), 0, m.result.Scale, rounding)
	}
	return dt.ExactValue(result), fits && !t.overflowed && bounds.Holds(result)
}

// finishMeasure puts a measure of a group into its column.
func (a *aggregate) finishMeasure(row *outcome, m *measure, t *total, g *grouping) {
	v, fits := m.value(t)
	var err *diag.Error
	if !fits {
		v = dt.NullValue()
		err = diag.New(diag.Overflow, diag.None, "the total is outside the range of %s", m.to.Type)
	} else if m.convert != nil && !v.IsNull() {
		v, err = m.convert(&a.Row.Arena, v)
	}
	a.Row.Slots[m.to.slot] = v
	if err == nil {
		return
	}
	err.Number = aggregationFailure
	if len(g.grouped) > 0 {
		err.Message += ", where " + a.showValues(g.grouped)
	}
	at := &failurePoint{column: m.to, output: g.out, reads: g.grouped, numbers: ownNumber}
	a.fail(row, at, err.Advise("Convert the input column to a wider type first"))
}
