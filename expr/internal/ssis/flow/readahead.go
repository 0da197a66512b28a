package flow

import (
	"math"
	"slices"
	"sync"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// parsedBatch is records of a file with their converted cells, or the error after the last.
type parsedBatch struct {
	records.Batch
	skipped int // how many of the first records are no data
	values  []dt.Value
	flaws   []flaw // in the order of the file
	arena   dt.Arena
	err     error
}

// flaw is a cell that did not convert.
type flaw struct {
	row, cell int
	err       *diag.Error
}

// readAhead reads and converts a file on a goroutine of its own, a few batches ahead of the flow.
type readAhead struct {
	reader *records.Reader
	cells  []cellReader
	toSkip int
	now    time.Time

	free, full chan *parsedBatch
	quit       chan struct{}
	running    sync.WaitGroup
}

func newReadAhead(reader *records.Reader, cells []cellReader, skip int, now time.Time) *readAhead {
	return &readAhead{reader: reader, cells: cells, toSkip: skip, now: now}
}

// next takes back the last batch, which is nil at first, and returns the one after it.
func (r *readAhead) next(used *parsedBatch) *parsedBatch {
	const batches = 4
	if used != nil {
		r.free <- used
		return <-r.full
	}
	r.free, r.full, r.quit = make(chan *parsedBatch, batches), make(chan *parsedBatch, batches), make(chan struct{})
	for range batches {
		r.free <- new(parsedBatch)
	}
	r.running.Go(r.work)
	return <-r.full
}

// stop returns once the goroutine has ended.
func (r *readAhead) stop() {
	if r.quit != nil {
		close(r.quit)
		r.running.Wait()
	}
}

func (r *readAhead) work() {
	for {
		select {
		case <-r.quit:
			return
		case b := <-r.free:
			r.fill(b)
			last := b.err != nil
			if r.full <- b; last {
				return
			}
		}
	}
}

func (r *readAhead) fill(b *parsedBatch) {
	defer func() { // no caller could catch it here
		if reason := recover(); reason != nil {
			b.err = newError(expr.CodeInternal, "This is a bug in sqlite-ssis; please report it", "%v", reason)
		}
	}()
	if b.err = r.reader.Read(&b.Batch); b.err != nil {
		return
	}
	b.skipped = min(r.toSkip, b.Len())
	r.toSkip -= b.skipped
	b.arena.Reset()
	b.arena.SetLimits(dt.MaxValueSize, math.MaxInt)
	b.arena.Clock = &dt.Clock{Now: &r.now}
	b.values, b.flaws = slices.Grow(b.values[:0], b.Len()*len(r.cells))[:b.Len()*len(r.cells)], b.flaws[:0]
	r.convert(b)
}

func (r *readAhead) convert(b *parsedBatch) {
	text := dt.Of(dt.WStr)
	ascii, measure := b.IsASCII(), convert.Read(text, text, locale.Default())
	for row := b.skipped; row < b.Len(); row++ {
		values := b.values[row*len(r.cells):][:len(r.cells)]
		for i := range r.cells {
			c := &r.cells[i]
			cell := b.Cell(row, c.position)
			if cell == "" {
				values[i] = c.empty
				continue
			}
			v, err := dt.ASCIIValue(cell), (*diag.Error)(nil)
			if !ascii {
				v, err = measure(&b.arena, v)
			}
			if err == nil && c.convert != nil {
				v, err = c.convert(&b.arena, v)
			}
			if values[i] = v; err != nil {
				b.flaws = append(b.flaws, flaw{row, i, err})
			}
		}
	}
}
