-- The reference table of the Lookup in import-orders.dtsx.
CREATE TABLE Customers(Code, Country);
INSERT INTO Customers VALUES ('ASHBY', 'GB'), ('BIRCH', 'IE'), ('COBALT', 'NL');
