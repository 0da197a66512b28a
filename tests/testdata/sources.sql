CREATE TABLE t(q INT, "Amount ()", "Start 10:30", "Start 10:45");
INSERT INTO t VALUES (1, 1, 1, 1), (0, 0, 0, 0);

-- Nothing can bind a parameter, and NULL in its place would hide every row.
SELECT * FROM ssis_validate('SELECT * FROM t WHERE q > :least', 'FALSE');
--! usage: the source has a parameter, which nothing can bind. Write the value into the SELECT, or pass it to the expressions in the settings
SELECT * FROM ssis_validate('SELECT * FROM t WHERE q > ?', 'FALSE');
--! usage: the source has a parameter

-- Semicolons and comments may follow a query.
SELECT column1, row FROM (VALUES ('SELECT q FROM t; -- all'), ('SELECT q, '';--'' FROM t /* a */ ; ; /* b')), ssis_validate(column1, 'q > 0');
--> SELECT q FROM t; -- all|2
--> SELECT q, ';--' FROM t /* a */ ; ; /* b|2

-- A name that ends in () is a column like any other, unless it was meant to pin the clock.
SELECT row FROM ssis_validate('SELECT *, row_number() OVER (), date() FROM t', 'q > 0');
--> 2
SELECT row, inputs FROM ssis_validate('t', '[Amount ()] > 0');
--> 2|{"[Amount ()]":0}
SELECT * FROM ssis_validate('SELECT ''2001-02-03'' AS "GETDAT()"', 'YEAR(GETDATE()) == 2001');
--! usage: GETDAT() is not a setting

-- SQLite renames repeated names, which must not hide that they are ambiguous.
SELECT * FROM ssis_validate('SELECT 1 AS "Start 10:30", 2 AS "Start 10:30"', '[Start 10:30] > 0');
--! more than one column is named [Start 10:30]
CREATE VIEW twice AS SELECT *, q AS "Start 10:45" FROM t;
SELECT * FROM ssis_validate('twice', '[Start 10:45] > 0');
--! more than one column is named [Start 10:45]
SELECT row FROM ssis_validate('SELECT * FROM t', '[Start 10:30] + [Start 10:45] > 0');
--> 2
SELECT count(*) FROM ssis_validate('SELECT 1 AS "Mix 1:2", 2 AS "Mix 1:1"', '[Mix 1:2] < [Mix 1:1]');
--> 0

-- Views and tables with awkward names
CREATE VIEW "with tax" AS SELECT q FROM t;
CREATE TABLE "select"("a]`b" INT, q INT);
INSERT INTO "select" VALUES (1, 0);
SELECT column1, row FROM (VALUES ('with tax'), ('main.[with tax]'), ('select')), ssis_validate(column1, 'q > 0');
--> with tax|2
--> main.[with tax]|2
--> select|1
CREATE TABLE gone(q);
CREATE VIEW broken AS SELECT q FROM gone;
DROP TABLE gone;
SELECT * FROM ssis_validate('broken', 'TRUE');
--! no such table: main.gone
DROP VIEW broken;

-- A long value is shortened in inputs.
SELECT length(inputs), substr(inputs, -23) FROM ssis_validate('SELECT zeroblob(4000000) AS b', 'ISNULL(b)');
--> 537|0000… (4000000 bytes)"}
SELECT json_valid(inputs), substr(inputs, -19) FROM ssis_validate('SELECT ''x'' || replace(hex(zeroblob(20000)), ''00'', ''é'') AS s', 's == ""');
--> 1|éé… (40001 bytes)"}

-- The failures before a row that ends the query still come out.
SELECT row FROM ssis_validate('WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n',
  'i != 8999 && LEN(REPLICATE("ab", i == 9000 ? 2000000000 : 1)) > 0');
--> 8999
--! ssis_validate: limit: rule

-- A column that cannot be found again is an error, not a string.
PRAGMA short_column_names = OFF;
PRAGMA full_column_names = ON;
SELECT * FROM ssis_validate('t', '[t.q] != 0');
--! no such column: t.q
