-- The arguments of ssis_execute, ssis_audit and ssis_diagram, from the root of the checkout.
CREATE VIRTUAL TABLE temp.run USING ssis_execute('docs/samples/run/nightly.dtsx', 'docs/samples/run/nightly.dtsx',
  '{"schema": "docs/samples/run/tables.sql", "keep_going": true}');
SELECT group_concat(status) FROM run WHERE kind = 'Package';
--> success,success
-- The second package finds the files gone, as the first has moved them.
SELECT count(*) FROM run WHERE name = 'Stage file' AND status = 'success';
--> 3
SELECT name, row FROM run JOIN run_rejects USING (step) WHERE step = '4';
--> Stage file|3
--> Stage file|4
DROP TABLE run;
CREATE VIRTUAL TABLE temp.run USING ssis_execute('docs/samples/run/nightly.dtsx', NULL);
SELECT name, code FROM run WHERE status = 'skipped';
DROP TABLE run;
CREATE VIRTUAL TABLE temp.run USING ssis_execute('docs/samples/run/none.dtsx');
--! input: there is no file
CREATE VIRTUAL TABLE temp.run USING ssis_execute('{}');
--! usage: the settings must come last
CREATE VIRTUAL TABLE temp.run USING ssis_execute('docs/samples/run/nightly.dtsx', json_object('folder', 'in'));
--! usage: SQLite does not evaluate the arguments
CREATE VIRTUAL TABLE temp.run USING ssis_execute('docs/samples/run/nightly.dtsx', '{"flow": "Load orders"}');
--! usage: there is no setting "flow"
CREATE VIRTUAL TABLE temp.run USING ssis_execute('docs/samples/run/nightly.dtsx', '{"schema": ["none.sql"]}');
--! input: there is no file "none.sql"
CREATE VIRTUAL TABLE temp.run USING ssis_execute('docs/samples/run/nightly.dtsx', '{"paths": {"D:": "none"}}');
--! input: there is no folder "none"
CREATE VIRTUAL TABLE temp.run USING ssis_execute('docs/samples/run/nightly.dtsx', '{"files": {"Reed file": "a.csv"}}');
--! Did you mean "Read file"?
CREATE VIRTUAL TABLE temp.run USING ssis_execute('docs/samples/run/nightly.dtsx', '{"variables": {"Archve": "a"}}');
--! Did you mean User::Archive?
CREATE VIRTUAL TABLE temp.run USING ssis_execute('docs/samples/run/nightly.dtsx', '{"instead": {"Each file": {"result": 1}}}');
--! "result" must be "success" or "failure"
CREATE VIRTUAL TABLE temp.run USING ssis_execute('docs/samples/run/nightly.dtsx', '{"instead": {"Each file": {"set": {"Rows": "1 +"}}}}');
--! syntax: in the stand-in for Package\Each file
SELECT * FROM ssis_run('docs/samples/run/nightly.dtsx', '{"instead": {"Each file": {}}}');
--! only data flows are run
SELECT count(DISTINCT package) FROM ssis_audit('docs/samples');
--> 5
SELECT * FROM ssis_audit(1);
--! usage: the argument is not a path
SELECT * FROM ssis_diagram('docs/samples/run/tables.sql');
--! usage: the package is not XML
