package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// loader walks a package, and binds each expression while its variables are in scope.
type loader struct {
	*project
	Package
	run        *run // nil for a package as the designer shows it
	budget     *budget
	scope      scope
	flatFiles  map[string]*FlatFile // by every id that a component may use
	hasSecrets bool
}

func newLoader(p *project, r *run) *loader {
	l := &loader{project: p, run: r, budget: newBudget(p.size), flatFiles: map[string]*FlatFile{}}
	l.scope.meanings = map[syntax.Name][]meaning{}
	if l.calculator = newCalculator(l.budget); r != nil {
		l.calculator.evaluator.Now = r.now
	}
	return l
}

func (l *loader) load() (*Package, *expr.Error) {
	at := packagePlace(l.root)
	if l.parameters != nil {
		for _, parameter := range l.parameters.All("Parameter") {
			l.define(projectParameterDefinition(parameter), at)
		}
	}
	for _, connection := range l.connections {
		l.connection(connection, "Project", at)
	}
	for _, parameter := range l.root.All("PackageParameter") {
		l.define(packageParameterDefinition(parameter), at)
	}
	l.object(l.root, at)
	l.connectFlatFiles()

	hideSecrets(l.Formulas)
	inDependencyOrder(l.Formulas, l.evaluate)
	if l.budget.exhausted() {
		return nil, l.budget.fault()
	}
	return &l.Package, nil
}

// add makes a formula. It returns nil if there is no expression, or no room for one.
func (l *loader) add(at *Place, role Role, name, source string) *Formula {
	if isBlank(source) || !l.budget.spend(at.size+len(name)) {
		return nil
	}
	f := &Formula{Place: at, Role: role, Name: name, Source: source, Text: source}
	l.Formulas = append(l.Formulas, f)
	return f
}

func isBlank(source string) bool { return strings.TrimSpace(source) == "" }

// object finds the expressions in and below a container, a task, or anything else that can have property expressions.
func (l *loader) object(e *pkgxml.Element, at *Place) {
	defer l.scope.open()()
	// An expression sees all the variables of its container, those saved after it too.
	variables := map[*pkgxml.Element]*Input{}
	for _, variable := range e.All("Variable") {
		variables[variable] = l.define(variableDefinition(variable), at)
	}
	if e.Name == "Executable" && e.Data().Name != "" {
		at.task = e
	}
	at.Disabled = at.Disabled || l.isDisabled(e)
	saved := newSavedProperties(e)

	l.loop(e, at)
	for _, child := range e.Children {
		name := child.Get("ObjectName")
		switch child.Name {
		case "PropertyExpression":
			l.property(child, saved, at)
		case "ObjectData":
			l.taskData(child, at)
		case "Executable":
			l.object(child, at.enter(`\`+name, child.Number("LocaleID")))
		case "EventHandler":
			l.object(child, at.enter(".EventHandlers["+cmp.Or(child.Get("EventName"), name)+"]", child.Number("LocaleID")))
		case "ForEachEnumerator":
			l.object(child, at.enter(".ForEachEnumerator", 0))
		case "Variable":
			l.variable(child, variables[child], at)
			l.member(child, at)
		case "PrecedenceConstraint":
			l.constraint(child, at)
			l.member(child, at)
		case "ConnectionManager":
			l.connection(child, "Package", at)
		case "LogProvider", "ForEachVariableMapping":
			l.member(child, at)
		}
	}
}

// isDisabled reports whether an object is switched off. Until a run, an expression may yet switch it on.
func (l *loader) isDisabled(e *pkgxml.Element) bool {
	return e.Flag("Disabled") &&
		(l.run != nil || !slices.ContainsFunc(e.All("PropertyExpression"), func(p *pkgxml.Element) bool { return p.Get("Name") == "Disable" }))
}

// member is object for an item of one of a container's lists, as in Package.ConnectionManagers[Orders].
func (l *loader) member(e *pkgxml.Element, container *Place) {
	l.object(e, container.enter("."+e.Name+"s["+e.Get("ObjectName")+"]", 0))
}

func (l *loader) taskData(wrapper *pkgxml.Element, at *Place) {
	for _, data := range wrapper.Children {
		switch data.Name {
		case "pipeline":
			l.dataFlow(data, at)
		case "ExpressionTask":
			if f := l.add(at, TaskRole, "Expression", data.Get("Expression")); f != nil {
				if l.assignment(f); f.Assigns != nil {
					f.Name = Qualified(f.Assigns.Name)
				}
			}
		}
	}
}

func (l *loader) loop(e *pkgxml.Element, at *Place) {
	for _, part := range [...]string{"InitExpression", "EvalExpression", "AssignExpression"} {
		switch f := l.add(at, LoopRole, part, e.Get(part)); {
		case f == nil:
		case part == "EvalExpression":
			f.Condition = true
			l.bind(f, nil)
		default:
			l.assignment(f)
		}
	}
}

func (l *loader) constraint(e *pkgxml.Element, at *Place) {
	const outcomeOnly = "2" // the EvalOp that the newer format leaves out
	if f := l.add(at, ConstraintRole, e.Get("ObjectName"), e.Get("Expression")); f != nil {
		f.Condition, f.Unused = true, cmp.Or(e.Get("EvalOp"), outcomeOnly) == outcomeOnly
		l.bind(f, nil)
	}
}
