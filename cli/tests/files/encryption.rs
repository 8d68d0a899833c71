//! Encrypted archives, against the `age` crate as it comes.

use std::io::{Read, Write};

use age::secrecy::ExposeSecret;
use gramz_benches::sample::Random;

use crate::Sandbox;

const GOLDEN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../format-spec/golden/encrypted");

/// It has the secret keys `key` and `other`, their public keys in `key.pub` and `other.pub`, and `big.sql`, which packs
/// to several of age's chunks.
fn with_keys() -> (Sandbox, age::pq::Identity) {
    let sandbox = Sandbox::new();
    let [key, _] = ["key", "other"].map(|name| {
        let identity = age::pq::Identity::generate();
        sandbox.write(name, identity.to_string().expose_secret());
        sandbox.write(&format!("{name}.pub"), format!("# a remark\n\n{}\n", identity.to_public()));
        identity
    });
    let mut random = Random(1);
    let rows: String = (0..40_000).map(|_| format!("{:016x}\n", random.word())).collect();
    let table = format!("COPY public.secrets (code) FROM stdin;\n{rows}\\.\n");
    sandbox.write("big.sql", [table.as_bytes(), &sandbox.read("shop.sql")].concat());
    sandbox.succeeds("gramz -B32K -g pgdump big.sql -o plain.gmz");
    (sandbox, key)
}

const PACK: &str = "gramz -B32K -g pgdump --recipients-file key.pub big.sql";

#[test]
fn every_reader_works_with_the_key_and_shows_nothing_without_it() {
    let (sandbox, key) = with_keys();
    let mut stream =
        age::Encryptor::with_recipients([&key.to_public() as _].into_iter()).unwrap().wrap_output(Vec::new()).unwrap();
    stream.write_all(&sandbox.read("plain.gmz")).unwrap();
    sandbox.write("by-age.gmz", stream.finish().unwrap());
    sandbox.write("armored.gmz", age::encrypt_and_armor(&key.to_public(), &sandbox.read("plain.gmz")).unwrap());
    sandbox.succeeds(&format!("{PACK} -o bare.gmz; {PACK} --parity 5 -o guarded.gmz"));

    let (bare, mut decrypted) = (sandbox.read("bare.gmz"), Vec::new());
    let mut reader = age::Decryptor::new(&bare[..]).unwrap().decrypt([&key as _].into_iter()).unwrap();
    reader.read_to_end(&mut decrypted).unwrap();
    assert!(decrypted == sandbox.read("plain.gmz"));

    for command in
        ["-dc", "-dcf", "cat", "cat --table regions", "cat --lines 30000:30009", "cat --part 2/3", "recover -o -"]
    {
        let wanted = sandbox.run(&format!("gramz {command} plain.gmz")).stdout;
        for name in ["bare.gmz", "guarded.gmz", "by-age.gmz", "armored.gmz"] {
            for source in [format!("gramz {command} {name}"), format!("cat {name} | gramz {command} -")] {
                let outcome = sandbox.run(&format!("{source} --identity other --identity key"));
                assert!(outcome.status == Some(0) && outcome.stdout == wanted, "{source}: {}", outcome.stderr);
            }
            assert_eq!(sandbox.fails(&format!("gramz {command} {name} --identity other"), "no key that").stdout, "");
        }
    }
    let hash = &sandbox.json("gramz -l --json plain.gmz")[0]["blake3"];
    for name in ["bare.gmz", "guarded.gmz"] {
        for command in ["-dc", "-dcf", "-l", "-t", "cat --table secrets", "explain"] {
            let outcome = sandbox.fails(&format!("gramz {command} {name}"), "give its secret key with --identity");
            assert_eq!(outcome.stdout, "");
        }
        assert!(sandbox.succeeds(&format!("gramz explain {name} --identity key -g pgdump")).contains("secrets"));
        let listing = &sandbox.json(&format!("gramz -l --json --identity key {name}"))[0];
        assert_eq!((&listing["blake3"], &listing["archive_bytes"]), (hash, &sandbox.read(name).len().into()));
        assert_eq!(&sandbox.json(&format!("gramz -t --json --identity key {name}"))[0]["blake3"], hash);
    }
}

#[test]
fn every_recipient_can_read_and_bad_keys_are_refused() {
    let (sandbox, _) = with_keys();
    sandbox.succeeds(
        "gramz --recipient $(tail -1 key.pub) --recipient $(tail -1 other.pub) shop.csv
         for key in key other; do gramz -dc --identity $key shop.csv.gmz shop.csv.gmz | cmp - <(cat shop.csv shop.csv); done",
    );
    let secret = String::from_utf8(sandbox.read("key")).unwrap();
    for (flags, cause) in [
        ("--recipient $(cat key)", "this is a secret key"),
        ("--recipients-file key", "key: line 1: this is a secret key"),
        ("--recipients-file /dev/null", "no key in it"),
        ("--recipient ''", "not one of age's public keys"),
        ("--identity key", "only decrypts"),
        ("--passphrase-file /dev/null", "is empty"),
        ("--recipients-file key.pub --passphrase-file key", "not both"),
        ("--recipients-file key.pub -c shop.csv", "cannot be concatenated"),
        ("--recipients-file key.pub -c >> shop.csv.gmz", "added to a file"),
        ("--recipients-file key.pub -f -o key.pub", "is also an input"),
    ] {
        assert!(!sandbox.fails(&format!("gramz shop.sql {flags}"), cause).stderr.contains(&secret));
    }
    assert!(!sandbox.path("shop.sql.gmz").exists());
}

#[test]
fn a_passphrase_opens_and_is_kept_by_an_edit() {
    let sandbox = Sandbox::new();
    sandbox.succeeds("gramz --passphrase-file <(echo open sesame) shop.csv; printf 'open sesame\\r\\nmore' > phrase");
    sandbox.succeeds("gramz alter shop.csv.gmz --lines 2: --passphrase-file phrase");
    sandbox.fails("gramz -dc shop.csv.gmz", "give its passphrase with --passphrase-file");
    sandbox.succeeds("gramz -dc --passphrase-file phrase shop.csv.gmz | cmp - <(head -1 shop.csv)");
}

#[test]
fn parity_repairs_the_ciphertext_without_the_key() {
    let (sandbox, key) = with_keys();
    sandbox.succeeds(&format!("{PACK} --parity 5 -o good.gmz"));
    for share in [0.0, 0.00004, 0.5, 0.99, 1.0] {
        sandbox.succeeds("cp good.gmz a.gmz");
        sandbox.damage("a.gmz", share);
        for command in ["-dc", "cat --lines 1:", "recover -o -"] {
            let outcome = sandbox.run(&format!("gramz {command} a.gmz --identity key | cmp - big.sql"));
            assert_eq!(outcome.status, Some(0), "{share} {command}: {outcome:?}");
        }
        sandbox.fails("gramz -t a.gmz", "which can repair it");
        sandbox.fails("gramz -t a.gmz --identity key", "which can repair it");
        assert_eq!(sandbox.fails("gramz -dc a.gmz", "--identity").stdout, "");
        assert_eq!(sandbox.run("gramz recover a.gmz -fo repaired.age").status, Some(0));
        assert!(age::decrypt(&key, &sandbox.read("repaired.age")).unwrap() == sandbox.read("plain.gmz"));
    }
}

#[test]
fn damage_to_bare_ciphertext_costs_only_the_blocks_in_its_chunk() {
    let (sandbox, _) = with_keys();
    sandbox.succeeds(&format!("{PACK} -o good.gmz; cp good.gmz holed.gmz; head -c -70000 good.gmz > cut.gmz"));
    sandbox.damage("holed.gmz", 0.3);
    let original = String::from_utf8(sandbox.read("big.sql")).unwrap();
    // Two chunks at most, and a block at either edge.
    let most_lost = 2 * (64 << 10) * original.len() / sandbox.read("good.gmz").len() + 2 * (40 << 10);
    for name in ["holed.gmz", "cut.gmz"] {
        let saved = sandbox.fails(&format!("gramz recover {name} -o - --identity key"), "the rest is lost").stdout;
        let mut lines = original.lines();
        assert!(saved.len() + most_lost > original.len() && saved.lines().all(|line| lines.any(|own| own == line)));
        sandbox.fails(&format!("gramz -t {name} --identity key"), "damaged or missing");
        sandbox.fails(&format!("gramz -dc {name} --identity key"), "encrypted chunk");
        sandbox.fails(&format!("cat {name} | gramz -d --identity key"), "encrypted chunk");
    }
    // A read that seeks never meets the damage.
    sandbox
        .succeeds("gramz cat holed.gmz --table regions --identity key | cmp - <(gramz cat plain.gmz --table regions)");

    sandbox.succeeds("{ cat good.gmz; head -c 99999 /dev/zero; } > tape.gmz; cat good.gmz good.gmz > twice.gmz");
    for source in ["gramz -dc $name", "cat $name | gramz -d"] {
        let outcome = sandbox.run(&format!("name=tape.gmz; {source} --identity key | cmp - big.sql"));
        assert!(outcome.status == Some(0) && outcome.stderr.contains("skipped 99999 zero"), "{outcome:?}");
        sandbox.fails(&format!("name=twice.gmz; {source} --identity key"), "followed by other bytes");
    }
}

#[test]
fn an_envelope_is_never_taken_for_part_of_a_plain_original() {
    let (sandbox, _) = with_keys();
    sandbox.succeeds(&format!(
        "{PACK} --parity 5 -o a.gmz; cat plain.gmz a.gmz > after.gmz; cat a.gmz plain.gmz > before.gmz"
    ));
    for name in ["after.gmz", "before.gmz"] {
        for command in ["-dc", "-t", "-l", "cat --lines 1:", "recover -o -"] {
            let outcome = sandbox.fails(&format!("gramz {command} {name} --identity key"), "can only be read alone");
            assert!(!outcome.stdout.contains("age-encryption"), "{command} {name}");
        }
    }
    assert!(matches!(gramz_codec::decompress(&sandbox.read("a.gmz")), Err(gramz_codec::Error::Encrypted(_))));
    // An age file is bytes like any others.
    sandbox.succeeds(&format!("{PACK} -o inner; gramz --parity 5 < inner | gramz -d | cmp - inner"));
}

#[test]
fn an_edit_encrypts_again_or_refuses() {
    let (sandbox, _) = with_keys();
    for parity in [0, 5] {
        sandbox.succeeds(&format!("{PACK} --parity {parity} -fo a.gmz; cp a.gmz before.gmz"));
        sandbox.fails("gramz append a.gmz shop.csv --recipients-file key.pub", "--identity");
        sandbox.fails("gramz append a.gmz shop.csv --identity key", "name the recipients again");
        sandbox
            .succeeds("cmp a.gmz before.gmz; gramz append a.gmz shop.csv --identity key --recipients-file other.pub");
        sandbox.fails("gramz -t a.gmz --identity key", "no key that");
        sandbox.succeeds("gramz -dc a.gmz --identity other | cmp - <(cat big.sql shop.csv)");
        assert_eq!(sandbox.json("gramz -l --json a.gmz --identity other")[0]["parity_percent"], parity);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_temporary_file_holds_no_plaintext() {
    let sandbox = Sandbox::new();
    let archive = gramz_codec::compress(&Random(1).bytes(3 << 20), gramz_codec::Level::new(1)).unwrap();
    let mut command = sandbox.command("TMPDIR=$PWD exec gramz -l > /dev/null");
    let mut child = command.stdin(std::process::Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(&archive).unwrap();
    let descriptors = std::fs::read_dir(format!("/proc/{}/fd", child.id())).unwrap().map(|entry| entry.unwrap().path());
    let spooled: Vec<_> = descriptors.filter(|path| path.read_link().unwrap().starts_with(sandbox.0.path())).collect();
    let spooled = std::fs::read(&spooled[0]).unwrap();
    assert!(spooled.len() > 1 << 20 && !spooled.windows(32).any(|window| window == &archive[999..1031]));
    assert!(child.wait().unwrap().success());
}

#[test]
fn the_golden_files_open() {
    let sandbox = Sandbox::new();
    for line in std::fs::read_to_string(format!("{GOLDEN}/expected.tsv")).unwrap().lines() {
        let (name, hash) = line.split_once('\t').unwrap();
        sandbox.succeeds(&format!("gramz -dc --identity '{GOLDEN}/identity.txt' '{GOLDEN}/{name}' > original"));
        assert_eq!(blake3::hash(&sandbox.read("original")).to_string(), hash, "{name}");
    }
}

#[test]
fn a_key_cannot_take_the_place_of_the_data_on_standard_input() {
    let (sandbox, _) = with_keys();
    sandbox.succeeds("cp plain.gmz kept.gmz");
    sandbox.fails("gramz --recipients-file /dev/stdin -fo kept.gmz < key.pub", "cannot hold both");
    sandbox.succeeds("cmp plain.gmz kept.gmz; cat key.pub | gramz --recipients-file /dev/stdin big.sql");
}

#[test]
fn recovering_too_little_is_a_failure_and_nothing_replaces_nothing() {
    let (sandbox, _) = with_keys();
    sandbox
        .succeeds(&format!("{PACK} --parity 5 -o one.gmz; cat one.gmz one.gmz > two.gmz; cp big.sql kept; : > none"));
    for command in ["two.gmz --identity key -o -", "two.gmz -o -", "none -fo kept"] {
        assert_eq!(sandbox.run(&format!("gramz recover {command} > /dev/null")).status, Some(1), "{command}");
    }
    sandbox.succeeds("cmp big.sql kept");
}

#[test]
fn ciphertext_with_a_damaged_first_line_is_not_passed_through() {
    let (sandbox, _) = with_keys();
    sandbox.succeeds(&format!("{PACK} -o a.gmz"));
    let mut damaged = sandbox.read("a.gmz");
    damaged[3] ^= 4;
    sandbox.write("a.gmz", damaged);
    let outcome = sandbox.run("gramz -dcf --identity key a.gmz > out");
    assert!(outcome.status == Some(1) && sandbox.read("out").is_empty());
}
