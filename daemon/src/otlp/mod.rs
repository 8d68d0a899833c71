//! OpenTelemetry's log records as JSON lines. This follows the OTLP specification, and knows nothing of HTTP.

mod json;
mod lines;
mod wire;

use opentelemetry_proto::tonic::collector::logs::v1::ExportLogsServiceRequest as Request;
use prost::Message;

/// The least that a value or a message takes in memory, for each byte of the limit on a body that it is allowed.
const BYTES_PER_NODE: usize = 16;

/// Each line repeats its resource and scope, so the lines may be this many times as large as a body.
const GROWTH: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Protobuf,
    Json,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Error {
    Malformed(String),
    TooLarge,
}

impl Encoding {
    pub fn content_type(self) -> &'static str {
        match self {
            Self::Protobuf => "application/x-protobuf",
            Self::Json => "application/json",
        }
    }

    /// A line for each log record of a request. `limit` is the one on a body's size.
    pub fn to_lines(self, body: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
        let nodes = limit / BYTES_PER_NODE;
        let request = match self {
            Self::Protobuf => Request::decode(&wire::checked(body, nodes)?[..]).map_err(malformed)?,
            Self::Json => json::read(body, nodes)?,
        };
        lines::write(&request, limit.saturating_mul(GROWTH))
    }

    /// An `ExportLogsServiceResponse` that says that all was taken.
    pub fn success(self) -> &'static [u8] {
        if self == Self::Json { b"{}" } else { b"" }
    }

    /// A `google.rpc.Status` with this message. OTLP does not use its code.
    pub fn failure(self, message: &str) -> Vec<u8> {
        let mut status = Vec::new();
        match self {
            Self::Protobuf => prost::encoding::string::encode(2, &message.to_owned(), &mut status),
            Self::Json => status = serde_json::json!({ "message": message }).to_string().into_bytes(),
        }
        status
    }
}

fn malformed(why: impl ToString) -> Error {
    Error::Malformed(why.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    const REQUEST: &str = r#"{"later": 1, "resourceLogs": [{
        "resource": {"attributes": [{"key": "service.name", "value": {"stringValue": "shop"}}]},
        "scopeLogs": [{"scope": {"name": "cart", "version": null}, "schemaUrl": "s", "logRecords": [{}, {
            "timeUnixNano": "18446744073709551615", "observedTimeUnixNano": 7, "severityNumber": 9,
            "severityText": "Info", "traceId": "5B8EFFF798038103D269B633813FC60C", "spanId": "", "flags": 1,
            "body": {"stringValue": "two\nlines"},
            "attributes": [
                {"key": "i", "value": {"intValue": "-3"}}, {"key": "d", "value": {"doubleValue": "NaN"}},
                {"key": "b", "value": {"bytesValue": "_-8"}}, {"key": "e", "value": {"arrayValue": {}}}, {"key": "n"},
                {"key": "m", "value": {"kvlistValue": {"values": [{"key": "a", "value": {"arrayValue":
                    {"values": [{"boolValue": true}, {"doubleValue": 0.1}, {}]}}}]}}}
            ]}]}]}]}"#;

    const ORIGIN: &str =
        r#""resource":{"attributes":{"service.name":"shop"}},"scope":{"name":"cart","schemaUrl":"s"}}"#;

    const RECORD: &str = concat!(
        r#"{"timeUnixNano":"18446744073709551615","observedTimeUnixNano":"7","severityNumber":9,"severityText":"Info","#,
        r#""body":"two\nlines","attributes":{"i":-3,"d":"NaN","b":"/+8=","e":[],"n":null,"m":{"a":[true,0.1,null]}},"#,
        r#""traceId":"5b8efff798038103d269b633813fc60c","flags":1,"#
    );

    fn protobuf() -> Vec<u8> {
        json::read(REQUEST.as_bytes(), usize::MAX).unwrap().encode_to_vec()
    }

    #[test]
    fn both_encodings_give_the_same_lines() {
        for (encoding, body) in [(Encoding::Json, REQUEST.into()), (Encoding::Protobuf, protobuf())] {
            let lines = String::from_utf8(encoding.to_lines(&body, 1 << 20).unwrap()).unwrap();
            assert_eq!(lines, format!("{{{ORIGIN}\n{RECORD}{ORIGIN}\n"));
            assert_eq!(encoding.to_lines(&body, 64), Err(Error::TooLarge));
        }
    }

    #[test]
    fn text_that_is_not_utf_8_costs_only_its_own_bytes() {
        for (encoding, mut body) in [(Encoding::Json, REQUEST.into()), (Encoding::Protobuf, protobuf())] {
            let at = memchr::memmem::find(&body, b"two").unwrap();
            body[at] = 0xff;
            let lines = String::from_utf8(encoding.to_lines(&body, 1 << 20).unwrap()).unwrap();
            assert!(lines.contains("\u{fffd}wo") && lines.lines().count() == 2);
        }
    }

    #[test]
    fn a_damaged_request_is_refused_or_gives_json() {
        for (encoding, body) in [(Encoding::Json, REQUEST.into()), (Encoding::Protobuf, protobuf())] {
            for (index, flip) in (0..body.len()).flat_map(|index| [(index, 1), (index, 0x84)]) {
                let mut damaged = body.clone();
                damaged[index] ^= flip;
                for line in
                    encoding.to_lines(&damaged, 1 << 20).unwrap_or_default().split_inclusive(|&byte| byte == b'\n')
                {
                    assert!(serde_json::from_slice::<serde_json::Value>(line).unwrap().is_object());
                }
            }
            assert!(matches!(encoding.to_lines(&body[..body.len() - 1], 1 << 20), Err(Error::Malformed(_))));
        }
    }
}
