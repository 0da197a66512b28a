package capi

// #include "shim.h"
import "C"

import (
	"fmt"
	"strings"
	"unsafe"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/sqlfunc"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/vtab"
)

// table is a virtual table that SQLite is connected to.
type table struct {
	*vtab.Table
	session    *session
	name, args string // of a module's table
}

var tables handles[table]

func (t *table) key() string { return t.args + "\x00" + t.name }

// step runs a step of a scan, and returns its status.
func (t *table) step(c *C.ssis_table, step func() error) C.int {
	return t.session.guard(t.Name, &c.base.zErrMsg, func() error { return t.session.nested(step) })
}

//export ssisConnectFunction
func ssisConnectFunction(c *C.ssis_table, function *C.ssis_function, message **C.char) C.int {
	t := &table{Table: sqlfunc.Tables[function.number].Table(), session: sessions.get(function.connection.call.session)}
	return t.session.guard(t.Name, message, func() error { return t.declare(c) })
}

// ssisConnectModule gets the names of the module, the schema and the table, and then the arguments.
// SQLite connects anew whenever it reads the schema again. The table then stays what it was, even if its file is gone.
//
//export ssisConnectModule
func ssisConnectModule(c *C.ssis_table, function *C.ssis_function, argc C.int, argv **C.char, message **C.char) C.int {
	module, d := &sqlfunc.Modules[function.number], sessions.get(function.connection.call.session)
	var words []string
	for _, word := range unsafe.Slice(argv, argc) {
		words = append(words, C.GoString(word))
	}
	schema, args := words[1], words[3:]
	t := &table{session: d, name: words[2], args: module.Name + "\x00" + schema + "\x00" + strings.Join(args, "\x00")}
	return d.guard(module.Name, message, func() (err error) {
		if t.Table = d.created[t.key()]; t.Table == nil {
			if t.Table, err = module.Table(d, schema, args); err != nil {
				return err
			}
		}
		if err = t.declare(c); err == nil {
			d.created[t.key()] = t.Table
		}
		return err
	})
}

func (t *table) declare(c *C.ssis_table) error {
	d := t.session
	if most := int(C.ssis_limit(d.db, C.HOST_LIMIT_COLUMN)); len(t.Columns) > most {
		return &expr.Error{Code: expr.CodeLimit, Message: fmt.Sprintf("with any hidden ones there are %d columns, and SQLite allows %d", len(t.Columns), most)}
	}
	d.calls++
	status := C.ssis_declare(d.db, cString(t.Declaration()), cBool(t.DirectOnly()))
	if d.calls--; status != C.HOST_OK {
		return d.lastError(status)
	}
	first, count := t.Arguments()
	c.handle, c.first_argument, c.arguments = tables.add(t), C.int(first), C.int(count)
	return nil
}

//export ssisRename
func ssisRename(c *C.ssis_table, name *C.char) {
	t := tables.get(c.handle)
	delete(t.session.created, t.key())
	t.name = C.GoString(name)
	t.session.created[t.key()] = t.Table
}

//export ssisDisconnectTable
func ssisDisconnectTable(c *C.ssis_table, dropped C.int) {
	if t := tables.get(c.handle); dropped != 0 {
		delete(t.session.created, t.key())
	}
	tables.remove(c.handle)
}

//export ssisPlan
func ssisPlan(c *C.ssis_table, info *C.struct_host_index_info) C.int {
	t := tables.get(c.handle)
	t.answerProbe()
	var equalities []vtab.Equality
	var usages []*C.struct_host_index_constraint_usage
	for i, constraint := range unsafe.Slice(info.aConstraint, info.nConstraint) {
		if constraint.op != C.HOST_INDEX_CONSTRAINT_EQ {
			continue
		}
		list := C.ssis_is_list(info, C.int(i))
		equalities = append(equalities, vtab.Equality{
			Column: int(constraint.iColumn), Usable: constraint.usable != 0, List: list > 0, MaybeList: list < 0,
			Binary: strings.EqualFold(C.GoString(C.ssis_collation(info, C.int(i))), "BINARY"),
		})
		usages = append(usages, &unsafe.Slice(info.aConstraintUsage, info.nConstraint)[i])
	}
	plan, possible := t.Plan(equalities, uint64(info.colUsed))
	if !possible {
		return C.HOST_CONSTRAINT
	}
	if C.ssis_set_text(&info.idxStr, cString(plan.Text)) == 0 {
		return C.HOST_NOMEM
	}
	for n, i := range plan.Values {
		usages[i].argvIndex, usages[i].omit = C.int(n+1), C.uchar(cBool(n < plan.Arguments))
	}
	info.needToFreeIdxStr, info.idxNum = 1, C.int(plan.Arguments)
	info.estimatedCost, info.estimatedRows = C.double(plan.Cost), C.longlong(plan.Rows)
	return C.HOST_OK
}
