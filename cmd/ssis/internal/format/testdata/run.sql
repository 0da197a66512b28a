-- The tables of a run, as ssis_execute would fill them: loops in a loop, an event handler, a child package,
-- a skipped script, and names that mean something in Markdown and XML.
CREATE TEMP TABLE run(step INTEGER PRIMARY KEY, package, task, name, kind, turn, status, detail, variables, code, message, warning);
INSERT INTO run(package, task, name, kind, turn, status, detail, code, message, warning) VALUES
  ('Main.dtsx', 'Package\Check <1>', 'Check <1>', 'Script Task', NULL, 'skipped', NULL, 'unsupported',
    'no script is run. Stand in for it with {"instead": {"Check <1>": {}}}', NULL),
  ('Main.dtsx', 'Package\Days\Files\Load', 'Load', 'Data Flow Task', '1.1', 'success', 'a.csv', NULL, NULL, 'Read: a *column* is missing'),
  ('Main.dtsx', 'Package\Days\Files', 'Files', 'Foreach Loop Container', '1', 'success', NULL, NULL, NULL, NULL),
  ('Main.dtsx', 'Package\Days\Files\Load', 'Load', 'Data Flow Task', '2.1', 'success', 'b.csv', NULL, NULL, NULL),
  ('Main.dtsx', 'Package\Days\Files\Load', 'Load', 'Data Flow Task', '2.2', 'failure', 'c.csv', 'constraint', 'Write, line 2: no', NULL),
  ('Main.dtsx', 'Package\Days\Files', 'Files', 'Foreach Loop Container', '2', 'failure', NULL, 'constraint', 'Load: no', NULL),
  ('Main.dtsx', 'Package.EventHandlers[OnError]\Tell', 'Tell', 'Send Mail Task', NULL, 'success', 'Failed' || char(10) || 'See www.example.com', NULL, NULL, NULL),
  ('Main.dtsx', 'Package.EventHandlers[OnError]', 'OnError', 'Event Handler', NULL, 'success', NULL, NULL, NULL, NULL),
  ('Main.dtsx', 'Package\Days', 'Days', 'For Loop Container', NULL, 'failure', NULL, 'constraint', 'Load: no', NULL),
  ('Child.dtsx', 'Package\Log', 'Log', 'Execute SQL Task', NULL, 'failure', 'SELECT 1/0', 'sql', 'Divide by zero', NULL),
  ('Child.dtsx', 'Package', 'Child', 'Package', NULL, 'failure', NULL, 'sql', 'Log: Divide by zero', NULL),
  ('Main.dtsx', 'Package\Call', 'Call', 'Execute Package Task', NULL, 'failure', 'Child.dtsx', 'sql', 'Child.dtsx: Divide by zero', NULL),
  ('Main.dtsx', 'Package\Never\Inner', 'Inner', 'Execute SQL Task', NULL, 'not_reached', NULL, NULL, NULL, NULL),
  ('Main.dtsx', 'Package\Never', 'Never', 'For Loop Container', NULL, 'disabled', NULL, NULL, NULL, NULL),
  ('Main.dtsx', 'Package', 'Main', 'Package', NULL, 'failure', NULL, 'constraint', 'Load: no', NULL);

CREATE TEMP TABLE run_paths(step, component, kind, output, rows, failed, code, message, warning, leads_to);
INSERT INTO run_paths VALUES
  (2, 'Read', 'Flat File Source', 'Rows', 1000, 0, NULL, NULL, 'a *column* is missing', 'Write'),
  (2, 'Write', 'OLE DB Destination', NULL, 1000, 0, NULL, NULL, NULL, NULL),
  (4, 'Read', 'Flat File Source', 'Rows', 3, 0, NULL, NULL, NULL, 'Write'),
  (4, 'Read', 'Flat File Source', 'Errors', 22, 0, NULL, NULL, NULL, NULL),
  (4, 'Write', 'OLE DB Destination', NULL, 3, 0, NULL, NULL, NULL, NULL),
  (5, 'Read', 'Flat File Source', 'Rows', 2, 0, NULL, NULL, NULL, 'Write'),
  (5, 'Write', 'OLE DB Destination', NULL, 0, 2, 'constraint', 'Write, line 2: no', NULL, NULL);

CREATE TEMP TABLE run_rejects(step, component, source, row, "column", action, code, message, inputs, file);
WITH RECURSIVE lines(n) AS (SELECT 2 UNION ALL SELECT n + 1 FROM lines WHERE n < 23)
INSERT INTO run_rejects SELECT 4, 'Read', 'Read', n, 'Qty', 'redirect', 'conversion',
  'Read, column Qty, line ' || n || ': it is no number. Correct the value', json_object('Qty', 'x|' || n), 'D:\In\b.csv' FROM lines;
INSERT INTO run_rejects VALUES
  (5, 'Write', 'Read', 2, NULL, 'fail', 'constraint', 'Write, line 2 of Read: it breaks the constraint "CK_a"',
    json_object('Id', 1, 'Name', char(27) || '[2J' || char(8238) || '<b>'), 'D:\In\c.csv'),
  (5, 'Write', 'Read', 3, NULL, 'fail', 'constraint', 'Write, line 3 of Read: it breaks the constraint "CK_b"',
    json_object('Id', 2.5, 'Name', NULL), 'D:\In\c.csv');

CREATE TEMP TABLE run_tables("database", "schema", name, rows, stored_as);
INSERT INTO run_tables VALUES ('Sales', 'dbo', 'Orders', 2, 'run.dbo.Orders');
CREATE TEMP TABLE "run.dbo.Orders"(Id INT, "Due on" DATE, Stamp BLOB);
INSERT INTO "run.dbo.Orders" VALUES (1, '2024-03-04', x'00ff'), (2, 'soon', NULL);

CREATE TEMP TABLE run_files(path, action, source, text);
INSERT INTO run_files VALUES
  ('D:\A very long name of a folder\and another one\Archive\a.csv', 'moved', 'D:\In\a.csv', NULL),
  ('D:\errors.txt', 'written', NULL, 'a' || char(10) || 'b' || char(10));
