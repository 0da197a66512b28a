package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// property returns the formula of a property expression, or nil.
func (l *loader) property(e *pkgxml.Element, saved savedProperties, at *Place) *Formula {
	f := l.add(at, PropertyRole, e.Get("Name"), e.Text)
	if f == nil {
		return nil
	}
	f.sets = saved.find(f.Name)
	if text, found := f.sets.holder.Lookup(f.sets.key); found && l.budget.spend(len(text)) {
		if strings.HasSuffix(f.Name, "Delimiter") || f.Name == "TextQualifier" {
			text = unescape(text)
		}
		f.StoredValue = expr.Text(text)
	}
	l.bind(f, nil)
	return f
}

// savedProperty is where the file keeps the value of a property.
type savedProperty struct {
	owner  *pkgxml.Element // the object that has the expression
	holder *pkgxml.Element
	key    string
}

// savedProperties finds the properties of one object.
type savedProperties struct {
	owner, data *pkgxml.Element
	components  map[string]*pkgxml.Element
}

func newSavedProperties(owner *pkgxml.Element) savedProperties {
	s := savedProperties{owner, owner.Data(), map[string]*pkgxml.Element{}}
	for _, component := range s.data.All("component") {
		s.components[component.Get("name")] = component
	}
	return s
}

func (s savedProperties) find(name string) savedProperty {
	// A data flow holds the property expressions of its components, as [Component].[Output].[Column].[Property].
	if steps := strings.Split(strings.Trim(name, "[]"), "].["); len(steps) > 1 && s.components[steps[0]] != nil {
		holder := s.components[steps[0]]
		for _, step := range steps[1 : len(steps)-1] {
			i := slices.IndexFunc(holder.Children, func(e *pkgxml.Element) bool { return cmp.Or(e.Get("name"), e.Get("cachedName")) == step })
			if i < 0 {
				return savedProperty{s.owner, s.components[steps[0]], lostProperty}
			}
			holder = holder.Children[i]
		}
		return savedProperty{s.owner, holder, steps[len(steps)-1]}
	}
	key := savedName(name)
	switch {
	case s.owner.Name == "ForEachEnumerator" && enumeratorName(name) != "":
		return savedProperty{s.owner, s.data, enumeratorName(name)}
	case s.data.Name == "FileSystemData" && fileSystemName(name) != "":
		return savedProperty{s.owner, s.data, fileSystemName(name)}
	case name != "Name" && (s.data.Has(key) || s.owner.Name == "ConnectionManager" && !s.owner.Has(key)):
		return savedProperty{s.owner, s.data, key}
	}
	return savedProperty{s.owner, s.owner, key}
}

// lostProperty stands for a property of a column or an output that its component does not have.
const lostProperty = "a column or an output that it lacks"

// savedName returns the name under which the file keeps a property.
func savedName(property string) string {
	switch property {
	case "Name":
		return "ObjectName"
	case "Disable":
		return "Disabled"
	case "MaximumErrorCount":
		return "MaxErrorCount"
	case "ToLine", "FromLine", "CCLine", "BCCLine":
		return strings.TrimSuffix(property, "Line")
	}
	return property
}

func enumeratorName(property string) string {
	switch property {
	case "Directory":
		return "Folder"
	case "FileNameRetrieval":
		return "FileNameRetrievalType"
	case "DataObjectVariable":
		return "VarName"
	case "FileSpec", "Recurse", "VariableName":
		return property
	}
	return ""
}

func fileSystemName(property string) string {
	switch property {
	case "Source":
		return "TaskSourcePath"
	case "Destination":
		return "TaskDestinationPath"
	case "Operation":
		return "TaskOperationType"
	case "OverwriteDestinationFile":
		return "TaskOverwriteDestFile"
	case "IsSourcePathVariable":
		return "TaskIsSourceVariable"
	case "IsDestinationPathVariable":
		return "TaskIsDestinationVariable"
	}
	return ""
}

// unsettled holds, for each element, the formulas that should set a property of it and have no value.
type unsettled map[*pkgxml.Element][]*Formula

// apply writes the value of a property expression into the package's elements, and reports whether that changed anything.
func (u unsettled) apply(f *Formula) (changed bool) {
	p := f.sets
	if p.key == "ObjectName" { // components refer to a connection by its saved name
		return false
	}
	before := len(u[p.holder])
	if before > 0 {
		u[p.holder] = slices.DeleteFunc(u[p.holder], func(other *Formula) bool { return other.sets.key == p.key })
	}
	if f.hindrance() != nil || f.Sensitive {
		u[p.holder] = append(u[p.holder], f)
	}
	changed = len(u[p.holder]) != before
	if f.hindrance() != nil {
		return changed
	}
	value := f.Value.String()
	changed = changed || p.holder.Get(p.key) != value
	p.holder.Set(p.key, value)
	if p.key == "FriendlyExpression" {
		p.holder.Set("Expression", "")
	}
	return changed
}

// hindrance returns why a property expression has no value to apply, or nil.
func (f *Formula) hindrance() *expr.Error {
	if f.sets.key == lostProperty {
		return &expr.Error{Code: expr.CodeUnsupported, Message: "it names " + lostProperty}
	}
	if err := f.noValue(); err != nil {
		return err
	}
	if f.Value.IsNull() {
		return &expr.Error{Code: expr.CodeInput, Message: "it is NULL"}
	}
	return nil
}

// noValue returns why a formula was not computed, or nil. The error is the caller's own, and gives no secret away.
func (f *Formula) noValue() *expr.Error {
	unknown := f.unknownInput()
	switch {
	case unknown != nil:
		return unknown.Lack()
	case f.Err == nil:
		return nil
	case f.Sensitive:
		return &expr.Error{Code: f.Err.Code, Message: "it fails, and depends on a sensitive parameter"}
	}
	return &expr.Error{
		Code: f.Err.Code, Message: Redact(f.Err.Message), Cure: f.Err.Cure,
		SSISName: f.Err.SSISName, SSISNumber: f.Err.SSISNumber,
	}
}

// unapplied words why a property expression is not applied.
func (f *Formula) unapplied() *expr.Error {
	err := f.hindrance()
	if err == nil {
		err = &expr.Error{Code: expr.CodeInput, Message: "it depends on a sensitive parameter"}
	}
	err.Message = "the property expression for " + f.Name + " cannot be applied: " + err.Message
	return err
}

// unsettledIn returns why a property of e that matters has no value, or nil.
func (l *loader) unsettledIn(e *pkgxml.Element, matters func(key string) bool) *expr.Error {
	for _, f := range l.unsettled[e] {
		if matters(f.sets.key) {
			return f.unapplied()
		}
	}
	return nil
}
