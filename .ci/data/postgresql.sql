CREATE TABLE awkward (
    id integer, words text, bytes bytea, list text[], document jsonb, key uuid, real_number float8, exact numeric,
    moment timestamptz, flag boolean, bits varbit
);
INSERT INTO awkward VALUES
    (1, E'tab\there\nnewline\rreturn\\backslash', '\x00ff5c0a', '{"a b",NULL}', '{"k": ["v\n", 1.50]}',
     'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', 1e100, 1.50, '2020-02-29 23:59:59.120+05:30', true, B'01'),
    (2, E'\\.', '', '[0:1]={a,b}', 'null', NULL, '-0', 'NaN', 'infinity', false, B''),
    (3, E'it''s\n\\.\nCOPY public.orders (id) FROM stdin;\n', NULL, '{}', '"é"', NULL, 'NaN', -0.001,
     '0044-03-15 12:00:00+00 BC', NULL, NULL),
    (4, E'x'');\nINSERT INTO public.orders VALUES (0);\n', NULL, NULL, NULL, NULL, '-Infinity', 1e30, NULL, NULL, NULL),
    (5, '\N', NULL, NULL, NULL, NULL, 1e-7, 0, NULL, NULL, NULL),
    (6, 'naïve 語 𝄞 $$ -- /*', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);

CREATE TABLE orders AS
SELECT id, timestamp '2020-01-01' + id * interval '97 seconds' AS placed, id * id % 613 AS customer,
       (id * 7919 % 90001 / 100.0)::numeric(8, 2) AS price, CASE WHEN id % 3 = 0 THEN md5(id::text) END AS receipt
FROM generate_series(1, 5000) AS id;

CREATE SCHEMA other;
CREATE TABLE other.orders AS SELECT 1 AS id, 'the same name in another schema' AS remark;
CREATE TABLE "Odd ""name""" AS SELECT 1 AS "a, b";
CREATE TABLE no_columns ();
INSERT INTO no_columns DEFAULT VALUES;

CREATE FUNCTION decoy() RETURNS text LANGUAGE sql AS $body$ SELECT $text$
COPY public.orders (id) FROM stdin;
999999
\.
INSERT INTO public.orders VALUES (999999);
$text$ $body$;
