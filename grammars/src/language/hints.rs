//! The tags that mean something to gramz.

use super::ast::Syntax;
use crate::note::NoteKind;
use crate::token::LengthSpelling;

/// A variable's place among those of its grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable(pub u8);

/// docs/grammars.md says what each hint means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    Record,
    Field,
    Text,
    Raw,
    Column,
    Name,
    Key,
    Scope,
    Table,
    Preamble,
    Length(LengthSpelling),
    Counted,
    Variant,
    Detect,
    /// Like `Counted`, but of any length, and records may end inside.
    Streamed,
    RowsOf,
    Bulk,
    Strict,
    Outline,
    Variable(Access, Variable),
    Spelling(Spelling),
    Note(NoteKind),
}

/// What a hint does with a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Keep,
    Set,
    Copy,
    Is,
    Recall,
}

/// How a piece of a name's spelling adds to the name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Part,
    Quote,
    Lower,
    Upper,
    Implied,
}

/// Hints after the first release start with this, so that none gives a meaning to a tag that a grammar had already.
pub(crate) const RESERVED_TAGS: &str = "#gramz_";
const ACCESSES: [(&str, Access); 5] = [
    ("keep_", Access::Keep),
    ("set_", Access::Set),
    ("copy_", Access::Copy),
    ("is_", Access::Is),
    ("recall_", Access::Recall),
];

/// What a tag does with which variable, if it names one.
pub(crate) fn variable_of(tag: &str) -> Option<(Access, &str)> {
    let rest = tag.strip_prefix(RESERVED_TAGS)?;
    ACCESSES.iter().find_map(|&(prefix, access)| Some((access, rest.strip_prefix(prefix)?)))
}

impl Hint {
    /// `variables` are the names of the grammar's variables.
    pub(crate) fn named(tag: &str, variables: &[&str]) -> Option<Self> {
        if let Some((access, name)) = variable_of(tag) {
            let place = variables.iter().position(|&known| known == name)?;
            return Some(Self::Variable(access, Variable(place as u8)));
        }
        Some(match tag {
            "#record" => Self::Record,
            "#field" => Self::Field,
            "#text" => Self::Text,
            "#raw" => Self::Raw,
            "#column" => Self::Column,
            "#name" => Self::Name,
            "#key" => Self::Key,
            "#scope" => Self::Scope,
            "#table" => Self::Table,
            "#preamble" => Self::Preamble,
            "#length_le" => Self::Length(LengthSpelling::LittleEndian),
            "#length_be" => Self::Length(LengthSpelling::BigEndian),
            "#length_dec" => Self::Length(LengthSpelling::Decimal),
            "#length_oct" => Self::Length(LengthSpelling::Octal),
            "#counted" => Self::Counted,
            "#variant" => Self::Variant,
            "#detect" => Self::Detect,
            "#gramz_counted" => Self::Streamed,
            "#gramz_rows_of" => Self::RowsOf,
            "#gramz_bulk" => Self::Bulk,
            "#gramz_strict" => Self::Strict,
            "#gramz_outline" => Self::Outline,
            "#gramz_part" => Self::Spelling(Spelling::Part),
            "#gramz_quote" => Self::Spelling(Spelling::Quote),
            "#gramz_lower" => Self::Spelling(Spelling::Lower),
            "#gramz_upper" => Self::Spelling(Spelling::Upper),
            "#gramz_implied" => Self::Spelling(Spelling::Implied),
            _ => Self::Note(NoteKind::named(tag.strip_prefix(RESERVED_TAGS)?)?),
        })
    }

    /// Whether the hint's term is its argument, and is not matched against the input.
    pub(crate) fn takes_words(self) -> bool {
        match self {
            Self::Variable(Access::Set | Access::Copy | Access::Is, _) | Self::Spelling(Spelling::Implied) => true,
            Self::Note(kind) => kind.takes_words(),
            _ => false,
        }
    }

    /// Whether the hint gives the rest of its sequence streams of its own.
    pub(crate) fn opens_scope(self) -> bool {
        matches!(self, Self::Key | Self::Scope | Self::Table | Self::RowsOf)
    }

    pub(crate) fn is_counted(self) -> bool {
        matches!(self, Self::Counted | Self::Streamed)
    }
}

/// Which of the hints about tables a grammar uses.
#[derive(Clone, Copy, Debug, Default)]
pub struct TableHints {
    pub has_tables: bool,
    pub has_notes: bool,
    /// Whether a table's whole name has a database, and a schema.
    pub has_databases: bool,
    pub has_schemas: bool,
}

impl TableHints {
    pub(crate) fn of(syntax: &Syntax) -> Self {
        let hints = syntax.hints();
        Self {
            has_tables: hints.iter().any(|hint| matches!(hint, Hint::Table | Hint::RowsOf)),
            has_notes: hints.iter().any(|hint| matches!(hint, Hint::Note(_))),
            has_databases: hints.contains(&Hint::Note(NoteKind::Database)),
            has_schemas: hints.contains(&Hint::Note(NoteKind::Schema)),
        }
    }
}
