/* The virtual tables: table functions, and the tables of modules. Go fills a batch of rows at a time, and SQLite reads them here. */
#include "_cgo_export.h"

#define MAX_ARGUMENTS 3
#define FIRST_WITH_VTAB_IN 3038000

typedef struct {
  struct host_vtab_cursor base;
  ssis_rows rows;
  const ssis_cell *row;                    /* in rows, whose count includes it and those after it */
  ssis_buffer values;                      /* the cells that start a scan */
  sqlite3_value *arguments[MAX_ARGUMENTS]; /* the values of a function's hidden columns */
} cursor;

static ssis_table *table_of(const cursor *c) { return (ssis_table *)c->base.pVtab; }

int ssis_declare(sqlite3 *db, const char *declaration, int direct_only) {
  int status = ssis_host->declare_vtab(db, declaration);
  return status == HOST_OK ? ssis_host->vtab_config(db, direct_only ? HOST_VTAB_DIRECTONLY : HOST_VTAB_INNOCUOUS) : status;
}

/* ssis_set_text replaces a string that SQLite will free. It returns 0 if there is no memory. */
int ssis_set_text(char **text, const char *value) {
  ssis_host->free(*text);
  return (*text = ssis_host->mprintf("%s", value)) != NULL;
}

const char *ssis_collation(struct host_index_info *info, int constraint) {
  return ssis_host->vtab_collation((sqlite3_index_info *)info, constraint);
}

/* ssis_is_list returns whether an equality is an IN, or -1 if this SQLite cannot tell. */
int ssis_is_list(struct host_index_info *info, int constraint) {
  if (ssis_host->libversion_number() < FIRST_WITH_VTAB_IN) return -1;
  return ssis_host->vtab_in((sqlite3_index_info *)info, constraint, -1);
}

static int table_disconnect(struct host_vtab *vtab) {
  ssis_table *table = (ssis_table *)vtab;
  if (table->handle) ssisDisconnectTable(table);
  ssis_host->free(vtab->zErrMsg);
  free(vtab);
  return HOST_OK;
}

static int connected(ssis_table *table, int status, struct host_vtab **vtab) {
  if (status == HOST_OK) {
    *vtab = &table->base;
  } else if (table) {
    table_disconnect(&table->base);
  }
  return status;
}

static int function_connect(sqlite3 *db, void *function, int argc, const char *const *argv, struct host_vtab **vtab, char **error) {
  ssis_table *table = calloc(1, sizeof *table);
  return connected(table, table ? ssisConnectFunction(table, function, error) : HOST_NOMEM, vtab);
}

static int module_connect(sqlite3 *db, void *module, int argc, const char *const *argv, struct host_vtab **vtab, char **error) {
  ssis_table *table = calloc(1, sizeof *table);
  return connected(table, table ? ssisConnectModule(table, module, argc, (char **)argv, error) : HOST_NOMEM, vtab);
}

static int table_destroy(struct host_vtab *vtab) {
  int status = ssisDrop((ssis_table *)vtab);
  return status == HOST_OK ? table_disconnect(vtab) : status;
}

/* SQLite calls these only for a table that was created in the transaction. */
static int table_commit(struct host_vtab *vtab) { return ssisNotify((ssis_table *)vtab, SSIS_COMMIT, 0); }

static int table_rollback(struct host_vtab *vtab) { return ssisNotify((ssis_table *)vtab, SSIS_ROLLBACK, 0); }

static int table_savepoint(struct host_vtab *vtab, int number) { return ssisNotify((ssis_table *)vtab, SSIS_SAVEPOINT, number); }

static int table_release(struct host_vtab *vtab, int number) { return ssisNotify((ssis_table *)vtab, SSIS_RELEASE, number); }

static int table_rollback_to(struct host_vtab *vtab, int number) { return ssisNotify((ssis_table *)vtab, SSIS_ROLLBACK_TO, number); }

static int table_rename(struct host_vtab *vtab, const char *name) {
  ssisRename((ssis_table *)vtab, (char *)name);
  return HOST_OK;
}

static int table_best_index(struct host_vtab *vtab, struct host_index_info *info) { return ssisPlan((ssis_table *)vtab, info); }

static int cursor_open(struct host_vtab *vtab, struct host_vtab_cursor **base) {
  cursor *c = calloc(1, sizeof *c);
  if (!c) return HOST_NOMEM;
  ssisOpen((ssis_table *)vtab, &c->rows);
  *base = &c->base;
  return HOST_OK;
}

static void free_arguments(cursor *c) {
  for (int i = 0; i < MAX_ARGUMENTS; i++) ssis_host->value_free(c->arguments[i]);
  memset(c->arguments, 0, sizeof c->arguments);
}

static int cursor_close(struct host_vtab_cursor *base) {
  cursor *c = (cursor *)base;
  ssisClose(table_of(c), &c->rows);
  ssis_release(&c->rows.positions);
  ssis_release(&c->rows.memory);
  ssis_release(&c->values);
  free_arguments(c);
  free(c);
  return HOST_OK;
}

static int filled(cursor *c, int status) {
  c->row = (const ssis_cell *)c->rows.memory.data;
  return status;
}

/* The first of the values are a function's arguments, and the others keys to look up. */
static int cursor_filter(struct host_vtab_cursor *base, int arguments, const char *plan, int argc, sqlite3_value **argv) {
  cursor *c = (cursor *)base;
  c->rows.count = 0;
  free_arguments(c);
  if (!ssis_reserve(&c->values, argc * sizeof(ssis_cell))) return HOST_NOMEM;
  ssis_cell *values = (ssis_cell *)c->values.data;
  for (int i = 0; i < argc; i++) {
    if (i < arguments && !(c->arguments[i] = ssis_host->value_dup(argv[i]))) return HOST_NOMEM;
    if (!ssis_read(argv[i], &values[i])) return HOST_NOMEM;
  }
  return filled(c, ssisStart(table_of(c), &c->rows, (char *)plan, values, argc));
}

static int cursor_next(struct host_vtab_cursor *base) {
  cursor *c = (cursor *)base;
  c->row += c->rows.width;
  return --c->rows.count > 0 ? HOST_OK : filled(c, ssisFill(table_of(c), &c->rows));
}

static int cursor_eof(struct host_vtab_cursor *base) { return ((cursor *)base)->rows.count <= 0; }

static int cursor_column(struct host_vtab_cursor *base, sqlite3_context *context, int column) {
  cursor *c = (cursor *)base;
  int argument = column - table_of(c)->first_argument;
  if (argument >= table_of(c)->arguments) {
    column -= table_of(c)->arguments;
  } else if (argument >= 0) {
    if (c->arguments[argument]) ssis_host->result_value(context, c->arguments[argument]);
    return HOST_OK;
  }
  int position = ((const int *)c->rows.positions.data)[column];
  if (position >= 0) {
    ssis_result(context, c->row + position);
  } else { /* NULL would be a wrong answer */
    ssis_host->result_error(context, "sqlite-ssis: internal: SQLite reads a column that its plan left out", -1);
  }
  return HOST_OK;
}

static int cursor_rowid(struct host_vtab_cursor *base, long long *rowid) {
  cursor *c = (cursor *)base;
  *rowid = c->row[c->rows.width - 1].number.integer;
  return HOST_OK;
}

#define READING \
  .xBestIndex = table_best_index, .xDisconnect = table_disconnect, .xOpen = cursor_open, .xClose = cursor_close, \
  .xFilter = cursor_filter, .xNext = cursor_next, .xEof = cursor_eof, .xColumn = cursor_column, .xRowid = cursor_rowid

/* Without xCreate it is eponymous only: it exists as a function, and CREATE VIRTUAL TABLE cannot make one. */
static const struct host_module function_methods = {.xConnect = function_connect, READING};

/* With xCreate the same as xConnect, SQLite asks even when the module is called as a function, and Go can say what to write. */
static const struct host_module module_methods = {
    .iVersion = 2, /* with savepoints */
    .xCreate = module_connect, .xConnect = module_connect, .xDestroy = table_destroy, .xRename = table_rename,
    .xCommit = table_commit, .xRollback = table_rollback,
    .xSavepoint = table_savepoint, .xRelease = table_release, .xRollbackTo = table_rollback_to,
    READING};

int ssis_add_table(ssis_connection *connection, int number, const char *name, int is_module) {
  if (!ssis_host->create_module_v2) return HOST_OK; /* an SQLite without virtual tables still gets the scalar functions */
  ssis_function *function = ssis_new_function(connection, number);
  if (!function) return HOST_NOMEM;
  /* If this fails, SQLite calls the destructor itself. */
  return ssis_host->create_module_v2(connection->db, name, is_module ? &module_methods : &function_methods, function, ssis_free_function);
}
