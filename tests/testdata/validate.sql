CREATE TABLE t(id INTEGER PRIMARY KEY, Qty SMALLINT, "Unit ""Price""" DECIMAL(6,2), Code VARCHAR(3), Due DATE, Loose, Flag);
INSERT INTO t VALUES (10, 1, 1.5, 'abc', '2024-01-31', 1, 1), (20, 0, '', 'abcd', 'soon', 'x', 0), (30, NULL, 1e9, NULL, ' ', 2.0, 7);

-- The four outcomes are kept apart, and rules come in the order given.
SELECT row, rule, outcome, code, inputs FROM ssis_validate('t',
  json_object('qty', 'Qty > 0', 'price', '[Unit "Price"] > 0', 'code', 'LEN(code) == 3', 'due', 'YEAR(Due) == 2024'));
--> 20|qty|false||{"Qty":0}
--> 20|price|null||{"Unit \"Price\"":""}
--> 20|code|truncated|truncation|{"Code":"abcd"}
--> 20|due|error|conversion|{"Due":"soon"}
--> 30|qty|null||{"Qty":null}
--> 30|price|error|overflow|{"Unit \"Price\"":1000000000}
--> 30|code|null||{"Code":null}
--> 30|due|null||{"Due":" "}
SELECT message FROM ssis_validate('t', 'Qty > 0 && YEAR(Due) > 0 || ISNULL(Code) && Qty > 0') WHERE row = 30;
--> the rule is NULL: Qty is NULL, Code is NULL, Due is blank
SELECT row, rule, code, message LIKE '%{"types": {"Loose": "DT_I4"}}%', inputs FROM ssis_validate('t', 'Loose < 2');
--> 20|Loose < 2|type|1|{"Loose":"x"}
--> 30|Loose < 2||0|{"Loose":2.0}
SELECT row, outcome FROM ssis_validate('t', 'Flag');
--> 20|false
--> 30|error

-- In a SELECT, names declare types and set variables and settings, and rows count from 1.
SELECT row, inputs FROM ssis_validate('SELECT *, Flag AS "(DT_I4) flag", 5 AS "@Min" FROM t ORDER BY id DESC;', 'Flag < @Min');
--> 1|{"flag":7,"@Min":5}
SELECT count(*) FROM ssis_validate('/* c */ WITH v(x) AS (VALUES (''1,5'')) SELECT x AS "(DT_R8) x", 1031 AS "@LocaleID", ''2001-02-03'' AS "GETDATE()" FROM v -- c',
  'x == 1.5 && YEAR(GETDATE()) == 2001');
--> 0
SELECT count(*) FROM ssis_validate('SELECT * FROM t AS a, t AS b', 'TRUE');
--> 0
SELECT * FROM ssis_validate('SELECT * FROM t AS a, t AS b', 'Qty > 0');
--! more than one column is named Qty

-- Spaces around a name, as CSV headers have them, only count where they tell columns apart.
SELECT count(*) FROM ssis_validate('SELECT 1 AS "Qty ", 2 AS "Qty", 3 AS " Price"', '[Qty ] == 1 && Qty == 2 && [ Price] == Price');
--> 0

-- Other kinds of source
CREATE VIEW v AS SELECT Qty FROM t;
CREATE TABLE keyed(k TEXT PRIMARY KEY, n INT) WITHOUT ROWID;
INSERT INTO keyed VALUES ('b', 0), ('a', 1);
CREATE TABLE hiding(rowid, n);
INSERT INTO hiding VALUES ('x', 1), ('y', 0);
ATTACH ':memory:' AS "other db";
CREATE TABLE "other db"."a.b"(n);
INSERT INTO "other db"."a.b" VALUES (0);
CREATE TABLE "t""; DROP TABLE t; --"(n);
INSERT INTO "t""; DROP TABLE t; --" VALUES (1), (1), (0);
SELECT column1, row FROM (VALUES ('keyed'), ('MAIN.Hiding'), ('a.b'), ('[other db]."a.b"'), ('other db.a.b'), ('t"; DROP TABLE t; --')), ssis_validate(column1, 'n > 0');
--> keyed|2
--> MAIN.Hiding|2
--> a.b|1
--> [other db]."a.b"|1
--> other db.a.b|1
--> t"; DROP TABLE t; --|3
SELECT row, outcome, source FROM ssis_validate('v', 'Qty > 0');
--> 2|false|v
--> 3|null|v
CREATE TEMP TABLE keyed(n);
SELECT count(*) FROM ssis_validate('keyed', 'FALSE');
--> 0

-- Many batches, checked on two cores, come out in order; LIMIT ends a scan that never would.
CREATE TABLE many AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3000) SELECT i, printf('%.*c', i % 700, 'x') || i AS s FROM n;
SELECT count(*), sum(row = i * 3 AND inputs LIKE '%x' || row || '"}') FROM (SELECT *, row_number() OVER () AS i FROM ssis_validate('many', 'i % 3 != 0 || s == ""'));
--> 1000|1000
SELECT row FROM ssis_validate('WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n', 'i % 1000 != 0') LIMIT 2;
--> 1000
--> 2000
SELECT row FROM ssis_validate('WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n WHERE i < 5', 'i != 4') LIMIT 1;
--> 4
SELECT row FROM ssis_validate('SELECT ssis_eval(''9 / (3 - i)'', ''i'', i) AS n FROM many', 'n < 5');
--> 2
--! ssis_validate: usage: the source failed: ssis_eval: division_by_zero
SELECT count(*) FROM ssis_validate('SELECT * FROM ssis_validate(''t'', ''FALSE'')', 'row > 10');
--> 1

DELETE FROM many WHERE rowid IN (SELECT row FROM ssis_validate('many', 'i % 2 == 0'));
SELECT count(*) FROM many;
--> 1500

-- A wrong rule is an error before any row, even of an empty table.
SELECT * FROM ssis_validate('keyed', json_object('fine', 'n > 0', 'typo', 'm > 0'));
--! ssis_validate: name: rule "typo": there is no input m
SELECT * FROM ssis_validate('t', 'Qty + 1');
--! ssis_validate: type: rule "Qty + 1": a rule must be a Boolean
SELECT * FROM ssis_validate('t', 'LEN(REPLICATE("ab", 2000000000)) > 0');
--! ssis_validate: limit: rule
SELECT * FROM ssis_validate('t', '{}');
--! usage: there are no rules
SELECT * FROM ssis_validate('t', '{"a": "TRUE"} x');
--! usage: the rules are not one valid JSON object
SELECT * FROM ssis_validate('t', '{"a": null}');
--! usage: the rule "a" is not text
SELECT * FROM ssis_validate('t', NULL);
--! usage: the rules are not text
SELECT * FROM ssis_validate('t');
--! usage: the argument rules is missing

-- It can only read.
SELECT * FROM ssis_validate('DELETE FROM t RETURNING *', 'TRUE');
--! is no table, view or SELECT
SELECT * FROM ssis_validate('WITH x AS (SELECT 1) DELETE FROM t RETURNING *', 'TRUE');
--! usage: the source is not one SELECT
SELECT * FROM ssis_validate('SELECT 1; DELETE FROM t', 'TRUE');
--! usage: the source is not one SELECT
SELECT * FROM ssis_validate('SELECT 1); DELETE FROM t; SELECT (1', 'TRUE');
--! it has a second statement
SELECT * FROM ssis_validate('SELECT 1)' || char(0) || '; DELETE FROM t', 'TRUE');
--! usage: the source holds a NUL
SELECT * FROM ssis_validate('PRAGMA foreign_keys = ON', 'TRUE');
--! is no table, view or SELECT
SELECT * FROM ssis_validate('pragma_optimize', 'TRUE');
--! is no table, view or SELECT
SELECT * FROM ssis_validate('t WHERE 0', 'TRUE');
--! is no table, view or SELECT
SELECT count(*), (SELECT * FROM pragma_foreign_keys) FROM t;
--> 3|0
