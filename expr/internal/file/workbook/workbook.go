// Package workbook reads the cells of an .xlsx workbook, a row at a time, without temporary files.
//
// A workbook is a zip archive of XML parts. The package scans those itself, since the libraries at hand do not serve:
// excelize holds the archive in memory and unpacks large parts to temporary files, and xlsxreader does not know the
// date system of 1904.
//
// An error is an *expr.Error that does not name the file, or else the error with which reading the file failed.
package workbook

import (
	"io/fs"
	"path"
	"strings"
)

// Book is an open workbook. It never changes, so several goroutines may each read their own [Rows] of it.
type Book struct {
	archive       *archive
	sheets        []sheet
	names         []definedName
	sharedStrings string // the name of that part, or "" if there is none
	formats       []format
	from1904      bool // whether dates count from 1904, and not from 1900
}

// sheet is a worksheet. Sheets that hold a chart, a dialog or macros are left out.
type sheet struct {
	name string
	part string
}

// definedName is a name that stands for a formula, which usually is a range.
type definedName struct {
	name    string
	scope   string // the sheet that it belongs to, or "" for the whole workbook
	formula string
}

// Open reads the outline of a workbook, and none of its cells.
// The file must be an io.ReaderAt or an io.Seeker, and stay open while the Book is used.
func Open(file fs.File) (*Book, error) {
	archive, err := openArchive(file)
	if err != nil {
		return nil, err
	}
	main, err := archive.mainPart()
	if err != nil {
		return nil, err
	}
	related, err := archive.relationships(main)
	if err != nil {
		return nil, err
	}
	b := &Book{archive: archive, sharedStrings: partOfKind(related, "sharedStrings")}
	if err := b.readOutline(main, related); err != nil {
		return nil, err
	}
	if styles := partOfKind(related, "styles"); styles != "" {
		b.formats, err = readFormats(archive, styles)
		if err != nil {
			return nil, err
		}
	}
	return b, nil
}

// Sheets returns the names of the worksheets in their order, with the hidden ones.
func (b *Book) Sheets() []string {
	names := make([]string, len(b.sheets))
	for i, s := range b.sheets {
		names[i] = s.name
	}
	return names
}

func (b *Book) readOutline(part string, related []relationship) error {
	byID := map[string]relationship{}
	for _, r := range related {
		byID[r.id] = r
	}
	var tabs []string // all sheets, as a defined name counts them
	isWorkbook := false
	err := b.archive.visit(part, func(s *scanner) {
		switch string(s.name) {
		case "workbook":
			isWorkbook = true
		case "workbookPr":
			// An extension has an element of the same name, without this attribute.
			b.from1904 = b.from1904 || isTrue(s.attribute("date1904"))
		case "sheet":
			name := s.textAttribute("name")
			tabs = append(tabs, name)
			r, found := byID[s.textAttribute("id")]
			if !found || r.kind == "worksheet" { // a lost part is reported when the sheet is read
				b.sheets = append(b.sheets, sheet{name: name, part: r.part})
			}
		case "definedName":
			defined := definedName{name: s.textAttribute("name")}
			if tab, ok := parseIndex(s.attribute("localSheetId")); ok && tab < len(tabs) {
				defined.scope = tabs[tab]
			}
			defined.formula = string(s.appendText(nil))
			b.names = append(b.names, defined)
		}
	})
	if err == nil && !isWorkbook {
		return notWorkbook()
	}
	return err
}

// relationship is a link from one part to another.
type relationship struct {
	id   string
	kind string // the last word of its type, which is the same in the strict and in the usual format
	part string
}

// relationships returns the links from a part, or from the archive itself for "".
func (a *archive) relationships(from string) ([]relationship, error) {
	folder, name := path.Split(from)
	var related []relationship
	err := a.visit(folder+"_rels/"+name+".rels", func(s *scanner) {
		if !s.is("Relationship") {
			return
		}
		target := s.textAttribute("Target")
		if !strings.HasPrefix(target, "/") {
			target = path.Join(folder, target)
		}
		kind := path.Base(s.textAttribute("Type"))
		related = append(related, relationship{id: s.textAttribute("Id"), kind: kind, part: target})
	})
	return related, err
}

func partOfKind(related []relationship, kind string) string {
	for _, r := range related {
		if r.kind == kind {
			return r.part
		}
	}
	return ""
}

// mainPart returns the name of the part that lists the sheets.
func (a *archive) mainPart() (string, error) {
	switch {
	case a.has("xl/workbook.bin"):
		return "", otherFormat("a binary workbook (.xlsb)")
	case a.has("mimetype") && a.has("content.xml"):
		return "", otherFormat("an OpenDocument file (.ods)")
	case !a.has("_rels/.rels"):
		return "", notWorkbook()
	}
	related, err := a.relationships("")
	if err != nil {
		return "", err
	}
	main := partOfKind(related, "officeDocument")
	if main == "" {
		return "", notWorkbook()
	}
	return main, nil
}
