CREATE TABLE t(q INT, s TEXT);
INSERT INTO t VALUES (0, '1'), (5, '03'), (20, ' 4.0'), (0, 'x');

-- Each branch of an OR starts the same cursor again, and SQLite drops the rows whose rowid it has seen.
SELECT row, rule FROM ssis_validate WHERE (source = 't' AND rules = 'q > 0') OR (source = 't' AND rules = 'q < 10') ORDER BY 1;
--> 1|q > 0
--> 3|q < 10
--> 4|q > 0
SELECT count(*) FROM ssis_validate WHERE (source = 't' AND rules = 'q > 0' AND row < 9) OR (source = 't' AND rules = 'q > 0' AND row > 1);
--> 2
SELECT name FROM ssis_inputs WHERE (expr = 'a + b' AND kind > '') OR (expr = 'c' AND name > '') OR (expr = 'a + b' AND name = 'b') ORDER BY 1;
--> a
--> b
--> c
CREATE TABLE packages AS SELECT '<DTS:Executable xmlns:DTS="www.microsoft.com/SqlServer/Dts"><DTS:Variables><DTS:Variable DTS:Namespace="User"
  DTS:ObjectName="v" DTS:EvaluateAsExpression="True" DTS:Expression="' || column1 || '"><DTS:VariableValue DTS:DataType="8"/></DTS:Variable>
  </DTS:Variables></DTS:Executable>' AS xml FROM (VALUES ('&quot;a&quot;'), ('&quot;ü&quot;'));
SELECT value FROM ssis_package WHERE (dtsx = (SELECT min(xml) FROM packages) AND kind > '') OR (dtsx = (SELECT max(xml) FROM packages) AND name > '') ORDER BY 1;
--> a
--> ü
SELECT count(*) FROM ssis_functions WHERE name = 'LEN' OR signature = 'LEN(text)' OR example > 'Z';
--> 1
SELECT rowid, name FROM ssis_inputs('a + b');
--> 1|a
--> 2|b

-- A package passed as TEXT is decoded already, whatever it declares.
SELECT value FROM ssis_package((SELECT '<?xml version="1.0" encoding="windows-1252"?>' || max(xml) FROM packages));
--> ü

-- Joins find the same rows through the index of failures as SQL does in a copy.
CREATE TEMP VIEW v AS SELECT * FROM ssis_validate('t', '{"low": "q > 0", "high": "q < 10", "odd": "q % 2 == 1"}');
SELECT t.rowid, group_concat(rule) FROM t LEFT JOIN v ON v.row = t.rowid GROUP BY 1;
--> 1|low,odd
--> 2|
--> 3|high,odd
--> 4|low,odd
SELECT rowid FROM t WHERE NOT EXISTS (SELECT 1 FROM v WHERE v.row = t.rowid AND rule = 'low');
--> 2
--> 3
SELECT column1, count(row) FROM (VALUES (3), (3.0), (3.0001), ('3'), (NULL), (x'33'), (1)) AS k LEFT JOIN v ON v.row = column1 GROUP BY column1, typeof(column1);
--> |0
--> 1|2
--> 3|2
--> 3.0|2
--> 3.0001|0
--> 3|0
--> 3|0
SELECT column1, count(row) FROM (VALUES ('LOW'), ('HIGH'), ('Odd')) LEFT JOIN v ON rule = column1 COLLATE NOCASE GROUP BY 1;
--> HIGH|1
--> LOW|2
--> Odd|3
SELECT group_concat(row || rule) FROM v WHERE rule IN ('odd', 'high');
--> 1odd,3high,3odd,4odd

-- Other arguments, and a later statement, start afresh.
SELECT column1, count(row) FROM (VALUES ('q > 0'), ('q > 0'), ('q > 0'), ('q > 5'), ('q > 5')) LEFT JOIN ssis_validate('t', column1) ON row = 2 GROUP BY 1;
--> q > 0|0
--> q > 5|2
UPDATE t SET q = 1 WHERE rowid = 4;
SELECT rowid FROM t WHERE NOT EXISTS (SELECT 1 FROM v WHERE v.row = t.rowid);
--> 2
--> 4

-- They scan the source twice, not once for each row: random() would give each scan other failures.
CREATE TABLE many AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 50) SELECT i FROM n;
SELECT count(DISTINCT inputs) FROM many LEFT JOIN ssis_validate('SELECT random() AS r', 'r == 0') ON row = i / i;
--> 2
SELECT count(DISTINCT (SELECT inputs FROM ssis_validate('SELECT random() AS r', 'r == 0') WHERE row = i / i)) FROM many;
--> 2

-- Every call of a statement sees one time, however late it first asks.
SELECT count(DISTINCT at) FROM (SELECT ssis_eval('GETUTCDATE()') AS at
  UNION ALL SELECT ssis_text('i + LEN(REPLICATE("x", 999999 + i)) > 1000090 ? GETUTCDATE() : NULL(DT_DBTIMESTAMP)', 'i', i) FROM many
  UNION ALL SELECT ssis_try('GETUTCDATE()' || substr('   ', i % 3)) FROM many);
--> 1
