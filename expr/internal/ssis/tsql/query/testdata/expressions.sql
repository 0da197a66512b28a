-- A sign binds more loosely than a product, and the bitwise operators like a sum.
SELECT 2 + 3 * 4, 10 - 2 - 3, 8 / -2 * 2, 1 | 2 + 4, ~1 + 1, $1.5 + 1
  => 14, 5, -2, 7, -1, 2.5000
SELECT id FROM team WHERE NOT id = 10 AND NOT NOT id < 30 OR (id + 1) * 2 = 22
  => 10 | 20
SELECT id FROM team WHERE NOT (id = 10 OR id = 20)
  => 30
SELECT id FROM person WHERE pay NOT BETWEEN 2 AND '6'
  => 2 | 4
SELECT id FROM person WHERE name NOT LIKE 'a%' AND pay IS NOT NULL
  => 1
SELECT 1 WHERE 'a%' LIKE 'a!%' ESCAPE '!'
  => 1
SELECT DATEADD(day, @n, CAST('20300101' AS date))
  => 2030-01-03
SELECT DATEADD('day', 1, 0)
  => error 1023
SELECT DATETRUNC(day, 0)
  => unsupported: the function DATETRUNC is not supported

-- IN compares with each item in the type of that pair.
SELECT id FROM stage.team WHERE id IN ('10', 40)
  => 40
SELECT id FROM person WHERE pay IN (7, 1.250, NULL)
  => 2 | 4
SELECT id FROM person WHERE id NOT IN (1, NULL)
  => no rows
SELECT id FROM team WHERE id IN (SELECT DISTINCT id FROM stage.team)
  => 10
SELECT id FROM team WHERE title IN ((SELECT title FROM stage.team))
  => 10
SELECT id FROM team WHERE id NOT IN (SELECT team FROM person)
  => no rows
SELECT id FROM person WHERE id IN (SELECT TOP 2 pay - 4.5 FROM person ORDER BY pay DESC)
  => 1

-- CASE computes only the branch that it takes.
SELECT CASE WHEN @n = 2 THEN 1 ELSE 1 / 0 END, IIF(@none = 1, 'a', 'b'), CASE @w WHEN 'ADA' THEN 1.5 WHEN 'x' THEN 10 END
  => 1, b, 1.5
SELECT CASE WHEN id <> 10 THEN 100 / (id - 10) END FROM team
  => NULL | 10 | 5
SELECT CASE WHEN 1 = 1 THEN NULL END
  => error 8133

-- Subqueries
SELECT (SELECT title FROM team WHERE id = team) FROM person
  => red | blue | red | NULL
SELECT (SELECT id FROM team)
  => error 512
SELECT (SELECT id FROM person WHERE team = t.id) FROM team t WHERE id > 10
  => 2 | NULL
SELECT (SELECT team FROM person WHERE team = 10)
  => error 512
SELECT (SELECT DISTINCT team FROM person WHERE team = 10)
  => 10
SELECT (SELECT id, title FROM team)
  => error 116
SELECT ((SELECT 1) UNION (SELECT 1)) + ((SELECT 2) + 1)
  => 4
SELECT id FROM team t WHERE NOT EXISTS (SELECT 1 / 0 FROM person WHERE team = t.id)
  => 30
SELECT id FROM team t WHERE EXISTS (SELECT t.title EXCEPT SELECT 'RED')
  => 20 | 30
SELECT (SELECT COUNT(*) FROM (SELECT DISTINCT name FROM person WHERE team = t.id) d) FROM team t
  => 2 | 1 | 0
SET @n = (SELECT COUNT(*) FROM paid) + (SELECT amount FROM paid WHERE who = @w)
  => 9.00
IF @none = 1 OR EXISTS (SELECT * FROM roster WHERE title = 'green') PRINT 1
  => NULL
