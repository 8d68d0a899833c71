//! Compresses, restores and compares. Four bytes pick the level, the grammar, the layout and the options. The rest is
//! a recipe for a table, or else the text itself.

use gramz_codec::{Encoder, Options, decompress};

use crate::table::{CHOSEN, LAYOUTS, Recipe};

const MEDIUM: u8 = 254;
const LONG: u8 = 255;

pub(crate) fn pack(text: &[u8], options: Options) -> Vec<u8> {
    let mut encoder = Encoder::with_options(Vec::new(), options).expect("the options are in range");
    encoder.read_from(text).expect("any bytes compress");
    encoder.finish().expect("any bytes compress")
}

pub fn run(input: &[u8]) {
    let Some((&[level, grammar, layout, form], rest)) = input.split_first_chunk() else { return };
    // Some models of text take only long texts, for which the high levels are too slow.
    let length = match form {
        LONG if level % 9 < 3 => 700_000,
        MEDIUM | LONG => 80_000,
        _ => 16_000,
    };
    let mut text = match layout % (LAYOUTS + 1) {
        LAYOUTS => rest.to_vec(),
        layout => Recipe::read(rest).text(layout, length),
    };
    let mut options = Options::new().level(crate::level(level));
    if let Some(grammar) = crate::builtin(grammar).filter(|_| grammar >= 128) {
        options = options.grammar(grammar.clone());
    }
    match form {
        1 => text = [0xff, 0xfe].into_iter().chain(text.iter().flat_map(|&byte| [byte, 0])).collect(),
        2 => options = options.parity(5),
        3..12 => options = options.block_size(usize::from(form - 2) << 10),
        _ => {}
    }
    if let Some(path) = std::env::var_os("GRAMZ_FUZZ_TEXT") {
        std::fs::write(path, &text).expect("the text's file is writable");
    }
    assert!(
        decompress(&pack(&text, options)).expect("an archive decodes") == text,
        "an archive decodes to other bytes"
    );
}

pub fn seeds() -> Vec<Vec<u8>> {
    let tables = (0..=255)
        .map(|number| [&[number / LAYOUTS, 0, number % LAYOUTS, number], &Recipe::sample_bytes(number)[..]].concat());
    let texts = (0..).zip(crate::samples(1500)).map(|(number, text)| [&[number, 0, LAYOUTS, 0], &text[..]].concat());
    let chosen = CHOSEN.iter().flat_map(|&recipe| [MEDIUM, LONG].map(|form| [&[2, 0, 0, form], recipe].concat()));
    tables.chain(texts).chain(chosen).collect()
}
