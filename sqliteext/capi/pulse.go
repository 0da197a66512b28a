package capi

// #include "shim.h"
import "C"

import (
	"errors"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
)

// pulseQuery takes several thousand steps of SQLite's machine for each of its endless rows.
const pulseQuery = "WITH RECURSIVE ssis_pulse(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM ssis_pulse) " +
	"SELECT n FROM ssis_pulse WHERE n % 500 = 0"

// pulse lets the user's progress handler be called during long work of ours. SQLite calls it only
// after so many steps of one statement, and no extension can ask for it. So we keep a query going.
type pulse struct {
	quietSince time.Time // when SQLite last ran, near enough; zero until this call from it first asks
	query      host.Statement
	refused    bool // by an authorizer, for example
	stopped    bool // by the handler, which says so only once
}

// beat takes a row of the query, if SQLite has not run for a while. It fails once the handler has said to stop.
func (d *session) beat() error {
	p := &d.pulse
	if p.quietSince.IsZero() {
		p.quietSince = time.Now()
	}
	if !p.stopped && !p.refused && time.Since(p.quietSince) >= host.Patience {
		err := d.takePulse()
		e, ok := errors.AsType[*host.Error](err)
		if ok && !e.Refusal() && e.Code != C.HOST_INTERRUPT && e.Code != C.HOST_ABORT {
			return err
		}
		p.stopped = ok && e.Code == C.HOST_INTERRUPT
		p.refused = err != nil
		p.quietSince = time.Now()
	}
	if p.stopped {
		return errInterrupted
	}
	return nil
}

func (d *session) takePulse() (err error) {
	p := &d.pulse
	if p.query == nil {
		p.query, err = d.PrepareOwn(pulseQuery)
		if err != nil {
			return err
		}
	}
	_, _, err = p.query.Scan(nil, 1)
	return err
}

// endPulse ends the query along with the outermost scan or CREATE, as it would keep the connection from closing.
func (d *session) endPulse() {
	if d.calls > 0 {
		return
	}
	if d.pulse.query != nil {
		d.pulse.query.Close()
	}
	d.pulse = pulse{}
}
