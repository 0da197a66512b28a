package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

func (l *loader) property(e *pkgxml.Element, saved savedProperties, at *Place) {
	f := l.add(at, PropertyRole, e.Get("Name"), e.Text)
	if f == nil {
		return
	}
	f.sets = saved.find(f.Name)
	if text, found := f.sets.holder.Lookup(f.sets.key); found && l.budget.spend(len(text)) {
		if strings.HasSuffix(f.Name, "Delimiter") || f.Name == "TextQualifier" {
			text = unescape(text)
		}
		f.StoredValue = expr.Text(text)
	}
	l.bind(f, nil)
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
	case name == "Directory" && s.owner.Name == "ForEachEnumerator":
		return savedProperty{s.owner, s.data, "Folder"}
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
	case "ToLine", "FromLine", "CCLine", "BCCLine":
		return strings.TrimSuffix(property, "Line")
	}
	return property
}

// unsettled holds, for each element, the formulas that should set a property of it and have no value.
type unsettled map[*pkgxml.Element][]*Formula

// applyProperties writes the values of property expressions into the package's elements. It returns nil if there are none.
func applyProperties(formulas []*Formula) unsettled {
	var left unsettled
	for _, f := range formulas {
		p := f.sets
		if f.Role != PropertyRole || p.key == "ObjectName" { // components refer to a connection by its saved name
			continue
		}
		if left == nil {
			left = unsettled{}
		}
		if f.Err != nil || f.Value.IsNull() || f.Sensitive || p.key == lostProperty {
			left[p.holder] = append(left[p.holder], f)
			continue
		}
		if p.holder.Set(p.key, f.Value.String()); p.key == "FriendlyExpression" {
			p.holder.Set("Expression", "")
		}
	}
	return left
}

// unsettledIn returns why a property of e that matters has no value, or nil.
func (l *loader) unsettledIn(e *pkgxml.Element, matters func(key string) bool) *expr.Error {
	if l.run == nil {
		return nil
	}
	for _, f := range l.run.unsettled[e] {
		if !matters(f.sets.key) {
			continue
		}
		err := &expr.Error{Code: expr.CodeInput, Message: "it is NULL"}
		unknown := slices.IndexFunc(f.Inputs, func(in *Input) bool { return !in.Known })
		switch {
		case unknown >= 0:
			err = f.Inputs[unknown].Lack()
		case f.Sensitive:
			err.Message = "it depends on a sensitive parameter"
		case f.Err != nil:
			err = &expr.Error{Code: f.Err.Code, Message: f.Err.Message, Cure: f.Err.Cure}
		case f.sets.key == lostProperty:
			err = &expr.Error{Code: expr.CodeUnsupported, Message: "it names " + lostProperty}
		}
		err.Message = "the property expression for " + f.Name + " cannot be applied: " + err.Message
		return err
	}
	return nil
}
