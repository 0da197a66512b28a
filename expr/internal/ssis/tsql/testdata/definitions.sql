CREATE TABLE t (a int)
INSERT t VALUES (1), (2)
=> ok
ALTER TABLE t ADD b int NOT NULL
=> error 4901
ALTER TABLE t ADD A int
=> error 2705
ALTER TABLE t ADD id int IDENTITY(10, 10), b int NULL DEFAULT 5 WITH VALUES, c AS a * 2
GO
INSERT t (a) VALUES (3)
SELECT * FROM t
=> (1, 10, 5, 2) (2, 20, 5, 4) (3, 30, 5, 6)
ALTER TABLE t DROP COLUMN a
=> error 5074
ALTER TABLE t DROP COLUMN c, a
GO
SELECT * FROM t
=> (10, 5) (20, 5) (30, 5)

CREATE TABLE t (w varchar(9), k varchar(3) CONSTRAINT one UNIQUE)
INSERT t VALUES (' 12', 'a'), (NULL, 'b')
=> ok
ALTER TABLE t ALTER COLUMN w varchar(2)
=> error 8152
ALTER TABLE t ALTER COLUMN w int NOT NULL
=> error 515
ALTER TABLE t ALTER COLUMN k int
=> error 5074
ALTER TABLE t ALTER COLUMN k varchar(6)
ALTER TABLE t ALTER COLUMN w int
GO
SELECT w + 1 FROM t
=> (13) (NULL)
INSERT t VALUES (1, 'A')
=> error 2627

-- A table that was never heard of is missing input, and one that was dropped is an error.
SELECT * FROM t
=> input
CREATE TABLE t (n int)
CREATE TABLE T (n int)
=> error 2714
DROP TABLE t
SELECT * FROM t
=> error 208
DROP TABLE t
=> error 3701
DROP TABLE IF EXISTS t, #t
SELECT * FROM #t
=> error 208

-- What cannot be run to its end changes nothing.
CREATE TABLE t (n int)
=> ok
INSERT t VALUES (1)
CREATE TABLE u (n int)
DELETE absent
=> input
SELECT COUNT(*), OBJECT_ID('u') FROM t
=> (0, NULL)

CREATE TABLE t (n int)
INSERT t VALUES (1)
BEGIN TRAN
DROP TABLE t
CREATE TABLE u (n int)
CREATE TABLE #v (n int)
DECLARE @kept TABLE (n int)
INSERT @kept VALUES (5)
UPDATE @kept SET n = 6
ROLLBACK
SELECT t.n, k.n, OBJECT_ID('u'), OBJECT_ID('tempdb..#v') FROM t, @kept k
=> (1, 6, NULL, NULL)

-- A #table lasts as long as the procedure that made it, and hides an older one.
CREATE PROCEDURE p AS CREATE TABLE #t (n int) INSERT #t VALUES (2) INSERT #outer SELECT n FROM #t
GO
CREATE TABLE #t (n int)
CREATE TABLE #outer (n int)
EXEC p
EXEC p
SELECT (SELECT COUNT(*) FROM #t), (SELECT SUM(n) FROM #outer)
=> (0, 4)

-- Each database has its own names, and a view or a procedure looks in its own.
CREATE TABLE t (n int)
INSERT t VALUES (1)
GO
CREATE VIEW v (m) AS SELECT n FROM t
GO
USE Other
CREATE TABLE t (n int)
INSERT t VALUES (2)
SELECT t.n, s.n, m FROM t, Shop..t s, Shop.dbo.v
=> (2, 1, 1)
USE Shop
GO
ALTER VIEW v AS SELECT n + 5 AS m FROM t
GO
SELECT m FROM v
=> (6)
CREATE VIEW w AS SELECT absent FROM t
=> error 207
DROP TABLE v
=> error 3705

SET ANSI_PADDING OFF
CREATE TABLE t (w varchar(5), u nvarchar(5))
SET ANSI_PADDING ON
INSERT t VALUES ('a  ', 'a  ')
SELECT w + '|' + u + '|' FROM t
=> (a|a  |)
SET ANSI_PADDING OFF
CREATE TABLE u (w char(5) NULL)
=> unsupported
