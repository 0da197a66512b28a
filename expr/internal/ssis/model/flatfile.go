package model

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
)

// FlatFile is a Flat File connection manager.
type FlatFile struct {
	Name string
	// FileName is the last part of the connection string.
	FileName string
	// FileNames has the last part of each path of a connection for several files. They may hold * and ?.
	FileNames []string
	NameErr   *expr.Error // why there is no FileName
	Err       *expr.Error // why a property expression for its format has no value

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

func (l *loader) flatFile(c *Connection) *FlatFile {
	const firstToCheckRowEnds = 6 // the format of 2012
	e := c.data
	version := l.root.Number("PackageFormatVersion")
	file := &FlatFile{
		Name: c.Name, FileName: c.FileName, NameErr: c.Err,
		Err: l.unsettledIn(e, func(key string) bool { return key != "ConnectionString" && key != "Description" }),

		Unicode: e.Flag("Unicode"), CodePage: cmp.Or(e.Number("CodePage"), codepage.Western),
		LocaleID: cmp.Or(max(e.Number("LocaleID"), 0), locale.DefaultID), Qualifier: unescape(e.Get("TextQualifier")),
		HeaderRows: e.Number("HeaderRowsToSkip"), HeaderDelimiter: unescape(e.Get("HeaderRowDelimiter")),
		HasNames: e.Flag("ColumnNamesInFirstDataRow"), SkippedRows: e.Number("DataRowsToSkip"),
		ChecksRowEnds: e.FlagOr("AlwaysCheckForRowDelimiters", version == 0 || version >= firstToCheckRowEnds),
	}
	if c.Kind == multiFlatFileKind {
		for path := range strings.SplitSeq(c.Path, "|") {
			file.FileNames = append(file.FileNames, LastSegment(strings.TrimSpace(path)))
		}
	}
	// The designer saves its word for no qualifier, such as <none>, in the user's language.
	if q := file.Qualifier; len(q) > 2 && q[0] == '<' && q[len(q)-1] == '>' {
		file.Qualifier = ""
	}
	for _, c := range e.All("FlatFileColumn") {
		column := FlatColumn{Name: c.Get("ObjectName"), Qualified: c.FlagOr("TextQualified", true)}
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
