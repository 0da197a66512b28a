package syntax

// ObjectKind is a kind of thing that can be made and dropped, as a message calls it.
type ObjectKind string

// The kinds of objects. Functions, triggers, synonyms, types and sequences appear only in an Unparsed.
const (
	TableObject     ObjectKind = "table"
	ViewObject      ObjectKind = "view"
	ProcedureObject ObjectKind = "procedure"
	SchemaObject    ObjectKind = "schema"
	DatabaseObject  ObjectKind = "database"
	FunctionObject  ObjectKind = "function"
	TriggerObject   ObjectKind = "trigger"
	SynonymObject   ObjectKind = "synonym"
	TypeObject      ObjectKind = "type"
	SequenceObject  ObjectKind = "sequence"
)

// TableDef is the columns and constraints of a table, or those that ALTER TABLE adds.
type TableDef struct {
	Columns []*ColumnDef
	// Constraints has them all in the order written, also those written at a column, which then have it in Columns.
	Constraints []*Constraint
}

// Nullability is what a column's definition says about NULL.
type Nullability uint8

// The three things that it can say.
const (
	NullUnstated Nullability = iota
	Nullable
	NotNull
)

// ColumnDef defines a column. The parser refuses a COLLATE other than the default collation, which it drops.
type ColumnDef struct {
	Pos
	Name      string
	Type      TypeName // empty for a computed column
	Computed  Expr     // may be nil
	Persisted bool
	Null      Nullability
	Identity  *Identity // may be nil
}

// Identity is IDENTITY(Seed, Step).
type Identity struct{ Seed, Step int64 }

// ConstraintKind is a kind of Constraint.
type ConstraintKind uint8

// The kinds of constraints.
const (
	PrimaryKeyConstraint ConstraintKind = iota
	UniqueConstraint
	ForeignKeyConstraint
	CheckConstraint
	DefaultConstraint
)

// Constraint is a rule of a table. The parser refuses cascades and IGNORE_DUP_KEY = ON, and drops storage options.
type Constraint struct {
	Pos
	Kind ConstraintKind
	Name string // may be empty
	// Columns are those of a key, or the one of a default. A check has one only if it was written at that column.
	Columns    []Ident
	References ObjectName // of a foreign key
	Referenced []Ident    // of a foreign key; empty for the primary key of References
	Check      Cond
	Default    Expr
	WithValues bool // a default that also fills a new nullable column
}

// CreateMode tells CREATE from ALTER, for a view or a procedure.
type CreateMode uint8

// The modes.
const (
	Create CreateMode = iota
	Alter
	CreateOrAlter
)

// The statements that define objects.
type (
	// CreateTable is CREATE TABLE.
	CreateTable struct {
		Pos
		Table ObjectName
		TableDef
	}

	// AlterAdd is ALTER TABLE ... ADD.
	AlterAdd struct {
		Pos
		Table   ObjectName
		NoCheck bool // WITH NOCHECK: the rows that are there need not obey new checks and foreign keys
		TableDef
	}

	// AlterColumn is ALTER TABLE ... ALTER COLUMN.
	AlterColumn struct {
		Pos
		Table  ObjectName
		Column *ColumnDef // only its name, type and nullability
	}

	// AlterDrop is ALTER TABLE ... DROP.
	AlterDrop struct {
		Pos
		Table ObjectName
		Items []DropItem
	}

	// AlterCheck is ALTER TABLE ... CHECK CONSTRAINT, or NOCHECK CONSTRAINT.
	AlterCheck struct {
		Pos
		Table       ObjectName
		Enable      bool
		WithCheck   bool    // the rows that are there must obey
		Constraints []Ident // empty for ALL
	}

	// CreateIndex is CREATE INDEX. The parser refuses a unique one with a filter, and drops any other's filter.
	CreateIndex struct {
		Pos
		Name     Ident
		Table    ObjectName
		Unique   bool
		Columns  []Ident // empty for a clustered columnstore index
		Included []Ident
		Replace  bool // DROP_EXISTING = ON
	}

	// DropIndex is DROP INDEX. One that lists several indexes is parsed as a Block of these.
	DropIndex struct {
		Pos
		Name     Ident
		Table    ObjectName
		IfExists bool
	}

	// CreateSchema is CREATE SCHEMA.
	CreateSchema struct {
		Pos
		Name Ident
	}

	// CreateDatabase is CREATE DATABASE, without its options.
	CreateDatabase struct {
		Pos
		Name Ident
	}

	// CreateView is CREATE VIEW or ALTER VIEW.
	CreateView struct {
		Pos
		Mode    CreateMode
		Name    ObjectName
		Columns []Ident
		Query   *Query
	}

	// CreateProcedure is CREATE PROCEDURE or ALTER PROCEDURE. Its Body is the rest of the batch.
	CreateProcedure struct {
		Pos
		Mode       CreateMode
		Name       ObjectName
		Parameters []ProcedureParameter
		Body       []Stmt
	}

	// Drop drops tables, views, procedures, a schema or databases. The last two have only a Name.
	Drop struct {
		Pos
		Kind     ObjectKind
		IfExists bool
		Names    []ObjectName
	}

	// IdentityInsert is SET IDENTITY_INSERT.
	IdentityInsert struct {
		Pos
		Table ObjectName
		On    bool
	}

	// CheckIdent is DBCC CHECKIDENT.
	CheckIdent struct {
		Pos
		Table    ObjectName
		NoReseed bool
		Value    Expr // of RESEED; may be nil
	}
)

// DropItem is a column or a constraint that an AlterDrop drops.
type DropItem struct {
	Name     Ident
	Column   bool
	IfExists bool
}

// ProcedureParameter is a parameter of a procedure.
type ProcedureParameter struct {
	Pos
	Name    string // with its @
	Type    TypeName
	Default Expr // may be nil
	Output  bool
}

func (*CreateTable) stmt()     {}
func (*AlterAdd) stmt()        {}
func (*AlterColumn) stmt()     {}
func (*AlterDrop) stmt()       {}
func (*AlterCheck) stmt()      {}
func (*CreateIndex) stmt()     {}
func (*DropIndex) stmt()       {}
func (*CreateSchema) stmt()    {}
func (*CreateDatabase) stmt()  {}
func (*CreateView) stmt()      {}
func (*CreateProcedure) stmt() {}
func (*Drop) stmt()            {}
func (*IdentityInsert) stmt()  {}
func (*CheckIdent) stmt()      {}
