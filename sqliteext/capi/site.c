/* The sites of a connection, cached by the text of the call so that finding one needs no crossing into Go. */
#include "site.h"

#include "_cgo_export.h"

#define CACHE_SET_BITS 10
#define CACHE_WAYS 4
#define CACHE_SLOTS (CACHE_WAYS << CACHE_SET_BITS)
#define CACHE_LIMIT (16 << 20)

void ssis_release_site(ssis_site *site) {
  if (!site || --site->references > 0) return;
  ssisUnbind(site->handle);
  free(site);
}

/* Emptying the whole cache is crude, but only a stream of expressions that never repeat fills it. */
void ssis_flush_cache(ssis_connection *connection) {
  for (int i = 0; connection->cache && i < CACHE_SLOTS; i++) ssis_release_site(connection->cache[i]);
  free(connection->cache);
  connection->cache = NULL;
  connection->cache_size = 0;
}

void ssis_resize_site(ssis_connection *connection, ssis_site *site, size_t size) {
  if (size > site->size) connection->cache_size += size - site->size;
  site->size = size;
  if (connection->cache_size > CACHE_LIMIT) ssis_flush_cache(connection);
}

static uint64_t mix(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15u;
  return hash << 32 | hash >> 32;
}

static uint64_t hash_call(int function, int argc, const ssis_cell *expression) {
  uint64_t hash = mix(function << 16 | argc, expression->number.integer), word = 0;
  ptrdiff_t size = expression->size;
  if (size < 8) {
    for (ptrdiff_t i = 0; i < size; i++) word = word << 8 | (unsigned char)expression->data[i];
  } else {
    for (ptrdiff_t i = 0; i < size - 8; i += 8) {
      memcpy(&word, expression->data + i, 8);
      hash = mix(hash, word);
    }
    memcpy(&word, expression->data + size - 8, 8);
  }
  return mix(mix(hash, word), size);
}

static int same_expression(const ssis_cell *a, const ssis_cell *b) {
  return a->class == b->class && a->number.integer == b->number.integer && a->size == b->size &&
         (a->size == 0 || memcmp(a->data, b->data, a->size) == 0);
}

static char *copy_cell(ssis_cell *to, const ssis_cell *from, char *memory) {
  *to = *from;
  if (from->size) memcpy(memory, from->data, from->size);
  to->data = memory;
  return memory + from->size;
}

/* new_site has Go compile a call, and keeps its expression and names in one block. */
static ssis_site *new_site(const ssis_function *function, int argc, sqlite3_value **argv) {
  ssis_connection *connection = function->connection;
  ssis_call *call = &connection->call;
  if (!ssis_reserve(&connection->args, (argc + 1) * sizeof(ssis_cell))) return NULL;
  ssis_cell *args = call->args = (ssis_cell *)connection->args.data;
  memset(args, 0, (argc + 1) * sizeof *args);
  size_t text_size = 0;
  for (int i = 0; i < argc; i += i ? 2 : 1) {
    if ((i == 0 || ssis_host->value_type(argv[i]) == HOST_TEXT) && !ssis_read(argv[i], &args[i])) return NULL;
  }
  ssisBind(call, function->number, argc);
  if (call->status != HOST_OK) return NULL;

  int name_count = call->named ? argc / 2 : 0;
  for (int i = 0; i < name_count; i++) text_size += args[1 + 2 * i].size;
  size_t wanted_size = call->wanted_count * sizeof(int);
  size_t size = sizeof(ssis_site) + name_count * sizeof(ssis_cell) + wanted_size + args[0].size + text_size;
  ssis_site *site = malloc(size);
  if (!site) {
    ssisUnbind(call->site);
    call->status = HOST_NOMEM;
    return NULL;
  }
  *site = (ssis_site){.handle = call->site, .references = 1, .function = function->number, .argc = argc,
                      .reads_clock = call->reads_clock,
                      .name_count = name_count, .wanted_count = call->wanted_count, .wanted = (int *)&site->names[name_count]};
  if (wanted_size) memcpy(site->wanted, call->wanted, wanted_size);
  char *memory = copy_cell(&site->expression, &args[0], (char *)site->wanted + wanted_size);
  for (int i = 0; i < name_count; i++) memory = copy_cell(&site->names[i], &args[1 + 2 * i], memory);
  connection->cache_size += size;
  return site;
}

ssis_site *ssis_find_site(const ssis_function *function, const ssis_cell *expression, int argc, sqlite3_value **argv) {
  ssis_connection *connection = function->connection;
  connection->call.status = HOST_NOMEM;
  if (!connection->cache && !(connection->cache = calloc(CACHE_SLOTS, sizeof(ssis_site *)))) return NULL;
  uint64_t hash = hash_call(function->number, argc, expression);
  ssis_site **set = &connection->cache[hash % (1 << CACHE_SET_BITS) * CACHE_WAYS];
  for (int way = 0; way < CACHE_WAYS && set[way]; way++) {
    ssis_site *site = set[way];
    if (site->hash == hash && site->function == function->number && site->argc == argc &&
        same_expression(&site->expression, expression) && ssis_same_names(site, 0, argv))
      return site;
  }
  ssis_site *site = new_site(function, argc, argv);
  if (!site) return NULL;
  site->hash = hash;
  ssis_release_site(set[CACHE_WAYS - 1]);
  memmove(set + 1, set, (CACHE_WAYS - 1) * sizeof *set);
  return set[0] = site;
}
