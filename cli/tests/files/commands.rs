//! The commands beyond compressing and restoring.

use std::io::Write;
use std::process::Stdio;

use gramz_benches::sample;

use crate::Sandbox;

#[test]
fn verbose_names_the_grammar_and_the_share_parsed() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run("gramz -v shop.sql").stderr.ends_with("grammar pgdump, 100.0% parsed\n"));
    assert!(sandbox.run("gramz -v -g lines shop.csv").stderr.contains("grammar lines"));

    sandbox.write("own.pest", "digits = { (ASCII_DIGIT+ ~ NEWLINE)* }\nwords = { (ASCII_ALPHA+ ~ NEWLINE)* }\n");
    let outcome = sandbox.run("printf '12\\n34\\n56\\nab\\n' | gramz -v -g ./own.pest --rule digits | gramz -d");
    assert!(
        outcome.stdout == "12\n34\n56\nab\n" && outcome.stderr.contains("grammar own.pest, 75.0% parsed"),
        "{outcome:?}"
    );
    sandbox.fails("gramz -g db2 shop.csv", "the built-in grammars are pgdump, ");
    sandbox.fails("cp own.pest own; gramz -c -g own shop.csv", "for a file, write ./own");
    sandbox.succeeds("gramz -c -g ./own shop.csv | gramz -t");
    sandbox.fails("echo 'a = { b }' > bad.pest; gramz -c -g bad.pest shop.csv", "bad.pest:1:7");
}

#[test]
fn list_shows_tables_and_blocks() {
    let sandbox = Sandbox::new();
    sandbox.succeeds("printf 'COPY \"a\\e[2Jb\" (x) FROM stdin;\\n1\\n\\\\.\\n' >> shop.sql; gramz -B4K shop.sql");
    let listing = &sandbox.json("gramz -l --json shop.sql.gmz")[0];
    assert_eq!(listing["grammars"][0], "pgdump");
    assert_eq!(listing["original_bytes"], sandbox.read("shop.sql").len());
    assert_eq!(listing["archive_bytes"], sandbox.read("shop.sql.gmz").len());
    assert_eq!((&listing["tables"][1]["name"], &listing["tables"][1]["rows"]), (&"public.regions".into(), &6.into()));
    assert_eq!(listing["blocks"], sandbox.json("cat shop.sql.gmz | gramz -l --json")[0]["blocks"]);
    assert_eq!(listing["blocks"].as_array().unwrap().len(), 8);

    let text = sandbox.succeeds("gramz -lv shop.sql.gmz");
    assert!(text.contains("public.regions") && text.contains("a\\u{1b}[2Jb") && !text.contains('\x1b'), "{text}");
    let unknown = sandbox.fails("gramz cat shop.sql.gmz --table x", "\n  public.regions\n").stderr;
    assert!(!unknown.contains('\x1b'));
}

#[test]
fn cat_prints_ranges_and_parts() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(
        "gramz -B4K shop.sql
         gramz cat shop.sql.gmz | cmp - shop.sql
         gramz cat shop.sql.gmz --lines 50:300 | cmp - <(sed -n 50,300p shop.sql)
         gramz cat shop.sql.gmz --lines 7 | cmp - <(sed -n 7p shop.sql)
         cat shop.sql.gmz | gramz cat - --bytes 5000: | cmp - <(tail -c +5001 shop.sql)
         for part in 1 2 3; do gramz cat shop.sql.gmz --part $part/3 | gramz; done | gramz -d | cmp - shop.sql",
    );
    assert!(sandbox.succeeds("gramz cat shop.sql.gmz --table regions").ends_with("5\tcoast\n6\tislands\n\\.\n"));
    sandbox.fails("gramz cat shop.sql.gmz --lines 0:3", "counting from 1");
    sandbox.fails("gramz cat shop.sql.gmz --lines 99999:", "there is no line 99999");
    sandbox.fails("gramz cat shop.sql.gmz --part 4/3", "I from 1 to N");
    sandbox.succeeds(
        "cmp <(gramz cat shop.sql.gmz --table '*orders') <(gramz cat shop.sql.gmz --table old_orders --table orders)",
    );
    sandbox.fails("gramz cat shop.sql.gmz --create", "--table");
    sandbox.fails("gramz cat shop.sql.gmz --lines 1 --lines 2", "cannot be used multiple times");
}

#[test]
fn a_cut_dump_is_marked_and_refused_on_request() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(
        "cp shop.sql whole.sql; head -n 500 shop.sql > cut.sql
         gramz --require-complete whole.sql; gramz cut.sql; echo a,b | gramz > other.gmz; cp whole.sql.gmz kept.gmz
         gramz -t --require-complete whole.sql.gmz; cat whole.sql.gmz | gramz -t --require-complete
         for part in 1 2; do gramz cat whole.sql.gmz --part $part/2 | gramz; done | gramz -t --require-complete",
    );
    for mode in ["-l", "-t"] {
        let files = sandbox.json(&format!("gramz {mode} --json whole.sql.gmz cut.sql.gmz other.gmz"));
        assert_eq!([0, 1, 2].map(|file| files[file]["dump_complete"].as_bool()), [Some(true), Some(false), None]);
    }
    for command in ["gramz -tv cut.sql.gmz 2>&1", "cat cut.sql.gmz | gramz -tv 2>&1"] {
        assert!(sandbox.succeeds(command).contains("not complete"));
    }
    sandbox.fails("gramz --require-complete -f cut.sql -o kept.gmz", "stops before its end");
    sandbox.fails("gramz --require-complete -f -o kept.gmz < /dev/null", "nothing shows");
    sandbox.fails("gramz -t --require-complete cut.sql.gmz", "stops before its end");
    sandbox.fails("{ gramz --require-complete -c -B1K cut.sql 2> /dev/null || true; } | gramz -t", "the test failed");
    sandbox.succeeds("cmp kept.gmz whole.sql.gmz");
}

#[test]
fn a_table_that_was_packed_in_pieces_comes_whole() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(
        "gramz shop.sql; for part in 1 2 3; do gramz cat shop.sql.gmz --part $part/3 | gramz; done > pieces.gmz
         cp pieces.gmz merged.gmz; gramz append merged.gmz /dev/null
         for archive in pieces.gmz merged.gmz; do for table in old_orders regions orders; do
             gramz cat $archive --table $table | cmp - <(gramz cat shop.sql.gmz --table $table)
         done; done",
    );
    assert_eq!(sandbox.json("gramz -l --json pieces.gmz")[0]["tables_complete"], false);
    assert_eq!(sandbox.json("cat shop.sql.gmz shop.sql.gmz | gramz -l --json")[0]["tables_complete"], true);
}

#[test]
fn test_and_recover_name_the_damage_and_parity_mends_it() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(
        "gramz -B4K shop.sql -o bare.gmz; gramz -B4K --parity 5 shop.sql -o safe.gmz; gramz -t bare.gmz safe.gmz",
    );
    let block = sandbox.json("gramz -l --json bare.gmz")[0]["blocks"][2].clone();
    let [offset, start, length, first, last] =
        ["offset", "first_byte", "bytes", "first_line", "last_line"].map(|key| block[key].as_u64().unwrap() as usize);
    for name in ["bare.gmz", "safe.gmz"] {
        let mut archive = sandbox.read(name);
        archive[offset + 60] ^= 1;
        sandbox.write(name, archive);
    }
    let range = format!("block 3: bytes {start}:{}, lines {first}:{last}\n", start + length);
    sandbox.fails("gramz -t bare.gmz", &range);
    assert_eq!(sandbox.fails("gramz -dc bare.gmz", "fails its checksum").stdout.len(), start);
    sandbox.fails("gramz recover bare.gmz -o saved", &format!("lost {range}"));
    sandbox.succeeds(&format!("sed {first},{last}d shop.sql | cmp - saved"));

    sandbox.fails("gramz -t safe.gmz", "it has parity");
    sandbox.fails("gramz recover safe.gmz -o saved", "exists already");
    let outcome = sandbox.run("gramz recover safe.gmz -fo saved; cmp saved shop.sql");
    assert!(outcome.status == Some(0) && outcome.stderr.contains("from its parity"), "{outcome:?}");
}

#[test]
fn append_and_alter_change_the_archive_in_place() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(
        "gramz -B4K shop.csv; chmod 640 shop.csv.gmz; ln -s shop.csv.gmz link.gmz; echo new > new
         gramz append link.gmz new; echo last | gramz append -1 shop.csv.gmz
         gramz alter shop.csv.gmz --lines 3:90 --with new; gramz alter shop.csv.gmz --lines 2
         gramz -dc link.gmz | cmp - <(head -1 shop.csv; echo new; tail -n +91 shop.csv; echo new; echo last)
         test -L link.gmz; ls -l shop.csv.gmz | grep -q '^-rw-r-----'",
    );
    let before = sandbox.read("shop.csv.gmz");
    sandbox.fails("gramz alter shop.csv.gmz --lines 9999:9999", "shop.csv.gmz: there is no line 9999");
    sandbox.fails("gramz alter shop.csv.gmz --lines :", "expected FIRST:LAST");
    sandbox.fails("gramz alter shop.csv.gmz --lines 1 --lines 2", "cannot be used multiple times");
    sandbox.fails("gramz append shop.csv.gmz link.gmz", "its own input");
    sandbox.fails("ulimit -f 1; gramz append shop.csv.gmz shop.sql", "File too large");
    sandbox.fails("gramz append shop.csv new", "shop.csv: not a gramz archive");
    assert!(sandbox.read("shop.csv.gmz") == before);
    assert_eq!(sandbox.new_files(), ["link.gmz", "new", "shop.csv.gmz"]);
}

#[test]
fn appends_at_the_same_time_all_arrive() {
    let script = "gramz < /dev/null > log.gmz; for n in $(seq 12); do echo $n | gramz append log.gmz & done; wait
                  gramz -dc log.gmz | sort -n | cmp - <(seq 12)";
    Sandbox::new().succeeds(script);
}

#[test]
fn a_killed_edit_leaves_the_old_content() {
    for edit in ["append shop.csv.gmz", "alter shop.csv.gmz --lines 100:101 --with -"] {
        let sandbox = Sandbox::new();
        sandbox.succeeds("gramz -B1K shop.csv");
        let mut child = sandbox.command(&format!("exec gramz {edit} -B1K -T1")).stdin(Stdio::piped()).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(&sample::generate("csv", 100_000)).unwrap();
        sandbox.await_draft();
        child.kill().unwrap();
        child.wait().unwrap();
        sandbox.succeeds("gramz -dc shop.csv.gmz | cmp - shop.csv; gramz append shop.csv.gmz shop.csv");
    }
}

#[test]
fn bench_reports_the_real_size_beside_zstd() {
    let sandbox = Sandbox::new();
    let results = sandbox.json("gramz shop.csv; gramz bench --json shop.csv")[0]["results"].clone();
    let codecs: Vec<_> = results.as_array().unwrap().iter().map(|row| row["codec"].as_str().unwrap()).collect();
    assert_eq!(codecs, ["gramz -3", "zstd -3", "zstd -9", "zstd -19"]);
    assert_eq!(results[0]["archive_bytes"], sandbox.read("shop.csv.gmz").len());
}
