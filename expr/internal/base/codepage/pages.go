package codepage

import (
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// Package x/text has the code pages as the web defines them. Each amendment is a range of codes that Windows reads otherwise.
type amendment struct {
	first, last code
	from        rune // the character of first, which the others follow; 0 if they spell nothing
	columns     bool // whether every row runs only from the trail byte of first to that of last
}

var pages = [...]Page{
	{id: 437, encoding: charmap.CodePage437},
	{id: 850, encoding: charmap.CodePage850},
	{id: 852, encoding: charmap.CodePage852},
	{id: 855, encoding: charmap.CodePage855},
	{id: 858, encoding: charmap.CodePage858},
	{id: 860, encoding: charmap.CodePage860},
	{id: 862, encoding: charmap.CodePage862},
	{id: 863, encoding: charmap.CodePage863},
	{id: 865, encoding: charmap.CodePage865},
	{id: 866, encoding: charmap.CodePage866},
	{id: 874, encoding: charmap.Windows874},
	{
		id: 932, encoding: japanese.ShiftJIS, trails: [2]span{{0x40, 0x7E}, {0x80, 0xFC}},
		amendments: []amendment{{0xF040, 0xF9FC, 0xE000, false}},
		spare:      []span{{0xED40, 0xEEFC}}, // NEC's copy of IBM's characters
	},
	{
		id: 936, encoding: simplifiedchinese.GBK, trails: [2]span{{0x40, 0x7E}, {0x80, 0xFE}},
		amendments: []amendment{
			// The users' areas.
			{0xAAA1, 0xAFFE, 0xE000, true}, {0xF8A1, 0xFEFE, 0xE234, true}, {0xA140, 0xA7A0, 0xE4C6, true},
			// What GB 18030 added later.
			{0xA2E3, 0xA2E3, 0, false}, {0xA8BF, 0xA8BF, 0, false}, {0xA989, 0xA995, 0, false}, {0xFE50, 0xFEA0, 0, false},
		},
		gaps: []span{{0xA2A1, 0xA9FE}, {0xD7FA, 0xD7FE}, {0xFE50, 0xFEA0}}, gapsFrom: 0xE766,
	},
	{
		id: 949, encoding: korean.EUCKR, trails: [2]span{{0x41, 0x7A}, {0x81, 0xFE}},
		amendments: []amendment{{0x80, 0x80, 0x80, false}, {0xC9A1, 0xC9FE, 0xE000, false}, {0xFEA1, 0xFEFE, 0xE05E, false}},
	},
	{
		id: 950, encoding: traditionalchinese.Big5, trails: [2]span{{0x40, 0x7E}, {0xA1, 0xFE}},
		amendments: []amendment{
			// The users' areas, where the web has the characters of Hong Kong.
			{0xFA40, 0xFEFE, 0xE000, false}, {0x8E40, 0xA0FE, 0xE311, false},
			{0x8140, 0x8DFE, 0xEEB8, false}, {0xC6A1, 0xC8FE, 0xF6B1, false},
			{0x80, 0x80, 0x80, false}, {0xA3C0, 0xA3E0, 0, false}, {0xF9FE, 0xF9FE, '▓', false},
		},
		spare: []span{{0xA2A4, 0xA2A7}, {0xA2CC, 0xA2CE}},
	},
	{id: 1250, encoding: charmap.Windows1250},
	{id: 1251, encoding: charmap.Windows1251},
	{id: Western, encoding: charmap.Windows1252},
	{id: 1253, encoding: charmap.Windows1253},
	{id: 1254, encoding: charmap.Windows1254},
	{id: 1255, encoding: charmap.Windows1255},
	{id: 1256, encoding: charmap.Windows1256},
	{id: 1257, encoding: charmap.Windows1257},
	{id: 1258, encoding: charmap.Windows1258},
	{id: 10000, encoding: charmap.Macintosh, amendments: []amendment{{0xBD, 0xBD, '\u2126', false}}},
	{id: ASCII},
	{id: 20866, encoding: charmap.KOI8R},
	{id: 21866, encoding: charmap.KOI8U},
	{id: 28591, encoding: charmap.ISO8859_1},
	{id: 28592, encoding: charmap.ISO8859_2},
	{id: 28593, encoding: charmap.ISO8859_3},
	{id: 28594, encoding: charmap.ISO8859_4},
	{id: 28595, encoding: charmap.ISO8859_5},
	{id: 28596, encoding: charmap.ISO8859_6},
	// Windows has the first editions of the next two.
	{id: 28597, encoding: charmap.ISO8859_7, amendments: []amendment{
		{0xA1, 0xA1, 'ʽ', false}, {0xA2, 0xA2, 'ʼ', false}, {0xA4, 0xA5, 0, false}, {0xAA, 0xAA, 0, false},
	}},
	{id: 28598, encoding: charmap.ISO8859_8, amendments: []amendment{{0xAF, 0xAF, '‾', false}, {0xFD, 0xFE, 0, false}}},
	{id: 28599, encoding: charmap.ISO8859_9},
	{id: 28603, encoding: charmap.ISO8859_13},
	{id: 28605, encoding: charmap.ISO8859_15},
	{id: UTF8},
}

// Find returns the page with that number, or nil.
func Find(id int) *Page {
	for i := range pages {
		if pages[i].id == id {
			return &pages[i]
		}
	}
	return nil
}
