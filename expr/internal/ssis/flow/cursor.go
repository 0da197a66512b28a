package flow

import (
	"context"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// A cursor returns what it has once that is this much.
const (
	batchItems = 256
	batchBytes = 256 << 10
)

// Cursor gives the results of a run as it goes. It must be closed.
type Cursor[T any] struct {
	session *session
	flows   []*model.Flow // that have not been started
	target  *place
	listen  func(*run) // connects a run to the cursor
	current *run

	items []T
	size  int64
	reset func() // frees what the last items borrowed
}

// Next returns some more results, which last until the next call, and none at the end. An error comes after the results before it.
// It asks ctx several times a second, on the calling goroutine, whether to stop.
func (c *Cursor[T]) Next(ctx context.Context) ([]T, error) {
	s := c.session
	if c.items, c.size = c.items[:0], 0; c.reset != nil {
		c.reset()
	}
	if s.err == nil {
		s.resume(ctx)
	}
	// When results are rare, the few so far are returned at the next poll, as the caller may need no more.
	for start := s.polls; s.err == nil && len(c.items) < batchItems && c.size < batchBytes && (len(c.items) == 0 || s.polls == start); {
		if c.current != nil && c.current.step() {
			continue
		}
		if !c.nextRun() {
			break
		}
	}
	if len(c.items) > 0 {
		return c.items, nil
	}
	c.Close()
	return nil, s.err
}

func (c *Cursor[T]) nextRun() bool {
	if c.current != nil {
		c.current.close()
		c.current = nil
	}
	if len(c.flows) == 0 || c.session.err != nil {
		return false
	}
	r, err := c.session.newRun(c.flows[0], c.target)
	if c.flows = c.flows[1:]; err != nil {
		c.session.abort(err)
		return false
	}
	c.current = r
	r.start()
	c.listen(r)
	return true
}

// add keeps a result of that many bytes.
func (c *Cursor[T]) add(item T, size int) {
	if c.size += int64(size); c.size > max(c.session.settings.Memory, dt.MaxRowMemory) {
		c.session.abort(newError(expr.CodeLimit, "Look for branches that part and meet again many times", "one row has become more rows than memory holds"))
		return
	}
	c.items = append(c.items, item)
}

// Close ends the run. When it returns, no goroutine is left, and every file and table is closed.
func (c *Cursor[T]) Close() {
	c.flows = nil
	c.nextRun()
	if c.session.timer != nil {
		c.session.timer.Stop()
	}
}

// Rejects runs the flows, and gives every failure of every row. Where SSIS would stop, it drops the row and goes on.
// A component that cannot run is an error, so no rejects means no failures.
func (p *Package) Rejects() *Cursor[Reject] {
	c := &Cursor[Reject]{session: &session{Package: p, raises: true}, flows: p.flows}
	if len(p.flows) == 0 {
		c.session.abort(newError(expr.CodeInput, "Name a disabled one with the setting flow", "the package has no Data Flow Task that is enabled"))
	}
	c.listen = func(r *run) {
		r.onReject = func(reject Reject) {
			size := len(reject.Err.Message) + int(unsafe.Sizeof(reject)+unsafe.Sizeof(*reject.Err))
			for _, cell := range reject.Inputs {
				size += len(cell.Value.Bytes())
			}
			if r.err == nil {
				c.add(reject, size)
			}
		}
	}
	return c
}
