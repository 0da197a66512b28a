-- A column may be named after a temporary table, or after its table in full.
CREATE TABLE #work (n int); CREATE TABLE item (n int); INSERT #work VALUES (1); INSERT item VALUES (1), (2)
SELECT #work.n, dbo.item.n, Shop.dbo.item.n FROM #work JOIN item ON item.n > #work.n
=> (1, 2, 2)
UPDATE #work SET #work.n = item.n FROM item WHERE item.n = 2; SELECT n FROM #work
=> (2)
DECLARE @t TABLE (n int); INSERT @t VALUES (1), (2); DELETE @t FROM @t t JOIN #work w ON w.n = t.n; SELECT n FROM @t
=> (1)

-- A dimension that keeps its history is loaded.
CREATE TABLE dim (id int IDENTITY, code varchar(5), city nvarchar(9), live bit DEFAULT 1, label AS code + '/' + city)
CREATE TABLE stage (code nvarchar(9), city varchar(9))
INSERT dim (code, city) VALUES ('a', 'Oslo'), ('b', 'Rome'), ('c', NULL)
INSERT stage VALUES (' A', 'Bern'), ('b ', 'ROME'), ('d', 'Riga'), ('d', 'Riga')
DECLARE @changed TABLE (action nvarchar(10), code varchar(5), city nvarchar(9));
MERGE dim d USING (SELECT DISTINCT LTRIM(RTRIM(code)) code, city FROM stage) s ON d.code = s.code AND d.live = 1
WHEN MATCHED AND EXISTS (SELECT d.city EXCEPT SELECT s.city) THEN UPDATE SET live = 0
WHEN NOT MATCHED THEN INSERT (code, city) VALUES (s.code, s.city)
WHEN NOT MATCHED BY SOURCE THEN DELETE
OUTPUT $action, s.code, s.city INTO @changed;
INSERT dim (code, city) SELECT code, city FROM @changed WHERE action = 'update'
SELECT id, label, CAST(live AS int) FROM dim
=> (1, a/Oslo, 0) (2, b/Rome, 1) (4, d/Riga, 1) (5, A/Bern, 1)
SELECT s.city, d.id FROM stage s LEFT JOIN dim d ON d.label = LTRIM(s.code) + '/' + s.city
=> (Bern, 5) (ROME, NULL) (Riga, 4) (Riga, 4)

-- The deepest query that is translated still leaves room for what a statement puts around it.
CREATE TABLE item (n int CHECK (n > 0)); INSERT item VALUES (1); CREATE TABLE copy (n int)
INSERT item OUTPUT inserted.n INTO copy
SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT 2))))))))))))
UPDATE item SET n = (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT 3))))))))))))
INSERT item VALUES (1 + (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT 3))))))))))))), (5)
SELECT n FROM item
=> (3) (3) (4) (5)
SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT 2)))))))))))))
=> limit
