package eval

import "github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"

// operand is a planned subexpression. Most are an input or a constant, which are read without a call.
type operand struct {
	compute Op
	value   *dt.Value // a constant
	slot    int       // an input, if it is neither of those
}

func constant(v dt.Value) operand { return operand{value: &v} }

func (o *operand) isConstant() bool { return o.value != nil }

// known returns the value of a constant that is not NULL.
func (o *operand) known() (dt.Value, bool) {
	if o.value == nil {
		return dt.Value{}, false
	}
	return *o.value, !o.value.IsNull()
}

func (o *operand) isInput() bool { return o.compute == nil && o.value == nil }

// get is split in two to be inlined: the compiler charges little for calling a parameter, and much for calling a field.
func (o *operand) get(f *Frame) dt.Value { return fetch(o.compute, o, f) }

func fetch(compute Op, o *operand, f *Frame) dt.Value {
	if compute != nil {
		return compute(f)
	}
	if o.value != nil {
		return *o.value
	}
	return f.Slots[o.slot]
}

func (o operand) op() Op {
	if o.compute != nil {
		return o.compute
	}
	return o.get
}

// The strict helpers evaluate every operand, and give NULL if any is. Trailing constants are tested only once.
//
// They, and other makers of hot closures, are marked noinline: when the compiler inlines
// such a function it copies the closure, and then inlines nothing into the copy.

//go:noinline
func strict1(x operand, apply func(f *Frame, a dt.Value) dt.Value) Op {
	return func(f *Frame) dt.Value {
		a := x.get(f)
		if a.IsNull() {
			return a
		}
		return apply(f, a)
	}
}

//go:noinline
func strict2(x, y operand, apply func(f *Frame, a, b dt.Value) dt.Value) Op {
	if b, known := y.known(); known {
		return func(f *Frame) dt.Value {
			if a := x.get(f); !a.IsNull() {
				return apply(f, a, b)
			}
			return dt.NullValue()
		}
	}
	return func(f *Frame) dt.Value {
		a, b := x.get(f), y.get(f)
		if a.IsNull() || b.IsNull() {
			return dt.NullValue()
		}
		return apply(f, a, b)
	}
}

//go:noinline
func strict3(x, y, z operand, apply func(f *Frame, a, b, c dt.Value) dt.Value) Op {
	b, yKnown := y.known()
	if c, zKnown := z.known(); yKnown && zKnown {
		return func(f *Frame) dt.Value {
			if a := x.get(f); !a.IsNull() {
				return apply(f, a, b, c)
			}
			return dt.NullValue()
		}
	}
	return func(f *Frame) dt.Value {
		a, b, c := x.get(f), y.get(f), z.get(f)
		if a.IsNull() || b.IsNull() || c.IsNull() {
			return dt.NullValue()
		}
		return apply(f, a, b, c)
	}
}
