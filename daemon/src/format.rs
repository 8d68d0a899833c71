//! What the protocol and the folder share: numbered kinds, and the difference between damage and a newer version.

use std::{fmt, io};

use gramz_codec::internal::{Decoded, Reader};

/// A reader skips the messages and the commit items from this kind on that it does not know.
pub const FIRST_OPTIONAL: u8 = 0x80;

/// An enum whose numbers are part of a format. The golden tests find its variants through `from_code`.
macro_rules! codes {
    ($(#[$meta:meta])* $visibility:vis enum $name:ident { $($(#[$doc:meta])* $variant:ident = $code:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name {
            $($(#[$doc])* $variant = $code,)*
        }

        impl $name {
            pub(crate) fn from_code(code: u64) -> Option<Self> {
                match code {
                    $($code => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}
pub(crate) use codes;

pub fn array<const N: usize>(reader: &mut Reader) -> Decoded<[u8; N]> {
    let mut array = [0; N];
    array.copy_from_slice(reader.take(N)?);
    Ok(array)
}

/// The bytes break a rule of their format.
pub fn damage(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, error)
}

/// Whether the bytes are at fault, and neither their version nor the system that was to read them.
pub fn is_damage(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof)
}

/// The bytes are sound, and use something that this release does not know. The codec reports that by the same kind.
pub fn newer(what: impl fmt::Display) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, format!("{what} needs a newer version of gramz"))
}

pub fn is_newer(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::Unsupported
}

/// Says where an error arose, and keeps its kind.
pub fn located(place: impl fmt::Display, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{place}: {error}"))
}
