package terminal

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"
	"time"
)

const (
	progressDelay = 400 * time.Millisecond // quicker work shows no bar
	progressFrame = 100 * time.Millisecond
	barCells      = 16
	barLit        = 4
	eraseLine     = "\r\x1b[K"
)

// ShowProgress shows a moving bar with a label and the time so far, if w is a terminal. How much work is left
// is not known. The bar is erased when ctx ends, and by the time that stop returns.
func ShowProgress(ctx context.Context, w io.Writer, label string) (stop func()) {
	screen := ScreenOf(w)
	if !screen.Steerable {
		return func() {}
	}
	ctx, cancel := context.WithCancel(ctx)
	erased := make(chan struct{})
	go func() {
		defer close(erased)
		screen.animate(ctx, w, Clean(label))
	}()
	return func() {
		cancel()
		<-erased
	}
}

func (s Screen) animate(ctx context.Context, w io.Writer, label string) {
	const usualWidth, besideLabel = 80, barCells + 10
	label = Fit(label, cmp.Or(s.Width, usualWidth)-besideLabel) // a line that wraps could not be erased
	start := time.Now()
	timer := time.NewTimer(progressDelay)
	defer timer.Stop()
	for frame := 0; ; frame++ {
		select {
		case <-ctx.Done():
			if frame > 0 {
				fmt.Fprint(w, eraseLine)
			}
			return
		case <-timer.C:
			fmt.Fprintf(w, "%s%s %s %v", eraseLine, s.bar(frame), label, time.Since(start).Truncate(time.Second))
			timer.Reset(progressFrame)
		}
	}
}

// bar has a lit part that moves to and fro.
func (s Screen) bar(frame int) string {
	const travel = barCells - barLit
	at := frame % (2 * travel)
	at = min(at, 2*travel-at)
	return s.Paint(Faint, strings.Repeat("─", at)) + s.Paint(Cyan, strings.Repeat("━", barLit)) +
		s.Paint(Faint, strings.Repeat("─", travel-at))
}
