//! Everything that reads an archive. After a byte that says which, the input is an archive as it is stored, or frames
//! without their lengths and CRCs, which are then added.

use std::io::{self, Cursor};
use std::sync::Arc;

use gramz_codec::internal::{self, Archive, MARKER, Put, Reader, TableRequest};
use gramz_codec::{Level, Options, decompress};

use crate::round_trip::pack;

const INDEX: u8 = 3;
const END: u8 = 4;

/// Each frame as its kind, the length of its fields, those, and its payload. The index is left unpacked.
fn unseal(archive: &[u8]) -> Option<Vec<u8>> {
    let mut open = Vec::new();
    for frame in &crate::pieces(archive, &MARKER)[1..] {
        let mut reader = Reader::new(frame);
        let (kind, header_length) = (reader.byte().ok()?, reader.byte().ok()?);
        let mut header = Reader::new(reader.take(header_length.into()).ok()?);
        if header.varint().ok()? > 0 {
            header.take(4).ok()?;
        }
        reader.take(4).ok()?;
        open.extend([&MARKER[..], &[kind, header.rest().len() as u8], header.rest()].concat());
        if kind == INDEX && reader.rest().first() != Some(&0) {
            let length = reader.count(usize::MAX).ok()?;
            open.push(0);
            open.extend(zstd::bulk::decompress(reader.rest(), length).ok()?);
        } else {
            open.extend(reader.rest());
        }
    }
    Some(open)
}

fn seal(open: &[u8]) -> Vec<u8> {
    let (mut archive, mut chain, mut start, mut index) = (Vec::new(), Vec::new(), 0, 0);
    for frame in crate::pieces(open, &MARKER) {
        let &[kind, length, ref rest @ ..] = frame else { continue };
        let (fields, payload) = rest.split_at(rest.len().min(usize::from(length % 128)));
        let mut header = vec![kind, 0];
        header.put_count(payload.len());
        if !payload.is_empty() {
            header.extend(crc32fast::hash(payload).to_le_bytes());
        }
        if kind == END {
            let mut totals = Reader::new(fields);
            (0..3).for_each(|_| header.put_varint(totals.varint().unwrap_or(0)));
            header.put_count(archive.len() - start);
            header.put_count(archive.len() - index);
            header.extend(crc32fast::hash(&chain).to_le_bytes());
        } else {
            header.extend(fields);
        }
        header[1] = header.len() as u8 - 2;
        let crc = crc32fast::hash(&header).to_le_bytes();
        index = if kind == INDEX { archive.len() } else { index };
        chain.extend(crc);
        archive.extend([&MARKER[..], &header, &crc, payload].concat());
        if kind == END {
            (start, chain) = (archive.len(), Vec::new());
        }
    }
    archive
}

pub fn run(input: &[u8]) {
    let Some((&choice, rest)) = input.split_first() else { return };
    let stored = if choice % 2 == 0 { rest.to_vec() } else { seal(rest) };
    let restored = decompress(&stored).ok();
    if internal::test(&stored[..], 1).is_ok_and(|it| it.faults.is_empty() && it.padding == 0 && !it.is_envelope) {
        assert!(restored.is_some(), "an archive passes the test and does not decode");
    }
    let mut saved = Vec::new();
    if let (Ok(findings), Some(restored)) = (internal::recover(Cursor::new(&stored), 1, &mut saved), &restored) {
        assert!(!findings.faults.is_empty() || saved == *restored, "recovery finds no fault and gives other bytes");
    }

    if let Ok((mut reader, _)) = internal::read_file(Cursor::new(&stored), 1, Arc::new(drop)) {
        drop(io::copy(&mut reader, &mut io::sink()));
    }

    let Ok(mut archive) = Archive::open_repairing(Cursor::new(&stored), Arc::new(drop)) else { return };
    let (listing, place, sink) = (archive.listing(), u64::from(choice / 8), &mut io::sink());
    let options = Options::new().level(Level::new(1));
    let mut edited = Vec::new();
    let is_edited = match choice / 2 % 4 {
        0 => {
            for (table, create) in listing.dump.tables.iter().zip([false, true, false, true]) {
                let request = TableRequest { names: vec![table.name.clone()], create, with_children: create };
                drop(archive.write_tables(&request, 1, sink, |_| {}));
            }
            false
        }
        1 => {
            drop(archive.write_lines(place..=2 * place, 1, sink));
            drop(archive.write_bytes(50 * place..100 * place, 1, sink));
            drop((archive.part(2, place), archive.attachments(1)));
            false
        }
        2 => archive.append(&b"1,more\n"[..], &options, &mut edited).is_ok(),
        _ => archive.alter(place..=place + 2, &b"other"[..], &options, &mut edited).is_ok(),
    };
    if is_edited && restored.is_some() {
        decompress(&edited).expect("an edit of a sound archive is sound");
    }
}

pub fn seeds() -> Vec<Vec<u8>> {
    let mut texts = crate::samples(2500);
    texts.push([0xff, 0xfe].into_iter().chain(texts[2].iter().flat_map(|&byte| [byte, 0])).collect());
    texts.push(Vec::new());
    let mut seeds = Vec::new();
    for (text, number) in texts.iter().zip(0_u8..) {
        let options = Options::new().level(Level::new(1)).block_size(1024);
        let archive = match number % 4 {
            0 => pack(text, options.parity(10)),
            1 => pack(text, options.grammar(crate::grammar::counted())),
            2 => pack(&text[..text.len() / 2], options).repeat(2),
            _ => pack(text, options),
        };
        seeds.push([&[2 * number], &archive[..]].concat());
        seeds
            .extend(unseal(&archive).iter().flat_map(|open| [1, 11, 21, 31].map(|use_| [&[use_], &open[..]].concat())));
    }
    seeds
}
