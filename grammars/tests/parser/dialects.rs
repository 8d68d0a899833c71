//! Each writer's spelling of SQL is detected, and split where its database's client splits it.

use gramz_grammars::Grammar;

use crate::support::{builtin, detected, parse};

/// The rows of each table, in the order of their first.
fn rows(name: &str, script: impl AsRef<[u8]>) -> Vec<(String, usize)> {
    let mut counts: Vec<(String, usize)> = Vec::new();
    for (table, rows) in detected(name, script).tables() {
        match counts.iter_mut().find(|(known, _)| known == table) {
            Some((_, count)) => *count += rows,
            None => counts.push((table.into(), rows)),
        }
    }
    counts
}

#[track_caller]
fn assert_rows(name: &str, script: impl AsRef<[u8]>, expected: &[(&str, usize)]) {
    let found = rows(name, &script);
    let found: Vec<_> = found.iter().map(|(table, rows)| (table.as_str(), *rows)).collect();
    assert_eq!(found, expected, "{}", script.as_ref().escape_ascii());
}

#[test]
fn the_writers_of_mysql() {
    let sqlyog = "/*\r\nSQLyog Community v13\r\nMySQL - 8.0 : Database - shop\r\n*****\r\n*/\r\n/*!40101 SET NAMES utf8 */;\r\n\
        CREATE DATABASE /*!32312 IF NOT EXISTS*/`shop` /*!40100 DEFAULT CHARACTER SET utf8 */;\r\nUSE `shop`;\r\n\
        /*Data for the table `t` */\r\ninsert  into `t`(`id`,`note`) values \r\n(1,'it\\'s'),\r\n(2,NULL);\r\n";
    let adminer = "-- Adminer 4.8.1 MySQL 8.0 dump\n\nSET NAMES utf8;\nSET foreign_key_checks = 0;\nDROP TABLE IF EXISTS `t`;\n\
        INSERT INTO `t` (`id`, `note`) VALUES\n(1,\t'it\\'s'),\n(2,\tUNHEX('00'));\n";
    let navicat = "/*\n Navicat Premium Data Transfer\n Source Server Type    : MySQL\n Source Schema         : shop\n*/\n\
        SET NAMES utf8mb4;\nSET FOREIGN_KEY_CHECKS = 0;\nBEGIN;\nINSERT INTO `t` VALUES (1, 'it\\'s');\nINSERT INTO `t` VALUES (2, b'1');\nCOMMIT;\n";
    let pump = "-- Dump created by MySQL pump utility, version: 8.0\nSET @OLD_SQL_MODE=@@SQL_MODE;\n\
        INSERT INTO `t` VALUES (1,\"say \\\"),(\"),(2,\"it's\");\n-- Dump end time: now\n";
    let dbeaver = "INSERT INTO `t` (id,note) VALUES\n\t (1,'two;\nlines'),\n\t (2,'it''s');\n";
    let by_hand = "/*!40101 SET NAMES utf8 */;\nInsert /* it's */ Low_Priority\n`t` -- the table's name\nValue (1, # one's\n'a'),\n\
        /* ), */ (-2, 'b' 'c') On Duplicate Key Update note = ';' ;\n";
    for script in [sqlyog, adminer, navicat, pump, dbeaver, by_hand] {
        assert_rows("mysqldump", script, &[("`t`", 2)]);
    }
}

#[test]
fn a_delimiter_in_any_spelling_holds_a_routine() {
    let routine = "CREATE DEFINER=`a`@`%` PROCEDURE p()\nBEGIN\nIF 1 THEN\nINSERT INTO t VALUES (9);\nEND IF;\n\
                   again: BEGIN\nINSERT INTO t VALUES (9);\nEND again;\nSELECT CASE WHEN 1 THEN 2 END;\nINSERT INTO t VALUES (9);\nEND";
    for (open, delimiter, close) in [
        ("delimiter $$\n", "$$", "delimiter ;\n"),
        ("  DELIMITER\t//\r\n", " //", "DELIMITER ;\r\n"),
        ("Delimiter '|'\n", "|", "Delimiter ';'\n"),
        ("\\d ;;\n", ";;", "\\d ;\n"),
        ("", ";", ""),
    ] {
        let inside = format!("INSERT INTO t VALUES (1){}\n", delimiter.trim());
        let script = format!(
            "/*!40101 SET NAMES utf8 */;\n{open}{routine}{delimiter}\n{inside}{close}INSERT INTO t VALUES (2);\n"
        );
        assert_rows("mysqldump", script, &[("t", 2)]);
    }
}

#[test]
fn settings_decide_what_a_backslash_does() {
    // The last byte of each character is that of a backslash.
    for (charset, character) in [("sjis", b"\x95\\"), ("cp932", b"\x83\\"), ("big5", b"\xa5\\"), ("gbk", b"\x81\\")] {
        let rows = [b"INSERT INTO t VALUES (1,'", &character[..], b"'),(2,'\\'", character, b"\\\\');\n"].concat();
        let name = [b"INSERT INTO `", &character[..1], b"`` VALUES (3);\n"].concat();
        let script = [format!("/*!40101 SET NAMES {charset} */;\n").as_bytes(), &rows, &name].concat();
        assert_rows("mysqldump", script, &[("t", 2), (&format!("`{}``", character[..1].escape_ascii()), 1)]);
    }
    let (plain, escaped) = (r"INSERT INTO t VALUES (1,'D:\'),(2,'\');", r"INSERT INTO t VALUES (3,'\'),(');");
    let script =
        format!("/*!40101 SET SQL_MODE='ANSI,NO_BACKSLASH_ESCAPES' */;\n{plain}\nSET sql_mode = '';\n{escaped}\n");
    assert_rows("mysqldump", script, &[("t", 3)]);
    let script =
        format!("SET standard_conforming_strings = off;\n{escaped}\nSET standard_conforming_strings TO on;\n{plain}\n");
    assert_rows("pgdump", format!("SET client_encoding = 'UTF8';\n{script}"), &[("t", 3)]);
    assert_rows("pgdump", b"SET client_encoding = 'SJIS';\nINSERT INTO t VALUES (E'\x95\\'),(E'\\'');\n", &[("t", 2)]);
}

#[test]
fn detection_weighs_the_evidence() {
    for (name, script) in [
        (
            "sqlite",
            "CREATE TABLE `t` (`id` INTEGER PRIMARY KEY AUTOINCREMENT, `a` TEXT);\nINSERT INTO `t` VALUES (1,'x');\n",
        ),
        ("sqlite", "INSERT INTO `t` VALUES (1,'D:\\');\nINSERT INTO `t` VALUES (2,'x');\n"),
        ("sqlite", "INSERT INTO t VALUES (1,'ENGINE=InnoDB /*!40101 `a`');\n"),
        ("mysqldump", "INSERT INTO `t` VALUES (1,'x');\n"),
        ("mysqldump", "INSERT INTO t VALUES (1,'it\\'s'),(2,'o\\'clock');\n"),
        ("mysqldump", "CREATE TABLE t (id int) ENGINE=InnoDB;\nINSERT INTO t VALUES (1);\n"),
        ("pgdump", "-- Converted from MySQL\nSET search_path = shop;\nINSERT INTO t VALUES ('1'::int);\n"),
        ("sqlserver", "INSERT INTO t VALUES (N'a')\nGO\n"),
        ("oracle", "Insert into T (A) values (to_date('01-02-03','DD-MM-RR'));\n"),
    ] {
        assert_eq!(Grammar::detect(script.as_bytes()).unwrap().name(), name, "{script}");
    }
}

#[test]
fn the_writers_of_postgresql() {
    let shp2pgsql = "SET CLIENT_ENCODING TO UTF8;\nSET STANDARD_CONFORMING_STRINGS TO ON;\nBEGIN;\nCREATE TABLE \"t\" (gid serial);\n\
        SELECT AddGeometryColumn('','t','geom','0','POINT',2);\nINSERT INTO \"t\" (geom) VALUES ('0101');\n\
        COPY \"t\" (geom) FROM STDIN;\n0101\n\\.\nCOMMIT;\n";
    let adminer = "-- Adminer 4.8.1 PostgreSQL 15 dump\n\n\\connect \"shop\";\n\nDROP TABLE IF EXISTS \"t\";\n\
        INSERT INTO \"t\" (\"id\", \"note\") VALUES\n(1,\t'D:\\'),\n(2,\tNULL);\n";
    let by_hand = "set client_encoding to utf8; /* a /* nested; */ it's */ insert\ninto \"t\" values (ARRAY[1,2], $a$');$a$);\n\
        create rule r as on delete to u do instead\ninsert into \"t\" values (9);\n\
        copy \"t\"(a) from stdin with (format csv); -- it's\n\"x\"\n\\.\n";
    for script in [shp2pgsql, adminer, by_hand] {
        assert_rows("pgdump", script, &[("\"t\"", 2)]);
    }
}

#[test]
fn sql_server_needs_no_semicolons() {
    let script = "USE [shop]\r\nGO\r\n/****** Object:  Table [dbo].[t] ******/\r\nSET ANSI_NULLS ON\r\nGO\r\n\
        IF NOT EXISTS (SELECT * FROM sys.objects WHERE name = N'[t]')\r\nBEGIN\r\nCREATE TABLE [dbo].[t](\r\n\t[id] [int]\r\n) ON [PRIMARY]\r\nEND\r\nGO\r\n\
        SET IDENTITY_INSERT [dbo].[t] ON \r\n\r\n\
        INSERT [dbo].[t] ([id], [a]]b]) VALUES (1, N'two\r\nGO\r\nlines')\r\n\
        INSERT [dbo].[t] ([id], [a]]b]) VALUES (2, CAST(N'2021-03-01T00:00:00.000' AS DateTime))\r\nGO\r\n\
        print 'Processed 2 total records' INSERT INTO \"u\" VALUES (0x00), (N'D:\\');\r\n\
        SET IDENTITY_INSERT [dbo].[t] OFF\r\ngo\r\n\
        CREATE PROCEDURE p AS\r\nINSERT [dbo].[t] VALUES (9)\r\nINSERT [dbo].[t] VALUES (9);\r\nGO\r\n\
        GRANT INSERT ON [dbo].[t] TO [app]\r\nGO\r\n";
    assert_rows("sqlserver", script, &[("[dbo].[t]", 2), ("\"u\"", 2)]);
    assert_eq!(detected("sqlserver", script).values("[dbo].[t].id"), ["1", "2"]);
}

#[test]
fn oracle_ends_its_programs_with_a_slash() {
    let script = "REM INSERTING into SHOP.T, it's said\nSET DEFINE OFF;\n\
        Insert into SHOP.T (ID,DAY) values (1,to_date('01-MAR-21','DD-MON-RR'));\n\
        Insert into SHOP.T (ID,DAY) values (2,q'[it's);]');\n\
        CREATE OR REPLACE EDITIONABLE TRIGGER g BEFORE INSERT ON u\nBEGIN\nINSERT INTO SHOP.T VALUES (9);\nEND;\n/\n\
        DECLARE\n  v VARCHAR2(9);\nBEGIN\n  v := 'a;';\n  INSERT INTO u VALUES (v);\nEND;\n/\n\
        INSERT INTO u VALUES (2)\n/\ncommit;\n";
    assert_rows("oracle", script, &[("SHOP.T", 2), ("u", 2)]);
}

#[test]
fn rows_that_the_grammar_does_not_find_are_not_parsed() {
    let sql_server = "INSERT [dbo].[t] ([id]) VALUES (1)\r\nGO\r\n".repeat(50);
    for (name, head, rows) in [
        ("sqlite", "CREATE TABLE [dbo].[t]([id] [int])\r\nGO\r\n", sql_server),
        ("pgdump", "", "UPSERT INTO t VALUES (1, 'a');\n".repeat(50)),
        ("pgdump", "", format!("DO $$ BEGIN\n{}END $$;\n", "INSERT INTO t VALUES (1, 'a');\n".repeat(50))),
        ("sqlserver", "", "IF 1 = 1 INSERT t VALUES (1, 'a')\nGO\n".replace("GO\n", "").repeat(50)),
        ("oracle", "", format!("INSERT ALL\n{}SELECT 1 FROM dual;\n", "INTO t VALUES (1, 'a')\n".repeat(50))),
    ] {
        let parsed = parse(&builtin(name), format!("{head}{rows}"));
        let line_ends = rows.bytes().filter(|byte| b"\r\n;".contains(byte)).count();
        assert!(parsed.raw_bytes >= rows.len() - line_ends && parsed.tables().is_empty(), "{name}: {:?}", parsed.raw());
    }
}
