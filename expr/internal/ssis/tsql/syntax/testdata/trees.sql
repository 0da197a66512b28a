-- Constants, names and comments
PRINT CONCAT(1, 1., .5, 1.5e-3, $2.5, 'it''s', N'é', 0xAFF, NULL, [a]]b], "c", ?, @@ROWCOUNT, ?)
  => Print{Value=Call{Name=CONCAT Args=[1, 1., .5, 1.5e-3, $2.5, 'it's', N'é', 0x0aff, NULL, a]b, c, ?0, @@ROWCOUNT, ?1]}}
PRINT /* a /* nested */ one */ '--' + 'line \
goes on' -- the end
  => Print{Value=('--' + 'line goes on')}
-- Operators
PRINT 1 - 2 - 3 * 4 % 5 & ~6 / -7 * 8
  => Print{Value=(((1 - 2) - ((3 * 4) % 5)) & (Unary{Op=~ X=6} / Unary{Op=- X=(7 * 8)}))}
IF NOT a < > 1 AND (b) + 1 !> 2 OR ((c IS NOT NULL)) AND d NOT BETWEEN 1 AND 2 PRINT 1
  => If{Cond=Logical{Or Terms=[Logical{Terms=[Not{X=(a <> 1)}, ((b + 1) <= 2)]}, Logical{Terms=[Not{X=IsNull{X=c}}, Not{X=Between{X=d Low=1 High=2}}]}]} Then=Print{Value=1}}
PRINT CASE a WHEN 1 THEN IIF(b LIKE 'x' ESCAPE '!', 2, 3) END
  => Print{Value=Case{Operand=a Whens=[When{If=(a = 1) Then=Case{Whens=[When{If=Like{X=b Pattern='x' Escape='!'} Then=2}] Else=3}}]}}
PRINT TRY_CONVERT(national character varying(max), CAST(a AS dec(5, 2)), 1)
  => Print{Value=Cast{X=Cast{X=a Type=TypeName{Name=decimal Args=[5, 2]}} Type=TypeName{Name=nvarchar Max} Style=1 Try}}
PRINT SUM(a) OVER (PARTITION BY b ORDER BY c DESC ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING)
  => Print{Value=Call{Name=SUM Args=[a] Over=Window{PartitionBy=[b] OrderBy=[Order{X=c Descending}] Frame=Frame{Rows From=-2 To=1}}}}
-- Queries
SELECT DISTINCT TOP 5 a = 1, 'b' = 2, 3 c, 4 AS 'd', s.t.* INTO #n FROM db..t WITH (NOLOCK, INDEX(i)) OPTION (MAXDOP 1)
  => SelectStmt{Query=Query{Body=Select{Distinct Top=Top{Count=5} Items=[SelectItem{X=1 Alias=a}, SelectItem{X=2 Alias=b}, SelectItem{X=3 Alias=c}, SelectItem{X=4 Alias=d}, SelectItem{Table=s.t}] From=[TableRef{Name=db..t}]}} Into=#n}
SELECT * FROM a x (NOLOCK) LEFT OUTER HASH JOIN b JOIN c ON 1 = 1 ON 2 = 2, ((SELECT 1)) d (n)
  => SelectStmt{Query=Query{Body=Select{Items=[SelectItem{}] From=[Join{Kind=1 Left=TableRef{Name=a Alias=x} Right=Join{Left=TableRef{Name=b} Right=TableRef{Name=c} On=(1 = 1)} On=(2 = 2)}, Derived{Query=Query{Body=Query{Body=Select{Items=[SelectItem{X=1}]}}} Alias=d Columns=[n]}]}}}
DECLARE @a int = 1 SELECT @a += 2, ? = 3
  => Declare{Variables=[VariableDef{Name=@a Type=TypeName{Name=int} Value=1}]}; SelectStmt{Query=Query{Body=Select{Items=[SelectItem{X=(@a + 2)}, SelectItem{X=3}]}} Assign=[@a, ?0]}
-- Changes
INSERT t (t.a) OUTPUT inserted.a INTO u (b) (SELECT 1)
  => Insert{Table=t Columns=[a] Outputs=[Output{Items=[SelectItem{X=inserted.a}] Into=u Columns=[b]}] Query=Query{Body=Query{Body=Select{Items=[SelectItem{X=1}]}}}}
UPDATE t SET a *= 2, t.b = DEFAULT
  => Update{Target=t Set=[Assignment{Column=a Value=(a * 2)}, Assignment{Column=t.b Value=Default{}}]}
MERGE t USING u ON 1 = 1 WHEN NOT MATCHED BY TARGET THEN INSERT DEFAULT VALUES WHEN NOT MATCHED BY SOURCE THEN DELETE;
  => Merge{Target=TableRef{Name=t} Source=TableRef{Name=u} On=(1 = 1) Clauses=[MergeClause{Match=1 Action=INSERT}, MergeClause{Match=2 Action=DELETE}]}
-- Definitions
CREATE TABLE t (a int NOT NULL IDENTITY(-1, 2) PRIMARY KEY, b AS a + 1 PERSISTED, c bit CONSTRAINT d DEFAULT 0 NULL REFERENCES u,)
  => CreateTable{Table=t TableDef=TableDef{Columns=[ColumnDef{Name=a Type=TypeName{Name=int} Null=2 Identity=Identity{Seed=-1 Step=2}}, ColumnDef{Name=b Computed=(a + 1) Persisted}, ColumnDef{Name=c Type=TypeName{Name=bit} Null=1}] Constraints=[Constraint{Columns=[a]}, Constraint{Kind=4 Name=d Columns=[c] Default=0}, Constraint{Kind=2 Columns=[c] References=u}]}}
CREATE TABLE t (a int, b int PRIMARY KEY (a, b DESC))
  => CreateTable{Table=t TableDef=TableDef{Columns=[ColumnDef{Name=a Type=TypeName{Name=int}}, ColumnDef{Name=b Type=TypeName{Name=int}}] Constraints=[Constraint{Columns=[a, b]}]}}
ALTER TABLE t WITH NOCHECK ADD CONSTRAINT d DEFAULT ((0)) FOR a, FOREIGN KEY (a) REFERENCES u (b) ON DELETE NO ACTION
  => AlterAdd{Table=t NoCheck TableDef=TableDef{Constraints=[Constraint{Kind=4 Name=d Columns=[a] Default=0}, Constraint{Kind=2 Columns=[a] References=u Referenced=[b]}]}}
ALTER TABLE t DROP k, COLUMN IF EXISTS a, b ALTER TABLE t WITH CHECK CHECK CONSTRAINT ALL
  => AlterDrop{Table=t Items=[DropItem{Name=k}, DropItem{Name=a Column IfExists}, DropItem{Name=b Column}]}; AlterCheck{Table=t Enable WithCheck}
CREATE UNIQUE CLUSTERED INDEX i ON t (a) WITH (DROP_EXISTING = ON) DROP INDEX s.t.i, j ON u
  => CreateIndex{Name=i Table=t Unique Columns=[a] Replace}; Block{Stmts=[DropIndex{Name=i Table=s.t}, DropIndex{Name=j Table=u}]}
CREATE OR ALTER PROC p (@a AS int = -1 OUT) WITH EXECUTE AS OWNER AS RETURN @a
  => CreateProcedure{Mode=2 Name=p Parameters=[ProcedureParameter{Name=@a Type=TypeName{Name=int} Default=Unary{Op=- X=1} Output}] Body=[Return{Value=@a}]}
DBCC CHECKIDENT ('[s].t', RESEED, 0) WITH NO_INFOMSGS
  => CheckIdent{Table=s.t Value=0}
-- Batches
EXEC ? = p word, DEFAULT, @b = ? OUTPUT
  => Exec{Result=?0 Procedure=p Args=[Argument{Value=N'word'}, Argument{Value=Default{}}, Argument{Name=@b Value=?1 Output}]}
EXEC ('DROP ' + 'TABLE t') EXEC sys.sp_executesql @statement = N'CREATE SCHEMA s'
  => ExecText{Batch=Batch{Stmts=[Drop{Kind=table Names=[t]}]}}; ExecText{Batch=Batch{Stmts=[CreateSchema{Name=s}]}}
EXEC ('PRINT ' + ?) EXEC sp_executesql ?
  => ExecText{Parts=['PRINT ', ?0]}; ExecText{Parts=[?1] Unicode}
SET NOCOUNT, ANSI_NULLS ON
  => Block{Stmts=[SetOption{Name=NOCOUNT On}, Ignored{What=SET ANSI_NULLS}]}
IF 1 = 1 IF 2 = 2 COMMIT; ELSE ROLLBACK TRAN t
  => If{Cond=(1 = 1) Then=If{Cond=(2 = 2) Then=Transaction{Verb=1} Else=Transaction{Verb=2 Name=t}}}
