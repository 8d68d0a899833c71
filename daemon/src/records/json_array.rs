//! Splits a body that is one JSON array of objects, as many log shippers send, into a line for each object.

use serde_json::value::RawValue;

/// Follows a body as it arrives, to tell early that it is no such array and need not be held.
#[derive(Default)]
pub struct Watch {
    depth: usize,
    has_opened: bool,
    text: Text,
    has_failed: bool,
}

/// Whether a byte of JSON lies in a string.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Text {
    #[default]
    Outside,
    Inside,
    Escaped,
}

impl Text {
    fn after(self, byte: u8) -> Self {
        match (self, byte) {
            (Self::Outside, b'"') | (Self::Escaped, _) => Self::Inside,
            (Self::Inside, b'"') => Self::Outside,
            (Self::Inside, b'\\') => Self::Escaped,
            _ => self,
        }
    }
}

impl Watch {
    /// Whether the body can still be one array of objects after these bytes.
    pub fn feed(&mut self, bytes: &[u8]) -> bool {
        self.has_failed = self.has_failed || !bytes.iter().all(|&byte| self.step(byte));
        !self.has_failed
    }

    fn step(&mut self, byte: u8) -> bool {
        let before = self.text;
        self.text = before.after(byte);
        match (self.depth, byte) {
            _ if before != Text::Outside => return byte != b'\n',
            _ if byte.is_ascii_whitespace() => {}
            (0, b'[') if !self.has_opened => (self.depth, self.has_opened) = (1, true),
            (1, b'{') | (2.., b'{' | b'[') => self.depth += 1,
            (1, b']') | (2.., b'}' | b']') => self.depth -= 1,
            (1, b',') => {}
            (2.., _) => return byte.is_ascii_digit() || b"\":,+-.Eaeflnrstu".contains(&byte),
            _ => return false,
        }
        true
    }
}

/// The objects as lines, or `None` if the body is anything but one array of objects.
///
/// An object keeps its spelling, except that one of several lines loses the space between its tokens.
pub fn to_lines(body: &[u8]) -> Option<Vec<u8>> {
    let objects: Vec<&RawValue> = Watch::default().feed(body).then(|| serde_json::from_slice(body).ok())??;
    let mut lines = Vec::with_capacity(body.len());
    for object in objects.into_iter().map(|object| object.get().as_bytes()) {
        if memchr::memchr2(b'\n', b'\r', object).is_none() {
            lines.extend_from_slice(object);
        } else {
            let mut text = Text::Outside;
            lines.extend(object.iter().filter(|&&byte| {
                text = text.after(byte);
                text != Text::Outside || !byte.is_ascii_whitespace()
            }));
        }
        lines.push(b'\n');
    }
    Some(lines)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn objects_keep_their_spelling_on_one_line_each() {
        let body = " [{\"a\": 1.50, \"b\":[{}]},\r\n {\n  \"c\": \"x \\\" ]\\n\",\n  \"d\": null\n }]\n";
        let lines = "{\"a\": 1.50, \"b\":[{}]}\n{\"c\":\"x \\\" ]\\n\",\"d\":null}\n";
        assert_eq!(to_lines(body.as_bytes()).unwrap(), lines.as_bytes());
    }

    #[test]
    fn anything_else_is_left_alone_and_known_early() {
        for body in ["{}", "[1]", "[{}]\n[", "[{},2", "[INFO]", "[{main}", "[{\"a\n", "[[", "[\""] {
            assert!(!Watch::default().feed(body.as_bytes()) && to_lines(body.as_bytes()).is_none(), "{body}");
        }
        for body in ["", "[{}", "[{},]", "[{\"a\"}]"] {
            assert_eq!(to_lines(body.as_bytes()), None, "{body}");
        }
    }
}
