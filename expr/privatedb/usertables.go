package privatedb

import "github.com/sqlite-ssis/sqlite-ssis/typebridge"

// UserTables are the tables and views of the user's connection, which a run copies and never changes.
type UserTables interface {
	// Names lists them all.
	Names() ([]UserName, error)
	// Describe returns one that Names has listed.
	Describe(name UserName) (*UserTable, error)
	// Scan calls each for every row, in the order of insertion, with a cell for each column.
	// The cells last until each returns.
	Scan(name UserName, each func(row []typebridge.Cell) error) error
}

// UserName names a table or a view of the user's.
type UserName struct {
	Database string // temp, main, or the name under which a database is attached
	Table    string
}

// UserTable is the definition of a table or a view of the user's.
type UserTable struct {
	Columns     []UserColumn
	PrimaryKey  []string   // may be empty
	Unique      [][]string // the columns of each other key
	ForeignKeys []UserForeignKey
	Checks      []string   // conditions, respelled as T-SQL where their words differ
	Referrers   []UserName // the tables that have a foreign key to this one
	// Unsupported names a part that has a bearing on changes and cannot be described here, such as a trigger.
	Unsupported string
}

// UserColumn is a column of a UserTable.
type UserColumn struct {
	Name     string
	Type     string // as declared; may be empty
	NotNull  bool
	Identity bool   // it is an INTEGER PRIMARY KEY
	Default  string // an expression, respelled as the checks are; may be empty
}

// UserForeignKey is a foreign key of a UserTable.
type UserForeignKey struct {
	Columns    []string
	Parent     UserName
	Referenced []string // empty for the primary key
	Cascades   bool     // a change of the parent changes this table too
}
