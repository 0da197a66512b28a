package syntax

import "strings"

// Ident is one name, without its quotes. An optional one that is absent has an empty Name.
type Ident struct {
	Pos
	Name string
}

// ObjectName names a table, a view or a procedure. Parts that were left out are empty.
// A name with a server is refused by the parser.
type ObjectName struct {
	Pos
	Database, Schema string
	Name             string // starts with # for a temporary table, and with @ for a table variable
}

// IsTemporary reports whether n names a #table or a ##table.
func (n ObjectName) IsTemporary() bool { return strings.HasPrefix(n.Name, "#") }

// IsVariable reports whether n names a table variable.
func (n ObjectName) IsVariable() bool { return strings.HasPrefix(n.Name, "@") }

// String returns the name as SQL Server's messages spell it, without quotes.
func (n ObjectName) String() string {
	switch {
	case n.Database != "":
		return n.Database + "." + n.Schema + "." + n.Name
	case n.Schema != "":
		return n.Schema + "." + n.Name
	}
	return n.Name
}

// Fold returns the key under which two spellings of a name are the same: letter case and spaces at the end do not count.
func Fold(name string) string { return strings.ToLower(strings.TrimRight(name, " ")) }

// SameName reports whether a and b spell the same name.
func SameName(a, b string) bool { return a == b || Fold(a) == Fold(b) }

// TypeName is a data type as it was written. The parser does not know which types exist.
type TypeName struct {
	Pos
	Name string // in lower case; "integer", "dec", "double precision", "character varying" and so on have their usual names
	Args []int  // the length, or the precision and the scale
	Max  bool   // the length is max, and Args is empty
}
