-- Duplicates count, and neither the order of rows nor that of columns does.
CREATE TABLE a(Id, Name);
CREATE TABLE b(name, ID);
SELECT * FROM ssis_compare('a', 'b');
INSERT INTO a VALUES (10, 'x'), (2, NULL), (10, 'x'), (10, 'x'), (-1, 'a');
INSERT INTO b VALUES (NULL, 2), ('x', 10), ('A', -1), ('', NULL);
SELECT * FROM ssis_compare('a', 'b', NULL);
--> only_b|{"Id":null,"Name":""}||||1
--> only_b|{"Id":-1,"Name":"A"}||||1
--> only_a|{"Id":-1,"Name":"a"}||||1
--> only_a|{"Id":10,"Name":"x"}||||2
SELECT * FROM ssis_compare('a', 'b', '{"key": "id"}');
--> only_b|{"Id":null}||||1
--> changed|{"Id":-1}|Name|a|A|1
--> only_a|{"Id":10}||||2
SELECT key, count FROM ssis_compare('a', 'SELECT Id, 1 AS Extra FROM b WHERE Id', '{"ignore": ["Name", "extra"]}');
--> {"Id":10}|2

-- Under a repeated key, equal rows pair first. Each changed column has a row.
SELECT * FROM ssis_compare('VALUES (1, ''a'', 1), (1, ''b'', 2), (1, ''b'', 2), (1, ''c'', 3)',
  'VALUES (1, ''a'', ''1''), (1, ''B'', 4), (1, ''B'', 4)', '{"key": ["column1"]}');
--> changed|{"column1":1}|column2|b|B|2
--> changed|{"column1":1}|column3|2|4|2
--> only_a|{"column1":1}||||1

-- Keys of text are exact, even if they spell one number.
SELECT * FROM ssis_compare('VALUES (''7'', 1), (''007'', 2)', 'VALUES (''007'', 1), (''7.0'', 2)', '{"key": "column1"}');
--> changed|{"column1":"007"}|column2|2|1|1
--> only_a|{"column1":"7"}||||1
--> only_b|{"column1":"7.0"}||||1

-- Pairs of values, and whether they are equal. This lists those that are judged wrongly, as a key or beside one.
CREATE TABLE pairs(x, y, same);
INSERT INTO pairs VALUES (5, '5', 1), (5, 5.0, 1), (5, ' +05.00 ', 1), (0.5, '.5', 1), (1500, '1.5E3', 1), (0, '-0.0', 1), (0, -0.0, 1),
  ('5', '5.0', 0), ('a', 'a ', 0), ('', NULL, 0), (0, '', 0), (0, NULL, 0), (16, '0x10', 0), (1000, '1,000', 0), (0, '1e-999', 0),
  ('a', x'61', 0), (x'0001', x'0001', 1), (x'00', x'0000', 0), ('a' || char(0) || 'b', 'a' || char(0) || 'c', 0),
  (0.1 + 0.2, 0.3, 0), (0.1, '0.10000000000000001', 1), (0.1, '0.100000000000000000000', 1), (9e999, 9e999, 1), (9e999, 'Inf', 0),
  (9007199254740993, 9007199254740992, 0), (9007199254740993, 9007199254740992.0, 0), (9007199254740992, 9007199254740992.0, 1),
  (9223372036854775807, '9223372036854775807.00', 1), (9223372036854775807, '9223372036854775806', 0), (1e20, '100000000000000000000', 1),
  (1234567890123456.75, '1234567890123456.78', 0), (1e20, '100000000000000000001', 0), (-5, '5', 0);
SELECT rowid FROM pairs WHERE same = EXISTS (SELECT * FROM ssis_compare(
  'SELECT x FROM pairs WHERE rowid = ' || pairs.rowid, 'SELECT y AS x FROM pairs WHERE rowid = ' || pairs.rowid));
SELECT key FROM ssis_compare('SELECT rowid AS n, x FROM pairs WHERE same', 'SELECT rowid AS n, y AS x FROM pairs WHERE same', '{"key": "n"}');
SELECT count(*) = (SELECT sum(NOT same) FROM pairs)
  FROM ssis_compare('SELECT rowid AS n, x FROM pairs', 'SELECT rowid AS n, y AS x FROM pairs', '{"key": "n"}');
--> 1

-- A declared type decides how the text of both sides is read.
CREATE TABLE typed(Id INT, Day DATE, At DATETIMEOFFSET, Clock TIME, Paid BIT, Qty INT);
CREATE TABLE texts(Id TEXT, Day TEXT, At TEXT, Clock TEXT, Paid TEXT, Qty TEXT);
INSERT INTO typed VALUES (1, '2024-03-04', '2024-03-04 10:00:00+02:00', '13:05:00', 1, NULL), (2, 'never', NULL, NULL, 0, ''),
  (3, '2024-03-04', '2024-03-04 10:00:00.0000001', '13:05:00', 1, 0);
INSERT INTO texts VALUES (1, '3/4/2024', '2024-03-04T08:00:00Z', '1:05 PM', 'True', ''), (2, 'never', NULL, '', 'FALSE', ''),
  (3, '2024-03-04 00:00:01', '2024-03-04 10:00:00', '01:05:00', 'False', '');
SELECT key, "column" FROM ssis_compare('typed', 'texts', '{"key": "Id"}');
--> {"Id":3}|Day
--> {"Id":3}|At
--> {"Id":3}|Clock
--> {"Id":3}|Paid
--> {"Id":3}|Qty
SELECT count(*) FROM ssis_compare('texts', 'typed');
--> 2
SELECT count(*) FROM ssis_compare('VALUES (''2024-03-04'')', 'VALUES (''2024-03-04 00:00:00'')');
--> 2

-- A tolerance goes by the decimals, and leaves keys and text alone.
SELECT * FROM ssis_compare('VALUES (1, 1.0), (2, 1.0), (3, ''1.00''), (4, 9007199254740993), (5, 1)',
  'VALUES (1, 1.01), (2, ''1.0100001''), (3, ''1.01''), (4, 9007199254740992), (5.01, 1)', '{"key": "column1", "tolerance": 0.01}');
--> changed|{"column1":2}|column2|1.0|1.0100001|1
--> changed|{"column1":3}|column2|1.00|1.01|1
--> changed|{"column1":4}|column2|9007199254740993|9007199254740992|1
--> only_a|{"column1":5}||||1
--> only_b|{"column1":5.01}||||1
SELECT difference, key FROM ssis_compare('VALUES (1.001, 9), (1.002, 3), (7, 7)', 'VALUES (1.002, 9), (1.001, 3), (7, 7.02)', '{"tolerance": 0.01}');
--> only_a|{"column1":7,"column2":7}
--> only_b|{"column1":7,"column2":7.02}

-- Mistakes.
SELECT * FROM ssis_compare('a');
--! ssis_compare: usage: the argument source_b is missing
SELECT * FROM ssis_compare('a', NULL);
--! the source b is not text
SELECT * FROM ssis_compare('a', 'nothing');
--! 'nothing' is no table, view or SELECT
SELECT * FROM ssis_compare('a', 'DELETE FROM b');
--! is no table, view or SELECT
SELECT * FROM ssis_compare('a', 'SELECT Id FROM b');
--! the column "Name" is in a, but not in b. Leave it out with {"ignore": ["Name"]}
SELECT * FROM ssis_compare('a', 'SELECT Id, Name AS Nmae FROM b');
--! If it is "Nmae" there, rename one with AS
SELECT * FROM ssis_compare('a', 'SELECT *, Id FROM b');
--! more than one column of b is named "Id"
SELECT * FROM ssis_compare('a', 'b', '{"key": "Names"}');
--! there is no column "Names". Did you mean "Name"?
SELECT * FROM ssis_compare('a', 'b', '{"key": "Id", "ignore": "id"}');
--! the column "id" is given twice
SELECT * FROM ssis_compare('a', 'b', '{"ignore": ["Id", "Name"]}');
--! no column is left to compare
SELECT * FROM ssis_compare('a', 'b', '{"key": 1}');
--! "key" must be the name of a column, or an array of names
SELECT * FROM ssis_compare('a', 'b', '{"tolerance": -1}');
--! "tolerance" must be a number that is not negative
SELECT * FROM ssis_compare('a', 'b', '{"keys": "Id"}');
--! Did you mean "key"?
SELECT * FROM ssis_compare('VALUES (1), (abs(-9223372036854775808))', 'VALUES (1)');
--! integer overflow
CREATE VIEW stored AS SELECT * FROM ssis_compare('a', 'b');
SELECT * FROM stored;
--! unsafe use of virtual table "ssis_compare"
CREATE TEMP VIEW endless AS SELECT * FROM ssis_compare('endless', 'endless');
SELECT * FROM endless;
--! limit
