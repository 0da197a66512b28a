package dtsx_test

import (
	"errors"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
)

func TestEncodings(t *testing.T) {
	const text = "5°\n§2"
	var cases []testCase
	for _, c := range []struct {
		name, declared string
		encoding       encoding.Encoding
		newline        string
	}{
		{"UTF-8", "utf-8", unicode.UTF8, "\n"},
		{"CR LF", "UTF-8", unicode.UTF8, "\r\n"},
		{"CR", "utf-8", unicode.UTF8, "\r"},
		{"the mark beats the declaration", "windows-1252", unicode.UTF8BOM, "\n"},
		{"UTF-8 that claims to be UTF-16", "utf-16", unicode.UTF8, "\n"},
		{"UTF-16 LE", "utf-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "\r\n"},
		{"UTF-16 BE", "utf-8", unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "\n"},
		{"UTF-16 LE without a mark", "utf-16", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "\n"},
		{"UTF-16 BE without a mark", "utf-16", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "\n"},
		{"Windows", "Windows-1250", charmap.Windows1250, "\n"},
		{"ISO", "ISO-8859-15", charmap.ISO8859_15, "\n"},
		{"Japanese", "Shift_JIS", japanese.ShiftJIS, "\n"},
	} {
		content := "<?xml version='1.0' encoding='" + c.declared + "'?>\n" + pkg(computed("a", stringCode, `"`+text+`"`), probe(`"`+text+`"`))
		content, err := c.encoding.NewEncoder().String(strings.ReplaceAll(content, "\n", c.newline))
		if err != nil {
			t.Fatal(err)
		}
		cases = append(cases, testCase{c.name, content, "", []fields{{"value": text}, {"value": text}}})
	}
	run(t, cases)
}

func wantFault(t *testing.T, content, projectParams []byte, code expr.Code, message string) {
	t.Helper()
	_, err := dtsx.Read(content, projectParams)
	if e, ok := errors.AsType[*expr.Error](err); !ok || e.Code != code || !strings.Contains(e.Message, message) || e.Cure == "" {
		t.Errorf("got %v, want %s: … %s, with a cure", err, code, message)
	}
}

func TestWrongFiles(t *testing.T) {
	for _, c := range []struct{ content, message string }{
		{"", "the package is empty"},
		{"Load.dtsx", "is not XML"},
		{"PK\x03\x04\x14\x00", "such as an .ispac"},
		{`<?xml version="1.0"?><EncryptedData Salt="a"><CipherData/></EncryptedData>`, "is encrypted"},
		{"<html><body/></html>", "its root element is html"},
		{projectWith("a", 18, "", "0"), "the package is a Project.params file"},
		{pkg("<a>\n</b>"), "unexpected </b> on line 2"},
		{pkg(probe("\"\xE9\"")), "invalid UTF-8"},
		{`<?xml version="1.0" encoding="ebcdic"?>` + pkg(), `the encoding "ebcdic"`},
		{`<?xml version="1.0" encoding="us-ascii"?>` + pkg("é"), "not in its declared encoding"},
		{`<!DOCTYPE a [<!ENTITY e "1">]>` + pkg("&e;"), "entities are never expanded"},
		{pkg("\n\nTom & Jerry"), "has a bare & on line 3"},
	} {
		wantFault(t, []byte(c.content), nil, expr.CodeUsage, c.message)
	}
	wantFault(t, nil, nil, expr.CodeUsage, "the package is NULL")
	wantFault(t, []byte(pkg()), []byte(pkg()), expr.CodeUsage, "the project parameters file is a package")
}

func TestCutOffAnywhere(t *testing.T) {
	content := []byte(`<?xml version="1.0" encoding="utf-8"?><!-- a -->` + pkg(probe(`"é" < "b"`), "<![CDATA[x]]>"))
	for size := 1; size < len(content); size++ {
		wantFault(t, content[:size], nil, expr.CodeUsage, "is cut off")
	}
}
