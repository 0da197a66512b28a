//go:build !linux

package memory

import "math"

// room returns no limit, as we know of those of Linux only.
func room() int64 { return math.MaxInt64 }
