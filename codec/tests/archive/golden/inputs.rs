//! Made-up inputs, each of which draws certain models out of the encoder.

use gramz_benches::sample::Random;

fn lines(count: usize, mut line: impl FnMut(usize, &mut Random) -> String) -> Vec<u8> {
    let mut random = Random(count as u64);
    (0..count).flat_map(|number| (line(number, &mut random) + "\n").into_bytes()).collect()
}

pub fn word(random: &mut Random, alphabet: &[u8], length: usize) -> String {
    (0..length).map(|_| char::from(alphabet[random.below(alphabet.len())])).collect()
}

fn name(random: &mut Random, length: usize) -> String {
    word(random, b"abcdefghijklmnopqrstuvwxyz", length)
}

pub fn numbers() -> Vec<u8> {
    lines(150, |row, random| {
        let price = if row % 10 == 0 { "NA".into() } else { format!("{}.{:02}", random.below(90), random.below(100)) };
        let time = format!("2024-02-{} 23:{:02}:{:02}.{}+01", 28 + row / 75, row / 60, row % 60, 1 + random.below(9));
        let (day, signed) = (format!("Mar {:2} 10:00:00", 1 + row / 8), random.below(99) as i64 - 50);
        let (address, hex) = (format!("10.1.{}.{}", row / 9, random.below(256)), random.word() >> 20);
        let single = f64::from(random.below(1 << 23) as f32 / 8_388_608.0 + 1.0);
        let double = (random.word() >> 11) as f64 / 3e13;
        let long = format!("{:.17}", (10_010 + random.below(8192)) as f64 / 100.0);
        let long = long.trim_end_matches('0').trim_end_matches('.');
        let size = ["2.5", "10", "7.25", "1e3", "0.50", "-0"][random.below(6)];
        format!("{row:05},{price},{time},{day},{signed},{address},0x{hex:012X},{single},{double},{long},{size}")
    })
}

/// Doubles that lie halfway between two shortest spellings, at the ends of the range, and with exponents.
pub fn edge_floats() -> Vec<u8> {
    lines(200, |row, random| {
        let tie = format!("{}.{}", (1_u64 << 50) + random.below(1 << 30) as u64, [2, 8][row % 2]);
        let edge = ["5e-324", "1.7976931348623157e+308", "2.2250738585072014e-308", "1e+23", "0.0"].get(row);
        let scientific = format!("{:e}", f64::from_bits(random.word() >> 3));
        format!(
            "{},{}",
            if row % 3 == 0 { format!("{}", 1.0 / (row + 7) as f64) } else { tie },
            edge.map_or(scientific, |&edge| edge.into())
        )
    })
}

/// Doubles as Java prints them, and in scientific notation throughout.
pub fn float_layouts() -> Vec<u8> {
    lines(200, |row, random| {
        let power = row as i32 % 16 - 6;
        let mut double = || (1.0 + 9.0 * (random.word() >> 11) as f64 / (1_u64 << 53) as f64) * 10_f64.powi(power);
        let java = if (-3..7).contains(&power) { format!("{:?}", double()) } else { format!("{:E}", double()) };
        let scientific = format!("{:e}", double());
        format!("{java},{}e{power:+04}", scientific.split_once('e').unwrap().0)
    })
}

pub fn arithmetic(rows: usize) -> Vec<u8> {
    let mut counters = [5000, 900_000, 70, 41_000];
    lines(rows, |row, random| {
        let (planned, delay, count) = (random.below(4096), random.below(512), 1 + random.below(30));
        let (actual, area) = (planned + delay + usize::from(row % 100 == 0), (planned * delay + 50) / 100);
        let (total, process) = (count * random.below(999), random.below(4));
        counters[process] += random.below(4);
        let size = random.below(1 << [0, 9, 3, 6][process]);
        format!("{planned},{delay},{actual},{area},{count},{total},{process},{},{size}", counters[process])
    })
}

/// Each key has `depth` usual values. Keys are `moody` if some change their value far more often than others.
pub fn repeats(depth: usize, moody: bool) -> Vec<u8> {
    let mut usual = [[0; 16]; 40];
    lines(if moody { 6000 } else { 3000 }, |_, random| {
        let key = random.below(usual.len());
        let is_steady = moody && key % 2 == 0;
        let value = &mut usual[key][if is_steady { 0 } else { random.below(depth) }];
        if *value == 0 || (!is_steady && random.below(10) < if moody && depth == 1 { 9 } else { 1 }) {
            *value = 1 + random.below(1 << 10);
        }
        format!("{key},{value}")
    })
}

pub fn sequences() -> Vec<u8> {
    let (mut page, mut visitors) = (0, 1);
    lines(2500, |row, random| {
        page = if random.below(20) == 0 { random.below(300) } else { (page * 7 + 3) % 300 };
        visitors += usize::from(random.below(3) == 0);
        let visitor = name(&mut Random((visitors - random.below(visitors.min(40))) as u64), 5);
        let scattered = Random(random.below(24) as u64).below(1 << 30);
        format!("{page},{visitor},{scattered},{}", if random.below(60) == 0 { row } else { 0 })
    })
}

/// Two clocks, the second just after the first.
pub fn spans() -> Vec<u8> {
    let mut clock = 1_700_000_000;
    lines(400, |_, random| {
        clock += random.below(90_000);
        format!("{clock},{}", clock + random.below(20))
    })
}

/// More names than a column of record mode ranks, and then some of the oldest again.
pub fn returning_names() -> Vec<u8> {
    let letters = |name: usize| [name / 676, name / 26, name].map(|digit| char::from(b'a' + (digit % 26) as u8));
    lines(4300, |row, _| String::from_iter(letters(if row < 4200 { row } else { row * 37 % 500 })))
}

pub fn keys_and_quotes() -> Vec<u8> {
    let key = |user: usize| {
        let digits = word(&mut Random(user as u64), b"0123456789abcdef", 31);
        format!("{}-{}-4{}-{}-{}", &digits[..8], &digits[8..12], &digits[12..15], &digits[15..19], &digits[19..])
    };
    let users = lines(100, |user, random| {
        let (login, firm) = (name(random, 5 + user % 4), name(random, 4 + user % 3));
        let token = word(random, b"ABCDEFGHJKLMNPQRSTUVWXYZ", 11);
        format!("INSERT INTO users VALUES('{}','{login}','{login}@{firm}.example','{token}');", key(user))
    });
    let orders =
        lines(120, |order, random| format!("INSERT INTO orders VALUES({order},'{}');", key(random.below(100))));
    [users, orders].concat()
}

pub fn sorted_paths() -> Vec<u8> {
    lines(600, |row, random| {
        let folders = [row / 100, 10 + row / 20].map(|seed| name(&mut Random(seed as u64), 14));
        format!("{}/{}/{}", folders[0], folders[1], name(random, 2 + row % 3))
    })
}

/// Lines of words, of which some are far commoner than others.
pub fn prose(count: usize) -> Vec<u8> {
    lines(count, |_, random| {
        let word = |_| {
            let seed = random.below(60) * random.below(60) / 9;
            let word = name(&mut Random(seed as u64), 2 + seed % 7);
            [word.to_uppercase(), format!("({word}),"), format!("é{word}")]
                .get(random.below(30))
                .cloned()
                .unwrap_or(word)
        };
        (0..9).map(word).collect::<Vec<_>>().join(" ")
    })
}

/// Enough text, of few enough words, to be coded as phrases.
pub fn few_words() -> Vec<u8> {
    lines(3700, |_, random| (0..10).map(|_| name(&mut Random(random.below(50) as u64), 14) + " ").collect())
}

pub const EVERY_HINT: &str = r#"
file      = { (#record = setting | base | frame | #record = (#raw = junk))* }
signature = { #detect = "!charset" }
setting   = { #preamble = ("!" ~ word ~ NEWLINE) }
base      = { "@" ~ #scope = word ~ #record = NEWLINE ~ table* }
table     = { "[" ~ #table = word ~ "]" ~ (" " ~ #name = word)* ~ #record = NEWLINE ~ (#record = row)* }
row       = { #column = word ~ (delimiter ~ #column = word)* ~ pair? ~ NEWLINE }
delimiter = { #variant = (";" | ",") }
pair      = { " " ~ #key = word ~ #text = ("=" | ":") ~ #field = (PUSH("'") ~ word ~ POP) }
frame     = { #record = (little | big | decimal | octal) }
little    = { BYTE_01 ~ #length_le = BYTE{2} ~ #counted = payload }
big       = { BYTE_02 ~ #length_be = BYTE{2} ~ #counted = payload }
decimal   = { BYTE_03 ~ #length_dec = ASCII_DIGIT{3} ~ #counted = payload }
octal     = { BYTE_04 ~ #length_oct = ASCII_DIGIT{3} ~ #counted = payload }
payload   = @{ BYTE* }
junk      = @{ "?" ~ (!NEWLINE ~ ANY)* ~ NEWLINE }
word      = @{ ASCII_ALPHANUMERIC+ }
"#;

/// Input for [`EVERY_HINT`].
pub fn hinted() -> Vec<u8> {
    let mut input = b"!charset\n?what\n@shop\n[stock] item count\n".to_vec();
    input.extend(lines(200, |row, random| format!("item{row},{} state='new'", random.below(50))));
    for frame in 0..200 {
        let length = 3 + frame % 7 * 5;
        input.extend(match frame % 4 {
            0 => vec![1, length, 0],
            1 => vec![2, 0, length],
            2 => format!("\x03{length:03}").into_bytes(),
            _ => format!("\x04{length:03o}").into_bytes(),
        });
        input.extend(vec![b'x'; length.into()]);
    }
    input
}
