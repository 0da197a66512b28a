-- A text that is computed is parsed when it is reached.
CREATE TABLE t (n int) INSERT t VALUES (1), (2), (3)
DECLARE @name varchar(9) = 't', @sql nvarchar(max) = N'DELETE t WHERE n = 2', @none nvarchar(9)
EXEC ('DELETE ' + @name + ' WHERE n = 1') EXEC sp_executesql @sql EXEC (@none)
SELECT n FROM t
=> (3)

-- One that is outside the subset undoes all that came before it, and no CATCH takes that.
CREATE TABLE t (n int) INSERT t VALUES (1)
=> ok
DECLARE @sql varchar(99) = 'INSERT t VALUES (2) DELETE t WHER n = 1'
INSERT t VALUES (3) BEGIN TRY EXEC (@sql) END TRY BEGIN CATCH END CATCH
=> unsupported
DECLARE @sql varchar(99) = 'INSERT t VALUES (2) IF 1 = 0 PRINT FORMAT(1, ''0'')' EXEC (@sql)
=> unsupported
SELECT n FROM t
=> (1)

-- One that SQL Server refuses is an error of the EXEC.
DECLARE @sql varchar(99) = 'BREAK' BEGIN TRY EXEC (@sql) END TRY BEGIN CATCH SELECT 'caught' END CATCH
=> (caught)
DECLARE @sql varchar(99) = 'PRINT 1' EXEC sp_executesql @sql
=> error 214

DECLARE @none varchar(9) EXEC ('PRINT 1' + @none)
=> unsupported
DECLARE @n int = 1 EXEC ('PRINT ' + @n)
=> unsupported

CREATE TABLE t (sql varchar(99)) INSERT t VALUES ('DECLARE @sql varchar(99) = (SELECT sql FROM t) EXEC (@sql)')
DECLARE @sql varchar(99) = (SELECT sql FROM t) EXEC (@sql)
=> limit
