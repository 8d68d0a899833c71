//! Names of streams and of senders.

use std::fmt;
use std::str::FromStr;

/// A stream's name, which is safe as a folder's name, in a URL, in a metric's label and on a terminal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StreamName(String);

impl StreamName {
    const MAX_LENGTH: usize = 128;

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for StreamName {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"._-".contains(&byte);
        // Windows drops a final dot from a folder's name, so two streams would share one.
        let has_sound_ends = !name.starts_with(['.', '-']) && !name.ends_with('.');
        if (1..=Self::MAX_LENGTH).contains(&name.len()) && name.bytes().all(allowed) && has_sound_ends {
            return Ok(Self(name.to_owned()));
        }
        let shown: String = name.chars().take(Self::MAX_LENGTH + 1).collect();
        Err(format!(
            "{shown:?} is not a stream name: use 1 to {} letters, digits, '.', '_' or '-', \
             with no '.' or '-' at the start and no '.' at the end",
            Self::MAX_LENGTH
        ))
    }
}

impl fmt::Display for StreamName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The random name under which a sender's records are counted, across its connections.
pub type SenderId = [u8; 16];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_plain_folder_names_pass() {
        for name in ["app", "web-1.access_log", "_x", &"a".repeat(128)] {
            assert_eq!(name.parse::<StreamName>().unwrap().as_str(), name);
        }
        for name in
            ["", ".", "..", "../x", "a/b", "/a", "a\\b", ".hidden", "-x", "a.", "a\0", "a b", "é", &"a".repeat(129)]
        {
            assert!(name.parse::<StreamName>().is_err(), "{name:?}");
        }
        assert!(!"\x1b[2J".parse::<StreamName>().unwrap_err().contains('\x1b'));
    }
}
