//! Notes which of the format's choices the decoders on this thread meet.

use std::cell::RefCell;
use std::collections::BTreeMap;

/// For each choice, its numbers and whether each was met.
type Census = BTreeMap<&'static str, BTreeMap<usize, bool>>;

thread_local! {
    static CENSUS: RefCell<Option<Census>> = const { RefCell::new(None) };
}

pub fn note(choice: &'static str, number: usize, all: impl IntoIterator<Item = usize>) {
    CENSUS.with_borrow_mut(|census| {
        let Some(census) = census else { return };
        let numbers = census.entry(choice).or_insert_with(|| all.into_iter().map(|number| (number, false)).collect());
        numbers.insert(number, true);
    });
}

/// Runs `decode`, and names the numbers that it did not meet, of the choices that it did.
pub fn missed_by(decode: impl FnOnce()) -> Vec<String> {
    CENSUS.set(Some(Census::new()));
    decode();
    let census = CENSUS.take().expect("censuses do not nest");
    assert!(!census.is_empty(), "nothing was decoded");
    let missed = census.iter().flat_map(|(choice, numbers)| {
        numbers.iter().filter(|(_, is_met)| !**is_met).map(move |(number, _)| format!("{choice} {number}"))
    });
    missed.collect()
}
