-- Some errors end only their statement, and the first is the task's.
CREATE TABLE t (n int PRIMARY KEY)
INSERT t VALUES (1), (1)
INSERT t VALUES (1 / 0)
INSERT t VALUES (2)
SELECT n FROM t
=> (2) | error 2627

IF 1 / 0 = 1 PRINT 'then' ELSE PRINT 'else'
PRINT 'after'
=> after | error 8134

-- A text that cannot be converted ends the batch.
PRINT 'before'
PRINT CAST('x' AS int)
PRINT 'never'
=> before | error 245

SET XACT_ABORT ON
RAISERROR('goes on', 16, 1)
PRINT 'between'
PRINT 1 / 0
PRINT 'never'
=> between | error 50000

-- A batch is compiled before it runs, if its tables exist.
CREATE TABLE t (a int)
GO
PRINT 'never'
ALTER TABLE t ADD b int
INSERT t (b) VALUES (1)
=> error 207

-- TRY does not catch what fails to compile in its own scope.
CREATE TABLE t (a int)
BEGIN TRY SELECT b FROM t END TRY BEGIN CATCH PRINT 'never' END CATCH
=> error 207

CREATE TABLE t (a int)
BEGIN TRY EXEC ('SELECT b FROM t') END TRY BEGIN CATCH PRINT 'caught' END CATCH
=> caught

BEGIN TRY SELECT * FROM absent END TRY BEGIN CATCH PRINT 'never' END CATCH
=> input

BEGIN TRY
  BEGIN TRY PRINT 1 / 0 END TRY
  BEGIN CATCH
    BEGIN TRY THROW 50007, 'inner', 1 END TRY BEGIN CATCH PRINT ERROR_MESSAGE() END CATCH;
    THROW
  END CATCH
END TRY
BEGIN CATCH PRINT ERROR_MESSAGE() END CATCH
SELECT ERROR_MESSAGE()
=> inner | Divide by zero error encountered. | (NULL)

BEGIN TRY PRINT CAST('x' AS date) END TRY BEGIN CATCH RAISERROR('again', 11, 1) PRINT 'goes on' END CATCH
=> goes on | error 50000

BEGIN TRY PRINT CAST(N'x' AS int) END TRY BEGIN CATCH PRINT ERROR_MESSAGE() END CATCH
=> Conversion failed when converting the nvarchar value 'x' to data type int.

DECLARE @t TABLE (c char)
BEGIN TRY INSERT @t VALUES ('xy') END TRY BEGIN CATCH PRINT ERROR_MESSAGE() END CATCH
=> String or binary data would be truncated.

THROW 50123, 'stop', 1
PRINT 'never'
=> error 50123

THROW 123, 'stop', 1
=> error 35100

DECLARE @file nvarchar(9) = 'a.csv', @none int
RAISERROR('%s: %03d%% [%-3d] [%3.1s] %x %d %s', 0, 1, @file, 7, -1, 'yz', 255, @none) WITH NOWAIT
=> a.csv: 007% [-1 ] [  y] ff (null) (null)

RAISERROR('%d', 0, 1, 'x')
=> error 2786

RAISERROR(50001, 16, 1)
=> unsupported
