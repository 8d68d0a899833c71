//! The dumps of PostgreSQL, MySQL and SQLite.

use gramz_grammars::Grammar;
use gramz_grammars::internal::{LengthSpelling, SectionKind, TokenKind};

use crate::pg_archive::{custom_archive, tar_archive};
use crate::support::{Event, builtin, detected, parse, parse_in_blocks, settings, states_after_lines};

pub const PG_SCRIPT: &str = r#"--
-- PostgreSQL database dump
--

\restrict k3y
SET client_encoding = 'UTF8';
SELECT pg_catalog.set_config('search_path', '', false);
SET default_tablespace = '';
CREATE FUNCTION f() RETURNS void AS $body$ it's $$ here;
COPY a.t (id) FROM stdin;
9
\.
INSERT INTO a.t VALUES (9);
$body$;
CREATE PROCEDURE p() BEGIN ATOMIC
 SELECT CASE WHEN true THEN 1 END;
INSERT INTO a.t VALUES (8);
END;
COMMENT ON TABLE a.t IS 'text;
COPY a.t (id) FROM stdin;
';
CREATE RULE r AS ON DELETE TO a.t DO ( SELECT 1;
INSERT INTO a.t VALUES (7);
);
COPY a.t (id, "the ""note""") FROM stdin;
1	\N
2	\\x00ff\t{"a b",NULL}
\\.	
\.

COPY b.t (id) FROM stdin;
3
\.
COPY b."no (columns)"  FROM stdin;


\.
SELECT pg_catalog.lowrite(0, '\x00ff');
\unrestrict k3y
"#;

pub const PG_INSERTS: &str = r"SET client_encoding = 'UTF8';
INSERT INTO public.t (id, note) VALUES (1, 'it''s \');
INSERT INTO public.t (id, note) OVERRIDING SYSTEM VALUE VALUES (DEFAULT, 'two;
INSERT INTO public.u VALUES (0);
') ON CONFLICT DO NOTHING;
INSERT INTO public.u VALUES
	(true, B'01'),
	(-1e+100, NULL);
INSERT INTO public.v DEFAULT VALUES;
";

pub const MYSQL_DUMP: &str = r#"/*M!999999\- enable the sandbox mode */ 
-- MariaDB dump, it's a comment
/*!40101 SET @OLD_SQL_MODE=@@SQL_MODE, SQL_MODE='NO_AUTO_VALUE_ON_ZERO' */;
/*!40101 SET NAMES utf8mb4 */;
/*!40103 SET TIME_ZONE='+00:00' */;
CREATE TABLE `t` (
  `id` int(5) COMMENT 'a;\'',
  `note` blob,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB;
SET @OLD_AUTOCOMMIT=@@AUTOCOMMIT, @@AUTOCOMMIT=0;
INSERT INTO `t` VALUES (00007,'a),(b'),(1.50,'\\\','),(3,_binary 'x\0	y'),(4,0xAB12);
/*!50003 SET sql_mode = '' */ ;
DELIMITER ;;
/*!50003 CREATE*/ /*!50003 TRIGGER g AFTER INSERT ON t FOR EACH ROW BEGIN
SELECT 1;
INSERT INTO `t` VALUES (9,9);
END */;;
DELIMITER ;
/*!50001 CREATE VIEW `v` AS SELECT
 1 AS `id` */;
/*!40103 SET TIME_ZONE=@OLD_TIME_ZONE */;
"#;

pub const SQLITE_DUMP: &str = r#"PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE t(id NUMERIC(5,2), -- it's the key
  "the note" TEXT CHECK (x IN ('a', 'b')), PRIMARY KEY (id));
INSERT INTO t VALUES(3.1400000000000001243,'back\');
INSERT INTO t VALUES(1e999,replace(replace('a\r\nb)','\r',char(13)),'\n',char(10)));
INSERT INTO t VALUES(X'00ff',unistr('a\u000ab'));
INSERT INTO "a ""b" VALUES(1);
INSERT INTO 'c d' VALUES(2);
CREATE TRIGGER g AFTER INSERT ON t BEGIN
SELECT CASE WHEN 1 THEN 2 END;
INSERT INTO t VALUES(9,9);
END;
COMMIT;
"#;

#[test]
fn copy_rows_become_columns_and_look_alikes_do_not() {
    let dump = detected("pgdump", PG_SCRIPT);
    assert_eq!(dump.tables(), [("a.t", 3), ("b.t", 1), ("b.\"no (columns)\"", 2)]);
    assert_eq!(dump.values("a.t.id"), ["1", "2", r"\\."]);
    assert_eq!(dump.values("a.t.the \"note\""), [r"\N", r#"\\x00ff\t{"a b",NULL}"#, ""]);
    assert_eq!(dump.values("object_data"), [r"\x00ff"]);
    assert_eq!(dump.section("b.t"), "COPY b.t (id) FROM stdin;\n3\n\\.\n");
    assert_eq!(
        settings(&builtin("pgdump"), PG_SCRIPT),
        "SET client_encoding = 'UTF8';\nSELECT pg_catalog.set_config('search_path', '', false);\n"
    );
}

#[test]
fn every_kind_of_pg_insert() {
    let dump = detected("pgdump", PG_INSERTS);
    assert_eq!(dump.tables(), [("public.t", 2), ("public.u", 2), ("public.v", 1)]);
    assert_eq!(dump.values("public.t.note"), [r"'it''s \'", "'two;\nINSERT INTO public.u VALUES (0);\n'"]);
    assert_eq!(dump.values("public.u.2"), ["B'01'", "NULL"]);
    assert_eq!(dump.section("public.u"), "INSERT INTO public.u VALUES\n\t(true, B'01'),\n\t(-1e+100, NULL);\n");
}

#[test]
fn a_mark_and_other_line_ends_change_no_table() {
    for (name, dump) in
        [("pgdump", PG_SCRIPT), ("pgdump", PG_INSERTS), ("mysqldump", MYSQL_DUMP), ("sqlite", SQLITE_DUMP)]
    {
        let clean = detected(name, dump);
        for twin in
            [format!("\u{feff}{dump}"), dump.replace('\n', "\r\n"), dump.replace('\n', "\r"), dump.trim_end().into()]
        {
            let twin = detected(name, twin);
            assert_eq!((twin.tables(), twin.streams()), (clean.tables(), clean.streams()));
        }
    }
}

#[test]
fn archives_have_their_rows_under_their_entries_keys() {
    for (archive, keys, lengths) in
        [(custom_archive(), ["\0A\0\0\0", "\0B\0\0\0"], 6), (tar_archive(), ["65.dat", "66.dat"], 0)]
    {
        let archive = detected("pgdump", archive);
        let values = |key: &str, column| archive.values(&format!("{}.{column}", key.trim_end_matches('\0')));
        assert_eq!(
            (values(keys[0], 2), values(keys[1], 1)),
            (vec!["one".into(), r"\N".into()], vec!["x".into(), "y".into()])
        );
        let entries = archive.sections.iter().filter(|section| section.kind == SectionKind::Entry);
        assert_eq!(
            entries.map(|section| (&section.table[..], section.rows)).collect::<Vec<_>>(),
            [(keys[0], 2), (keys[1], 2)]
        );
        let rows_start = archive.sections[0].range.start;
        let is_length = |event: &&Event| matches!(event, Event::Other(TokenKind::Length(LengthSpelling::LittleEndian), start, _) if *start > rows_start);
        assert_eq!(archive.events.iter().filter(is_length).count(), lengths);
    }

    let mut compressed = custom_archive();
    compressed[11..13].copy_from_slice(&[1, 1]);
    assert!(Grammar::detect(&compressed).is_none());
    assert_eq!(gramz_grammars::internal::compressed_already(&compressed).unwrap(), "give pg_dump -Fc the flag -Z0");
    assert_eq!(gramz_grammars::internal::compressed_already(&custom_archive()), None);
}

#[test]
fn headerless_copy_rows_are_columns() {
    let rows = "1\t\"open\t\\N\n2\tb, c\t{1,2}\n3\td\t\n4\te\t\n\\.\n\n\n";
    assert_eq!(detected("csv", rows).values("2"), ["\"open", "b, c", "d", "e"]);
    assert_eq!(parse(&builtin("pgdump"), rows).values("2"), ["\"open", "b, c", "d", "e"]);
}

#[test]
fn mysqldump_on_one_line() {
    let dump = detected("mysqldump", MYSQL_DUMP);
    assert_eq!(dump.tables(), [("`t`", 4)]);
    assert_eq!(dump.values("`t`.id"), ["00007", "1.50", "3", "4"]);
    assert_eq!(dump.values("`t`.note"), ["'a),(b'", r"'\\\','", "_binary 'x\\0\ty'", "0xAB12"]);
    let lines: Vec<&str> = MYSQL_DUMP.split_inclusive('\n').collect();
    assert_eq!(settings(&builtin("mysqldump"), MYSQL_DUMP), [0, 2, 3, 4, 12, 21].map(|line| lines[line]).concat());
}

#[test]
fn every_producers_layout_gives_the_same_columns() {
    for layout in [
        &b"INSERT INTO `t` VALUES\n(1,'\xe9'),\n(2,CONVERT('{}' USING UTF8MB4));\n"[..],
        b"INSERT INTO `t` (`1`, `2`) VALUES (1,'\xe9'),\n(2,CONVERT('{}' USING UTF8MB4));\n",
        b"INSERT INTO `t` (`1`, `2`) VALUES\n(1, '\xe9'),\n(2, CONVERT('{}' USING UTF8MB4));\n",
        b"INSERT INTO `t` VALUES(1,'\xe9')\n,(2,CONVERT('{}' USING UTF8MB4))\n;\n",
        b"REPLACE INTO `t` VALUES (1,'\xe9');\nINSERT  IGNORE INTO `t` VALUES (2,CONVERT('{}' USING UTF8MB4));\n",
    ] {
        let dump = detected("mysqldump", layout);
        assert_eq!(dump.tables(), [("`t`", 2)]);
        assert_eq!(dump.sections[0].range, 0..layout.len());
        assert_eq!(dump.values("`t`.2"), ["'\u{fffd}'", "CONVERT('{}' USING UTF8MB4)"]);
    }
}

#[test]
fn sqlite_values_and_names() {
    let dump = detected("sqlite", SQLITE_DUMP);
    assert_eq!(dump.tables(), [("t", 3), ("\"a \"\"b\"", 1), ("'c d'", 1)]);
    assert_eq!(dump.values("t.id"), ["3.1400000000000001243", "1e999", "X'00ff'"]);
    let replaced = r"replace(replace('a\r\nb)','\r',char(13)),'\n',char(10))";
    assert_eq!(dump.values("t.the note"), [r"'back\'", replaced, r"unistr('a\u000ab')"]);
    assert_eq!(settings(&builtin("sqlite"), SQLITE_DUMP), "PRAGMA foreign_keys=OFF;\n");
}

#[test]
fn bad_rows_cost_themselves_and_stay_in_their_table() {
    for (name, statement, raw) in [
        ("mysqldump", "INSERT INTO t VALUES (1,'a'),(2,'b),(3,'c'),(4,'d');\n", &["(2,'b)"][..]),
        ("mysqldump", "INSERT INTO t VALUES\n(1,'a'),\n(2,,\n?,\n(4,'d');\n", &["(2,", "?"]),
        ("pgdump", "INSERT INTO t VALUES\n\t(1, 'a'),\n\t(2, 'b'),\n\t(3, 'c'),\n\t(4, (;\n", &["(4, ("]),
        (
            "sqlite",
            "INSERT INTO t VALUES(1,'a');\nINSERT INTO t VALUES(2,'b);\nINSERT INTO t VALUES(3,'c');\n\
                    INSERT INTO t VALUES(4,'d');\n",
            &["(2,'b)"],
        ),
    ] {
        let dump = parse(&builtin(name), format!("{statement}INSERT INTO u VALUES (5);\n"));
        assert_eq!(dump.raw(), raw);
        assert_eq!(dump.section("t"), statement);
        assert_eq!(dump.tables(), [("t", 4), ("u", 1)]);
        assert!(dump.is_in_doubt() && dump.failures.len() == raw.len());
    }
}

#[test]
fn junk_without_a_semicolon_hides_no_table() {
    let dump =
        parse(&builtin("pgdump"), "junk\nCOPY t (a) FROM stdin;\n1\n\\.\nmore junk\nINSERT INTO u VALUES (1);\n");
    assert_eq!(dump.tables(), [("t", 1), ("u", 1)]);
}

#[test]
fn one_insert_line_streams_through_many_blocks() {
    let rows: Vec<String> = (0..20_000).map(|id| format!("({id},'row {id}')")).collect();
    let dump = parse_in_blocks(
        &builtin("mysqldump"),
        format!("INSERT INTO `t` VALUES {};\n", rows.join(",")).as_bytes(),
        4096,
    );
    assert_eq!((dump.tables(), dump.streams()), (vec![("`t`", 20_000)], vec!["`t`.1", "`t`.2"]));
    assert!(dump.most_left_over < 32);
}

#[test]
fn states_that_mean_the_same_are_equal() {
    let states = states_after_lines(
        &builtin("pgdump"),
        "SET a;\nCOPY t (a) FROM stdin;\n1\n2\n3\n\\.\nINSERT INTO u VALUES (1);\n\n",
    );
    assert!(states[2] == states[3] && states[3] == states[4] && states[4] != states[5]);
    assert!(states[0] == states[5] && states[5] == states[6] && states[6] == states[7]);
    let other = states_after_lines(&builtin("pgdump"), "COPY u (a) FROM stdin;\n1\n");
    assert_ne!(other[1], states[2]);

    let states = states_after_lines(
        &builtin("mysqldump"),
        "INSERT INTO t VALUES (1),\n(2),\n(3);\nINSERT INTO t VALUES (4),(5);\n",
    );
    assert!(states[0] == states[1] && states[1] != states[2] && states[2] == states[3]);
}
