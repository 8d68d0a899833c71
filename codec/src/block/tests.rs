use gramz_grammars::internal::Tuning;

use super::*;
use crate::testing::Dice;

struct Block {
    payload: Vec<u8>,
    accounts: Vec<ColumnAccount>,
}

impl Block {
    /// Codes `input` and checks that it comes back.
    fn new(input: impl AsRef<[u8]>, grammar: &Grammar, level: u32) -> Self {
        let input = input.as_ref();
        let (payload, accounts) = account(input, &grammar.tuned_to(input), Level::new(level));
        let mut restored = b"left over from the block before".to_vec();
        decode(&payload, input.len(), &mut restored).unwrap();
        assert!(restored == input);
        Self { payload, accounts }
    }

    fn csv(header: &str, rows: impl Iterator<Item = String>) -> Self {
        let text: String = [header.to_owned()].into_iter().chain(rows).map(|row| row + "\n").collect();
        Self::new(text, &builtin("csv"), 3)
    }

    /// The models of the column called `name` and of those nested in it, and the bits that each of its values costs.
    fn column(&self, name: &str) -> (String, f64) {
        let parts: Vec<&ColumnAccount> = self.accounts.iter().filter(|account| account.name == name).collect();
        let bytes: usize = parts.iter().map(|part| part.coded_bytes).sum();
        let models: Vec<&str> = parts.iter().map(|part| part.model.as_str()).collect();
        (models.join("; "), 8.0 * bytes as f64 / parts[0].values.max(1) as f64)
    }

    #[track_caller]
    fn assert_column(&self, name: &str, model: &str, most_bits: f64) {
        let (models, bits) = self.column(name);
        assert!(models.contains(model) && bits <= most_bits, "{name}: {bits:.2} bits a value as {models}");
    }
}

fn builtin(name: &str) -> Grammar {
    Grammar::builtin(name).unwrap()
}

fn word(dice: &mut Dice) -> String {
    (0..5 + dice.below(5)).map(|_| char::from(b'a' + dice.below(26) as u8)).collect()
}

fn uuid(dice: &mut Dice) -> String {
    let mut bits = |count: u32| dice.below(1 << count);
    format!(
        "{:08x}-{:04x}-4{:03x}-{:04x}-{:06x}{:06x}",
        bits(32),
        bits(16),
        bits(12),
        0x8000 + bits(14),
        bits(24),
        bits(24)
    )
}

#[test]
fn each_kind_of_value_gets_its_model() {
    let mut dice = Dice::new(1);
    let row = |row: i64| {
        let price = if row % 10 == 0 { "NA".into() } else { format!("{}.{:02}", dice.below(10), dice.below(100)) };
        let at = format!("2024-03-01 {:02}:{:02}:{:02}+01", row / 3600, row / 60 % 60, row % 60);
        let colour = ["red", "green", "blue", "grey"][dice.below(4) as usize];
        let address = format!("10.1.{}.{}", dice.below(256), dice.below(256));
        let single = f64::from(dice.below(1 << 23) as f32 / 8_388_608.0 + 1.0);
        let long = format!("{:.17}", (10_010 + dice.below(8192)) as f64 / 100.0);
        // As SQLite prints it.
        let long = long.trim_end_matches('0');
        let long = if long.ends_with('.') { format!("{long}0") } else { long.into() };
        format!("{row},fixed,{price},{at},{colour},{address},{},{single},{long},Item#{row:06}", uuid(&mut dice))
    };
    let block = Block::csv("id,same,price,at,colour,address,key,single,long,label", (0..4000).map(row));
    block.assert_column("id", "integer", 0.05);
    block.assert_column("same", "constant", 8.0);
    block.assert_column("price", "decimal", 9.6);
    block.assert_column("at", "time", 0.15);
    block.assert_column("colour", "dictionary", 2.1);
    block.assert_column("address", "IP address", 16.2);
    block.assert_column("key", "hexadecimal number", 122.8);
    block.assert_column("single", "binary float", 23.5);
    block.assert_column("long", "float printed with 20 digits", 13.8);
    block.assert_column("label", "integer", 0.1);
}

#[test]
fn a_value_is_predicted_by_a_parent_across_optional_keys() {
    let mut dice = Dice::new(2);
    let towns: Vec<String> = (0..64).map(|_| word(&mut dice)).collect();
    let record = |_| {
        let user = dice.below(64);
        let note = if dice.below(2) == 0 { ",\"seen\":true" } else { "" };
        let town = if dice.below(3) > 0 { format!(",\"town\":\"{}\"", towns[user as usize]) } else { String::new() };
        format!("{{\"user\":{user}{note}{town}}}\n")
    };
    let block = Block::new((0..9000).map(record).collect::<String>(), &builtin("jsonl"), 3);
    block.assert_column("town", "as last time given user", 0.7);
}

#[test]
fn a_message_is_a_template_with_slots() {
    let mut dice = Dice::new(3);
    let line = |row: i64| {
        let message = match dice.below(2) {
            0 => format!("job {} took {} ms", 5000 + row, dice.below(1024)),
            _ => format!("worker is idle after job {}", 5000 + row),
        };
        format!("Mar  1 10:00:00 host cron[7]: {message}\n")
    };
    let block = Block::new((0..4000).map(line).collect::<String>(), &builtin("syslog"), 3);
    let mut templates = block.accounts.iter().flat_map(|account| &account.templates);
    assert!(templates.any(|template| template.text == b"job {} took {} ms" && template.uses > 1900));
    assert!(block.payload.len() * 8 < 4000 * 6 + 2500, "{} bytes", block.payload.len());
}

#[test]
fn a_text_quotes_another_column() {
    let mut dice = Dice::new(4);
    let row = |_| {
        let (name, firm) = (word(&mut dice), word(&mut dice));
        format!("{name},{name}@{firm}.example")
    };
    let block = Block::csv("name,mail", (0..2000).map(row));
    block.assert_column("mail", "quoting name", block.column("name").1 * 1.4);
}

#[test]
fn a_foreign_key_is_found_among_the_primary_keys() {
    let mut dice = Dice::new(9);
    let keys: Vec<String> = (0..1024).map(|_| uuid(&mut dice)).collect();
    let mut dump: String = keys.iter().map(|key| format!("INSERT INTO users(id) VALUES('{key}');\n")).collect();
    for row in 0..3000 {
        let buyer = if row % 100 == 0 { "NULL".into() } else { format!("'{}'", keys[dice.below(1024) as usize]) };
        dump += &format!("INSERT INTO orders(buyer) VALUES({buyer});\n");
    }
    Block::new(dump, &builtin("sqlite"), 3).assert_column("buyer", "keys shared between columns", 11.5);
}

#[test]
fn slots_with_the_same_values_share_a_column() {
    let mut dice = Dice::new(10);
    let job = |_| {
        let name = format!("{}-{}:x{}", word(&mut dice), word(&mut dice), dice.below(9));
        ["now starting", "still running", "all done with"].map(|state| format!("{state} {name} ok\n")).concat()
    };
    let block = Block::new((0..1000).map(job).collect::<String>(), &builtin("lines"), 3);
    let texts: Vec<_> = block.accounts.iter().filter(|account| account.coded_bytes > 2000).collect();
    assert_eq!(texts.iter().map(|text| text.values).collect::<Vec<_>>(), [1000]);
}

#[test]
fn many_small_tables_share_their_columns() {
    let mut dice = Dice::new(11);
    let mut dump = String::from("--\n-- PostgreSQL database dump\n--\n");
    for table in 0..500 {
        dump += &format!("COPY public.t{table} (id, flag, day) FROM stdin;\n");
        for id in 1..=10 {
            dump += &format!("{id}\t{}\t2024-01-{:02}\n", ["t", "f"][dice.below(2) as usize], 1 + dice.below(16));
        }
        dump += "\\.\n";
    }
    let block = Block::new(dump, &builtin("pgdump"), 3);
    let entropy = 500 * 10 * 5 / 8;
    assert!(block.payload.len() < entropy + 500 * 4, "{} bytes", block.payload.len());
}

#[test]
fn a_counted_length_costs_nothing() {
    let source = "file = { (#record = item)* }\nitem = { #length_le = size ~ #counted = text }\nsize = @{ BYTE{2} }\ntext = @{ BYTE* }";
    let mut dice = Dice::new(5);
    let words: Vec<String> = (0..4).map(|length| word(&mut dice).repeat(1 + 20 * length)).collect();
    let item = |_| {
        let text = words[dice.below(4) as usize].as_bytes();
        [&(text.len() as u16).to_le_bytes(), text].concat()
    };
    let block = Block::new(
        (0..8000).flat_map(item).collect::<Vec<u8>>(),
        &Grammar::compile("counted", source, None).unwrap(),
        3,
    );
    assert!(block.accounts.iter().all(|account| account.stream != Some(0)), "no length is left to the raw stream");
    assert!((2000..2250).contains(&block.payload.len()), "{} bytes", block.payload.len());
}

#[test]
fn plain_zstd_takes_over_where_modelling_loses() {
    // Each column is noise, but the table repeats as a whole.
    let mut dice = Dice::new(6);
    let rows: String = (0..6000).map(|_| format!("{},{}\n", dice.below(1 << 30), dice.below(1 << 30))).collect();
    let input = rows.repeat(6);
    let block = Block::new(&input, &builtin("csv"), 1);
    assert!(block.payload.len() <= 1 + zstd::bulk::compress(input.as_bytes(), 3).unwrap().len());
    assert_eq!(Block::new("tiny", &builtin("csv"), 3).payload, b"\0tiny");
}

/// Rows of every kind of value, with a few bytes knocked about.
fn motley_table(dice: &mut Dice, rows: usize) -> Vec<u8> {
    let names: Vec<String> = (0..9).map(|_| word(dice)).collect();
    let mut text = Vec::new();
    for row in 0..rows {
        let (name, number) = (&names[dice.below(9) as usize], dice.below(100_000));
        let cells = [
            format!("{}", row * 3),
            format!("'{}.{}'", number / 100, number % 100),
            if row % 7 == 0 { "NULL".into() } else { format!("2021-{:02}-{:02}", 1 + number % 12, 1 + number % 31) },
            format!("'{name}'"),
            format!("'{} met {name} at gate {} of {}'", word(dice), number % 9, number),
            uuid(dice),
            format!("{:.20}", number as f64 / 1e5),
            format!("{}", number as f64 / 7.0),
        ];
        text.extend(format!("INSERT INTO t{} VALUES({});\n", row / 90, cells.join(",")).bytes());
    }
    for _ in 0..dice.below(12) {
        let at = dice.below(text.len() as i64) as usize;
        text[at] = b"\x01\x02\0'\n,9-\xff"[dice.below(9) as usize];
    }
    text
}

#[test]
fn blemished_tables_come_back_at_every_level() {
    let mut dice = Dice::new(7);
    for round in 0..27 {
        let input = motley_table(&mut dice, [30, 100, 300][round % 3]);
        let block = Block::new(&input, &builtin("sqlite"), round as u32 / 3 + 1);
        assert!(block.payload[0] == Codec::Modelled as u8 || input.len() < 10_000, "round {round} fell back");
        Block::new(&input, &builtin(["csv", "lines", "access"][round % 3]), 3);
    }
}

#[test]
fn a_damaged_payload_never_panics() {
    let mut dice = Dice::new(8);
    let input = motley_table(&mut dice, 120);
    let mut refusals = 0;
    for level in [1, 3, 9] {
        let Block { payload, .. } = Block::new(&input, &builtin("sqlite"), level);
        for _ in 0..if level == 9 { 30 } else { 300 } {
            let mut damaged = payload.clone();
            damaged[dice.below(payload.len() as i64) as usize] ^= 1 << dice.below(8);
            refusals += usize::from(decode(&damaged, input.len(), &mut Vec::new()).is_err());
        }
        assert!(decode(&payload, input.len() - 1, &mut Vec::new()).is_err());
    }
    assert!(refusals > 100);
}
