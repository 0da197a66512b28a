package syntax

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// tableDef reads the parentheses of CREATE TABLE. SQL Server allows a comma before the closing one.
func (p *parser) tableDef() TableDef {
	var def TableDef
	p.expect("(")
	p.tableElement(&def)
	for p.accept(",") && !p.at(")") {
		p.tableElement(&def)
	}
	if def.Columns == nil {
		p.unexpected("a column")
	}
	p.expect(")")
	return def
}

func (p *parser) atConstraint() bool {
	return p.at("CONSTRAINT", "PRIMARY", "UNIQUE", "FOREIGN", "REFERENCES", "CHECK", "DEFAULT")
}

func (p *parser) tableElement(def *TableDef) {
	switch {
	case p.atConstraint():
		def.Constraints = append(def.Constraints, p.constraint(nil))
	case p.at("INDEX"):
		p.inlineIndex()
	case p.atPhrase("PERIOD", "FOR"):
		p.unsupported("PERIOD FOR SYSTEM_TIME")
	default:
		p.columnDef(def)
	}
}

// inlineIndex drops an index that is written within its table.
func (p *parser) inlineIndex() {
	p.expect("INDEX")
	p.ident()
	if p.at("UNIQUE") {
		p.unsupported("a unique index within CREATE TABLE")
	}
	p.acceptAny("CLUSTERED", "NONCLUSTERED")
	p.accept("COLUMNSTORE")
	if p.at("(") {
		p.keyColumns()
	}
	p.storage()
}

func (p *parser) columnDef(def *TableDef) {
	name := p.ident()
	column := &ColumnDef{Pos: name.Pos, Name: name.Name}
	def.Columns = append(def.Columns, column)
	if p.accept("AS") {
		column.Computed = p.expr()
		column.Persisted = p.accept("PERSISTED")
	} else {
		column.Type = p.typeName()
	}
	for {
		switch {
		case p.atConstraint():
			def.Constraints = append(def.Constraints, p.constraint(&name))
		case column.Identity == nil && column.Computed == nil && p.accept("IDENTITY"):
			column.Identity = p.identity()
		case p.at("INDEX"):
			p.inlineIndex()
		case !p.columnOption(column):
			return
		}
	}
}

// columnOption reads one of the words that ALTER COLUMN allows too, and reports whether there was one.
func (p *parser) columnOption(column *ColumnDef) bool {
	p.refuseAny("GENERATED", "ENCRYPTED", "MASKED", "FILESTREAM")
	switch {
	case column.Null == NullUnstated && p.accept("NULL"):
		column.Null = Nullable
	case column.Null == NullUnstated && p.accept("NOT", "NULL"):
		column.Null = NotNull
	case p.at("COLLATE"):
		p.defaultCollation()
	default:
		return p.acceptAny("ROWGUIDCOL", "SPARSE") || p.accept("NOT", "FOR", "REPLICATION")
	}
	return true
}

func (p *parser) identity() *Identity {
	identity := &Identity{Seed: 1, Step: 1}
	if p.accept("(") {
		identity.Seed = p.integer()
		p.expect(",")
		identity.Step = p.integer()
		p.expect(")")
	}
	return identity
}

// constraint reads a constraint that is written at a column, or by itself if column is nil.
func (p *parser) constraint(column *Ident) *Constraint {
	c := &Constraint{Pos: p.token.pos}
	if column != nil {
		c.Columns = []Ident{*column}
	}
	if p.accept("CONSTRAINT") {
		c.Name = p.ident().Name
	}
	switch {
	case p.accept("PRIMARY", "KEY"):
		c.Kind = PrimaryKeyConstraint
		p.key(c)
	case p.accept("UNIQUE"):
		c.Kind = UniqueConstraint
		p.key(c)
	case p.accept("FOREIGN", "KEY"), column != nil && p.at("REFERENCES"):
		c.Kind = ForeignKeyConstraint
		p.foreignKey(c)
	case p.accept("CHECK"):
		c.Kind = CheckConstraint
		p.accept("NOT", "FOR", "REPLICATION")
		p.expect("(")
		c.Check = p.cond()
		p.expect(")")
	case p.accept("DEFAULT"):
		c.Kind = DefaultConstraint
		c.Default = p.expr()
		if column == nil {
			p.expect("FOR")
			c.Columns = []Ident{p.ident()}
		}
		c.WithValues = p.accept("WITH", "VALUES")
	default:
		p.unexpected("a constraint")
	}
	return c
}

// key reads the rest of a primary or unique key. One at a column may list other columns, as if a comma stood before it.
func (p *parser) key(c *Constraint) {
	p.acceptAny("CLUSTERED", "NONCLUSTERED")
	if c.Columns == nil || p.at("(") {
		c.Columns = p.keyColumns()
	}
	p.storage()
}

func (p *parser) keyColumns() []Ident {
	return enclosedList(p, func() Ident {
		column := p.ident()
		p.acceptAny("ASC", "DESC")
		return column
	})
}

func (p *parser) foreignKey(c *Constraint) {
	if c.Columns == nil || p.at("(") {
		c.Columns = enclosedList(p, p.ident)
	}
	p.expect("REFERENCES")
	c.References = p.objectName()
	c.Referenced = p.columnList()
	for p.at("ON") {
		pos := p.advance().pos
		event := p.expectAny("DELETE", "UPDATE")
		if p.at("CASCADE", "SET") {
			panic(Unsupported(pos, "a cascade (ON %s %s)", event, p.token.key))
		}
		p.expect("NO", "ACTION")
	}
	p.accept("NOT", "FOR", "REPLICATION")
}

// storage drops what says how and where a table or an index is stored. It reports whether that had DROP_EXISTING = ON.
func (p *parser) storage() (replace bool) {
	for {
		switch {
		case p.acceptAny("ON", "TEXTIMAGE_ON", "FILESTREAM_ON"):
			p.optionValue()
			p.columnList()
		case p.accept("WITH", "FILLFACTOR", "="):
			p.size()
		case p.atPhrase("WITH", "("):
			p.advance()
			for _, option := range enclosedList(p, p.storageOption) {
				replace = replace || option == "DROP_EXISTING = ON"
			}
		default:
			return replace
		}
	}
}

func (p *parser) storageOption() string {
	pos := p.token.pos
	name := p.optionName()
	p.expect("=")
	option := name + " = " + strings.ToUpper(p.optionValue())
	if option == "IGNORE_DUP_KEY = ON" || option == "SYSTEM_VERSIONING = ON" || option == "LEDGER = ON" {
		panic(Unsupported(pos, "%s", option))
	}
	p.accept("MINUTES")
	if p.accept("ON", "PARTITIONS") {
		p.skipParentheses()
	}
	return option
}

func (p *parser) alterTable(pos Pos) Stmt {
	table := p.objectName()
	withCheck := p.accept("WITH", "CHECK")
	noCheck := !withCheck && p.accept("WITH", "NOCHECK")
	switch {
	case p.accept("ADD"):
		s := &AlterAdd{Pos: pos, Table: table, NoCheck: noCheck}
		for more := true; more; more = p.accept(",") {
			p.tableElement(&s.TableDef)
		}
		return s
	case p.at("CHECK", "NOCHECK"):
		s := &AlterCheck{Pos: pos, Table: table, Enable: p.advance().key == "CHECK", WithCheck: withCheck}
		p.expect("CONSTRAINT")
		if !p.accept("ALL") {
			s.Constraints = list(p, p.ident)
		}
		return s
	case p.accept("ALTER", "COLUMN"):
		name := p.ident()
		column := &ColumnDef{Pos: name.Pos, Name: name.Name, Type: p.typeName()}
		for more := true; more; {
			more = p.columnOption(column)
		}
		return &AlterColumn{Pos: pos, Table: table, Column: column}
	case p.accept("DROP"):
		return &AlterDrop{Pos: pos, Table: table, Items: p.dropItems()}
	case p.accept("SET", "(", "LOCK_ESCALATION", "="):
		p.expectAny("AUTO", "TABLE", "DISABLE")
		p.expect(")")
		return &Ignored{Pos: pos, What: "ALTER TABLE SET"}
	case p.at("ENABLE", "DISABLE", "SWITCH", "REBUILD", "SET"):
		p.unsupported("ALTER TABLE " + phrase.Shorten(p.token.key))
	}
	p.unexpected("ADD, ALTER, DROP or CHECK")
	return nil
}

// dropItems reads what ALTER TABLE drops. COLUMN or CONSTRAINT holds until the next such word.
func (p *parser) dropItems() []DropItem {
	var item DropItem
	return list(p, func() DropItem {
		if p.at("COLUMN", "CONSTRAINT") {
			item.Column = p.advance().key == "COLUMN"
		}
		item.IfExists = p.accept("IF", "EXISTS")
		item.Name = p.ident()
		if !item.Column {
			p.storage()
		}
		return item
	})
}
