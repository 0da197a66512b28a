-- Line 3 has a misfit that the default locale would read, and line 4 is a broken record.
CREATE VIRTUAL TABLE temp.t USING ssis_file('tests/testdata/files/hidden.csv', Id INT, Price MONEY, Exact DECIMAL(38,20), locale=1031);
CREATE TEMP VIEW v AS SELECT * FROM t;

-- Behind a view, both are found in their rows.
SELECT row, rule, code, inputs FROM ssis_validate('v', 'Price > 1');
--> 2|Price > 1|conversion|{"Price":"2.5"}
--> 3||input|{"file":"tests/testdata/files/hidden.csv","line":4}
SELECT row, code FROM ssis_validate('SELECT rowid AS ssis_row, Price AS Cost FROM t', 'Cost > 1');
--> 3|conversion
--> 4|input

-- A misfit that no rule depends on does not count, and nor does a record that the query leaves out.
SELECT row, code FROM ssis_validate('v', 'Id > 0');
--> 3|input
SELECT count(*) FROM ssis_validate('SELECT * FROM v WHERE Id IN (1, 4)', 'Price > 1');
--> 0
SELECT row, code FROM ssis_validate('SELECT * FROM t WHERE ssis_fault IS NULL', 'Price > 1');
--> 2|conversion

-- SQL would compute with a misfit.
SELECT row, rule, message LIKE 'column Price: cannot convert "2.5"%' FROM ssis_validate('SELECT Price * 2 AS Twice FROM v', 'Twice > 1');
--> 2||1
--> 3||0

-- Once the records are sorted, summed or stored, a misfit is known by its text, and anything else only by its line.
SELECT row, rule, message LIKE '%hidden.csv, line 4: the record has%' FROM ssis_validate('SELECT * FROM v ORDER BY Id DESC', 'Price > 1');
--> 3|Price > 1|0
--> ||1
SELECT inputs ->> 'line', code FROM ssis_validate('SELECT sum(Price) AS Total FROM v', 'Total > 1');
--> 3|conversion
--> 4|input
SELECT row, code FROM ssis_validate('WITH kept AS MATERIALIZED (SELECT rowid AS ssis_row, * FROM t) SELECT * FROM kept', 'Price > 1');
--> 3|conversion
--> 4|input
CREATE TABLE wanted(Id INT);
INSERT INTO wanted VALUES (1), (4), (2), (3);
SELECT code FROM ssis_validate('SELECT Price FROM wanted CROSS JOIN t USING (Id)', 'Price > 1');
--> conversion
--> input
SELECT count(*) FROM ssis_validate('SELECT Price FROM v UNION ALL SELECT Price FROM v', 'Price > 1');
--> 4

-- A validation inside the source keeps its findings to itself.
SELECT count(*) FROM ssis_validate('SELECT row FROM ssis_validate(''t'', ''Price > 1'')', 'row > 0');
--> 0
SELECT count(*) FROM ssis_validate('SELECT row FROM ssis_validate(''v'', ''Price > 1'')', 'row > 0');
--> 0

-- all_columns checks the typed columns that no rule reads, and needs no rule.
SELECT row, rule, code, inputs, message LIKE 'input Price: cannot%' FROM ssis_validate('t', 'Id > 0', '{"all_columns": true}');
--> 3||conversion|{"Price":"2.5"}|1
--> 4||input||0
SELECT row, code FROM ssis_validate('v', '{}', '{"all_columns": true}');
--> 2|conversion
--> 3|input
SELECT row, rule FROM ssis_validate('t', 'Price > 1', '{"all_columns": true}') WHERE row = 3;
--> 3|Price > 1
SELECT row, code FROM ssis_validate('SELECT Id, +Price AS Price FROM t', '{}', '{"all_columns": true}');
--> 2|conversion
--> 3|input
SELECT row, code FROM ssis_validate('SELECT Id FROM t WHERE Price < 3 AND Id < 3', '{}', '{"all_columns": true}');
--> 2|conversion
CREATE TABLE odd("a]b" TINYINT, Code NVARCHAR(2), Note);
INSERT INTO odd VALUES (300, 'abc', 'x');
SELECT outcome, code FROM ssis_validate('odd', '{}', '{"all_columns": true}');
--> error|overflow
--> truncated|truncation

-- A copy without affinity changes no cell.
CREATE TABLE copy AS SELECT +Price AS Price, +Exact AS Exact FROM t;
SELECT quote(Price), quote(Exact) FROM copy LIMIT 2;
--> 1.5|'0.12345678901234567891'
--> '2.5'|1.0

-- A comparison takes neither for a sound row, although the misfit spells a number.
CREATE TABLE sound(Id INT, Price MONEY);
INSERT INTO sound VALUES (1, 1.5), (2, 2.5), (3, 3.5), (4, 4.5);
SELECT key, column, a FROM ssis_compare('t', 'sound', '{"key": "Id", "ignore": "Exact"}');
--> {"Id":2}|ssis_fault|"2.5" does not fit the column Price of its file
--> {"Id":3}|ssis_fault|the record has 2 cells instead of 3. Give pad=1 if the missing cells are empty
SELECT key, column FROM ssis_compare('SELECT Id, +Price AS Price FROM v', 'sound', '{"key": "Id"}');
--> {"Id":2}|ssis_fault
--> {"Id":3}|ssis_fault
SELECT difference, count, key LIKE '{"Id":null,"ssis_fault":"%hidden.csv, line %'
FROM ssis_compare('SELECT Id, Price FROM v ORDER BY Id DESC LIMIT 9', 'sound', '{"key": "Id"}');
--> only_a|2|1

-- What is ignored or left out does not count, and a file equals itself.
SELECT key FROM ssis_compare('v', 'sound', '{"key": "Id", "ignore": ["Price", "Exact"]}');
--> {"Id":3}
SELECT count(*) FROM ssis_compare('v', 'sound', '{"ignore": ["ssis_fault", "Exact"]}');
--> 0
SELECT count(*) FROM ssis_compare('SELECT Id, Price FROM t WHERE Id IN (1, 4)', 'SELECT * FROM sound WHERE Id IN (1, 4)');
--> 0
SELECT count(*) FROM ssis_compare('t', 'v');
--> 0
