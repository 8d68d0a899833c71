//! `gramz explain`

use gramz_benches::sample::{self, Random};
use serde_json::Value;

use crate::Sandbox;

fn items<'a>(value: &'a Value, key: &str) -> impl Iterator<Item = &'a Value> {
    value[key].as_array().unwrap().iter()
}

fn columns(report: &Value) -> impl Iterator<Item = &Value> {
    items(report, "tables").flat_map(|table| items(table, "columns"))
}

fn column<'a>(report: &'a Value, name: &str) -> &'a Value {
    columns(report).find(|column| column["name"] == name).unwrap_or_else(|| panic!("no {name} in {report:#}"))
}

fn sum<'a>(rows: impl Iterator<Item = &'a Value>, key: &str) -> u64 {
    rows.map(|row| row[key].as_u64().unwrap()).sum()
}

/// A table in which the flight settles the destination.
fn flights(rows: usize) -> String {
    let mut random = Random(3);
    let row = |_| {
        let flight = random.below(300);
        format!("{flight},{},{}\n", ["OSL", "LIM", "NRT", "CPT", "YUL"][flight * flight % 37 % 5], random.below(16))
    };
    format!("flight,dest,gate\n{}", (0..rows).map(row).collect::<String>())
}

#[test]
fn the_rows_add_up_to_the_real_archive() {
    let sandbox = Sandbox::new();
    sandbox.write("wide.csv", flights(3000).encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    sandbox.write("noise", Random(1).bytes(50_000));
    sandbox.write("one-line.sql", sample::generate("mysqldump", 90_000));
    sandbox.write("empty", "");
    sandbox.write("own.pest", "file = { (line ~ NEWLINE)* } line = @{ (!NEWLINE ~ ANY)+ }");
    for arguments in [
        "shop.sql",
        "-B 8K -1 shop.sql",
        "-B 4K --parity 10 shop.csv",
        "-B 16K one-line.sql",
        "-g own.pest shop.csv",
        "wide.csv",
        "noise",
        "empty",
    ] {
        let report = sandbox.json(&format!("gramz explain --json {arguments}"));
        let size: u64 = sandbox.succeeds(&format!("gramz -cq {arguments} | wc -c")).trim().parse().unwrap();
        assert_eq!(report["archive_bytes"], size, "{arguments}");
        assert_eq!(sum(columns(&report).chain(items(&report, "others")), "coded_bytes"), size, "{arguments}");
        // The rows that take up the remainder must not hide what the others miss.
        let kind = |kind: &'static str| items(&report, "others").filter(move |other| other["kind"] == kind);
        let slack = 40 * report["block_count"].as_u64().unwrap() + size / 25;
        assert!(sum(kind("block heads"), "coded_bytes") <= slack, "{arguments}: {report:#}");
        assert!(sum(columns(&report), "pooled_bytes") <= sum(kind("pool"), "coded_bytes"), "{arguments}");
    }
}

#[test]
fn columns_keep_their_names_in_later_blocks_and_say_what_predicts_them() {
    let sandbox = Sandbox::new();
    sandbox.write("flights.csv", flights(40_000));
    let report = sandbox.json("gramz explain --json -B 128K - < flights.csv");
    assert!(report["block_count"].as_u64() >= Some(3));
    assert_eq!(columns(&report).map(|it| it["name"].as_str().unwrap()).collect::<Vec<_>>(), ["flight", "dest", "gate"]);
    let (flight, dest, gate) = (column(&report, "flight"), column(&report, "dest"), column(&report, "gate"));
    assert_eq!((&dest["values"], &dest["raw_bytes"]), (&40_000.into(), &120_000.into()));
    let is_given = |column: &Value, other: &str| {
        column["model"].as_str().unwrap().contains(other) && items(column, "predicted_by").any(|name| name == other)
    };
    assert!(is_given(dest, "flight") || is_given(flight, "dest"), "{report:#}");

    // Sixteen gates at random are four bits each, whatever came before.
    let near_four = |bits: &Value| (bits.as_f64().unwrap() - 4.0).abs() < 0.1;
    assert!(near_four(&gate["bits_per_value"]) && near_four(&gate["entropy"]["entropy_bits"]), "{gate:#}");
    assert_eq!(gate["entropy"]["supported_order"], 0);
    assert!(gate["entropy"]["redundancy"].as_f64().unwrap().abs() < 0.03);
    assert!(report["entropy"]["bytes"]["supported_order"].as_u64() >= Some(2));
}

#[test]
fn failures_have_their_lines_in_the_whole_file() {
    let sandbox = Sandbox::new();
    let mut lines: Vec<String> = (0..5000).map(|id| format!("{{\"id\": {id}}}\n")).collect();
    lines[4320] = "{\"id\" 7}\n".into();
    sandbox.write("ids.jsonl", lines.concat());
    let report = sandbox.json("gramz explain --json -B 8K ids.jsonl");
    let failure = &report["failures"][0];
    assert_eq!(report["original_bytes"], report["parsed_bytes"].as_u64().unwrap() + 9);
    assert_eq!([&failure["line"], &failure["column"]], [4321, 7]);
    assert!(failure["expected"].as_str().unwrap().contains(':'), "{failure}");
    assert!(sandbox.succeeds("gramz explain ids.jsonl").contains("line 4321, column 7: expected "));
}

#[test]
fn idioms_are_ranked_by_what_they_save() {
    let sandbox = Sandbox::new();
    let mut random = Random(2);
    let mut line = |number| match number % 4 {
        0 => format!("job {} failed\n", random.below(9000)),
        _ => format!("job {} took {} ms\n", random.below(9000), random.below(900)),
    };
    sandbox.write("jobs.log", (0..4000).map(&mut line).collect::<String>());
    let report = sandbox.json("gramz explain --json jobs.log");
    let best = &report["idioms"][0];
    assert!(
        best["text"].as_str().unwrap().ends_with(" took {} ms") && best["uses"].as_u64() > Some(2900),
        "{report:#}"
    );
    let last = items(&report, "idioms").last().unwrap();
    assert_eq!(last["cumulative_bytes"], sum(items(&report, "idioms"), "saved_bytes"));
}

#[test]
fn text_from_the_data_stays_text() {
    let sandbox = Sandbox::new();
    let hostile = "<script>alert(1)</script>\" onx='\u{1b}[2J\u{202e}";
    let table = format!("\"{}\"", hostile.replace('"', "\"\""));
    let rows: String =
        flights(4000).lines().skip(1).map(|row| format!("{}{hostile}\n", row.replace(',', "\t"))).collect();
    let dump = format!("-- PostgreSQL database dump\nCOPY {table} ({table}, b, c) FROM stdin;\n{rows}\\.\n");
    sandbox.write("<b>.sql", dump);
    let text = sandbox.succeeds("gramz explain '<b>.sql'");
    let page = sandbox.succeeds("gramz explain '<b>.sql' --html page.html && cat page.html");
    for output in [&text, &page] {
        assert!(output.contains(r"\u{1b}[2J\u{202e}") && !output.contains(['\u{1b}', '\u{202e}', '\t']), "{output}");
    }
    assert!(page.contains("&lt;script&gt;") && page.contains("<svg") && page.contains("class=\"map\""), "{page}");
    assert!(
        !["<script", "<b>", "onx='", "\" onx", "http:", "https:", "src="].iter().any(|it| page.contains(it)),
        "{page}"
    );
    sandbox.fails("gramz explain shop.sql --html page.html", "exists already");
    sandbox.fails("gramz explain shop.sql -f --html shop.sql", "shop.sql");
}

#[test]
fn an_archive_is_explained_by_its_content() {
    let sandbox = Sandbox::new();
    let [plain, packed] = ["cat", "gramz"].map(|it| sandbox.succeeds(&format!("{it} < shop.sql | gramz explain -")));
    assert!(plain == packed && plain.contains("Table public.orders"), "{plain}");
    sandbox.fails("gramz explain missing", "missing: No such file");
}
