package sniff

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// suggest returns the code page that spells most of the words, and a question that shows one in the likeliest few.
func (c *census) suggest() (int, *Remark) {
	const shown = 3
	example := c.firstOdd
	pages := []int{1251, 932, 949, 936, 950, 1253, 1255, 1256, 874, 866, 20866}
	mostlyASCII := func(w word) bool { return 2*countFunc([]byte(w.bytes), isLetter) >= len(w.bytes) }
	if 2*countFunc(c.words, mostlyASCII) >= len(c.words) {
		pages = []int{1250, 1254, 850, 10000, 1257, 28592, 852, 932, 950}
	}
	western := decode(codepage.Western, example.bytes)
	spelled := map[int]int{}
	for _, id := range pages {
		spelled[id] = c.countSpelled(id)
	}
	pages = slices.DeleteFunc(pages, func(id int) bool { return spelled[id] == 0 })
	slices.SortStableFunc(pages, func(a, b int) int { return spelled[b] - spelled[a] })
	var choices []string
	for _, id := range pages[:min(len(pages), shown)] {
		choices = append(choices, fmt.Sprintf("encoding=%d reads that as %s", id, phrase.Quote(decode(id, example.bytes))))
	}
	if len(pages) == 0 {
		pages = []int{codepage.Western}
		choices = []string{"it is often the one of Windows where the file was made, such as encoding=1250"}
	}
	return pages[0], remark("Name its encoding: "+strings.Join(choices, ", ")+", or give encoding=1252 if that is right",
		"the file is not UTF-8, and does not look like Windows-1252, in which line %d would have %s",
		example.line, phrase.Quote(western))
}

func decode(codePage int, bytes string) string {
	text, _ := codepage.Find(codePage).Decode(bytes)
	return text
}

// countSpelled counts the words that a code page spells in the letters of one language.
func (c *census) countSpelled(codePage int) (most int) {
	page := codepage.Find(codePage)
	if page == nil {
		return 0
	}
	for _, alphabet := range alphabetsOf(codePage) {
		most = max(most, countFunc(c.words, func(w word) bool {
			text, ok := page.Decode(w.bytes)
			return ok && isSpelled(text, alphabet) && hasOnlyCommonCharacters(w.bytes, codePage)
		}))
	}
	return most
}

// alphabetsOf returns the small letters beyond ASCII of each language of a Latin code page. Otherwise it returns
// one "", which allows any letter.
func alphabetsOf(codePage int) []string {
	switch codePage {
	case 1250, 28592, 852: // Czech, Slovak, Polish, Hungarian, Croatian and Romanian
		return []string{"áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"}
	case 1254:
		return []string{"âçğıiîöşü"}
	case 1257: // Lithuanian, Latvian and Estonian
		return []string{"ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž"}
	case 850, 10000: // German, French, Spanish, Portuguese, Italian and Scandinavian
		return []string{"äéößü", "àâçèéêëîïôùûœ", "áéíñóúü", "àáâãçéêíóôõú", "àèéìòù", "åäæéöø"}
	}
	return []string{""}
}

// isSpelled reports whether text is letters of an alphabet in a usual case, with any punctuation.
func isSpelled(text, alphabet string) bool {
	const halfWidthKana, afterKana = 0xFF61, 0xFFA0
	afterSmall := false
	hasLetter := false
	for _, r := range text {
		isForeign := r >= utf8.RuneSelf && alphabet != "" && !strings.ContainsRune(alphabet, unicode.ToLower(r))
		switch {
		case r >= halfWidthKana && r < afterKana, afterSmall && unicode.IsUpper(r):
			return false
		case alphabet == "" && r > unicode.MaxLatin1 && (unicode.IsPunct(r) || unicode.IsSpace(r) || unicode.IsMark(r)):
		case !unicode.IsLetter(r) || isForeign:
			return false
		default:
			hasLetter = true
		}
		afterSmall = unicode.IsLower(r)
	}
	return hasLetter
}

// hasOnlyCommonCharacters reports whether bytes keep to the everyday part of a code page of two bytes. Each
// such page spells nearly any pair, but that of another language's text as something rare.
func hasOnlyCommonCharacters(bytes string, codePage int) bool {
	for i := 0; i+1 < len(bytes); i++ {
		lead, trail := bytes[i], bytes[i+1]
		if lead < utf8.RuneSelf {
			continue
		}
		isPunctuation := lead >= 0xA1 && lead <= 0xA3
		var isCommon bool
		switch codePage {
		case 932: // kana, and the first level of kanji
			isCommon = lead <= 0x98
		case 936: // the first level of GB 2312
			isCommon = trail >= 0xA1 && (isPunctuation || lead >= 0xB0 && lead <= 0xD7)
		case 949: // the syllables of KS X 1001
			isCommon = trail >= 0xA1 && (isPunctuation || lead >= 0xB0 && lead <= 0xC8)
		case 950: // the frequent characters of Big5
			isCommon = lead >= 0xA1 && lead <= 0xC6
		default:
			return true
		}
		if !isCommon {
			return false
		}
		i++
	}
	return true
}
