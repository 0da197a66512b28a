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
#define HOST_ABORT 4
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
#define HOST_LIMIT_EXPR_DEPTH 3
#define HOST_LIMIT_FUNCTION_ARG 6
#define HOST_LIMIT_VARIABLE_NUMBER 9
#define HOST_OPEN_READWRITE 0x2
#define HOST_OPEN_CREATE 0x4
#define HOST_OPEN_NOMUTEX 0x8000
#define HOST_OPEN_PRIVATECACHE 0x40000
#define HOST_DBCONFIG_DQS_DML 1013
#define HOST_DBCONFIG_DQS_DDL 1014
#define HOST_PREPARE_NO_VTAB 0x4
#define HOST_TESTCTRL_OPTIMIZATIONS 15
#define HOST_STMTSTATUS_VM_STEP 4
#define HOST_DENY 1
#define HOST_PRAGMA 19
#define HOST_ATTACH 24
#define HOST_DETACH 25
#define HOST_ALTER_TABLE 26
#define HOST_CREATE_VTABLE 29
#define HOST_FUNCTION 31
#define HOST_INDEX_CONSTRAINT_EQ 2
#define HOST_INDEX_CONSTRAINT_IS 72
#define HOST_VTAB_INNOCUOUS 2
#define HOST_VTAB_DIRECTONLY 3
#define HOST_STATIC ((void (*)(void *))0)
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
  void *unused1[3];
  int (*xCommit)(struct host_vtab *);
  int (*xRollback)(struct host_vtab *);
  void *unused2[1];
  int (*xRename)(struct host_vtab *, const char *);
  int (*xSavepoint)(struct host_vtab *, int);
  int (*xRelease)(struct host_vtab *, int);
  int (*xRollbackTo)(struct host_vtab *, int);
  void *unused3[2];
};

/* Each unused array stands for the entries between two that the shim calls. */
struct host_api_routines {
  void *(*aggregate_context)(sqlite3_context *, int);
  void *unused0[1];
  int (*bind_blob)(sqlite3_stmt *, int, const void *, int, void (*)(void *));
  int (*bind_double)(sqlite3_stmt *, int, double);
  void *unused1[1];
  int (*bind_int64)(sqlite3_stmt *, int, long long);
  int (*bind_null)(sqlite3_stmt *, int);
  int (*bind_parameter_count)(sqlite3_stmt *);
  void *unused2[2];
  int (*bind_text)(sqlite3_stmt *, int, const char *, int, void (*)(void *));
  void *unused3[4];
  int (*changes)(sqlite3 *);
  void *unused4[6];
  int (*column_count)(sqlite3_stmt *);
  void *unused5[2];
  const char *(*column_decltype)(sqlite3_stmt *, int);
  void *unused6[4];
  const char *(*column_name)(sqlite3_stmt *, int);
  void *unused7[8];
  sqlite3_value *(*column_value)(sqlite3_stmt *, int);
  void *unused8[10];
  int (*declare_vtab)(sqlite3 *, const char *);
  void *unused9[2];
  const char *(*errmsg)(sqlite3 *);
  void *unused10[1];
  int (*exec)(sqlite3 *, const char *, int (*)(void *, int, char **, char **), void *, char **);
  void *unused11[1];
  int (*finalize)(sqlite3_stmt *);
  void (*free)(void *);
  void *unused12[1];
  int (*get_autocommit)(sqlite3 *);
  void *(*get_auxdata)(sqlite3_context *, int);
  void *unused13[3];
  long long (*last_insert_rowid)(sqlite3 *);
  const char *(*libversion)(void);
  int (*libversion_number)(void);
  void *unused14[1];
  char *(*mprintf)(const char *, ...);
  void *unused15[5];
  void (*progress_handler)(sqlite3 *, int, int (*)(void *), void *);
  void *unused16[1];
  int (*reset)(sqlite3_stmt *);
  void (*result_blob)(sqlite3_context *, const void *, int, void (*)(void *));
  void (*result_double)(sqlite3_context *, double);
  void (*result_error)(sqlite3_context *, const char *, int);
  void *unused17[2];
  void (*result_int64)(sqlite3_context *, long long);
  void (*result_null)(sqlite3_context *);
  void (*result_text)(sqlite3_context *, const char *, int, void (*)(void *));
  void *unused18[3];
  void (*result_value)(sqlite3_context *, sqlite3_value *);
  void *unused19[1];
  int (*set_authorizer)(sqlite3 *, int (*)(void *, int, const char *, const char *, const char *, const char *), void *);
  void (*set_auxdata)(sqlite3_context *, int, void *, void (*)(void *));
  void *unused20[1];
  int (*step)(sqlite3_stmt *);
  int (*table_column_metadata)(sqlite3 *, const char *, const char *, const char *, const char **, const char **, int *, int *, int *);
  void *unused21[5];
  void *(*user_data)(sqlite3_context *);
  const void *(*value_blob)(sqlite3_value *);
  int (*value_bytes)(sqlite3_value *);
  void *unused22[1];
  double (*value_double)(sqlite3_value *);
  void *unused23[1];
  long long (*value_int64)(sqlite3_value *);
  void *unused24[1];
  const unsigned char *(*value_text)(sqlite3_value *);
  void *unused25[3];
  int (*value_type)(sqlite3_value *);
  void *unused26[2];
  int (*prepare_v2)(sqlite3 *, const char *, int, sqlite3_stmt **, const char **);
  void *unused27[2];
  int (*create_module_v2)(sqlite3 *, const char *, const struct host_module *, void *, void (*)(void *));
  void *unused28[6];
  int (*create_collation_v2)(sqlite3 *, const char *, int, void *, int (*)(void *, int, const void *, int, const void *), void (*)(void *));
  void *unused29[8];
  int (*open_v2)(const char *, sqlite3 **, int, const char *);
  void *unused30[1];
  void (*result_error_nomem)(sqlite3_context *);
  void *unused31[9];
  int (*test_control)(int, ...);
  void *unused32[2];
  int (*extended_result_codes)(sqlite3 *, int);
  int (*limit)(sqlite3 *, int, int);
  sqlite3_stmt *(*next_stmt)(sqlite3 *, sqlite3_stmt *);
  const char *(*sql)(sqlite3_stmt *);
  void *unused33[7];
  int (*compileoption_used)(const char *);
  int (*create_function_v2)(sqlite3 *, const char *, int, int, void *, void (*)(sqlite3_context *, int, sqlite3_value **), void (*)(sqlite3_context *, int, sqlite3_value **), void (*)(sqlite3_context *), void (*)(void *));
  int (*db_config)(sqlite3 *, int, ...);
  void *unused34[6];
  int (*stmt_status)(sqlite3_stmt *, int, int);
  void *unused35[6];
  int (*vtab_config)(sqlite3 *, int, ...);
  void *unused36[1];
  int (*close_v2)(sqlite3 *);
  void *unused37[4];
  int (*stmt_busy)(sqlite3_stmt *);
  int (*stmt_readonly)(sqlite3_stmt *);
  void *unused38[18];
  sqlite3_value *(*value_dup)(const sqlite3_value *);
  void (*value_free)(sqlite3_value *);
  void *unused39[11];
  int (*prepare_v3)(sqlite3 *, const char *, int, unsigned int, sqlite3_stmt **, const char **);
  void *unused40[6];
  const char *(*vtab_collation)(sqlite3_index_info *, int);
  void *unused41[14];
  int (*create_window_function)(sqlite3 *, const char *, int, int, void *, void (*)(sqlite3_context *, int, sqlite3_value **), void (*)(sqlite3_context *), void (*)(sqlite3_context *), void (*)(sqlite3_context *, int, sqlite3_value **), void (*)(void *));
  void *unused42[19];
  int (*vtab_in)(sqlite3_index_info *, int, int); /* from 3.38.0 on; before, the table ends sooner */
};

#endif
