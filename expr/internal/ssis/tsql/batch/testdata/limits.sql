-- No TRY catches a limit.
DECLARE @i int = 0
BEGIN TRY WHILE @i < 10 SET @i = 1 END TRY BEGIN CATCH END CATCH
=> limit

-- Long values count as more steps, so this ends well before its 50,000 turns.
DECLARE @long varchar(8000) = CAST('' AS char(8000)), @copy varchar(8000), @i int = 0
WHILE @i < 50000 BEGIN SET @copy = @long SET @copy = @long SET @copy = @long SET @i += 1 END
=> limit

-- These turns change only a table, or only the count of transactions.
CREATE TABLE t (n int)
WHILE (SELECT COUNT(*) FROM t) < 150 BEGIN BEGIN TRAN INSERT t VALUES (1) END
WHILE @@TRANCOUNT > 0 COMMIT
SELECT COUNT(*) FROM t
=> (150)
