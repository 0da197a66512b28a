package sniff

import "strings"

// shape tells dates apart by their separator. That 14.03.2024 has the day first says nothing of 3/4/2024.
type shape uint8

const (
	unseparated shape = iota // and every number
	slashed
	dashed
	dotted
	shapes
)

// shapes returns the number of shapes that the cells of t can have.
func (t Topic) shapes() shape {
	if t == Dates {
		return shapes
	}
	return 1
}

func (t Topic) shapeOf(cell string) shape {
	for i := 0; t == Dates && i < len(cell); i++ {
		switch cell[i] {
		case '/':
			return slashed
		case '-':
			return dashed
		case '.':
			return dotted
		}
	}
	return unseparated
}

// padding is how the first two fields of some dates write a number below 10: as 03, as 3, or both.
type padding [2]struct{ zero, bare bool }

func (p *padding) note(date string) {
	at := strings.IndexAny(date, "/-.")
	if at < 0 {
		return
	}
	before, after := date[:at], date[at+1:]
	first := before[len(strings.TrimRight(before, digits)):]
	second := strings.TrimSuffix(after, strings.TrimLeft(after, digits))
	for i, field := range [...]string{first, second} {
		p[i].zero = p[i].zero || len(field) == 2 && field[0] == '0'
		p[i].bare = p[i].bare || len(field) == 1
	}
}

// differs reports whether no one format writes the dates of both.
func (p padding) differs(other padding) bool {
	for i := range p {
		if p[i].zero && other[i].bare || p[i].bare && other[i].zero {
			return true
		}
	}
	return false
}
