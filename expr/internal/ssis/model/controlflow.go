package model

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// loader walks a package, and binds each expression while its variables are in scope.
type loader struct {
	*project
	Package
	run  *Run // nil for a package as the designer shows it
	call Call

	budget          *budget
	scope           scope
	connectionsByID map[string]*Connection // by every id and name that a task may use, in upper case
	unsettled       unsettled
	standInFormulas []*Formula
	hasSecrets      bool
	err             *expr.Error // in what the user or the parent gave
}

func newLoader(p *project, r *Run, call Call) *loader {
	l := &loader{
		project: p, run: r, call: call, budget: newBudget(p.size), scope: newScope(),
		connectionsByID: map[string]*Connection{}, unsettled: unsettled{},
	}
	var now time.Time
	if r != nil {
		now = r.now
	}
	l.calculator = newCalculator(l.budget, now)
	l.loader = l
	return l
}

func (l *loader) load() (*Package, *expr.Error) {
	at := packagePlace(l.root, l.call.Task)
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
	l.Root = l.object(l.root, at, &Executable{Kind: PackageKind})
	if l.root.FlagOr("EnableConfig", true) {
		l.Configurations = len(l.root.All("Configuration"))
	}
	for _, flow := range l.Flows {
		for _, c := range flow.Components {
			l.connect(c)
		}
	}

	hideSecrets(l.Formulas)
	inDependencyOrder(l.Formulas, l.evaluate)
	if l.budget.exhausted() {
		return nil, l.budget.limitError()
	}
	if err := cmp.Or(l.err, l.checkStandIns()); err != nil {
		return nil, err
	}
	return &l.Package, nil
}

// add makes a formula. It returns nil if there is no expression, or no room for one.
func (l *loader) add(at *Place, role Role, name, text string) *Formula {
	if isBlank(text) || !l.budget.spend(at.size+len(name)) {
		return nil
	}
	f := &Formula{Place: at, Role: role, Name: name, Source: text, Text: text}
	l.Formulas = append(l.Formulas, f)
	return f
}

func isBlank(text string) bool { return strings.TrimSpace(text) == "" }

// object fills x from a container, a task, or anything else that can have property expressions, and returns it.
// Only an executable proper comes with its Kind.
func (l *loader) object(e *pkgxml.Element, at *Place, x *Executable) *Executable {
	defer l.scope.open()()
	x.Place = at
	x.Name = cmp.Or(x.Name, e.Get("ObjectName"))
	x.element = e
	x.data = e.Data()

	// An expression sees all the variables of its container, those saved after it too.
	variables := map[*pkgxml.Element]*Input{}
	for _, variable := range e.All("Variable") {
		variables[variable] = l.define(variableDefinition(variable), at)
	}
	if e.Name == "Executable" && x.data.Name != "" {
		at.task = e
	}
	at.Disabled = at.Disabled || l.isSet(e, "Disable")
	at.withoutHandlers = at.withoutHandlers || l.isSet(e, "DisableEventHandlers")
	saved := newSavedProperties(e)

	l.forLoop(x)
	for _, child := range e.Children {
		switch child.Name {
		case "PropertyExpression":
			if f := l.property(child, saved, at); f != nil {
				x.properties = append(x.properties, f)
			}
		case "Variable":
			l.variable(child, variables[child], at)
			l.member(child, at)
		default:
			l.part(child, x)
		}
	}
	x.linkConstraints()
	if x.Kind != "" && x.Kind != PackageKind && x.Kind != EventHandler {
		l.taskStandIn(x)
	}
	return x
}

// part loads something that stands inside x.
func (l *loader) part(e *pkgxml.Element, x *Executable) {
	at := x.Place
	name := e.Get("ObjectName")
	switch e.Name {
	case "ObjectData":
		l.taskData(e, x)
	case "Executable":
		if !e.Has("IDREF") { // which is the end of a constraint
			inner := at.enter(`\`+name, e.Number("LocaleID"))
			x.Children = append(x.Children, l.object(e, inner, &Executable{Kind: taskKindOf(e), Parent: x}))
		}
	case "EventHandler":
		event := cmp.Or(e.Get("EventName"), name)
		inner := at.enter(".EventHandlers["+event+"]", e.Number("LocaleID"))
		inner.Disabled = inner.Disabled || at.withoutHandlers
		x.Handlers = append(x.Handlers, l.object(e, inner, &Executable{Kind: EventHandler, Name: event, Parent: x}))
	case "ForEachEnumerator":
		enumerator := l.object(e, at.enter(".ForEachEnumerator", 0), &Executable{})
		x.properties = append(x.properties, enumerator.properties...)
		x.Enumerator = enumerator.data
		if x.Enumerator.Name == "" && strings.Contains(e.Get("CreationName"), "ItemEnumerator") {
			x.Enumerator = &pkgxml.Element{Name: "FEIEItems"} // without items, nothing is saved
		}
	case "PrecedenceConstraint":
		x.Constraints = append(x.Constraints, l.constraint(e, at))
		l.member(e, at)
	case "ConnectionManager":
		l.connection(e, "Package", at)
	case "LogProvider", "ForEachVariableMapping":
		l.member(e, at)
	}
}

// isSet reports whether a switch is sure to be on. An expression for it may turn it off, unless a run has applied that.
func (l *loader) isSet(e *pkgxml.Element, property string) bool {
	key := savedName(property)
	if l.run != nil {
		return e.Flag(key) && l.unsettledIn(e, func(k string) bool { return k == key }) == nil
	}
	isForIt := func(p *pkgxml.Element) bool { return p.Get("Name") == property }
	return e.Flag(key) && !slices.ContainsFunc(e.All("PropertyExpression"), isForIt)
}

// member is object for an item of one of a container's lists, as in Package.ConnectionManagers[Orders].
func (l *loader) member(e *pkgxml.Element, container *Place) *Executable {
	return l.object(e, container.enter("."+e.Name+"s["+e.Get("ObjectName")+"]", 0), &Executable{})
}

func (l *loader) taskData(wrapper *pkgxml.Element, task *Executable) {
	for _, data := range wrapper.Children {
		switch data.Name {
		case "pipeline":
			task.Flow = l.dataFlow(data, task.Place)
			l.Flows = append(l.Flows, task.Flow)
		case "ExpressionTask":
			f := l.assignment(task.Place, TaskRole, "Expression", data.Get("Expression"))
			if f != nil && f.Assigns != nil {
				f.Name = Qualified(f.Assigns.Name)
			}
			task.Assignment = f
		}
	}
}

func (l *loader) forLoop(x *Executable) {
	x.Init = l.assignment(x.Place, LoopRole, "InitExpression", x.element.Get("InitExpression"))
	x.Test = l.add(x.Place, LoopRole, "EvalExpression", x.element.Get("EvalExpression"))
	if x.Test != nil {
		x.Test.Condition = true
		l.bind(x.Test, nil)
	}
	x.Next = l.assignment(x.Place, LoopRole, "AssignExpression", x.element.Get("AssignExpression"))
}
