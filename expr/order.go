package expr

import (
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// SortKey returns bytes that are ordered as the operator < orders strings in a Windows locale, such as 1033 for en-US.
// Strings of which neither is less have the same key. Compare keys only with those of the same locale and release.
func SortKey(text string, localeID int64) ([]byte, error) {
	l := locale.Find(localeID)
	switch {
	case l == nil:
		return nil, newError("", diag.New(diag.Usage, diag.None, "%d is not a supported locale id", localeID).
			Advise("Pass Windows' number for the locale, such as %d for en-US", locale.DefaultID))
	case !utf8.ValidString(text):
		return nil, newError("", diag.New(diag.Conversion, diag.ConversionFailed, "%s is not valid UTF-8", phrase.Quote(text)).
			Advise("Decode it first, by declaring its code page as in (DT_STR,255,1252)"))
	}
	units, pairs := wstr.Measure(text)
	if pairs > 0 {
		text = string(wstr.AppendEncoded(nil, text))
	}
	const usualOverhead = 16
	return l.Collation().AppendKey(make([]byte, 0, 2*units+usualOverhead), text), nil
}
