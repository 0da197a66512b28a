package sniff

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/codepage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/diag"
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
			c.firstUTF8.line, diag.Quote(c.firstUTF8.bytes), c.firstOther.line, diag.Quote(c.firstOther.bytes)), nil
	case foreign:
		codePage, d := c.suggest()
		return codePage, d, nil
	}
	return codepage.Western, nil, nil
}

func (c *census) take(file io.Reader) error {
	const longestWord, enough = 256, 1000
	source := bufio.NewReaderSize(file, sampleSize)
	var letters []byte
	var high bool
	var previous byte
	for line := 1; !c.impossible || c.odd < enough; {
		b, err := source.ReadByte()
		// The second byte of a character may be a sign like the backslash.
		inWord := b >= utf8.RuneSelf || isLetter(b) || previous >= utf8.RuneSelf && b >= '@' && b != '|'
		if !inWord || len(letters) >= longestWord && utf8.RuneStart(b) {
			if high {
				c.add(word{string(letters), line})
			}
			letters, high = letters[:0], false
		}
		switch {
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		case inWord && len(letters) < 2*longestWord:
			letters, high = append(letters, b), high || b >= utf8.RuneSelf
		case b == '\r', b == '\n' && previous != '\r':
			line++
		}
		previous = b
	}
	return nil
}

func (c *census) add(w word) {
	c.all++
	if utf8.ValidString(w.bytes) {
		c.inUTF8, c.firstUTF8 = c.inUTF8+1, cmp.Or(c.firstUTF8, w)
		return
	}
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
		cure += fmt.Sprintf("encoding=%d reads that as %s, ", id, diag.Quote(text))
	}
	western, _ := codepage.Find(codepage.Western).Decode(first.bytes)
	return append(candidates, codepage.Western)[0], doubt(cure+"or give encoding=1252 if that is right",
		"the file is not UTF-8, and does not look like Windows-1252, in which line %d would have %s", first.line, diag.Quote(western))
}
