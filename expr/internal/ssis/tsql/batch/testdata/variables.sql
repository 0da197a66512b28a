-- A case ends with a line that starts with "=>". That lists what it prints, the rows of its first result set,
-- and its error. A line that says NEXT ends one script, and starts another in the same session.
DECLARE @a int = 2, @b varchar(3) = 'larch'
SET @A *= 21
PRINT @a PRINT @b
=> 42 | lar

-- A variable exists even if its declaration is not reached, and so does a table variable.
IF 1 = 0 BEGIN DECLARE @a int = 1 DECLARE @t TABLE (n int) END
INSERT @t VALUES (@a)
SELECT COUNT(*), COUNT(n) FROM @t
=> (1, 0)

DECLARE @i int = 0
WHILE @i < 3 BEGIN DECLARE @t TABLE (n int) INSERT @t VALUES (@i) SET @i += 1 END
SELECT SUM(n) FROM @t
=> (3)

DECLARE @d date = NULL, @e date
SELECT @e = NULL
SELECT @d, @e
=> (NULL, NULL)

DECLARE @n tinyint = 5
SET @n = 300
PRINT @n
=> 5 | error 220

DECLARE @n int
SELECT @n = GETDATE() WHERE 1 = 0
=> error 257

PRINT 'never'
PRINT @absent
=> error 137

DECLARE @t text
=> error 2739

PRINT 'first'
GO
PRINT 1 / 0
GO
PRINT 'never'
=> first | error 8134

SELECT 1 SELECT 2
=> (1)

-- @@ROWCOUNT
CREATE TABLE t (n int)
INSERT t VALUES (1), (2)
DECLARE @n int
PRINT @@ROWCOUNT
PRINT @@ROWCOUNT
SELECT @n = n FROM t
SET @n = @@ROWCOUNT
PRINT CONCAT(@n, @@ROWCOUNT)
UPDATE t SET n = 0
IF @@ROWCOUNT = 2 PRINT @@ROWCOUNT
=> 2 | 0 | 21 | 0

-- Flow of control
DECLARE @i int = 0
WHILE 1 = 1
BEGIN
  SET @i += 1
  IF @i % 2 = 0 CONTINUE
  IF @i > 5 BREAK
  PRINT @i
END
=> 1 | 3 | 5

WHILE 1 = 1 BEGIN BEGIN TRY RETURN END TRY BEGIN CATCH END CATCH END
PRINT 'never'
GO
PRINT 'next'
=> next

PRINT 'never'
IF 1 = 0 PRINT FORMAT(1, 'N')
=> unsupported

PRINT 'never'
IF 1 = 0 EXEC ('DECLARE @x xml')
=> unsupported
