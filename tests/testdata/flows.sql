-- The sample package, from the root of the checkout.
SELECT component, rows, code FROM ssis_run('docs/samples/flows/import-orders.dtsx') WHERE component IN ('Read orders', 'Route');
--> Read orders|6|conversion
--> Route||input
--> Route||input
SELECT * FROM ssis_rejects('docs/samples/flows/import-orders.dtsx');
--! input: Find customer: there is no table for it
CREATE TABLE Customers AS SELECT column1 AS Code, column2 AS Country FROM (VALUES ('ASHBY', 'GB'), ('BIRCH', 'IE'), ('COBALT', 'NL'));
SELECT component, source, row, "column", action, code, inputs FROM ssis_rejects('docs/samples/flows/import-orders.dtsx');
--> Read orders|Read orders|4|Qty|fail|conversion|{"Qty":"two"}
--> Find customer|Read orders|5||redirect|no_match|{"Customer":"ashby"}
--> Route|Read orders|6||fail|null_condition|{"Total":null}
--> Orders table|Read orders|7|Product|ignore|truncation|{"Product":"Galvanised watering can"}
SELECT output, rows, failed, leads_to, package LIKE '%.dtsx' FROM ssis_run('docs/samples/flows/import-orders.dtsx', '{"variables": {"LargeFrom": 20}}')
  WHERE component = 'Route';
--> Large|3|1|Review table|1
--> Ordinary|1|0|Orders table|1
SELECT count(*) FROM ssis_run('docs/samples/flows/import-orders.dtsx') WHERE leads_to = 'Route';
--> 1

CREATE VIRTUAL TABLE temp.strict USING ssis_flow('docs/samples/flows/import-orders.dtsx', 'Add total');
SELECT Id FROM strict LIMIT 2;
--> 1
--> 2
SELECT count(*) FROM strict;
--! conversion: Read orders, column Qty, line 4
CREATE VIRTUAL TABLE temp.unknown USING ssis_flow('docs/samples/flows/import-orders.dtsx', 'Unknown customers', '{"keep_going": true}');
SELECT rowid, *, replace(ssis_line, char(13, 10), '<CRLF>') FROM unknown;
--> 1|4|ashby|-1071607778|4,"ashby",-1071607778<CRLF>
SELECT count(*) FROM Customers LEFT JOIN unknown ON upper(Customer) = Code WHERE Id IS NULL;
--> 2

-- A flow that reads itself ends.
CREATE VIRTUAL TABLE temp.circle USING ssis_flow('docs/samples/flows/import-orders.dtsx', 'Read orders', '{"tables": {"Read orders": "circle"}}');
SELECT * FROM circle;
--! limit

-- No database file can make them read files.
CREATE VIRTUAL TABLE main.kept USING ssis_flow('docs/samples/flows/import-orders.dtsx', 'Route');
--! only in the temp schema
CREATE VIEW main.counts AS SELECT * FROM ssis_run('docs/samples/flows/import-orders.dtsx');
SELECT * FROM counts;
--! unsafe use of virtual table
CREATE VIEW main.rejects AS SELECT * FROM ssis_rejects('docs/samples/flows/import-orders.dtsx');
SELECT * FROM rejects;
--! unsafe use of virtual table
CREATE VIRTUAL TABLE temp.called USING ssis_flow('docs/samples/flows/import-orders.dtsx', 'Route', json_object('keep_going', 1));
--! the settings cannot be a call

-- The settings line_ends and instead, and NULL for none.
SELECT * FROM ssis_run('docs/samples/flows/import-orders.dtsx', '{"line_ends": "unix"}');
--! "line_ends" must be "any" or "exact"
SELECT count(*) FROM ssis_rejects('docs/samples/flows/import-orders.dtsx', NULL);
--> 4
SELECT count(*) FROM ssis_rejects('docs/samples/flows/import-orders.dtsx', '{"line_ends": "any", "instead": {"Orders table": {}}}');
--> 3
CREATE VIRTUAL TABLE temp.scored USING ssis_flow('docs/samples/flows/score-customers.dtsx', 'Add score',
  '{"instead": {"Add score": {"set": {"Score": "LEN(Code)"}}}}');
SELECT sum(Score) FROM scored;
--> 16
