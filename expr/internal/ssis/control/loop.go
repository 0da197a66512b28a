package control

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// runTurn runs the children of a loop for the nth time, and reports whether the loop may go on.
func (r *Run) runTurn(f *frame, n int) (bool, error) {
	turn := strconv.Itoa(n)
	if f.turn != "" {
		turn = f.turn + "." + turn
	}
	if len(f.Children) == 0 {
		err := r.spendStep()
		return err == nil, err
	}
	if err := r.raiseChanges(f); err != nil {
		return false, err
	}
	err := r.runChildren(f, turn)
	return err == nil && !f.hasFailed(), err
}

// endBeforeFirstTurn records the children of a loop that has no turn, and passes on its outcome.
func (r *Run) endBeforeFirstTurn(f *frame, outcome error) error {
	defer r.focus(f)
	if isFatal(outcome) {
		return outcome
	}
	return cmp.Or(r.passOverChildren(f, NotReached), outcome)
}

func (r *Run) describeFor(f *frame) error {
	if f.Test == nil {
		return external.Errorf(expr.CodeSyntax, "Write one in the designer", "it has no EvalExpression")
	}
	f.detail = f.Test.Source
	for _, part := range [...]*model.Formula{f.Init, f.Test, f.Next} {
		if part != nil && f.Get(part.Name) != part.Source {
			return external.Errorf(expr.CodeUnsupported, "", "an %s that changes during the run is not supported", part.Name)
		}
	}
	return r.describeSequence(f)
}

func (r *Run) performFor(f *frame) error {
	goesOn, err := r.advance(f, f.Init)
	if !goesOn {
		return r.endBeforeFirstTurn(f, orNil(err))
	}
	// The tasks of a loop may count or log while it waits, so it is also idle if its condition long reads the same.
	const mostIdleTurns = 1000
	idleTurns := 0
	for turn := 1; goesOn; turn++ {
		before := r.variables.Version()
		tested := f.clockOperands()
		if more, err := r.runTurn(f, turn); !more {
			return err
		}
		goesOn, err = r.advance(f, f.Next)
		idleTurns++
		if !f.lastTest.Clock || !slices.Equal(tested, f.clockOperands()) {
			idleTurns = 0
		}
		if goesOn && f.waitsInVain(r.variables.Version() == before || idleTurns >= mostIdleTurns) {
			return nil
		}
	}
	return orNil(err)
}

// advance runs an assignment of a For Loop, which may be nil, and then its test.
func (r *Run) advance(f *frame, assignment *model.Formula) (bool, *expr.Error) {
	if assignment != nil {
		if err := r.runAssignment(f, assignment); err != nil {
			return false, err.Within("its " + assignment.Name)
		}
	}
	f.lastTest = model.Provenance{}
	r.variables.Read = &f.lastTest
	holds, err := r.condition(f.Test)
	r.focus(f)
	f.read.Add(f.lastTest)
	if err != nil {
		return false, err.Within("its EvalExpression")
	}
	return holds, nil
}

// waitsInVain ends a loop that waits for a skipped task or for the clock, neither of which will ever change anything here.
func (f *frame) waitsInVain(isIdle bool) bool {
	var awaited string
	switch {
	case f.lastTest.Stale != "" && !f.countsTurns():
		awaited = "a task that was skipped"
	case f.lastTest.Clock && isIdle:
		awaited = "the clock, which stands still in a run"
	default:
		return false
	}
	f.warnOpenly("it was ended here, as its condition waits for %s", awaited)
	f.leaveIncomplete(f.Name)
	return true
}

// clockOperands returns the values of the variables in the condition of a For Loop, if that reads the clock.
func (f *frame) clockOperands() []string {
	if !f.lastTest.Clock {
		return nil
	}
	values := make([]string, len(f.Test.Inputs))
	for i, variable := range f.Test.Inputs {
		values[i] = variable.Value.String()
	}
	return values
}

// countsTurns reports whether a For Loop itself changes a variable that its condition reads.
func (f *frame) countsTurns() bool {
	return f.Next != nil && slices.Contains(f.Test.Inputs, f.Next.Assigns)
}
