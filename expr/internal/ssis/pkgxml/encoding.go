package pkgxml

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// toUTF8 decodes an XML file. Its first bytes count for more than its declaration,
// which editors leave as it was when they save in another encoding.
func toUTF8(content []byte) ([]byte, error) {
	switch string(content[:min(len(content), 2)]) {
	case "\xFF\xFE", "<\x00":
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Bytes(content)
	case "\xFE\xFF", "\x00<":
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Bytes(content)
	}
	if text, marked := bytes.CutPrefix(content, []byte("\uFEFF")); marked {
		return text, nil
	}
	label := declaredEncoding(content)
	if label == "" || strings.HasPrefix(label, "utf") {
		return content, nil
	}
	page := codepage.Find(codePageNamed(label))
	if page == nil {
		return nil, fmt.Errorf("declares the encoding %s, which is not supported", phrase.Quote(label))
	}
	text, valid := page.Decode(string(content))
	if !valid {
		return nil, fmt.Errorf("has bytes that are not in its declared encoding, %s", label)
	}
	return []byte(text), nil
}

// declaredEncoding returns the encoding that the XML declaration names, in lower case, or "".
func declaredEncoding(content []byte) string {
	if !bytes.HasPrefix(content, []byte("<?xml")) {
		return ""
	}
	declaration, _, closed := bytes.Cut(content, []byte("?>"))
	_, rest, _ := bytes.Cut(declaration, []byte("encoding"))
	rest = bytes.TrimLeft(rest, "= \t\r\n")
	if !closed || len(rest) == 0 {
		return ""
	}
	label, _, _ := bytes.Cut(rest[1:], rest[:1]) // up to the same quote
	return strings.ToLower(string(label))
}

// codePageNamed returns Windows' number for an encoding, or 0.
func codePageNamed(label string) int {
	const iso8859 = 28590 // plus the number of the part
	switch label {
	case "us-ascii", "ascii":
		return codepage.ASCII
	case "latin1":
		return iso8859 + 1
	case "shift_jis", "shift-jis":
		return 932
	case "gb2312", "gbk":
		return 936
	case "euc-kr", "ks_c_5601-1987":
		return 949
	case "big5":
		return 950
	case "koi8-r":
		return 20866
	case "koi8-u":
		return 21866
	}
	family := strings.TrimRight(label, "0123456789")
	number, _ := strconv.Atoi(label[len(family):])
	switch family {
	case "iso-8859-":
		return iso8859 + number
	case "windows-", "cp", "ibm":
		return number
	}
	return 0
}
