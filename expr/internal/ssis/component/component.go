// Package component holds the sources, transformations and destinations of a data flow.
//
// A flow has one Row, with a slot for every column of every component. A source fills its slots and sends the row on.
// Each component after it reads some slots, fills its own, and sends it further. So a row is never copied on its way,
// and branches cannot disturb each other.
//
// # The contract
//
// A builder makes a Component from a Context, which is all that the component ever sees. It reads no data.
// A component that needs a file or a table is also an Opener. One that is a source, or holds rows back, is a Producer.
//
// A component can go wrong in two ways:
//
//   - It cannot run, or cannot go on. Its builder or its method then returns an error, which package external's rule
//     applies to. The engine stops it and all that comes after it.
//   - One row fails. The component notes each failure in an outcome, which is a local variable of the call that
//     handles the row, and ends with Context.pass. That sends the row on, redirects it or drops it.
//
// A component writes only to its own slots while another's row is on its way. It counts the rows that it keeps with
// Host.Hold, and asks Host.Err in every loop that may be long.
package component

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
)

// Component is what a source, a transformation or a destination does with rows.
type Component interface {
	// Take handles the current row, which has come by that input. It may send the row on.
	Take(input int) error
}

// Producer is a component that gives rows when it is asked for them. No other row is then on its way.
type Producer interface {
	Component
	// WaitsFor returns the input that must deliver more before Give may be called, or Ready.
	WaitsFor() int
	// Give sends at most one row, and reports false when it has no more to give.
	Give() (more bool, err error)
}

// Ready is what a Producer waits for when it can give.
const Ready = -1

// Merger is a Producer with two sorted inputs.
type Merger interface {
	Producer
	// HasBacklog reports whether rows wait at one input for those of the other.
	HasBacklog() bool
}

// Opener is a component that needs a file or a table.
type Opener interface {
	// Open is called before the first row moves. Those that read are opened before those that write.
	Open() error
	// Close is called once after Open, even if that failed.
	Close()
}

// TableReader is a component that reads tables, and can say which without opening them.
type TableReader interface {
	Requests() []external.Request
}

// Assigner is a component that sets a variable when the flow ends.
type Assigner interface {
	Assignment() external.Assignment
}

// NoRows is the error of a source whose file gives SSIS no rows, and no error either.
type NoRows struct{ Err *expr.Error }

func (n NoRows) Error() string { return n.Err.Error() }

func (n NoRows) Unwrap() error { return n.Err }

// source is the part that all sources share.
type source struct{}

func (source) Take(int) error { return nil }

func (source) WaitsFor() int { return Ready }
