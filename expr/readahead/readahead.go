// Package readahead prepares the batches of a file on goroutines, while its caller uses the earlier ones.
package readahead

import (
	"fmt"
	"sync"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

const (
	// smallFile is the size of about one batch, for which a goroutine would cost more than it saves.
	smallFile = 128 << 10
	// inFlight is a batch for each of two stages and for the caller, and one to spare.
	inFlight = 4
	// patience is how long a waiting caller goes without asking whether it was interrupted.
	patience = 20 * time.Millisecond
)

// Queue gives batches of type B in order, to one goroutine. A few batches go round, so memory is flat.
type Queue[B any] struct {
	stages  []func(*B) error
	current *slot[B] // what the caller is using
	err     error    // once set, it is all that Next returns

	// The channels are nil for a small file. Those of slots have room for all of them, so no send waits.
	free, full chan *slot[B]
	quit       chan struct{}
	running    sync.WaitGroup
}

// slot is a batch, or the error that stands in its place.
type slot[B any] struct {
	batch B
	err   error
	_     [128]byte // so that no two slots share a cache line, as different stages write them
}

// Start begins to read a file of the given size in bytes, which is negative if it is unknown.
//
// Every batch goes through the stages in turn, of which there is at least one. A batch is the zero B at first,
// and later one that was used. An error, such as io.EOF, or a panic ends the reading. Each stage has its own
// goroutine, unless the file is small: then none is started, and Next runs the stages.
func Start[B any](size int64, stages ...func(*B) error) *Queue[B] {
	q := &Queue[B]{stages: stages}
	if size >= 0 && size <= smallFile {
		q.current = new(slot[B])
		return q
	}
	q.quit = make(chan struct{})
	q.free = make(chan *slot[B], inFlight)
	for range inFlight {
		q.free <- new(slot[B])
	}
	q.full = q.free
	for _, stage := range stages {
		in := q.full
		out := make(chan *slot[B], inFlight)
		q.running.Go(func() { work(stage, in, out, q.quit) })
		q.full = out
	}
	return q
}

// Next returns the next batch, which lasts until the next call. A stage's error comes after the batches
// before it. While Next waits it now and then calls interrupted, unless that is nil, and returns any error of it.
func (q *Queue[B]) Next(interrupted func() error) (*B, error) {
	if q.err == nil {
		q.err = q.advance(interrupted)
	}
	if q.err != nil {
		return nil, q.err
	}
	return &q.current.batch, nil
}

// Stop ends the reading, and returns once no stage is running. Call it once, and do not call Next after it.
func (q *Queue[B]) Stop() {
	if q.quit != nil {
		close(q.quit)
		q.running.Wait()
	}
}

func (q *Queue[B]) advance(interrupted func() error) error {
	if q.quit == nil {
		for _, stage := range q.stages {
			q.current.pass(stage)
		}
		return q.current.err
	}
	if q.current != nil {
		q.free <- q.current
	}
	select {
	case q.current = <-q.full:
		return q.current.err
	default:
		return q.wait(interrupted)
	}
}

func (q *Queue[B]) wait(interrupted func() error) error {
	var ticks <-chan time.Time
	if interrupted != nil {
		ticker := time.NewTicker(patience)
		defer ticker.Stop()
		ticks = ticker.C
	}
	for {
		select {
		case q.current = <-q.full:
			return q.current.err
		case <-ticks:
			if err := interrupted(); err != nil {
				return err
			}
		}
	}
}

// work runs one stage until it has handed on an error, or quit is closed.
func work[B any](stage func(*B) error, in <-chan *slot[B], out chan<- *slot[B], quit <-chan struct{}) {
	for {
		select {
		case <-quit:
			return
		case s := <-in:
			s.pass(stage)
			isLast := s.err != nil // s is not ours to read once it is sent
			out <- s
			if isLast {
				return
			}
		}
	}
}

// pass takes s through a stage, unless an earlier one has failed.
func (s *slot[B]) pass(stage func(*B) error) {
	defer func() { // on a goroutine of ours, no caller could
		if reason := recover(); reason != nil {
			const cure = "This is a bug in sqlite-ssis; please report it"
			s.err = &expr.Error{Code: expr.CodeInternal, Message: fmt.Sprint(reason), Cure: cure}
		}
	}()
	if s.err == nil {
		s.err = stage(&s.batch)
	}
}
