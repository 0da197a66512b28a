-- Results and their storage classes
SELECT quote(ssis_eval('1 < 2')), quote(ssis_eval('7 / 2')), quote(ssis_eval('7.0 / 2')), quote(ssis_eval('""')), quote(ssis_eval('(DT_BYTES,1)""'));
--> 1|3|3.5|''|X''
SELECT quote(ssis_eval('b', 'b', x'00ff')), quote(ssis_eval('b', 'b', zeroblob(2))), quote(ssis_eval('b', 'b', x'')), quote(ssis_eval('s', 's', NULL));
--> X'00FF'|X'0000'|X''|NULL
SELECT datetime(ssis_eval('(DT_DBTIMESTAMPOFFSET,3)"2019-03-04 05:06:07.25 +02:00"'));
--> 2019-03-04 03:06:07
SELECT length(ssis_eval('REPLICATE("é", 100000)')), ssis_eval('LEN(s)', 's', hex(zeroblob(100000)));
--> 100000|200000
SELECT hex(ssis_eval('s + "c"', 's', 'a' || char(0) || 'b')), ssis_eval('LEN("a" + s)', 's', char(0));
--> 61006263|2
SELECT quote(ssis_eval(NULL)), quote(ssis_try(NULL, 1)), quote(ssis_error(NULL)), quote(ssis_type(NULL)), ssis_eval(12), ssis_eval(CAST('1 + 1' AS BLOB));
--> NULL|NULL|NULL|NULL|12|2
SELECT ssis_version() GLOB '[0-9]*.[0-9]*.[0-9]*';
--> 1

-- What each function does with each class of error
SELECT quote(ssis_try('1 / n', 'n', 0)), ssis_try('(DT_WSTR,2)s + "!"', 's', 'long'), ssis_try('s', '(DT_WSTR,1) s', 'long'), quote(ssis_try('1UL * 10000000000000000000UL'));
--> NULL|lo!|l|NULL
SELECT ssis_try('n +', 'n', 0);
--! ssis_try: syntax: expected a value
SELECT ssis_try('n > s', '(DT_I4) n', 'x', 's', 'y');
--! ssis_try: type:
SELECT ssis_try('1', '@LocaleID', 'xx');
--! ssis_try: usage: "xx" is not a supported locale id
SELECT ssis_try('REPLICATE("ab", 2000000000)');
--! ssis_try: limit:
SELECT ssis_error('REPLICATE("ab", 2000000000)');
--! ssis_error: limit:
SELECT substr(ssis_error(column1, 'n', 0), 1, 8) FROM (VALUES ('n +'), ('m'), ('n + "x"'), ('1 / n'), ('10000000000000000000UL'));
--> syntax: 
--> name: th
--> type: + 
--> division
--> overflow
SELECT instr(ssis_error('1 / 0'), char(10)), quote(ssis_error('1'));
--> 0|NULL
SELECT ssis_text('1.50 * 2'), ssis_text('1 == 1'), ssis_text('b', 'b', x'0a'), quote(ssis_text('NULL(DT_I4)')), ssis_type('1 / n', '(DT_I2) n', 'unread');
--> 3.00|True|0A|NULL|DT_I4
SELECT ssis_explain('1 +');
--! ssis_explain: syntax:

-- Arguments
SELECT ssis_eval('#2 + #1', 'a', 'b'), ssis_eval('#1', '#1', 'named'), ssis_eval('#2', '#2', 'gap'), ssis_eval('"#1"');
--> ba|named|gap|#1
SELECT ssis_eval();
--! ssis_eval: usage: the expression is missing
SELECT ssis_eval('Qty > 5 && [List Price] < @[User::Cap]', 1, 2, 3);
--! Write ssis_eval('Qty > 5 && [List Price] < @[User::Cap]', 'Qty', Qty, 'List Price', [List Price], '@[User::Cap]', Cap)
SELECT ssis_eval('a + b', '(DT_I4) a', 1);
--! Write ssis_eval('a + b', '(DT_I4) a', a, 'b', b)
SELECT ssis_eval('a', 'a', 1, 'a', 2);
--! usage: a is given twice. Write ssis_eval('a', 'a', a)
SELECT ssis_eval('[Group] + [Qty ]');
--! 'Group', [Group], '[Qty ]', [Qty ])
SELECT ssis_eval('a', NULL, 1);
--! ssis_eval: usage:

-- A result depends on the arguments alone: here the names, the expression, the types or the locale change by the row.
CREATE TABLE turns AS WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 599) SELECT i FROM n;
SELECT sum(ssis_eval('a - b', iif(i % 2, 'a', 'b'), 5, iif(i % 2, 'b', 'a'), 3) = iif(i % 2, 2, -2)) FROM turns;
--> 600
SELECT sum(ssis_eval('a / 2', iif(i < 300, 'a', '(DT_R8) a'), 5) = iif(i < 300, 2, 2.5)) FROM turns;
--> 600
SELECT sum(ssis_eval('a + ' || (i % 7), 'a', i) = i + i % 7) FROM turns;
--> 600
SELECT sum(ssis_eval('REPLACENULL(a, 5) / 2', 'a', CASE i % 3 WHEN 0 THEN 5.0 WHEN 1 THEN 5 END) = iif(i % 3, 2, 2.5)) FROM turns;
--> 600
SELECT sum(ssis_eval('(DT_R8)"1,5"', '@LocaleID', iif(i % 2, 1031, 1033)) = iif(i % 2, 1.5, 15)) FROM turns;
--> 600
-- SQLite says nothing about whether arguments past the 32nd are constant.
SELECT sum(ssis_eval('a - b', 'c',0,'d',0,'e',0,'f',0,'g',0,'h',0,'i',0,'j',0,'k',0,'l',0,'m',0,'n',0,'o',0,'p',0,'q',0,'r',0,
  iif(i % 2, 'a', 'b'), 5, iif(i % 2, 'b', 'a'), 3) = iif(i % 2, 2, -2)) FROM turns;
--> 600
SELECT sum(ssis_eval('a + b', 'a', ssis_eval('a + b', 'a', 'x', 'b', 'y'), 'b', ssis_eval(ssis_eval('"UPPER(#1)"'), 'z')) = 'xyZ') FROM turns;
--> 600

-- The clock is read once per statement, even though each row takes a while.
SELECT count(DISTINCT ssis_eval('LEN(REVERSE(REPLICATE("x", 50000 + i))) > 0 ? GETDATE() : NULL(DT_DATE)', 'i', i)) FROM turns;
--> 1
SELECT abs(julianday(ssis_eval('GETUTCDATE()')) - julianday('now')) < 0.01;
--> 1

-- A failing statement changes nothing.
UPDATE turns SET i = ssis_eval('1000 / (i - 500)', 'i', i);
--! ssis_eval: division_by_zero:
SELECT sum(i) FROM turns;
--> 179700

-- ssis_sort_key orders as < does, and may stand in an index.
CREATE TABLE words AS SELECT column1 AS word FROM (VALUES ('b'), ('a_b'), ('ö'), ('A'), ('a.b'), (NULL), ('z'), (''), (7));
CREATE INDEX by_word ON words(ssis_sort_key(word));
SELECT group_concat(quote(word), ' ') FROM (SELECT word FROM words INDEXED BY by_word ORDER BY ssis_sort_key(word));
--> NULL '' 7 'A' 'a.b' 'a_b' 'b' 'ö' 'z'
SELECT typeof(ssis_sort_key('')), ssis_sort_key('z', 1053) < ssis_sort_key('ö', '1053');
--> blob|1
SELECT ssis_sort_key('a', 'Swedish');
--! ssis_sort_key: usage: Swedish is not a locale id
SELECT ssis_sort_key(NULL, 99999);
--! ssis_sort_key: usage: 99999 is not a supported locale id
SELECT ssis_sort_key(x'FF');
--! ssis_sort_key: conversion
