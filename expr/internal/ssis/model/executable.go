package model

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// TaskKind is what an executable does.
type TaskKind string

// The kinds that we run, by their names in the designer's toolbox. Any other has its name there too.
const (
	PackageKind    TaskKind = "Package"
	Sequence       TaskKind = "Sequence Container"
	ForLoop        TaskKind = "For Loop Container"
	ForeachLoop    TaskKind = "Foreach Loop Container"
	EventHandler   TaskKind = "Event Handler"
	DataFlowTask   TaskKind = "Data Flow Task"
	SQLTask        TaskKind = "Execute SQL Task"
	ExpressionTask TaskKind = "Expression Task"
	FileSystemTask TaskKind = "File System Task"
	PackageTask    TaskKind = "Execute Package Task"
	BulkInsertTask TaskKind = "Bulk Insert Task"
	SendMailTask   TaskKind = "Send Mail Task"
	ScriptTask     TaskKind = "Script Task"
	ProcessTask    TaskKind = "Execute Process Task"
)

// Executable is a package, a container, an event handler or a task.
type Executable struct {
	Place  *Place
	Name   string // for an event handler, its event
	Kind   TaskKind
	Parent *Executable // nil for the package

	Children    []*Executable // in the order saved
	Constraints []*Constraint // among the children
	Handlers    []*Executable

	Flow       *Flow    // of a Data Flow Task
	Assignment *Formula // of an Expression Task
	// Init, Test and Next are the parts of a For Loop. Each may be nil.
	Init, Test, Next *Formula
	// Enumerator has the settings of a Foreach Loop's enumerator, and is named for its kind.
	Enumerator *pkgxml.Element
	StandIn    *StandIn // what the user has put in its place, or nil

	element, data *pkgxml.Element
	properties    []*Formula
	flowChanged   bool // whether a property of a component has changed since Flow was made
}

// holder returns the element that has a property. An expression sets one that the task left out on the executable itself.
func (e *Executable) holder(name string) *pkgxml.Element {
	if e.data.Has(name) {
		return e.data
	}
	return e.element
}

// Has reports whether e or its task has a property.
func (e *Executable) Has(name string) bool { return e.holder(name).Has(name) }

// Get returns a property, or "".
func (e *Executable) Get(name string) string { return e.holder(name).Get(name) }

// Flag reports whether a property is true.
func (e *Executable) Flag(name string) bool { return e.holder(name).Flag(name) }

// Number returns a property that is a whole number, or 0.
func (e *Executable) Number(name string) int { return e.holder(name).Number(name) }

// List returns the items of a list that e or its task has saved, such as each ParameterBinding.
func (e *Executable) List(name string) []*pkgxml.Element {
	return slices.Concat(e.element.All(name), e.data.All(name))
}

// property returns the expression for the property that is saved under a key, or nil.
func (e *Executable) property(key string) *Formula {
	for _, f := range e.properties {
		if f.sets.key == key && f.sets.holder == e.element {
			return f
		}
	}
	return nil
}

// IsContainer reports whether e holds other executables.
func (e *Executable) IsContainer() bool {
	return e.Kind == PackageKind || e.Kind == Sequence || e.Kind == EventHandler || e.IsLoop()
}

// IsLoop reports whether e may run its children more than once.
func (e *Executable) IsLoop() bool { return e.Kind == ForLoop || e.Kind == ForeachLoop }

// All yields e and everything inside it, event handlers too.
func (e *Executable) All() iter.Seq[*Executable] {
	return func(yield func(*Executable) bool) { e.walk(yield) }
}

func (e *Executable) walk(yield func(*Executable) bool) bool {
	if !yield(e) {
		return false
	}
	for _, inner := range slices.Concat(e.Children, e.Handlers) {
		if !inner.walk(yield) {
			return false
		}
	}
	return true
}

// Assigned returns the names of the variables that e itself may set.
func (e *Executable) Assigned() []string {
	var names []string
	for _, f := range [...]*Formula{e.Assignment, e.Init, e.Next} {
		if f != nil && f.Assigns != nil {
			names = append(names, Qualified(f.Assigns.Name))
		}
	}
	for _, mapping := range e.List("ForEachVariableMapping") {
		names = append(names, mapping.Get("VariableName"))
	}
	for _, binding := range slices.Concat(e.List("ResultBinding"), e.List("ParameterBinding")) {
		if binding.Name == "ResultBinding" || cmp.Or(binding.Get("ParameterDirection"), "Input") != "Input" {
			names = append(names, binding.Get("DtsVariableName"))
		}
	}
	for _, property := range [...]string{
		"ReadWriteVariables", "ExecValueVariable", "StandardOutputVariable", "StandardErrorVariable",
	} {
		names = append(names, strings.Split(e.Get(property), ",")...)
	}
	if e.Get("DestinationType") == "Variable" { // of an XML Task or a WMI Data Reader Task
		names = append(names, e.Get("Destination"))
	}
	if e.Get("OutputType") == "Variable" { // of a Web Service Task
		names = append(names, e.Get("OutPutLocation"))
	}
	if e.Flow != nil {
		for _, c := range e.Flow.Components {
			names = append(names, c.Get("VariableName"))
			names = append(names, strings.Split(c.Get("ReadWriteVariables"), ",")...)
		}
	}
	return slices.DeleteFunc(names, isBlank)
}

// taskKindOf knows a task by the data that it saved, which is the same in every version, or else by its type.
func taskKindOf(e *pkgxml.Element) TaskKind {
	creation := cmp.Or(e.Get("ExecutableType"), e.Get("CreationName"))
	switch data := e.Data().Name; {
	case data == "pipeline":
		return DataFlowTask
	case data == "SqlTaskData":
		return SQLTask
	case data == "ExpressionTask":
		return ExpressionTask
	case data == "FileSystemData":
		return FileSystemTask
	case data == "ExecutePackageTask":
		return PackageTask
	case data == "BulkInsertTaskData":
		return BulkInsertTask
	case data == "SendMailTaskData":
		return SendMailTask
	case data == "ScriptProject", strings.Contains(creation, "ScriptTask"):
		return ScriptTask
	case data == "ExecuteProcessData":
		return ProcessTask
	case strings.EqualFold(creation, "STOCK:FORLOOP"), e.Get("EvalExpression") != "":
		return ForLoop
	case strings.EqualFold(creation, "STOCK:FOREACHLOOP"), len(e.All("ForEachEnumerator")) > 0:
		return ForeachLoop
	case strings.EqualFold(creation, "STOCK:SEQUENCE"), len(e.All("Executable")) > 0:
		return Sequence
	}
	return TaskKind(spaced(cmp.Or(className(creation), "Task")))
}

// spaced turns the name of a class into words: FtpTask becomes Ftp Task.
func spaced(class string) string {
	var words strings.Builder
	var previous rune
	for _, r := range class {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			words.WriteByte(' ')
		}
		words.WriteRune(r)
		previous = r
	}
	return words.String()
}
