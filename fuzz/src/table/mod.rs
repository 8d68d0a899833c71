//! Tables and logs from a few bytes. Mutating a text hardly ever gives hundreds of rows that follow a rule, and the
//! models take nothing less.

mod cell;
mod number;

use gramz_benches::sample::Random;

use crate::SEPARATOR;

/// How many ways there are to write rows down.
pub const LAYOUTS: u8 = 8;
const MAX_COLUMNS: usize = 12;

/// Recipes for what chance seldom gives: a product, a sum, a quote, sorted paths, and prose.
pub const CHOSEN: [&[u8]; 5] = [
    &[1, 80, 0, 0, 9, 0, 0, 0, 0, 0, 0, 0, 7, 0, 0, 0, 0, 0, 0, 11, 1, 16, 0, 0, 0, 0, 0],
    &[2, 80, 0, 0, 9, 0, 0, 0, 0, 0, 0, 0, 9, 0, 0, 0, 0, 0, 0, 10, 0, 16, 0, 0, 0, 0, 0],
    &[3, 60, 0, 0, 160, 0, 19, 9, 0, 0, 0, 0, 160, 0, 24, 0, 0, 0, 0],
    &[4, 255, 0, 1, 0, 0, 20, 0, 0, 0, 0, 0, 3, 0, 0, 0, 0, 0, 0],
    &[5, 255, 0, 0, 0, 0, 21, 47, 0, 0, 0, 0, 3, 0, 0, 0, 0, 0, 0],
];

/// How one column's cells come about. Any bytes will do.
#[derive(Clone, Copy)]
struct Column {
    law: u8,
    /// How large the numbers are.
    size: u8,
    /// Two earlier columns, in four bits each.
    parents: u8,
    spelling: u8,
    style: u8,
    wrapping: u8,
    /// How often, and how, a cell breaks the rule.
    blemish: u8,
    /// How often the row lacks the column.
    absence: u8,
}

pub struct Recipe {
    seed: u8,
    rows: usize,
    rows_per_table: usize,
    columns: Vec<Column>,
    /// What cells may hold besides numbers. There is at least one.
    words: Vec<Vec<u8>>,
}

impl Recipe {
    /// Three bytes for the table, eight for each column, a separator, and words with `|` between them.
    pub fn read(bytes: &[u8]) -> Self {
        let pieces = crate::pieces(bytes, SEPARATOR);
        let (&[seed, rows, tables], columns) = pieces[0].split_first_chunk().unwrap_or((&[0; 3], &[]));
        let column = |&[law, size, parents, spelling, style, wrapping, blemish, absence]: &[u8; 8]| Column {
            law,
            size,
            parents,
            spelling,
            style,
            wrapping,
            blemish,
            absence,
        };
        Self {
            seed,
            rows: 1 + usize::from(rows).pow(2) / 8,
            rows_per_table: if tables < 192 { usize::MAX } else { 1 + usize::from(tables - 192).pow(2) / 16 },
            columns: columns.as_chunks().0.iter().take(MAX_COLUMNS).map(column).collect(),
            words: pieces[pieces.len() - 1].split(|&byte| byte == b'|').map(<[u8]>::to_vec).collect(),
        }
    }

    pub fn sample_bytes(number: u8) -> Vec<u8> {
        let mut random = Random(number.into());
        let (rows, columns) = (30 + random.below(170) as u8, 1 + random.below(6));
        let mut bytes = vec![number, rows, random.word() as u8];
        bytes.extend(random.bytes(8 * columns));
        let words =
            b"job % took % ms|NULL|user @ left room % at %|-0|1e5|@.%@example.org|\\N|[%/%]|007|ann|got @ from @";
        [&bytes, SEPARATOR, words].concat()
    }

    pub fn sample(number: u8) -> Self {
        Self::read(&Self::sample_bytes(number))
    }

    /// The rows in `layout`, up to about `length` bytes.
    pub fn text(&self, layout: u8, length: usize) -> Vec<u8> {
        let mut random = Random(self.seed.into());
        let mut numbers = vec![Vec::new(); self.columns.len()];
        let mut text = Vec::new();
        for row in 0..self.rows {
            let mut cells: Vec<Vec<u8>> = Vec::new();
            for (place, column) in self.columns.iter().enumerate() {
                let number = number::next(column, &numbers[..place], &numbers[place], &mut random);
                numbers[place].push(number);
                cells.push(cell::spell(column, number, &cells, &self.words, &mut random));
            }
            let mut is_present =
                |column: &Column| column.absence < 200 || random.below(56) > usize::from(column.absence - 200);
            let cells = (0..).zip(cells).filter(|&(place, _)| is_present(&self.columns[place])).collect();
            self.put_row(layout, row, cells, &mut text);
            if text.len() >= length {
                break;
            }
        }
        text.extend(if layout == 5 { &b"{}]\n"[..] } else { b"" });
        text
    }

    fn put_row(&self, layout: u8, row: usize, cells: Vec<(usize, Vec<u8>)>, text: &mut Vec<u8>) {
        let (table, opens) = (row / self.rows_per_table, row.is_multiple_of(self.rows_per_table));
        let only_if = |condition: bool, text: String| if condition { text } else { String::new() };
        let names = || (0..self.columns.len()).map(|place| format!("c{place}")).collect::<Vec<_>>().join(",");
        let clock = || format!("{:02}:{:02}:{:02}", row / 3600, row / 60 % 60, row % 60);
        let (start, between, quote, end) = match layout {
            0 => (only_if(row == 0, names() + "\n"), ",", Some(b'"'), "\n"),
            1 => {
                let before = if row == 0 { "--\n-- PostgreSQL database dump\n--\n" } else { "\\.\n" };
                (
                    only_if(
                        opens,
                        format!(
                            "{before}COPY t{table} ({}) FROM stdin;\n",
                            if opens { names() } else { String::new() }
                        ),
                    ),
                    "\t",
                    None,
                    "\n",
                )
            }
            2 => {
                let before = only_if(row == 0, "PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\n".into());
                (format!("{before}INSERT INTO t{table} VALUES("), ",", Some(b'\''), ");\n")
            }
            3 => {
                let before = if row == 0 { "-- MySQL dump 10.13\n" } else { ";\n" };
                (
                    if opens { format!("{before}INSERT INTO `t{table}` VALUES (") } else { ",(".into() },
                    ",",
                    Some(b'\''),
                    ")",
                )
            }
            4 => (format!("{{\"t{table}\":{{"), ",", Some(b'"'), "}}\n"),
            5 => (only_if(row == 0, "[".into()) + "{", ", ", Some(b'"'), "},\n"),
            6 => (format!("Mar  1 {} host app{table}[7]: ", clock()), " ", None, "\n"),
            _ => (String::new(), " ", None, "\n"),
        };
        let field = |(place, cell): (usize, Vec<u8>)| {
            let key = only_if(matches!(layout, 4 | 5), format!("\"c{place}\":"));
            let is_bare = cell == b"NULL" || cell.iter().all(|byte| b"0123456789.-+e".contains(byte));
            let quote = quote.filter(|_| !is_bare && (layout != 0 || cell.contains(&b',')));
            [key.as_bytes(), quote.as_slice(), &cell, quote.as_slice()].concat()
        };
        let fields: Vec<Vec<u8>> = cells.into_iter().map(field).collect();
        text.extend([start.as_bytes(), &fields.join(between.as_bytes()), end.as_bytes()].concat());
    }
}
