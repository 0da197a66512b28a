-- For every platform. cross.sh makes the folder from docs/samples/flows, with CRLF in every file.
-- The package names its file D:\Incoming\Aufträge.csv, which is AUFTRÄGE.csv here.
CREATE TABLE Customers(Code, Country);
INSERT INTO Customers VALUES ('ASHBY', 'GB'), ('BIRCH', 'IE'), ('COBALT', 'NL');

-- No carriage return stays in the last column, or in its name.
SELECT encoding, columns FROM ssis_sniff('dist/cross/Données 日本/AUFTRÄGE.csv');
--> UTF-8|["Id","Customer","Product","Qty","Price","Ordered"]
CREATE VIRTUAL TABLE temp.orders USING ssis_file('dist/cross/Données 日本/AUFTRÄGE.csv', Qty INT);
SELECT count(*), max(rowid), max(length(Ordered)), count(ssis_fault) FROM orders;
--> 7|8|10|0

SELECT component, row, code FROM ssis_rejects('dist/cross/Données 日本/Import 𝄞.dtsx');
--> Read orders|4|conversion
--> Find customer|5|no_match
--> Route|6|null_condition
--> Orders table|7|truncation

-- The package decides how a destination's lines end, and not the platform.
CREATE VIRTUAL TABLE temp.unknown USING ssis_flow('dist/cross/Données 日本/Import 𝄞.dtsx', 'Unknown customers', '{"keep_going": true}');
SELECT replace(ssis_line, char(13, 10), '<CRLF>') FROM unknown;
--> 4,"ashby",-1071607778<CRLF>

SELECT rows FROM ssis_run('dist/cross/Données 日本/Import 𝄞.dtsx', '{"files": {"Read orders": "AUFTRÄGE.csv"}}') WHERE component = 'Orders table';
--> 3
SELECT rows FROM ssis_run('docs/samples/flows/import-orders.dtsx', '{"files": {"Read orders": "dist/cross/Données 日本/AUFTRÄGE.csv"}}') WHERE component = 'Orders table';
--> 3
SELECT code, message LIKE '%no file "Orders.csv" in the folder "dist/cross/Données 日本"%'
FROM ssis_run('docs/samples/flows/import-orders.dtsx', '{"folder": "dist/cross/Données 日本"}') WHERE component = 'Read orders';
--> input|1
