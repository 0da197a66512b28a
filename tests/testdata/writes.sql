-- A statement never reads the rows that it writes, though SQLite cannot see what our tables read.
CREATE TABLE t AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1500) SELECT i, 'a' AS s FROM n;
INSERT INTO t SELECT row, rule FROM ssis_validate('t', 'FALSE') LIMIT 9999;
SELECT count(*), sum(i), max(s) FROM t;
--> 3000|2251500|a

-- That holds through a view, an index, a trigger and another of our tables.
CREATE INDEX by_i ON t(i);
CREATE TEMP VIEW inner_failures AS SELECT row AS i FROM ssis_validate('SELECT i FROM t WHERE i > 1400 ORDER BY i', 'FALSE');
CREATE TABLE inbox(i);
CREATE TRIGGER forward AFTER INSERT ON inbox BEGIN INSERT INTO t VALUES (2000 + new.i, 'b'); END;
INSERT INTO inbox SELECT row FROM ssis_validate('inner_failures', 'FALSE') LIMIT 9999;
SELECT count(*) FROM inbox;
--> 200

-- The second lookup of a join sees the same rows as the first.
CREATE TABLE u AS SELECT 1 AS i;
INSERT INTO u SELECT row FROM (VALUES (1), (2), (3)) LEFT JOIN ssis_validate('u', 'FALSE') ON row = column1;
SELECT count(*), count(i) FROM u;
--> 4|2

-- It is too late for a scan that starts after the first rows went in.
INSERT INTO u SELECT row FROM ssis_validate('u', 'FALSE') UNION ALL SELECT row FROM ssis_validate('u', '1 == 2');
--! into which this statement has already inserted rows

-- Other statements change what they always did, and any other table is still read only as far as needed.
DELETE FROM t WHERE rowid IN (SELECT row FROM ssis_validate('t', 's == "a"')) OR rowid IN (SELECT row FROM ssis_validate('t', 'i > 1000'));
SELECT count(*) FROM t;
--> 500
INSERT INTO inbox SELECT row FROM ssis_validate('WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n', 'FALSE') LIMIT 3;
SELECT count(*) FROM inbox;
--> 203

-- A Lookup of a flow sees its table as it was.
CREATE TABLE Customers AS SELECT 'ASHBY' AS Code, 'GB' AS Country;
CREATE VIRTUAL TABLE temp.unknown USING ssis_flow('docs/samples/flows/import-orders.dtsx', 'Unknown customers', '{"keep_going": true}');
SELECT count(*) FROM unknown;
--> 5
INSERT INTO Customers SELECT Customer, 'XX' FROM (VALUES (1), (2)) CROSS JOIN unknown;
SELECT count(*) FROM Customers;
--> 11

-- An IN of several columns compares as its SELECT says, in a statement that writes too.
DELETE FROM Customers;
CREATE TABLE found AS SELECT Customer FROM unknown WHERE (Customer, Id) IN (SELECT 'ASHBY' COLLATE NOCASE, '4');
SELECT * FROM found;
--> ashby
