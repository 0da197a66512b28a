package layout

import (
	"cmp"
	"math"
	"slices"
)

const (
	spread    = 22 // between arrows at one side of a box
	shortest  = 12 // gap in which an arrow can still turn
	firstTurn = 16 // below a box, so that the label has the rest of the way
)

// route draws each arrow with right angles, as the designer does.
func route(arrows []*Arrow) {
	leaving := map[*Box][]*Arrow{}
	arriving := map[*Box][]*Arrow{}
	for _, a := range arrows {
		if a.goesDown() {
			leaving[a.From] = append(leaving[a.From], a)
			arriving[a.To] = append(arriving[a.To], a)
		}
	}
	for _, a := range arrows {
		if a.goesDown() {
			start := portOf(a, a.From, leaving[a.From], (*Arrow).next)
			a.routeDown(start, portOf(a, a.To, arriving[a.To], (*Arrow).previous))
		} else {
			a.routeAside()
		}
	}
}

func (a *Arrow) goesDown() bool { return a.To.Y >= a.From.bottom()+shortest }

func (a *Arrow) next() *Box {
	if len(a.via) > 0 {
		return a.via[0]
	}
	return a.To
}

func (a *Arrow) previous() *Box {
	if len(a.via) > 0 {
		return a.via[len(a.via)-1]
	}
	return a.From
}

// portOf returns where an arrow meets a box, among others that do so in the order of their far ends.
func portOf(a *Arrow, b *Box, all []*Arrow, far func(*Arrow) *Box) float64 {
	slices.SortStableFunc(all, func(p, q *Arrow) int { return cmp.Compare(far(p).middle().X, far(q).middle().X) })
	step := min(spread, b.Width/float64(len(all)+1))
	return b.middle().X + step*(float64(slices.Index(all, a))-float64(len(all)-1)/2)
}

func (a *Arrow) routeDown(start, end float64) {
	if len(a.via) == 0 && math.Abs(start-end) < spread { // a kink would only look like a mistake
		start = end
	}
	at := Point{start, a.From.bottom()}
	a.Points = []Point{at}
	// An arrow turns just above the next layer, as a taller box beside its start may reach down to there.
	descend := func(to Point) {
		turn := max(to.Y-layerGap+firstTurn, min(at.Y+firstTurn, (at.Y+to.Y)/2))
		a.Points = append(a.Points, Point{at.X, turn}, Point{to.X, turn}, to)
		a.Label = Point{to.X, (turn + to.Y) / 2}
	}
	for _, gap := range a.via {
		descend(Point{gap.middle().X, gap.Y})
		at = Point{gap.middle().X, gap.bottom()}
	}
	descend(Point{end, a.To.Y})
	a.Points = slices.Compact(a.Points)
}

// routeAside joins the sides that face each other, or goes upward if the boxes are above one another.
func (a *Arrow) routeAside() {
	from := a.From.middle()
	to := a.To.middle()
	switch {
	case a.To.X >= a.From.right():
		from.X = a.From.right()
		to.X = a.To.X
	case a.To.right() <= a.From.X:
		from.X = a.From.X
		to.X = a.To.right()
	default:
		from.Y = a.From.Y
		to.Y = a.To.bottom()
		if a.To.Y > a.From.Y {
			from.Y = a.From.bottom()
			to.Y = a.To.Y
		}
		a.Label = Point{to.X, (from.Y + to.Y) / 2}
		a.Points = slices.Compact([]Point{from, {from.X, a.Label.Y}, a.Label, to})
		return
	}
	a.Label = Point{(from.X + to.X) / 2, (from.Y + to.Y) / 2}
	a.Points = slices.Compact([]Point{from, {a.Label.X, from.Y}, {a.Label.X, to.Y}, to})
}
