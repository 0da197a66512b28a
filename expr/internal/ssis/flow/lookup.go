package flow

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/bind"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

var noLookupMatch = diag.Number{Value: 0xC020901E, Name: "DTS_E_NOLOOKUPMATCH"}

// lookup adds columns from the first row of a reference that has exactly the same key.
type lookup struct {
	*node
	reference       reference
	key, theirKey   keyMaker
	codec           codec // of the reference's columns that are copied
	copies          []assignment
	added           []*column    // NULL in a row without a match
	kept            []assignment // the columns that a match would overwrite
	rows            *index
	miss            site
	match, leftOver *output // the second is nil if a miss is an error
}

func newLookup(n *node) component {
	l := &lookup{node: n, reference: reference{node: n}, match: n.main(), rows: newIndex(n)}
	if outputs := n.dataOutputs(); n.Number("NoMatchBehavior") == 1 && len(outputs) > 1 {
		l.leftOver = outputs[1]
	}
	l.miss = site{Dispositions: l.match.Dispositions, numbers: ownNumber}
	types := referenceTypes(n.Get("ReferenceMetadataXml"))
	var copied []*column
	copyFrom := func(saved *model.Column, to *column) {
		name := saved.Get("CopyFromReferenceColumn")
		from := l.reference.column(name, unbounded(cmp.Or(types[name], to.Type)))
		copied, l.copies = append(copied, from), append(l.copies, n.assignment(from, to, saved.Dispositions, byStatus(inducedFailure, conversionStatus)))
	}
	l.added = slices.Clone(l.match.schema.own)
	for _, c := range n.Inputs[0].Columns {
		if name := c.Get("JoinToReferenceColumn"); name != "" {
			ours := n.read(0, c.Lineage)
			l.reference.match(&l.key, &l.theirKey, ours, name, types[name])
			l.miss.reads = append(l.miss.reads, ours)
		}
		if c.Get("CopyFromReferenceColumn") != "" {
			old := n.read(0, c.Lineage)
			replaced := n.overwrite(l.match, old)
			copyFrom(c, replaced)
			l.kept = append(l.kept, n.copying(old, replaced))
		}
	}
	for _, to := range l.added {
		copyFrom(to.Column, to)
	}
	l.codec = newCodec(copied)
	l.checkSettings()
	return l
}

func (l *lookup) checkSettings() {
	const fullCache = 0
	if len(l.key.parts) == 0 {
		l.refuse(unsupported("it joins on no column"))
	}
	if l.Number("CacheType") == fullCache {
		return
	}
	// The designer writes this query with one equality for each key. Anything else is the author's own way of matching.
	query := strings.Join(strings.Fields(l.Get("SqlCommandParam")), "")
	ranges := strings.Count(query, "<=?") + strings.Count(query, ">=?")
	if marks := strings.Count(query, "?"); marks > strings.Count(query, "=?")+strings.Count(query, "?=")-ranges {
		l.refuse(newError(expr.CodeUnsupported, "Run the flow up to here with ssis_flow, join in SQL, and put the result in the place of the next component",
			"its SqlCommandParam matches on more than equal keys, and a package's SQL is never run"))
	}
	l.warn("without a full cache SQL Server matches the keys, and may ignore case and trailing spaces; here they match exactly")
}

// referenceTypes reads the types of the reference's columns. One that is missing is zero.
func referenceTypes(metadata string) map[string]dt.Type {
	var saved struct {
		Columns []struct {
			Name      string `xml:"name,attr"`
			Type      string `xml:"dataType,attr"`
			Precision int    `xml:"precision,attr"`
			Scale     int    `xml:"scale,attr"`
		} `xml:"referenceColumns>referenceColumn"`
	}
	_ = xml.Unmarshal([]byte(metadata), &saved) // without it, each column is read as the type that it is compared with or copied to
	types := map[string]dt.Type{}
	for _, c := range saved.Columns {
		if kind, known := dt.KindNamed(c.Type); known {
			types[c.Name], _ = bind.ParseType(unbounded(dt.Type{Kind: kind, Precision: c.Precision, Scale: c.Scale}).String())
		}
	}
	return types
}

func (l *lookup) open() {
	row, warned := l.run.frame.Slots, false
	l.reference.load(func(number int64) {
		key := l.theirKey.of(row)
		switch {
		case !l.rows.find(key).exists():
			l.rows.insert(l.codec.append(l.rows.record(key), row))
		case l.Flag("TreatDuplicateKeysAsError"):
			l.refuse(newError(expr.CodeInput, "Remove it, as TreatDuplicateKeysAsError is set", "row %d of its table repeats a key", number))
		case !warned:
			warned = true
			l.warn("its table has several rows with one key, first at row %d; the earliest is used", number)
		}
	})
}

func (l *lookup) take(int) {
	row := l.run.frame.Slots
	switch found := l.rows.find(l.key.of(row)); {
	case found.exists():
		_, values := l.rows.at(found.at)
		l.codec.read(values, row)
		l.assign(l.copies)
	case l.leftOver != nil:
		l.leftOver.send()
		return
	default:
		l.missed()
	}
	l.pass(l.match)
}

func (l *lookup) missed() {
	err := &diag.Error{Code: diag.Code(expr.CodeNoMatch), Number: noLookupMatch}
	if l.isWorded(&l.miss, err) {
		err.Message = "the reference has no row for " + l.showValues(l.miss.reads)
		err.Cure = "Add one, or correct the value; letter case and trailing spaces count"
	}
	l.fault(&l.miss, err)
	l.setNull(l.added)
	l.assign(l.kept)
}
