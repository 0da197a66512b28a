package sniff

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Any bytes are text in Windows-1252, so only their spelling tells that a file has another code page.
// The detectors that Go has build their tables when a program starts, and they need whole sentences
// to tell Polish or Czech from Western text, where a table has a few names.

// word is a run of letters, some of them beyond ASCII, as bytes of an unknown code page.
type word struct {
	bytes string
	line  int
}

// census sorts the words of a file by how they look.
type census struct {
	all, odd, inUTF8 int
	impossible       bool   // whether some word cannot be Western
	oddWords         []word // the first few
	firstUTF8        word
	firstOther       word
}

// judgeCodePage reads all of a file that is not UTF-8. It returns the likeliest code page, with a Doubt unless that is Windows-1252.
func judgeCodePage(open Opener) (int, *Doubt, error) {
	file, err := open()
	if err != nil {
		return 0, nil, err
	}
	defer file.Close()
	var c census
	if err := c.take(file); err != nil {
		return 0, nil, err
	}
	foreign := c.impossible || c.odd*10 > c.all
	switch {
	case c.inUTF8*2 >= c.all && c.inUTF8 > 0, c.inUTF8 > 0 && !foreign:
		return codepage.UTF8, doubt("Correct that line, or give encoding=1252 to read the whole file in that code page",
			"the file mixes encodings: line %d has %s in UTF-8, but line %d has %s, which is not UTF-8",
			c.firstUTF8.line, phrase.Quote(c.firstUTF8.bytes), c.firstOther.line, phrase.Quote(c.firstOther.bytes)), nil
	case foreign:
		codePage, d := c.suggest()
		return codePage, d, nil
	}
	return codepage.Western, nil, nil
}

// take counts the words of the file, or enough of them to know that it is not Western.
func (c *census) take(file io.Reader) error {
	const enough = 1000
	pieces := bufio.NewScanner(file)
	pieces.Buffer(make([]byte, 2*sampleSize), 2*sampleSize)
	pieces.Split(splitBetweenWords)
	for line := 1; (!c.impossible || c.odd < enough) && pieces.Scan(); {
		text := pieces.Text()
		for start, end := nextWord(text); start < end; start, end = nextWord(text) {
			line += records.CountLines(text[:start])
			c.add(word{text[start:end], line})
			text = text[end:]
		}
		line += records.CountLines(text)
	}
	return pieces.Err()
}

// splitBetweenWords cuts a stream into large pieces, if it can where that parts neither a word nor a CRLF.
func splitBetweenWords(data []byte, atEOF bool) (int, []byte, error) {
	if len(data) == 0 || len(data) < sampleSize && !atEOF {
		return 0, nil, nil
	}
	for end := len(data); end > 0 && !atEOF; end-- {
		if c := data[end-1]; c < '@' && c != '\r' {
			return end, data[:end], nil
		}
	}
	return len(data), data, nil
}

// nextWord returns the place of the first word of text that is not all ASCII. It is empty if there is none.
func nextWord(text string) (start, end int) {
	const stride = 32
	for end+stride <= len(text) && wstr.IsASCII(text[end:end+stride]) {
		end += stride
	}
	for end < len(text) && text[end] < utf8.RuneSelf {
		end++
	}
	for start = end; start > 0 && end < len(text) && isLetter(text[start-1]); {
		start--
	}
	for ; end < len(text); end++ {
		// The second byte of a character may be a sign such as the backslash.
		if c := text[end]; c < utf8.RuneSelf && !isLetter(c) && (text[end-1] < utf8.RuneSelf || c < '@' || c == '|') {
			break
		}
	}
	return start, end
}

func (c *census) add(w word) {
	c.all++
	if utf8.ValidString(w.bytes) {
		c.inUTF8, c.firstUTF8 = c.inUTF8+1, cmp.Or(c.firstUTF8, w)
		return
	}
	const longestWord = 100
	w.bytes = w.bytes[:min(len(w.bytes), longestWord)]
	c.firstOther = cmp.Or(c.firstOther, w)
	impossible := isImpossible(w.bytes)
	if !impossible && !isOdd(w.bytes) {
		return
	}
	if c.odd++; impossible && !c.impossible {
		c.impossible, c.oddWords = true, slices.Insert(c.oddWords, 0, w)
	} else if len(c.oddWords) < 50 {
		c.oddWords = append(c.oddWords, w)
	}
}

// suggest returns the code page that spells most of the odd words, and a Doubt that shows one in the likeliest few.
func (c *census) suggest() (int, *Doubt) {
	first := c.oddWords[0]
	candidates := []int{1251, 932, 949, 936, 950, 1253, 1255, 1256, 874, 866}
	if countFunc([]byte(first.bytes), isLetter)*2 >= len(first.bytes) {
		candidates = []int{1254, 1250, 850, 10000, 1257, 932}
	}
	spelled := map[int]int{}
	for _, w := range c.oddWords {
		western, _ := codepage.Find(codepage.Western).Decode(w.bytes)
		for _, id := range candidates {
			if text, ok := codepage.Find(id).Decode(w.bytes); ok && text != western && isSpelled(text, id) {
				spelled[id]++
			}
		}
	}
	candidates = slices.DeleteFunc(candidates, func(id int) bool { return spelled[id] == 0 })
	slices.SortStableFunc(candidates, func(a, b int) int { return spelled[b] - spelled[a] })
	cure := "Name its encoding: "
	for _, id := range candidates[:min(len(candidates), 3)] {
		text, _ := codepage.Find(id).Decode(first.bytes)
		cure += fmt.Sprintf("encoding=%d reads that as %s, ", id, phrase.Quote(text))
	}
	western, _ := codepage.Find(codepage.Western).Decode(first.bytes)
	return append(candidates, codepage.Western)[0], doubt(cure+"or give encoding=1252 if that is right",
		"the file is not UTF-8, and does not look like Windows-1252, in which line %d would have %s", first.line, phrase.Quote(western))
}
