package model

// inDependencyOrder visits each formula after those that compute its inputs, unless they were visited in an earlier call,
// and marks as cyclic
// those for which there is no such order. This is Tarjan's algorithm for strongly connected
// components, with a stack of its own because a chain of variables can be as long as the file.
func inDependencyOrder(formulas []*Formula, visit func(*Formula)) {
	type frame struct {
		formula *Formula
		next    int // the input to follow next
		lowest  int // the first position in waiting that it reaches
	}
	const visited = -1
	var (
		frames   []frame
		waiting  []*Formula                              // entered, and not yet visited
		position = make(map[*Formula]int, len(formulas)) // in waiting, or visited
	)
	enter := func(f *Formula) {
		position[f] = len(waiting)
		frames = append(frames, frame{formula: f, lowest: len(waiting)})
		waiting = append(waiting, f)
	}
	for _, start := range formulas {
		if _, entered := position[start]; !entered {
			enter(start)
		}
		for len(frames) > 0 {
			top := &frames[len(frames)-1]
			if top.next < len(top.formula.Inputs) {
				needed := top.formula.Inputs[top.next].computedBy
				top.next++
				switch at, entered := position[needed]; {
				case needed == nil, at == visited, needed.compiled:
				case entered:
					top.formula.Cyclic = true
					top.lowest = min(top.lowest, at)
				default:
					enter(needed)
				}
				continue
			}
			done := *top
			frames = frames[:len(frames)-1]
			if done.lowest < position[done.formula] {
				caller := &frames[len(frames)-1]
				caller.formula.Cyclic = true
				caller.lowest = min(caller.lowest, done.lowest)
				continue
			}
			for _, f := range waiting[done.lowest:] {
				position[f] = visited
				visit(f)
			}
			waiting = waiting[:done.lowest]
		}
	}
}
