-- A key applies to the statement as a whole.
CREATE TABLE t (id int PRIMARY KEY, n int NOT NULL DEFAULT 7)
INSERT t VALUES (1, 1), (2, 2), (3, 3)
UPDATE t SET id = id + 1
UPDATE t SET n = DEFAULT WHERE id = 3
SELECT * FROM t
=> (2, 1) (3, 7) (4, 3)
UPDATE t SET id = 4 WHERE id = 2
=> error 2627
UPDATE t SET n = NULLIF(n, 3) + 1
=> error 515
SELECT * FROM t
=> (2, 1) (3, 7) (4, 3)

-- A row that a join finds twice changes once.
CREATE TABLE t (id int, n int)
CREATE TABLE s (id int)
INSERT t VALUES (1, 0), (2, 0)
INSERT s VALUES (1), (1), (5)
UPDATE t SET n = n + 1 FROM s LEFT JOIN t ON t.id = s.id
SELECT @@ROWCOUNT, n FROM t
=> (1, 1) (1, 0)
DELETE t OUTPUT deleted.id, s.id + 1 FROM t JOIN s ON t.id = s.id
=> (1, 2)
DELETE t
SELECT @@ROWCOUNT
=> (1)

CREATE TABLE t (a int, b int, total AS a + b)
INSERT t VALUES (1, 2), (3, 4)
UPDATE t SET a = b, b = total OUTPUT deleted.total, inserted.total WHERE total > 3
=> (7, 11)
UPDATE t SET total = 1
=> error 271
DELETE TOP (1) FROM t
SELECT * FROM t
=> (4, 7, 11)

CREATE TABLE t (id int, n int)
GO
CREATE VIEW large AS SELECT id AS k, n FROM t WHERE n > 5
GO
INSERT t VALUES (1, 1), (2, 6), (3, 7)
UPDATE large SET k = 0 WHERE n = 7
DELETE large WHERE k = 2
SELECT * FROM t
=> (1, 1) (0, 7)

-- MERGE may delete a row and insert its key anew.
CREATE TABLE t (k int IDENTITY, id int UNIQUE, n int DEFAULT 9)
INSERT t VALUES (1, 1), (2, 2), (3, 3)
MERGE t USING (VALUES (1, 10), (4, 3)) s (id, n) ON t.id = s.id
WHEN MATCHED THEN UPDATE SET n = s.n
WHEN NOT MATCHED THEN INSERT (id) VALUES (s.n)
WHEN NOT MATCHED BY SOURCE AND t.id = 3 THEN DELETE;
SELECT @@ROWCOUNT, * FROM t
=> (3, 1, 1, 10) (3, 2, 2, 2) (3, 4, 3, 9)
MERGE t USING (VALUES (7), (7)) s (id) ON t.id = s.id WHEN NOT MATCHED THEN INSERT (id) VALUES (s.id);
=> error 2627
MERGE t USING (VALUES (1), (1)) s (id) ON t.id = s.id WHEN MATCHED THEN UPDATE SET n = 0;
=> error 8672
MERGE t USING (VALUES (1), (1)) s (id) ON t.id = s.id WHEN MATCHED THEN DELETE OUTPUT $action, deleted.n, inserted.n, s.id;
=> (DELETE, 10, NULL, 1)

-- A failing OUTPUT takes its statement along.
CREATE TABLE t (n int)
CREATE TABLE log (n int NOT NULL)
INSERT t VALUES (1), (NULL)
DELETE t OUTPUT deleted.n INTO log
=> error 515
DELETE t OUTPUT deleted.n INTO log WHERE n = 1
SELECT (SELECT COUNT(*) FROM t), (SELECT COUNT(*) FROM log)
=> (1, 1)
