package component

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

const (
	fullCache       = 0 // a CacheType
	toNoMatchOutput = 1 // a NoMatchBehavior
)

var noLookupMatch = diag.Number{Value: 0xC020901E, Name: "DTS_E_NOLOOKUPMATCH"}

// lookup adds columns from the first row of a reference that has the same key.
type lookup struct {
	reference
	key     keyPair
	types   map[string]dt.Type // of the reference's columns, as saved
	copied  []*Column          // of the reference
	codec   codec              // of those
	copies  []assignment
	added   []*Column    // NULL in a row without a match
	kept    []assignment // the columns that a match would overwrite
	rows    *index
	miss    failurePoint
	matched *Output
	noMatch *Output // nil if a miss is a failure
}

func newLookup(c *Context) (Component, error) {
	l := &lookup{reference: reference{Context: c}, matched: c.Main(), rows: newIndex(c.Host)}
	if outputs := c.dataOutputs(); c.Saved.Number("NoMatchBehavior") == toNoMatchOutput && len(outputs) > 1 {
		l.noMatch = outputs[1]
	}
	l.key.byDatabase = c.Saved.Number("CacheType") != fullCache
	l.types = referenceTypes(c.Saved.Get("ReferenceMetadataXml"))
	l.added = slices.Clone(l.matched.schema.own)
	for _, saved := range c.inputColumns() {
		if err := l.addInput(saved); err != nil {
			return nil, err
		}
	}
	for _, to := range l.added {
		l.addCopy(to.Column, to)
	}
	l.codec = newCodec(l.copied)
	l.miss = failurePoint{Dispositions: l.matched.Dispositions, reads: l.key.columns, numbers: ownNumber}
	switch {
	case len(l.key.columns) == 0:
		return nil, unsupported("it joins on no column")
	case l.key.byDatabase && !matchesEqualKeys(c.Saved.Get("SqlCommandParam")):
		return nil, unsupported("its SqlCommandParam matches on more than equal keys")
	}
	return l, nil
}

func (l *lookup) addInput(saved *model.Column) error {
	joinsTo := saved.Get("JoinToReferenceColumn")
	isReplaced := saved.Get("CopyFromReferenceColumn") != ""
	if joinsTo == "" && !isReplaced {
		return nil
	}
	ours, err := l.read(0, saved.Lineage)
	if err != nil {
		return err
	}
	if joinsTo != "" {
		l.match(&l.key, ours, joinsTo, l.types[joinsTo])
	}
	if isReplaced {
		replaced := l.overwrite(l.matched, ours)
		l.addCopy(saved, replaced)
		l.kept = append(l.kept, l.copying(ours, replaced))
	}
	return nil
}

func (l *lookup) addCopy(saved *model.Column, to *Column) {
	name := saved.Get("CopyFromReferenceColumn")
	from := l.column(name, unbounded(cmp.Or(l.types[name], to.Type)))
	l.copied = append(l.copied, from)
	l.copies = append(l.copies, l.assignment(from, to, saved.Dispositions, byStatus(inducedFailure, conversionStatus)))
}

// matchesEqualKeys reports whether the query for single rows is as the designer writes it, with one equality for each
// key. Anything else is the author's own way of matching.
func matchesEqualKeys(query string) bool {
	query = strings.Join(strings.Fields(query), "")
	ranges := strings.Count(query, "<=?") + strings.Count(query, ">=?") + strings.Count(query, "!=?")
	equalities := strings.Count(query, "=?") + strings.Count(query, "?=") - ranges
	return strings.Count(query, "?") <= equalities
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
	// Without the metadata, each column is read as the type that it is compared with or copied to.
	_ = xml.Unmarshal([]byte(metadata), &saved)
	types := map[string]dt.Type{}
	for _, c := range saved.Columns {
		if kind, known := dt.KindNamed(c.Type); known {
			t := unbounded(dt.Type{Kind: kind, Precision: c.Precision, Scale: c.Scale})
			types[c.Name], _ = bind.ParseType(t.String())
		}
	}
	return types
}

func (l *lookup) Open() error {
	table, err := l.open()
	if err != nil {
		return err
	}
	defer table.Close()
	slots := l.Row.Slots
	forbidsDuplicates := l.Saved.Flag("TreatDuplicateKeysAsError")
	hasWarned := false
	return l.load(table, func(number int64) error {
		switch key := l.key.theirs.of(slots); {
		case l.key.byDatabase && l.key.theirs.hasNull(slots): // in SQL, NULL equals nothing
		case !l.rows.find(key).exists():
			l.rows.insert(l.codec.append(l.rows.record(key), slots))
		case forbidsDuplicates:
			return newError(expr.CodeInput, "Remove it, as TreatDuplicateKeysAsError is set",
				"row %d of its table repeats a key", number)
		case !hasWarned:
			hasWarned = true
			l.Warn("its table has several rows with one key, first at row %d; the earliest is used", number)
		}
		return nil
	})
}

func (l *lookup) Take(int) error {
	var row outcome
	switch found := l.rows.find(l.key.ours.of(l.Row.Slots)); {
	case found.exists():
		_, values := l.rows.at(found.at)
		l.codec.read(values, l.Row.Slots)
		l.assign(&row, l.copies)
	case l.noMatch != nil:
		l.noMatch.send()
		return nil
	default:
		l.fail(&row, &l.miss, l.missError())
		l.Row.setNull(l.added)
		l.assign(&row, l.kept)
	}
	return l.pass(&row, l.matched)
}

func (l *lookup) missError() *diag.Error {
	err := &diag.Error{Code: diag.Code(expr.CodeNoMatch), Number: noLookupMatch}
	if !l.isWorded(&l.miss, err.Code) {
		return err
	}
	err.Message = "the reference has no row for " + l.showValues(l.miss.reads)
	err.Cure = "Add one, or correct the value"
	if !l.key.byDatabase {
		err.Cure += "; letter case and trailing spaces count"
	}
	return err
}
