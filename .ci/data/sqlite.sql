CREATE TABLE awkward (id INTEGER PRIMARY KEY, words TEXT, bytes BLOB, real_number REAL);
INSERT INTO awkward VALUES
    (1, 'newline' || char(10) || 'return' || char(13) || 'tab' || char(9), X'00ff', 3.14),
    (2, 'back\slash\', X'', 1e999),
    (3, 'it''s'');' || char(10) || 'INSERT INTO orders VALUES(0);', NULL, -0.5),
    (4, CAST(X'fffe41' AS TEXT), NULL, 1e-7),
    (5, 'naïve 語 𝄞 "quoted" -- /*', NULL, 100),
    (6, '', NULL, NULL);

CREATE TABLE orders (id INTEGER PRIMARY KEY, placed TEXT, customer INTEGER, price REAL);
WITH RECURSIVE series (id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM series WHERE id < 5000)
INSERT INTO orders SELECT id, datetime(1577836800 + id * 97, 'unixepoch'), id * id % 613, id * 7919 % 90001 / 4.0 FROM series;

CREATE TABLE "odd name" (a);
INSERT INTO "odd name" VALUES (1);

CREATE TRIGGER decoy AFTER UPDATE ON awkward BEGIN
SELECT 1;
INSERT INTO orders VALUES(999999,NULL,NULL,NULL);
END;
