CREATE PROC greet @name varchar(4), @times int = 2, @said varchar(20) = '' OUTPUT AS
WHILE @times > 0 SELECT @said += @name, @times -= 1
RETURN LEN(@said)
GO
DECLARE @text varchar(20) = '>', @n int
EXEC @n = greet 'hello', @said = @text OUTPUT
PRINT CONCAT(@text, @n)
EXEC @n = greet @times = '1', @NAME = world
PRINT @n
=> >hellhell9 | 4

CREATE PROC p @a int AS PRINT @a
NEXT
EXEC p 1, 2
NEXT
EXEC p @b = 1
NEXT
EXEC p DEFAULT
NEXT
DECLARE @n int EXEC p @n OUTPUT
NEXT
EXEC p 'x' PRINT 'goes on'
=> error 8144 | error 8145 | error 201 | error 8162 | goes on | error 245

EXEC absent
=> input

CREATE PROC factorial @n int, @result bigint OUTPUT AS
DECLARE @own TABLE (n int)
INSERT @own VALUES (@n)
SET @result = 1
SET @n -= 1
IF @n > 0 EXEC factorial @n, @result OUTPUT
SELECT @result *= (SELECT n FROM @own)
GO
DECLARE @r bigint EXEC factorial 20, @r OUTPUT PRINT @r
=> 2432902008176640000

CREATE PROC forever AS EXEC forever
GO
BEGIN TRY EXEC forever END TRY BEGIN CATCH END CATCH
=> limit

-- A procedure goes on after an error unless its caller is trying, and then says so by its status.
CREATE PROC p AS PRINT 1 / 0 PRINT 'goes on'
GO
DECLARE @status int
BEGIN TRY EXEC p END TRY BEGIN CATCH PRINT 'caught' END CATCH
EXEC @status = p
PRINT @status
=> caught | goes on | -6 | error 8134

-- What fails to compile ends only its procedure.
CREATE TABLE t (a int)
GO
CREATE PROC p AS PRINT 'never' SELECT a + CAST('20310705' AS date) FROM t
GO
EXEC p PRINT 'goes on'
=> goes on | error 206

CREATE PROC p AS BEGIN TRAN
GO
EXEC p ROLLBACK
=> error 266

CREATE PROC p AS SET XACT_ABORT ON
GO
EXEC p PRINT 1 / 0 PRINT 'goes on'
=> goes on | error 8134

-- A text has variables and #tables of its own, and sees its caller's #tables.
CREATE TABLE #outer (n int)
EXEC ('CREATE TABLE #inner (n int) ' + 'INSERT #outer VALUES (4)')
SELECT n, OBJECT_ID('tempdb..#inner') FROM #outer
=> (4, NULL)

DECLARE @n int = 1
EXEC ('PRINT @n')
PRINT 'goes on'
=> goes on | error 137
