// Package locale reads and writes numbers and dates, and orders strings, as Windows does for a locale id.
package locale

import "strconv"

// Locale is the conventions of one language and region, at Windows' defaults.
type Locale struct {
	ID       int
	Tag      string
	Decimal  byte
	group    string
	currency string // the accepted signs, longest first, with | between them
	date     string // the short date pattern
	time     string // the long time pattern
	am, pm   string
	names    *calendarNames
	digraphs bool // whether some pair of ASCII letters sorts as one letter
}

// DefaultID is the locale where none is set: en-US.
const DefaultID = 1033

const noBreakSpace = "\u00A0"

var locales = [...]Locale{
	{DefaultID, "en-US", '.', ",", "$", "M/d/yyyy", "h:mm:ss t", "AM", "PM", english, false},
	{2057, "en-GB", '.', ",", "£", "dd/MM/yyyy", "HH:mm:ss", "", "", english, false},
	{3081, "en-AU", '.', ",", "$", "d/MM/yyyy", "h:mm:ss t", "AM", "PM", english, false},
	{4105, "en-CA", '.', ",", "$", "yyyy-MM-dd", "h:mm:ss t", "AM", "PM", english, false},
	{1031, "de-DE", ',', ".", "€", "dd.MM.yyyy", "HH:mm:ss", "", "", german, false},
	{2055, "de-CH", '.', "’", "CHF|Fr.", "dd.MM.yyyy", "HH:mm:ss", "", "", german, false},
	{1036, "fr-FR", ',', noBreakSpace, "€", "dd/MM/yyyy", "HH:mm:ss", "", "", french, false},
	{3082, "es-ES", ',', ".", "€", "dd/MM/yyyy", "H:mm:ss", "", "", spanish, false},
	{1034, "es-ES_tradnl", ',', ".", "€", "dd/MM/yyyy", "H:mm:ss", "", "", spanish, true},
	{2058, "es-MX", '.', ",", "$", "dd/MM/yyyy", "hh:mm:ss t", "a. m.", "p. m.", spanish, false},
	{1040, "it-IT", ',', ".", "€", "dd/MM/yyyy", "HH:mm:ss", "", "", italian, false},
	{1043, "nl-NL", ',', ".", "€", "d-M-yyyy", "HH:mm:ss", "", "", dutch, false},
	{1046, "pt-BR", ',', ".", "R$", "dd/MM/yyyy", "HH:mm:ss", "", "", portuguese, false},
	{2070, "pt-PT", ',', noBreakSpace, "€", "dd/MM/yyyy", "HH:mm:ss", "", "", portuguese, false},
	{1045, "pl-PL", ',', noBreakSpace, "zł", "dd.MM.yyyy", "HH:mm:ss", "", "", polish, false},
	{1029, "cs-CZ", ',', noBreakSpace, "Kč", "dd.MM.yyyy", "H:mm:ss", "dop.", "odp.", czech, true},
	{1030, "da-DK", ',', ".", "kr.|kr", "dd-MM-yyyy", "HH:mm:ss", "", "", danish, true},
	{1053, "sv-SE", ',', noBreakSpace, "kr", "yyyy-MM-dd", "HH:mm:ss", "", "", swedish, false},
	{1049, "ru-RU", ',', noBreakSpace, "₽|руб.|р.", "dd.MM.yyyy", "H:mm:ss", "", "", russian, false},
	{1055, "tr-TR", ',', ".", "₺|TL", "d.MM.yyyy", "HH:mm:ss", "ÖÖ", "ÖS", turkish, false},
	{1041, "ja-JP", '.', ",", "¥|￥", "yyyy/MM/dd", "H:mm:ss", "午前", "午後", english, false},
	{1042, "ko-KR", '.', ",", "₩|￦", "yyyy-MM-dd", "t h:mm:ss", "오전", "오후", english, false},
	{2052, "zh-CN", '.', ",", "¥|￥", "yyyy/M/d", "H:mm:ss", "上午", "下午", english, false},
	{127, "und", '.', ",", "¤", "MM/dd/yyyy", "HH:mm:ss", "", "", english, false},
}

// Default returns the locale of DefaultID.
func Default() *Locale { return &locales[0] }

// Find returns the locale with that Windows id, or nil.
func Find(id int64) *Locale {
	for i := range locales {
		if int64(locales[i].ID) == id {
			return &locales[i]
		}
	}
	return nil
}

// String names l in a message, as in "1033 (en-US)".
func (l *Locale) String() string {
	name := "invariant"
	if l.Tag != "und" {
		name = l.Tag[:len("en-US")]
	}
	return strconv.Itoa(l.ID) + " (" + name + ")"
}
