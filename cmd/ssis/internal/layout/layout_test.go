package layout

import (
	"math/rand/v2"
	"testing"
)

func TestLayersOfRandomGraphs(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		container := &Box{IsContainer: true, Height: 40}
		for range 1 + random.IntN(15) {
			b := &Box{Width: 100 + 200*random.Float64(), Height: 40 + 100*random.Float64()}
			for _, earlier := range container.Children {
				if random.IntN(5) == 0 {
					container.Arrows = append(container.Arrows, &Arrow{From: earlier, To: b})
				}
			}
			container.Children = append(container.Children, b)
		}
		Arrange(container)
		if anyOverlap(container.Children) {
			t.Fatalf("seed %d: boxes overlap", seed)
		}
		for _, b := range container.Children {
			if b.X < 0 || b.Y < 40 || b.right() > container.Width || b.bottom() > container.Height {
				t.Fatalf("seed %d: %+v is outside its container", seed, b)
			}
		}
		for _, a := range container.Arrows {
			if a.Points[0].Y != a.From.bottom() || a.Points[len(a.Points)-1].Y != a.To.Y {
				t.Fatalf("seed %d: an arrow does not lead from a bottom to a top: %v", seed, a.Points)
			}
			for i, p := range a.Points[1:] {
				corner, size := bounds([]*Box{{Point: a.Points[i]}, {Point: p}})
				piece := &Box{Point: corner, Width: size.X, Height: size.Y}
				for _, b := range container.Children {
					if b != a.From && b != a.To && b.overlaps(piece) {
						t.Fatalf("seed %d: an arrow crosses a box", seed)
					}
				}
			}
		}
	}
}

func TestSavedPositions(t *testing.T) {
	saved := func(x, y float64) *Box { return &Box{Width: 180, Height: 50, Saved: Point{x, y}, SavedWidth: 150} }
	first, second := saved(400, 300), saved(10, 10)
	Arrange(&Box{Children: []*Box{first, second}, Arrows: []*Arrow{{From: first, To: second}}})
	if first.X <= second.right() || first.Y <= second.bottom() {
		t.Errorf("the saved positions are lost: %v, %v", first.Point, second.Point)
	}
	first, second = saved(10, 10), saved(12, 12)
	Arrange(&Box{Children: []*Box{first, second}, Arrows: []*Arrow{{From: first, To: second}, {From: second, To: first}}})
	if first.overlaps(second) {
		t.Error("boxes that were saved on top of each other still overlap")
	}
}
