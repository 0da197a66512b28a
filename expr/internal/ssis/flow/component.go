package flow

import (
	"fmt"
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// component is what a node does with rows.
type component interface {
	// take handles the current row, which has come by that input. It may send the row on.
	take(input int)
}

// producer is a component that gives rows when it is asked for them: a source, or one that holds rows back.
type producer interface {
	component
	// waitsFor returns the input that must deliver more before give may be called, or ready.
	waitsFor() int
	// give sends at most one row, and reports false when it has no more to give.
	give() bool
}

const ready = -1

// opener is a component that needs a file or a table. It may fail with refuse.
type opener interface{ open() }

// source is the part that all sources share.
type source struct{}

func (source) take(int) {}

func (source) waitsFor() int { return ready }

// builderOf returns the function that makes a component of that kind from its node, and how many inputs it needs.
// A builder uses no data. It reports a mistake with refuse, after which what it returns is not used.
func builderOf(kind model.Kind) (build func(*node) component, inputs int) {
	switch kind {
	case model.FlatFileSource:
		return newFlatSource, 0
	case model.Source:
		return newTableSource, 0
	case model.FlatFileDestination:
		return newFlatDestination, 1
	case model.Destination:
		return newDestination, 1
	case model.Aggregate:
		return newAggregate, 1
	case model.Audit:
		return newAudit, 1
	case model.CharacterMap:
		return newCharacterMap, 1
	case model.Command:
		return newCommand, 1
	case model.ConditionalSplit:
		return newSplit, 1
	case model.CopyColumn:
		return newCopyColumn, 1
	case model.DataConversion:
		return newDataConversion, 1
	case model.DerivedColumn:
		return newDerivedColumn, 1
	case model.Dimension:
		return newDimension, 1
	case model.Distributor:
		return newDistributor, 1
	case model.Lookup:
		return newLookup, 1
	case model.Merge:
		return newMerge, 2
	case model.MergeJoin:
		return newMergeJoin, 2
	case model.Multicast, model.RowCount:
		return newMulticast, 1
	case model.Pivot:
		return newPivot, 1
	case model.Sort:
		return newSort, 1
	case model.UnionAll:
		return newUnionAll, 0
	case model.Unpivot:
		return newUnpivot, 1
	}
	return nil, 0
}

// build makes the worker of n, or finds why there can be none.
func (n *node) build() {
	build, inputs := builderOf(n.Kind)
	switch {
	case n.standIn:
		n.worker = newTableSource(n)
	case build == nil:
		n.refuse(unsupported("a %s is not supported", n.Title))
	case len(n.inputs) < inputs || slices.Contains(n.inputs[:inputs], nil) || len(n.inputs) > 0 && len(n.feeders()) == 0:
		n.refuse(newError(expr.CodeInput, "Connect it in the designer, or remove it", "it has an input to which no path leads"))
	case inputs > 0 && len(n.feeders()) > inputs:
		n.refuse(unsupported("a %s with %d inputs is not supported", n.Title, len(n.feeders())))
	case n.Err != nil:
		n.refuse(n.Err)
	default:
		n.worker = build(n)
	}
	n.producer, _ = n.worker.(producer)
}

func unsupported(format string, args ...any) *expr.Error {
	return newError(expr.CodeUnsupported, "", format, args...)
}

// refuse records why n cannot run. The first reason counts.
func (n *node) refuse(reason *expr.Error) {
	if n.err != nil {
		return
	}
	n.err = new(*reason)
	n.err.Message = n.Name + ": " + reason.Message
	if reason.Code == expr.CodeUnsupported && reason.Cure == "" && !isDestination(n.Component) && !readsReference(n.Component) {
		n.err.Cure = fmt.Sprintf(`Put a table of its output in its place: {"tables": {%q: "table"}}`, n.Name)
	}
}

// readsReference reports whether a table for c is what it looks rows up in, and not its output.
func readsReference(c *model.Component) bool {
	return c.Kind == model.Lookup || c.Kind == model.Dimension
}

// warn adds a warning, unless n has it already.
func (n *node) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(n.warnings, warning) {
		n.warnings = append(n.warnings, warning)
	}
}

// locale returns the locale with that id.
func (n *node) locale(id int) *locale.Locale {
	if l := locale.Find(int64(id)); l != nil {
		return l
	}
	n.warn("the locale %d is not supported, so %s is used in its place", id, locale.Default())
	return locale.Default()
}
