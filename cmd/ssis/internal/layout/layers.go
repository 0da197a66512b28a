package layout

import (
	"cmp"
	"maps"
	"slices"
)

const (
	columnGap = 32
	layerGap  = 64 // which has room for the label of an arrow
	gapWidth  = 8  // of the place that an arrow takes in a layer which it only crosses
	pageWidth = 1000
)

// placeInLayers draws each group of connected boxes from the top down, and sets the groups side by side like words on a page.
func placeInLayers(container *Box) {
	var at Point
	var rowHeight float64
	for _, group := range groupsOf(container) {
		boxes := group.place()
		corner, size := bounds(boxes)
		if at.X > 0 && at.X+size.X > pageWidth {
			at = Point{0, at.Y + rowHeight + columnGap}
			rowHeight = 0
		}
		shift(boxes, Point{at.X - corner.X, at.Y - corner.Y})
		at.X += size.X + columnGap
		rowHeight = max(rowHeight, size.Y)
	}
}

// group is boxes that arrows connect.
type group struct {
	boxes  []*Box
	arrows []*Arrow
}

func groupsOf(container *Box) []*group {
	neighbours := map[*Box][]*Box{}
	for _, a := range container.Arrows {
		neighbours[a.From] = append(neighbours[a.From], a.To)
		neighbours[a.To] = append(neighbours[a.To], a.From)
	}
	var groups []*group
	groupOf := map[*Box]*group{}
	for _, first := range container.Children {
		if groupOf[first] == nil {
			groups = append(groups, &group{})
			groupOf[first] = groups[len(groups)-1]
			for pending := []*Box{first}; len(pending) > 0; pending = pending[1:] {
				for _, next := range neighbours[pending[0]] {
					if groupOf[next] == nil {
						groupOf[next] = groupOf[first]
						pending = append(pending, next)
					}
				}
			}
		}
		groupOf[first].boxes = append(groupOf[first].boxes, first)
	}
	for _, a := range container.Arrows {
		groupOf[a.From].arrows = append(groupOf[a.From].arrows, a)
	}
	return groups
}

// depths returns the layer of each box: below all that lead to it. An arrow that closes a cycle is left out.
func (g *group) depths() map[*Box]int {
	before := map[*Box][]*Box{}
	for _, a := range g.arrows {
		before[a.To] = append(before[a.To], a.From)
	}
	const entered = -1
	depths := map[*Box]int{}
	var visit func(b *Box) int
	visit = func(b *Box) int {
		if depth, known := depths[b]; known {
			return depth
		}
		depths[b] = entered
		depth := 0
		for _, earlier := range before[b] {
			depth = max(depth, visit(earlier)+1)
		}
		depths[b] = depth
		return depth
	}
	for _, b := range g.boxes {
		visit(b)
	}
	return depths
}

// place positions the boxes of g, and returns them with the gaps for its long arrows.
func (g *group) place() []*Box {
	depths := g.depths()
	layers := make([][]*Box, slices.Max(slices.Collect(maps.Values(depths)))+1)
	for _, b := range g.boxes {
		layers[depths[b]] = append(layers[depths[b]], b)
	}
	above := map[*Box][]*Box{} // what leads to a box from the layer before
	below := map[*Box][]*Box{}
	join := func(upper, lower *Box) {
		above[lower] = append(above[lower], upper)
		below[upper] = append(below[upper], lower)
	}
	for _, a := range g.arrows {
		last := a.From
		for depth := depths[a.From] + 1; depth < depths[a.To]; depth++ {
			gap := &Box{Width: gapWidth}
			layers[depth] = append(layers[depth], gap)
			a.via = append(a.via, gap)
			join(last, gap)
			last = gap
		}
		if depths[a.From] < depths[a.To] {
			join(last, a.To)
		}
	}
	var top float64
	for _, layer := range layers {
		var height float64
		for _, b := range layer {
			b.Y = top
			height = max(height, b.Height)
		}
		for _, b := range layer {
			b.Height = cmp.Or(b.Height, height) // a gap spans its layer
		}
		top += height + layerGap
		align(layer, above)
	}
	// The first layer was placed knowing nothing of the others.
	for _, layer := range slices.Backward(layers) {
		align(layer, below)
	}
	for _, layer := range layers[1:] {
		align(layer, above)
	}
	return slices.Concat(layers...)
}

// align sets each box of a layer as near to the middle of its neighbours in another as the rest allow.
func align(layer []*Box, neighbours map[*Box][]*Box) {
	wanted := map[*Box]float64{}
	for _, b := range layer {
		wanted[b] = b.middle().X
		if others := neighbours[b]; len(others) > 0 {
			wanted[b] = 0
			for _, other := range others {
				wanted[b] += other.middle().X / float64(len(others))
			}
		}
	}
	slices.SortStableFunc(layer, func(a, b *Box) int { return cmp.Compare(wanted[a], wanted[b]) })
	// Boxes that would overlap join into a block, which is centred on what they want together.
	var starts []int
	for i, b := range layer {
		b.X = wanted[b] - b.Width/2
		starts = append(starts, i)
		for len(starts) > 1 {
			first := starts[len(starts)-1]
			if layer[first-1].right()+columnGap <= layer[first].X {
				break
			}
			starts = starts[:len(starts)-1]
			pack(layer[starts[len(starts)-1]:i+1], wanted)
		}
	}
}

func pack(block []*Box, wanted map[*Box]float64) {
	var x, offset float64
	for _, b := range block {
		b.X = x
		x += b.Width + columnGap
		offset += (wanted[b] - b.middle().X) / float64(len(block))
	}
	shift(block, Point{X: offset})
}
