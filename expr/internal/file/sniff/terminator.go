package sniff

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
)

// terminatorParts are the marks of which people make terminators, so that cells can hold line ends.
const terminatorParts = "|~^#*@$!&;+"

// findTerminator returns the ranking under a terminator that fits better than line ends do, or else plain.
func (f *Findings) findTerminator(s sample, plain []dialect, hints Hints) []dialect {
	const fewestRows = 3 // for evenness to mean anything
	for _, terminator := range terminators(s.text) {
		f.HasEndMarks = true
		ranking := s.rank(terminator, hints)
		best := ranking[0]
		if best.delimiter == "" || isWeak(best.delimiter) || best.evenness < nearlyEven {
			continue
		}
		if best.score < rivalShare*plain[0].score || best.rows < min(plain[0].rows, 2) {
			continue
		}
		// If the last cells are always empty, their delimiters look like a part of the terminator.
		mark := strings.TrimSuffix(terminator, records.LineEnd)
		for strings.HasPrefix(mark, best.delimiter) {
			mark = mark[len(best.delimiter):]
		}
		isOwnMark := isLikelyTerminator(mark) && strings.Count(s.text, mark) <= records.CountLines(s.text)+1
		joinsLines := !plain[0].isRegular() && best.isRegular() && best.rows >= fewestRows
		switch {
		case isOwnMark:
			ranking = s.rank(mark+records.LineEnd, hints)
		case !joinsLines:
			continue
		}
		f.warn(`Give terminator='\n' if each line is a whole record`,
			"the records are read with terminator=%s", Literal(ranking[0].terminator))
		return ranking
	}
	return plain
}

// isLikelyTerminator rules out what text may end with, and the semicolons with which spreadsheets fill rows.
func isLikelyTerminator(mark string) bool {
	if strings.Trim(mark, ";\r\n") == "" || len(mark) > longestMark {
		return false
	}
	return len(mark) > 1 || strings.ContainsAny(mark, "~^|")
}

// terminators returns those that are worth trying: the marks that lines end with, and CRLF beside other line ends.
func terminators(text string) (found []string) {
	var marks []string
	shortest := ""
	for line := range strings.FieldsFuncSeq(text, isLineEnd) {
		mark := line[len(strings.TrimRight(line, terminatorParts)):]
		if mark == "" {
			continue
		}
		marks = append(marks, mark)
		if shortest == "" || len(mark) < len(shortest) {
			shortest = mark
		}
	}
	// A line within a cell may end in a shorter mark by chance.
	for _, mark := range []string{shortest, mostFrequent(marks)} {
		isCommon := 2*countFunc(marks, func(other string) bool { return strings.HasSuffix(other, mark) }) > len(marks)
		if isCommon && (len(found) == 0 || mark != shortest) {
			found = append(found, mark+records.LineEnd)
		}
	}
	if crlf := strings.Count(text, "\r\n"); crlf > 0 && crlf < records.CountLines(text) {
		found = append(found, "\r\n")
	}
	return found
}

// mostFrequent returns the text that occurs most often, or "" if there is none. A tie goes to the first to get there.
func mostFrequent(texts []string) (best string) {
	counts := map[string]int{}
	for _, text := range texts {
		counts[text]++
		if counts[text] > counts[best] {
			best = text
		}
	}
	return best
}

// withoutTerminator returns text with line ends in place of a terminator.
func withoutTerminator(text, terminator string) string {
	mark, endsLine := strings.CutSuffix(terminator, records.LineEnd)
	switch {
	case mark == "":
		return text
	case endsLine:
		return strings.NewReplacer(mark+"\r", "\r", mark+"\n", "\n").Replace(strings.TrimSuffix(text, mark))
	}
	return strings.ReplaceAll(text, terminator, "\n")
}
