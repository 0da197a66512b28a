package model

import (
	"cmp"
	"math"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Run is what the packages of one run share: its time, what the user gave, and the state of their variables.
type Run struct {
	now        time.Time
	calculator *calculator

	given         map[syntax.Name]*givenValue
	variableNames map[string]bool // every name that could have been given
	secrets       []string
	standIns      standIns

	eventVariables map[string]*Input
	version        int // grows whenever a variable changes, which outdates all that are computed

	// Read gathers the provenance of every value that is read. The caller points it at that of the current step.
	Read *Provenance
}

// NewRun starts a run at that time, in which the given values replace the saved ones.
func NewRun(now time.Time, variables map[string]expr.Value, instead map[string]Instead) (*Run, *expr.Error) {
	r := &Run{
		now: now, calculator: newCalculator(&budget{limit: math.MaxInt64}, now), version: 1,
		given: map[syntax.Name]*givenValue{}, variableNames: map[string]bool{},
		standIns: newStandIns(instead), eventVariables: map[string]*Input{}, Read: new(Provenance),
	}
	return r, r.give(variables)
}

// Call is how a parent starts a child package. It is zero for a package that has no parent.
type Call struct {
	Task       *Place            // whose variables the child sees
	Parameters map[string]*Input // the variable that is bound to each parameter of the child
}

// Load returns a package as it is when it starts, with its property expressions applied.
func (r *Run) Load(files Files, call Call) (*Package, *expr.Error) {
	p, err := files.parse()
	if err != nil {
		return nil, err
	}
	first := newLoader(p, r, call)
	loaded, err := first.load()
	if err != nil {
		return nil, err
	}
	// A property can be a whole expression, which must be bound in its scope, so the package is loaded again.
	second := newLoader(p, r, call)
	hasProperties := false
	for _, f := range loaded.Formulas {
		if f.Role == PropertyRole {
			second.unsettled.apply(f)
			hasProperties = true
		}
	}
	if !hasProperties {
		return loaded, nil
	}
	return second.load()
}

// Unused reports a given value or a stand-in that matches nothing in the packages loaded so far.
func (r *Run) Unused() *expr.Error { return cmp.Or(r.unusedValue(), r.standIns.unused()) }

// Secrets returns the values that the user has passed for sensitive parameters.
func (r *Run) Secrets() []string { return r.secrets }

// LoadForRun returns a package whose data flows are to be run alone, at that time and with the given values.
// Each component is warned where a run of the whole package could give it others.
func LoadForRun(files Files, now time.Time, variables map[string]expr.Value, instead map[string]Instead) (*Package, *expr.Error) {
	r, err := NewRun(now, variables, instead)
	if err != nil {
		return nil, err
	}
	p, err := r.Load(files, Call{})
	if err != nil {
		return nil, err
	}
	if err := r.Unused(); err != nil {
		return nil, err
	}
	for e := range p.Root.All() {
		if e.StandIn != nil {
			return nil, usage("Run the whole package with ssis_execute, or set its variables with the setting variables",
				"instead names the task %s, but only data flows are run", phrase.Quote(e.Name))
		}
	}
	p.warnOfControlFlow()
	return p, nil
}

// bindParameter gives a parameter of a child package the value that its parent binds to it.
func (l *loader) bindParameter(parameter *Input) {
	from := l.call.Parameters[parameter.Name.Text]
	if from == nil || parameter.Name.Namespace != packageNamespace {
		return
	}
	if !from.Known {
		parameter.forget()
		parameter.Warning = "is bound to " + from.String() + ", which has no value"
		return
	}
	if err := l.run.store(parameter, from.Value, l.call.Task, l.run.refresh(from)); err != nil {
		l.err = err
	}
}
