package vtab

import (
	"hash/maphash"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// SQLite does not say under which affinity it compares a key. So a key's hash is the same for any cells
// that it may find equal: under any affinity, and under the collations BINARY, NOCASE and RTRIM.

// precision is how numbers are hashed.
type precision int

const (
	// rounded keeps the digits that a REAL keeps when it becomes text. It suits any cells.
	rounded precision = iota
	// exact also keeps all digits of a long whole number, or ids of 20 digits would share a few hashes.
	// It suits only cells that are not approximate.
	exact
	precisions
)

const (
	keptDigits = 15
	firstLong  = 1e15 // the least number with more digits than that
)

func hashKey(key []typebridge.Cell, p precision) uint64 {
	var h maphash.Hash
	h.SetSeed(seed())
	for _, cell := range key {
		number, isNumber := roundedNumber(cell)
		switch {
		case isNumber && p == exact && math.Abs(number) >= firstLong:
			_, _ = h.WriteString(wholeDigits(cell)) // writing to a hash never fails
		case isNumber:
			maphash.WriteComparable(&h, number)
		case cell.Class() == typebridge.Text:
			writeFolded(&h, comparedText(cell))
		default:
			_, _ = h.WriteString(cell.Data())
		}
		_ = h.WriteByte(0)
	}
	return h.Sum64()
}

// comparedText leaves out what some collation ignores: NOCASE stops at a NUL, and RTRIM at the last spaces.
func comparedText(cell typebridge.Cell) string {
	text, _, _ := strings.Cut(cell.Data(), "\x00")
	return strings.TrimRight(text, " ")
}

// writeFolded folds all letters, as some programs replace NOCASE with a collation that does.
func writeFolded(h *maphash.Hash, text string) {
	var memory [64]byte
	folded := memory[:0]
	for _, r := range text {
		if len(folded) > len(memory)-utf8.UTFMax {
			_, _ = h.Write(folded)
			folded = folded[:0]
		}
		folded = utf8.AppendRune(folded, unicode.ToLower(unicode.ToUpper(r)))
	}
	_, _ = h.Write(folded)
}

// roundedNumber returns the number that a cell is or looks like, with keptDigits digits.
func roundedNumber(cell typebridge.Cell) (number float64, ok bool) {
	switch cell.Class() {
	case typebridge.Integer:
		number = float64(cell.Integer())
	case typebridge.Real:
		number = cell.Real()
	case typebridge.Text:
		number, ok = parseNumber(strings.TrimSpace(comparedText(cell)))
		if !ok {
			return 0, false
		}
	default:
		return 0, false
	}
	if math.Abs(number) < firstLong && number == math.Trunc(number) {
		return number, true
	}
	var memory [32]byte
	number, _ = strconv.ParseFloat(string(strconv.AppendFloat(memory[:0], number, 'e', keptDigits-1, 64)), 64)
	return number, true
}

func parseNumber(text string) (float64, bool) {
	infinite := strings.EqualFold(strings.TrimPrefix(text, "-"), "Inf") // as SQLite writes it
	if !infinite && (text == "" || strings.Trim(text, "0123456789+-.eE") != "") {
		return 0, false
	}
	number, err := strconv.ParseFloat(text, 64)
	return number, err == nil || math.IsInf(number, 0)
}

// wholeDigits returns the digits of an INTEGER, or of a text that is a whole number, and otherwise "".
func wholeDigits(cell typebridge.Cell) string {
	digits := strings.TrimSpace(comparedText(cell))
	if cell.Class() == typebridge.Integer {
		digits = strconv.FormatInt(cell.Integer(), 10)
	}
	digits = strings.TrimLeft(digits, "+-0")
	if strings.Trim(digits, "0123456789") != "" {
		return ""
	}
	return digits
}

// isApproximate reports whether a cell is a long number that SQLite may compare as a REAL.
// A numeric column makes a REAL of any text that is too long for an INTEGER.
func isApproximate(cell typebridge.Cell, inNumericColumn bool) bool {
	number, isNumber := roundedNumber(cell)
	if !isNumber || math.Abs(number) < firstLong {
		return false
	}
	digits := wholeDigits(cell)
	if digits == "" || !inNumericColumn {
		return digits == ""
	}
	_, err := strconv.ParseInt(digits, 10, 64)
	return err != nil
}

// hasNumericAffinity applies SQLite's rules to the type of a column.
func hasNumericAffinity(sqlType string) bool {
	has := func(part string) bool { return strings.Contains(strings.ToUpper(sqlType), part) }
	if has("INT") {
		return true
	}
	return sqlType != "" && !has("CHAR") && !has("CLOB") && !has("TEXT") && !has("BLOB")
}
