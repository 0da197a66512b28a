package component

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// builder makes a component, or says why it cannot run on any data. The inputs that it needs are connected.
type builder func(*Context) (Component, error)

// anyInputs is the number of inputs of a component that takes as many as it is given.
const anyInputs = 0

// builderOf returns the builder of a kind, or nil, and how many inputs it needs.
func builderOf(kind model.Kind) (build builder, inputs int) {
	switch kind {
	case model.FlatFileSource:
		return newFlatSource, anyInputs
	case model.Source:
		return newTableSource, anyInputs
	case model.FlatFileDestination:
		return newFlatDestination, 1
	case model.RecordsetDestination:
		return newRecordset, 1
	case model.Destination:
		return newDestination, 1
	case model.Aggregate:
		return newAggregate, 1
	case model.Audit:
		return newAudit, 1
	case model.CacheTransform:
		return newCacheTransform, 1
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
	case model.Multicast:
		return newMulticast, 1
	case model.PercentageSampling:
		return newPercentageSampling, 1
	case model.Pivot:
		return newPivot, 1
	case model.RowCount:
		return newRowCount, 1
	case model.RowSampling:
		return newRowSampling, 1
	case model.Sort:
		return newSort, 1
	case model.UnionAll:
		return newUnionAll, anyInputs
	case model.Unpivot:
		return newUnpivot, 1
	}
	return nil, anyInputs
}

// Build makes the component of a context that has been laid out, as have all before it.
func Build(c *Context) (Component, error) {
	saved := c.Saved
	connected := len(c.Feeders())
	build, inputs := builderOf(saved.Kind)
	if saved.StandIn != nil {
		build = newStandIn
		inputs = min(len(c.Inputs), 1)
	}
	switch {
	case c.Replaced:
		return newTableSource(c)
	case build == nil:
		return nil, unsupported("a %s is not supported", saved.Title)
	case len(c.Inputs) < inputs, slices.Contains(c.Inputs[:inputs], nil), len(c.Inputs) > 0 && connected == 0:
		return nil, newError(expr.CodeInput, "Connect it in the designer, or remove it",
			"it has an input to which no path leads")
	case inputs != anyInputs && connected > inputs:
		return nil, unsupported("a %s with %d inputs is not supported", saved.Title, connected)
	case saved.Err != nil && saved.StandIn == nil:
		return nil, saved.Err
	}
	return build(c)
}
