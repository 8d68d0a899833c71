//! The format's numbered choices, such as a block's codec or a column's model. A later release may add to each.

use crate::wire::Corrupt;

/// Why a block does not decode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    #[error(transparent)]
    Corrupt(#[from] Corrupt),
    /// A number that this release has no meaning for. Behind a sound checksum it comes from a later one.
    #[error("{choice} {number}")]
    Unknown { choice: &'static str, number: u8 },
}

/// Declares a choice that is stored as one byte. A number keeps its meaning for good.
macro_rules! numbered {
    ($(#[$doc:meta])* $visibility:vis enum $name:ident as $choice:literal { $($variant:ident = $number:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name {
            $($variant = $number,)*
        }

        impl $name {
            $visibility fn take(reader: &mut $crate::wire::Reader) -> Result<Self, $crate::numbered::Unreadable> {
                let choice = match reader.byte()? {
                    $($number => Self::$variant,)*
                    number => return Err($crate::numbered::Unreadable::Unknown { choice: $choice, number }),
                };
                $crate::numbered::witness!($choice, choice, [$($number),*]);
                Ok(choice)
            }
        }
    };
}

/// Tells the test of the golden files that a decoder met this `number`, among `all` that the choice has.
macro_rules! witness {
    ($choice:literal, $number:expr, $all:expr) => {
        #[cfg(test)]
        $crate::golden::census::note($choice, $number as usize, $all);
    };
}

pub(crate) use {numbered, witness};
