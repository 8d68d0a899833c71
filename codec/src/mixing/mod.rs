//! The parts of a context-mixing coder, all in integers so that every machine computes the same.
//!
//! A *probability* is that of a 1 bit, in units of 2^-16. A *logit* is ln(p / (1 - p)) in units of 2^-8.
//! A model is written once, over [`BitCoder`], and so encodes and decodes alike.

mod coder;
mod counter;
mod history;
mod logistic;
mod mixer;

pub(crate) use coder::{BitCoder, BitDecoder, BitEncoder};
pub(crate) use counter::{Counter, Refiner};
pub(crate) use history::History;
pub(crate) use logistic::{MAX_LOGIT, squash, stretch};
pub(crate) use mixer::Mixer;
