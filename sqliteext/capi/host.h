/* The part of SQLite's extension interface that the shim uses, so that building needs no SQLite
 * header. A test compares every constant, offset and type here with SQLite's own header. */
#ifndef SSIS_HOST_H
#define SSIS_HOST_H

typedef struct sqlite3 sqlite3;
typedef struct sqlite3_context sqlite3_context;
typedef struct sqlite3_index_info sqlite3_index_info;
typedef struct sqlite3_stmt sqlite3_stmt;
typedef struct sqlite3_value sqlite3_value;

#define HOST_OK 0
#define HOST_ERROR 1
#define HOST_BUSY 5
#define HOST_NOMEM 7
#define HOST_INTERRUPT 9
#define HOST_CONSTRAINT 19
#define HOST_ROW 100
#define HOST_DONE 101
#define HOST_OK_LOAD_PERMANENTLY 256
#define HOST_INTEGER 1
#define HOST_FLOAT 2
#define HOST_TEXT 3
#define HOST_BLOB 4
#define HOST_UTF8 1
#define HOST_DETERMINISTIC 0x800
#define HOST_INNOCUOUS 0x200000
#define HOST_LIMIT_LENGTH 0
#define HOST_LIMIT_COLUMN 2
#define HOST_INDEX_CONSTRAINT_EQ 2
#define HOST_VTAB_INNOCUOUS 2
#define HOST_VTAB_DIRECTONLY 3
#define HOST_TRANSIENT ((void (*)(void *))-1)

struct host_vtab {
  const void *pModule;
  int nRef;
  char *zErrMsg;
};

struct host_vtab_cursor {
  struct host_vtab *pVtab;
};

struct host_index_constraint {
  int iColumn;
  unsigned char op;
  unsigned char usable;
  int iTermOffset;
};

struct host_index_constraint_usage {
  int argvIndex;
  unsigned char omit;
};

struct host_index_info {
  int nConstraint;
  struct host_index_constraint *aConstraint;
  int nOrderBy;
  void *aOrderBy;
  struct host_index_constraint_usage *aConstraintUsage;
  int idxNum;
  char *idxStr;
  int needToFreeIdxStr;
  int orderByConsumed;
  double estimatedCost;
  long long estimatedRows;
  int idxFlags;
  unsigned long long colUsed;
};

struct host_module {
  int iVersion;
  int (*xCreate)(sqlite3 *, void *, int, const char *const *, struct host_vtab **, char **);
  int (*xConnect)(sqlite3 *, void *, int, const char *const *, struct host_vtab **, char **);
  int (*xBestIndex)(struct host_vtab *, struct host_index_info *);
  int (*xDisconnect)(struct host_vtab *);
  int (*xDestroy)(struct host_vtab *);
  int (*xOpen)(struct host_vtab *, struct host_vtab_cursor **);
  int (*xClose)(struct host_vtab_cursor *);
  int (*xFilter)(struct host_vtab_cursor *, int, const char *, int, sqlite3_value **);
  int (*xNext)(struct host_vtab_cursor *);
  int (*xEof)(struct host_vtab_cursor *);
  int (*xColumn)(struct host_vtab_cursor *, sqlite3_context *, int);
  int (*xRowid)(struct host_vtab_cursor *, long long *);
  void *unused1[6];
  int (*xRename)(struct host_vtab *, const char *);
  void *unused2[5];
};

/* Each unused array stands for the entries between two that the shim calls. */
struct host_api_routines {
  void *unused0[7];
  int (*bind_parameter_count)(sqlite3_stmt *);
  void *unused1[14];
  int (*column_count)(sqlite3_stmt *);
  void *unused2[2];
  const char *(*column_decltype)(sqlite3_stmt *, int);
  void *unused3[4];
  const char *(*column_name)(sqlite3_stmt *, int);
  void *unused4[8];
  sqlite3_value *(*column_value)(sqlite3_stmt *, int);
  void *unused5[10];
  int (*declare_vtab)(sqlite3 *, const char *);
  void *unused6[2];
  const char *(*errmsg)(sqlite3 *);
  void *unused7[3];
  int (*finalize)(sqlite3_stmt *);
  void (*free)(void *);
  void *unused8[2];
  void *(*get_auxdata)(sqlite3_context *, int);
  void *unused9[4];
  const char *(*libversion)(void);
  int (*libversion_number)(void);
  void *unused10[1];
  char *(*mprintf)(const char *, ...);
  void *unused11[8];
  void (*result_blob)(sqlite3_context *, const void *, int, void (*)(void *));
  void (*result_double)(sqlite3_context *, double);
  void (*result_error)(sqlite3_context *, const char *, int);
  void *unused12[2];
  void (*result_int64)(sqlite3_context *, long long);
  void (*result_null)(sqlite3_context *);
  void (*result_text)(sqlite3_context *, const char *, int, void (*)(void *));
  void *unused13[3];
  void (*result_value)(sqlite3_context *, sqlite3_value *);
  void *unused14[2];
  void (*set_auxdata)(sqlite3_context *, int, void *, void (*)(void *));
  void *unused15[1];
  int (*step)(sqlite3_stmt *);
  int (*table_column_metadata)(sqlite3 *, const char *, const char *, const char *, const char **, const char **, int *, int *, int *);
  void *unused16[5];
  void *(*user_data)(sqlite3_context *);
  const void *(*value_blob)(sqlite3_value *);
  int (*value_bytes)(sqlite3_value *);
  void *unused17[1];
  double (*value_double)(sqlite3_value *);
  void *unused18[1];
  long long (*value_int64)(sqlite3_value *);
  void *unused19[1];
  const unsigned char *(*value_text)(sqlite3_value *);
  void *unused20[3];
  int (*value_type)(sqlite3_value *);
  void *unused21[2];
  int (*prepare_v2)(sqlite3 *, const char *, int, sqlite3_stmt **, const char **);
  void *unused22[2];
  int (*create_module_v2)(sqlite3 *, const char *, const struct host_module *, void *, void (*)(void *));
  void *unused23[17];
  void (*result_error_nomem)(sqlite3_context *);
  void *unused24[13];
  int (*limit)(sqlite3 *, int, int);
  void *unused25[10];
  int (*create_function_v2)(sqlite3 *, const char *, int, int, void *, void (*)(sqlite3_context *, int, sqlite3_value **), void (*)(sqlite3_context *, int, sqlite3_value **), void (*)(sqlite3_context *), void (*)(void *));
  void *unused26[14];
  int (*vtab_config)(sqlite3 *, int, ...);
  void *unused27[7];
  int (*stmt_readonly)(sqlite3_stmt *);
  void *unused28[18];
  sqlite3_value *(*value_dup)(const sqlite3_value *);
  void (*value_free)(sqlite3_value *);
  void *unused29[18];
  const char *(*vtab_collation)(sqlite3_index_info *, int);
  void *unused30[34];
  int (*vtab_in)(sqlite3_index_info *, int, int); /* from 3.38.0 on; before, the table ends sooner */
};

#endif
