/* A small SQLite host for where there is no shell: other platforms, and AddressSanitizer.
 *
 * usage: host LIBRARY SCRIPT [starve]
 *
 * It prints the rows and errors of the script's statements. With "starve", it runs each statement
 * again and again with SQLite's first, second, third... allocation failing, and prints nothing. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sqlite3-binding.h"

static sqlite3_mem_methods system_memory;
static int countdown; /* the allocation that takes it to 0 fails */

static int fails(void) { return countdown > 0 && --countdown == 0; }
static void *starved_malloc(int size) { return fails() ? NULL : system_memory.xMalloc(size); }
static void *starved_realloc(void *old, int size) { return fails() ? NULL : system_memory.xRealloc(old, size); }

static int print_row(void *unused, int count, char **values, char **names) {
  for (int i = 0; i < count; i++) printf("%s%c", values[i] ? values[i] : "", i + 1 < count ? '|' : '\n');
  return 0;
}

static void starve(sqlite3 *db, const char *sql) {
  int creates = strstr(sql, "CREATE VIRTUAL") != NULL;
  int is_ours = strstr(sql, "ssis_") || strstr(sql, "run"); /* the tables of ssis_execute are named so */
  if (!is_ours || (strstr(sql, "CREATE") && !creates)) {
    sqlite3_exec(db, sql, NULL, NULL, NULL);
    return;
  }
  /* SQLite gets over some failures. A table that was then created would keep the later allocations from being tried. */
  int undoes = creates && sqlite3_get_autocommit(db);
  for (int nth = 1, failed = 1; failed; nth += 1 + nth / 500) { /* every one at first, and then a sample, so that long statements end */
    if (undoes) sqlite3_exec(db, "BEGIN", NULL, NULL, NULL);
    countdown = nth;
    sqlite3_exec(db, sql, NULL, NULL, NULL);
    failed = countdown == 0;
    countdown = 0;
    if (undoes) sqlite3_exec(db, "ROLLBACK", NULL, NULL, NULL);
  }
  if (undoes) sqlite3_exec(db, sql, NULL, NULL, NULL);
}

int main(int argc, char **argv) {
  sqlite3_config(SQLITE_CONFIG_GETMALLOC, &system_memory);
  sqlite3_mem_methods memory = system_memory;
  memory.xMalloc = starved_malloc;
  memory.xRealloc = starved_realloc;
  sqlite3_config(SQLITE_CONFIG_MALLOC, &memory);
  sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0);

  /* The second round loads the library again after its connection was closed. */
  for (int round = 0; round < 2; round++) {
    sqlite3 *db;
    char *error = NULL;
    FILE *script = argc > 2 ? fopen(argv[2], "rb") : NULL;
    if (!script || sqlite3_open(":memory:", &db) || sqlite3_enable_load_extension(db, 1) ||
        sqlite3_load_extension(db, argv[1], NULL, &error)) {
      fprintf(stderr, "cannot start: %s\n", error ? error : "usage: host LIBRARY SCRIPT [starve]");
      return 1;
    }
    static char sql[1 << 16];
    for (size_t size = 0; fgets(sql + size, (int)(sizeof sql - size), script);) {
      size = strlen(sql);
      if (!sqlite3_complete(sql)) continue;
      size = 0;
      if (round == 0 && argc > 3) {
        starve(db, sql);
      } else if (sqlite3_exec(db, sql, round == 1 && argc == 3 ? print_row : NULL, NULL, &error)) {
        if (round == 1 && argc == 3) printf("%s\n", error);
        sqlite3_free(error);
      }
    }
    fclose(script);
    if (sqlite3_close(db)) return 1;
  }
  return 0;
}
