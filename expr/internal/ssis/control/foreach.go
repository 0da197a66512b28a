package control

import (
	"encoding/json"
	"path"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/overlay"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// The enumerators that we run, by the names of their saved data.
const (
	fileEnumerator     = "ForEachFileEnumeratorProperties"
	itemEnumerator     = "FEIEItems"
	adoEnumerator      = "FEEADO"
	variableEnumerator = "FEEFVE"
)

// The values of FileNameRetrievalType.
const (
	fullPath = iota
	nameAndExtension
	nameOnly
)

// item is the values of one turn.
type item = []expr.Value

func (r *Run) describeForeach(f *frame) error {
	e := f.Enumerator
	if e == nil {
		return external.Errorf(expr.CodeSyntax, "Choose one in the designer", "it has no enumerator")
	}
	switch e.Name {
	case fileEnumerator:
		f.detail = overlay.Join(e.Get("Folder"), e.Get("FileSpec"))
	case itemEnumerator:
	case variableEnumerator:
		f.detail = e.Get("VariableName")
	case adoEnumerator:
		f.detail = e.Get("VarName")
		if e.Get("EnumType") == "EnumerateTables" {
			return external.Errorf(expr.CodeUnsupported, "", "a loop over the tables of a data set is not supported")
		}
	default:
		return external.Errorf(expr.CodeUnsupported, "",
			"its enumerator is not supported; those for files, items, ADO and a variable are")
	}
	return r.describeSequence(f)
}

func (r *Run) performForeach(f *frame) error {
	items, err := r.enumerate(f)
	if err == nil && len(items) == 0 {
		f.warnOpenly("it finds nothing to loop over")
		err = r.raise(f, onWarning, &expr.Error{Message: "the enumerator is empty"})
	}
	if err != nil || len(items) == 0 {
		return r.endBeforeFirstTurn(f, err)
	}
	for i, values := range items {
		if err := r.mapVariables(f, values); err != nil && i == 0 {
			return r.endBeforeFirstTurn(f, err)
		} else if err != nil {
			return err
		}
		if more, err := r.runTurn(f, i+1); !more {
			return err
		}
	}
	return nil
}

func (r *Run) mapVariables(f *frame, values item) *expr.Error {
	for _, mapping := range f.List("ForEachVariableMapping") {
		name := mapping.Get("VariableName")
		index := mapping.Number("ValueIndex")
		if index < 0 || index >= len(values) {
			return external.Errorf(expr.CodeArgument, "Correct the index of the mapping",
				"%s is mapped to the index %d, but an item has %d values", name, index, len(values))
		}
		if err := r.assign(f, f.variable(name), values[index]); err != nil {
			return err
		}
	}
	return nil
}

func (r *Run) enumerate(f *frame) ([]item, error) {
	switch f.Enumerator.Name {
	case fileEnumerator:
		return r.enumerateFiles(f.Enumerator)
	case itemEnumerator:
		return savedItems(f.Enumerator), nil
	}
	return r.enumerateVariable(f, f.variable(f.detail))
}

func (r *Run) enumerateFiles(e *pkgxml.Element) ([]item, error) {
	folder := strings.TrimSpace(e.Get("Folder"))
	paths, err := r.files.List(folder, e.Get("FileSpec"), e.Flag("Recurse"))
	items := make([]item, len(paths))
	for i, relative := range paths {
		name := model.LastSegment(relative)
		switch e.Number("FileNameRetrievalType") {
		case fullPath:
			name = overlay.Join(folder, relative)
		case nameOnly:
			name = strings.TrimSuffix(name, path.Ext(name))
		}
		items[i] = item{expr.Text(name)}
	}
	return items, err
}

// savedItems gives each value as its text, which the mapping converts to the type of its variable.
func savedItems(e *pkgxml.Element) []item {
	var items []item
	for _, saved := range e.All("FEIEItem") {
		var values item
		for _, value := range saved.All("FEIEItemValue") {
			values = append(values, expr.Text(value.Get("Value")))
		}
		items = append(items, values)
	}
	return items
}

// enumerateVariable gives the rows of a recordset, the characters of a string, or the list that the user has put in an Object.
func (r *Run) enumerateVariable(f *frame, variable *model.Input) ([]item, error) {
	if rows := r.variables.Recordset(variable); rows != nil {
		return rows.Rows, nil
	}
	v, lack := r.variables.Value(variable)
	switch {
	case variable.IsObject && lack == nil:
		return listedItems(variable, v)
	case variable.IsObject && f.read.Stale != "":
		return nil, nil
	case lack != nil && !variable.IsObject:
		return nil, lack
	case v.Kind() == expr.KindText && f.Enumerator.Name == variableEnumerator:
		var items []item
		for _, character := range v.String() {
			items = append(items, item{expr.Text(string(character))})
		}
		return items, nil
	}
	return nil, external.Errorf(expr.CodeType, "Fill it first, with a full result set or a Recordset Destination",
		"%s holds nothing to loop over", variable)
}

// listedItems reads a JSON array of values, or of arrays of values. That is how a user stands in for a script's list.
func listedItems(variable *model.Input, v expr.Value) ([]item, error) {
	var elements []json.RawMessage
	if err := json.Unmarshal([]byte(v.String()), &elements); err != nil {
		return nil, external.Errorf(expr.CodeType, `Give it the text of a JSON array, such as ["a", "b"] or [[1, "a"], [2, "b"]]`,
			"%s holds one value, and no list", variable)
	}
	items := make([]item, len(elements))
	for i, element := range elements {
		var cells []json.RawMessage
		if json.Unmarshal(element, &cells) != nil || cells == nil {
			cells = []json.RawMessage{element}
		}
		for _, cell := range cells {
			items[i] = append(items[i], listedValue(cell))
		}
	}
	return items, nil
}

func listedValue(cell json.RawMessage) expr.Value {
	if string(cell) == "null" {
		return expr.Value{}
	}
	var text string
	if json.Unmarshal(cell, &text) != nil {
		text = string(cell)
	}
	return expr.Text(text)
}
