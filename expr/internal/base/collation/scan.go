package collation

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
)

// scanner yields the weights of a text.
type scanner struct {
	order   *Order
	rest    string
	pending []weight // of the character last read
	last    weight   // the last letter or symbol
	flags   Flags
}

func (s *scanner) more() bool { return s.rest != "" || len(s.pending) > 0 }

// next returns a letter, a mark, a tie-breaker or nothing.
func (s *scanner) next() weight {
	var w weight
	if len(s.pending) > 0 {
		w = s.pending[0]
		s.pending = s.pending[1:]
	} else {
		unit, size := wstr.Unit(s.rest)
		s.rest = s.rest[size:]
		e := s.order.entry(unit)
		w = e.weight
		if e.more != nil {
			weights := s.longest(e.more)
			w = weights[0]
			s.pending = weights[1:]
		}
	}
	switch {
	case w.role == letter:
	case w.role == repeater:
		w = s.last.repeatedBy(w)
	case w.role == mark, w.role == weightless:
		return w
	case s.flags&IgnoreSymbols != 0:
		return weight{role: weightless}
	case w.role == tieBreaker && s.flags&StringSort == 0:
		return w
	}
	w.role = letter
	s.last = w
	return w
}

// longest consumes the rest of a contraction if one follows, and returns the weights of what was read.
func (s *scanner) longest(m *more) []weight {
	for i := range m.contractions {
		if rest, found := strings.CutPrefix(s.rest, m.contractions[i].rest); found {
			s.rest = rest
			return m.contractions[i].weights
		}
	}
	return m.weights
}

// nextPrimary returns the primary weight of the next letter, or 0 at the end.
func (s *scanner) nextPrimary() uint32 {
	for s.more() {
		if w := s.next(); w.role == letter {
			return w.primary
		}
	}
	return 0
}
