//! Using an archive without unpacking it. Each file adds methods to [`catalog::Archive`].

pub(crate) mod catalog;
mod edit;
pub(crate) mod listing;
mod ranges;
mod resume;
