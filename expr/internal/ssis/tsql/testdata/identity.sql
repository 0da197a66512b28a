CREATE TABLE t (id tinyint IDENTITY(254, 1), n int)
INSERT t VALUES (1), (2)
=> ok
INSERT t VALUES (3)
=> error 8115

-- An explicit value moves the counter only forwards.
CREATE TABLE t (id int IDENTITY, n int)
SET IDENTITY_INSERT t ON
INSERT t (id, n) VALUES (-1, 0)
SET IDENTITY_INSERT t OFF
INSERT t VALUES (1)
SET IDENTITY_INSERT t ON
INSERT t (id, n) VALUES (9, 2), (4, 3)
SET IDENTITY_INSERT t OFF
INSERT t VALUES (4)
SELECT id, SCOPE_IDENTITY() FROM t
=> (-1, 10) (1, 10) (9, 10) (4, 10) (10, 10)

CREATE TABLE t (id int IDENTITY, n int)
CREATE TABLE u (id int IDENTITY)
CREATE TABLE plain (n int)
=> ok
INSERT t (id, n) VALUES (1, 1)
=> error 544
INSERT t VALUES (1, 1)
=> error 8101
SET IDENTITY_INSERT plain ON
=> error 8106
SET IDENTITY_INSERT t ON
INSERT t (n) VALUES (1)
=> error 545
SET IDENTITY_INSERT u ON
=> error 8107
UPDATE t SET id = 2
=> error 8102

-- After a reseed, a generated key can be a duplicate.
CREATE TABLE t (id int IDENTITY PRIMARY KEY, n int)
INSERT t VALUES (1), (2)
DBCC CHECKIDENT (t, RESEED, 0)
INSERT t VALUES (3)
=> error 2627
DBCC CHECKIDENT (t, RESEED)
INSERT t VALUES (4)
SELECT id FROM t
=> (1) (2) (3)

-- A rollback loses values, but undoes the restart of a TRUNCATE.
CREATE TABLE t (id int IDENTITY, n int)
INSERT t VALUES (1)
BEGIN TRAN INSERT t VALUES (2) ROLLBACK
BEGIN TRAN TRUNCATE TABLE t ROLLBACK
INSERT t VALUES (3)
SELECT id FROM t
=> (1) (3)

-- A procedure has a scope of its own.
CREATE TABLE t (id int IDENTITY, n int)
GO
CREATE PROCEDURE p AS INSERT t VALUES (2)
GO
INSERT t VALUES (1)
EXEC p
SELECT SCOPE_IDENTITY()
=> (1)

CREATE TABLE t (w varchar(3) IDENTITY)
=> error 2749
CREATE TABLE t (a int IDENTITY, b int IDENTITY)
=> error 2744

-- SQL that cannot be run to its end uses no values.
CREATE TABLE t (id int IDENTITY, n int)
INSERT t VALUES (1)
=> ok
INSERT t VALUES (2)
TRUNCATE TABLE t
DELETE absent
=> input
INSERT t VALUES (3)
SELECT id FROM t
=> (1) (2)
