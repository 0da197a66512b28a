-- A script of tables goes on after a statement whose end is certain.
CREATE TABLE a (n int) CREATE TABLE s.b (n int COLLATE x) INSERT a VALUES (1)
  => CreateTable; Unparsed(table s.b); Insert
INSERT INTO a VALUES (dbo.f(1)); DELETE b
  => Unparsed(table a); Delete
ALTER TABLE a ADD FOREIGN KEY (n) REFERENCES b ON DELETE CASCADE ON UPDATE NO ACTION
ALTER TABLE a CHECK CONSTRAINT k
  => Unparsed(table a); AlterCheck
CREATE UNIQUE INDEX i ON a (n) WHERE n > 0 CREATE SPATIAL INDEX j ON b (g) USE d
  => Unparsed(table a); Unparsed(); Use
DELETE a WHER n = 1 UPDATE b SET n = 2
  => Unparsed(table a, table b)

-- What holds statements takes the rest of its batch along.
IF ISNUMERIC(1) = ANY (SELECT 1) BEGIN CREATE TABLE a (n int); INSERT b VALUES (1); END; DROP VIEW IF EXISTS v
GO
PRINT 1
  => Unparsed(table a, table b, view v) GO Print
CREATE PROC p AS DECLARE c CURSOR FOR SELECT 1; CREATE TABLE a (n int);
GO
CREATE FUNCTION s.f() RETURNS int AS BEGIN RETURN 1; END
GO
CREATE TRIGGER g ON s.a AFTER INSERT AS INSERT b VALUES (1);
  => Unparsed(procedure p) GO Unparsed(function s.f) GO Unparsed(trigger g, table s.a)
EXEC sp_executesql N'CREATE VIEW v AS SELECT a FROM t FOR XML AUTO'
  => Unparsed(view v)
INSERT a DEFAULT VALUES
GO 10
  => Unparsed(table a)

-- While an option changes what values mean, statements that have any are not run.
SET DATEFORMAT dmy
GO
CREATE TABLE a (d date) INSERT a VALUES ('1/2/2030') SET DATEFORMAT mdy INSERT a VALUES ('1/2/2030')
  => Ignored GO CreateTable; Unparsed(table a); Ignored; Insert
