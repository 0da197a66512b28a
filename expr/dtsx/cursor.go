package dtsx

import (
	"context"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/flow"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// A cursor returns what it has once that is this much.
const (
	batchItems = 256
	batchBytes = 256 << 10
)

// Cursor gives the results of a run as it goes. It must be closed.
type Cursor[T any] struct {
	flows   []*model.Flow // that have not been started
	start   func(*model.Flow) (*flow.Runner, error)
	current *flow.Runner
	err     error

	items   []T
	size    int64
	maxSize int64
	reset   func() // frees what the last items borrowed, or is nil
}

func newCursor[T any](p *Package, flows []*model.Flow) *Cursor[T] {
	return &Cursor[T]{flows: flows, maxSize: max(p.settings.Memory, dt.MaxRowMemory)}
}

// Next returns some more results, which last until the next call, and none at the end.
// An error comes after the results before it.
// It asks ctx several times a second, on the calling goroutine, whether to stop.
func (c *Cursor[T]) Next(ctx context.Context) ([]T, error) {
	c.items = c.items[:0]
	c.size = 0
	if c.reset != nil {
		c.reset()
	}
	for len(c.items) == 0 && c.err == nil && (c.current != nil || len(c.flows) > 0) {
		c.advance(ctx)
	}
	if len(c.items) > 0 {
		return c.items, nil
	}
	return nil, c.err
}

// advance runs the current flow until it ends, or a batch is full. When results are rare, the few so far are a batch
// at the next poll, as the caller may need no more.
func (c *Cursor[T]) advance(ctx context.Context) {
	if c.current == nil {
		next, err := c.start(c.flows[0])
		if err != nil {
			c.err = err
			return
		}
		c.current = next
		c.flows = c.flows[1:]
	}
	r := c.current
	r.Resume(ctx)
	polls := r.Polls()
	for r.Step() {
		if len(c.items) >= batchItems || c.size >= batchBytes || len(c.items) > 0 && r.Polls() != polls {
			return
		}
	}
	c.err = r.Err()
	c.closeCurrent()
}

// add keeps a result of that many bytes.
func (c *Cursor[T]) add(item T, size int) error {
	c.size += int64(size)
	if c.size > c.maxSize {
		return external.Errorf(expr.CodeLimit, "Look for branches that part and meet again many times",
			"one row has become more rows than memory holds")
	}
	c.items = append(c.items, item)
	return nil
}

// Close ends the run. When it returns, no goroutine is left, and every file and table is closed.
func (c *Cursor[T]) Close() {
	c.flows = nil
	c.closeCurrent()
}

func (c *Cursor[T]) closeCurrent() {
	if c.current != nil {
		c.current.Close()
		c.current = nil
	}
}
