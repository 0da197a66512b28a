#include "../../sqliteext/capi/shim.h"

#ifdef _WIN32
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED
#endif

static int load(sqlite3 *db, char **error, const struct host_api_routines *api, int files) {
  int status = ssis_start(db, error, api, files);
  /* Go's runtime cannot be unloaded: its threads would run on in unmapped code. */
  return status == HOST_OK ? HOST_OK_LOAD_PERMANENTLY : status;
}

/* SQLite derives this name from the file's, ssis.so or ssis.dll. */
EXPORTED int sqlite3_ssis_init(sqlite3 *db, char **error, const struct host_api_routines *api) {
  return load(db, error, api, SSIS_ALL_FILES);
}

/* This one is for a host whose SQL must not read files. */
EXPORTED int sqlite3_ssisnofiles_init(sqlite3 *db, char **error, const struct host_api_routines *api) {
  return load(db, error, api, SSIS_NO_FILES);
}
