/* A run's private connection: what its C and Go halves share. */
#ifndef SSIS_PRIVATE_H
#define SSIS_PRIVATE_H

#include "shim.h"

/* The message of a statement whose callback failed. Go has kept the error itself. */
#define SSIS_CALLBACK_FAILED "sqlite-ssis: a callback failed"

/* What SQLite wants of an aggregate. */
enum { SSIS_ADD, SSIS_REMOVE, SSIS_VALUE, SSIS_FINAL };

/* ssis_callback is the arguments and the result of a crossing into a function that Go has added. */
typedef struct {
  uintptr_t function;
  ssis_cell *args;
  int argc;
  int status;
  ssis_cell result;
} ssis_callback;

/* ssis_done is how far ssis_exec_rows got. */
typedef struct {
  int status;
  int64_t rows, changes;
} ssis_done;

/* ssis_prepared is a statement, and how many bytes of SQL it took. */
typedef struct {
  int status;
  sqlite3_stmt *statement;
  size_t length;
} ssis_prepared;

SSIS_PRIVATE int ssis_can_guard(void);
SSIS_PRIVATE int ssis_open_private(sqlite3 **db, const char *pragmas, uintptr_t handle);
SSIS_PRIVATE void ssis_close_private(sqlite3 *db);
SSIS_PRIVATE int ssis_changes(sqlite3 *db);

SSIS_PRIVATE ssis_prepared ssis_prepare_private(sqlite3 *db, const char *sql, int flags);
SSIS_PRIVATE void ssis_reset(sqlite3_stmt *statement);
SSIS_PRIVATE int ssis_bind_row(sqlite3_stmt *statement, const ssis_cell *cells, int count);
SSIS_PRIVATE ssis_done ssis_exec_rows(sqlite3 *db, sqlite3_stmt *statement, const ssis_cell *cells, int width, int64_t rows);

SSIS_PRIVATE int ssis_add_private_scalar(sqlite3 *db, const char *name, int arguments, int deterministic, uintptr_t function);
SSIS_PRIVATE int ssis_add_private_aggregate(sqlite3 *db, const char *name, int arguments, uintptr_t function);
SSIS_PRIVATE int ssis_add_private_collation(sqlite3 *db, const char *name, uintptr_t function);

#endif
