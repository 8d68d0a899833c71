//! The ways to spell a number: at least one for each model of a column, and for each model of text.

use gramz_benches::sample::Random;

use super::Column;
use super::number::hash;

fn word(number: i64, length: u8) -> String {
    let mut random = Random(number as u64);
    (0..2 + random.below(usize::from(length) + 1)).map(|_| char::from(b'a' + random.below(26) as u8)).collect()
}

fn decimal(number: i64, style: u8) -> String {
    let (places, sign) = (usize::from(style % 20), if number < 0 { "-" } else { "" });
    let (unit, point) = (10_u64.pow(places as u32), if style >= 240 { ',' } else { '.' });
    let text = format!("{sign}{}{point}{:0places$}", number.unsigned_abs() / unit, number.unsigned_abs() % unit);
    if style % 40 < 20 { text } else { text.trim_end_matches('0').trim_end_matches(point).into() }
}

fn time(number: i64, style: u8) -> String {
    let mut rest = number.unsigned_abs();
    let mut take = |radix: u64| (rest % radix, rest /= radix).0;
    let places = [0, 0, 3, 9][usize::from(style / 64)];
    let (fraction, second, minute, hour) = (take(10_u64.pow(places as u32)), take(60), take(60), take(24));
    let (day, month, year) = (1 + take(31), 1 + take(12), (1999 + take(10_000)) % 10_000);
    let name = &"JanFebMarAprMayJunJulAugSepOctNovDec"[3 * month as usize - 3..][..3];
    let clock =
        format!("{hour:02}:{minute:02}:{second:02}") + &format!(".{fraction:0places$}")[..places + places.min(1)];
    match style % 8 {
        0 => format!("{year:04}-{month:02}-{day:02} {clock}"),
        1 => format!("{year:04}-{month:02}-{day:02}T{clock}+01"),
        2 => format!("{day:02}/{name}/{year:04}:{clock}"),
        3 => format!("{name} {day:2} {clock}"),
        4 => format!("{day:02}.{month:02}.{year:04} {hour:02}:{minute:02}"),
        5 => format!("{:04}-{:02}-{:02}", 1990 + hour, 1 + minute % 12, 1 + second % 31),
        6 => format!("{:02}/{:02}/{year:04}", 1 + minute % 13, 1 + second % 13),
        _ => clock,
    }
}

/// `%` stands for a number, and `@` for an earlier cell.
fn fill(template: &[u8], number: i64, cells: &[Vec<u8>], random: &mut Random) -> Vec<u8> {
    let (mut text, mut slots) = (Vec::new(), 0);
    for &byte in template {
        slots += usize::from(b"%@".contains(&byte));
        match byte {
            b'%' if slots % 2 == 1 => text.extend(number.to_string().bytes()),
            b'%' => text.extend(random.below(1000).to_string().bytes()),
            b'@' if cells.is_empty() || text.len() > 1000 => text.extend(word(number, 8).bytes()),
            b'@' => text.extend(&cells[slots % cells.len()]),
            _ => text.push(byte),
        }
    }
    text
}

fn plain(column: &Column, number: i64, cells: &[Vec<u8>], words: &[Vec<u8>], random: &mut Random) -> Vec<u8> {
    let (style, width) = (column.style, usize::from(column.style % 24));
    let (high, low) = (hash(number), hash(!number));
    let scaled = number as f64 * 10_f64.powi(i32::from(style % 32) - 20);
    let earlier = cells.get(usize::from(column.parents) % cells.len().max(1)).map_or(&[][..], Vec::as_slice);
    let mut list = |item: &dyn Fn(u64) -> String, between: &str| {
        (0..1 + random.below(width + 1)).map(|_| item(random.word())).collect::<Vec<_>>().join(between)
    };
    match column.spelling % 28 {
        0..6 => number.to_string(),
        6 => format!("{number:0width$}"),
        7 | 8 => decimal(number, style),
        9 => format!("{:?}", scaled / 7.0),
        10 => f64::from(scaled as f32).to_string(),
        11 => format!("{:.*}", 12 + width % 12, number as f64 / 100.0),
        12 if style % 4 == 3 => format!("{:E}", scaled / 7.0),
        12 => format!("{:e}", f64::from_bits(if style < 128 { number as u64 } else { high })),
        13 if style < 128 => format!("{number:0width$x}"),
        13 => format!("0x{number:0width$X}"),
        14 => format!(
            "{:08x}-{:04x}-4{:03x}-{:04x}-{:012x}",
            high >> 32,
            high as u16,
            low >> 52,
            number as u16,
            low << 16 >> 16
        ),
        15 => format!("{high:016x}{low:016x}").repeat(1 + width % 5),
        16 => std::net::Ipv4Addr::from(number as u32).to_string(),
        17 | 18 => time(number, style),
        19 => word(number, style % 32),
        20 => format!("/srv/{}/{}/{}", word(number / 64, 9), word(number / 8, 9), word(number, 3)),
        21 => list(&|item| word(item as i64 % (1 + i64::from(style)), 9), " "),
        22 => list(&|item| (item % 1000).to_string(), ";"),
        23 => format!("{high:064b}").replace("00", "Q").replace("11", "z").replace("01", "_"),
        24 => return [earlier, b"@", word(number, 6).as_bytes()].concat(),
        25 => return earlier.to_vec(),
        26 => return fill(&words[usize::from(style) % words.len()], number, cells, random),
        _ => return fill(&words[number as usize % words.len()], number, cells, random),
    }
    .into_bytes()
}

/// The cell of `column` for `number`, in a row that has `cells` so far.
pub fn spell(column: &Column, number: i64, cells: &[Vec<u8>], words: &[Vec<u8>], random: &mut Random) -> Vec<u8> {
    let mut cell = plain(column, number, cells, words, random);
    let pick = |choice: usize| &words[choice % words.len()][..];
    cell = match column.wrapping {
        ..208 => cell,
        208..224 => [pick(column.wrapping.into()), &cell].concat(),
        224..240 => [&cell, pick(column.wrapping.into())].concat(),
        _ => [b"(", &cell[..], b")"].concat(),
    };
    if column.blemish < 128 || random.below(2 << (column.blemish % 8)) > 0 {
        return cell;
    }
    let at = random.below(cell.len() + 1);
    match column.blemish / 8 % 8 {
        0 => cell.clear(),
        1 => cell = b"NULL".into(),
        2 => cell = pick(random.below(64)).into(),
        3 => cell.truncate(at),
        4 => cell.insert(at, random.word() as u8),
        5 => cell.insert(at, b"0-.e 9,+"[random.below(8)]),
        6 => cell.iter_mut().skip(at).take(1).for_each(|byte| *byte ^= 1 << random.below(7)),
        _ => cell = plain(&Column { spelling: column.absence, ..*column }, number, cells, words, random),
    }
    cell
}
