-- A change gives the rowid, the number of the clause, and the new values.
UPDATE person SET pay += 0.005, team = '7' WHERE name = @w
  => 2, 0, 7.01, 7 | 4, 0, 1.26, 7
UPDATE TOP (1) team SET title = 'x' WHERE id > 10
  => 2, 0, x
UPDATE team SET title = title + ' and so on'
  => error 8152
UPDATE team SET id = 1, ID = 2
  => error 264
UPDATE team SET absent = 1
  => error 207
UPDATE team SET person.id = 1
  => error 4104
UPDATE team SET id = MAX(id)
  => error 157
DELETE sys.tables
  => error 259

-- The target is the alias, or the only mention, or the one without an alias, or else another table of the join.
UPDATE p SET p.name = title FROM team t JOIN person p ON p.team = t.id WHERE t.id = 20
  => 2, 0, blue
UPDATE person SET name = title FROM team t JOIN dbo.person p ON p.team = t.id WHERE t.id = 20
  => 2, 0, blue
UPDATE team SET title = b.title FROM team JOIN team b ON b.id = team.id + 20
  => 1, 0, green
UPDATE person SET name = title FROM team WHERE team.id = person.team AND person.id = 3
  => 3, 0, red
UPDATE t SET id += p.id FROM team t JOIN person p ON p.team = t.id WHERE p.id = 2
  => 2, 0, 22
UPDATE dbo.team SET title = 'x' FROM stage.team WHERE dbo.team.id = stage.team.id
  => 1, 0, x
DELETE team FROM team a, team b
  => error 8154
DELETE p FROM team t LEFT JOIN person p ON p.team = t.id WHERE t.id > 10
  => 2, 0
DELETE p FROM person p FULL JOIN team t ON p.team = t.id WHERE t.id IS NULL OR p.id IS NULL
  => 4, 0
DELETE TOP (1) p FROM person p, team
  => unsupported: TOP in an UPDATE or DELETE with a join is not supported

-- Through a CTE, a derived table or a view
WITH d AS (SELECT ROW_NUMBER() OVER (PARTITION BY name ORDER BY id) AS n FROM person) DELETE d WHERE n > 1
  => 4, 0
DELETE d FROM (SELECT TOP 1 * FROM team ORDER BY id DESC) d
  => 3, 0
WITH a AS (SELECT * FROM paid), b AS (SELECT amount AS x, twice FROM a) UPDATE b SET x = twice WHERE x > 6
  => 2, 0, 14.00
UPDATE roster SET title = name WHERE name = 'Bo'
  => 1, 0, Bo
UPDATE roster SET title = 'x', name = 'y'
  => error 4405
DELETE roster
  => error 4405
UPDATE paid SET twice = 1
  => error 4406
WITH d AS (SELECT DISTINCT name FROM person) DELETE d
  => error 4403
WITH d AS (SELECT team FROM person GROUP BY team) UPDATE d SET team = 1
  => error 4403
WITH d AS (SELECT id FROM person UNION ALL SELECT id FROM team) DELETE d
  => unsupported: changing d, which has UNION or EXCEPT, is not supported

-- A row of a MERGE takes the first clause that applies, and a clause sees only the sides that the row has.
MERGE team t USING stage.team s ON s.id = t.id WHEN MATCHED THEN UPDATE SET title = s.title WHEN NOT MATCHED THEN INSERT (id, title) VALUES (id, title) WHEN NOT MATCHED BY SOURCE AND id = 30 THEN DELETE;
  => 1, 0, RED, NULL | NULL, 1, pink, 40 | 3, 2, NULL, NULL
MERGE person p USING (VALUES (10)) s (id) ON p.team = s.id WHEN MATCHED AND pay > 1 THEN DELETE WHEN MATCHED THEN UPDATE SET pay = 0;
  => 1, 0, NULL | 3, 1, 0.00
MERGE team t USING (SELECT @none AS id) s ON t.id = 10 WHEN NOT MATCHED BY SOURCE THEN DELETE;
  => 2, 0 | 3, 0
WITH t AS (SELECT * FROM team WHERE id > 10) MERGE t USING person p JOIN stage.team s ON s.id = p.team ON t.id = p.team WHEN NOT MATCHED AND p.id = 1 THEN INSERT VALUES (p.team, s.title);
  => NULL, 0, 10, RED
MERGE team t USING stage.team s ON s.id = t.id WHEN NOT MATCHED THEN INSERT (id) VALUES (t.id);
  => error 4104
MERGE team t USING stage.team s ON s.id = t.id WHEN NOT MATCHED BY SOURCE THEN UPDATE SET id = s.id;
  => error 4104
MERGE team t USING stage.team s ON s.id = t.id WHEN NOT MATCHED THEN INSERT VALUES (1);
  => error 213
MERGE team t USING stage.team s ON s.id = t.id WHEN NOT MATCHED THEN INSERT (id, title) VALUES (1);
  => error 109

-- With OUTPUT, a case gives that instead, with the old row for inserted too.
DELETE team OUTPUT deleted.*, deleted.id + @n WHERE id = 20
  => 20, blue, 22
UPDATE p SET pay = 0 OUTPUT inserted.name, title FROM person p JOIN team t ON t.id = p.team WHERE p.id = 2
  => ada, blue
UPDATE paid SET amount = 0 OUTPUT deleted.who WHERE amount = 7
  => ada
MERGE team t USING stage.team s ON s.id = t.id WHEN MATCHED THEN DELETE WHEN NOT MATCHED THEN INSERT (id) VALUES (s.id) OUTPUT $action, s.id, deleted.title;
  => DELETE, 010, red | INSERT, 40, NULL
DELETE team OUTPUT inserted.id
  => error 4104
DELETE team OUTPUT id
  => error 207
UPDATE paid SET amount = 0 OUTPUT inserted.twice
  => unsupported: OUTPUT of twice, which is no column of the changed table, is not supported
