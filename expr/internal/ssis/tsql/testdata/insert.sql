-- What is left out takes its default, or NULL.
CREATE TABLE t (a int, b varchar(4) DEFAULT 'none', c date DEFAULT GETDATE(), d int)
INSERT t (a) VALUES (1)
INSERT t VALUES (2, NULL, DEFAULT, DEFAULT), (3, DEFAULT, '20010203', 4)
INSERT t DEFAULT VALUES
SELECT * FROM t
=> (1, none, 2000-01-01, NULL) (2, NULL, 2000-01-01, NULL) (3, none, 2001-02-03, 4) (NULL, none, 2000-01-01, NULL)

-- NEWID gives each row its own value.
CREATE TABLE t (a int, g uniqueidentifier DEFAULT NEWID())
INSERT t (a) VALUES (1), (2), (3)
SELECT COUNT(DISTINCT g) FROM t
=> (3)

CREATE TABLE t (a int, b int NOT NULL, c AS a + b)
=> ok
INSERT t VALUES (1)
=> error 213
INSERT t SELECT 1, 2, 3
=> error 213
INSERT t (a, b) VALUES (1)
=> error 109
INSERT t (a) VALUES (1, 2)
=> error 110
INSERT t (a, b) SELECT 1
=> error 120
INSERT t (a, a) VALUES (1, 2)
=> error 264
INSERT t (b, c) VALUES (1, 2)
=> error 271
INSERT t (z) VALUES (1)
=> error 207
INSERT t VALUES (1, 2), (3, NULL)
=> error 515
SELECT * FROM t
=> no rows

-- The rows of VALUES first take a common type.
CREATE TABLE t (w varchar(9))
INSERT t VALUES ('007'), (8)
SELECT w FROM t
=> (7) (8)
INSERT t VALUES ('seven'), (8)
=> error 245

-- A statement does not see the rows that it adds.
CREATE TABLE t (n int)
INSERT t VALUES (1), (2)
INSERT t SELECT n + 10 FROM t
INSERT t VALUES ((SELECT COUNT(*) FROM t)), ((SELECT COUNT(*) FROM t))
SELECT n FROM t
=> (1) (2) (11) (12) (4) (4)

-- Rows keep their order over many blocks, whether packed or not, and whatever index there is.
CREATE TABLE t (n int PRIMARY KEY, w char(900))
DECLARE @i int = 300
WHILE @i > 0 BEGIN INSERT t VALUES (@i, 'x'); SET @i -= 1 END
SELECT n, w INTO u FROM t
INSERT u SELECT n, w FROM t
SELECT TOP 2 n FROM t
=> (300) (299)
SELECT COUNT(*), SUM(n) FROM u
=> (600, 90300)

-- SELECT INTO keeps the identity, and no other rule.
CREATE TABLE t (id int IDENTITY(5, 5) PRIMARY KEY, w varchar(3) NULL DEFAULT 'x')
INSERT t VALUES ('a'), ('b')
SELECT * INTO u FROM t
INSERT u DEFAULT VALUES
SELECT * FROM u
=> (5, a) (10, b) (15, NULL)
SELECT 1 / 0 AS n INTO v
=> error 8134
SELECT OBJECT_ID('v')
=> (NULL)

CREATE TABLE t (id int IDENTITY, w char(2) DEFAULT 'd', twice AS id * 2)
INSERT t (w) OUTPUT inserted.* VALUES ('a'), (DEFAULT)
=> (1, a , 2) (2, d , 4)
DECLARE @log TABLE (n int IDENTITY(7, 1), id varchar(5))
INSERT t OUTPUT inserted.id INTO @log DEFAULT VALUES
SELECT * FROM @log
=> (7, 3)
