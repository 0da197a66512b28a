SELECT 'ssis_eval runs an SSIS expression. The discount on 19.99 is:';
SELECT '  ' || ssis_eval('Price < 350.00 ? Price * .2 : Price * .1', '(DT_CY) Price', 19.99);

-- The package looks its customers up in a table of this name.
CREATE TABLE Customers(Code, Country);
INSERT INTO Customers VALUES ('ASHBY', 'GB'), ('BIRCH', 'IE'), ('COBALT', 'NL');

SELECT char(10) || 'ssis_rejects runs import-orders.dtsx over orders.csv, and lists the lines that SSIS would reject or cut:';
SELECT printf('  line %d  %-13s  %-8s  %-14s  %s', row, component, action, code, inputs)
FROM ssis_rejects('docs/samples/flows/import-orders.dtsx');

SELECT char(10) || 'Each has a message:';
SELECT '  ' || message FROM ssis_rejects('docs/samples/flows/import-orders.dtsx') LIMIT 1;

SELECT char(10) || 'ssis_run counts the rows that arrive:';
SELECT printf('  %-17s  %d', component, rows) FROM ssis_run('docs/samples/flows/import-orders.dtsx') WHERE output IS NULL;
