-- The terms take the type of the highest.
SELECT id FROM team UNION SELECT id FROM stage.team ORDER BY id DESC
  => 40 | 30 | 20 | 10
SELECT 1 UNION ALL SELECT 2.5 UNION ALL SELECT NULL
  => 1.0 | 2.5 | NULL
SELECT NULL UNION SELECT NULL UNION ALL SELECT 'a'
  => NULL | a
SELECT 'a' UNION ALL SELECT 1
  => error 245
SELECT title FROM team EXCEPT SELECT title FROM stage.team ORDER BY 1
  => blue | green
SELECT COUNT(*) FROM (SELECT 'a' w UNION SELECT 'A ' UNION SELECT UPPER('a')) u
  => 1

-- Each is made distinct in its own type, before it is converted.
SELECT '01' UNION SELECT '1' UNION ALL SELECT 5
  => 1 | 1 | 5
SELECT DISTINCT w FROM (VALUES ('01'), ('1')) v (w) UNION ALL SELECT 5
  => 1 | 1 | 5

SELECT 1 n UNION ALL SELECT 1 EXCEPT SELECT 2 UNION ALL SELECT 1
  => 1 | 1
SELECT 1 EXCEPT (SELECT 1 EXCEPT SELECT 1)
  => 1
(SELECT TOP 1 id FROM team) UNION ALL (SELECT TOP 1 id FROM team ORDER BY id DESC)
  => 10 | 30
(SELECT id FROM team) ORDER BY title
  => 20 | 30 | 10
SELECT t.id AS n FROM team t UNION SELECT 15 ORDER BY t.id
  => 10 | 15 | 20 | 30
SELECT 1 UNION SELECT 1, 2
  => error 205
SELECT id FROM team UNION SELECT 1 ORDER BY id + 1
  => unsupported: an ORDER BY after UNION or EXCEPT that names no column of the result is not supported

SELECT * FROM (VALUES (1, 'a'), (2.5, NULL)) AS v (n, w) WHERE w = 'A' OR w IS NULL
  => 1.0, a | 2.5, NULL
SELECT (SELECT MAX(n) FROM (VALUES (p.id), (p.team)) v (n)) FROM person p
  => 10 | 20 | 10 | 4

-- What is inserted is converted as for a column.
INSERT team SELECT id, title FROM stage.team
  => 10, RED | 40, pink
INSERT team SELECT 1.9, NULL UNION ALL SELECT 2, NULL
  => 1, NULL | 2, NULL
INSERT team SELECT 1, 'far too long a title'
  => error 8152
INSERT team SELECT 1
  => error 120
INSERT team SELECT 1, 2, 3
  => error 121
INSERT paid SELECT 1, 2, 3
  => unsupported: INSERT into a view is not supported
