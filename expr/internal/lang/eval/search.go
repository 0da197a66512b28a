package eval

import (
	"math"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
)

func findString(n *check.Node, args []operand) Op {
	return strict3(args[0], args[1], args[2], func(f *Frame, s, search, occurrence dt.Value) dt.Value {
		if occurrence.Count() < 1 {
			return badArgument(f, n, 2, occurrence, diag.Occurrence, "1 or more")
		}
		at := nthIndex(s.Data(), search.Data(), occurrence.Count())
		if at < 0 {
			return dt.IntValue(0)
		}
		return dt.IntValue(int64(s.Part(s.Data()[:at]).Units()) + 1)
	})
}

// nthIndex returns the byte at which search occurs for the nth time, overlaps included, or -1.
func nthIndex(s, search string, nth int64) int {
	if search == "" {
		return -1
	}
	at := strings.Index(s, search)
	for period := len(search); nth > 1 && at >= 0; nth-- {
		// After two matches overlapped, the text repeats, and only what one more period adds needs
		// comparing. Without this, a long search in a long stretch of one letter would take quadratic time.
		if period < len(search) && strings.HasPrefix(s[at+len(search):], search[len(search)-period:]) {
			at += period
			continue
		}
		next := strings.Index(s[at+1:], search)
		if next < 0 {
			return -1
		}
		period = next + 1
		at += period
	}
	return at
}

// unitSet has a bit for each UTF-16 unit.
type unitSet [1 << 16 / 64]uint64

// toggle adds the units of s to an empty set, or with in false empties it again.
func (set *unitSet) toggle(s string, in bool) {
	for s != "" {
		unit, size := wstr.Unit(s)
		s = s[size:]
		if in {
			set[unit/64] |= 1 << (unit & 63)
		} else {
			set[unit/64] = 0
		}
	}
}

// skip moves i past the units that are in the set, or with in false past those that are not.
func (set *unitSet) skip(s string, i int, in bool) int {
	for i < len(s) {
		unit, size := wstr.Unit(s[i:])
		if has := set[uint16(unit)/64]>>(unit&63)&1 != 0; has != in {
			break
		}
		i += size
	}
	return i
}

// nthToken returns the nth piece of s between delimiters, or "" and how many there are.
func (f *Frame) nthToken(s, delimiters string, nth int64) (token string, count int64) {
	if f.delimiters == nil {
		f.delimiters = new(unitSet)
	}
	set := f.delimiters
	set.toggle(delimiters, true)
	for start := set.skip(s, 0, true); start < len(s); {
		end := set.skip(s, start, false)
		count++
		if count == nth {
			token = s[start:end]
			break
		}
		start = set.skip(s, end, true)
	}
	set.toggle(delimiters, false)
	return token, count
}

// nthTokenBy is nthToken for one ASCII delimiter.
func nthTokenBy(s string, delimiter byte, nth int64) string {
	for i := 0; i < len(s); i++ {
		if s[i] == delimiter {
			continue
		}
		start := i
		for i < len(s) && s[i] != delimiter {
			i++
		}
		nth--
		if nth == 0 {
			return s[start:i]
		}
	}
	return ""
}

// countTokensBy counts the pieces of s between one ASCII delimiter.
func countTokensBy(s string, delimiter byte) (count int64) {
	previous := delimiter
	for i := range len(s) {
		if previous == delimiter && s[i] != delimiter {
			count++
		}
		previous = s[i]
	}
	return count
}

func token(n *check.Node, args []operand) Op {
	delimiter, _ := args[1].known()
	if nth, known := args[2].known(); known && nth.Count() > 0 && delimiter.Size() == 1 { // the usual call
		by := delimiter.Data()[0]
		return strict1(args[0], func(_ *Frame, s dt.Value) dt.Value { return s.Part(nthTokenBy(s.Data(), by, nth.Count())) })
	}
	return strict3(args[0], args[1], args[2], func(f *Frame, s, delimiters, occurrence dt.Value) dt.Value {
		switch {
		case delimiters.Size() == 0:
			return badArgument(f, n, 1, delimiters, diag.FunctionFailed, "one character or more")
		case occurrence.Count() < 1:
			return badArgument(f, n, 2, occurrence, diag.Occurrence, "1 or more")
		}
		found, _ := f.nthToken(s.Data(), delimiters.Data(), occurrence.Count())
		return s.Part(found)
	})
}

func tokenCount(n *check.Node, args []operand) Op {
	return strict2(args[0], args[1], func(f *Frame, s, delimiters dt.Value) dt.Value {
		switch {
		case delimiters.Size() == 0:
			return badArgument(f, n, 1, delimiters, diag.FunctionFailed, "one character or more")
		case s.Size() == 0:
			return dt.IntValue(1)
		case delimiters.Size() == 1:
			return dt.IntValue(countTokensBy(s.Data(), delimiters.Data()[0]))
		}
		_, count := f.nthToken(s.Data(), delimiters.Data(), math.MaxInt64)
		return dt.IntValue(count)
	})
}
