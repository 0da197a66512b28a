SELECT team, COUNT(*), COUNT(pay), SUM(pay) FROM person GROUP BY team ORDER BY team
  => NULL, 1, 1, 1.25 | 10, 2, 1, 5.50 | 20, 1, 1, 7.00
SELECT UPPER(name), COUNT(*) FROM person GROUP BY name HAVING COUNT(*) > 1
  => ADA, 2
SELECT (id % 2) + 1, MAX(name) FROM person p GROUP BY p.id % 2 HAVING id % 2 = 1
  => 2, Cy
SELECT CASE WHEN id < 3 THEN 'low' END FROM person GROUP BY CASE WHEN id < 3 THEN 'low' END ORDER BY 1
  => NULL | low
SELECT team, (SELECT title FROM team WHERE id = p.team) FROM person p GROUP BY team ORDER BY COUNT(*) DESC, team
  => 10, red | NULL, NULL | 20, blue
SELECT COUNT(DISTINCT name), MIN(id) FROM person
  => 3, 1
SELECT DISTINCT LEFT(UPPER(name), 1) FROM person ORDER BY LEFT(UPPER(name), 1)
  => A | B | C

-- Without GROUP BY there is one group, even of no rows, and even if no aggregate is shown.
SELECT COUNT(*), MAX(id) FROM person WHERE id > 9
  => 0, NULL
SELECT 'many' FROM person HAVING COUNT(*) > 3
  => many
SELECT 1 / COUNT(*) FROM person WHERE id > 9 HAVING COUNT(*) > 0
  => no rows
SELECT 1 FROM person HAVING 1 = 1
  => 1
SELECT 1 FROM person ORDER BY COUNT(*)
  => 1
SELECT COALESCE(7, MAX(id)) FROM person
  => 7
IF EXISTS (SELECT MAX(id) FROM person WHERE id > 9) PRINT 1
  => 1
IF EXISTS (SELECT * FROM person GROUP BY name HAVING COUNT(*) > 1) PRINT 1
  => 1

-- A column has no one value in a group unless it is a key.
SELECT name FROM person GROUP BY team
  => error 8120
SELECT name, COUNT(*) FROM person
  => error 8120
SELECT * FROM team GROUP BY id
  => error 8120
SELECT id FROM person GROUP BY id % 2
  => error 8120
SELECT (SELECT p.id) FROM person p GROUP BY team
  => error 8120
SELECT team FROM person GROUP BY team HAVING id > 1
  => error 8121
SELECT team FROM person GROUP BY team ORDER BY id
  => error 8127
SELECT 1 FROM person GROUP BY 1
  => error 164
SELECT id AS n FROM person GROUP BY n
  => error 207
SELECT 1 FROM person GROUP BY COUNT(*)
  => error 144
SELECT 1 FROM person WHERE COUNT(*) > 1
  => error 147
SELECT MAX(COUNT(*)) FROM person
  => error 130
SELECT MAX((SELECT 1)) FROM person
  => error 130
SELECT (SELECT MAX(p.id + t.id) FROM team t) FROM person p
  => error 8124
SELECT (SELECT MAX(p.id) FROM team t) FROM person p
  => unsupported: an aggregate of an outer query's column is not supported
SELECT 1 FROM stage.team GROUP BY note
  => error 306
SELECT DISTINCT note FROM stage.team
  => error 421

-- Windows
SELECT id, RANK() OVER (ORDER BY name), DENSE_RANK() OVER (ORDER BY name), COUNT(*) OVER (PARTITION BY name) FROM person ORDER BY id
  => 1, 4, 3, 1 | 2, 1, 1, 2 | 3, 3, 2, 1 | 4, 1, 1, 2
SELECT ROW_NUMBER() OVER (ORDER BY (SELECT NULL)) FROM team
  => 1 | 2 | 3
SELECT SUM(pay) OVER (ORDER BY id), SUM(id) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) FROM person
  => 5.50, 3 | 12.50, 6 | 12.50, 9 | 13.75, 7
SELECT SUM(id) OVER (ORDER BY team), SUM(id) OVER (ORDER BY team, id ROWS UNBOUNDED PRECEDING) FROM person ORDER BY id
  => 8, 5 | 10, 10 | 8, 8 | 4, 4
SELECT team, SUM(COUNT(*)) OVER () FROM person GROUP BY team ORDER BY team
  => NULL, 4 | 10, 4 | 20, 4
SELECT SUM(COUNT(*)) OVER () FROM person
  => 4
SELECT SUM(id) OVER () FROM person GROUP BY team
  => error 8120
SELECT 1 FROM person WHERE ROW_NUMBER() OVER (ORDER BY id) = 1
  => error 4108
SELECT MAX(ROW_NUMBER() OVER (ORDER BY id)) FROM person
  => error 4109
SELECT ROW_NUMBER() OVER () FROM person
  => error 4112
SELECT ROW_NUMBER() FROM person
  => error 10753
SELECT LAG(id) OVER (ORDER BY id) FROM person
  => unsupported: the function LAG with OVER is not supported
