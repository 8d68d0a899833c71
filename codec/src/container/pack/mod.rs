//! From input to archive: `plan` looks at the head, `pipeline` cuts and schedules, `stage` parses and codes one
//! block, and `writer` frames it. `encoder` is the public face of them all, and `audit` takes the same steps and
//! tells of each.

pub(crate) mod audit;
pub(crate) mod encoder;
pub(crate) mod options;
pub(crate) mod pipeline;
pub(crate) mod plan;
pub(crate) mod stage;
pub(crate) mod writer;
