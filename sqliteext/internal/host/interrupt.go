package host

import (
	"sync/atomic"
	"time"
)

// Patience is how long work goes on before SQLite is asked again whether to stop.
const Patience = 20 * time.Millisecond

// Go runs work on a goroutine, where no caller could recover its panic. It sets err to its error or its panic,
// and then closes the channel that it returns.
func Go(work func() error, err *error) <-chan struct{} {
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer func() {
			if reason := recover(); reason != nil {
				*err = Panicked(reason)
			}
		}()
		*err = work()
	}()
	return done
}

// Await receives from a channel, but gives up if SQLite is interrupted first. A closed channel gives the zero value.
func Await[T any](db Database, channel <-chan T) (value T, err error) {
	select {
	case value = <-channel:
		return value, nil
	default:
	}
	ticker := time.NewTicker(Patience)
	defer ticker.Stop()
	for err == nil {
		select {
		case value = <-channel:
			return value, nil
		case <-ticker.C:
			err = db.Interrupted()
		}
	}
	return value, err
}

// Watch notices an interrupt among steps that mostly take nanoseconds, and sometimes much longer.
type Watch struct {
	db    Database
	due   atomic.Bool
	timer *time.Timer
}

// NewWatch returns a Watch, which needs no closing.
func NewWatch(db Database) *Watch {
	w := &Watch{db: db}
	w.timer = time.AfterFunc(Patience, func() { w.due.Store(true) })
	return w
}

// Interrupted is Database.Interrupted, but asks SQLite only now and then.
func (w *Watch) Interrupted() error {
	if !w.due.Load() {
		return nil
	}
	return w.ask()
}

func (w *Watch) ask() error {
	w.due.Store(false)
	w.timer.Reset(Patience)
	return w.db.Interrupted()
}
