/* What the C and Go halves of the shim share. */
#ifndef SSIS_SHIM_H
#define SSIS_SHIM_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "host.h"

#ifdef _WIN32
#define SSIS_PRIVATE
#else
#define SSIS_PRIVATE __attribute__((visibility("hidden")))
#endif

extern SSIS_PRIVATE const struct host_api_routines *ssis_host;

/* ssis_cell has the layout of typebridge.Cell. NULL is class 0. */
typedef struct {
  int64_t class;
  union {
    int64_t integer;
    double real;
  } number;
  const char *data;
  ptrdiff_t size;
} ssis_cell;

/* ssis_buffer is C memory for Go to write into, as C may keep no pointer into Go's. */
typedef struct {
  char *data;
  size_t capacity;
} ssis_buffer;

/* ssis_statement has the layout of sqlfunc.Statement. */
typedef struct {
  int64_t now; /* or 0 until Go reads the clock */
  int64_t max_size;
} ssis_statement;

/* ssis_call is the arguments and the result of a crossing into Go for a scalar function. */
typedef struct {
  uintptr_t session;
  uintptr_t site;
  ssis_cell *args;
  ssis_statement *statement;
  int measure; /* whether to set site_size */

  int status;
  ssis_cell result; /* with HOST_ERROR, the message */
  ssis_buffer text;
  size_t site_size;

  int named; /* these four describe a new site */
  int reads_clock;
  int wanted_count;
  const int *wanted;
} ssis_call;

/* ssis_connection lives as long as any function that was registered with it. */
typedef struct {
  sqlite3 *db;
  int references;
  ssis_call call;
  ssis_buffer args;
  struct ssis_site **cache;
  size_t cache_size;
} ssis_connection;

/* ssis_function is the user data of a registered function. */
typedef struct {
  ssis_connection *connection;
  int number; /* in Go's list of scalar functions, table functions or modules */
} ssis_function;

/* ssis_table is a table function, or a table of a module. */
typedef struct {
  struct host_vtab base;
  uintptr_t handle;
  int first_argument, arguments; /* the hidden columns that are a function's arguments */
} ssis_table;

/* ssis_rows is the next rows of a virtual table. */
typedef struct {
  uintptr_t reader;
  ssis_buffer positions; /* an int for each column: where a row has its cell, or -1 */
  int width;          /* the cells of a row, of which the last is its rowid */
  ssis_buffer memory; /* the cells, then their text */
  int count;
} ssis_rows;

/* The files that a connection may read. */
enum { SSIS_ALLOWED_FILES, SSIS_ALL_FILES, SSIS_NO_FILES };

/* ssis_batch is rows read from a statement, for Go to look at all at once. */
typedef struct {
  ssis_buffer cells, text;
  int rows;
  int max_rows; /* which a table that the statement reads may lower */
} ssis_batch;

/* ssis_active is a statement that has started and not ended. */
typedef struct {
  sqlite3_stmt *statement;
  const char *sql;
  int writes;
  int first_step; /* whether it has never yet come back from a step */
} ssis_active;

/* The steps of a transaction that a table hears of. */
enum { SSIS_COMMIT, SSIS_ROLLBACK, SSIS_SAVEPOINT, SSIS_RELEASE, SSIS_ROLLBACK_TO };

/* connection.c */
int ssis_init(sqlite3 *db, char **error, const struct host_api_routines *api);
SSIS_PRIVATE int ssis_start(sqlite3 *db, char **error, const struct host_api_routines *api, int files);
SSIS_PRIVATE int ssis_reserve(ssis_buffer *buffer, size_t size);
SSIS_PRIVATE void ssis_release(ssis_buffer *buffer);
SSIS_PRIVATE ssis_function *ssis_new_function(ssis_connection *connection, int number);
SSIS_PRIVATE void ssis_free_function(void *function);

/* scalar.c, site.c, table.c */
SSIS_PRIVATE int ssis_add_scalar(ssis_connection *connection, int number, const char *name, int arguments, int deterministic, int is_direct);
SSIS_PRIVATE void ssis_flush_cache(ssis_connection *connection);
SSIS_PRIVATE int ssis_add_table(ssis_connection *connection, int number, const char *name, int is_module);
SSIS_PRIVATE int ssis_declare(sqlite3 *db, const char *declaration, int direct_only);
SSIS_PRIVATE const char *ssis_collation(struct host_index_info *info, int constraint);
SSIS_PRIVATE int ssis_is_list(struct host_index_info *info, int constraint);
SSIS_PRIVATE int ssis_set_text(char **text, const char *value);

/* statement.c */
SSIS_PRIVATE int ssis_version(void);
SSIS_PRIVATE int ssis_limit(sqlite3 *db, int which);
SSIS_PRIVATE const char *ssis_message(sqlite3 *db);
SSIS_PRIVATE int ssis_prepare(sqlite3 *db, const char *sql, sqlite3_stmt **statement, int *single_query);
SSIS_PRIVATE int64_t ssis_last_rowid(sqlite3 *db);
SSIS_PRIVATE int ssis_in_transaction(sqlite3 *db);
SSIS_PRIVATE int ssis_interrupted(sqlite3 *db);
SSIS_PRIVATE ssis_active ssis_next_active(sqlite3 *db, sqlite3_stmt *statement);
SSIS_PRIVATE int ssis_has_column(sqlite3 *db, const char *schema, const char *table, const char *column);
SSIS_PRIVATE int ssis_parameter_count(sqlite3_stmt *statement);
SSIS_PRIVATE int ssis_column_count(sqlite3_stmt *statement);
SSIS_PRIVATE const char *ssis_column_name(sqlite3_stmt *statement, int column);
SSIS_PRIVATE const char *ssis_column_type(sqlite3_stmt *statement, int column);
SSIS_PRIVATE int ssis_scan(sqlite3_stmt *statement, const int *columns, int count, int max_rows, ssis_batch *batch);
SSIS_PRIVATE void ssis_finalize(sqlite3_stmt *statement);

/* ssis_read borrows a value as a cell. It returns 0 if SQLite ran out of memory. */
static inline int ssis_read(sqlite3_value *value, ssis_cell *cell) {
  const struct host_api_routines *host = ssis_host;
  *cell = (ssis_cell){.class = host->value_type(value)};
  switch (cell->class) {
  case HOST_INTEGER:
    cell->number.integer = host->value_int64(value);
    return 1;
  case HOST_FLOAT:
    cell->number.real = host->value_double(value);
    return 1;
  case HOST_TEXT: /* the pointer comes first, as getting it may convert the text and change its size */
    cell->data = (const char *)host->value_text(value);
    cell->size = host->value_bytes(value);
    return cell->data != NULL;
  case HOST_BLOB: /* an empty one has no pointer, and a failure may leave no size */
    cell->size = host->value_bytes(value);
    cell->data = host->value_blob(value);
    return cell->data != NULL || cell->size == 0;
  default:
    cell->class = 0;
    return 1;
  }
}

/* ssis_result copies a cell, whose bytes end in a NUL, into a result. Empty text and bytes still have a pointer, or they would be NULL. */
static inline void ssis_result(sqlite3_context *context, const ssis_cell *cell) {
  const struct host_api_routines *host = ssis_host;
  switch (cell->class) {
  case HOST_INTEGER:
    host->result_int64(context, cell->number.integer);
    break;
  case HOST_FLOAT:
    host->result_double(context, cell->number.real);
    break;
  case HOST_TEXT: { /* without a size, SQLite copies the NUL too, and need not grow the text to add one when it is read */
    const char *text = cell->size ? cell->data : "";
    host->result_text(context, text, strlen(text) == (size_t)cell->size ? -1 : (int)cell->size, HOST_TRANSIENT);
    break;
  }
  case HOST_BLOB:
    host->result_blob(context, cell->size ? cell->data : "", (int)cell->size, HOST_TRANSIENT);
    break;
  default:
    host->result_null(context);
  }
}

#endif
