package sniff

import (
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/calendar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/workbook"
)

// realDigits is how many digits a REAL always gives back.
const realDigits = 15

// AsShown rounds a number of a sheet to the 15 digits that Excel shows, so that 0.1+0.2 is 0.3.
// It returns any other cell as it is.
func AsShown(cell string) string {
	if len(cell) <= realDigits || !strings.Contains(cell, ".") {
		return cell
	}
	number, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return cell
	}
	return workbook.Cell{Kind: workbook.Number, Number: number}.Rounded().String()
}

func otherType(cells []cell) dt.Type {
	switch {
	case nearlyAll(cells, isBoolean):
		return dt.Of(dt.Bool)
	case nearlyAll(cells, isGUID):
		return dt.Of(dt.GUID)
	}
	return dt.Type{}
}

// measure is what the cells of a column need of its type.
type measure struct {
	Verdict
	namesCodes     bool // whether the name of the column says that it holds no quantities
	cells, misfits int
	isSettled      bool // whether enough cells were seen to choose a type, unless it would lose digits
	needsText      bool // whether some cell has digits that no other type keeps

	whole, scale, significant       int // the most digits
	exponent, currency, plus, minus bool
	plusAfter, minusAfter           bool
	// These are for codes that pass for numbers, such as the part 9E4 and the version 1.10.
	bareExponent, signedExponent, endsInZero bool

	dates, clocks, fractions, offsets bool
}

// couldLoseDigits is a quick test for the cells that a type might take, and not give back whole.
// Any other cell that is too much for its type is a misfit, and so keeps its text.
func (m *measure) couldLoseDigits(text string) bool {
	if m.topic == Dates {
		const milliseconds = len(".123")
		point := strings.LastIndexAny(text, ".,")
		return point > len("2019-03-04") && len(text)-point > milliseconds
	}
	return len(text) > 1 && (text[0] == '0' && hasByte(digits, text[1]) || text[0] == '+' || hasByte("+-", text[len(text)-1]))
}

// miss counts a cell that is no number or no date. Of a settled column, too few are looked at to count them.
func (m *measure) miss() {
	if !m.isSettled {
		m.misfits++
	}
}

func (m *measure) add(text string, l *locale.Locale) {
	m.cells++
	if m.topic == Dates {
		m.addDate(text, l)
	} else {
		m.addNumber(text, l)
	}
}

func (m *measure) addNumber(text string, l *locale.Locale) {
	n, problem := l.ReadNumber(text, locale.Strict)
	if problem != locale.None {
		if other := m.LocaleFor(text); other != nil {
			n, problem = other.ReadNumber(text, locale.Strict)
		}
	}
	if problem != locale.None {
		m.miss()
		return
	}
	isCode := len(n.Whole) > 1 && n.Whole[0] == '0' // whose zeros count
	significant := len(n.Whole) + len(strings.TrimRight(n.Fraction, "0"))
	if strings.Trim(n.Whole, "0") == "" {
		significant = len(strings.Trim(n.Fraction, "0"))
	}
	const largestExponent = 290 // beyond which a REAL may hold fewer digits, or none
	m.needsText = m.needsText || isCode || n.Exponent > largestExponent || n.Exponent < -largestExponent
	m.whole = max(m.whole, len(n.Whole))
	m.scale = max(m.scale, len(n.Fraction))
	m.significant = max(m.significant, significant)
	m.exponent = m.exponent || n.Exponent != 0
	m.bareExponent = m.bareExponent || isDigits(strings.Replace(text, "E", "", 1)) && !isDigits(text)
	m.signedExponent = m.signedExponent || strings.ContainsAny(text[1:], "+-")
	m.endsInZero = m.endsInZero || strings.HasSuffix(n.Fraction, "0") && (len(n.Fraction) > 1 || m.scale > 1)
	m.currency = m.currency || strings.ContainsAny(text, currencySigns)
	m.plus = m.plus || text[0] == '+'
	m.plusAfter = m.plusAfter || strings.HasSuffix(text, "+")
	m.minusAfter = m.minusAfter || strings.HasSuffix(text, "-")
	m.minus = m.minus || text[0] == '-'
}

func (m *measure) addDate(text string, l *locale.Locale) {
	moment, problem := l.ReadDate(text, locale.Strict)
	if problem != locale.None {
		m.miss()
		return
	}
	m.dates = m.dates || moment.HasDate
	m.clocks = m.clocks || moment.HasClock
	m.offsets = m.offsets || moment.Offset != 0
	m.fractions = m.fractions || moment.Clock%calendar.Millisecond != 0
	if point := strings.LastIndexAny(text, ".,"); moment.HasClock && point >= 0 {
		fraction := strings.TrimSuffix(text[point+1:], strings.TrimLeft(text[point+1:], digits))
		m.needsText = m.needsText || len(strings.TrimRight(fraction, "0")) > calendar.MaxScale
	}
}

func (m *measure) suggestedType() dt.Type {
	switch {
	case m.needsText || m.cells == 0 || !areFew(m.misfits, m.cells):
		return dt.Type{}
	case m.topic == Dates:
		return m.dateType()
	}
	return m.numberType()
}

func (m *measure) numberType() dt.Type {
	const (
		moneyScale, moneyDigits = 4, 14
		intDigits               = 18
		mostDigits              = 38
		shortestPhone           = 7
	)
	isPhone := m.plus && !m.minus && m.scale == 0 && m.whole >= shortestPhone
	isFloat := m.exponent || m.scale > moneyScale
	isOpenRange := m.plusAfter && !m.minusAfter // as in an age of 85+
	isPart := m.bareExponent && !m.signedExponent && m.scale == 0
	switch {
	case isPhone, isPart, isOpenRange, m.endsInZero && m.namesCodes, m.scale == 0 && !m.exponent && m.whole > intDigits:
		return dt.Type{}
	case isFloat && m.significant <= realDigits:
		return dt.Of(dt.R8)
	case m.exponent || m.whole+m.scale > mostDigits:
		return dt.Type{}
	case isFloat || m.scale > 0 && m.whole > moneyDigits:
		return decimal(mostDigits, m.scale)
	case m.currency && m.whole <= moneyDigits:
		return dt.Of(dt.CY)
	case m.scale > 0:
		return decimal(intDigits, max(m.scale, 2))
	}
	return dt.Of(dt.I8)
}

func decimal(precision, scale int) dt.Type {
	return dt.Type{Kind: dt.Numeric, Precision: precision, Scale: scale}
}

func (m *measure) dateType() dt.Type {
	switch {
	case !m.dates:
		return dt.Finest(dt.DBTime2)
	case m.offsets:
		return dt.Finest(dt.DBTimestampOffset)
	case m.fractions:
		return dt.Finest(dt.DBTimestamp2)
	case m.clocks:
		return dt.Of(dt.DBTimestamp)
	}
	return dt.Of(dt.DBDate)
}
