CREATE SCHEMA stage
GO
CREATE TABLE stage.parent (id int IDENTITY CONSTRAINT pk PRIMARY KEY, price decimal(6, 2), name nvarchar(max))
CREATE TABLE child (id int CONSTRAINT fk REFERENCES stage.parent)
GO
CREATE VIEW v AS SELECT id FROM child
GO
SELECT s.name, o.name, RTRIM(o.type) FROM sys.objects o JOIN sys.schemas s ON s.schema_id = o.schema_id ORDER BY 2
=> (dbo, child, U) (dbo, fk, F) (stage, parent, U) (stage, pk, PK) (dbo, v, V)
SELECT name FROM sys.foreign_keys
WHERE object_id = OBJECT_ID('fk', 'F') AND parent_object_id = OBJECT_ID('child') AND referenced_object_id = OBJECT_ID('stage.parent')
=> (fk)
SELECT name FROM sys.columns WHERE object_id = OBJECT_ID('[stage].[parent]') AND is_identity = 1
=> (id)
SELECT name FROM dbo.sysobjects WHERE xtype = 'V' AND id = OBJECT_ID('Shop..v')
=> (v)
SELECT TABLE_NAME, COLUMN_NAME, DATA_TYPE, IS_NULLABLE, CHARACTER_MAXIMUM_LENGTH, NUMERIC_SCALE
FROM INFORMATION_SCHEMA.COLUMNS WHERE TABLE_NAME <> 'child' ORDER BY 1, ORDINAL_POSITION
=> (parent, id, int, NO, NULL, 0) (parent, price, decimal, YES, NULL, 2) (parent, name, nvarchar, YES, -1, NULL) (v, id, int, YES, NULL, 0)
SELECT c.CONSTRAINT_TYPE, c.TABLE_NAME, k.COLUMN_NAME FROM INFORMATION_SCHEMA.TABLE_CONSTRAINTS c
JOIN INFORMATION_SCHEMA.KEY_COLUMN_USAGE k ON k.CONSTRAINT_NAME = c.CONSTRAINT_NAME ORDER BY 1
=> (FOREIGN KEY, child, id) (PRIMARY KEY, parent, id)
DROP SCHEMA stage
=> error 3729
DROP TABLE child
SELECT name FROM sys.tables
=> (parent)
SELECT create_date FROM sys.tables
=> unsupported
SELECT * FROM sys.dm_exec_sessions
=> unsupported

SELECT DB_ID('master'), DB_ID('Archive')
=> (1, NULL)
CREATE DATABASE Archive
CREATE TABLE Archive.dbo.t (n int)
SELECT name FROM master.sys.databases WHERE database_id = DB_ID('archive')
=> (Archive)
DROP DATABASE Archive
SELECT DB_ID('Archive'), OBJECT_ID('Archive.dbo.t')
=> (NULL, NULL)

-- In tempdb, the name of a #table has a suffix.
SELECT COUNT(*) FROM tempdb.sys.tables
=> (0)
CREATE TABLE #work (n int)
SELECT (SELECT COUNT(*) FROM tempdb.sys.tables WHERE name LIKE '#work%'), (SELECT COUNT(*) FROM tempdb.sys.tables WHERE name = '#work')
=> (1, 0)
IF EXISTS (SELECT * FROM tempdb.dbo.sysobjects WHERE id = OBJECT_ID('tempdb..#work')) DROP TABLE #work
SELECT COUNT(*) FROM tempdb.sys.tables
=> (0)
