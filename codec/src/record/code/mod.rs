//! Record mode's entropy code: adaptive probabilities, and the range coder that spends them.

pub(super) mod odds;
pub(super) mod range;
