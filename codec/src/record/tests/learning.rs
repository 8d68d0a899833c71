//! What the model learns.
