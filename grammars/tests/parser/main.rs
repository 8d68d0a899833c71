//! The grammar language, the parser and the built-in grammars, through the public interface.

mod automata;
mod faults;
mod hints;
mod json;
mod limits;
mod logs;
mod oracles;
mod random;
mod sql;
mod support;
mod tables;
mod unhinted;
