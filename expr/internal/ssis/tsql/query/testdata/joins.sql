SELECT name, title FROM person p JOIN team t ON t.id = p.team
  => Cy, red | ada, blue | Bo, red
SELECT p.id, title FROM person p LEFT JOIN team t ON t.id = p.team AND title <> 'RED'
  => 1, NULL | 2, blue | 3, NULL | 4, NULL
SELECT * FROM person p RIGHT JOIN team t ON t.id = p.team WHERE p.id IS NULL
  => NULL, NULL, NULL, NULL, 30, green
SELECT p.id, t.id FROM person p FULL OUTER JOIN team t ON t.id = p.team ORDER BY 1, 2
  => NULL, 30 | 1, 10 | 2, 20 | 3, 10 | 4, NULL
SELECT a.n, b.n FROM (SELECT @none n UNION ALL SELECT 1) a FULL JOIN (SELECT @none n UNION ALL SELECT 1) b ON a.n = b.n ORDER BY 1
  => NULL, NULL | NULL, NULL | 1, 1
SELECT COUNT(*), COUNT(p.id), COUNT(t.id), COUNT(s.id) FROM person p FULL JOIN team t ON t.id = p.team FULL JOIN stage.team s ON s.id = t.id
  => 6, 4, 4, 3
SELECT COUNT(*) FROM person CROSS JOIN team, stage.team s
  => 24

-- Text keys match whatever their case and padding, and text is converted to a number.
SELECT a.id, b.id FROM person a JOIN (SELECT TOP 9 * FROM person) b ON a.name = b.name AND a.id <> b.id
  => 2, 4 | 4, 2
SELECT t.id, s.id FROM team t JOIN stage.team s ON s.title = t.title AND s.id = t.id
  => 10, 010

-- A join within a join keeps its own rows.
SELECT t.id, p.id FROM team t LEFT JOIN (person p JOIN stage.team s ON s.id = p.team) ON p.team = t.id ORDER BY 1, 2
  => 10, 1 | 10, 3 | 20, NULL | 30, NULL
SELECT t.id, p.id FROM team t LEFT JOIN person p JOIN stage.team s ON s.id = p.team ON p.team = t.id ORDER BY 1, 2
  => 10, 1 | 10, 3 | 20, NULL | 30, NULL
SELECT t.id, p.id FROM person p JOIN stage.team s ON s.id = p.team RIGHT JOIN team t ON p.team = t.id ORDER BY 1, 2
  => 10, 1 | 10, 3 | 20, NULL | 30, NULL
SELECT COUNT(*) FROM stage.team s, person p RIGHT JOIN team t ON p.team = t.id
  => 8
SELECT t.id, d.mark FROM team t LEFT JOIN (SELECT team, 'x' AS mark FROM person WHERE id = 2) d ON d.team = t.id
  => 10, NULL | 20, x | 30, NULL

-- A condition sees only the tables of its own join.
SELECT 1 FROM stage.team s, person p JOIN team t ON t.id = s.id
  => error 4104
SELECT 1 FROM person p JOIN team t ON t.id = s.id JOIN stage.team s ON 1 = 1
  => error 4104
SELECT 1 FROM person p JOIN (SELECT p.id) d ON 1 = 1
  => error 4104

-- A computed key is worked out once for each row, but not where the condition guards it.
SELECT t.id, p.id FROM team t FULL JOIN person p ON t.id / 10 + 2 = p.id + 0 AND t.id + p.id > 13 ORDER BY 1, 2
  => NULL, 1 | NULL, 2 | NULL, 3 | 10, NULL | 20, 4 | 30, NULL
SELECT t.id, s.id FROM team t LEFT JOIN stage.team s ON LEFT(s.title, 3) = TRIM(t.title)
  => 10, 010 | 20, NULL | 30, NULL
SELECT t.id, p.id FROM team t LEFT JOIN person p ON p.id <> 1 AND 10 / (p.id - 1) = t.id
  => 10, 2 | 20, NULL | 30, NULL
