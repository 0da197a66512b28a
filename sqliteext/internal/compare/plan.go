package compare

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/settings"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/source"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// plan is what is compared, and how.
type plan struct {
	columns []*column // those of the key come first
	keySize int       // 0 without the setting key
	// tolerance applies to the columns after the first keySize.
	tolerance float64
	scanned   [sides][]int // the columns to ask of each source
	hasFault  bool         // whether that is among the columns
}

// column is a pair of columns with one name.
type column struct {
	name  string
	cells [sides]int // its index in a scanned row, or absent
	// isFault marks the column that says what is wrong with a broken record. Only files have it, and other rows
	// count as sound. So a broken record never passes for a sound one.
	isFault bool

	typed   [sides]bool // whether that side declares a number, a Boolean or a date
	isBool  bool
	moments *momentReader // nil unless a side declares a date or a time
}

const absent = -1

// key returns the columns that tell which row is meant. Without the setting, those are all.
func (p *plan) key() []*column {
	if p.keySize == 0 {
		return p.columns
	}
	return p.columns[:p.keySize]
}

func newPlan(sources [sides]*source.Source, o options) (*plan, error) {
	names, err := comparedNames(sources, o)
	if err != nil {
		return nil, err
	}
	p := &plan{keySize: len(o.key), tolerance: o.tolerance}
	for _, name := range names {
		if err := p.add(name, sources); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// comparedNames returns the names of the key, and then the others that are not ignored, each as a source spells it.
func comparedNames(sources [sides]*source.Source, o options) ([]string, error) {
	var all []string
	spelling := map[string]string{}
	for _, s := range sources {
		columns := s.Columns
		if s.MayHideFiles() {
			columns = append(slices.Clip(columns), host.Column{Name: source.FaultColumn})
		}
		for _, c := range columns {
			if _, seen := spelling[fold(c.Name)]; !seen {
				spelling[fold(c.Name)] = c.Name
				all = append(all, c.Name)
			}
		}
	}
	taken := map[string]bool{}
	for _, name := range slices.Concat(o.key, o.ignore) {
		if _, known := spelling[fold(name)]; !known {
			return nil, settings.Unknown("column", name, all)
		}
		if taken[fold(name)] {
			return nil, host.Usage("Name it once, in key or in ignore",
				"in the settings, the column %s is given twice", phrase.QuoteKey(name))
		}
		taken[fold(name)] = true
	}
	var names []string
	for _, name := range o.key {
		names = append(names, spelling[fold(name)])
	}
	for _, name := range all {
		if !taken[fold(name)] {
			names = append(names, name)
		}
	}
	if !slices.ContainsFunc(names, func(name string) bool { return fold(name) != source.FaultColumn }) {
		return nil, host.Usage("Ignore fewer", "no column is left to compare")
	}
	return names, nil
}

// fold makes names equal as SQLite does, which ignores the case of ASCII letters only.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' {
			return r + 'a' - 'A'
		}
		return r
	}, name)
}

func (p *plan) add(name string, sources [sides]*source.Source) error {
	c := &column{name: name, cells: [sides]int{absent, absent}, isFault: fold(name) == source.FaultColumn}
	for s := range sides {
		found := positions(sources[s], name)
		switch {
		case len(found) > 1:
			return host.Usage("Rename one with AS", "more than one column of %s is named %s", s, phrase.QuoteKey(name))
		case len(found) == 0 && c.isFault:
			continue
		case len(found) == 0:
			return missingColumn(name, s, sources)
		}
		c.cells[s] = len(p.scanned[s])
		p.scanned[s] = append(p.scanned[s], found[0])
		c.declare(s, typebridge.Declared(sources[s].Columns[found[0]].SQLType))
	}
	p.columns = append(p.columns, c)
	p.hasFault = p.hasFault || c.isFault
	return nil
}

func positions(s *source.Source, name string) []int {
	var found []int
	for i, c := range s.Columns {
		if strings.EqualFold(c.Name, name) && fold(c.Name) == fold(name) {
			found = append(found, i)
		}
	}
	return found
}

func missingColumn(name string, lacking side, sources [sides]*source.Source) error {
	var unmatched []string
	for _, c := range sources[lacking].Columns {
		if !c.Hidden && len(positions(sources[lacking.other()], c.Name)) == 0 {
			unmatched = append(unmatched, c.Name)
		}
	}
	cure := `Leave it out with {"ignore": [` + phrase.QuoteKey(name) + `]}`
	if nearest := phrase.Nearest(name, unmatched); nearest != "" {
		cure = "If it is " + phrase.QuoteKey(nearest) + " there, rename one with AS"
	}
	return host.Usage(cure, "the column %s is in %s, but not in %s", phrase.QuoteKey(name), lacking.other(), lacking)
}

// declare notes the type that one side gives the column.
func (c *column) declare(s side, t expr.Type) {
	switch t.Kind() {
	case expr.KindInt, expr.KindFloat, expr.KindDecimal:
		c.typed[s] = true
	case expr.KindBool:
		c.typed[s] = true
		c.isBool = true
	case expr.KindTime:
		c.typed[s] = true
		if c.moments == nil {
			c.moments = newMomentReader()
		}
	}
}
