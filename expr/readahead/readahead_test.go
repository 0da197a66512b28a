package readahead

import (
	"errors"
	"io"
	"runtime"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

const unknownSize = -1

// countTo returns a stage that numbers its batches from 1 to last.
func countTo(last int) func(*int) error {
	n := 0
	return func(batch *int) error {
		if n == last {
			return io.EOF
		}
		n++
		*batch = n
		return nil
	}
}

func TestBatchesComeInOrderAndThenTheError(t *testing.T) {
	doubleUpTo50 := func(batch *int) error {
		if *batch > 50 {
			panic("too large")
		}
		*batch *= 2
		return nil
	}
	for _, size := range []int64{0, unknownSize} {
		for _, last := range []int{0, 20, 99} {
			q := Start(size, countTo(last), doubleUpTo50)
			for n := 1; n <= min(last, 50); n++ {
				if batch, err := q.Next(nil); err != nil || *batch != 2*n {
					t.Fatalf("size %d: batch %d of %d is wrong, with the error %v", size, n, last, err)
				}
			}
			for range 2 {
				_, err := q.Next(nil)
				failure, _ := errors.AsType[*expr.Error](err)
				panicked := failure != nil && failure.Code == expr.CodeInternal
				if panicked != (last > 50) || !panicked && !errors.Is(err, io.EOF) {
					t.Errorf("size %d: %d batches end with %v", size, last, err)
				}
			}
			q.Stop()
		}
	}
}

func TestSmallFileStartsNoGoroutine(t *testing.T) {
	before := runtime.NumGoroutine()
	q := Start(smallFile, countTo(99))
	defer q.Stop()
	if _, err := q.Next(nil); err != nil || runtime.NumGoroutine() > before {
		t.Errorf("got %v, and %d goroutines after %d", err, runtime.NumGoroutine(), before)
	}
}

func TestWaitingCallerIsInterrupted(t *testing.T) {
	release := make(chan struct{})
	q := Start(unknownSize, func(*int) error {
		<-release
		return nil
	})
	interrupt := errors.New("interrupted")
	if _, err := q.Next(func() error { return interrupt }); !errors.Is(err, interrupt) {
		t.Errorf("got %v", err)
	}
	close(release)
	q.Stop()
}
