package model

import (
	"cmp"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// Outcome is how a task must end for a precedence constraint to hold. It has SSIS's numbers.
type Outcome int

// The outcomes.
const (
	Success Outcome = iota
	Failure
	Completion
)

// Operation is what a precedence constraint tests. It has SSIS's numbers.
type Operation int

// The operations.
const (
	ExpressionOnly Operation = 1 + iota
	OutcomeOnly
	ExpressionAndOutcome
	ExpressionOrOutcome
)

// Constraint is a precedence constraint.
type Constraint struct {
	Name string
	// From and To are positions among the children of its container, or -1 for an end that leads nowhere.
	From, To   int
	Outcome    Outcome
	Operation  Operation
	Expression *Formula // or nil
	// IsAnd says that the task needs all its constraints of this kind. Otherwise this one is enough.
	IsAnd bool

	fromID, toID string
}

func (l *loader) constraint(e *pkgxml.Element, at *Place) *Constraint {
	c := &Constraint{
		Name: e.Get("ObjectName"), Outcome: Outcome(e.Number("Value")), IsAnd: e.Flag("LogicalAnd"),
		Operation: cmp.Or(Operation(e.Number("EvalOp")), OutcomeOnly), // which the newer format leaves out
		fromID:    e.Get("From"), toID: e.Get("To"),
	}
	for _, end := range e.All("Executable") { // as the older format saves them
		if end.Flag("IsFrom") {
			c.fromID = end.Get("IDREF")
		} else {
			c.toID = end.Get("IDREF")
		}
	}
	c.Expression = l.add(at, ConstraintRole, c.Name, e.Get("Expression"))
	if f := c.Expression; f != nil {
		f.Condition = true
		f.Unused = c.Operation == OutcomeOnly
		l.bind(f, nil)
	}
	return c
}

// linkConstraints finds the ends of each constraint, once all children are known.
func (e *Executable) linkConstraints() {
	if len(e.Constraints) == 0 {
		return
	}
	numbers := map[string]int{} // from 1
	for i, child := range e.Children {
		numbers[child.Place.step] = i + 1
		for _, id := range [...]string{child.element.Get("refId"), child.element.Get("DTSID")} {
			if id != "" {
				numbers[id] = i + 1
			}
		}
	}
	// A package that a program wrote may refer by path to tasks that have no refId.
	position := func(id string) int {
		return cmp.Or(numbers[id], numbers[id[max(strings.LastIndexByte(id, '\\'), 0):]]) - 1
	}
	for _, c := range e.Constraints {
		c.From = position(c.fromID)
		c.To = position(c.toID)
	}
}
