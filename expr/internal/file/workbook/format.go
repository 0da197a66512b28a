package workbook

import "strings"

// format is what a number format shows. Nothing else tells a date from a number.
type format uint8

const (
	showsDate    format = 1 << iota // a year, a month or a day
	showsClock                      // a time of day
	showsElapsed                    // hours, minutes or seconds that do not start again, as in [h]:mm
)

// readFormats returns the format of each style that a cell can have.
func readFormats(a *archive, part string) ([]format, error) {
	custom := map[int]format{}
	var ids []int
	err := a.visit(part, func(s *scanner) {
		list := string(s.name)
		if list != "numFmts" && list != "cellXfs" { // other lists have the same elements, for other ends
			return
		}
		for depth := s.depth; s.child(depth); {
			id, _ := parseIndex(s.attribute("numFmtId"))
			if list == "numFmts" {
				custom[id] = parseFormat(s.textAttribute("formatCode"))
			} else {
				ids = append(ids, id)
			}
		}
	})
	formats := make([]format, len(ids))
	for i, id := range ids {
		f, isCustom := custom[id]
		if !isCustom {
			f = builtInFormat(id)
		}
		formats[i] = f
	}
	return formats, err
}

// builtInFormat knows the formats that a workbook need not spell out. Those from 27 to 36 and from 50 to 58 are
// East Asian, and those from 71 on are Thai.
func builtInFormat(id int) format {
	switch id {
	case 14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 81:
		return showsDate
	case 18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80:
		return showsClock
	case 22, 77:
		return showsDate | showsClock
	case 46, 79:
		return showsElapsed
	}
	return 0
}

// parseFormat reads a format such as d/m/yyyy or #,##0.00 "days". Its first section, for positive numbers, decides.
func parseFormat(code string) format {
	var f format
	var hasM, hasDigits bool                                                                    // m is a month, or beside a clock a minute
	rest := strings.NewReplacer("general", "#", "standard", "#").Replace(strings.ToLower(code)) // the second is German
	for rest != "" && rest[0] != ';' {
		c := rest[0]
		rest = rest[1:]
		switch c {
		case '"':
			_, rest, _ = strings.Cut(rest, `"`)
		case '\\', '_', '*': // the next character is shown, or gives a width, or fills the cell
			rest = rest[min(1, len(rest)):]
		case '[':
			var inside string
			inside, rest, _ = strings.Cut(rest, "]")
			if inside != "" && strings.Trim(inside, "hms") == "" {
				f |= showsElapsed
			}
		case 'y', 'd':
			f |= showsDate
		case 'h', 's':
			f |= showsClock
		case 'm':
			hasM = true
		case '.':
			if f&(showsClock|showsElapsed) != 0 {
				rest = strings.TrimLeft(rest, "0") // a fraction of a second
			}
		case '0', '#', '?':
			hasDigits = true
		}
	}
	switch {
	case hasDigits: // so the letters are a unit that lacks its quotes, as in 0.00 USD
		return 0
	case hasM && f == 0:
		return showsDate
	}
	return f
}
