package sniff

import (
	"slices"
	"strings"
	"unicode"
)

// These know rows and cells by their words.

// isUnit reports whether text is in brackets, or is a usual unit or the name of a type.
func isUnit(text string) bool {
	const known = " % ‰ $ € £ ¥ eur usd gbp chf mm cm m km m2 m3 mg g kg t ml l ms s sec min h hours days years" +
		" hz v mv w kw kwh k pa hpa kpa bar ppm deg m/s km/h mg/l pcs count number percent" +
		" int integer float double decimal numeric date datetime string varchar boolean "
	text = strings.ToLower(strings.TrimSpace(text))
	inBrackets := hasAnyPrefix(text, "(", "[") && (strings.HasSuffix(text, ")") || strings.HasSuffix(text, "]"))
	return inBrackets || strings.ContainsAny(text, "°µ²³") || hasAnyPrefix(text, "in ", "£'", "£m", "£k") ||
		text != "" && strings.Contains(known, " "+text+" ")
}

// isSummaryLabel reports whether c could label a total, a balance or an average.
func (c cell) isSummaryLabel() bool {
	const longest = 40
	if len(c.text) > longest {
		return false
	}
	text := strings.ToLower(strings.TrimSpace(c.text))
	return isTotalsLabel(text) || text == "average" || text == "mean" || strings.HasSuffix(text, "saldo") ||
		hasAnyPrefix(text, "opening balance", "closing balance", "beginning balance", "ending balance", "balance ")
}

// isTotalsLabel reports whether text starts or ends with a word for a sum.
func isTotalsLabel(text string) bool {
	const known = " total totals subtotal sum summe zwischensumme gesamt gesamtsumme gesamtergebnis insgesamt" +
		" totaal totale totales totalt totaux summa suma razem celkem toplam yhteensä итого всего 合计 合計 总计 합계 "
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) })
	isKnown := func(word string) bool { return strings.Contains(known, " "+word+" ") }
	return len(words) > 0 && (isKnown(words[0]) || isKnown(words[len(words)-1]))
}

// isToolMessage reports whether a line is what a query tool prints below its results, such as "(3 rows affected)".
func isToolMessage(line string) bool {
	const longest = 80
	line = strings.Trim(line, ` "`+commonDelimiters)
	if len(line) > longest || strings.ContainsAny(line, "\t|;\"") {
		return false
	}
	if hasAnyPrefix(line, "Completion time: ", "Total execution time: ", "Query OK, ") {
		return true
	}
	counted, bracketed := strings.CutPrefix(line, "(")
	count, rest, _ := strings.Cut(strings.ToLower(counted), " ")
	switch {
	case count == "" || !isDigits(count) || strings.Contains(rest, ","):
		return false
	case bracketed:
		return strings.HasSuffix(rest, ")") &&
			hasAnyPrefix(rest, "row", "record", "zeile", "ligne", "fila", "rig", "linha", "rij", "wiersz", "стро", "行")
	}
	return hasAnyPrefix(rest, "row", "record") &&
		(strings.Contains(rest, " selected") || strings.Contains(rest, " in set") || strings.Contains(rest, " affected"))
}

// isBareTotal reports whether a label for totals has no words that could make it a name.
func isBareTotal(label string) bool {
	words := strings.Fields(strings.ToLower(strings.Trim(label, " :")))
	return len(words) == 1 || len(words) == 2 && (words[0] == "grand" || words[0] == "sub" || words[1] == "général")
}

// startsLikeNote reports whether text starts with the mark or the word of a footnote or a trailer.
func startsLikeNote(text string) bool {
	const known = " note notes nb source sources quelle fuente fonte bron hinweis anmerkung key legend copyright" +
		" generated created exported printed disclaimer end eof trailer "
	text = strings.ToLower(strings.TrimSpace(text))
	word := text[:len(text)-len(strings.TrimLeft(text, "abcdefghijklmnopqrstuvwxyz"))]
	return hasAnyPrefix(text, "*", "†", "©", "# ", "(1)", "(a)", "[1]", "1) ", "¹", "n.b.") ||
		word != "" && strings.Contains(known, " "+word+" ") && (word == text || hasByte(": ", text[len(word)]))
}

// isClosingLabel reports whether text labels a summary or a trailer, and is hardly the name of anything.
func isClosingLabel(text string) bool {
	text = strings.ToLower(strings.Trim(text, " :"))
	switch text {
	case "all", "overall", "ensemble", "average", "mean", "median", "durchschnitt", "mittelwert", "moyenne",
		"trailer", "trl", "eof", "footer", "record count", "row count", "end of file":
		return true
	}
	return strings.HasPrefix(text, "all ") && strings.HasSuffix(text, "s") && strings.Count(text, " ") == 1
}

// isStatistic reports whether text labels a summary if it stands among numbers or dates. Among names, Max is one.
func isStatistic(text string) bool {
	switch strings.ToLower(strings.Trim(text, " :.")) {
	case "min", "max", "minimum", "maximum", "avg", "std", "stdev", "std dev", "count", "records", "rows":
		return true
	}
	return isClosingLabel(text) || isTotalsLabel(text)
}

// isPlaceholder reports whether text stands in for a value, as an error of a spreadsheet or a limit of detection does.
func isPlaceholder(text string) bool {
	text = strings.ToLower(strings.TrimSpace(text))
	switch text {
	case "none", "unknown", "missing", "inf", "-inf", "n.d.", "nd", "tbd", "error":
		return true
	}
	isError := strings.HasPrefix(text, "#") && (strings.HasSuffix(text, "!") || strings.HasSuffix(text, "?"))
	return isError || strings.HasPrefix(text, "<") && !strings.HasSuffix(text, ">")
}

// namesCodes reports whether a column's name ends in a word for what is written like a number, but is none.
func namesCodes(name string) bool {
	name = strings.TrimRight(strings.ToLower(name), digits+" _.")
	lastWord := name[strings.LastIndexAny(name, " _-.")+1:]
	return strings.HasSuffix(name, "version") || strings.HasSuffix(name, "code") ||
		slices.Contains([]string{"ver", "release", "section", "icd", "id", "diagnosis"}, lastWord)
}
