package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// Kind is what a component does.
type Kind string

// The kinds, by their names in the designer's toolbox.
const (
	FlatFileSource      Kind = "Flat File Source"
	FlatFileDestination Kind = "Flat File Destination"
	Aggregate           Kind = "Aggregate"
	Audit               Kind = "Audit"
	Distributor         Kind = "Balanced Data Distributor"
	CharacterMap        Kind = "Character Map"
	ConditionalSplit    Kind = "Conditional Split"
	CopyColumn          Kind = "Copy Column"
	DataConversion      Kind = "Data Conversion"
	DerivedColumn       Kind = "Derived Column"
	Lookup              Kind = "Lookup"
	Merge               Kind = "Merge"
	MergeJoin           Kind = "Merge Join"
	Multicast           Kind = "Multicast"
	Command             Kind = "OLE DB Command"
	Pivot               Kind = "Pivot"
	RowCount            Kind = "Row Count"
	Dimension           Kind = "Slowly Changing Dimension"
	Sort                Kind = "Sort"
	UnionAll            Kind = "Union All"
	Unpivot             Kind = "Unpivot"

	// These stand for every other component, by its place in a flow.
	Source         Kind = "Source"
	Destination    Kind = "Destination"
	Transformation Kind = "Transformation"
)

// signatures tell the kinds apart. From 2012 on a class mostly has a name. Before that it is a GUID which
// changes with each version, so a component is known by a property that only its kind has, on itself or on a column.
var signatures = [...]struct {
	kind            Kind
	class, property string
}{
	{FlatFileSource, "FlatFileSource", "RetainNulls"},
	{FlatFileDestination, "FlatFileDestination", "Overwrite"},
	{Aggregate, "Aggregate", "AggregationType"},
	{Audit, "Lineage", "LineageItemSelected"},
	{Distributor, "BDD", ""},
	{CharacterMap, "CharacterMap", "MapFlags"},
	{ConditionalSplit, "ConditionalSplit", "IsDefaultOut"},
	{CopyColumn, "CopyMap", "copyColumnId"},
	{DataConversion, "DataConvert", "FastParse"},
	{DerivedColumn, "DerivedColumn", "FriendlyExpression"},
	{Lookup, "Lookup", "CacheType"},
	{MergeJoin, "MergeJoin", "NumKeyColumns"},
	{Multicast, "Multicast", ""},
	{Pivot, "Pivot", "PivotUsage"},
	{RowCount, "RowCount", "VariableName"},
	{Dimension, "SCD", "CurrentRowWhere"},
	{Command, "OLEDBCommand", "CommandTimeout"},
	{Sort, "Sort", "EliminateDuplicates"},
	{UnionAll, "UnionAll", "OutputColumnLineageID"},
	{Merge, "Merge", ""},
	{Unpivot, "UnPivot", "DestinationColumn"},
}

// classify returns the kind of a component, and the name of that kind for a user.
func classify(c *Component, e *pkgxml.Element) (Kind, string) {
	place := Transformation
	switch {
	case len(c.Inputs) == 0:
		place = Source
	case !slices.ContainsFunc(c.Outputs, func(p *Port) bool { return !p.IsError }):
		place = Destination
	}
	class := className(cmp.Or(e.Get("UserComponentTypeName"), e.Get("componentClassID")))
	byGUID := strings.HasPrefix(class, "{")
	for _, s := range signatures {
		if s.kind.place() != place || !strings.EqualFold(class, s.class) && (!byGUID || !hasProperty(e, s.property)) {
			continue
		}
		if byGUID && s.kind == UnionAll && c.Outputs[0].Flag("isSorted") {
			return Merge, string(Merge)
		}
		return s.kind, string(s.kind)
	}
	if byGUID && place == Transformation && onlyPassesOn(c, e) {
		return plainKind(c), string(plainKind(c))
	}
	return place, title(class, e, place)
}

func (k Kind) place() Kind {
	switch k {
	case FlatFileSource:
		return Source
	case FlatFileDestination:
		return Destination
	}
	return Transformation
}

// className returns Sort for Microsoft.Sort or DTSTransform.Sort.2, and the type's own name for a .NET type.
// The name of another vendor's class keeps its prefix, so that it is not taken for Microsoft's.
func className(id string) string {
	id, _, _ = strings.Cut(id, ",")
	parts := strings.Split(strings.TrimSpace(id), ".")
	if last := len(parts) - 1; last > 0 && strings.Trim(parts[last], "0123456789") == "" {
		parts = parts[:last]
	}
	if prefix := strings.ToLower(parts[0]); prefix == "microsoft" || prefix == "dtstransform" || prefix == "dtsadapter" {
		return parts[len(parts)-1]
	}
	return strings.Join(parts, ".")
}

func hasProperty(e *pkgxml.Element, name string) bool {
	return name != "" && (e.Has(name) || slices.ContainsFunc(e.Children, func(child *pkgxml.Element) bool { return hasProperty(child, name) }))
}

func hasAnyProperty(e *pkgxml.Element) bool {
	return e.HasProperties || slices.ContainsFunc(e.Children, hasAnyProperty)
}

// onlyPassesOn reports whether a transformation has no properties, and makes neither rows nor columns.
func onlyPassesOn(c *Component, e *pkgxml.Element) bool {
	return !hasAnyProperty(e) && !slices.ContainsFunc(c.Outputs, func(p *Port) bool { return p.SameRowAs == "" || !p.IsError && len(p.Columns) > 0 })
}

// plainKind tells apart the components that only pass rows on.
func plainKind(c *Component) Kind {
	switch {
	case slices.ContainsFunc(c.Outputs, func(p *Port) bool { return p.IsError }):
		return DerivedColumn // that derives nothing
	case c.Outputs[0].isExclusive:
		return Distributor
	}
	return Multicast
}

// title names a component that is none of the kinds.
func title(class string, e *pkgxml.Element, place Kind) string {
	switch strings.ToLower(class) {
	case "oledbsource", "oledbdestination":
		return "OLE DB " + string(place)
	case "excelsource", "exceldestination":
		return "Excel " + string(place)
	case "datareadersourceadapter", "adonetdestination":
		return "ADO NET " + string(place)
	case "ssisodbcsrc", "ssisodbcdst":
		return "ODBC " + string(place)
	case "scriptcomponenthost":
		return "Script Component"
	case "bestmatch":
		return "Fuzzy Lookup"
	case "groupdups":
		return "Fuzzy Grouping"
	}
	// Microsoft's components start their contact details with their name.
	if name, _, found := strings.Cut(e.Get("contactInfo"), ";"); found && name != "" {
		return name
	}
	if class == "" || class[0] == '{' && place != Transformation {
		return string(place)
	}
	return class
}
