package component

import (
	"cmp"
	"math/bits"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/eval"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// The operations of a Character Map, which are the flags of Windows' LCMapString.
const (
	lowerCase          = 0x100
	upperCase          = 0x200
	byteReversal       = 0x800
	hiragana           = 0x100000
	katakana           = 0x200000
	halfWidth          = 0x400000
	fullWidth          = 0x800000
	linguisticCasing   = 0x1000000
	simplifiedChinese  = 0x2000000
	traditionalChinese = 0x4000000

	knownMappings = lowerCase | upperCase | byteReversal | hiragana | katakana | halfWidth | fullWidth |
		linguisticCasing | simplifiedChinese | traditionalChinese
)

// newCharacterMap returns a component that maps the characters of columns, in place or into new ones.
func newCharacterMap(c *Context) (Component, error) {
	f := &filler{Context: c, out: c.Main()}
	for _, to := range f.out.schema.own {
		from, err := c.readNamedBy(to, "InputColumnLineageID")
		if err != nil {
			return nil, err
		}
		if err := f.addMapping(to.Column, from, to); err != nil {
			return nil, err
		}
	}
	for _, saved := range c.inputColumns() {
		if !saved.Replaced {
			continue
		}
		from, err := c.read(0, saved.Lineage)
		if err != nil {
			return nil, err
		}
		if err := f.addMapping(saved, from, c.overwrite(f.out, from)); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func (f *filler) addMapping(saved *model.Column, from, to *Column) error {
	flags := saved.Number("MapFlags")
	if flags&^knownMappings != 0 || !from.Type.Kind.HoldsText() {
		return unsupported("the mapping %#x of the column %s is not supported", flags, quote(from.Name))
	}
	localeID := f.Saved.Place.LocaleID
	step := f.assignment(from, to, saved.Dispositions, byStatus(inducedFailure, conversionStatus))
	step.convert = convert.Then(mapCharacters(flags, localeID), f.converter(dt.Of(dt.WStr), to.Type, localeID))
	f.assignments = append(f.assignments, step)
	return nil
}

func isHan(r rune) bool { return unicode.Is(unicode.Han, r) }

func mapCharacters(flags, localeID int) convert.Func {
	const turkish, azerbaijani, languageBits = 0x1F, 0x2C, 0x3FF
	dotted := flags&linguisticCasing != 0 && (localeID&languageBits == turkish || localeID&languageBits == azerbaijani)
	return func(a *dt.Arena, v dt.Value) (dt.Value, *diag.Error) {
		text := v.Data()
		if flags&(simplifiedChinese|traditionalChinese) != 0 && strings.ContainsFunc(text, isHan) {
			return dt.NullValue(), diag.New(diag.Code(expr.CodeUnsupported), diag.None,
				"mapping between simplified and traditional Chinese is not supported")
		}
		if flags&fullWidth != 0 {
			text = string(wstr.AppendEncoded(nil, norm.NFC.String(width.Widen.String(wstr.UTF8(text)))))
		}
		buffer, err := a.Reserve(2 * int64(len(text)))
		if err != nil {
			return dt.NullValue(), err
		}
		for text != "" {
			unit, size := wstr.Unit(text)
			buffer = appendMapped(buffer, unit, flags, dotted)
			text = text[size:]
		}
		return dt.WideValue(a.Keep(buffer)), nil
	}
}

func appendMapped(dst []byte, unit rune, flags int, dotted bool) []byte {
	const kanaDistance = 'ァ' - 'ぁ'
	switch {
	case dotted && flags&upperCase != 0:
		unit = unicode.TurkishCase.ToUpper(unit)
	case dotted && flags&lowerCase != 0:
		unit = unicode.TurkishCase.ToLower(unit)
	case flags&upperCase != 0:
		unit = eval.ToUpper(unit)
	case flags&lowerCase != 0:
		unit = eval.ToLower(unit)
	}
	switch {
	case flags&katakana != 0 && ('ぁ' <= unit && unit <= 'ゖ' || unit == 'ゝ' || unit == 'ゞ'):
		unit += kanaDistance
	case flags&hiragana != 0 && ('ァ' <= unit && unit <= 'ヶ' || unit == 'ヽ' || unit == 'ヾ'):
		unit -= kanaDistance
	}
	if flags&halfWidth != 0 && unicode.Is(unicode.Katakana, unit) { // a voiced kana becomes two
		return append(dst, width.Narrow.String(norm.NFD.String(string(unit)))...)
	}
	if flags&halfWidth != 0 && unit >= utf8.RuneSelf && !utf16.IsSurrogate(unit) {
		unit = cmp.Or(width.LookupRune(unit).Narrow(), unit)
	}
	if flags&byteReversal != 0 {
		unit = rune(bits.ReverseBytes16(uint16(unit)))
	}
	return wstr.AppendRune(dst, unit)
}
