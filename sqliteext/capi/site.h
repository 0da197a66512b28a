/* A site is a scalar function that Go has compiled for one expression and one list of names. */
#ifndef SSIS_SITE_H
#define SSIS_SITE_H

#include "shim.h"

typedef struct ssis_site {
  uintptr_t handle;
  int references;
  unsigned lookups; /* how often a call had to look for it in the cache */
  size_t size;      /* what the cache has counted for it */
  uint64_t hash;
  int function, argc, reads_clock;
  int name_count, wanted_count;
  int *wanted;
  ssis_cell expression;
  ssis_cell names[]; /* of the arguments 1, 3, 5 and so on */
} ssis_site;

/* ssis_find_site returns the site for a call, which the cache owns, or NULL with the error in the connection's call. */
SSIS_PRIVATE ssis_site *ssis_find_site(const ssis_function *function, const ssis_cell *expression, int argc, sqlite3_value **argv);
SSIS_PRIVATE void ssis_release_site(ssis_site *site);
/* ssis_resize_site counts a site's new size, and empties the cache if that is over its limit. */
SSIS_PRIVATE void ssis_resize_site(ssis_connection *connection, ssis_site *site, size_t size);

/* ssis_same_names compares a call's names with a site's, from the given one on. */
static inline int ssis_same_names(const ssis_site *site, int first, sqlite3_value **argv) {
  const struct host_api_routines *host = ssis_host;
  for (int i = first; i < site->name_count; i++) {
    sqlite3_value *value = argv[1 + 2 * i];
    const ssis_cell *name = &site->names[i];
    if (host->value_type(value) != HOST_TEXT) { /* all such calls have the same error */
      if (name->class == HOST_TEXT) return 0;
      continue;
    }
    const unsigned char *text = host->value_text(value);
    if (!text || name->class != HOST_TEXT || host->value_bytes(value) != name->size || memcmp(text, name->data, name->size)) return 0;
  }
  return 1;
}

#endif
