package model

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// FlatFile is a Flat File connection manager.
type FlatFile struct {
	Name string
	// FileName is the last part of the connection string. The rest of that is kept from everything that could show it.
	FileName string
	NameErr  *expr.Error // why there is no FileName
	Err      *expr.Error // why a property expression for its format has no value

	Unicode   bool
	CodePage  int
	LocaleID  int
	Qualifier string
	Columns   []FlatColumn

	HeaderRows      int // before the names or the data
	HeaderDelimiter string
	HasNames        bool
	SkippedRows     int // of data
	// ChecksRowEnds says that a short row ends at the row delimiter. Before 2012 it ran on into the next.
	ChecksRowEnds bool
}

// FlatColumn is a column of a flat file. It has a width, or else a delimiter, which for the last is that of the row.
type FlatColumn struct {
	Name      string
	Delimiter string
	Width     int
	Qualified bool
}

// connection loads a connection manager of the package or of the project.
func (l *loader) connection(e *pkgxml.Element, owner string, at *Place) {
	l.member(e, at)
	creation := strings.ToUpper(e.Get("CreationName"))
	if !strings.HasSuffix(creation, "FLATFILE") {
		return
	}
	file := l.flatFile(e.Get("ObjectName"), e.Data())
	if creation == "MULTIFLATFILE" && strings.ContainsAny(e.Data().Get("ConnectionString"), "|*?") {
		file.NameErr = &expr.Error{Code: expr.CodeUnsupported, Message: "its connection reads several files at once"}
	}
	for _, id := range [...]string{e.Get("DTSID"), e.Get("refId"), owner + ".ConnectionManagers[" + file.Name + "]"} {
		if id != "" {
			l.flatFiles[id] = file
		}
	}
}

func (l *loader) flatFile(name string, e *pkgxml.Element) *FlatFile {
	const firstToCheckRowEnds = 6 // the format of 2012
	path, version := strings.Trim(e.Get("ConnectionString"), ` "`), l.root.Number("PackageFormatVersion")
	file := &FlatFile{
		Name: name, FileName: path[strings.LastIndexAny(path, `\/:`)+1:],
		NameErr: l.unsettledIn(e, func(key string) bool { return key == "ConnectionString" }),
		Err:     l.unsettledIn(e, func(key string) bool { return key != "ConnectionString" && key != "Description" }),

		Unicode: e.Flag("Unicode"), CodePage: cmp.Or(e.Number("CodePage"), codepage.Western),
		LocaleID: cmp.Or(max(e.Number("LocaleID"), 0), locale.DefaultID), Qualifier: unescape(e.Get("TextQualifier")),
		HeaderRows: e.Number("HeaderRowsToSkip"), HeaderDelimiter: unescape(e.Get("HeaderRowDelimiter")),
		HasNames: e.Flag("ColumnNamesInFirstDataRow"), SkippedRows: e.Number("DataRowsToSkip"),
		ChecksRowEnds: flagOr(e, "AlwaysCheckForRowDelimiters", version == 0 || version >= firstToCheckRowEnds),
	}
	// The designer saves its word for no qualifier, such as <none>, in the user's language.
	if q := file.Qualifier; len(q) > 2 && q[0] == '<' && q[len(q)-1] == '>' {
		file.Qualifier = ""
	}
	for _, c := range e.All("FlatFileColumn") {
		column := FlatColumn{Name: c.Get("ObjectName"), Qualified: flagOr(c, "TextQualified", true)}
		if c.Get("ColumnType") == "Delimited" || e.Get("Format") == "Delimited" {
			column.Delimiter = unescape(c.Get("ColumnDelimiter"))
		}
		if column.Delimiter == "" {
			column.Width = max(c.Number("ColumnWidth"), 0)
		}
		file.Columns = append(file.Columns, column)
	}
	if last := len(file.Columns) - 1; last >= 0 && file.Columns[last].Delimiter == "" && file.Columns[last].Width == 0 {
		file.Columns[last].Delimiter = unescape(e.Get("RowDelimiter"))
	}
	return file
}

func flagOr(e *pkgxml.Element, name string, otherwise bool) bool {
	if e.Has(name) {
		return e.Flag(name)
	}
	return otherwise
}

// connectFlatFiles comes last, as a package may save its connections after its tasks.
func (l *loader) connectFlatFiles() {
	for _, flow := range l.Flows {
		for _, c := range flow.Components {
			for _, id := range c.connectionIDs {
				c.FlatFile = cmp.Or(c.FlatFile, l.flatFiles[id])
			}
		}
	}
}

// unescape reads escapes such as _x000A_. SSIS writes them only in the delimiters of flat files:
// anywhere else, as in REPLACE(Note,"_x000D_",""), that is the text itself.
func unescape(text string) string {
	const size = len("_x000A_")
	var b strings.Builder
	for text != "" {
		if len(text) >= size && strings.HasPrefix(text, "_x") && text[size-1] == '_' {
			if code, err := strconv.ParseUint(text[2:size-1], 16, 16); err == nil {
				b.WriteRune(rune(code))
				text = text[size:]
				continue
			}
		}
		b.WriteByte(text[0])
		text = text[1:]
	}
	return b.String()
}
