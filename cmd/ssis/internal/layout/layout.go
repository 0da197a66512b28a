// Package layout places the boxes of a diagram, and draws the arrows between them.
package layout

import "slices"

// Point is in pixels from the top left.
type Point struct{ X, Y float64 }

// Box is something to draw. All coordinates are from the top left of its parent.
type Box struct {
	Point
	Width, Height float64
	// Saved is where the designer had it, and SavedWidth is 0 if that is unknown.
	Saved      Point
	SavedWidth float64

	// IsContainer makes it grow around its children, below a header of its own Height.
	IsContainer bool
	Children    []*Box
	Arrows      []*Arrow // among the children
}

// Arrow joins two children of one container.
type Arrow struct {
	From, To *Box
	// Points is the line to draw, in straight pieces, and Label the middle of its text.
	Points []Point
	Label  Point

	via []*Box // the gaps through which it passes, in the layers between its ends
}

const (
	margin = 24 // around the children of a container
	// enlargement makes room for the line of facts that the designer's boxes lack.
	enlargement = 1.45
)

// Arrange places all that is in a container, at the saved positions if each child has one and none would overlap,
// and otherwise in layers. It gives the container its size.
func Arrange(container *Box) {
	for _, child := range container.Children {
		if child.IsContainer {
			Arrange(child)
		}
	}
	if !placeAsSaved(container.Children) {
		placeInLayers(container)
	}
	all := slices.Clone(container.Children)
	for _, arrow := range container.Arrows {
		all = append(all, arrow.via...)
	}
	if len(all) == 0 {
		return
	}
	corner, size := bounds(all)
	width := max(container.Width, size.X+2*margin)
	shift(all, Point{(width-size.X)/2 - corner.X, container.Height + margin - corner.Y})
	container.Width = width
	container.Height += size.Y + 2*margin
	route(container.Arrows)
}

func (b *Box) middle() Point { return Point{b.X + b.Width/2, b.Y + b.Height/2} }

func (b *Box) bottom() float64 { return b.Y + b.Height }

func (b *Box) right() float64 { return b.X + b.Width }

func (b *Box) overlaps(other *Box) bool {
	return b.X < other.right() && other.X < b.right() && b.Y < other.bottom() && other.Y < b.bottom()
}

func bounds(boxes []*Box) (corner, size Point) {
	corner = boxes[0].Point
	end := corner
	for _, b := range boxes {
		corner = Point{min(corner.X, b.X), min(corner.Y, b.Y)}
		end = Point{max(end.X, b.right()), max(end.Y, b.bottom())}
	}
	return corner, Point{end.X - corner.X, end.Y - corner.Y}
}

func shift(boxes []*Box, by Point) {
	for _, b := range boxes {
		b.X += by.X
		b.Y += by.Y
	}
}

// placeAsSaved keeps the middle of each top edge, so that what the designer had in a column stays in one.
// It spreads the boxes further if ours, which are larger, would overlap.
func placeAsSaved(boxes []*Box) bool {
	if slices.ContainsFunc(boxes, func(b *Box) bool { return b.SavedWidth == 0 }) {
		return false
	}
	for _, scale := range [...]float64{enlargement, enlargement * 1.25, enlargement * 1.5} {
		for _, b := range boxes {
			b.Point = Point{(b.Saved.X+b.SavedWidth/2)*scale - b.Width/2, b.Saved.Y * scale}
		}
		if !anyOverlap(boxes) {
			return true
		}
	}
	return false
}

func anyOverlap(boxes []*Box) bool {
	for i, b := range boxes {
		if slices.ContainsFunc(boxes[:i], b.overlaps) {
			return true
		}
	}
	return false
}
