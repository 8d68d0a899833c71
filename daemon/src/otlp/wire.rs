//! Prepares a protobuf request for decoding.
//!
//! The decoder has no bound on its memory, and refuses a whole request for one string that is not UTF-8. Collectors
//! pass such strings on from log files, and drop a request that is refused.

use gramz_codec::internal::{Put, Reader};

use super::{Error, malformed};

/// Below the decoder's own limit of 100.
const MAX_DEPTH: usize = 96;

/// What a field of the delimited wire type holds.
#[derive(Clone, Copy)]
enum Content {
    Request,
    ResourceLogs,
    Resource,
    EntityRef,
    ScopeLogs,
    Scope,
    LogRecord,
    KeyValue,
    AnyValue,
    Array,
    KeyValueList,
    Text,
    Opaque,
}

impl Content {
    /// The numbers are those of `logs.proto`, `common.proto` and `resource.proto`.
    fn field(self, number: u64) -> Self {
        use Content::*;
        match (self, number) {
            (Request, 1) => ResourceLogs,
            (ResourceLogs, 1) => Resource,
            (ResourceLogs, 2) => ScopeLogs,
            (Resource, 3) => EntityRef,
            (ScopeLogs, 1) => Scope,
            (ScopeLogs, 2) => LogRecord,
            (Resource | KeyValueList, 1) | (Scope, 3) | (LogRecord, 6) => KeyValue,
            (LogRecord, 5) | (KeyValue, 2) | (Array, 1) => AnyValue,
            (AnyValue, 5) => Array,
            (AnyValue, 6) => KeyValueList,
            (ResourceLogs | ScopeLogs, 3) | (Scope, 1 | 2) | (LogRecord, 3 | 12) => Text,
            (KeyValue | AnyValue, 1) | (EntityRef, 1..=4) => Text,
            _ => Opaque,
        }
    }
}

/// The request with U+FFFD in place of bytes that are not UTF-8, if it has at most `nodes` messages and strings.
pub fn checked(request: &[u8], mut nodes: usize) -> Result<Vec<u8>, Error> {
    copy(request, Content::Request, 0, &mut nodes)
}

fn copy(message: &[u8], kind: Content, depth: usize, nodes: &mut usize) -> Result<Vec<u8>, Error> {
    if depth > MAX_DEPTH {
        return Err(malformed("its values are nested too deeply"));
    }
    let (mut reader, mut out) = (Reader::new(message), Vec::with_capacity(message.len()));
    while !reader.rest().is_empty() {
        let key = reader.varint().map_err(malformed)?;
        out.put_varint(key);
        match key & 7 {
            0 => out.put_varint(reader.varint().map_err(malformed)?),
            1 => out.extend(reader.take(8).map_err(malformed)?),
            5 => out.extend(reader.take(4).map_err(malformed)?),
            2 => {
                *nodes = nodes.checked_sub(1).ok_or(Error::TooLarge)?;
                let bytes = reader.bytes().map_err(malformed)?;
                match kind.field(key >> 3) {
                    Content::Opaque => out.put_bytes(bytes),
                    Content::Text => out.put_bytes(String::from_utf8_lossy(bytes).as_bytes()),
                    inner => out.put_bytes(&copy(bytes, inner, depth + 1, nodes)?),
                }
            }
            other => return Err(malformed(format_args!("a field has the wire type {other}"))),
        }
    }
    Ok(out)
}
