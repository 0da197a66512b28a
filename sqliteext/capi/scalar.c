/* The path of every row: unpack the wanted values, cross into Go once, set the result. */
#include "site.h"

#include "_cgo_export.h"

/* SQLite keeps auxdata only for the first 32 arguments, which hold this many names. */
#define WATCHED_NAMES 16
/* Where the expression changes from row to row, pins are made in vain. So only every so many lookups try one. */
#define LOOKUPS_PER_PIN 256
#define KEPT_TEXT (64 << 10)
/* Auxdata under a negative number belongs to the whole statement. SQLite's JSON functions share their cache that way. */
#define STATEMENT_TIME (-0x53534953)

/* A pin is the auxdata of a call's expression: SQLite drops it when that may change, and when the statement ends.
 * That says nothing about the names, so they hold the pin as their auxdata too. */
typedef struct {
  ssis_connection *connection;
  ssis_site *site;
  ssis_statement statement;
  int constant_names; /* how many of the first names need no comparing */
  int references;
} pin;

static void release_pin(void *data) {
  pin *p = data;
  p->constant_names = 0;
  if (--p->references > 0) return;
  ssis_release_site(p->site);
  free(p);
}

/* sqlite3_set_auxdata may call the destructor at once, so each reference is counted before it is handed over. */
static int attach_pin(sqlite3_context *context, const pin *from) {
  pin *p = malloc(sizeof *p);
  if (!p) return 0;
  int names = from->site->name_count < WATCHED_NAMES ? from->site->name_count : WATCHED_NAMES;
  *p = *from;
  p->site->references++;
  p->constant_names = names;
  p->references = names + 1;
  for (int i = 0; i < names; i++) ssis_host->set_auxdata(context, 1 + 2 * i, p, release_pin);
  ssis_host->set_auxdata(context, 0, p, release_pin);
  return 1;
}

/* statement_time returns the time at which any call of this execution of the statement first needed it, or 0 without memory. */
static int64_t statement_time(sqlite3_context *context) {
  int64_t *now = ssis_host->get_auxdata(context, STATEMENT_TIME);
  if (!now && (now = malloc(sizeof *now))) {
    *now = ssisNow();
    ssis_host->set_auxdata(context, STATEMENT_TIME, now, free);
    now = ssis_host->get_auxdata(context, STATEMENT_TIME);
  }
  return now ? *now : 0;
}

static __attribute__((noinline)) void set_result(sqlite3_context *context, ssis_call *call) {
  if (call->status == HOST_OK) {
    ssis_result(context, &call->result);
  } else if (call->status == HOST_NOMEM) {
    ssis_host->result_error_nomem(context);
  } else {
    ssis_host->result_error(context, call->result.data, (int)call->result.size);
  }
  if (call->text.capacity > KEPT_TEXT) ssis_release(&call->text);
}

static inline __attribute__((always_inline)) void evaluate(sqlite3_context *context, pin *p, sqlite3_value **argv) {
  ssis_call *call = &p->connection->call;
  ssis_site *site = p->site;
  ssis_cell *cell = call->args;
  for (const int *wanted = site->wanted, *end = wanted + site->wanted_count; wanted < end; wanted++) {
    if (!ssis_read(argv[*wanted], cell++)) {
      ssis_host->result_error_nomem(context);
      return;
    }
  }
  call->site = site->handle;
  call->statement = &p->statement;
  ssisCall(call);
  if (call->status == HOST_OK && call->result.class <= HOST_FLOAT) {
    ssis_result(context, &call->result);
  } else {
    set_result(context, call);
  }
}

/* evaluate_unpinned serves a statement's first row, and every row whose expression or names are not constant. */
static __attribute__((noinline)) void evaluate_unpinned(sqlite3_context *context, pin *pinned, int argc, sqlite3_value **argv) {
  const ssis_function *function = ssis_host->user_data(context);
  ssis_connection *connection = function->connection;
  ssis_cell expression = {0};
  if (argc > 0 && !ssis_read(argv[0], &expression)) {
    ssis_host->result_error_nomem(context);
    return;
  }
  if (argc > 0 && expression.class == 0) return; /* NULL in, NULL out */
  pin p = {.connection = connection, .site = ssis_find_site(function, &expression, argc, argv)};
  if (!p.site) {
    set_result(context, &connection->call);
    return;
  }
  p.statement = pinned ? pinned->statement : (ssis_statement){.max_size = ssis_limit(connection->db, HOST_LIMIT_LENGTH)};
  if (p.site->reads_clock && !p.statement.now) p.statement.now = statement_time(context);
  int due = p.site->lookups++ % LOOKUPS_PER_PIN == 0;
  connection->call.measure = 1;
  connection->call.site_size = p.site->size;
  evaluate(context, &p, argv);
  connection->call.measure = 0;
  if (pinned) pinned->statement = p.statement;
  if (!pinned && argc > 0 && due && !attach_pin(context, &p)) ssis_host->result_error_nomem(context);
  ssis_resize_site(connection, p.site, connection->call.site_size);
}

static void scalar(sqlite3_context *context, int argc, sqlite3_value **argv) {
  pin *p = argc > 0 ? ssis_host->get_auxdata(context, 0) : NULL;
  if (p && ssis_same_names(p->site, p->constant_names, argv)) {
    evaluate(context, p, argv);
    return;
  }
  evaluate_unpinned(context, p, argc, argv);
}

static void direct(sqlite3_context *context, int argc, sqlite3_value **argv) {
  const ssis_function *function = ssis_host->user_data(context);
  ssis_connection *connection = function->connection;
  int ok = ssis_reserve(&connection->args, (argc + 1) * sizeof(ssis_cell));
  connection->call.args = (ssis_cell *)connection->args.data;
  for (int i = 0; ok && i < argc; i++) ok = ssis_read(argv[i], &connection->call.args[i]);
  connection->call.status = HOST_NOMEM;
  if (ok) ssisCallDirect(&connection->call, function->number, argc);
  set_result(context, &connection->call);
}

int ssis_add_scalar(ssis_connection *connection, int number, const char *name, int arguments, int deterministic, int is_direct) {
  ssis_function *function = ssis_new_function(connection, number);
  if (!function) return HOST_NOMEM;
  int flags = HOST_UTF8 | HOST_INNOCUOUS | (deterministic ? HOST_DETERMINISTIC : 0);
  /* If this fails, SQLite calls the destructor itself. */
  return ssis_host->create_function_v2(connection->db, name, arguments, flags, function, is_direct ? direct : scalar, NULL, NULL, ssis_free_function);
}
