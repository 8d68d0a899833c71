//! Lossless compression of dumps, tables and logs by grammar.
//!
//! [`compress`] and [`decompress`] work in memory. An [`Encoder`] and a [`Decoder`] stream, in bounded memory and on
//! any number of threads. They write and read the archives of the `gramz` command. Any bytes come back exactly.
//!
//! ```
//! use std::io::Write;
//!
//! use gramz_codec::{Encoder, Grammar, Options};
//!
//! let log: String = (0..2000).map(|job| format!("job={job} ms={}\n", job % 70)).collect();
//! let source = r#"
//!     log    = { ("job=" ~ number ~ " ms=" ~ number ~ NEWLINE)* }
//!     number = @{ ASCII_DIGIT+ }
//! "#;
//! // Without a grammar, the encoder picks a built-in one.
//! let options = Options::new().grammar(Grammar::compile("jobs", source, None)?).verify(true);
//!
//! let mut encoder = Encoder::with_options(Vec::new(), options)?;
//! encoder.write_all(log.as_bytes())?;
//! let (archive, report) = encoder.finish_with_report()?;
//!
//! assert_eq!(report.parsed_bytes, report.original_bytes);
//! assert_eq!(gramz_codec::decompress(&archive)?, log.as_bytes());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`record`] codes one record at a time, for sockets and queues.

// The way of the data: `container` cuts the input, `block` turns a parse into a `column`, whose models leave `series`
// and `text`, and those end in `entropy` codes or in `mixing`.
mod block;
mod column;
mod container;
mod entropy;
mod estimate;
#[cfg(test)]
mod golden;
mod level;
mod mixing;
mod numbered;
mod prefetch;
pub mod record;
mod series;
#[cfg(test)]
mod testing;
mod text;
mod wire;

pub use container::error::{Error, Result};
pub use container::pack::encoder::{Encoder, compress};
pub use container::pack::options::Options;
pub use container::pack::writer::Report;
pub use container::unpack::decoder::{Decoder, decompress};
pub use gramz_grammars::{Grammar, GrammarError};
pub use level::Level;

/// What the other crates of gramz need. It is no part of the API, and changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::block::{account, decode as decode_block};
    pub use crate::column::ColumnAccount;
    pub use crate::column::head::{pack as pack_head, unpack as unpack_head};
    pub use crate::container::access::catalog::Archive;
    pub use crate::container::access::listing::{BlockListing, Listing};
    pub use crate::container::format::frame::MARKER;
    pub use crate::container::format::header::Extent;
    pub use crate::container::pack::audit::{Auditor, BlockParse, as_text, audit};
    pub use crate::container::pack::encoder::{attach, insist_on_complete};
    pub use crate::container::salvage::*;
    pub use crate::container::stored::*;
    pub use crate::container::tables::list::{DoubtListing, TableList, TableListing, require_complete};
    pub use crate::container::tables::select::TableRequest;
    pub use crate::entropy::bits::{BitWriter, word_at};
    pub use crate::entropy::huffman::prefix_code;
    pub use crate::wire::{Corrupt, Decoded, Put, Reader, ensure};
}
