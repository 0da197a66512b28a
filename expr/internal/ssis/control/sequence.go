package control

import (
	"cmp"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// describeSequence checks the constraints of any container.
func (r *Run) describeSequence(f *frame) error {
	for _, c := range f.Constraints {
		if c.From < 0 || c.To < 0 {
			return external.Errorf(expr.CodeName, "Open the package in the designer and repair it",
				"the precedence constraint %s has an end that is no task of this container", external.Quote(c.Name))
		}
	}
	if f.Kind == model.PackageKind && f.pkg.Configurations > 0 {
		f.warnOpenly("it has configurations, which are not read; pass their values with the setting variables")
	}
	return nil
}

func (r *Run) performSequence(f *frame) error { return r.runChildren(f, f.turn) }

// gate is what the constraints before one task have come to so far.
type gate struct {
	open      int  // constraints whose first task has not ended
	openAnds  int  // those of them that must all hold
	hasAnds   bool // whether there are such constraints at all
	andBroken bool
	orHolds   bool
	decided   bool

	read      model.Provenance // of their expressions
	hindrance *expr.Error      // why one of those has no value
}

func (g *gate) allows() bool { return g.orHolds || g.hasAnds && g.openAnds == 0 && !g.andBroken }

// schedule is one pass through the children of a container.
type schedule struct {
	gates    []gate
	outgoing [][]*model.Constraint
	due      []int // the children whose gate is decided, the last saved first
}

func newSchedule(e *model.Executable) *schedule {
	s := &schedule{gates: make([]gate, len(e.Children)), outgoing: make([][]*model.Constraint, len(e.Children))}
	for _, c := range e.Constraints {
		g := &s.gates[c.To]
		g.open++
		if c.IsAnd {
			g.openAnds++
			g.hasAnds = true
		}
		s.outgoing[c.From] = append(s.outgoing[c.From], c)
	}
	for i := len(s.gates) - 1; i >= 0; i-- {
		if s.gates[i].open == 0 {
			s.gates[i].orHolds = true
			s.decide(i)
		}
	}
	return s
}

func (s *schedule) decide(child int) {
	s.gates[child].decided = true
	at, _ := slices.BinarySearchFunc(s.due, child, func(a, b int) int { return cmp.Compare(b, a) })
	s.due = slices.Insert(s.due, at, child)
}

// close notes whether a constraint holds.
func (s *schedule) close(c *model.Constraint, holds bool) {
	g := &s.gates[c.To]
	g.open--
	if c.IsAnd {
		g.openAnds--
		g.andBroken = g.andBroken || !holds
	} else {
		g.orHolds = g.orHolds || holds
	}
	if !g.decided && (g.allows() || g.open == 0) {
		s.decide(c.To)
	}
}

// runChildren runs the children of f once. Of those that could start, the one that was saved first does.
func (r *Run) runChildren(f *frame, turn string) error {
	defer r.focus(f)
	s := newSchedule(f.Executable)
	var broken *expr.Error // the first constraint that SSIS could not evaluate
	for len(s.due) > 0 {
		next := s.due[len(s.due)-1]
		s.due = s.due[:len(s.due)-1]
		g := &s.gates[next]
		child := f.enter(f.Children[next], turn)
		child.read.Stale = g.read.Stale
		child.read.Placeholder = g.read.Placeholder
		if err := r.start(child, g); err != nil {
			return err
		}
		for _, c := range s.outgoing[next] {
			holds, err := r.holds(c, child, &s.gates[c.To])
			broken = cmp.Or(broken, err)
			s.close(c, holds)
		}
	}
	for i, child := range f.Children {
		if s.gates[i].decided {
			continue
		}
		broken = cmp.Or(broken, external.Errorf(expr.CodeName, "Remove one of them", "its precedence constraints form a cycle"))
		if err := r.passOver(f.enter(child, turn), NotReached); err != nil {
			return err
		}
	}
	return orNil(broken)
}

func (r *Run) start(child *frame, g *gate) error {
	if !g.allows() {
		return r.passOver(child, NotReached)
	}
	child.wasReached = true
	return r.execute(child, g.hindrance)
}

// holds tests a constraint whose first task has ended. The error is one that fails the container.
// Where we lack a value that SSIS would have, it holds, and the task after it is skipped.
func (r *Run) holds(c *model.Constraint, from *frame, g *gate) (bool, *expr.Error) {
	if !from.wasReached {
		return false, nil
	}
	asRequired := from.endedAs(c.Outcome)
	switch {
	case c.Operation == model.OutcomeOnly, c.Operation == model.ExpressionAndOutcome && !asRequired:
		return asRequired, nil
	case c.Operation == model.ExpressionOrOutcome && asRequired:
		return true, nil
	}
	where := "the precedence constraint " + external.Quote(c.Name)
	if c.Expression == nil {
		return false, external.Errorf(expr.CodeSyntax, "Write one in the designer", "%s has no expression", where)
	}
	r.variables.Read = &g.read
	v, err := r.condition(c.Expression)
	switch {
	case err == nil:
		return v, nil
	case isLack(err):
		g.hindrance = cmp.Or(g.hindrance, err.Within(where))
		return true, nil
	case g.read.Secret:
		err = hideError(err)
	}
	return false, err.Within(where)
}

// endedAs counts a task that is disabled or skipped as a success.
func (f *frame) endedAs(outcome model.Outcome) bool {
	switch outcome {
	case model.Success:
		return f.status != Failure && !f.onlyCompleted
	case model.Failure:
		return f.status == Failure
	}
	return outcome == model.Completion
}

func (r *Run) condition(f *model.Formula) (bool, *expr.Error) {
	v, err := r.variables.Evaluate(f)
	if err == nil && v.Kind() != expr.KindBool {
		err = external.Errorf(expr.CodeType, "Make it give TRUE or FALSE", "the condition is not a Boolean value")
	}
	return v.Bool(), err
}

// orNil keeps a nil pointer from becoming an error that is not nil.
func orNil(err *expr.Error) error {
	if err == nil {
		return nil
	}
	return err
}
