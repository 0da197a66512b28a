-- Keys ignore case and padding, and take two NULLs for the same.
CREATE TABLE t (w varchar(5), n int, UNIQUE (w, n))
INSERT t VALUES ('a', 1), ('a', NULL), (NULL, NULL)
=> ok
INSERT t VALUES ('A ', 1)
=> error 2627
INSERT t VALUES ('b', 1), (NULL, NULL)
=> error 2627
CREATE UNIQUE INDEX one ON t (n)
=> error 1505
DELETE t WHERE w IS NULL
CREATE UNIQUE INDEX one ON t (n)
INSERT t VALUES ('c', 1)
=> error 2601
DROP INDEX one ON t
INSERT t VALUES ('c', 1)
SELECT COUNT(*) FROM t
=> (3)

CREATE TABLE t (low int, high int, n int, CONSTRAINT ordered CHECK (low <= high))
INSERT t VALUES (1, 2, 0), (NULL, 0, 0)
=> ok
UPDATE t SET low = 3
=> error 547
ALTER TABLE t NOCHECK CONSTRAINT ordered
UPDATE t SET low = 3
ALTER TABLE t WITH CHECK CHECK CONSTRAINT ordered
=> error 547
-- An update answers only to the checks of the columns that it sets.
ALTER TABLE t CHECK CONSTRAINT ordered
UPDATE t SET n = 1
=> ok
INSERT t VALUES (2, 1, 0)
=> error 547
ALTER TABLE t ADD CHECK (n > 5)
=> error 547
ALTER TABLE t WITH NOCHECK ADD CHECK (n > 5)
=> ok

CREATE TABLE parent (a int, b varchar(3), PRIMARY KEY (a, b))
CREATE TABLE child (a int, b varchar(3), CONSTRAINT up FOREIGN KEY (a, b) REFERENCES parent)
INSERT parent VALUES (1, 'x'), (2, 'x'), (3, 'y')
INSERT child VALUES (1, 'X'), (9, NULL)
=> ok
INSERT child VALUES (1, 'y')
=> error 547
UPDATE child SET b = 'x'
=> error 547
DELETE parent
=> error 547
UPDATE parent SET a = a + 10
=> error 547
UPDATE parent SET a = 3 - a WHERE b = 'x'
DELETE parent WHERE a > 1
SELECT * FROM parent
=> (1, x)
TRUNCATE TABLE parent
=> error 4712
DROP TABLE parent
=> error 3726
DROP TABLE child, parent
=> ok

-- Rows of one statement may refer to each other.
CREATE TABLE t (boss int REFERENCES t (id), id int PRIMARY KEY)
INSERT t VALUES (2, 1), (NULL, 2)
=> ok
DELETE t WHERE id = 2
=> error 547
DELETE t
TRUNCATE TABLE t
=> ok

CREATE TABLE parent (id int CONSTRAINT pk PRIMARY KEY, n int)
=> ok
CREATE TABLE child (n int REFERENCES parent (n))
=> error 1776
CREATE TABLE child (id bigint REFERENCES parent)
=> error 1778
CREATE TABLE child (id int REFERENCES absent)
=> input
CREATE TABLE child (id int CONSTRAINT pk PRIMARY KEY)
=> error 2714
CREATE TABLE child (id int NULL PRIMARY KEY)
=> error 8111
CREATE TABLE child (w varchar(max) UNIQUE)
=> error 1919
TRUNCATE TABLE parent
CREATE TABLE child (id int REFERENCES parent)
ALTER TABLE parent DROP CONSTRAINT pk
=> error 3725

-- A persisted column is computed as its row is written, and any other as it is read.
CREATE TABLE lazy (n int, inverse AS 6 / n)
CREATE TABLE eager (n int, inverse AS 6 / n PERSISTED)
INSERT lazy VALUES (0)
SELECT n FROM lazy
=> (0)
SELECT * FROM lazy
=> error 8134
INSERT eager VALUES (0)
=> error 8134
