-- The rowid is the line. Blank rows are skipped, and nothing else is dropped.
CREATE VIRTUAL TABLE temp.r USING ssis_file('tests/testdata/files/ragged.csv', qty INT);
SELECT rowid, quote(Id), quote(replace(Name, char(10), '/')), quote(qty), ssis_fault FROM r LIMIT 6;
--> 2|'1'|' Ada '|4|
--> 4|'2'|'two/lines'|'x'|
--> 7|'3'|'short'|NULL|the record has 2 cells instead of 3. Give pad=1 if the missing cells are empty
--> 8|'4'|'long'|'5,6'|the record has 4 cells instead of 3
--> 9|'5'|'"bro"ken'|7|cell 2 opens with ", but does not close with it
--> 10|'6'|''|NULL|
SELECT group_concat(name || ' ' || type) FROM pragma_table_info('r');
--> Id TEXT,Name TEXT,qty INT

-- A broken record is one error, and no rule sees its cells. That holds through a SELECT that passes the fault on.
SELECT row, rule, outcome, code, inputs FROM ssis_validate('r', 'qty > 0');
--> 4|qty > 0|error|conversion|{"qty":"x"}
--> 7||error|input|
--> 8||error|input|
--> 9||error|input|
--> 10|qty > 0|null||{"qty":null}
--> 11|qty > 0|false||{"qty":0}
SELECT row, message FROM ssis_validate('SELECT ssis_fault FROM r', 'TRUE') LIMIT 1;
--> 3|the record has 2 cells instead of 3. Give pad=1 if the missing cells are empty

-- Joins, by the line and by a column, whose text may equal a number
SELECT Name FROM r JOIN ssis_validate('r', 'qty > 0') AS v ON v.row = r.rowid WHERE outcome = 'false';
--> Zoë
CREATE TABLE wanted(n INT);
INSERT INTO wanted VALUES (7), (99), (8), (10);
SELECT n, Name FROM wanted LEFT JOIN r ON Id = n;
--> 7|Zoë
--> 99|
--> 8|Al
--> 10|Cy
SELECT n, Name FROM wanted LEFT JOIN r ON r.rowid = n || '';
--> 7|short
--> 99|
--> 8|long
--> 10|
SELECT count(*), sum(a.Id = b.Id) FROM r AS a, r AS b;
--> 100|10
SELECT count(*) FROM r WHERE Id = 7 OR Name = 'Al' OR rowid = 11;
--> 2

-- A declared cell comes out as ssis_eval gives it, or stays text.
CREATE VIRTUAL TABLE temp.types USING ssis_file('tests/testdata/files/types.csv', Flag BOOLEAN, Small TINYINT, "Amount" money,
  Exact DECIMAL( 38, 20 ), Whole DECIMAL(38,0), At DATETIME, Clock TIME(0), [Key] UUID, Code NVARCHAR(3), Ratio DOUBLE PRECISION);
SELECT quote(Flag), quote(Small), quote(Amount), quote(Exact), quote(Whole), quote(At), quote(Clock), quote(Key), quote(Code), quote(Ratio) FROM types;
--> 1|7|1234.5|0.5|12|'2024-03-04 05:06:07.250'|'17:06:00'|'00112233-4455-6677-8899-aabbccddeeff'|'abc'|1000.0
--> 0|'300'|'123456789012345.6789'|'0.12345678901234567891'|'123456789012345678901234'|'2024-02-30'|'25:00'|'nope'|'abcd'|'x'
--> NULL|NULL|NULL|NULL|NULL|NULL|NULL|NULL|''|1.0
SELECT rule, code FROM ssis_validate('types', json_object('small', 'Small > 0', 'amount', 'Amount == 123456789012345.6789', 'code', 'Code != ""')) WHERE row = 3;
--> small|overflow
--> code|truncation

-- What the file's locale cannot read is an error, though the rule's locale could read it.
CREATE VIRTUAL TABLE temp.german USING ssis_file('tests/testdata/files/german.csv', Price MONEY, locale = 1031);
SELECT row, code, inputs, message LIKE 'input Price: cannot convert "1.5"%' FROM ssis_validate('german', 'Price > 1');
--> 4|conversion|{"Price":"1.5"}|1
--> 7||{"Price":0.99}|0

-- Awkward names, and none
CREATE VIRTUAL TABLE temp.names USING ssis_file('tests/testdata/files/names.csv', `a]b` TEXT, [list price] MONEY);
SELECT group_concat(name) FROM pragma_table_info('names');
--> rowid,order,list price,a]b,ssis_fault_2,ORDER_2,Column7
SELECT row FROM ssis_validate('names', 'rowid != "7"');
--> 2
CREATE VIRTUAL TABLE temp.bare USING ssis_file('tests/testdata/files/bare.csv', Id INT, Name, Price MONEY);
SELECT rowid, * FROM bare;
--> 1|1|Ada|2.5
--> 2|2|Bo|3.5

-- A table can be renamed and dropped, but not written.
ALTER TABLE bare RENAME TO renamed;
SELECT row FROM ssis_validate('renamed', 'Id < 2');
--> 2
DELETE FROM renamed;
--! may not be modified
DROP TABLE renamed;

SELECT encoding, delimiter, qualifier, skip, header, columns, warning IS NULL FROM ssis_sniff('docs/samples/stock-powershell.csv');
--> UTF-16LE|,|"|1|1|["Sku","On Hand","Counted"]|1
SELECT encoding IS NULL, columns, statement LIKE '%sheet=''March$B3:C6'', skip=2, header=''1'');' FROM ssis_sniff('docs/samples/deliveries.xlsx', '{"sheet": "March$B3:C6", "header": 1}');
--> 1|["Day","Crates"]|1
SELECT statement LIKE '%Day DATE%locale=''2057''%', warning IS NULL FROM ssis_sniff('docs/samples/visits.csv', '{"locale": 2057}');
--> 1|1
SELECT * FROM ssis_sniff('docs/samples/visits.csv', '{"widths": [1]}');
--! ssis_sniff: usage: the option widths is neither text nor a number
SELECT * FROM ssis_sniff(x'00');
--! ssis_sniff: usage: the argument is not a path
SELECT * FROM ssis_sniff('tests/testdata/files/empty.csv');
--! ssis_sniff: input: tests/testdata/files/empty.csv:

-- Wrong calls
SELECT * FROM ssis_file('tests/testdata/files/bare.csv');
--! Write CREATE VIRTUAL TABLE temp.name USING ssis_file(
CREATE VIRTUAL TABLE x USING ssis_file('tests/testdata/files/bare.csv');
--! ssis_file: usage: its tables can exist only in the temp schema
CREATE VIRTUAL TABLE temp.x USING ssis_file(filename='tests/testdata/files/bare.csv');
--! ssis_file: usage: the first argument must be a path in quotes
CREATE VIRTUAL TABLE temp.x USING ssis_file('tests/testdata/files/german.csv', Price MONY);
--! usage: the column Price cannot have the type MONY. Did you mean MONEY?
CREATE VIRTUAL TABLE temp.x USING ssis_file('tests/testdata/files/german.csv', Price DECIMAL(9,2) NOT NULL);
--! with no constraint
CREATE VIRTUAL TABLE temp.x USING ssis_file('tests/testdata/files/german.csv', delimeter=';');
--! usage: there is no option delimeter. Did you mean delimiter?
CREATE VIRTUAL TABLE temp.x USING ssis_file('tests/testdata/files/bare.csv', widths=2,4);
--! usage: 4 is no column and no option. Put a list in quotes

-- Wrong files
CREATE VIRTUAL TABLE temp.x USING ssis_file('tests/testdata/files/german.csv', Prize MONEY);
--! ssis_file: input: tests/testdata/files/german.csv: the header on line 1 has no column Prize. Did you mean Price?
CREATE VIRTUAL TABLE temp.x USING ssis_file('tests/testdata/files/none.csv');
--! input: tests/testdata/files/none.csv: there is no such file
CREATE VIRTUAL TABLE temp.x USING ssis_file('tests/testdata/files');
--! this is a folder
CREATE VIRTUAL TABLE temp.x USING ssis_file('tests/testdata/files/empty.csv');
--! is empty
