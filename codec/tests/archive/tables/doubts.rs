//! Where gramz is not sure, it refuses every table that could be touched.

use gramz_codec::{Grammar, Options};

use super::pg_archive::{custom_archive, tar_archive};
use super::{PG_END, PG_HEAD, copy, listed, printed, refusal, served};
use crate::{open, pack, pack_with_report, request, script, table};

#[test]
fn a_stray_quote_costs_the_tables_from_there_on() {
    let row = |table: &str| format!("INSERT INTO {table} VALUES (1,'a');\n");
    let dump = format!("{}{}INSERT INTO c VALUES (2,'b); {}{}", row("a"), row("b"), row("b"), row("d"));
    let dump = format!("/*!40101 SET NAMES utf8 */;\n{dump}");
    for name in ["b", "c", "d"] {
        let refusal = refusal(&dump, &[name]);
        assert!(refusal.contains("at line 4 (block 1)") && refusal.contains("gramz -dc"), "{refusal}");
    }
    let (text, warnings) = served(&dump, &request(&["a"])).unwrap();
    assert!(text.ends_with(&row("a")) && warnings[0].starts_with("at line 4"));
    assert_eq!(open(&pack(dump.as_bytes(), &Options::new())).listing().dump.doubts[0].block, 1);
}

#[test]
fn rows_that_are_not_spelled_out_cost_only_their_table() {
    for (head, statement) in [
        ("SET client_encoding = 'UTF8';", "INSERT INTO t SELECT * FROM u;"),
        ("SET client_encoding = 'UTF8';", "WITH w AS (SELECT 1)\nINSERT INTO t SELECT * FROM w;"),
        ("SET client_encoding = 'UTF8';", "DO $$ BEGIN INSERT INTO t VALUES (9); END $$;"),
        ("SET client_encoding = 'UTF8';", "COPY t FROM '/some/file';"),
        ("SET client_encoding = 'UTF8';", "UPDATE ONLY t SET a = 2;"),
        ("SET client_encoding = 'UTF8';", "some warning\nINSERT INTO t VALUES (9);"),
        ("/*!40101 SET NAMES utf8 */;", "LOAD DATA INFILE 'x' INTO TABLE t;"),
        ("/*!40101 SET NAMES utf8 */;", "DELETE IGNORE FROM t WHERE a = 1;"),
        ("/*!40101 SET NAMES utf8 */;", "/*!40000 INSERT INTO t VALUES (9) */;"),
        ("SET client_encoding = 'UTF8';", "SELECT * INTO t FROM u;"),
        ("/*!40101 SET NAMES utf8 */;", "ALTER TABLE v RENAME t;"),
        ("/*!40101 SET NAMES utf8 */;", "CREATE TEMPORARY TABLE t (a int);"),
        ("SET ANSI_NULLS ON", "IF 1 = 0 INSERT t VALUES (9)"),
        ("SET ANSI_NULLS ON", "BEGIN CATCH\nINSERT t VALUES (9)\nEND CATCH"),
        ("SET ANSI_NULLS ON", "EXEC sp_rename 'v', 't'"),
        ("SET ANSI_NULLS ON", "PRINT 'x' DELETE FROM t WHERE a = 1"),
        ("SET ANSI_NULLS ON", "ALTER DATABASE d\nSET RECOVERY SIMPLE\nUPDATE t SET a = 2"),
        ("SET DEFINE OFF", "BEGIN\nFOR i IN 1..9 LOOP\nINSERT INTO t VALUES (i);\nEND LOOP;\nEND;\n/"),
    ] {
        let other = "INSERT INTO u VALUES (2);\n";
        let dump = format!("{head}\nINSERT INTO t VALUES (1);\n{statement}\n{other}");
        assert!(refusal(&dump, &["t"]).starts_with("cannot be sure of t: at line"), "{statement}");
        assert_eq!(printed(&dump, &["u"]), format!("{head}\n{other}"));
    }
    let copied = "SET client_encoding = 'UTF8';\nCREATE TABLE t AS SELECT 1;\nDELETE FROM u WHERE a;\nINSERT INTO u VALUES (1);\n";
    assert_eq!(listed(copied), ["u", "t"]);
    assert!(refusal(copied, &["t"]).contains("made from a query") && printed(copied, &["u"]).contains("(1)"));
}

#[test]
fn rows_that_other_statements_decide_are_refused() {
    let (postgres, mysql) = ("SET client_encoding = 'UTF8';", "/*!40101 SET NAMES utf8 */;");
    for (head, statements, cause) in [
        (postgres, "INSERT INTO t VALUES ((SELECT max(a) FROM u));", "looked up"),
        (postgres, "INSERT INTO t VALUES (currval('s'));", "looked up"),
        (mysql, "SET @a = LAST_INSERT_ID();\nINSERT INTO t VALUES (@a);", "looked up"),
        (mysql, "SELECT max(a) INTO @a FROM u;\nINSERT INTO t VALUES (1 + @a);", "looked up"),
        (postgres, "INSERT INTO t VALUES (1);\nDO 'BEGIN DELETE FROM t; END';", "a string is run"),
        (mysql, "INSERT INTO t VALUES (1);\nPREPARE s FROM 'DELETE FROM t';", "a string is run"),
        ("SET ANSI_NULLS ON", "INSERT t VALUES (1)\nEXEC(N'INSERT t VALUES (2)')", "a string is run"),
        (mysql, "CREATE TABLE t (a int) SELECT 1;", "made from a query"),
        (postgres, "SET LOCAL search_path = s;\nINSERT INTO t VALUES (1);", "search path"),
        ("PRAGMA foreign_keys=OFF;", "CREATE FUNCTION f() AS $$ SELECT 1;\nINSERT INTO t VALUES (9); $$;", "routines"),
        (postgres, "CREATE TABLE t PARTITION OF p DEFAULT;\nINSERT INTO p VALUES (1);", "ask for p"),
    ] {
        let refusal = refusal(format!("{head}\n{statements}\n"), &["t"]);
        assert!(refusal.contains(cause) || refusal.contains("changes the rows"), "{statements}: {refusal}");
    }
    let constant = format!("{mysql}\nSET @a = 5;\nINSERT INTO t VALUES (@a);\n");
    assert_eq!(printed(&constant, &["t"]), constant);
}

#[test]
fn no_cut_dump_gives_part_of_a_table() {
    let inserts =
        |table: &str| format!("INSERT INTO {table} VALUES (1, 'a;\nb');\nINSERT INTO {table} VALUES (2, 'c');\n");
    let mysql = format!(
        "-- MySQL dump 10.13\n{}UNLOCK TABLES;\n{}UNLOCK TABLES;\n-- Dump completed",
        inserts("t"),
        inserts("u")
    );
    let sqlite = format!("PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\n{}{}COMMIT", inserts("t"), inserts("u"));
    let postgres = format!("{PG_HEAD}{}{}-- PostgreSQL database dump complete", copy("t", "1\n2"), copy("u", "3\n4"));
    let dumps = [
        (mysql.into_bytes(), 22),
        (sqlite.into(), 44),
        (postgres.into(), 35),
        (custom_archive(), 100),
        (tar_archive(), 9),
    ];
    for (dump, heading) in dumps {
        let grammar = Options::new().grammar(Grammar::detect(&dump).unwrap());
        let (whole, report) = pack_with_report(&dump, &grammar);
        assert_eq!(report.dump_complete, Some(true));
        let mut served = 0;
        for end in (1..dump.len()).filter(|end| end % (dump.len() / 200 + 1) == 0 || end + 80 > dump.len()) {
            let (archive, report) = pack_with_report(&dump[..end], &grammar);
            let is_padding = end + 1024 > dump.len() && dump.ends_with(&[0; 1024]);
            assert!(report.dump_complete != Some(true) || is_padding, "{}", dump[..end].escape_ascii());
            assert!(report.dump_complete.is_some() || end < heading || is_padding, "{end}");
            for name in ["t", "u"] {
                let Ok((text, warnings)) = script(&archive, &request(&[name])) else { continue };
                assert_eq!(text.trim_end(), table(&whole, name).unwrap().trim_end(), "{}", dump[..end].escape_ascii());
                assert!(!warnings.is_empty() || is_padding);
                served += 1;
            }
        }
        assert!(served > 0);
    }
}

#[test]
fn a_second_try_does_not_pass_for_the_rows_of_the_first() {
    let dump = format!("{PG_HEAD}\nCOPY t (a) FROM stdin;\n1\n2{PG_HEAD}\n{}{PG_END}", copy("u", "1"));
    assert_eq!(pack_with_report(dump.as_bytes(), &Options::new()).1.dump_complete, Some(false));
    assert!(refusal(&dump, &["t"]).starts_with("cannot be sure"));
}

#[test]
fn a_dump_that_is_cut_in_the_middle_of_others_is_not_complete() {
    let dump = format!("{PG_HEAD}{}INSERT INTO u VALUES (1);\n{PG_HEAD}{}{PG_END}", copy("t", "1"), copy("v", "1"));
    assert_eq!(pack_with_report(dump.as_bytes(), &Options::new()).1.dump_complete, Some(false));
    assert!(refusal(&dump, &["u"]).contains("stops before its end"));
    assert_eq!(printed(&dump, &["t", "v"]), copy("t", "1") + &copy("v", "1"));
}

#[test]
fn the_parsers_own_guesses_leave_a_mark() {
    let source = r#"file = { (#record = setting | table)* }
        setting = { #preamble = ("!" ~ word ~ "\n") }
        table = { "[" ~ #table = word ~ #record = "]\n" ~ (#record = row)* ~ #record = ".\n" }
        row = { #column = word ~ "\n" | &("(" ~ (!")" ~ ANY)*) ~ #column = (!"\n" ~ ANY)+ ~ "\n" }
        word = @{ ASCII_ALPHANUMERIC+ }"#;
    let options = Options::new().grammar(Grammar::compile("own", source, None).unwrap()).block_size(4096);
    let serve =
        |dump: &str, name| script(&pack(dump.as_bytes(), &options), &request(&[name])).map_err(|it| it.to_string());

    let (text, warnings) = serve("!fast\n[a]\n1\n???\n.\n!late\n", "a").unwrap();
    assert!(text == "!fast\n[a]\n1\n???\n.\n" && warnings[0].contains("line 4"));
    assert!(serve("[a]\n1\n[b]\n[c]\n2\n.\n", "c").unwrap_err().contains("started again"));
    let forced = format!("[z]\n1\n.\n[a]\n({})\n.\n", "x".repeat(3 << 20));
    assert!(serve(&forced, "a").unwrap_err().contains("too long") && serve(&forced, "z").is_ok());
}

#[test]
fn the_first_releases_sections_are_not_trusted() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../format-spec/golden/archive/must-decode/");
    for name in ["blocks-and-tables", "first-release-with-a-wrong-section"] {
        let old = std::fs::read(format!("{path}{name}.gmz")).unwrap();
        let new = pack(&gramz_codec::decompress(&old).unwrap(), &Options::new());
        for (name, ..) in crate::tables(&old) {
            assert_eq!(table(&old, &name).unwrap(), table(&new, &name).unwrap());
        }
        assert_eq!(crate::tables(&old) == crate::tables(&new), name == "blocks-and-tables");
    }
}
