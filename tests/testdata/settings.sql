CREATE TABLE d(q TEXT, Price TEXT, Due TEXT, "Amount ()");
INSERT INTO d(rowid, q, Price, Due) VALUES (1, '5', '1,5', '2001-02-01'), (3, '0', '2,5', '2001-02-05'), (4, '7', '0,5', '2001-02-02');

-- A table keeps its rowids, gaps and all.
SELECT row, inputs FROM ssis_validate('d', 'q > @[User::Least]', '{"types": {"Q": "DT_I4"}, "variables": {"User::Least": 5}}');
--> 1|{"q":"5","@[User::Least]":5}
--> 3|{"q":"0","@[User::Least]":5}
SELECT row, inputs FROM ssis_validate('d', 'Price > 1 && Due <= GETDATE()',
  json_object('locale', 1031, 'now', '2001-02-03', 'types', json_object('[Price]', '(DT_NUMERIC,5,2)')));
--> 3|{"Price":"2,5","Due":"2001-02-05"}
--> 4|{"Price":"0,5","Due":"2001-02-02"}
SELECT count(*) FROM ssis_validate('d', '@a && @[User::b] * 3 == 0.3 && @[$Project::c] == "x" && ISNULL(@d) && @[e f] / 2 == 3',
  '{"variables": {"a": true, "(DT_CY) User::b": 0.1, "$Project::c": "x", "@d": null, "e f": 7}}');
--> 0
SELECT count(*), settings IS NULL FROM ssis_validate('d', 'FALSE', NULL);
--> 3|1

-- Nothing in the settings is ignored, even without a row.
SELECT * FROM ssis_validate('d', 'TRUE', '{"tpyes": {}}');
--! usage: there is no setting "tpyes". Did you mean "types"?
SELECT * FROM ssis_validate('d', 'TRUE', '{"memory": 1}');
--! usage: there is no setting "memory". Choose from "types", "variables", "locale", "now"
SELECT * FROM ssis_validate('d', 'TRUE', '{"types": {"Prize": "DT_CY"}}');
--! usage: there is no column "Prize". Did you mean "Price"?
SELECT * FROM ssis_validate('d', 'TRUE', '{"types": {"Price": "DT_MONEY"}}');
--! the type of "Price":
SELECT * FROM ssis_validate('d', '@Least > 0', '{"variables": {"Leest": 1}}');
--! usage: in the rules: there is no variable "Leest". Did you mean "Least"?
SELECT * FROM ssis_validate('d', '@a > 0', '{"variables": {"a": [1]}}');
--! usage: in the settings, "a" must be text, true, false, null or a number
SELECT * FROM ssis_validate('SELECT 1 WHERE 0', 'TRUE', '{"locale": 7777}');
--! usage: in the settings: 7777 is not a supported locale id
SELECT * FROM ssis_validate('SELECT 1 WHERE 0', 'TRUE', '{"now": "soon"}');
--! usage: in the settings: the clock cannot be pinned
SELECT * FROM ssis_validate('d', 'TRUE', '{"locale": 1031, "locale": 1033}');
--! usage: in the settings, "locale" is given twice
SELECT * FROM ssis_validate('d', 'TRUE', '{"types": "DT_I4"}');
--! usage: in the settings, "types" must be a JSON object
SELECT * FROM ssis_validate('d', 'TRUE', 1031);
--! usage: the settings are not one valid JSON object
SELECT * FROM ssis_validate('d', '@c == ""', CAST('{"variables": {"c": "Z' AS BLOB) || x'FC' || 'rich"}}');
--! the byte FC after

-- Rules as editors save them
SELECT rule FROM ssis_validate('SELECT 1', char(65279) || '{"marked": "FALSE"}');
--> marked
SELECT rule FROM ssis_validate('SELECT 1', char(65279) || 'FALSE');
--> FALSE
SELECT rule FROM ssis_validate('SELECT 1', x'FFFE7B002200FC0022003A00220031003E00320022007D00');
--> ü
SELECT * FROM ssis_validate('SELECT ''Zürich'' AS City', '{"a": "City != \"Z' || x'FC' || 'rich\""}');
--! syntax: in the rules, the byte FC after

DELETE FROM d WHERE rowid IN (SELECT row FROM ssis_validate('d', 'q > 0', '{"types": {"q": "DT_I4"}}'));
SELECT group_concat(q) FROM d;
--> 5,7
