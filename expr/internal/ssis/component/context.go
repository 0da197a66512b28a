package component

import (
	"fmt"
	"slices"
	"time"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// Context is all that a component sees of its flow.
type Context struct {
	Saved   *model.Component
	Inputs  []*Output // what leads to each of its inputs, or nil
	Outputs []*Output // at least one is no error output; what arrives in a destination leaves by one without a name
	// Replaced says that a table takes the component's place.
	Replaced bool

	Row  *Row
	Env  *Environment
	Host Host

	Warnings []string
}

// Environment is what all the components of a run share. None of them changes it.
type Environment struct {
	external.World
	Now         time.Time
	AnyLineEnds bool // whether CRLF, LF and CR all count as a connection's line end
	BufferSize  int  // for reading files, or 0; it changes no result
}

// Host is what the engine does for one component.
type Host interface {
	// Err returns why the run must end, or nil.
	Err() error
	// Hold counts memory that the component keeps until it is done. Too much ends the run.
	Hold(bytes int)
	// Listens reports whether anyone wants to hear of failures that have this disposition.
	Listens(model.Disposition) bool
	// Report tells of such a failure.
	Report(Reject)
	// LineagesRead returns the columns that are read after an output, and whether anything takes its rows at all.
	LineagesRead(*Output) (lineages map[string]bool, isUsed bool)
}

// Output is an output of a component, with the path that leaves it.
type Output struct {
	*model.Port
	Owner string // the name of its component

	// Next takes its rows, by the input NextInput, and Stop hears of Next's error. Next may be nil.
	Next      Component
	NextInput int
	Stop      func(error)
	LeadsOn   bool // whether the package has a path from it
	Ended     bool // whether no more rows will come

	Rows, Failed int64
	FirstFailure *expr.Error

	schema schema
}

// send passes the current row on. What becomes of it there does not concern the sender.
func (o *Output) send() {
	o.Rows++
	if o.Next == nil {
		return
	}
	if err := o.Next.Take(o.NextInput); err != nil {
		o.Stop(err)
	}
}

// Main returns the first output that is no error output.
func (c *Context) Main() *Output {
	return c.Outputs[slices.IndexFunc(c.Outputs, func(o *Output) bool { return !o.IsError })]
}

// ErrorOutput returns the error output, or nil.
func (c *Context) ErrorOutput() *Output {
	for _, o := range c.Outputs {
		if o.IsError {
			return o
		}
	}
	return nil
}

func (c *Context) dataOutputs() []*Output {
	return slices.DeleteFunc(slices.Clone(c.Outputs), func(o *Output) bool { return o.IsError })
}

// Feeders returns the outputs whose rows the component takes.
func (c *Context) Feeders() []*Output {
	if c.Replaced {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(c.Inputs), func(o *Output) bool { return o == nil })
}

// untilEnd is WaitsFor for a component that gives rows only after its input has ended.
func (c *Context) untilEnd() int {
	if c.Inputs[0].Ended {
		return Ready
	}
	return 0
}

// Warn adds a warning, unless the component has it already.
func (c *Context) Warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(c.Warnings, warning) {
		c.Warnings = append(c.Warnings, warning)
	}
}

// locale returns the component's own locale.
func (c *Context) locale() *locale.Locale { return c.localeOf(c.Saved.Place.LocaleID) }

func (c *Context) localeOf(id int) *locale.Locale {
	if l := locale.Find(int64(id)); l != nil {
		return l
	}
	c.Warn("the locale %d is not supported, so %s is used in its place", id, locale.Default())
	return locale.Default()
}

// lastingArena returns memory for a constant, which no row resets.
func (c *Context) lastingArena() *dt.Arena {
	arena := &dt.Arena{Clock: &dt.Clock{Now: &c.Env.Now}}
	arena.SetLimits(dt.MaxValueSize, dt.MaxRowMemory)
	return arena
}

// grow appends to a slice that a component keeps. It counts double, for the smaller copies that wait to be collected.
func grow[T any](host Host, slice []T, item T) []T {
	before := cap(slice)
	slice = append(slice, item)
	if cap(slice) != before {
		host.Hold(2 * (cap(slice) - before) * int(unsafe.Sizeof(item)))
	}
	return slice
}

func newError(code expr.Code, cure, format string, args ...any) *expr.Error {
	return external.Errorf(code, cure, format, args...)
}

func unsupported(format string, args ...any) error {
	return newError(expr.CodeUnsupported, "", format, args...)
}

func quote(name string) string { return external.Quote(name) }
