package store

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// The aliases in a probe.
const (
	changedRow = "n."
	otherRow   = "o."
)

// probe is the query for a row that breaks a constraint, among those with the rowids from ?1 to ?2.
type probe struct {
	catalog.Constraint
	table   *catalog.Table
	columns []int // those whose change can break it; nil for any
	sql     string
	// searched is the table in which it looks rows up, if any, and terms is the index for that.
	searched *catalog.Table
	terms    []string
}

func (r *rules) addProbes() error {
	t := r.table
	for _, k := range t.Constraints {
		if k.Disabled || k.Kind == catalog.Index || k.Kind == catalog.Default {
			continue
		}
		p, err := r.db.newProbe(t, k)
		if err != nil {
			return err
		}
		r.probes = append(r.probes, p)
	}
	for i, column := range t.Columns {
		if !column.Persisted {
			continue
		}
		// A persisted column is computed when its row changes, which may fail.
		value := changedRow + storage.ColumnName(i)
		broken := value + " IS NOT " + value
		if !column.Nullable {
			broken = value + " IS NULL"
		}
		p := &probe{table: t, Constraint: catalog.Constraint{Kind: catalog.Check, Name: column.Name + " NOT NULL"}}
		if err := r.db.finishProbe(p, broken); err != nil {
			return err
		}
		r.probes = append(r.probes, p)
	}
	return nil
}

// newProbe returns the probe of a key, a foreign key or a check.
func (d *Database) newProbe(t *catalog.Table, k catalog.Constraint) (*probe, error) {
	p := &probe{Constraint: k, table: t}
	var broken string
	var err error
	switch k.Kind {
	case catalog.Check:
		broken, err = d.overColumns(t, queryColumns(t.Columns, changedRow)).Cond(k.Check)
		broken = "NOT " + broken
		err = aboutPart(t, err, "the CHECK "+k.Name)
	case catalog.ForeignKey:
		broken, err = d.lacksParent(p)
	default:
		broken = p.hasTwin()
	}
	if err != nil {
		return nil, err
	}
	return p, d.finishProbe(p, broken)
}

func (d *Database) finishProbe(p *probe, broken string) error {
	table, err := d.describe(p.table, p.table.Heap)
	if err != nil {
		return err
	}
	shown := []string{"1"}
	for _, column := range p.columns {
		shown = append(shown, changedRow+storage.ColumnName(column))
	}
	p.sql = fmt.Sprintf("SELECT %s FROM %s n WHERE n.%s BETWEEN ?1 AND ?2 AND %s LIMIT 1",
		strings.Join(shown, ", "), table.From, table.RowID, broken)
	return nil
}

// hasTwin returns the condition that breaks a key. In SQL Server two NULLs are the same there.
func (p *probe) hasTwin() string {
	p.columns = p.table.Positions(p.Columns)
	p.searched = p.table
	rowid := "rowid"
	if hasComputed(p.table) {
		rowid = computedRowid
	}
	same := []string{otherRow + "rowid <> " + changedRow + rowid}
	for _, column := range p.columns {
		name := storage.ColumnName(column)
		p.terms = append(p.terms, name)
		same = append(same, otherRow+name+" IS "+changedRow+name)
	}
	return exists(p.table, same)
}

func exists(t *catalog.Table, conditions []string) string {
	return "EXISTS (SELECT 1 FROM " + t.Heap.Name() + " o WHERE " + strings.Join(conditions, " AND ") + ")"
}

// lacksParent returns the condition that breaks a foreign key.
func (d *Database) lacksParent(p *probe) (string, error) {
	p.columns = p.table.Positions(p.Columns)
	p.searched = p.Parent
	var given []string
	var values []scalar.Expr
	for _, column := range p.columns {
		value := scalar.Raw(changedRow+storage.ColumnName(column), p.table.Columns[column].Type)
		given = append(given, value.SQL()+" IS NOT NULL")
		values = append(values, value)
	}
	found, terms, err := d.hasRow(p.Parent, p.Referenced, values)
	p.terms = terms
	return strings.Join(given, " AND ") + " AND NOT " + found, err
}

// hasRow returns the condition that t has a row with these values in these columns, and the index for it.
func (d *Database) hasRow(t *catalog.Table, columns []string, values []scalar.Expr) (sql string, terms []string, err error) {
	var same []string
	for i, column := range t.Positions(columns) {
		pair, err := d.library.Compared(scalar.Raw(otherRow+storage.ColumnName(column), t.Columns[column].Type), values[i])
		if err != nil {
			return "", nil, err
		}
		same = append(same, pair[0].Keyed()+" = "+pair[1].Keyed())
		terms = append(terms, indexTerm(t, column, pair[0].Type.Collation()))
	}
	return exists(t, same), terms, nil
}

// ready lets p run.
func (p *probe) ready(d *Database) error {
	if err := d.unpack(p.table); err != nil || p.searched == nil {
		return err
	}
	if err := d.catalog.Fill(p.searched); err != nil {
		return err
	}
	return p.searched.Heap.Index(p.terms...)
}

// check returns the error for the first row in a range of rowids that breaks the constraint. verb names the statement.
func (p *probe) check(d *Database, verb string, first, last int64) error {
	if err := p.table.Heap.Unpack(); err != nil {
		return err
	}
	args := []scalar.Cell{typebridge.IntegerCell(first), typebridge.IntegerCell(last)}
	return d.storage.Query(p.sql, args, 1+len(p.columns), func(row []scalar.Cell) error {
		return p.broken(verb, row[1:])
	})
}

// The numbers of the errors for a broken constraint.
const (
	conflict         = 547
	duplicateInKey   = 2627
	duplicateInIndex = 2601
)

func (p *probe) broken(verb string, values []scalar.Cell) error {
	shown := make([]string, len(values))
	for i, column := range p.columns {
		shown[i] = p.table.Columns[column].Type.Describe(values[i])
	}
	key := strings.Join(shown, ", ")
	switch p.Kind {
	case catalog.Check:
		return syntax.Refused(syntax.Pos{}, conflict,
			`The %s statement conflicted with the CHECK constraint "%s" of table "%s".`, verb, p.Name, p.table)
	case catalog.ForeignKey:
		return syntax.Refused(syntax.Pos{}, conflict,
			`The %s statement conflicted with the FOREIGN KEY constraint "%s". The table "%s" has no row with (%s) in (%s).`,
			verb, p.Name, p.Parent, key, strings.Join(p.Referenced, ", "))
	case catalog.UniqueIndex:
		return syntax.Refused(syntax.Pos{}, duplicateInIndex,
			"Cannot insert duplicate key row in object '%s' with unique index '%s'. The duplicate key value is (%s).",
			p.table, p.Name, key)
	default:
		return syntax.Refused(syntax.Pos{}, duplicateInKey,
			"Violation of %s constraint '%s'. Cannot insert duplicate key in object '%s'. The duplicate key value is (%s).",
			p.Kind, p.Name, p.table, key)
	}
}

// forNewRows returns the probes that rows must pass whose identity was generated, or else given.
func (r *rules) forNewRows(isGenerated bool) []*probe {
	if !isGenerated || r.identity < 0 || r.table.Counter.MayRepeat() {
		return r.probes
	}
	return slices.DeleteFunc(slices.Clone(r.probes), func(p *probe) bool {
		return p.Kind.IsKey() && slices.Contains(p.columns, r.identity)
	})
}

// forUpdated returns the probes that rows must pass in which these columns were set.
func (r *rules) forUpdated(columns []int) []*probe {
	return slices.DeleteFunc(slices.Clone(r.probes), func(p *probe) bool {
		if p.Kind == catalog.Check && p.Check != nil && !hasComputed(r.table) {
			return !overlaps(r.table.Positions(columnsIn(p.Check)), columns)
		}
		return p.columns != nil && !overlaps(p.columns, columns)
	})
}

func overlaps(a, b []int) bool {
	return slices.ContainsFunc(a, func(column int) bool { return slices.Contains(b, column) })
}

// columnsIn returns the names of the columns that an expression or a condition reads.
func columnsIn(node syntax.Node) []string {
	var columns []string
	syntax.Walk(node, func(n syntax.Node) bool {
		if column, ok := n.(*syntax.ColumnRef); ok {
			columns = append(columns, column.Name)
		}
		return true
	})
	return columns
}

func (d *Database) readyProbes(probes []*probe) error {
	for _, p := range probes {
		if err := p.ready(d); err != nil {
			return err
		}
	}
	return nil
}
