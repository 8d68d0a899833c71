//! Made-up data about a shop, in several formats and of any size. The same arguments give the same bytes.
//!
//! It is regular enough to exercise the models, and no guide to the ratio on real data.

use std::io::{self, Write};

/// The formats that [`write()`] knows.
pub const FORMATS: [&str; 5] = ["pgdump", "mysqldump", "csv", "jsonl", "access"];

const REGIONS: [&str; 6] = ["north", "south", "east", "west", "coast", "islands"];
const STATUSES: [&str; 4] = ["delivered", "shipped", "paid", "returned"];
const WORDS: [&str; 16] = [
    "leave", "at", "the", "door", "gift", "wrap", "please", "call", "before", "noon", "fragile", "ring", "twice",
    "side", "gate", "thanks",
];

/// A small seeded generator (SplitMix64).
pub struct Random(pub u64);

impl Random {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.word() % bound as u64) as usize
    }

    pub fn bytes(&mut self, length: usize) -> Vec<u8> {
        std::iter::repeat_with(|| self.word().to_le_bytes()).flatten().take(length).collect()
    }

    /// Small numbers come more often.
    fn skewed(&mut self, bound: usize) -> usize {
        self.below(bound) * self.below(bound) / bound
    }
}

struct Order {
    id: usize,
    placed: String,
    customer: usize,
    region: &'static str,
    product: usize,
    quantity: usize,
    price: String,
    status: &'static str,
    note: Option<String>,
}

fn orders() -> impl Iterator<Item = Order> {
    let (mut random, mut clock) = (Random(1), 0);
    (1..).map(move |id| {
        clock += random.skewed(90);
        let (day, hour, minute, second) = (clock / 86_400, clock / 3600 % 24, clock / 60 % 60, clock % 60);
        let date = format!("{}-{:02}-{:02}", 2020 + day / 336, day / 28 % 12 + 1, day % 28 + 1);
        let (customer, product) = (random.skewed(900) + 1, random.skewed(200) + 1);
        let cents = 199 + product * 7919 % 9000;
        let words = if random.below(5) == 0 { 2 + random.below(5) } else { 0 };
        let note: Vec<_> = (0..words).map(|_| WORDS[random.below(WORDS.len())]).collect();
        Order {
            id,
            placed: format!("{date} {hour:02}:{minute:02}:{second:02}"),
            customer,
            region: REGIONS[customer * 31 % 97 % REGIONS.len()],
            product,
            quantity: 1 + random.skewed(6),
            price: format!("{}.{:02}", cents / 100, cents % 100),
            status: STATUSES[random.skewed(STATUSES.len() + 1)],
            note: (words > 0).then(|| note.join(" ")),
        }
    })
}

/// About `length` bytes in one of the [`FORMATS`].
pub fn generate(format: &str, length: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(format, length as u64, &mut bytes).expect("the format is known");
    bytes
}

/// Writes about `length` bytes in one of the [`FORMATS`]. A `pgdump` has the small table `public.regions` between
/// two large ones.
pub fn write(format: &str, length: u64, out: &mut impl Write) -> io::Result<()> {
    match format {
        "pgdump" => pgdump(length, out),
        "mysqldump" => mysqldump(length, out),
        "csv" => {
            writeln!(out, "{}", COLUMNS.replace(' ', ""))?;
            rows(length, out, &mut orders(), |order| delimited(order, ',', ""))
        }
        "jsonl" => rows(length, out, &mut orders(), json_line),
        "access" => rows(length, out, &mut orders(), access_line),
        _ => Err(io::Error::other(format!("the formats are {}", FORMATS.join(", ")))),
    }
}

fn rows(
    length: u64,
    out: &mut impl Write,
    orders: &mut impl Iterator<Item = Order>,
    mut spell: impl FnMut(Order) -> String,
) -> io::Result<()> {
    let mut written = 0;
    while let Some(row) = (written < length).then(|| orders.next().map(&mut spell)).flatten() {
        out.write_all(row.as_bytes())?;
        written += row.len() as u64;
    }
    Ok(())
}

const COLUMNS: &str = "id, placed, customer, region, product, quantity, price, status, note";
const COLUMN_TYPES: &str = "    id bigint NOT NULL,\n    placed timestamp,\n    customer integer,\n    region text,\n    \
    product integer,\n    quantity integer,\n    price numeric(8,2),\n    status text,\n    note text\n";

fn delimited(
    Order { id, placed, customer, region, product, quantity, price, status, note }: Order,
    d: char,
    null: &str,
) -> String {
    let note = note.as_deref().unwrap_or(null);
    format!("{id}{d}{placed}{d}{customer}{d}{region}{d}{product}{d}{quantity}{d}{price}{d}{status}{d}{note}\n")
}

fn pgdump(length: u64, out: &mut impl Write) -> io::Result<()> {
    writeln!(
        out,
        "--\n-- PostgreSQL database dump\n--\n\nSET client_encoding = 'UTF8';\nSET standard_conforming_strings = on;\n"
    )?;
    writeln!(out, "CREATE TABLE public.old_orders (\n{COLUMN_TYPES});\n")?;
    writeln!(out, "CREATE TABLE public.regions (\n    id integer NOT NULL,\n    name text\n);\n")?;
    writeln!(out, "CREATE TABLE public.orders (\n{COLUMN_TYPES});\n")?;
    let mut orders = orders();
    writeln!(out, "COPY public.old_orders ({COLUMNS}) FROM stdin;")?;
    rows(length / 2, out, &mut orders, |order| delimited(order, '\t', "\\N"))?;
    writeln!(out, "\\.\n\n\nCOPY public.regions (id, name) FROM stdin;")?;
    REGIONS.iter().zip(1..).try_for_each(|(name, id)| writeln!(out, "{id}\t{name}"))?;
    writeln!(out, "\\.\n\n\nCOPY public.orders ({COLUMNS}) FROM stdin;")?;
    rows(length / 2, out, &mut orders, |order| delimited(order, '\t', "\\N"))?;
    writeln!(out, "\\.\n\n\n--\n-- PostgreSQL database dump complete\n--\n")
}

/// Each statement is one line of up to a mebibyte, as mysqldump writes them.
fn mysqldump(length: u64, out: &mut impl Write) -> io::Result<()> {
    const LINE: u64 = 1 << 20;
    writeln!(
        out,
        "-- MySQL dump 10.13\n\n/*!50503 SET NAMES utf8mb4 */;\n\nCREATE TABLE `orders` (\n{COLUMN_TYPES});\n"
    )?;
    let mut orders = orders();
    for start in (0..length).step_by(LINE as usize) {
        let mut opening = "INSERT INTO `orders` VALUES ";
        rows(LINE.min(length - start), out, &mut orders, |order| {
            let Order { id, placed, customer, region, product, quantity, price, status, note } = order;
            let (before, note) =
                (std::mem::replace(&mut opening, ","), note.map_or("NULL".into(), |note| format!("'{note}'")));
            format!("{before}({id},'{placed}',{customer},'{region}',{product},{quantity},{price},'{status}',{note})")
        })?;
        writeln!(out, ";")?;
    }
    writeln!(out, "\n-- Dump completed")
}

fn json_line(Order { id, placed, customer, region, product, quantity, price, status, note }: Order) -> String {
    let note = note.map(|note| format!(r#","note":"{note}""#)).unwrap_or_default();
    let customer = format!(r#"{{"id":{customer},"region":"{region}"}}"#);
    let item = format!(r#""product":{product},"quantity":{quantity},"price":{price}"#);
    format!(r#"{{"id":{id},"placed":"{placed}","customer":{customer},{item},"status":"{status}"{note}}}"#) + "\n"
}

fn access_line(Order { placed, customer, region, product, quantity, .. }: Order) -> String {
    const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    let month = MONTHS[placed[5..7].parse().unwrap_or(1) - 1];
    let time = format!("{}/{month}/{}:{} +0000", &placed[8..10], &placed[..4], &placed[11..]);
    let (address, size) = (format!("10.0.{}.{}", customer / 250, customer % 250), 900 + product * 37);
    let request = format!("GET /products/{product}?quantity={quantity} HTTP/1.1");
    format!(
        "{address} - - [{time}] \"{request}\" 200 {size} \"https://{region}.example/\" \"Browser/{}.0\"\n",
        customer % 7
    )
}
