package sniff

import (
	"bufio"
	"cmp"
	"io"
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
	words            []word // the first few that are not UTF-8

	firstUTF8, firstOther word
	firstOdd              word // or the first impossible one, if there is any
	firstTwofold          word // that is as good a word in another code page
}

// takeCensus reads all of a file that is not UTF-8.
func takeCensus(open Opener) (*census, error) {
	file, err := open()
	if err != nil {
		return nil, err
	}
	defer file.Close()
	c := new(census)
	return c, c.take(file)
}

// judge returns the likeliest code page, with a question unless that is Windows-1252.
func (c *census) judge() (int, *Remark) {
	foreign := c.impossible || c.odd*10 > c.all
	switch {
	case c.inUTF8 > 0 && (c.inUTF8*2 >= c.all || !foreign):
		return codepage.UTF8, remark("Correct that line, or give encoding=1252 to read the whole file in that code page",
			"the file mixes encodings: line %d has %s in UTF-8, but line %d has %s, which is not UTF-8",
			c.firstUTF8.line, phrase.Quote(c.firstUTF8.bytes), c.firstOther.line, phrase.Quote(c.firstOther.bytes))
	case foreign:
		return c.suggest()
	}
	return codepage.Western, nil
}

// warning is for a file that is judged to be Windows-1252. It is nil if no word speaks against that.
func (c *census) warning() *Remark {
	w := cmp.Or(c.firstOdd, c.firstTwofold)
	if w.bytes == "" {
		return nil
	}
	return remark("If that is wrong, name the encoding, as in encoding=1250",
		"the file is taken for Windows-1252, in which line %d has %s", w.line, phrase.Quote(decode(codepage.Western, w.bytes)))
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

// nextWord returns the bounds of the first word of text that is not all ASCII. It is empty if there is none.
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
		c := text[end]
		if c < utf8.RuneSelf && !isLetter(c) && (text[end-1] < utf8.RuneSelf || c < '@' || c == '|') {
			break
		}
	}
	return start, end
}

func (c *census) add(w word) {
	const longestWord, mostWords = 100, 200
	c.all++
	if utf8.ValidString(w.bytes) {
		c.inUTF8++
		c.firstUTF8 = cmp.Or(c.firstUTF8, w)
		return
	}
	w.bytes = w.bytes[:min(len(w.bytes), longestWord)]
	c.firstOther = cmp.Or(c.firstOther, w)
	if len(c.words) < mostWords {
		c.words = append(c.words, w)
	}
	switch impossible := isImpossible(w.bytes); {
	case impossible && !c.impossible:
		c.impossible = true
		c.odd++
		c.firstOdd = w
	case impossible || isOdd(w.bytes):
		c.odd++
		c.firstOdd = cmp.Or(c.firstOdd, w)
	case c.firstTwofold.bytes == "" && isTwofold(w.bytes):
		c.firstTwofold = w
	}
}
