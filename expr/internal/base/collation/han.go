package collation

import (
	_ "embed" // for the readings
	"strings"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
)

//go:generate go run ./generate

//go:embed hanja.txt
var koreanReadings string

// hanWeight weighs a Chinese character. In Korean it is its syllable with an accent. Elsewhere those of the
// language's national standard come first, in its order: by sound in Japan and China, and by strokes in Taiwan.
func (o *Order) hanWeight(r rune) weight {
	const simplifiedChinese = 936
	if o.language.hanAsHangul {
		if before, _, found := strings.Cut(koreanReadings, string(r)); found {
			line := before[strings.LastIndexByte(before, '\n')+1:]
			syllable, _ := utf8.DecodeRuneInString(line)
			return weight{primary: hangul.byCode(syllable), accent: uint8(min(utf8.RuneCountInString(line), maxAccent))}
		}
	}
	if page := codepage.Find(o.language.hanPage); page != nil {
		code := page.Encode(string(r))
		// What was added later to the simplified Chinese page has lower bytes, and is in no useful order.
		const lowestOriginalByte = 0xA1
		if len(code) == 2 && (o.language.hanPage != simplifiedChinese || min(code[0], code[1]) >= lowestOriginalByte) {
			return weight{primary: nationalHan.byCode(rune(code[0])<<8 | rune(code[1]))}
		}
	}
	if r < '一' {
		return weight{primary: rareHan.byCode(r)}
	}
	return weight{primary: han.byCode(r)}
}
