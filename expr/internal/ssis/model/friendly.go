package model

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

// match reports whether a friendly expression computes the same as one that withNames wrote.
// If so, it returns the column that each folded name in the friendly one stands for.
func (in *inputColumns) match(friendly, actual string) (map[string]*column, bool) {
	shown, shownErr := syntax.Parse(friendly)
	run, runErr := syntax.Parse(actual)
	if shownErr != nil || runErr != nil || !slices.Equal(appendSteps(nil, shown.Root), appendSteps(nil, run.Root)) {
		return nil, false
	}
	columns := map[string]*column{}
	for i, reference := range shown.References {
		name, meant := reference.Name, run.References[i].Name
		if name.Kind != syntax.Column {
			if name.Text != meant.Text || name.Namespace != meant.Namespace && meant.Namespace != "" {
				return nil, false
			}
			continue
		}
		c := in.named(meant.Text)
		earlier, seen := columns[fold(name.Text)]
		if seen && earlier != c || name != meant && !in.mayMean(name.Text, c) {
			return nil, false
		}
		columns[fold(name.Text)] = c
	}
	return columns, true
}

// mayMean reports whether name is a way to write c. What the package does not say about c cannot speak against it.
func (in *inputColumns) mayMean(name string, c *column) bool {
	other := in.named(name)
	switch {
	case c == nil:
		return false
	case slices.ContainsFunc(c.aliases, func(alias string) bool { return fold(name) == alias || strings.HasSuffix(fold(name), "."+alias) }):
		return true
	case other == nil:
		// The designer keeps the qualifier of a component that has since been renamed.
		return c.name == "" || strings.HasSuffix(fold(name), "."+fold(c.name))
	}
	return other == c
}

// appendSteps lists the steps of x in postfix order, which leaves out spacing, brackets and needless parentheses.
func appendSteps(steps []string, x syntax.Expr) []string {
	step := func(name string, operands ...syntax.Expr) []string {
		for _, operand := range operands {
			steps = appendSteps(steps, operand)
		}
		return append(steps, name, strconv.Itoa(len(operands)))
	}
	switch x := syntax.Unparen(x).(type) {
	case *syntax.Literal:
		return step(x.Type.String() + " " + string(x.Type.Append(nil, x.Value)))
	case *syntax.Reference:
		return step(string(x.Name.Kind))
	case *syntax.Unary:
		return step("unary "+string(x.Op), x.X)
	case *syntax.Conditional:
		return step("?", x.If, x.Then, x.Else)
	case *syntax.Cast:
		return step("cast "+x.To.Kind.String(), append(slices.Clip(x.To.Parameters), x.X)...)
	case *syntax.Null:
		return step("null "+x.Of.Kind.String(), x.Of.Parameters...)
	case *syntax.Call:
		return step("call "+strings.ToUpper(x.Name), x.Args...)
	case *syntax.Chain:
		steps = appendSteps(steps, x.First)
		for _, link := range x.Links {
			steps = step(string(link.Op), link.X)
		}
	}
	return steps
}
