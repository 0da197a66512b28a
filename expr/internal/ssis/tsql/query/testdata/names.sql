-- What a name means. The tables are in fixture_test.go; spaces at the end of a value are not shown.
SELECT * FROM team
  => 10, red | 20, blue | 30, green
SELECT t.*, dbo.person.id, PERSON.[Name] FROM team AS t, person WHERE t.id = 30 AND person.id = 1
  => 30, green, 1, Cy
SELECT dbo.team.title, stage.team.title FROM dbo.team JOIN stage.team ON dbo.team.id = stage.team.id
  => red, RED
SELECT team.title FROM dbo.team, stage.team
  => error 209
SELECT id FROM person, team
  => error 209
SELECT nam FROM person
  => error 207
SELECT p.nam FROM person p
  => error 207
SELECT person.name FROM person p
  => error 4104
SELECT dbo.p.name FROM person p
  => error 4104
SELECT rowid FROM person
  => error 207
SELECT c0 FROM (SELECT id FROM person) d
  => error 207
SELECT id AS n FROM person WHERE n = 1
  => error 207
SELECT *
  => error 263
SELECT x.* FROM person
  => error 107
SELECT 1 FROM person, dbo.person
  => error 1013
SELECT 1 FROM person a, team a
  => error 1011
SELECT * FROM absent
  => input: the table dbo.absent is not known

-- A derived table, a CTE and a view each need a name for every column.
SELECT b FROM (SELECT 1, 2) AS d (a, b)
  => 2
SELECT * FROM (SELECT 1) d
  => error 8155
SELECT * FROM (SELECT * FROM person, team) d
  => error 8156
SELECT * FROM (SELECT 1, 2) d (a)
  => error 8158
WITH c (a, b) AS (SELECT 1) SELECT * FROM c
  => error 8159
CREATE VIEW v AS SELECT 1
  => error 4511
CREATE VIEW v AS SELECT 1 a, 2 A
  => error 4506
SELECT 1 INTO made
  => error 1038
SELECT * INTO made FROM person, team
  => error 2705

-- A CTE hides a table, sees only the CTEs before it, and is not seen from within a view.
WITH team AS (SELECT 7 AS id), b AS (SELECT id + 1 AS id FROM team) SELECT b.id, t.id FROM b, dbo.team t WHERE t.id = 10
  => 8, 10
WITH a AS (SELECT * FROM b), b AS (SELECT 1 n) SELECT * FROM a
  => input: the table dbo.b is not known
WITH person AS (SELECT 1 n) SELECT COUNT(*) FROM paid
  => 2
WITH a AS (SELECT id FROM team) SELECT COUNT(*) FROM a x JOIN a y ON x.id < y.id
  => 3
WITH a AS (SELECT 1 n), A AS (SELECT 2 n) SELECT * FROM a
  => error 239
WITH a AS (SELECT 1 n UNION ALL SELECT n + 1 FROM a) SELECT * FROM a
  => unsupported: a recursive common table expression is not supported
SELECT who, twice FROM dbo.paid ORDER BY 2
  => Cy, 11.00 | ada, 14.00
SELECT * FROM endless
  => error 217
SELECT * FROM odd
  => unsupported: the function SOUNDEX is not supported, in the view dbo.odd

-- SQL Server's own views have more columns than ours.
IF NOT EXISTS (SELECT * FROM sys.tables WHERE name = 'x') PRINT 1
  => 1
SELECT lock_escalation FROM sys.tables
  => unsupported: the column lock_escalation of sys.tables is not supported
SELECT * FROM sys.tables
  => unsupported: selecting all the columns of sys.tables is not supported

-- Variables are bound once, so a select list cannot read what it has assigned.
SELECT @w, @N + ?, @none
  => ada, 4, NULL
SELECT @absent
  => error 137
SELECT @n = @n + COUNT(*) FROM team
  => 5
SELECT @n = id FROM team WHERE id > @n * 10
  => 30
SELECT @w += name FROM person
  => unsupported: building up a variable over the rows of a SELECT is not supported
SELECT @w += name FROM person WHERE id = 3
  => adaBo
SELECT @n = 1, @none = @n
  => unsupported: reading @n later in the select list that assigns it is not supported
