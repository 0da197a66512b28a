package dt

import (
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
)

// Clock is the time that a row sees.
type Clock struct {
	Pinned     bool
	Local, UTC int64
	// Now is the time when it is not pinned. If it is zero, it is set at the first need.
	Now *time.Time
}

// Read returns the local time and UTC, in ticks.
func (c *Clock) Read() (local, utc int64) {
	if c.Pinned {
		return c.Local, c.UTC
	}
	if c.Now.IsZero() {
		*c.Now = time.Now()
	}
	utc, offset := calendar.FromTime(*c.Now)
	utc -= utc % calendar.Millisecond
	return utc + int64(offset)*calendar.Minute, utc
}
