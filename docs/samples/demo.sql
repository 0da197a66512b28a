SELECT 'ssis_eval runs an SSIS expression. The discount on 19.99 is:';
SELECT '  ' || ssis_eval('Price < 350.00 ? Price * .2 : Price * .1', '(DT_CY) Price', 19.99);

SELECT char(10) || 'ssis_validate lists the lines of orders.csv that break the rule Qty > 0 && Shipped >= Ordered:';
CREATE VIRTUAL TABLE temp.orders USING ssis_file('docs/samples/orders.csv', Qty INT, Ordered DATE, Shipped DATE, locale=1033);
SELECT printf('  line %d  %-5s  %s', row, outcome, inputs) FROM ssis_validate('orders', 'Qty > 0 && Shipped >= Ordered');
