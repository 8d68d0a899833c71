//! The grammar language, the parser and the built-in grammars, through the public interface.

mod automata;
mod dialects;
mod faults;
mod hints;
mod json;
mod limits;
mod logs;
mod long;
mod oracles;
mod pg_archive;
mod random;
mod sql;
mod support;
mod tables;
mod unhinted;
