// Package pkgxml reads the XML files of an SSIS project into elements that look the same for every version of the format.
package pkgxml

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// Element is an object of a package.
// The older format has property elements where the newer has attributes: both are settings.
// The newer wraps lists in elements such as Variables: their items are children of the owner.
type Element struct {
	Name          string // without its prefix
	Text          string
	Children      []*Element
	HasProperties bool      // whether any setting was a property element
	settings      []setting // sorted by name
}

type setting struct{ name, value string }

func (e *Element) sortSettings() {
	slices.SortStableFunc(e.settings, func(a, b setting) int { return cmp.Compare(a.name, b.name) })
}

func (e *Element) search(name string) (int, bool) {
	return slices.BinarySearchFunc(e.settings, name, func(s setting, name string) int { return cmp.Compare(s.name, name) })
}

// Lookup returns a setting, and whether e has it.
func (e *Element) Lookup(name string) (string, bool) {
	i, found := e.search(name)
	if !found {
		return "", false
	}
	return e.settings[i].value, true
}

// Has reports whether e has a setting, even an empty one.
func (e *Element) Has(name string) bool {
	_, found := e.search(name)
	return found
}

// Get returns a setting, or "".
func (e *Element) Get(name string) string {
	value, _ := e.Lookup(name)
	return value
}

// Set adds or changes a setting.
func (e *Element) Set(name, value string) {
	i, found := e.search(name)
	if !found {
		e.settings = slices.Insert(e.settings, i, setting{name: name})
	}
	e.settings[i].value = value
}

// Flag reports whether a setting is true, in any of the spellings that SSIS has used.
func (e *Element) Flag(name string) bool {
	value := strings.TrimSpace(e.Get(name))
	return value == "-1" || value == "1" || strings.EqualFold(value, "true")
}

// FlagOr is Flag for a setting that the format may leave out.
func (e *Element) FlagOr(name string, otherwise bool) bool {
	if e.Has(name) {
		return e.Flag(name)
	}
	return otherwise
}

// Number returns a setting that is a whole number. Anything else is 0, as is a setting that the format leaves out.
func (e *Element) Number(name string) int {
	n, _ := strconv.ParseInt(strings.TrimSpace(e.Get(name)), 10, 32)
	return int(n)
}

// All returns the children of that name.
func (e *Element) All(name string) []*Element {
	var found []*Element
	for _, child := range e.Children {
		if child.Name == name {
			found = append(found, child)
		}
	}
	return found
}

// Data returns what a task, a connection or an enumerator saved for itself, or an empty element.
func (e *Element) Data() *Element {
	for _, wrapper := range e.All("ObjectData") {
		if len(wrapper.Children) > 0 {
			return wrapper.Children[0]
		}
	}
	return &Element{}
}
