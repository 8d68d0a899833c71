//! Running the dump program, the hash, padding, and repair without `recover`.

use crate::Sandbox;

impl Sandbox {
    /// Flips a bit of the file, at this share of its length.
    pub fn damage(&self, name: &str, share: f64) {
        let mut bytes = self.read(name);
        let at = ((bytes.len() - 1) as f64 * share) as usize;
        bytes[at] ^= 4;
        self.write(name, bytes);
    }
}

#[test]
fn a_programs_output_is_kept_only_if_it_succeeds() {
    let sandbox = Sandbox::new();
    let printed = sandbox.succeeds("gramz -o a.gmz --from-command -- printf '[%s]' -9 '' '$x;' --; gramz -dc a.gmz");
    assert_eq!(printed, "[-9][][$x;][--]");
    let good = sandbox.read("a.gmz");
    for (command, cause) in [
        ("sh -c 'cat shop.sql; exit 3'", "exit status: 3"),
        ("sh -c 'cat shop.sql; kill -9 $$'", "signal: 9"),
        ("sh -c 'exec >&-; sleep 0.2; false'", "exit status: 1"),
        ("./absent", "./absent: cannot run it: No such file"),
        ("", "needs a program"),
    ] {
        sandbox.fails(&format!("gramz -f -o a.gmz --from-command -- {command}"), cause);
        assert!(sandbox.read("a.gmz") == good && sandbox.new_files() == ["a.gmz"]);
    }
    sandbox.fails("gramz -o b.gmz --from-command cat -v shop.sql", "after --");
    sandbox.fails("gramz -o a.gmz --from-command -- touch ran", "exists already");
    assert_eq!(sandbox.new_files(), ["a.gmz"]);
    sandbox.fails("gramz -B1K --from-command -- sh -c 'cat shop.sql shop.sql shop.sql; false' | gramz -t", "truncated");
    sandbox.fails("gramz -B1K --from-command -- yes > /dev/full", "No space left");
}

#[test]
fn the_hash_is_listed_and_tested() {
    let sandbox = Sandbox::new();
    let hash = |bytes: &[u8]| serde_json::Value::from(blake3::hash(bytes).to_string());
    let (sql, csv) = (sandbox.read("shop.sql"), sandbox.read("shop.csv"));
    sandbox.succeeds("gramz -B4K shop.sql shop.csv; cat shop.sql.gmz shop.csv.gmz > both.gmz");
    for mode in ["-l", "-t"] {
        assert_eq!(sandbox.json(&format!("gramz {mode} --json shop.sql.gmz"))[0]["blake3"], hash(&sql));
    }
    assert!(sandbox.json("gramz -l --json both.gmz")[0]["blake3"].is_null());
    assert_eq!(sandbox.json("cat both.gmz | gramz -t --json")[0]["blake3"], hash(&[sql, csv].concat()));

    let old = concat!(env!("CARGO_MANIFEST_DIR"), "/../format-spec/golden/archive/must-decode/blocks-and-tables.gmz");
    sandbox.succeeds(&format!("gramz -dc '{old}' > old"));
    assert_eq!(sandbox.json(&format!("gramz -t --json '{old}'"))[0]["blake3"], hash(&sandbox.read("old")));

    sandbox.damage("shop.sql.gmz", 0.5);
    let printed = sandbox.fails("gramz -t --json shop.sql.gmz absent shop.csv.gmz", "the test failed").stdout;
    let files: Vec<serde_json::Value> = serde_json::from_str(&printed).unwrap();
    assert_eq!(files.iter().map(|file| file["intact"].as_bool().unwrap()).collect::<Vec<_>>(), [false, false, true]);
    assert!(files[0]["blake3"].is_null() && files[0]["repairable"] == false && files[0]["losses"][0]["bytes"].is_u64());
}

#[test]
fn zeros_after_an_archive_are_skipped_and_counted() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(
        "gramz shop.sql; { cat shop.sql.gmz; head -c 70000 /dev/zero; cat shop.sql.gmz; head -c 7 /dev/zero; } > tape.gmz
         cat shop.sql shop.sql > twice; gramz -q -t tape.gmz",
    );
    for command in [
        "gramz -dc tape.gmz | cmp - twice",
        "cat tape.gmz | gramz -d | cmp - twice",
        "gramz cat tape.gmz --bytes 0: | cmp - twice",
        "gramz recover tape.gmz -o - | cmp - twice",
        "gramz -t tape.gmz",
        "gramz -l tape.gmz",
        "cp tape.gmz edited.gmz; gramz append edited.gmz /dev/null; gramz -dc edited.gmz | cmp - twice",
    ] {
        let outcome = sandbox.run(command);
        assert!(
            outcome.status == Some(0) && outcome.stderr.matches("skipped 70007 zero").count() == 1,
            "{command}: {outcome:?}"
        );
    }
    sandbox.fails("{ cat tape.gmz; echo; } | gramz -t", "no sync marker");
    sandbox.fails("head -c 999 /dev/zero | gramz -d", "not a gramz archive");
}

#[test]
fn restoring_repairs_from_parity_and_testing_says_whether_it_can() {
    let sandbox = Sandbox::new();
    sandbox.succeeds("gramz -B4K --parity 5 shop.sql -o good.gmz; gramz cat good.gmz --table orders > orders");
    for share in [0.0, 0.3, 0.9, 1.0] {
        sandbox.succeeds("cp good.gmz a.gmz");
        sandbox.damage("a.gmz", share);
        for command in ["gramz -dc a.gmz", "gramz -dcf < a.gmz", "gramz cat a.gmz"] {
            let outcome = sandbox.run(&format!("{command} | cmp - shop.sql"));
            assert!(
                outcome.status == Some(0) && outcome.stderr.contains("is damaged"),
                "{share} {command}: {outcome:?}"
            );
        }
        assert_eq!(sandbox.run("gramz cat a.gmz --table orders | cmp - orders").status, Some(0));
        sandbox.fails("gramz -t a.gmz", "which can repair it");
    }
    sandbox.succeeds("cp good.gmz a.gmz");
    [0.05, 0.2, 0.35, 0.5].into_iter().for_each(|share| sandbox.damage("a.gmz", share));
    sandbox.fails("gramz -t a.gmz", "cannot repair it");
    sandbox.fails("gramz -d a.gmz", "the archive is damaged");
}
