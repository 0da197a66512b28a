package dt

import (
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
)

// The limits on memory, in bytes.
const (
	MaxValueSize = 64 << 20
	MaxRowMemory = 256 << 20
)

const (
	smallSize    = 96 // holds any number, date or GUID as text
	largestChunk = 1 << 20
)

// Arena is the memory for the strings of one row. It is reused, so a row allocates nothing.
type Arena struct {
	// Clock is the time of the row, for the conversions that need it. It may be nil.
	Clock *Clock
	// Terse says that nobody will read about the failures of a row, whose wording would cost more than the row.
	Terse bool

	chunk    []byte // its length is the part in use
	used     int
	maxValue int
	maxTotal int
	unworded diag.Error
}

// Unworded returns an error for a Terse arena. It has only a code, and lasts until the next.
func (a *Arena) Unworded(code diag.Code) *diag.Error {
	a.unworded.Code = code
	return &a.unworded
}

// SetLimits bounds one string, and all strings between two calls of Reset.
func (a *Arena) SetLimits(maxValue, maxTotal int) {
	a.maxValue = maxValue
	a.maxTotal = maxTotal
}

// Reset frees every string.
func (a *Arena) Reset() {
	a.chunk = a.chunk[:0]
	a.used = 0
}

// MaxValue returns the limit on one value.
func (a *Arena) MaxValue() int { return a.maxValue }

// IsLarge reports whether the row took more memory than is worth holding on to.
func (a *Arena) IsLarge() bool { return a.used > largestChunk }

// CheckSize refuses a value of size bytes if that is over the limit.
func (a *Arena) CheckSize(size int64) *diag.Error {
	if size <= int64(a.maxValue) {
		return nil
	}
	return a.tooLarge(size)
}

func (a *Arena) tooLarge(size int64) *diag.Error {
	return diag.New(diag.Limit, diag.None, "a value of %d bytes is over the limit of %d", size, a.maxValue).
		Advise("Work on a shorter value")
}

// Reserve returns an empty buffer for a string of about size bytes. Append to it, then Keep it.
func (a *Arena) Reserve(size int64) ([]byte, *diag.Error) {
	if size <= int64(min(cap(a.chunk)-len(a.chunk), a.maxValue, a.maxTotal-a.used)) {
		return a.chunk[len(a.chunk):], nil
	}
	return a.grow(size)
}

func (a *Arena) grow(size int64) ([]byte, *diag.Error) {
	if err := a.CheckSize(size); err != nil {
		return nil, err
	}
	if a.used+int(size) > a.maxTotal {
		return nil, diag.New(diag.Limit, diag.None, "the row needs more than the limit of %d bytes of working memory", a.maxTotal).
			Advise("Split the expression, or work on shorter values")
	}
	return a.free(int(size)), nil
}

// Small is Reserve for a number, a date or a GUID.
func (a *Arena) Small() []byte { return a.free(smallSize) }

func (a *Arena) free(size int) []byte {
	if size > cap(a.chunk)-len(a.chunk) {
		if size > largestChunk {
			return make([]byte, 0, size) // not kept for the next row
		}
		a.chunk = make([]byte, 0, min(max(2*cap(a.chunk), size, 4*smallSize), largestChunk))
	}
	return a.chunk[len(a.chunk):]
}

// Keep returns the buffer last reserved as a string, which lives until Reset.
func (a *Arena) Keep(buffer []byte) string {
	a.used += len(buffer)
	if end := len(a.chunk); len(buffer) > 0 && end < cap(a.chunk) && &buffer[0] == &a.chunk[:end+1][end] {
		a.chunk = a.chunk[:end+len(buffer)]
	}
	return unsafe.String(unsafe.SliceData(buffer), len(buffer))
}
