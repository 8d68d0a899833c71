//! The daemon's counters, in Prometheus's text format.

use std::fmt::Write;
use std::sync::atomic::{AtomicU64, Ordering};

#[derive(Default)]
pub struct Counter(AtomicU64);

impl Counter {
    pub fn add(&self, amount: u64) {
        self.0.fetch_add(amount, Ordering::Relaxed);
    }

    pub fn get(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}

macro_rules! counters {
    ($($name:ident: $help:literal,)*) => {
        #[derive(Default)]
        pub struct Metrics {
            $(#[doc = $help] pub $name: Counter,)*
        }

        impl Metrics {
            pub fn render(&self, out: &mut String) {
                $(put(out, concat!(stringify!($name), "_total"), "counter", $help, [(String::new(), self.$name.get())]);)*
            }
        }
    };
}

counters! {
    received_bytes: "Bytes read from all sockets.",
    sent_bytes: "Bytes written to all sockets.",
    records: "Records stored.",
    record_bytes: "Bytes in the records stored.",
    cut_records: "Ingested records that lost their end, being over the limit.",
    split_lines: "Lines over the limit that came by HTTP, and were stored whole as several records.",
    dropped_datagrams: "Datagrams that found no room in the kernel, in the daemon or on the disk.",
    dropped_records: "Records from ingest connections that could not be stored.",
    served_records: "Records given to readers.",
    unparsed_records: "Records received in record mode that the sender's grammar rejected.",
    unparsed_block_bytes: "Bytes received in blocks that the sender's grammar rejected.",
    unparsed_sealed_bytes: "Bytes that the stream's grammar rejected at sealing.",
    sync_failures: "Connections ended by a sync marker or another check that did not match.",
    refusals: "Connections and requests refused, for any reason.",
    commits: "Writes to a log, each with one sync.",
    write_failures: "Commits and seals that the disk refused.",
    sealed_files: "Files sealed.",
    sealed_bytes: "Bytes in the files sealed.",
    expired_files: "Sealed files removed by retention.",
    reloads: "Times that new settings were taken.",
    reload_failures: "Times that new settings were bad, and the old ones were kept.",
}

/// Appends one metric. Each sample is its labels, braces included, and its value.
pub fn put(out: &mut String, name: &str, kind: &str, help: &str, samples: impl IntoIterator<Item = (String, u64)>) {
    _ = writeln!(out, "# HELP gramz_{name} {help}\n# TYPE gramz_{name} {kind}");
    for (labels, value) in samples {
        _ = writeln!(out, "gramz_{name}{labels} {value}");
    }
}
