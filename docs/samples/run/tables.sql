CREATE SCHEMA stg
GO
CREATE TABLE stg.Orders (Id int NOT NULL, Customer nvarchar(8) NOT NULL, Qty int, Price money, Ordered date)
CREATE TABLE dbo.Customers (Code nvarchar(8) PRIMARY KEY, Country nchar(2) NOT NULL)
CREATE TABLE dbo.Orders (OrderKey int IDENTITY PRIMARY KEY, Id int NOT NULL UNIQUE, Country nchar(2), Total money, Ordered date)
GO
INSERT INTO dbo.Customers VALUES (N'ASHBY', N'GB'), (N'BIRCH', N'IE'), (N'COBALT', N'NL')
