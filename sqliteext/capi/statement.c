/* Queries that Go runs on the connection, read a batch of rows per crossing. */
#include "shim.h"

/* A batch ends early once it holds this much, so that wide rows and long values take no more memory than others. */
#define BATCH_BYTES (512 << 10)

/* Another core has just read the memory of a batch, and each line must be claimed back before it can be written. */
#define PREFETCH 1024

static inline void prefetch_for_writing(uintptr_t address) {
#ifdef __x86_64__ /* the builtin only asks for reading here, unless the whole file is built for newer processors */
  __asm__("prefetchw (%0)" : : "r"(address));
#else
  __builtin_prefetch((const void *)address, 1);
#endif
}

int ssis_version(void) { return ssis_host->libversion_number(); }

int ssis_limit(sqlite3 *db, int which) { return ssis_host->limit(db, which, -1); }

const char *ssis_message(sqlite3 *db) { return ssis_host->errmsg(db); }

int ssis_prepare(sqlite3 *db, const char *sql, sqlite3_stmt **statement, int *single_query) {
  const char *rest = "";
  int status = ssis_host->prepare_v2(db, sql, -1, statement, &rest);
  *single_query = *statement && !*rest && ssis_host->stmt_readonly(*statement);
  return status;
}

/* sqlite3_is_interrupted is too new. But the tokenizer has always looked, and a blank compiles to nothing that a trace would show. */
int ssis_interrupted(sqlite3 *db) {
  sqlite3_stmt *none;
  return ssis_host->prepare_v2(db, " ", -1, &none, NULL) == HOST_INTERRUPT;
}

int64_t ssis_last_rowid(sqlite3 *db) { return ssis_host->last_insert_rowid(db); }

int ssis_in_transaction(sqlite3 *db) { return !ssis_host->get_autocommit(db); }

/* ssis_next_active returns the next statement that has started and not ended, or the first after NULL. */
ssis_active ssis_next_active(sqlite3 *db, sqlite3_stmt *statement) {
  const struct host_api_routines *host = ssis_host;
  while ((statement = host->next_stmt(db, statement))) {
    if (!host->stmt_busy(statement)) continue;
    int first_step = host->stmt_status(statement, HOST_STMTSTATUS_VM_STEP, 0) == 0;
    return (ssis_active){statement, host->sql(statement), !host->stmt_readonly(statement), first_step};
  }
  return (ssis_active){0};
}

int ssis_has_column(sqlite3 *db, const char *schema, const char *table, const char *column) {
  return ssis_host->table_column_metadata(db, *schema ? schema : NULL, table, *column ? column : NULL, NULL, NULL, NULL, NULL, NULL);
}

int ssis_parameter_count(sqlite3_stmt *statement) { return ssis_host->bind_parameter_count(statement); }

int ssis_column_count(sqlite3_stmt *statement) { return ssis_host->column_count(statement); }

const char *ssis_column_name(sqlite3_stmt *statement, int column) { return ssis_host->column_name(statement, column); }

/* An SQLite built with SQLITE_OMIT_DECLTYPE has no such routine. */
const char *ssis_column_type(sqlite3_stmt *statement, int column) {
  return ssis_host->column_decltype ? ssis_host->column_decltype(statement, column) : NULL;
}

void ssis_finalize(sqlite3_stmt *statement) { ssis_host->finalize(statement); }

/* keep_text copies a cell's bytes to the end of the batch's text. If that has to move, the cells before it follow. */
static inline int keep_text(ssis_batch *batch, ssis_cell *cell, size_t used) {
  if (used + cell->size > batch->text.capacity) {
    if (!ssis_reserve(&batch->text, used + cell->size)) return 0;
    char *text = batch->text.data;
    for (ssis_cell *earlier = (ssis_cell *)batch->cells.data; earlier < cell; text += earlier++->size) {
      if (earlier->size) earlier->data = text;
    }
  }
  cell->data = memcpy(batch->text.data + used, cell->data, cell->size);
  return 1;
}

/* ssis_scan returns HOST_ROW if there may be more rows, HOST_DONE, or an error. The rows before either are in the batch.
 * The values count as protected: a virtual table's method holds the connection's mutex, and a private one has none. */
int ssis_scan(sqlite3_stmt *statement, const int *columns, int count, int max_rows, ssis_batch *batch) {
  size_t row_size = count * sizeof(ssis_cell), used = 0;
  batch->rows = 0;
  batch->max_rows = max_rows;
  size_t most = (uint64_t)max_rows * row_size < BATCH_BYTES ? max_rows * row_size : BATCH_BYTES;
  if (!ssis_reserve(&batch->cells, most + row_size)) return HOST_NOMEM;
  ssis_cell *cell = (ssis_cell *)batch->cells.data;
  for (; batch->rows < batch->max_rows && batch->rows * row_size + used < BATCH_BYTES; batch->rows++) {
    int status = ssis_host->step(statement);
    if (status != HOST_ROW) return status;
    for (int i = 0; i < count; i++, cell++) {
      prefetch_for_writing((uintptr_t)cell + PREFETCH);
      if (!ssis_read(ssis_host->column_value(statement, columns[i]), cell)) return HOST_NOMEM;
      if (cell->size == 0) {
        cell->data = NULL;
        continue;
      }
      prefetch_for_writing((uintptr_t)batch->text.data + used + PREFETCH);
      if (!keep_text(batch, cell, used)) return HOST_NOMEM;
      used += cell->size;
    }
  }
  return HOST_ROW;
}
