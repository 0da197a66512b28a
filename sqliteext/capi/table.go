package capi

// #include "shim.h"
import "C"

import (
	"fmt"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/sqlfunc"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/vtab"
)

// table is a virtual table that SQLite is connected to.
type table struct {
	*vtab.Table
	session *session
}

var tables handles[table]

// step does a step of a scan, and returns its status.
func (t *table) step(c *C.ssis_table, step func() error) C.int {
	return t.session.guard(t.Name, &c.base.zErrMsg, func() error { return t.session.nested(step) })
}

//export ssisConnectFunction
func ssisConnectFunction(c *C.ssis_table, function *C.ssis_function, message **C.char) C.int {
	d := sessions.get(function.connection.call.session)
	t := sqlfunc.Tables[function.number].Table(&d.shared.Shared)
	return d.guard(t.Name, message, func() error { return d.declare(c, t) })
}

// ssisConnectModule gets the names of the module, the schema and the table, and then the arguments.
//
//export ssisConnectModule
func ssisConnectModule(c *C.ssis_table, function *C.ssis_function, argc C.int, argv **C.char, message **C.char) C.int {
	d := sessions.get(function.connection.call.session)
	module := &sqlfunc.Modules[function.number]
	var words []string
	for _, word := range unsafe.Slice(argv, argc) {
		words = append(words, C.GoString(word))
	}
	schema := words[1]
	name := words[2]
	args := words[3:]
	return d.guard(module.Name, message, func() error {
		defer d.endPulse()
		return d.shared.Connect(d, module, schema, name, args, func(t *vtab.Table) error { return d.declare(c, t) })
	})
}

func (d *session) declare(c *C.ssis_table, t *vtab.Table) error {
	if most := int(C.ssis_limit(d.db, C.HOST_LIMIT_COLUMN)); len(t.Columns) > most {
		message := fmt.Sprintf("with any hidden ones there are %d columns, and SQLite allows %d", len(t.Columns), most)
		return &expr.Error{Code: expr.CodeLimit, Message: message}
	}
	d.calls++
	status := C.ssis_declare(d.db, cString(t.Declaration()), cBool(t.DirectOnly()))
	d.calls--
	if status != C.HOST_OK {
		return d.lastError(status)
	}
	first, count := t.Arguments()
	c.handle = tables.add(&table{t, d})
	c.first_argument = C.int(first)
	c.arguments = C.int(count)
	return nil
}

//export ssisRename
func ssisRename(c *C.ssis_table, name *C.char) { tables.get(c.handle).Renamed(C.GoString(name)) }

//export ssisDrop
func ssisDrop(c *C.ssis_table) C.int {
	t := tables.get(c.handle)
	return t.session.guard(t.Name, &c.base.zErrMsg, func() error { return t.Drop(t.session) })
}

//export ssisNotify
func ssisNotify(c *C.ssis_table, event, savepoint C.int) C.int {
	events := [...]vtab.Event{
		C.SSIS_COMMIT:      vtab.Commit,
		C.SSIS_ROLLBACK:    vtab.Rollback,
		C.SSIS_SAVEPOINT:   vtab.Savepoint,
		C.SSIS_RELEASE:     vtab.Release,
		C.SSIS_ROLLBACK_TO: vtab.RollbackTo,
	}
	t := tables.get(c.handle)
	return t.session.guard(t.Name, &c.base.zErrMsg, func() error {
		t.Notify(events[event], int(savepoint))
		return nil
	})
}

//export ssisDisconnectTable
func ssisDisconnectTable(c *C.ssis_table) { tables.remove(c.handle) }

//export ssisPlan
func ssisPlan(c *C.ssis_table, info *C.struct_host_index_info) C.int {
	t := tables.get(c.handle)
	t.answerProbe()
	question, usages := questionOf(info)
	plan, possible := t.Plan(question)
	if !possible {
		return C.HOST_CONSTRAINT
	}
	if C.ssis_set_text(&info.idxStr, cString(plan.Text)) == 0 {
		return C.HOST_NOMEM
	}
	for n, i := range plan.Values {
		usages[i].argvIndex = C.int(n + 1)
		usages[i].omit = C.uchar(cBool(n < plan.Arguments))
	}
	info.needToFreeIdxStr = 1
	info.idxNum = C.int(plan.Arguments)
	info.estimatedCost = C.double(plan.Cost)
	info.estimatedRows = C.longlong(plan.Rows)
	return C.HOST_OK
}

// questionOf also returns where the answer for each equality goes.
func questionOf(info *C.struct_host_index_info) (vtab.Question, []*C.struct_host_index_constraint_usage) {
	question := vtab.Question{AllUsable: true, Used: uint64(info.colUsed)}
	var usages []*C.struct_host_index_constraint_usage
	for i, constraint := range unsafe.Slice(info.aConstraint, info.nConstraint) {
		if constraint.usable == 0 {
			question.AllUsable = false
		}
		if constraint.op != C.HOST_INDEX_CONSTRAINT_EQ && constraint.op != C.HOST_INDEX_CONSTRAINT_IS {
			continue
		}
		list := C.ssis_is_list(info, C.int(i))
		is := constraint.op == C.HOST_INDEX_CONSTRAINT_IS
		question.Equalities = append(question.Equalities, vtab.Equality{
			Column:    int(constraint.iColumn),
			Term:      int(constraint.iTermOffset),
			Usable:    constraint.usable != 0,
			Is:        is,
			Collation: C.GoString(C.ssis_collation(info, C.int(i))),
			List:      list > 0,
			MaybeList: list < 0 && !is,
		})
		usages = append(usages, &unsafe.Slice(info.aConstraintUsage, info.nConstraint)[i])
	}
	return question, usages
}
