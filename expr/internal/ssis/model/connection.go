package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// Server is the kind of database behind a connection.
type Server int

// The kinds of database.
const (
	NoServer    Server = iota // it leads to a file, a mail server or the like
	SQLServer                 // also where the connection does not say
	Excel                     // a workbook
	OtherServer               // whose SQL we do not know
)

const multiFlatFileKind = "MULTIFLATFILE"

// Connection is a connection manager. It holds only those parts of its connection string that may be shown.
type Connection struct {
	Name   string
	Kind   string // its CreationName in upper case, such as OLEDB, FLATFILE or CACHE
	Server Server

	// Database is the catalog, or the name of an Excel workbook. It is "" if the connection names none.
	Database string
	// Path is that of a file or a folder as the package spells it, and FileName is its last part.
	Path, FileName string
	// Err is why an expression for Path or Database has no value. They are then as the package saved them.
	Err *expr.Error

	// KeepsSession says that all tasks share one session, with its #temp tables and its transaction.
	KeepsSession bool
	// HasHeader says that the first row of an Excel sheet holds the names of its columns.
	HasHeader bool
	FlatFile  *FlatFile // or nil

	data       *pkgxml.Element
	properties []*Formula
}

// Settings returns what the connection has saved for its own kind, such as the columns of a cache.
func (c *Connection) Settings() *pkgxml.Element { return c.data }

// IsIndexColumn reports whether a column is a part of the key of a Cache connection manager.
func (c *Connection) IsIndexColumn(name string) bool {
	return slices.ContainsFunc(c.data.All("CacheColumn"), func(column *pkgxml.Element) bool {
		return column.Number("IndexPosition") > 0 && strings.EqualFold(column.Get("ObjectName"), name)
	})
}

// IsFile reports whether the connection leads to a file or a folder.
func (c *Connection) IsFile() bool {
	return strings.HasSuffix(c.Kind, "FILE") || c.Kind == "CACHE" || c.Server == Excel
}

// depends reports whether a property can change what we know of the connection.
func (c *Connection) depends(key string) bool {
	return c.FlatFile != nil && key != "Description" || isLocation(key)
}

func isLocation(key string) bool {
	return key == "ConnectionString" || key == "InitialCatalog" || key == "ExcelFilePath"
}

// connection loads a connection manager of the package or of the project.
func (l *loader) connection(e *pkgxml.Element, owner string, at *Place) {
	c := &Connection{Name: e.Get("ObjectName"), Kind: strings.ToUpper(e.Get("CreationName")), data: e.Data()}
	c.properties = l.member(e, at).properties
	l.describe(c)
	for _, id := range [...]string{c.Name, e.Get("DTSID"), e.Get("refId"), owner + ".ConnectionManagers[" + c.Name + "]"} {
		if id != "" {
			l.connectionsByID[strings.ToUpper(id)] = c
		}
	}
}

func (l *loader) findConnection(id string) *Connection {
	id = strings.TrimSuffix(strings.TrimSpace(id), ":external")
	return l.connectionsByID[strings.ToUpper(id)]
}

// connect comes after the whole package is read, as that may save its connections after its tasks.
func (l *loader) connect(c *Component) {
	for _, id := range c.connectionIDs {
		c.Connection = cmp.Or(c.Connection, l.findConnection(id))
	}
	if c.Connection != nil {
		c.FlatFile = c.Connection.FlatFile
	}
}

// describe fills c from the properties that it has now.
func (l *loader) describe(c *Connection) {
	text := c.data.Get("ConnectionString")
	parts := connectionParts(text)
	c.Server = serverOf(c.Kind, parts)
	c.Err = l.unsettledIn(c.data, isLocation)
	c.KeepsSession = c.data.Flag("Retain") || c.data.Flag("RetainSameConnection")
	switch {
	case c.Server == Excel:
		c.Path = cmp.Or(c.data.Get("ExcelFilePath"), parts["data source"])
		c.HasHeader = !strings.Contains(strings.ToUpper(parts["extended properties"]), "HDR=NO")
		c.Database = LastSegment(c.Path)
	case c.IsFile():
		c.Path = Redact(strings.Trim(text, ` "`))
	default:
		c.Database = cmp.Or(c.data.Get("InitialCatalog"), parts["initial catalog"], parts["database"])
	}
	c.FileName = LastSegment(c.Path)
	if strings.HasSuffix(c.Kind, "FLATFILE") {
		c.FlatFile = l.flatFile(c)
	}
}

// LastSegment returns the name of the file or the folder at the end of a Windows path.
func LastSegment(path string) string { return path[strings.LastIndexAny(path, `\/:`)+1:] }

func serverOf(kind string, parts map[string]string) Server {
	provider := strings.ToUpper(parts["provider"])
	switch {
	case kind == "EXCEL", strings.Contains(strings.ToUpper(parts["extended properties"]), "EXCEL"):
		return Excel
	case strings.Contains(kind, "SQLCLIENT"), strings.Contains(strings.ToUpper(parts["driver"]), "SQL SERVER"):
		return SQLServer
	case kind == "OLEDB", kind == "ADO", strings.Contains(kind, "OLEDBCONNECTION"):
		for _, known := range [...]string{"SQLNCLI", "SQLOLEDB", "MSOLEDBSQL"} {
			if provider == "" || strings.HasPrefix(provider, known) {
				return SQLServer
			}
		}
		return OtherServer
	case kind == "ODBC", strings.HasPrefix(kind, "ADO.NET"), strings.Contains(kind, "ORA"), kind == "TERADATA":
		return OtherServer
	}
	return NoServer
}

// connectionParts splits a connection string into its values, by their keys in lower case.
func connectionParts(text string) map[string]string {
	parts := map[string]string{}
	for {
		key, rest, found := strings.Cut(text, "=")
		if !found {
			return parts
		}
		key = key[strings.LastIndexByte(key, ';')+1:]
		size := valueSize(rest)
		parts[strings.ToLower(strings.TrimSpace(key))] = strings.Trim(rest[:size], ` "'{}`)
		text = rest[size:]
	}
}

// valueSize returns the bytes in the value that the rest of a connection string starts with.
// Inside quotes or braces, a semicolon does not end it, and the closing character is doubled.
func valueSize(text string) int {
	end := len(text) - len(strings.TrimLeft(text, " "))
	if end < len(text) && strings.IndexByte(`"'{`, text[end]) >= 0 {
		closing := strings.Replace(text[end:end+1], "{", "}", 1)
		for open := true; open; {
			next := strings.Index(text[end+1:], closing)
			if next < 0 {
				return len(text)
			}
			end += next + 2
			open = strings.HasPrefix(text[end:], closing)
		}
	}
	if semicolon := strings.IndexByte(text[end:], ';'); semicolon >= 0 {
		return end + semicolon
	}
	return len(text)
}
