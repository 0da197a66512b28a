-- For Windows alone. cross.sh copies the folder of names.sql to C:\ too; the current folder is on another drive.
CREATE TABLE Customers(Code, Country);
INSERT INTO Customers VALUES ('ASHBY', 'GB'), ('BIRCH', 'IE'), ('COBALT', 'NL');

CREATE TABLE folders(name);
INSERT INTO folders VALUES ('dist\cross\Données 日本\'), ('.\dist/cross\..\cross\Données 日本\'),
  ('C:\Données 日本\'), ('c:/DONNÉES 日本/'), ('\\?\C:\Données 日本\');
SELECT name, json_array_length(columns) FROM folders, ssis_sniff(name || 'Aufträge.csv');
--> dist\cross\Données 日本\|6
--> .\dist/cross\..\cross\Données 日本\|6
--> C:\Données 日本\|6
--> c:/DONNÉES 日本/|6
--> \\?\C:\Données 日本\|6

-- The package's file is found beside it, in a folder that is named, and by its own path.
SELECT name, (SELECT group_concat(row) FROM ssis_rejects(name || 'Import 𝄞.dtsx')) FROM folders;
--> dist\cross\Données 日本\|4,5,6,7
--> .\dist/cross\..\cross\Données 日本\|4,5,6,7
--> C:\Données 日本\|4,5,6,7
--> c:/DONNÉES 日本/|4,5,6,7
--> \\?\C:\Données 日本\|4,5,6,7
SELECT count(*) FROM folders, ssis_rejects('C:\Import.dtsx', json_object('folder', name));
--> 20
SELECT count(*) FROM folders, ssis_rejects('C:\Import.dtsx', json_object('files', json_object('Read orders', name || 'Aufträge.csv')));
--> 20

-- The root of a drive is a folder too.
SELECT code, message LIKE '%no file "Aufträge.csv" in the folder%' FROM ssis_run('C:\Import.dtsx') WHERE component = 'Read orders';
--> input|1
SELECT count(*) FROM ssis_rejects('C:\Import.dtsx', json_object('files', json_object('Read orders', 'Données 日本\Aufträge.csv')));
--> 4

CREATE VIRTUAL TABLE temp.orders USING ssis_file('C:\Données 日本\Aufträge.csv', Qty INT);
SELECT row, code FROM ssis_validate('orders', 'Qty > 0');
--> 4|conversion
CREATE VIRTUAL TABLE temp.loaded USING ssis_flow('C:\Données 日本\Import 𝄞.dtsx', 'Orders table', '{"keep_going": true}');
SELECT Id, Product FROM loaded;
--> 2|Rope, 10 m
--> 6|Galvanised w
--> 7|Nails

-- The suggested statement keeps the path, and names the table for the file alone.
SELECT substr(statement, 1, instr(statement, '.csv') + 4) FROM ssis_sniff('docs\samples\flows\orders.csv');
--> CREATE VIRTUAL TABLE temp.orders USING ssis_file('docs\samples\flows\orders.csv'
