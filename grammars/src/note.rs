//! What a grammar says about a dump's statements: which table each is about, and what that table needs of it.

use std::ops::Range;

/// The parts of a name without their quotes, outermost first.
pub type Name = Vec<Vec<u8>>;

/// A record that has notes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// It is empty if the notes stand between two records.
    pub range: Range<usize>,
    pub notes: Vec<Note>,
    /// False if the record was cut for its length, so that the range is only a piece of it.
    pub is_whole: bool,
}

impl Statement {
    pub fn notes_of(&self, kind: NoteKind) -> impl Iterator<Item = &Note> {
        self.notes.iter().filter(move |note| note.kind == kind)
    }

    pub fn has(&self, kind: NoteKind) -> bool {
        self.notes_of(kind).next().is_some()
    }
}

/// One use of a hint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub kind: NoteKind,
    /// What the hint's term matched.
    pub range: Range<usize>,
    /// The name as the input spells it, or the hint's words. Other kinds have none.
    pub text: Vec<u8>,
    pub name: Name,
}

macro_rules! note_kinds {
    ($($argument:ident { $($(#[$doc:meta])* $kind:ident = $tag:literal,)* })*) => {
        /// The hints `#gramz_…` that make notes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum NoteKind {
            $($($(#[$doc])* $kind,)*)*
        }

        impl NoteKind {
            pub(crate) fn named(tag: &str) -> Option<Self> {
                match tag {
                    $($($tag => Some(Self::$kind),)*)*
                    _ => None,
                }
            }

            fn argument(self) -> Argument {
                match self {
                    $($(Self::$kind => Argument::$argument,)*)*
                }
            }
        }
    };
}

#[derive(PartialEq)]
enum Argument {
    Name,
    Words,
    None,
}

note_kinds! {
    Name {
        /// The database of the names that follow.
        Database = "database",
        /// A schema in which the names that follow are looked up. A record may list several.
        Schema = "schema",
        /// The table that the record's doubt, pair or entry is about.
        For = "for",
        /// The record announces rows that come later, under this key.
        Entry = "entry",
        /// A little-endian number: the dump is complete only with so many notes of `Item`.
        Total = "total_le",
        Create = "create",
        /// The record removes all the table's rows.
        Clears = "clears",
        /// The record changes the rows that the table has so far. An empty name stands for every table.
        Changes = "changes",
        /// The record comes with the rows of this table, or of the table that this sequence belongs to.
        With = "with",
        /// The record is a further part of the definition of this table, sequence or index.
        Alter = "alter",
        /// The record is about this table, but is never printed: a trigger, say.
        Extra = "extra",
        Sequence = "sequence",
        /// The record creates something that is never printed: a type or a function, say.
        Define = "define",
        /// The record creates a schema.
        Namespace = "namespace",
        /// This sequence or index belongs to the record's table.
        Owns = "owns",
        Needs = "needs",
        /// Like `Needs`, for a word that may as well be a column's name or a keyword.
        Uses = "uses",
        PartitionOf = "partition_of",
        Inherits = "inherits",
    }
    Words {
        /// The record starts a dump, which is whole only with an `Ending` of the same words.
        Heading = "heading",
        Ending = "ending",
        /// The record is printed if anything is, between it and the `Close` of the same words.
        Open = "open",
        Close = "close",
        /// The grammar is not sure what the input means from here on, or else for the tables named by `For`.
        Doubt = "doubt",
        /// Whoever asks for a table is told these words.
        Warn = "warn",
        /// These words are printed here, though the input lacks them.
        Insert = "insert",
    }
    None {
        /// The record is a setting, which all that follows needs.
        Setting = "setting",
        /// The same for a setting that only definitions need.
        CreateSetting = "create_setting",
        /// The record makes the client change to its `Database`.
        Use = "use",
        /// The settings so far end here.
        Session = "session",
        /// The table before the record has had all its rows.
        Last = "last",
        Item = "item",
        /// This dump may return to a table at any time.
        Interleaved = "interleaved",
        /// The term is not printed.
        Omit = "omit",
    }
}

impl NoteKind {
    pub(crate) fn takes_name(self) -> bool {
        self.argument() == Argument::Name
    }

    pub(crate) fn takes_words(self) -> bool {
        self.argument() == Argument::Words
    }

    /// Whether it only changes how a record is printed, which an encoder need not know.
    pub(crate) fn is_for_printing(self) -> bool {
        matches!(self, Self::Omit | Self::Insert)
    }
}
