package model

import (
	"cmp"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// Place is an object of a package, with what its expressions inherit.
type Place struct {
	parent *Place
	step   string // what it adds to its parent's path
	size   int    // of the whole path
	path   string // made on first use, as most places hold no expression

	LocaleID int
	Disabled bool // whether it, or a container around it, is switched off
	// withoutHandlers says that it, or a container around it, has DisableEventHandlers.
	withoutHandlers bool
	task            *pkgxml.Element // the nearest task around it, or nil

	variables []*Input          // that it declares
	named     map[string]*Input // the same, by name with and without the namespace, and by DTSID
	caller    *Place            // for a child package, the task that runs it
}

// packagePlace has the name that SSIS gives the root of every path.
func packagePlace(root *pkgxml.Element, caller *Place) *Place {
	outside := &Place{LocaleID: locale.DefaultID, caller: caller}
	return outside.enter("Package", root.Number("LocaleID"))
}

// enter returns a place inside p. A locale id of -1, or none, inherits.
func (p *Place) enter(step string, localeID int) *Place {
	inner := &Place{
		parent: p, step: step, size: p.size + len(step),
		LocaleID: p.LocaleID, Disabled: p.Disabled, withoutHandlers: p.withoutHandlers, task: p.task,
	}
	if localeID > 0 {
		inner.LocaleID = localeID
	}
	return inner
}

func (p *Place) declare(variable *Input) {
	if p.named == nil {
		p.named = map[string]*Input{}
	}
	p.variables = append(p.variables, variable)
	p.named[Qualified(variable.Name)] = variable
	p.named[variable.Name.Text] = variable
	if variable.id != "" {
		p.named[variable.id] = variable
	}
}

// Variable returns a variable or a parameter that is in scope at p, by its name or its DTSID, or nil.
// A child package also sees those of its parent.
func (p *Place) Variable(name string) *Input {
	name = strings.TrimSpace(name)
	if strings.HasPrefix(name, "{") {
		name = strings.ToUpper(name)
	} else {
		name = Qualified(variableName(name))
	}
	for at := p; at != nil; at = cmp.Or(at.parent, at.caller) {
		if variable := at.named[name]; variable != nil {
			return variable
		}
	}
	return nil
}

// OwnVariable returns what p itself declares under a name with its namespace, or nil.
func (p *Place) OwnVariable(name string) *Input { return p.named[name] }

// variableName reads the name of a variable, with or without its @ and brackets.
func variableName(written string) syntax.Name {
	return syntax.ParseName("@" + strings.TrimPrefix(strings.TrimSpace(written), "@"))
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
