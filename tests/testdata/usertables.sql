-- A run copies the user's tables with their types, identity, defaults and constraints, and changes only the copies.
CREATE TABLE kind(code VARCHAR(3) PRIMARY KEY);
CREATE TABLE item(
  id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE CHECK (length(name) > 1), kind VARCHAR(3) REFERENCES KIND,
  price DECIMAL(5, 2) DEFAULT -1.5, sold BOOLEAN DEFAULT FALSE, note DEFAULT none);
INSERT INTO kind VALUES ('nut'), ('fig');
INSERT INTO item VALUES (7, 'Pecan', 'nut', 2.5, 1, 'old');
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "INSERT item (name, kind) VALUES (''Hazel'', ''NUT'') DELETE kind WHERE code = ''fig''"}}');
SELECT * FROM "r.dbo.item";
--> 7|Pecan|nut|2.5|1|old
--> 8|Hazel|NUT|-1.5|0|none
SELECT count(*) FROM item UNION ALL SELECT count(*) FROM kind UNION ALL SELECT count(*) FROM "r.dbo.kind";
--> 1
--> 2
--> 1
DROP TABLE r;
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "INSERT item (name) VALUES (''PECAN'')"}}');
SELECT status, code, instr(message, 'UNIQUE') > 0 FROM r WHERE name = 'Run';
--> failure|sql|1
DROP TABLE r;
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "INSERT item (name) VALUES (''x'')"}}');
SELECT status, code, instr(message, 'CHECK') > 0 FROM r WHERE name = 'Run';
--> failure|sql|1
DROP TABLE r;
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "INSERT item (kind) VALUES (''nut'')"}}');
SELECT status, code, instr(message, 'NULL') > 0 FROM r WHERE name = 'Run';
--> failure|sql|1
DROP TABLE r;
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "UPDATE item SET kind = ''pea''"}}');
SELECT status, code, instr(message, 'FOREIGN KEY') > 0 FROM r WHERE name = 'Run';
--> failure|sql|1
DROP TABLE r;
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "DELETE kind"}}');
SELECT status, code, instr(message, 'REFERENCE') > 0 FROM r WHERE name = 'Run';
--> failure|sql|1
DROP TABLE r;

-- Views, attached databases, and columns without a type serve too.
ATTACH ':memory:' AS stg;
CREATE TABLE stg.loose(n, x, w);
INSERT INTO stg.loose VALUES (7, 1, 'a'), (3000000000, 0.5, 2);
CREATE TEMP VIEW named AS SELECT name FROM item;
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "SELECT n / 2 AS n, x / 2 AS x, w + name AS w INTO result FROM stg.loose, named"}}');
SELECT * FROM "r.dbo.result";
--> 3|0.5|aPecan
--> 1500000000|0.25|2Pecan
DROP TABLE r;

-- A rule that cannot be honoured is named, and keeps the table from being changed, but not from being read.
CREATE TABLE globbed(w TEXT CHECK (w GLOB 'a*'));
CREATE TABLE lucky(n INT, m INT DEFAULT (random()));
CREATE TABLE partly(n INT);
CREATE UNIQUE INDEX positive ON partly(n) WHERE n > 0;
CREATE TABLE watched(n INT);
CREATE TRIGGER watch AFTER INSERT ON watched BEGIN SELECT 1; END;
CREATE TABLE tree(id INT PRIMARY KEY, up INT REFERENCES tree ON DELETE CASCADE);
INSERT INTO tree VALUES (1, NULL), (2, 1);
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "INSERT globbed VALUES (''b'')"}}');
SELECT status, code, instr(message, 'GLOB') > 0 FROM r WHERE name = 'Run';
--> skipped|unsupported|1
DROP TABLE r;
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "INSERT lucky (n) VALUES (1)"}}');
SELECT status, code, instr(message, 'RANDOM') > 0 FROM r WHERE name = 'Run';
--> skipped|unsupported|1
DROP TABLE r;
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "INSERT partly VALUES (1)"}}');
SELECT status, code, instr(message, 'positive') > 0 FROM r WHERE name = 'Run';
--> skipped|unsupported|1
DROP TABLE r;
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "INSERT watched VALUES (1)"}}');
SELECT status, code, instr(message, 'trigger') > 0 FROM r WHERE name = 'Run';
--> skipped|unsupported|1
DROP TABLE r;
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "DELETE tree WHERE id = 1"}}');
SELECT status, code, instr(message, 'foreign key') > 0 FROM r WHERE name = 'Run';
--> skipped|unsupported|1
DROP TABLE r;
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "INSERT lucky SELECT COUNT(*), 2 FROM globbed, watched"}}');
SELECT * FROM "r.dbo.lucky";
--> 0|2
DROP TABLE r;

-- A cell that is not of its column's type is never guessed at.
INSERT INTO watched VALUES (1), ('many');
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "SELECT n FROM watched"}}');
SELECT status, code, instr(message, 'row 2') > 0 FROM r WHERE name = 'Run';
--> skipped|input|1
DROP TABLE r;

-- The views of the catalog have the user's tables, but not the run itself. A broken view does no harm.
CREATE TEMP VIEW broken AS SELECT * FROM absent;
CREATE TEMP VIEW mirror AS SELECT * FROM r;
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "SELECT TABLE_NAME, DATA_TYPE INTO result FROM INFORMATION_SCHEMA.COLUMNS WHERE COLUMN_NAME IN (''price'', ''step'')"}}');
SELECT * FROM "r.dbo.result";
--> item|decimal
DROP TABLE r;
CREATE VIRTUAL TABLE temp.r USING ssis_execute('tests/testdata/usertables/sql.dtsx', '{"variables": {"Sql":
  "SELECT * FROM mirror"}}');
SELECT status, code, instr(message, 'being made') > 0 FROM r WHERE name = 'Run';
--> skipped|input|1
DROP TABLE r;
