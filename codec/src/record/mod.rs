//! Record mode: each record can be decoded the moment it arrives.
//!
//! A [`RecordEncoder`] and a [`RecordDecoder`] learn in step, in bounded memory, from the records that pass between
//! them. A trained [`Model`] gives them a head start, and also codes fully independent records.
//!
//! ```
//! use gramz_codec::record::{Event, RecordDecoder, RecordEncoder};
//!
//! let mut wire = Vec::new();
//! let mut encoder = RecordEncoder::new(None, None);
//! encoder.encode(b"job 17 finished in 0.25 s\n", &mut wire)?;
//! encoder.sync(&mut wire);
//!
//! let mut decoder = RecordDecoder::new(None);
//! decoder.feed(&wire);
//! assert_eq!(decoder.next_event()?, Some(Event::Record(b"job 17 finished in 0.25 s\n")));
//! assert_eq!(decoder.next_event()?, Some(Event::Marker { records: 1 }));
//! assert_eq!(decoder.next_event()?, None);
//! # Ok::<(), gramz_codec::record::RecordError>(())
//! ```

// `compose` turns a record into choices and `reader` turns them back. Both change the same `state`.
mod bulky;
mod code;
mod compose;
mod decoder;
mod encoder;
mod error;
mod frame;
mod independent;
mod length;
mod model;
mod reader;
mod state;
mod train;

#[cfg(test)]
mod tests;

pub use decoder::{Event, RecordDecoder};
pub use encoder::RecordEncoder;
pub use error::RecordError;
pub use independent::{IndependentDecoder, IndependentEncoder};
pub use model::{Model, ModelId};

/// The most bytes in one record, or in one escape.
pub const MAX_RECORD_SIZE: usize = 1 << 20;

/// The most records between two sync markers.
pub const MARKER_INTERVAL: u64 = 256;
