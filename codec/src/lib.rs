//! Lossless compression of dumps, tables and logs by grammar.

mod block;
mod column;
mod container;
mod entropy;
mod level;
mod mixing;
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
pub use gramz_grammars::Grammar;
pub use level::Level;

/// What the other crates of gramz need. It is no part of the API, and changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::block::{account, decode as decode_block};
    pub use crate::column::ColumnAccount;
    pub use crate::column::head::{pack as pack_head, unpack as unpack_head};
    pub use crate::container::access::catalog::Archive;
    pub use crate::container::access::listing::{BlockListing, Listing, TableListing};
    pub use crate::container::format::frame::MARKER;
    pub use crate::container::format::header::Extent;
    pub use crate::container::pack::audit::{Auditor, BlockParse, as_text, audit};
    pub use crate::container::pack::encoder::attach;
    pub use crate::container::salvage::{Findings, Loss, recover, test};
    pub use crate::entropy::bits::{BitWriter, word_at};
    pub use crate::entropy::huffman::prefix_code;
    pub use crate::wire::{Corrupt, Decoded, Put, Reader, ensure};
}
