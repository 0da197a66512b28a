-- Rows come as they were inserted, although there is an index on the name.
SELECT name FROM person
  => Cy | ada | Bo | ADA
SELECT name FROM person WHERE name < 'c'
  => ada | Bo | ADA
SELECT name FROM (SELECT TOP 1 name FROM person) d
  => Cy

SELECT id FROM person ORDER BY name, id DESC
  => 4 | 2 | 3 | 1
SELECT id FROM person ORDER BY pay
  => 3 | 4 | 1 | 2
SELECT id FROM person ORDER BY pay DESC
  => 2 | 1 | 4 | 3

-- A bare name means the select list first; within an expression it means the table.
SELECT -id AS id FROM team ORDER BY id
  => -30 | -20 | -10
SELECT -id AS id FROM team ORDER BY id + 0
  => -10 | -20 | -30
SELECT 2 AS two, id FROM team ORDER BY two, 2 DESC
  => 2, 30 | 2, 20 | 2, 10
SELECT id AS n FROM team ORDER BY n + 1
  => error 207
SELECT id AS n, title AS n FROM team ORDER BY n
  => error 209
SELECT id FROM team ORDER BY 2
  => error 108
SELECT id FROM team ORDER BY 'id'
  => error 408
SELECT id FROM team ORDER BY @n
  => error 1008
SELECT DISTINCT id FROM team ORDER BY title
  => error 145
SELECT * FROM (SELECT id FROM team ORDER BY id) d
  => error 1033
SELECT (SELECT TOP 1 id FROM team ORDER BY ABS(id - p.team), id) FROM person p
  => 10 | 20 | 10 | 10

SELECT TOP (@n) id FROM team ORDER BY id DESC
  => 30 | 20
SELECT TOP 0 id FROM team
  => no rows
SELECT TOP (SELECT COUNT(*) FROM stage.team) id FROM team
  => 10 | 20
SELECT DISTINCT TOP 2 team FROM person ORDER BY team DESC
  => 20 | 10
SELECT COUNT(*) FROM (SELECT TOP 100 PERCENT id FROM team ORDER BY id) d
  => 3
SELECT TOP (-@n) id FROM team
  => error 127
SELECT TOP (@none) id FROM team
  => error 1014
SELECT TOP 1.5 id FROM team
  => error 1060
SELECT TOP 50 PERCENT id FROM team
  => unsupported: TOP with PERCENT is not supported
SELECT TOP 1 WITH TIES id FROM team ORDER BY id
  => unsupported: TOP WITH TIES is not supported
