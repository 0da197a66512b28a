package model

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// Place is an object of a package, with what its expressions inherit.
type Place struct {
	parent *Place
	step   string // what it adds to its parent's path
	size   int    // of the whole path
	path   string // made on first use, as most places hold no expression

	LocaleID int
	Disabled bool            // whether it, or a container around it, is switched off
	task     *pkgxml.Element // the nearest task around it, or nil
}

// packagePlace has the name that SSIS gives the root of every path.
func packagePlace(root *pkgxml.Element) *Place {
	outside := &Place{LocaleID: locale.DefaultID}
	return outside.enter("Package", root.Number("LocaleID"))
}

// enter returns a place inside p. A locale id of -1, or none, inherits.
func (p *Place) enter(step string, localeID int) *Place {
	inner := &Place{parent: p, step: step, size: p.size + len(step), LocaleID: p.LocaleID, Disabled: p.Disabled, task: p.task}
	if localeID > 0 {
		inner.LocaleID = localeID
	}
	return inner
}

// Locale returns the locale of p, or en-US in place of one that we do not have.
func (p *Place) Locale() *locale.Locale { return usableLocale(p.LocaleID) }

// String returns the path, as in Package\Load\Add totals.
func (p *Place) String() string {
	if p.path == "" {
		path := make([]byte, p.size)
		for at := p; at != nil; at = at.parent {
			copy(path[at.size-len(at.step):], at.step)
		}
		p.path = string(path)
	}
	return p.path
}
