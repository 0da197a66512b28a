package model

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
)

// flowFormulas finds the expressions of a data flow. It goes by where they are saved, and so
// also finds those of another vendor's component that uses the language.
func (l *loader) flowFormulas(flow *Flow) {
	upstream := newFlowColumns(flow)
	for _, c := range flow.Components {
		s := speller{loader: l, component: c, upstream: upstream}
		for _, input := range c.Inputs {
			for _, column := range input.Columns {
				replaced := upstream.behind(column)
				column.Formula = s.formula(column, DerivedRole, replaced.name, replaced.typ)
			}
		}
		for _, output := range c.Outputs {
			output.Formula = s.formula(output, SplitRole, output.Name, dt.Type{})
			for _, column := range output.Columns {
				column.Formula = s.formula(column, DerivedRole, column.Name, column.Type)
			}
		}
	}
}

// speller makes the formulas of one component.
type speller struct {
	*loader
	component *Component
	upstream  flowColumns
	columns   *inputColumns // nil until an expression needs them
}

// mayBeBuiltIn rules out components whose property named Expression may be anything, such as a regular expression.
func (c *Component) mayBeBuiltIn() bool {
	class := fold(c.Get("componentClassID"))
	return strings.Contains(class, "derivedcolumn") || strings.Contains(class, "conditionalsplit") ||
		strings.HasPrefix(class, "{") && c.Get("UserComponentTypeName") == ""
}

// formula returns the expression of a column or an output, or nil. It is saved twice: Expression, with lineage ids,
// is what SSIS runs, and FriendlyExpression, with names, is what the designer shows. The second is used only if it agrees.
func (s *speller) formula(p Properties, role Role, name string, stored dt.Type) *Formula {
	friendly := p.Get("FriendlyExpression")
	stale := ""
	if isBlank(friendly) && (isBlank(p.Get("Expression")) || !s.component.mayBeBuiltIn()) {
		return nil
	}
	if s.columns == nil {
		s.columns = newInputColumns(s.component, s.upstream, s.budget)
	}
	source := s.columns.withNames(p.Get("Expression"))
	findColumn := s.columns.named
	switch {
	case isBlank(source):
		source = friendly
	case !isBlank(friendly) && friendly != source:
		if spellings, agree := s.columns.match(friendly, source); agree {
			source = friendly
			findColumn = func(name string) *column { return spellings[fold(name)] }
		} else {
			stale = friendly
		}
	}
	f := s.add(s.component.Place, role, name, source)
	if f != nil {
		f.StoredType = public(stored)
		f.Condition = role == SplitRole
		f.StaleText = stale
		s.bind(f, findColumn)
	}
	return f
}
