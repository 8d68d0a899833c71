//! A table comes with what it needs to load, and with nothing of any other.

use gramz_codec::internal::TableRequest;

use super::pg_archive::{custom_archive, tar_archive};
use super::{Marked, listed, printed, served};
use crate::request;

fn with_definitions(names: &[&str]) -> TableRequest {
    TableRequest { create: true, ..request(names) }
}

#[test]
fn postgresql_brings_guards_settings_triggers_and_sequences() {
    let dump = Marked(
        r#"
   |-- PostgreSQL database dump
tcb|\restrict k3y
tcb|SET client_encoding = 'UTF8';
tcb|SELECT pg_catalog.set_config('search_path', '', false);
   |CREATE TYPE public.mood AS ENUM ('a');
   |CREATE FUNCTION public.f() RETURNS trigger AS $$ BEGIN INSERT INTO public.t VALUES (9); END $$;
 cb|SET default_tablespace = '';
 cb|CREATE TABLE public.t (id integer, other integer, mood text, m public.mood);
   |ALTER TABLE public.t OWNER TO someone;
 cb|CREATE SEQUENCE public."it's";
 cb|ALTER SEQUENCE public."it's" OWNED BY public.t.id;
  b|CREATE TABLE public.u (id integer);
  b|ALTER TABLE public.u ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (SEQUENCE NAME public.u_id_seq);
 cb|ALTER TABLE ONLY public.t ALTER COLUMN id SET DEFAULT nextval('public."it''s"'::regclass);
  b|ALTER TABLE public.u DISABLE TRIGGER ALL;
  b|COPY public.u (id) FROM stdin;
  b|\.
  b|ALTER TABLE public.u ENABLE TRIGGER ALL;
tcb|SET SESSION AUTHORIZATION DEFAULT;
tcb|ALTER TABLE public.t DISABLE TRIGGER ALL;
tcb|COPY public.t (id) FROM stdin;
tcb|1
tcb|\.
tcb|ALTER TABLE public.t ENABLE TRIGGER ALL;
tcb|SELECT pg_catalog.setval('public."it''s"', 7, true);
  b|SELECT pg_catalog.setval('public.u_id_seq', 1, false);
 cb|ALTER TABLE ONLY public.t ADD CONSTRAINT t_pkey PRIMARY KEY (id);
 cb|CREATE INDEX by_mood ON public.t USING btree (mood);
   |CREATE TRIGGER g AFTER INSERT ON public.t FOR EACH ROW EXECUTE FUNCTION public.f();
   |ALTER TABLE public.t DISABLE TRIGGER g;
  b|ALTER TABLE ONLY public.t ADD CONSTRAINT t_fkey FOREIGN KEY (other) REFERENCES public.u(id);
   |SET late = 1;
   |-- PostgreSQL database dump complete
tcb|\unrestrict k3y"#,
    );
    assert_eq!(dump.check('t', &request(&["t"])), [""; 0]);
    let warnings = dump.check('c', &with_definitions(&["t"]));
    let named = ["needs public.mood, which", "needs public.f: CREATE TRIGGER g", "needs public.u: ALTER TABLE"];
    assert!(warnings.len() == 3 && warnings.iter().zip(named).all(|(it, words)| it.contains(words)), "{warnings:?}");
    assert_eq!(dump.check('b', &with_definitions(&["t", "u"])), warnings[..2]);
}

#[test]
fn a_sequence_that_is_not_surely_the_tables_own_is_warned_of() {
    let dump = Marked(
        "
abc|SET client_encoding = 'UTF8';
   |CREATE SEQUENCE shared;
   |CREATE TABLE a (id integer DEFAULT nextval('shared'));
   |CREATE TABLE b (id integer DEFAULT nextval('shared'));
ab |INSERT INTO a VALUES (1);
 b |INSERT INTO b VALUES (2);
  c|INSERT INTO c VALUES (3);
   |INSERT INTO c_d VALUES (4);
 b |SELECT setval('shared', 2);
  c|SELECT setval('c_id_seq', 3);
   |SELECT setval('c_d_id_seq', 4);
   |SELECT pg_catalog.lo_create('7');",
    );
    assert!(dump.check('a', &request(&["a"]))[0].contains("shared with other tables"));
    assert_eq!(dump.check('b', &request(&["a", "b"])).len(), 1);
    let warnings = dump.check('c', &request(&["c"]));
    assert!(warnings[0].contains("by its name it is c's") && warnings[1].contains("large objects"), "{warnings:?}");
}

#[test]
fn an_empty_table_of_another_database_brings_its_sequence() {
    let dump = Marked(
        r#"
t|\connect one
 |-- PostgreSQL database dump
t|SET standard_conforming_strings = off;
 |CREATE TABLE t (id integer DEFAULT nextval('"a\\b"'));
 |CREATE SEQUENCE "a\b";
t|SELECT setval('"a\\b"', 7);
 |-- PostgreSQL database dump complete
t|\connect two
 |-- PostgreSQL database dump
t|INSERT INTO t VALUES (1, 'so long that no third of the text is a whole dump, which would be taken for a new one');
 |-- PostgreSQL database dump complete"#,
    );
    dump.check('t', &request(&["one.public.t", "two.public.t"]));
}

#[test]
fn partitions_come_with_their_table_and_children_on_request() {
    let dump = Marked(
        "
vpwe|SET client_encoding = 'UTF8';
    |CREATE TABLE v (a int) PARTITION BY RANGE (a);
    |CREATE TABLE v1 PARTITION OF v FOR VALUES FROM (1) TO (5) PARTITION BY RANGE (a);
   e|CREATE TABLE v11 (a int);
    |ALTER TABLE ONLY v1 ATTACH PARTITION v11 DEFAULT;
    |CREATE TABLE v2 PARTITION OF v DEFAULT;
    |CREATE TABLE p (a int);
    |CREATE TABLE child () INHERITS (p);
    |CREATE TABLE grandchild () INHERITS (child);
v  e|INSERT INTO v11 VALUES (1);
v   |INSERT INTO v2 VALUES (7);
 pw |INSERT INTO p VALUES (1);
  w |INSERT INTO grandchild VALUES (2);",
    );
    assert_eq!(listed(dump.lines(|_| true)), ["v11", "v2", "p", "grandchild"]);
    assert_eq!(dump.check('v', &request(&["v"])), [""; 0]);
    assert!(dump.check('p', &request(&["p"]))[0].ends_with("--with-children adds child"));
    assert_eq!(dump.check('w', &TableRequest { with_children: true, ..request(&["p"]) }), [""; 0]);
    assert!(dump.check('e', &with_definitions(&["v11"]))[0].contains("since it needs v1"));
}

#[test]
fn mysql_brings_its_session_and_no_more() {
    let dump = Marked(
        r"
tc|/*M!999999\- enable the sandbox mode */ 
tc|/*!40101 SET NAMES utf8mb4 */;
tc|set foreign_key_checks = 0;
  |SET @@GLOBAL.GTID_PURGED='a:1';
  |DROP TABLE IF EXISTS `t`;
 c|/*!40101 SET @saved_cs_client     = @@character_set_client */;
 c|/*!40101 SET character_set_client = utf8 */;
 c|CREATE TABLE `t` (`id` int, FOREIGN KEY (`id`) REFERENCES `u` (`id`));
 c|/*!40101 SET character_set_client = @saved_cs_client */;
  |LOCK TABLES `t` WRITE;
  |SET @OLD_AUTOCOMMIT=@@AUTOCOMMIT, @@AUTOCOMMIT=0;
tc|INSERT INTO `t` VALUES (1);
  |UNLOCK TABLES;
  |COMMIT;
tc|DELIMITER ;;
  |/*!50003 CREATE*/ /*!50003 TRIGGER g BEFORE INSERT ON t FOR EACH ROW SET NEW.id = 1 */;;
tc|INSERT INTO `t` VALUES (2);;
tc|DELIMITER ;
 c|ALTER TABLE `t` ADD KEY `k` (`id`);
  |/*!40014 SET FOREIGN_KEY_CHECKS=1 */;",
    );
    assert_eq!(dump.check('t', &request(&["t"])), [""; 0]);
    let warnings = dump.check('c', &with_definitions(&["t"]));
    assert!(warnings[0].contains("needs `u`") && warnings[1].contains("TRIGGER g"), "{warnings:?}");
    let mixed = "/*!40101 SET autocommit=0, unique_checks=0 */;\nINSERT INTO t VALUES (1);\n";
    assert_eq!(printed(mixed, &["t"]), mixed.replace("INSERT", "SET autocommit = 1;\nINSERT"));
}

#[test]
fn sqlite_brings_a_tables_counter() {
    let dump = "PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\nINSERT INTO t VALUES(1);\nINSERT INTO u VALUES(2);\n\
                DELETE FROM sqlite_sequence;\nINSERT INTO sqlite_sequence VALUES('T',7);\n\
                INSERT INTO sqlite_sequence VALUES('u',8);\nCOMMIT;\n";
    let lines: Vec<_> = dump.split_inclusive('\n').collect();
    assert!(
        printed(dump, &["t"])
            .starts_with(&([lines[0], lines[2], lines[5]].concat() + "DELETE FROM sqlite_sequence WHERE"))
    );
    for (name, table, counter) in
        [("t", "t", "(rowid,name,seq) VALUES(1,'t'"), ("a\nb", "'a\nb'", " VALUES(replace('A\\nb','\\n',char(10))")]
    {
        let dump = format!("{}INSERT INTO {table} VALUES(1);\nINSERT INTO sqlite_sequence{counter},7);\n", lines[0]);
        assert!(printed(&dump, &[name]).starts_with(&dump.replace("rowid,", "").replace("(1,", "(")));
    }
    assert_eq!(printed(dump, &["*"]), [&lines[..1], &lines[2..7]].concat().concat());
}

#[test]
fn sql_server_and_oracle_bring_their_brackets() {
    let sql_server = Marked(
        "
 |USE [shop]
 |GO
t|SET ANSI_NULLS ON
t|GO
t|SET IDENTITY_INSERT [dbo].[t] ON
t|INSERT [dbo].[t] ([id]) VALUES (1)
t|SET IDENTITY_INSERT [dbo].[t] OFF
t|GO
 |SET IDENTITY_INSERT [dbo].[u] ON
 |INSERT [dbo].[u] ([id]) VALUES (2)
 |SET IDENTITY_INSERT [dbo].[u] OFF
 |GO",
    );
    sql_server.check('t', &request(&["t"]));
    let oracle = Marked(
        "
tu|SET DEFINE OFF
t |DECLARE v VARCHAR2(9);
t |BEGIN
t |  v := 'a';
t |  INSERT INTO t VALUES (v);
t |END;
t |/
 u|INSERT INTO u VALUES (2);
tu|COMMIT;
  |INSERT INTO w VALUES (3);
  |COMMIT;",
    );
    oracle.check('t', &request(&["t"]));
    oracle.check('u', &request(&["u"]));
}

#[test]
fn archives_of_pg_dump_come_out_as_sql() {
    let (setting, rows) =
        ("SET client_encoding = 'UTF8';\n", "COPY public.t (id, note) FROM stdin;\n1\tone\n2\t\\N\n\\.\n\n\n");
    for archive in [custom_archive(), tar_archive()] {
        assert_eq!(listed(&archive), ["public.t", "public.u"]);
        assert!(printed(&archive, &["t"]).ends_with(&format!("SET row_security = off;\n{setting}{rows}")));
        let whole = format!("{setting}CREATE TABLE public.t (id, note);\n{rows}CREATE INDEX i ON public.t (id);\n");
        assert!(served(&archive, &with_definitions(&["t"])).unwrap().0.ends_with(&whole));
    }
}
