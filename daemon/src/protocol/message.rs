//! The protocol's messages. The same bytes travel in a frame or, among records, in an escape of record mode.

use std::ops::Range;
use std::time::Duration;

use gramz_codec::internal::{Corrupt, Decoded, Put, Reader};

use super::refusal::{Reason, Refusal};
use super::{ProtocolError, VERSION};
use crate::format::{FIRST_OPTIONAL, array, codes};
use crate::name::SenderId;
use crate::{frame, grammar};

codes! {
    pub enum Kind {
        Hello = 1,
        Welcome = 2,
        Refusal = 3,
        Need = 4,
        Upload = 5,
        Ack = 6,
        Ping = 7,
        Part = 8,
        Block = 9,
        Position = 10,
        End = 11,
        Range = 12,
        Stream = 13,
    }
}

codes! {
    pub enum RequestKind {
        Send = 1,
        Tail = 2,
        Select = 3,
        List = 4,
        Seal = 5,
        Delete = 6,
    }
}

codes! {
    pub enum Needed {
        Model = 1,
        Grammar = 2,
    }
}

/// No optional feature is defined yet. The field is there so that both sides can agree on one later.
const FEATURES: u64 = 0;

const MAX_TEXT: usize = 4096;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Message {
    Hello(Hello),
    Welcome(Welcome),
    Refusal(Refusal),
    /// The daemon lacks what the hello named.
    Need(Needed),
    Upload(Vec<u8>),
    /// So many of this sender's records are on disk.
    Ack(u64),
    Ping,
    /// The next bytes of a block's archive.
    Part(Vec<u8>),
    /// The parts so far are one archive, which holds this.
    Block(BlockSummary),
    /// The next record has this number in the stream.
    Position(u64),
    End,
    /// The numbers of the records that were selected.
    Range(Range<u64>),
    Stream(StreamSummary),
    /// An optional message of a later release.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hello {
    /// The oldest and the newest version that the client speaks.
    pub versions: (u64, u64),
    pub token: Vec<u8>,
    pub stream: String,
    /// How long the client waits for a sign of life.
    pub patience: Duration,
    pub request: Request,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Send {
        sender: SenderId,
        model: Option<[u8; 16]>,
        grammar: Option<grammar::Digest>,
    },
    /// `until` is the number of the first record not wanted.
    Tail {
        from: u64,
        until: Option<u64>,
        follow: bool,
    },
    Select(Selection),
    List,
    Seal,
    Delete,
}

impl Request {
    pub fn kind(&self) -> RequestKind {
        match self {
            Self::Send { .. } => RequestKind::Send,
            Self::Tail { .. } => RequestKind::Tail,
            Self::Select(_) => RequestKind::Select,
            Self::List => RequestKind::List,
            Self::Seal => RequestKind::Seal,
            Self::Delete => RequestKind::Delete,
        }
    }
}

/// Records by their arrival, in seconds since 1970, and by their place from the end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    pub since: Option<u64>,
    /// The first second that is not wanted.
    pub until: Option<u64>,
    /// Only so many of those that the times leave, from their end.
    pub last: Option<u64>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StreamSummary {
    pub name: String,
    /// From the first record that the daemon has, to the number that the next gets.
    pub records: Range<u64>,
    pub sealed_bytes: u64,
    pub log_bytes: u64,
    /// When the first and the last record arrived.
    pub arrivals: Option<(u64, u64)>,
    /// Empty if all is well.
    pub trouble: String,
}

impl StreamSummary {
    /// As `GET /streams` and `gramz streams --json` give it.
    pub fn to_json(&self) -> serde_json::Value {
        let (oldest, newest) = self.arrivals.unzip();
        serde_json::json!({
            "name": self.name,
            "first_record": self.records.start,
            "last_record": self.records.end.saturating_sub(1),
            "sealed_bytes": self.sealed_bytes,
            "unsealed_bytes": self.log_bytes,
            "oldest": oldest.map(crate::time::format_moment),
            "newest": newest.map(crate::time::format_moment),
            "trouble": Some(&self.trouble).filter(|trouble| !trouble.is_empty()),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Welcome {
    pub version: u64,
    /// For a sender, how many of its records are on disk. For a reader, the number that the stream's next record gets.
    pub position: u64,
    pub max_record: usize,
    /// How long the daemon waits for a sign of life.
    pub patience: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockSummary {
    pub records: usize,
    pub bytes: usize,
    /// How many of the bytes the sender's grammar rejected.
    pub unparsed_bytes: u64,
}

impl Message {
    /// The message in a frame.
    pub fn framed(&self) -> Vec<u8> {
        let mut out = Vec::new();
        frame::put(&mut out, 0, |body| self.put(body));
        out
    }

    /// The message in the frame at the start of `input` and that frame's size, or `None` if not all of it is there.
    pub fn from_frame(input: &[u8], limit: usize) -> Result<Option<(Self, usize)>, ProtocolError> {
        frame::read(input, 0, limit)?.map(|(body, size)| Ok((Self::read(body)?, size))).transpose()
    }

    pub fn put(&self, out: &mut Vec<u8>) {
        let mut put = |kind: Kind, numbers: &[u64], bytes: Option<&[u8]>| {
            out.push(kind as u8);
            numbers.iter().for_each(|&number| out.put_varint(number));
            bytes.into_iter().for_each(|bytes| out.put_bytes(bytes));
        };
        match self {
            Self::Hello(hello) => hello.put(out),
            Self::Welcome(Welcome { version, position, max_record, patience }) => {
                put(
                    Kind::Welcome,
                    &[*version, FEATURES, *position, *max_record as u64, patience.as_millis() as u64],
                    None,
                );
            }
            Self::Refusal(Refusal { reason, retry, text }) => {
                put(Kind::Refusal, &[*reason as u64, u64::from(*retry)], Some(bounded(text)));
            }
            Self::Need(needed) => put(Kind::Need, &[*needed as u64], None),
            Self::Upload(bytes) => put(Kind::Upload, &[], Some(bytes)),
            Self::Ack(count) => put(Kind::Ack, &[*count], None),
            Self::Ping => put(Kind::Ping, &[], None),
            Self::Part(bytes) => put(Kind::Part, &[], Some(bytes)),
            Self::Block(block) => {
                put(Kind::Block, &[block.records as u64, block.bytes as u64, block.unparsed_bytes], None)
            }
            Self::Position(next) => put(Kind::Position, &[*next], None),
            Self::End => put(Kind::End, &[], None),
            Self::Range(range) => put(Kind::Range, &[range.start, range.end], None),
            Self::Stream(StreamSummary { name, records, sealed_bytes, log_bytes, arrivals, trouble }) => {
                let (oldest, newest) = arrivals.unzip();
                let numbers =
                    [records.start, records.end, *sealed_bytes, *log_bytes, optional(oldest), optional(newest)];
                put(Kind::Stream, &numbers, Some(name.as_bytes()));
                out.put_bytes(bounded(trouble));
            }
            Self::Unknown => out.push(u8::MAX),
        }
    }

    /// Reads a message. Bytes after its known fields are fields of a later release, and are ignored.
    pub fn read(body: &[u8]) -> Result<Self, ProtocolError> {
        let reader = &mut Reader::new(body);
        let code = reader.byte()?;
        let kind = match Kind::from_code(code.into()) {
            Some(kind) => kind,
            None if code >= FIRST_OPTIONAL => return Ok(Self::Unknown),
            None => return Err(ProtocolError::newer(format_args!("a message of kind {code}"))),
        };
        Ok(match kind {
            Kind::Hello => Self::Hello(Hello::read(reader)?),
            Kind::Welcome => {
                let (version, _features, position) = (version(reader)?, reader.varint()?, reader.varint()?);
                Self::Welcome(Welcome {
                    version,
                    position,
                    max_record: reader.count(usize::MAX)?,
                    patience: span(reader)?,
                })
            }
            Kind::Refusal => Self::Refusal(Refusal {
                reason: Reason::from_code(reader.varint()?).unwrap_or(Reason::Other),
                retry: reader.varint()? & 1 != 0,
                text: text(reader)?,
            }),
            Kind::Need => Self::Need(known(reader, Needed::from_code, "a need")?),
            Kind::Upload => Self::Upload(reader.bytes()?.to_vec()),
            Kind::Ack => Self::Ack(reader.varint()?),
            Kind::Ping => Self::Ping,
            Kind::Part => Self::Part(reader.bytes()?.to_vec()),
            Kind::Block => Self::Block(BlockSummary {
                records: reader.count(usize::MAX)?,
                bytes: reader.count(usize::MAX)?,
                unparsed_bytes: reader.varint()?,
            }),
            Kind::Position => Self::Position(reader.varint()?),
            Kind::End => Self::End,
            Kind::Range => Self::Range(reader.varint()?..reader.varint()?),
            Kind::Stream => Self::Stream(StreamSummary {
                records: reader.varint()?..reader.varint()?,
                sealed_bytes: reader.varint()?,
                log_bytes: reader.varint()?,
                arrivals: read_optional(reader)?.zip(read_optional(reader)?),
                name: text(reader)?,
                trouble: text(reader)?,
            }),
        })
    }
}

impl Hello {
    fn put(&self, out: &mut Vec<u8>) {
        out.push(Kind::Hello as u8);
        for number in [self.versions.0, self.versions.1, FEATURES, self.patience.as_millis() as u64] {
            out.put_varint(number);
        }
        out.put_bytes(&self.token);
        out.put_bytes(self.stream.as_bytes());
        out.put_varint(self.request.kind() as u64);
        match &self.request {
            Request::Send { sender, model, grammar } => {
                out.extend(sender);
                out.put_bytes(model.as_ref().map_or(&[], |id| id));
                out.put_bytes(grammar.as_ref().map_or(&[], |digest| digest));
            }
            Request::Tail { from, until, follow } => {
                [*from, until.unwrap_or(0), u64::from(*follow)].into_iter().for_each(|field| out.put_varint(field));
            }
            Request::Select(Selection { since, until, last }) => {
                [since, until, last].into_iter().for_each(|&field| out.put_varint(optional(field)));
            }
            Request::List | Request::Seal | Request::Delete => {}
        }
    }

    fn read(reader: &mut Reader) -> Result<Self, ProtocolError> {
        let (versions, _features, patience) = ((version(reader)?, reader.varint()?), reader.varint()?, span(reader)?);
        let token = reader.bytes()?.to_vec();
        let stream = text(reader)?;
        let request = match known(reader, RequestKind::from_code, "a request")? {
            RequestKind::Send => Request::Send {
                sender: array(reader)?,
                model: optional_array(reader)?,
                grammar: optional_array(reader)?,
            },
            RequestKind::Tail => {
                let (from, until) = (reader.varint()?, reader.varint()?);
                Request::Tail { from, until: (until > 0).then_some(until), follow: reader.varint()? & 1 != 0 }
            }
            RequestKind::Select => Request::Select(Selection {
                since: read_optional(reader)?,
                until: read_optional(reader)?,
                last: read_optional(reader)?,
            }),
            RequestKind::List => Request::List,
            RequestKind::Seal => Request::Seal,
            RequestKind::Delete => Request::Delete,
        };
        Ok(Self { versions, token, stream, patience, request })
    }
}

/// Reads a version, before any field that a later one may have changed.
fn version(reader: &mut Reader) -> Result<u64, ProtocolError> {
    match reader.varint()? {
        version @ ..=VERSION => Ok(version),
        version => Err(ProtocolError::newer(format_args!("version {version} of the protocol"))),
    }
}

fn known<T>(reader: &mut Reader, from_code: fn(u64) -> Option<T>, what: &str) -> Result<T, ProtocolError> {
    let code = reader.varint()?;
    from_code(code).ok_or_else(|| ProtocolError::newer(format_args!("{what} of kind {code}")))
}

/// Reads milliseconds. The bounds keep a peer from making this side spin, or overflow its clock.
fn span(reader: &mut Reader) -> Decoded<Duration> {
    Ok(Duration::from_millis(reader.varint()?.clamp(100, 24 * 3600 * 1000)))
}

fn optional(number: Option<u64>) -> u64 {
    number.map_or(0, |number| number.saturating_add(1))
}

fn read_optional(reader: &mut Reader) -> Decoded<Option<u64>> {
    Ok(reader.varint()?.checked_sub(1))
}

fn bounded(text: &str) -> &[u8] {
    &text.as_bytes()[..text.floor_char_boundary(MAX_TEXT)]
}

fn text(reader: &mut Reader) -> Decoded<String> {
    Ok(String::from_utf8_lossy(reader.bytes()?).into_owned())
}

fn optional_array<const N: usize>(reader: &mut Reader) -> Decoded<Option<[u8; N]>> {
    let bytes = Some(reader.bytes()?).filter(|bytes| !bytes.is_empty());
    bytes.map(|bytes| bytes.try_into().map_err(|_| Corrupt("an id has the wrong length"))).transpose()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hello(request: Request) -> Message {
        let patience = Duration::from_secs(20);
        Message::Hello(Hello { versions: (1, 1), token: b"t".to_vec(), stream: "app".into(), patience, request })
    }

    #[test]
    fn messages_have_the_bytes_of_the_specification_and_may_grow() {
        let welcome = Welcome { version: 1, position: 5, max_record: 128, patience: Duration::from_secs(1) };
        let send = [&b"\x01\x01\x01\x00\xa0\x9c\x01\x01t\x03app\x01"[..], &[7; 16], &[16], &[8; 16], &[0]].concat();
        let summary = StreamSummary {
            name: "a".into(),
            records: 3..9,
            sealed_bytes: 7,
            log_bytes: 6,
            arrivals: Some((1, 4)),
            trouble: "b".into(),
        };
        let cases: [(Message, &[u8]); 16] = [
            (
                hello(Request::Select(Selection { since: Some(9), until: None, last: Some(0) })),
                b"\x01\x01\x01\x00\xa0\x9c\x01\x01t\x03app\x03\x0a\x00\x01",
            ),
            (hello(Request::Delete), b"\x01\x01\x01\x00\xa0\x9c\x01\x01t\x03app\x06"),
            (Message::Range(2..5), b"\x0c\x02\x05"),
            (Message::Stream(summary), b"\x0d\x03\x09\x07\x06\x02\x05\x01a\x01b"),
            (hello(Request::Send { sender: [7; 16], model: Some([8; 16]), grammar: None }), &send),
            (
                hello(Request::Tail { from: 3, until: None, follow: true }),
                b"\x01\x01\x01\x00\xa0\x9c\x01\x01t\x03app\x02\x03\x00\x01",
            ),
            (Message::Welcome(welcome), b"\x02\x01\x00\x05\x80\x01\xe8\x07"),
            (Message::Refusal(Reason::Busy.because("no")), b"\x03\x07\x01\x02no"),
            (Message::Need(Needed::Grammar), b"\x04\x02"),
            (Message::Upload(b"m".to_vec()), b"\x05\x01m"),
            (Message::Ack(300), b"\x06\xac\x02"),
            (Message::Ping, b"\x07"),
            (Message::Part(b"p".to_vec()), b"\x08\x01p"),
            (Message::Block(BlockSummary { records: 2, bytes: 9, unparsed_bytes: 1 }), b"\x09\x02\x09\x01"),
            (Message::Position(4), b"\x0a\x04"),
            (Message::End, b"\x0b"),
        ];
        for (message, bytes) in cases {
            let framed = message.framed();
            assert_eq!(frame::read(&framed, 0, 100), Ok(Some((bytes, framed.len()))));
            assert_eq!(Message::read(&[bytes, b"a later field"].concat()), Ok(message));
            assert!((0..bytes.len()).all(|length| Message::read(&bytes[..length]).is_err()));
        }
    }

    #[test]
    fn only_optional_kinds_may_be_unknown() {
        assert_eq!(Message::read(b"\x80abc"), Ok(Message::Unknown));
        assert!(matches!(Message::read(b"\x7fabc"), Err(ProtocolError::Newer(_))));
    }

    #[test]
    fn a_refusal_cannot_drive_a_terminal() {
        let Ok(Message::Refusal(refusal)) = Message::read(b"\x03\x63\x01\x05\x1b[2J\n") else { panic!() };
        assert_eq!((refusal.reason, refusal.retry, refusal.to_string()), (Reason::Other, true, "\\u{1b}[2J\\n".into()));
    }
}
