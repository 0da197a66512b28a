package bind

import (
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
)

const (
	recentPlans = 8
	maxPlanSize = 4 << 20 // for all the plans of one program
)

// plans caches the plans of a program. Which of them a row gets never changes its result.
type plans struct {
	usual  atomic.Pointer[plan]    // the newest that compiled, unless the arguments have settings to apply first
	recent atomic.Pointer[[]*plan] // newest first; read without the lock
	size   atomic.Int64

	lock   sync.Mutex
	byKey  map[string]*plan
	key    []byte
	latest []*variant.Tag // for each slot, the last type seen that was not NULL
}

func (p *Program) planFor(l *locale.Locale, args []variant.Value) *plan {
	if recent := p.plans.recent.Load(); recent != nil {
		for _, pl := range *recent {
			if pl.fits(l, args) {
				return pl
			}
		}
	}
	return p.findPlan(l, args)
}

func (p *Program) findPlan(l *locale.Locale, args []variant.Value) *plan {
	c := &p.plans
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.latest == nil {
		c.latest = make([]*variant.Tag, len(p.slots))
	}
	tags := p.tagsOf(args)
	for i, tag := range tags {
		if tag != nil {
			c.latest[i] = tag
		}
	}
	// First try the types that the NULLs of this row had in earlier rows: most plans take NULL as well.
	if pl := p.cachedPlan(l, c.latest); pl.fits(l, args) {
		return pl
	}
	return p.cachedPlan(l, tags)
}

// tagsOf returns the type of the value of each undeclared slot.
func (p *Program) tagsOf(args []variant.Value) []*variant.Tag {
	tags := make([]*variant.Tag, len(p.slots))
	for i, s := range p.slots {
		if s.Declared.Kind == dt.Null {
			tags[i] = args[s.position].Tag()
		}
	}
	return tags
}

func (p *Program) cachedPlan(l *locale.Locale, tags []*variant.Tag) *plan {
	c := &p.plans
	c.key = append(c.key[:0], byte(l.ID), byte(l.ID>>8))
	for _, tag := range tags {
		switch {
		case tag == nil:
			c.key = append(c.key, byte(variant.Null))
		case tag.IsPlain:
			c.key = append(c.key, byte(tag.Family))
		default:
			c.key = fmt.Appendf(c.key, "(%s)", tag.Type)
		}
	}
	if pl := c.byKey[string(c.key)]; pl != nil {
		return pl
	}
	recent := []*plan{p.newPlan(l, tags)}
	if c.byKey == nil || c.size.Load()+int64(p.treeSize) > maxPlanSize && len(c.byKey) >= recentPlans/2 {
		c.byKey = map[string]*plan{}
		c.size.Store(0)
	} else {
		older := *c.recent.Load()
		recent = append(recent, older[:min(len(older), recentPlans-1)]...)
	}
	c.byKey[string(c.key)] = recent[0]
	c.size.Add(int64(p.treeSize))
	c.recent.Store(&recent)
	if recent[0].err == nil && p.settings == noSettings {
		c.usual.Store(recent[0])
	}
	return recent[0]
}
