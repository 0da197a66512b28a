/* The entry point, and the state that the functions of one connection share. */
#include "_cgo_export.h"

/* 3.31.0 brought the flags that say which functions a database's schema may call. */
#define OLDEST_SQLITE 3031000

const struct host_api_routines *ssis_host;

static void release_connection(ssis_connection *connection) {
  if (--connection->references > 0) return;
  ssis_flush_cache(connection);
  ssisDisconnect(connection->call.session);
  ssis_release(&connection->call.text);
  ssis_release(&connection->args);
  free(connection);
}

/* ssis_init is the entry point for a Go program. */
int ssis_init(sqlite3 *db, char **error, const struct host_api_routines *api) { return ssis_start(db, error, api, SSIS_ALLOWED_FILES); }

int ssis_start(sqlite3 *db, char **error, const struct host_api_routines *api, int files) {
  if (!api) return HOST_ERROR; /* SQLite was built without extensions, and has given no way to say so */
  if (api->libversion_number() < OLDEST_SQLITE) {
    *error = api->mprintf("sqlite-ssis needs SQLite 3.31.0 or later, but this is %s", api->libversion());
    return HOST_ERROR;
  }
  const struct host_api_routines *first = NULL;
  if (!__atomic_compare_exchange_n(&ssis_host, &first, api, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST) && first != api) {
    *error = api->mprintf("sqlite-ssis already serves another copy of SQLite in this process");
    return HOST_ERROR;
  }
  ssis_connection *connection = calloc(1, sizeof *connection);
  if (!connection) return HOST_NOMEM;
  connection->db = db;
  connection->references = 1;
  int status = ssisConnect(connection, files);
  release_connection(connection);
  /* A running statement, as in SELECT load_extension(...), keeps functions from being replaced: they are there already. */
  if (status == HOST_OK || status == HOST_BUSY) return HOST_OK;
  *error = api->mprintf("sqlite-ssis could not add its functions: %s", api->errmsg(db));
  return status;
}

ssis_function *ssis_new_function(ssis_connection *connection, int number) {
  ssis_function *function = calloc(1, sizeof *function);
  if (!function) return NULL;
  function->connection = connection;
  function->number = number;
  connection->references++;
  return function;
}

void ssis_free_function(void *function) {
  release_connection(((ssis_function *)function)->connection);
  free(function);
}

/* ssis_reserve makes room for size bytes, keeping the content. It returns 0 if there is no memory. */
int ssis_reserve(ssis_buffer *buffer, size_t size) {
  if (size <= buffer->capacity) return 1;
  size_t capacity = size < 2 * buffer->capacity ? 2 * buffer->capacity : size;
  char *data = realloc(buffer->data, capacity);
  if (!data) return 0;
  *buffer = (ssis_buffer){data, capacity};
  return 1;
}

void ssis_release(ssis_buffer *buffer) {
  free(buffer->data);
  *buffer = (ssis_buffer){0};
}
