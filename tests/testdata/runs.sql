-- The sample package, from the root of the checkout. Its tables are named run..., which has them starved of memory too.
CREATE VIRTUAL TABLE temp.run USING ssis_execute('docs/samples/run/nightly.dtsx', '{"schema": ["docs/samples/run/tables.sql"], "keep_going": true}');
SELECT name, turn, status FROM run;
--> Clear staging||success
--> Stage file|1|success
--> Archive file|1|success
--> Stage file|2|success
--> Archive file|2|success
--> Stage file|3|success
--> Archive file|3|success
--> Each file||success
--> Load orders||success
--> Report failure||not_reached
--> Nightly||success
SELECT stored_as, rows FROM run_tables ORDER BY 1;
--> run.dbo.Customers|3
--> run.dbo.Orders|4
--> run.stg.Orders|6
SELECT run.name, file, row, code FROM (SELECT step, name FROM run) AS run JOIN run_rejects USING (step);
--> Stage file|D:\Data\In\north.csv|3|conversion
--> Stage file|D:\Data\In\north.csv|4|constraint
SELECT a.Id, a.Total, count(*) FROM "run.dbo.Orders" AS a JOIN "run.dbo.Orders" AS b USING (Country) GROUP BY 1;
--> 1|1240.0|2
--> 2|59.97|1
--> 3|6.49|1
--> 7|8.5|2
SELECT action, path FROM run_files;
--> moved|D:\Data\Archive\east.csv
--> moved|D:\Data\Archive\north.csv
--> moved|D:\Data\Archive\west.csv
--> written|D:\Data\Errors\unknown.csv

-- The results outlast a DROP that is rolled back, and go with one that is not.
BEGIN;
DROP TABLE run;
ROLLBACK;
SELECT count(*) FROM "run.dbo.Customers";
--> 3
DROP TABLE IF EXISTS run;
SELECT count(*) FROM sqlite_temp_master;
--> 0

-- This one is left for the connection to close. Its SQL calls back for a function, an aggregate and a collation.
CREATE VIRTUAL TABLE temp.run USING ssis_execute('docs/samples/run/nightly.dtsx', '{"schema": ["docs/samples/run/tables.sql"], "instead": {"Each file": {}, "Load orders":
  {"sql": "INSERT INTO dbo.Orders (Id, Country, Total) SELECT SUM(LEN(Code)), MAX(Country), SUM(1.25) FROM dbo.Customers WHERE Code > ''ashby ''"}}}');
SELECT Id, Country, Total FROM "run.dbo.Orders";
--> 11|NL|2.5
