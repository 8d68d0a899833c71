//! A table is known by its whole name.

use super::{PG_END, PG_HEAD, copy, listed, printed, refusal};

#[test]
fn a_name_is_qualified_only_where_it_has_to_be() {
    let path = |schema: &str| format!("SET search_path = {schema}, pg_catalog;\n");
    let (north, south) = (path("north") + &copy("t", "1") + &copy("u", "2"), path("\"So uth\"") + &copy("t", "3"));
    let dump = format!("{PG_HEAD}{north}{south}{}{PG_END}", copy("north.t", "4"));
    assert_eq!(listed(&dump), ["north.t", "u", "\"So uth\".t"]);
    assert_eq!(printed(&dump, &["So uth.t"]), path("north") + &south);
    assert_eq!(
        printed(&dump, &["north.t"]),
        path("north") + &copy("t", "1") + &path("\"So uth\"") + &copy("north.t", "4")
    );
    assert_eq!(printed(&dump, &["north.u"]), printed(&dump, &["u"]));
    assert!(refusal(&dump, &["t"]).starts_with("t could mean any of these tables:"));
}

#[test]
fn every_spelling_of_a_table_is_that_table() {
    for (dump, name) in [
        (
            "SET client_encoding = 'UTF8';\nINSERT INTO Items VALUES (1);\nINSERT INTO public.\"items\" VALUES (2);\n",
            "Items",
        ),
        (
            "PRAGMA foreign_keys=OFF;\nINSERT INTO [Items] VALUES (1);\nINSERT INTO main.'ITEMS' VALUES (2);\n",
            "[Items]",
        ),
        ("SET DEFINE OFF\nINSERT INTO items VALUES (1);\nINSERT INTO \"ITEMS\" VALUES (2);\n", "items"),
        ("SET ANSI_NULLS ON\nINSERT [dbo].[Items] VALUES (1)\nINSERT items VALUES (2)\n", "[dbo].[Items]"),
    ] {
        assert_eq!((listed(dump), printed(dump, &["items"])), (vec![name.into()], dump.into()));
    }
    let pump = "/*!40101 SET NAMES utf8 */;\nINSERT INTO `a`.`t` VALUES (1);\nUSE `a`;\nINSERT INTO `a`.`t` VALUES (2);\nINSERT INTO t VALUES (3);\n";
    assert_eq!(listed(pump), ["`a`.`t`"]);
    let cases = format!("SET client_encoding = 'UTF8';\n{}{}", copy("items", "1"), copy("\"Items\"", "2"));
    assert!(printed(&cases, &["Items"]).contains("\n2\n") && printed(&cases, &["items"]).contains("\n1\n"));
}

#[test]
fn databases_qualify_their_tables_and_are_changed_to_only_for_several() {
    let (one, two) = ("\\connect one\n", "\\connect -reuse-previous=on \"dbname='my db\\'s'\"\n");
    let (first, second) =
        (format!("SET a = 1;\n{}", copy("public.t", "1")), format!("SET a = 2;\n{}", copy("public.t", "2")));
    let cluster = format!("SET client_encoding = 'UTF8';\n{one}{first}{two}{second}");
    assert_eq!(listed(&cluster), ["one.public.t", "my db\\'s.public.t"]);
    for name in ["my db's.public.t", "\"my db's\".public.t", "my db\\'s.public.t"] {
        assert_eq!(printed(&cluster, &[name]), second);
    }
    assert_eq!(printed(&cluster, &["*.t"]), format!("{one}{first}{two}{second}"));

    let server = "/*!40101 SET NAMES utf8 */;\nUSE `one`;\nINSERT INTO `t` VALUES (1);\nuse two\nINSERT INTO `t` VALUES (2),(3);\n";
    assert_eq!(listed(server), ["`one`.`t`", "two.`t`"]);
    assert_eq!(printed(server, &["one.t", "two.t"]), server);
    assert!(!printed(server, &["two.t"]).contains("use"));
}

#[test]
fn concatenated_dumps_keep_their_tables_apart() {
    let mysql = |database: &str, body: &str| {
        format!("-- MariaDB dump 10.19\n-- Host: db    Database: {database}\n{body}-- Dump completed\n")
    };
    let rows = |id: u32| format!("INSERT INTO `t` VALUES ({id});\n");
    let two = mysql("north", &rows(1)) + &mysql("south", &rows(2));
    assert_eq!((listed(&two), printed(&two, &["south.t"])), (vec!["north.`t`".into(), "south.`t`".into()], rows(2)));
    assert!(refusal(&two, &["*t"]).contains("several databases"));
    // Parts of one table add up, but not if the table is dropped between them.
    assert_eq!(printed(mysql("a", &rows(1)) + &mysql("a", &rows(2)), &["t"]), rows(1) + &rows(2));
    let nights = mysql("a", &rows(1)) + &mysql("a", &format!("DROP TABLE IF EXISTS `t`;\n{}", rows(2)));
    assert_eq!((listed(&nights), printed(&nights, &["`t`#2"])), (vec!["`t`#1".into(), "`t`#2".into()], rows(2)));

    let emptied = mysql("a", &rows(1)) + &mysql("a", "CREATE TABLE `t` (id int);\n");
    assert_eq!((listed(&emptied), printed(&emptied, &["t#2"])), (vec!["`t`#1".into()], String::new()));
    assert!(refusal(&emptied, &["t"]).contains("could mean"));

    let unnamed = ["1", "2"].map(|row| format!("{PG_HEAD}{}{PG_END}", copy("public.t", row))).concat();
    assert_eq!(printed(&unnamed, &["public.t#1"]), copy("public.t", "1"));
    assert!(refusal(&unnamed, &["t"]).contains("could mean") && refusal(&unnamed, &["*"]).contains("one at a time"));
}

#[test]
fn each_of_two_tables_of_one_name_brings_its_own() {
    let loaded = |id: u32| {
        let triggers = |what| format!("ALTER TABLE t {what} TRIGGER ALL;\n");
        format!(
            "{}{}{}SELECT setval('t_id_seq', {id});\n",
            triggers("DISABLE"),
            copy("t", &id.to_string()),
            triggers("ENABLE")
        )
    };
    let serial = "CREATE TABLE t (id int);\nCREATE SEQUENCE t_id_seq;\nALTER SEQUENCE t_id_seq OWNED BY t.id;\nCREATE INDEX u ON t (id);\n";
    let identity =
        "CREATE TABLE t (id int);\nALTER TABLE t ALTER id ADD GENERATED ALWAYS AS IDENTITY (SEQUENCE NAME t_id_seq);\n";
    let other = "CREATE TABLE u (id int);\nCREATE INDEX v ON u (id);\n";
    for (first, second) in [("", ""), (serial, identity)] {
        let dump = format!("{PG_HEAD}{first}{}{PG_END}{PG_HEAD}{other}{second}{}{PG_END}", loaded(1), loaded(2));
        for (name, definition, id) in [("t#1", first, 1), ("t#2", second, 2)] {
            let request = gramz_codec::internal::TableRequest { create: !first.is_empty(), ..crate::request(&[name]) };
            assert_eq!(super::served(&dump, &request).unwrap().0, definition.to_owned() + &loaded(id));
        }
    }
}

#[test]
fn what_a_later_dump_drops_is_no_part_of_a_definition() {
    let loaded = format!("CREATE TABLE t (a int);\n{}ALTER TABLE t ADD CONSTRAINT k UNIQUE (a);\n", copy("t", "1"));
    let dump = format!("{PG_HEAD}ALTER TABLE t DROP CONSTRAINT k;\nDROP TABLE t;\n{loaded}{PG_END}").repeat(2);
    for name in ["t#1", "t#2"] {
        let request = gramz_codec::internal::TableRequest { create: true, ..crate::request(&[name]) };
        assert_eq!(super::served(&dump, &request).unwrap().0, loaded);
    }
}

#[test]
fn the_usual_search_path_leads_to_public() {
    for path in ["\"$user\", public", "DEFAULT"] {
        let rows = "INSERT INTO t VALUES (1);\nINSERT INTO public.t VALUES (2);\n";
        let dump = format!("SET client_encoding = 'UTF8';\nSET search_path = {path};\n{rows}");
        assert_eq!(printed(&dump, &["public.t"]), dump);
    }
}

#[test]
fn a_dropped_database_takes_its_tables_with_it_and_no_others() {
    let loaded = |database: &str, id: u32| format!("USE `{database}`;\nINSERT INTO t VALUES ({id});\n");
    let dump = format!("{}{}DROP DATABASE a;\n{}{}", loaded("a", 1), loaded("b", 2), loaded("a", 3), loaded("b", 4));
    assert_eq!(listed(&dump), ["`a`.t#1", "`b`.t", "`a`.t#2"]);
}

#[test]
fn rows_that_the_dump_removes_again_are_warned_of() {
    for removal in ["DELETE FROM `t`;", "CREATE OR REPLACE TABLE `t` (a int);"] {
        let dump = format!("INSERT INTO `t` VALUES (1);\n--so far\n{removal}\n");
        let (_, warnings) = super::served(dump, &crate::request(&["t#1"])).unwrap();
        assert!(warnings.len() == 1 && warnings[0].contains("removes these rows"), "{warnings:?}");
    }
}

#[test]
fn a_string_may_go_on_as_an_expression() {
    for (grammar, value) in [
        ("pgdump", "'a'::text"),
        ("mysqldump", "'a' COLLATE b"),
        ("sqlite", "'a'||char(10)"),
        ("oracle", "'a'||chr(10)"),
    ] {
        let options = gramz_codec::Options::new().grammar(gramz_codec::Grammar::builtin(grammar).unwrap());
        let (_, report) = crate::pack_with_report(format!("INSERT INTO t VALUES (1, {value});\n").as_bytes(), &options);
        assert_eq!(report.parsed_bytes, report.original_bytes, "{grammar}");
    }
}

#[test]
fn a_table_that_differs_only_in_case_and_is_never_made_is_warned_of() {
    let dump = "CREATE TABLE `Users` (a int);\nINSERT INTO `Users` VALUES (1);\nINSERT INTO `users` VALUES (2);\n";
    let (text, warnings) = super::served(dump, &crate::request(&["Users"])).unwrap();
    assert!(text == "INSERT INTO `Users` VALUES (1);\n" && warnings[0].contains("`users` are left out"));
}

#[test]
fn a_name_in_a_legacy_character_set_is_asked_for_as_its_owner_spells_it() {
    for (charset, name, bytes) in
        [("latin1", "été", &b"\xe9t\xe9"[..]), ("sjis", "チ表", b"\x83`\x95\\"), ("cp850", "é", b"\x82")]
    {
        let definition = format!(
            "SET @saved_cs_client = @@character_set_client;\nSET character_set_client = utf8;\n\
             CREATE TABLE `{name}` (id int);\nSET character_set_client = @saved_cs_client;\n"
        );
        let rows = [b"INSERT INTO `", bytes, b"` VALUES (1);\n"].concat();
        let dump = [format!("/*!40101 SET NAMES {charset} */;\n{definition}").as_bytes(), &rows].concat();
        match super::served(&dump, &crate::request(&[name])) {
            Ok((text, _)) => assert!(text.ends_with(&*String::from_utf8_lossy(&rows)) && charset != "cp850"),
            Err(refusal) => assert!(refusal.contains("has no rows, unless") && charset == "cp850"),
        }
    }
}

#[test]
fn patterns_and_repeats_give_each_row_once() {
    let [posts, users, star] =
        [("wp_posts", "1"), ("wp_users", "2"), ("\"w*\"", "3")].map(|(name, row)| copy(name, row));
    let dump = format!("{PG_HEAD}CREATE TABLE wp_empty (a int);\n{posts}{users}{star}{PG_END}");
    assert_eq!(printed(&dump, &["wp_users", "wp_*", "public.wp_posts"]), posts + &users);
    assert_eq!((printed(&dump, &["w*"]), printed(&dump, &["wp_empty"])), (star, String::new()));
    assert!(refusal(&dump, &["wp_users", "x*"]).starts_with("there is no table x*"));
}
