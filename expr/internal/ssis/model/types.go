package model

import (
	"cmp"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// typeCodes gives the kind for each number of one numbering. The others, such as Object, have no place in expressions.
type typeCodes [24]dt.Kind

// variantCodes are OLE Automation's, which variables and package parameters use.
var variantCodes = typeCodes{
	2: dt.I2, 3: dt.I4, 4: dt.R4, 5: dt.R8, 6: dt.CY, 7: dt.Date, 8: dt.WStr, 11: dt.Bool, 14: dt.Decimal,
	16: dt.I1, 17: dt.UI1, 18: dt.UI2, 19: dt.UI4, 20: dt.I8, 21: dt.UI8, 22: dt.I4, 23: dt.UI4,
}

// dotNetCodes are those of System.TypeCode, which project parameters use.
var dotNetCodes = typeCodes{
	3: dt.Bool, 4: dt.UI2, 5: dt.I1, 6: dt.UI1, 7: dt.I2, 8: dt.UI2, 9: dt.I4, 10: dt.UI4, 11: dt.I8, 12: dt.UI8,
	13: dt.R4, 14: dt.R8, 15: dt.Decimal, 16: dt.Date, 18: dt.WStr,
}

func (c *typeCodes) kind(n int) dt.Kind {
	if 0 <= n && n < len(c) {
		return c[n]
	}
	return dt.Null
}

// variableType returns the type of a variable that holds value. A Decimal has the scale of its value.
func variableType(kind dt.Kind, value string) expr.Type {
	t := dt.Of(kind)
	if point := strings.LastIndexAny(value, ".,"); kind == dt.Decimal && point >= 0 {
		t.Scale = min(len(strings.TrimSpace(value[point+1:])), dt.MaxDecimalScale)
	}
	return usable(t)
}

// columnType returns the type that an output column has, or the one that an input column remembers.
func columnType(column *pkgxml.Element) expr.Type {
	get := func(own, cached string) int { return cmp.Or(column.Number(own), column.Number(cached)) }
	kind, _ := dt.KindNamed("DT_" + cmp.Or(column.Get("dataType"), column.Get("cachedDataType")))
	return usable(dt.Type{
		Kind:      kind,
		Precision: get("precision", "cachedPrecision"),
		Scale:     get("scale", "cachedScale"),
		Length:    get("length", "cachedLength"),
		CodePage:  cmp.Or(get("codePage", "cachedCodepage"), codepage.Western),
	})
}

// usable returns t as an expr.Type, which is zero if no input could be declared so.
func usable(t dt.Type) expr.Type {
	if t.Kind == dt.Null {
		return expr.Type{}
	}
	parsed, _ := expr.ParseType(t.String())
	return parsed
}

func public(t dt.Type) expr.Type { return expr.Type(variant.Hide(t)) }

// Inner returns t with all its fields.
func Inner(t expr.Type) dt.Type { return variant.Type(t).Reveal() }

// IsKnown reports whether t is a type at all.
func IsKnown(t expr.Type) bool { return t != expr.Type{} }
