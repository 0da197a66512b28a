/* A run's private connection: opening and guarding it, running rows of arguments, and calling back into Go. */
#include "private.h"

#include "_cgo_export.h"

/* Steps of SQLite's machine between two looks at the clock. Few, as each may call a slow function. */
#define STEPS_PER_PROGRESS 2000

static int progress(void *handle) { return ssisPrivateProgress((uintptr_t)handle); }

static int authorize(void *handle, int action, const char *first, const char *second, const char *schema, const char *inner) {
  switch (action) {
  case HOST_ATTACH:
  case HOST_DETACH:
  case HOST_CREATE_VTABLE:
    return HOST_DENY;
  case HOST_PRAGMA:
  case HOST_ALTER_TABLE:
    return ssisPrivateAllows((uintptr_t)handle, action, (char *)first) ? HOST_OK : HOST_DENY;
  case HOST_FUNCTION:
    return ssisPrivateAllows((uintptr_t)handle, action, (char *)second) ? HOST_OK : HOST_DENY;
  default:
    return HOST_OK;
  }
}

/* An SQLite can be built without either routine. */
int ssis_can_guard(void) { return ssis_host->set_authorizer && ssis_host->progress_handler; }

/* From 3.38 to 3.41 a join's Bloom filter hashes a text by its length, and so loses rows that a collation finds equal.
 * The filter can be turned off only through the interface for tests, or else with the automatic indexes that it serves. */
static int avoid_bloom_filters(sqlite3 *db) {
  const struct host_api_routines *host = ssis_host;
  const unsigned bloom_filter = 0x80000, bloom_pulldown = 0x100000;
  if (ssis_version() < 3038000 || ssis_version() >= 3042000) return HOST_OK;
  if (host->test_control && host->compileoption_used && !host->compileoption_used("UNTESTABLE")) {
    return host->test_control(HOST_TESTCTRL_OPTIMIZATIONS, db, bloom_filter | bloom_pulldown);
  }
  return host->exec(db, "PRAGMA automatic_index = OFF", NULL, NULL, NULL);
}

/* The guards come last, and so replace any that an automatic extension has set. Even after an error, db must be closed. */
int ssis_open_private(sqlite3 **db, const char *pragmas, uintptr_t handle) {
  const struct host_api_routines *host = ssis_host;
  int status = host->open_v2("", db, HOST_OPEN_READWRITE | HOST_OPEN_CREATE | HOST_OPEN_NOMUTEX | HOST_OPEN_PRIVATECACHE, NULL);
  if (status == HOST_OK) status = host->extended_result_codes(*db, 1);
  if (status == HOST_OK) status = host->db_config(*db, HOST_DBCONFIG_DQS_DML, 0, (int *)NULL);
  if (status == HOST_OK) status = host->db_config(*db, HOST_DBCONFIG_DQS_DDL, 0, (int *)NULL);
  if (status == HOST_OK) status = host->set_authorizer(*db, NULL, NULL);
  if (status == HOST_OK) status = host->exec(*db, pragmas, NULL, NULL, NULL);
  if (status == HOST_OK) status = avoid_bloom_filters(*db);
  if (status == HOST_OK) status = host->set_authorizer(*db, authorize, (void *)handle);
  if (status == HOST_OK) host->progress_handler(*db, STEPS_PER_PROGRESS, progress, (void *)handle);
  return status;
}

void ssis_close_private(sqlite3 *db) { ssis_host->close_v2(db); }

int ssis_changes(sqlite3 *db) { return ssis_host->changes(db); }

ssis_prepared ssis_prepare_private(sqlite3 *db, const char *sql, int flags) {
  ssis_prepared prepared = {0};
  const char *rest = sql;
  prepared.status = ssis_host->prepare_v3(db, sql, -1, flags, &prepared.statement, &rest);
  prepared.length = rest - sql;
  return prepared;
}

void ssis_reset(sqlite3_stmt *statement) { ssis_host->reset(statement); }

/* The bytes are not copied. They must stay until the statement is reset, and be bound anew before it runs again. */
static inline int bind(sqlite3_stmt *statement, int parameter, const ssis_cell *cell) {
  const struct host_api_routines *host = ssis_host;
  switch (cell->class) {
  case HOST_INTEGER:
    return host->bind_int64(statement, parameter, cell->number.integer);
  case HOST_FLOAT:
    return host->bind_double(statement, parameter, cell->number.real);
  case HOST_TEXT:
    return host->bind_text(statement, parameter, cell->size ? cell->data : "", (int)cell->size, HOST_STATIC);
  case HOST_BLOB:
    return host->bind_blob(statement, parameter, cell->size ? cell->data : "", (int)cell->size, HOST_STATIC);
  default:
    return host->bind_null(statement, parameter);
  }
}

int ssis_bind_row(sqlite3_stmt *statement, const ssis_cell *cells, int count) {
  for (int i = 0; i < count; i++) {
    int status = bind(statement, i + 1, &cells[i]);
    if (status != HOST_OK) return status;
  }
  return HOST_OK;
}

/* ssis_exec_rows runs a statement to its end for each row of cells, and leaves it reset. */
ssis_done ssis_exec_rows(sqlite3 *db, sqlite3_stmt *statement, const ssis_cell *cells, int width, int64_t rows) {
  const struct host_api_routines *host = ssis_host;
  ssis_done done = {0};
  for (; done.rows < rows; done.rows++) {
    done.status = width ? ssis_bind_row(statement, cells + done.rows * width, width) : HOST_OK;
    if (done.status != HOST_OK) break;
    while (host->step(statement) == HOST_ROW) continue;
    done.status = host->reset(statement);
    if (done.status != HOST_OK) break;
    done.changes += host->changes(db);
  }
  return done;
}

/* read_arguments borrows the arguments of a call. It returns 0 if SQLite ran out of memory. */
static inline int read_arguments(sqlite3_context *context, ssis_callback *call, sqlite3_value **argv) {
  call->function = (uintptr_t)ssis_host->user_data(context);
  call->status = HOST_NOMEM;
  for (int i = 0; i < call->argc; i++) {
    if (!ssis_read(argv[i], &call->args[i])) return 0;
  }
  return 1;
}

static inline void answer(sqlite3_context *context, const ssis_callback *call, int has_result) {
  if (call->status == HOST_NOMEM) {
    ssis_host->result_error_nomem(context);
  } else if (call->status != HOST_OK) {
    ssis_host->result_error(context, SSIS_CALLBACK_FAILED, -1);
  } else if (has_result) {
    ssis_result(context, &call->result);
  }
}

static void scalar(sqlite3_context *context, int argc, sqlite3_value **argv) {
  ssis_cell args[argc + 1];
  ssis_callback call = {.args = args, .argc = argc};
  if (read_arguments(context, &call, argv)) ssisPrivateScalar(&call);
  answer(context, &call, 1);
}

/* A group's memory holds the handle of its state, which is 0 at first. SQLite always finishes a group that has memory. */
static void aggregate(sqlite3_context *context, int request, int argc, sqlite3_value **argv) {
  ssis_cell args[argc + 1];
  ssis_callback call = {.args = args, .argc = argc};
  uintptr_t *state = ssis_host->aggregate_context(context, sizeof *state);
  if (read_arguments(context, &call, argv) && state) ssisPrivateAggregate(&call, request, state);
  answer(context, &call, request == SSIS_VALUE || request == SSIS_FINAL);
}

static void aggregate_add(sqlite3_context *context, int argc, sqlite3_value **argv) { aggregate(context, SSIS_ADD, argc, argv); }

static void aggregate_remove(sqlite3_context *context, int argc, sqlite3_value **argv) { aggregate(context, SSIS_REMOVE, argc, argv); }

static void aggregate_value(sqlite3_context *context) { aggregate(context, SSIS_VALUE, 0, NULL); }

static void aggregate_final(sqlite3_context *context) { aggregate(context, SSIS_FINAL, 0, NULL); }

static int compare(void *function, int a_size, const void *a, int b_size, const void *b) {
  return ssisPrivateCompare((uintptr_t)function, (char *)a, a_size, (char *)b, b_size);
}

int ssis_add_private_scalar(sqlite3 *db, const char *name, int arguments, int deterministic, uintptr_t function) {
  int flags = HOST_UTF8 | HOST_INNOCUOUS | (deterministic ? HOST_DETERMINISTIC : 0);
  return ssis_host->create_function_v2(db, name, arguments, flags, (void *)function, scalar, NULL, NULL, NULL);
}

int ssis_add_private_aggregate(sqlite3 *db, const char *name, int arguments, uintptr_t function) {
  return ssis_host->create_window_function(db, name, arguments, HOST_UTF8 | HOST_INNOCUOUS, (void *)function,
                                           aggregate_add, aggregate_final, aggregate_value, aggregate_remove, NULL);
}

int ssis_add_private_collation(sqlite3 *db, const char *name, uintptr_t function) {
  return ssis_host->create_collation_v2(db, name, HOST_UTF8, (void *)function, compare, NULL);
}
