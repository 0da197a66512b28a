package flow

import (
	"context"
	"sync/atomic"
	"time"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
)

// pollInterval is how long a run may go on without asking whether it should stop.
const pollInterval = 50 * time.Millisecond

// session is what the runs of one cursor share.
type session struct {
	*Package
	// raises makes a component that cannot run an error of the whole session.
	raises bool

	ctx   context.Context
	timer *time.Timer
	due   atomic.Bool // set by the timer, as asking the context, or the clock, would cost as much as a row
	polls int
	err   error // why all must stop
	held  int64
}

// resume is called whenever the caller asks for more results.
func (s *session) resume(ctx context.Context) {
	if s.ctx = ctx; s.timer == nil {
		s.timer = time.AfterFunc(pollInterval, func() { s.due.Store(true) })
	}
	s.poll()
}

func (s *session) poll() {
	s.due.Store(false)
	s.timer.Reset(pollInterval)
	s.polls++
	s.abort(s.ctx.Err())
}

// stopped reports whether the session is over. Every loop over rows asks.
func (s *session) stopped() bool {
	if s.due.Load() {
		s.poll()
	}
	return s.err != nil
}

func (s *session) abort(err error) {
	if s.err == nil {
		s.err = err
	}
}

// lastingArena returns memory for a constant, which no row resets.
func (s *session) lastingArena() *dt.Arena {
	arena := &dt.Arena{Clock: &dt.Clock{Now: &s.settings.Now}}
	arena.SetLimits(dt.MaxValueSize, dt.MaxRowMemory)
	return arena
}

// hold counts memory that n keeps until it is done.
func (n *node) hold(bytes int) {
	s := n.run.session
	n.held += int64(bytes)
	if s.held += int64(bytes); s.held > s.settings.Memory {
		s.abort(newError(expr.CodeLimit, `Raise it in the settings, as in {"memory": 8192}, or run fewer rows`,
			"%s: the rows that the flow holds are over the limit of %d MB", n.Name, s.settings.Memory>>20))
	}
}

// grow appends to a slice that n keeps. It counts double, for the smaller copies that wait to be collected.
func grow[T any](n *node, slice []T, items ...T) []T {
	before := cap(slice)
	if slice = append(slice, items...); cap(slice) != before {
		n.hold(2 * (cap(slice) - before) * int(unsafe.Sizeof(items[0])))
	}
	return slice
}
