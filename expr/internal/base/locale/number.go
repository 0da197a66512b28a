package locale

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
)

// ReadNumber reads a number with l's separators. Around it may stand spaces, l's currency
// sign, and one of: a sign before it, a sign after it, or the parentheses of accounting.
func (l *Locale) ReadNumber(s string, mode Mode) (dec.Numeral, Problem) {
	if !l.NumbersKnown() {
		return readWhole(s)
	}
	var n dec.Numeral
	var marks affixes
	s = marks.cut(Trim(s), l, '(')
	bracketed := marks.brackets == 1

	grouped := true
	n.Whole = s[:leadingDigits(s)]
	if rest := s[len(n.Whole):]; n.Whole != "" && rest != "" && rest[0] != l.Decimal {
		n.Whole, grouped = l.groupedDigits(s, mode)
	}
	s = s[len(n.Whole):]
	if s != "" && s[0] == l.Decimal {
		digits := leadingDigits(s[1:])
		n.Fraction, s = s[1:1+digits], s[1+digits:]
	}
	exponent, rest := cutExponent(s)
	if len(rest) < len(s) && leadingDigits(n.Whole) < len(n.Whole) {
		grouped = false // nobody groups a mantissa, so that is another locale's decimal separator
	}
	n.Exponent = exponent
	s = rest
	s = marks.cut(s, l, ')')

	n.Negative = marks.negative || bracketed
	switch {
	case len(s) > 1 && strings.IndexByte(".,'", s[0]) >= 0 && leadingDigits(s[1:]) > 0:
		return n, Separators
	case s != "", n.Whole == "" && n.Fraction == "", marks.currencies > 1:
		return n, Malformed
	case marks.signs > 1, bracketed && (marks.brackets != 2 || marks.signs > 0), !bracketed && marks.brackets > 0:
		return n, Malformed
	case !grouped && mode == Strict:
		return n, Separators
	}
	return n, None
}

// readWhole reads the numbers that mean the same in every locale: those without separators or a currency sign.
func readWhole(s string) (dec.Numeral, Problem) {
	if hasDigit(s) && strings.Trim(Trim(s), "+-0123456789Ee") != "" {
		return dec.Numeral{}, Unknown
	}
	return american.ReadNumber(s, Strict)
}

// affixes counts the marks that stand around a number.
type affixes struct {
	signs, currencies, brackets int
	negative                    bool
}

// cut removes the marks that s starts with.
func (a *affixes) cut(s string, l *Locale, bracket byte) string {
	const minusSign = "−"
	for s != "" && s[0]-'0' > 9 {
		size := 1
		switch {
		case s[0] == '+', s[0] == '-':
			a.signs++
			a.negative = s[0] == '-'
		case strings.HasPrefix(s, minusSign):
			a.signs++
			a.negative = true
			size = len(minusSign)
		case s[0] == bracket:
			a.brackets++
		case leadingSpace(s) > 0:
			size = leadingSpace(s)
		default:
			size = l.leadingCurrency(s)
			if size == 0 {
				return s
			}
			a.currencies++
		}
		s = s[size:]
	}
	return s
}

func (l *Locale) leadingCurrency(s string) int {
	for sign := range strings.SplitSeq(l.currency, "|") {
		if strings.HasPrefix(s, sign) {
			return len(sign)
		}
	}
	return 0
}

// groupedDigits returns the digits and group separators that s starts with, and whether the groups have l's sizes, or are all threes.
func (l *Locale) groupedDigits(s string, mode Mode) (whole string, regular bool) {
	end := leadingDigits(s)
	inThrees := end <= 3
	inOwn := end <= l.groupSize
	for style, last := "", 0; ; {
		separator := l.leadingGroup(s[end:], mode)
		digits := leadingDigits(s[end+len(separator):])
		if separator == "" || digits == 0 && (mode == Strict || leadingSpace(separator) > 0) {
			return s[:end], style == "" || s[0] != '0' && last == 3 && (inThrees || inOwn)
		}
		if style != "" {
			inThrees = inThrees && last == 3 && style == separator
			inOwn = inOwn && last == l.groupSize && style == separator
		}
		end = end + len(separator) + digits
		style = separator
		last = digits
	}
}

// leadingGroup returns the group separator that s starts with, or "".
func (l *Locale) leadingGroup(s string, mode Mode) string {
	if strings.HasPrefix(s, l.group) {
		return l.group
	}
	if l.group == "’" && strings.HasPrefix(s, "'") {
		return "'"
	}
	if mode == Strict || l.group == noBreakSpace {
		for _, space := range [...]string{" ", noBreakSpace, "\u202F", "\u2009"} {
			if strings.HasPrefix(s, space) {
				return space
			}
		}
	}
	return ""
}

func cutExponent(s string) (exponent int, rest string) {
	if len(s) < 2 || s[0]|0x20 != 'e' {
		return 0, s
	}
	rest = s[1:]
	if rest[0] == '+' || rest[0] == '-' {
		rest = rest[1:]
	}
	digits := leadingDigits(rest)
	if digits == 0 {
		return 0, s
	}
	exponent = valueOf(rest[:digits])
	if s[1] == '-' {
		exponent = -exponent
	}
	return exponent, rest[digits:]
}

// NumberExample shows how l writes a number.
func (l *Locale) NumberExample() string {
	return "1" + strings.ReplaceAll(l.group, noBreakSpace, " ") + "234" + string(l.Decimal) + "5"
}
