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
	FlatFileSource       Kind = "Flat File Source"
	FlatFileDestination  Kind = "Flat File Destination"
	RecordsetDestination Kind = "Recordset Destination"
	Aggregate            Kind = "Aggregate"
	Audit                Kind = "Audit"
	Distributor          Kind = "Balanced Data Distributor"
	CacheTransform       Kind = "Cache Transform"
	CharacterMap         Kind = "Character Map"
	ConditionalSplit     Kind = "Conditional Split"
	CopyColumn           Kind = "Copy Column"
	DataConversion       Kind = "Data Conversion"
	DerivedColumn        Kind = "Derived Column"
	Lookup               Kind = "Lookup"
	Merge                Kind = "Merge"
	MergeJoin            Kind = "Merge Join"
	Multicast            Kind = "Multicast"
	Command              Kind = "OLE DB Command"
	PercentageSampling   Kind = "Percentage Sampling"
	Pivot                Kind = "Pivot"
	RowCount             Kind = "Row Count"
	RowSampling          Kind = "Row Sampling"
	Dimension            Kind = "Slowly Changing Dimension"
	Sort                 Kind = "Sort"
	UnionAll             Kind = "Union All"
	Unpivot              Kind = "Unpivot"

	// These stand for every other component, by its inputs and outputs.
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
	{RecordsetDestination, "RecordsetDestination", "VariableName"},
	{Aggregate, "Aggregate", "AggregationType"},
	{Audit, "Lineage", "LineageItemSelected"},
	{Distributor, "BDD", ""},
	{CacheTransform, "Cache", "CacheColumnName"},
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
	{RowSampling, "RowSampling", "SamplingValue"},
	{PercentageSampling, "PctSampling", ""},
	{Dimension, "SCD", "CurrentRowWhere"},
	{Command, "OLEDBCommand", "CommandTimeout"},
	{Sort, "Sort", "EliminateDuplicates"},
	{UnionAll, "UnionAll", "OutputColumnLineageID"},
	{Merge, "Merge", ""},
	{Unpivot, "UnPivot", "DestinationColumn"},
}

// classify returns the kind of a component, and the name of that kind for a user.
func classify(c *Component, e *pkgxml.Element) (Kind, string) {
	general := Transformation
	switch {
	case len(c.Inputs) == 0:
		general = Source
	case !slices.ContainsFunc(c.Outputs, func(p *Port) bool { return !p.IsError }):
		general = Destination
	}
	class := className(cmp.Or(e.Get("UserComponentTypeName"), e.Get("componentClassID")))
	byGUID := strings.HasPrefix(class, "{")
	for _, s := range signatures {
		matches := strings.EqualFold(class, s.class) || byGUID && hasProperty(e, s.property)
		if !matches || s.kind.general() != general {
			continue
		}
		kind := s.kind
		if byGUID {
			kind = tellTwinsApart(kind, c)
		}
		return kind, string(kind)
	}
	if byGUID && general == Transformation && onlyPassesOn(c, e) {
		return plainKind(c), string(plainKind(c))
	}
	return general, title(class, e, general)
}

// tellTwinsApart decides between the kinds that have the same properties.
func tellTwinsApart(kind Kind, c *Component) Kind {
	switch {
	case kind == UnionAll && c.Outputs[0].Flag("isSorted"):
		return Merge
	case kind == RowSampling && c.Outputs[0].SameRowAs != "":
		return PercentageSampling
	}
	return kind
}

// general returns Source, Transformation or Destination.
func (k Kind) general() Kind {
	switch k {
	case Source, FlatFileSource:
		return Source
	case Destination, FlatFileDestination, RecordsetDestination:
		return Destination
	}
	return Transformation
}

// IsDestination reports whether k is any kind of destination.
func (k Kind) IsDestination() bool { return k.general() == Destination }

// ReadsReference reports whether a table for a component of kind k is what it looks rows up in, and not its output.
func (k Kind) ReadsReference() bool { return k == Lookup || k == Dimension }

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
	return name != "" && (e.Has(name) || slices.ContainsFunc(e.Children, func(child *pkgxml.Element) bool {
		return hasProperty(child, name)
	}))
}

func hasAnyProperty(e *pkgxml.Element) bool {
	return e.HasProperties || slices.ContainsFunc(e.Children, hasAnyProperty)
}

// onlyPassesOn reports whether a transformation has no properties, and makes neither rows nor columns.
func onlyPassesOn(c *Component, e *pkgxml.Element) bool {
	return !hasAnyProperty(e) && !slices.ContainsFunc(c.Outputs, func(p *Port) bool {
		return p.SameRowAs == "" || !p.IsError && len(p.Columns) > 0
	})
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

// title names a component that is none of the kinds. It is never the name of a vendor, or a description.
func title(class string, e *pkgxml.Element, general Kind) string {
	switch strings.ToLower(class) {
	case "oledbsource", "oledbdestination":
		return "OLE DB " + string(general)
	case "excelsource", "exceldestination":
		return "Excel " + string(general)
	case "datareadersourceadapter", "adonetdestination":
		return "ADO NET " + string(general)
	case "ssisodbcsrc", "ssisodbcdst":
		return "ODBC " + string(general)
	case "rawsource", "rawdestination":
		return "Raw File " + string(general)
	case "xmlsourceadapter":
		return "XML Source"
	case "scriptcomponenthost":
		return "Script Component"
	case "bestmatch", "fuzzylookup":
		return "Fuzzy Lookup"
	case "groupdups", "fuzzygrouping":
		return "Fuzzy Grouping"
	}
	// Microsoft's components start their contact details with their name, or else with a description in sentences.
	name, rest, _ := strings.Cut(e.Get("contactInfo"), ";")
	switch {
	case name != "" && strings.HasPrefix(strings.TrimSpace(rest), "Microsoft") && !strings.Contains(name, "."):
		return name
	case e.Has("SourceCode") || e.Has("ScriptLanguage"):
		return "Script Component"
	case class == "" || class[0] == '{' || class == "ManagedComponentHost":
		return string(general)
	}
	return class[strings.LastIndexByte(class, '.')+1:]
}
