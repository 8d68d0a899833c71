//! The names that rotation gives to a log's earlier files, and the order of those files.

use std::cmp::Reverse;
use std::time::SystemTime;

/// A number of this many digits is a date, or a count of seconds.
const DATE_DIGITS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    Plain,
    Gzip,
    Zstd,
    /// Another compressor, whose files cannot be read.
    Other,
}

/// What sets a rotated file's name apart from its log's.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stamp {
    is_date: bool,
    numbers: Vec<u64>,
}

/// The name without the extension of a compressor.
pub fn unpacked(name: &str) -> (&str, Packing) {
    match name.rsplit_once('.') {
        Some((stem, "gz")) => (stem, Packing::Gzip),
        Some((stem, "zst")) => (stem, Packing::Zstd),
        Some((stem, "xz" | "bz2" | "lz4" | "zip" | "gmz")) => (stem, Packing::Other),
        _ => (name, Packing::Plain),
    }
}

/// The logs of which this may be a rotated file: `app.log` for `app.log.1`, `app.log-20260301.gz` or `app.2.log`.
pub fn origins(name: &str) -> Vec<(String, Stamp)> {
    let (stem, packing) = unpacked(name);
    let before_extension = stem.rfind('.').map(|dot| stem.split_at(dot));
    let mut origins = Vec::new();
    for (front, extension) in [(stem, "")].into_iter().chain(before_extension) {
        for (at, separator) in front.match_indices(['.', '-', '_']).filter(|&(at, _)| at > 0) {
            // `worker-2` is more likely another log than an earlier file of `worker`.
            let stamp = stamp(&front[at + 1..]).filter(|stamp| stamp.is_date || separator == ".");
            origins.extend(stamp.map(|stamp| (format!("{}{extension}", &front[..at]), stamp)));
        }
    }
    let bare = stem.strip_suffix(".old").or((packing != Packing::Plain).then_some(stem));
    origins.extend(bare.map(|origin| (origin.to_owned(), Stamp::default())));
    origins
}

fn stamp(text: &str) -> Option<Stamp> {
    let numbers = text.split(['.', '-', '_', ':', 'T']).map(|digits| digits.parse().ok()).collect::<Option<_>>()?;
    Some(Stamp { is_date: text.bytes().filter(u8::is_ascii_digit).count() >= DATE_DIGITS, numbers })
}

/// Sorts one log's rotated files, the oldest first.
///
/// Names count for more than times of change, since compressing a file may give it a new one.
pub fn sort<T>(files: &mut [T], facts: impl Fn(&T) -> (Stamp, Packing, SystemTime)) {
    let stamps = Vec::from_iter(files.iter().map(|file| facts(file).0));
    if stamps.iter().any(|stamp| stamp.numbers.is_empty() || stamp.is_date != stamps[0].is_date) {
        return files.sort_by_cached_key(|file| facts(file).2);
    }
    files.sort_by_cached_key(|file| facts(file).0);
    // logrotate gives the highest number to the oldest file, and some libraries to the newest.
    let counts_up = files.windows(2).all(|pair| {
        let [(_, packing, time), (_, next_packing, next_time)] = [facts(&pair[0]), facts(&pair[1])];
        packing == next_packing && time < next_time
    });
    if !counts_up && stamps.iter().all(|stamp| !stamp.is_date) {
        files.sort_by_cached_key(|file| Reverse(facts(file).0));
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    fn stamp_of(name: &str) -> Option<Stamp> {
        origins(name).into_iter().find(|(origin, _)| origin == "app.log").map(|(_, stamp)| stamp)
    }

    #[test]
    fn rotated_files_are_told_from_other_logs() {
        for name in
            ["app.log.1", "app.log.12.gz", "app.log-20260301.zst", "app.log.2026-03-01_14", "app.3.log", "app.log.old"]
        {
            assert!(stamp_of(name).is_some(), "{name}");
        }
        assert!(stamp_of("app-2026-03-01T14-00-00.000.log.gz").is_some());
        for name in ["app.log", "app-2.log", "app.error.log", "app.log.swp", "app.log2", "myapp.log.1", "app.log."] {
            assert_eq!(stamp_of(name), None, "{name}");
        }
    }

    #[test]
    fn the_oldest_file_comes_first() {
        let cases: [&[(&str, u64)]; 4] = [
            &[("app.log.10.gz", 5), ("app.log.2.gz", 9), ("app.log.1", 7)],
            &[("app.log.1", 1), ("app.log.2", 2)],
            &[("app.log.2026-03-01.9", 3), ("app.log.2026-03-01.10", 3), ("app.log.2026-03-02", 1)],
            &[("app.log.old", 1), ("app.log.1", 2)],
        ];
        for expected in cases {
            let mut files = Vec::from_iter(expected.iter().rev().copied());
            sort(&mut files, |&(name, time)| {
                (stamp_of(name).unwrap(), unpacked(name).1, SystemTime::UNIX_EPOCH + Duration::from_secs(time))
            });
            assert_eq!(files, expected);
        }
    }
}
