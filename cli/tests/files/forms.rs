//! Files as people really save them compress, with no flag, to within 10% of their clean twins.

use gramz_benches::sample;

use crate::Sandbox;

fn text(format: &str) -> String {
    String::from_utf8(sample::generate(format, 300_000)).unwrap()
}

/// Changes one line in a thousand.
fn spoil(text: &str, change: impl Fn(&str) -> String) -> String {
    text.lines()
        .zip(1..)
        .map(|(line, number)| if number % 1000 == 500 { change(line) } else { line.into() } + "\n")
        .collect()
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{FEFF}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn assert_like_twin(format: &str, twin: &str, forms: &[(&str, Vec<u8>)]) {
    let sandbox = Sandbox::new();
    let pack = |content: &[u8]| {
        sandbox.write("input", content);
        let listing =
            sandbox.json("gramz -f input; gramz -dc input.gmz | cmp - input; gramz -l --json input.gmz")[0].take();
        let number = |key| listing[key].as_f64().unwrap();
        (number("archive_bytes"), number("parsed_bytes") / number("original_bytes"), listing["grammars"][0].clone())
    };
    let clean = pack(twin.as_bytes()).0;
    let judge = |(name, content): &(&str, Vec<u8>)| {
        let (size, parsed, grammar) = pack(content);
        let fine = size <= 1.1 * clean && parsed > 0.995 && grammar == format;
        (!fine).then(|| format!("{name}: {size} bytes against {clean}, {parsed} parsed as {grammar}"))
    };
    assert_eq!(forms.iter().filter_map(judge).collect::<Vec<_>>(), [""; 0]);
}

/// The forms that any text may take.
fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    vec![
        ("byte-order mark", format!("\u{FEFF}{text}").into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("mixed line ends", spoil(text, |line| format!("{line}\r")).into()),
        ("no final newline", text.trim_end().into()),
        ("UTF-16", utf16(text)),
        ("a legacy code page", text.bytes().map(|byte| if byte == b'w' { 0xE9 } else { byte }).collect()),
    ]
}

#[test]
fn tables() {
    let csv = text("csv");
    let mut forms = saved_forms(&csv);
    forms.extend([
        ("CR", csv.replace('\n', "\r").into()),
        ("semicolons and decimal commas", csv.replace(',', ";").replace('.', ",").into()),
        ("tabs", csv.replace(',', "\t").into()),
        ("bars", csv.replace(',', "|").into()),
        ("a title", format!("Orders of the year\n\n{csv}").into()),
        ("no header", csv.split_once('\n').unwrap().1.into()),
        ("ragged rows", spoil(&csv, |line| line[..20].into()).into()),
        ("blank rows", spoil(&csv, |_| String::new()).into()),
        ("stray quotes", spoil(&csv, |line| line.replacen(',', ",\"", 1)).into()),
        ("quoted newlines", spoil(&csv, |line| line.replacen(',', ",\"a\n\"\"b\"\"\",", 1)).into()),
    ]);
    assert_like_twin("csv", &csv, &forms);
}

#[test]
fn postgresql_dumps() {
    let dump = text("pgdump");
    let mut forms = saved_forms(&dump);
    forms.push(("bad rows", spoil(&dump, |line| line.replace('\t', " ")).into()));
    assert_like_twin("pgdump", &dump, &forms);
}

#[test]
fn mysql_dumps() {
    let one_line = text("mysqldump");
    let row_a_line = one_line.replace("VALUES (", "VALUES\n(").replace("),(", "),\n(");
    let mut forms = saved_forms(&row_a_line);
    forms.extend([
        ("one line", one_line.clone().into()),
        ("the newline before the comma", one_line.replace("),(", ")\n,(").into()),
        ("a statement a row", one_line.replace("),(", ");\nINSERT INTO `orders` VALUES (").into()),
        ("bad rows", spoil(&row_a_line, |line| line.replacen('\'', "", 1)).into()),
    ]);
    assert_like_twin("mysqldump", &row_a_line, &forms);
}

#[test]
fn json_lines() {
    let json = text("jsonl");
    let mut forms = saved_forms(&json);
    forms.extend([
        ("spaces", json.replace("\":", "\": ").replace(",\"", ", \"").into()),
        ("blank lines", spoil(&json, |line| format!("{line}\n")).into()),
        ("bad rows", spoil(&json, |line| line[..30].into()).into()),
    ]);
    assert_like_twin("jsonl", &json, &forms);
    let array = json.trim_end().replace('\n', ",");
    let indented = array.replace('{', "{\n    ").replace(",\"", ",\n    \"").replace('}', "\n  }");
    assert_like_twin(
        "json",
        &json,
        &[("minified", format!("[{array}]").into()), ("indented", format!("[\n  {indented}\n]\n").into())],
    );
}

#[test]
fn access_logs() {
    let log = text("access");
    let mut forms = saved_forms(&log);
    forms.push(("bad rows", spoil(&log, |line| line[20..].into()).into()));
    assert_like_twin("access", &log, &forms);
}

#[test]
fn sqlite_dumps() {
    let rows = text("mysqldump").replace("),(", ");\nINSERT INTO `orders` VALUES (").replace("VALUES (", "VALUES(");
    let statements = rows[rows.find("CREATE").unwrap()..].replace('`', "");
    let dump = format!("PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\n{statements}COMMIT;\n");
    let mut forms = saved_forms(&dump);
    forms.extend([
        ("a name in double quotes", dump.replace("orders", "\"orders\"").into()),
        ("a name in single quotes", dump.replace("orders", "'orders'").into()),
        ("escaped newlines", spoil(&dump, |line| line.replace("NULL", r"replace('a\nb','\n',char(10))")).into()),
        ("blobs", spoil(&dump, |line| line.replace("NULL", "X'00ff'")).into()),
        ("bad rows", spoil(&dump, |line| line.replacen('\'', "", 1)).into()),
    ]);
    assert_like_twin("sqlite", &dump, &forms);
}

#[test]
fn system_logs() {
    let orders = text("csv");
    let spelt = |header: fn(&str, &str) -> String| -> String {
        let line = |row: &str| {
            let cells: Vec<_> = row.split(',').collect();
            let (date, time) = cells[1].split_once(' ').unwrap();
            format!("{} order {} of user {} is {}\n", header(date, time), cells[0], cells[2], cells[7])
        };
        orders.lines().skip(1).map(line).collect()
    };
    let log = spelt(|date, time| format!("Jan {:>2} {time} web shop[71]:", date[8..].trim_start_matches('0')));
    let modern = spelt(|date, time| format!("<30>1 {date}T{time}Z web shop 71 - [origin note=\"a\\]b\"]"));
    let mut forms = saved_forms(&log);
    forms.extend([
        ("priorities", log.replace("Jan", "<30>Jan").into()),
        ("ISO times", spelt(|date, time| format!("{date}T{time}+01:00 web shop[71]:")).into()),
        ("RFC 5424", modern.clone().into()),
        ("counted frames", modern.lines().flat_map(|line| format!("{} {line}", line.len()).into_bytes()).collect()),
        ("bad rows", spoil(&log, |line| line[10..].into()).into()),
    ]);
    assert_like_twin("syslog", &log, &forms);
}
