-- Where statements and batches end
DELETE t SELECT 1 UPDATE t SET a = 1 SET NOCOUNT ON (SELECT 2) ;; RETURN
  => Delete; SelectStmt; Update; SetOption; SelectStmt; Return
SELECT type, period, message, output, source FROM value USE next
  => SelectStmt; Use
PRINT 1
  go -- a remark
GO
SELECT 1 go
PRINT '
GO
' /*
GO
*/
  => Print GO SelectStmt; Print
dbo.fill 1; PRINT 2
  => Exec; Print
BEGIN TRY BEGIN TRAN END TRY BEGIN CATCH THROW END CATCH WHILE 1 = 1 BEGIN BREAK END
  => Try; While
IF 1 = 1 WITH c AS (SELECT 1 n) SELECT n FROM c; WITH c AS (SELECT 1 n) DELETE c
  => If; Delete

-- A variable is known from its DECLARE to the end of its batch.
SET @a = 1 DECLARE @a int, @b int = @c DECLARE @t TABLE (n int) INSERT @T VALUES (@B)
GO
PRINT @b
  => SetVariable; Declare; DeclareTable; Insert; undeclared @a; undeclared @c GO Print; undeclared @b

-- What Management Studio scripts
CREATE DATABASE [Shop] CONTAINMENT = NONE ON PRIMARY (NAME = N'Shop', SIZE = 8192KB, FILEGROWTH = 10%)
 LOG ON (NAME = N'Shop_log', MAXSIZE = UNLIMITED) WITH CATALOG_COLLATION = DATABASE_DEFAULT, LEDGER = OFF
ALTER DATABASE [Shop] SET RECOVERY FULL
ALTER DATABASE [Shop] SET QUERY_STORE (CLEANUP_POLICY = (STALE_QUERY_THRESHOLD_DAYS = 30))
ALTER DATABASE [Shop] SET SINGLE_USER WITH ROLLBACK IMMEDIATE
ALTER DATABASE SCOPED CONFIGURATION FOR SECONDARY SET MAXDOP = PRIMARY;
  => CreateDatabase; Ignored; Ignored; Ignored; Ignored
IF (1 = FULLTEXTSERVICEPROPERTY('IsFullTextInstalled'))
begin EXEC [Shop].[dbo].[sp_fulltext_database] @action = 'enable' end
EXEC sys.sp_addextendedproperty @name = N'MS_Description', @value = N'x'
IF NOT EXISTS (SELECT * FROM sys.fn_listextendedproperty(N'MS_Description', N'SCHEMA', N'dbo', NULL, NULL, NULL, NULL))
EXEC sys.sp_addextendedproperty @name = N'MS_Description', @value = N'x'
IF EXISTS (SELECT * FROM t) GRANT SELECT ON t TO u
  => Ignored; Ignored; Ignored; If
CREATE USER [u] FOR LOGIN [l] WITH DEFAULT_SCHEMA = [dbo] ALTER ROLE [db_owner] ADD MEMBER [u]
GRANT VIEW DEFINITION, UPDATE (a) ON SCHEMA::[s] TO [u], public WITH GRANT OPTION AS [dbo]
ALTER AUTHORIZATION ON DATABASE::[Shop] TO [sa] SET ANSI_NULLS ON SET TRANSACTION ISOLATION LEVEL READ UNCOMMITTED
  => Ignored; Ignored; Ignored; Ignored; Ignored; Ignored
CREATE TABLE [t] ([a] [int] IDENTITY(1,1) NOT FOR REPLICATION NOT NULL,
 [b] [nvarchar](max) COLLATE SQL_Latin1_General_CP1_CI_AS SPARSE NULL,
 CONSTRAINT [k] PRIMARY KEY CLUSTERED ([a] ASC) WITH (PAD_INDEX = OFF, IGNORE_DUP_KEY = OFF, FILLFACTOR = 90) ON [PRIMARY]
) ON [PRIMARY] TEXTIMAGE_ON [PRIMARY] WITH (DATA_COMPRESSION = PAGE)
CREATE NONCLUSTERED INDEX [i] ON [t] ([a]) INCLUDE ([b]) WHERE ([a] > (0)) WITH (ONLINE = OFF) ON [PRIMARY]
CREATE CLUSTERED COLUMNSTORE INDEX [c] ON [t] WITH (COMPRESSION_DELAY = 0)
  => CreateTable; CreateIndex; CreateIndex
