-- Wrong, or outside the subset: the parser cannot tell.
DELETE FROM t WHER a = 1
  => unsupported at 1:15: expected the end of the statement, but found "WHER"
SELECT a = b FROM t WHERE a
  => unsupported at 1:28: expected a comparison, but found the end of the batch
PRINT (1 = 1)
  => unsupported at 1:10: expected ), but found "="
SELECT key FROM t
  => unsupported at 1:8: expected a value, but found "key"
SELECT * FROM (SELECT 1 a)
  => unsupported at 1:27: expected a name, but found the end of the batch
BEGIN END
  => unsupported at 1:7: expected a statement, but found "END"
PRINT 1 'a secret'
  => unsupported at 1:9: expected the end of the statement, but found a constant
PRINT 'open
  => unsupported at 1:7: a string that never ends
PRINT 1 /* /* */
  => unsupported at 1:9: a comment that never ends
CREATE USER u WITHOUT LOGIN DELET FROM t
  => unsupported at 1:35: expected the end of the statement, but found "FROM"
CREATE VIEW v AS SELECT 1 a PRINT 1
  => unsupported at 1:29: expected GO, but found "PRINT"

-- Outside the subset, by name
DECLARE c CURSOR FOR SELECT 1
  => unsupported at 1:9: a cursor
EXEC sp_executesql N'PRINT @a', N'@a int', 1
  => unsupported at 1:1: sp_executesql with parameters or a result
EXEC ('SELECT 1 INTERSECT SELECT 1')
  => unsupported at 1:1: INTERSECT is not supported, in the text of an EXEC
EXEC sp_rename 'a', 'b'
  => unsupported at 1:6: the system procedure sp_rename
SELECT dbo.f(1)
  => unsupported at 1:8: the user function or method "dbo.f"
SELECT * FROM f(1)
  => unsupported at 1:15: the table function "f"
SELECT * FROM a CROSS APPLY b
  => unsupported at 1:17: CROSS APPLY
SELECT * FROM far.db.dbo.t
  => unsupported at 1:15: the linked server "far"
SELECT a COLLATE Latin1_General_BIN FROM t
  => unsupported at 1:10: COLLATE
SELECT a FROM t ORDER BY a OFFSET 1 ROWS
  => unsupported at 1:28: OFFSET
SELECT a FROM t FOR JSON AUTO
  => unsupported at 1:17: FOR JSON
INSERT t WITH (KEEPIDENTITY) SELECT 1
  => unsupported at 1:16: expected a hint that changes no result, but found "KEEPIDENTITY"
CREATE TABLE t (a int REFERENCES u ON UPDATE SET NULL)
  => unsupported at 1:36: a cascade (ON UPDATE SET)
ALTER DATABASE d COLLATE Latin1_General_BIN
  => unsupported at 1:18: COLLATE Latin1_General_BIN
CREATE OR ALTER FUNCTION f() RETURNS int AS BEGIN RETURN 1 END
  => unsupported at 1:1: CREATE FUNCTION
SET DATEFIRST 1
  => unsupported at 1:1: SET DATEFIRST 1
again: PRINT 1
  => unsupported at 1:1: a label
PRINT 1
GO 5
  => unsupported at 2:1: GO with a count

-- What SQL Server is known to refuse
PRINT 1 CREATE VIEW v AS SELECT 1 a
  => error 111 at 1:9
DECLARE @a int DECLARE @A bit
  => error 134 at 1:24
CREATE PROCEDURE p AS PRINT @a
  => error 137 at 1:29
BREAK
  => error 135 at 1:1
SELECT @a = 1, 2
  => error 141 at 1:1
RETURN 1
  => error 178 at 1:1
PRINT 1 WITH c AS (SELECT 1 a) SELECT a FROM c
  => error 319 at 1:9
EXEC p @a = 1, 2
  => error 119 at 1:16
SELECT 1 AS []
  => error 1038 at 1:13
THROW
  => error 10704 at 1:1
INSERT t VALUES (1), (1, 2)
  => error 10709 at 1:23
MERGE t USING u ON 1 = 1 WHEN MATCHED THEN DELETE
  => error 10713 at 1:50
MERGE t USING u ON 1 = 1 WHEN MATCHED AND 1 = 1 THEN DELETE WHEN MATCHED THEN DELETE;
  => error 10714 at 1:61
MERGE t USING u ON 1 = 1 WHEN MATCHED THEN DELETE WHEN MATCHED THEN UPDATE SET a = 1;
  => error 5324 at 1:51
