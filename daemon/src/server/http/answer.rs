//! Responses, and the status that each failure gets.

use hyper::StatusCode;
use hyper::header::{self, HeaderValue};

use super::Response;
use super::body::Body;
use crate::protocol::refusal::{Reason, Refusal};

pub const TEXT: &str = "text/plain; charset=utf-8";
pub const JSON: &str = "application/json";
pub const BINARY: &str = "application/octet-stream";

/// A refusal with its status.
pub struct Failure {
    pub status: StatusCode,
    pub refusal: Refusal,
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        let status = match refusal.reason {
            Reason::Unauthorized => StatusCode::UNAUTHORIZED,
            Reason::BadRequest | Reason::Damaged | Reason::Version => StatusCode::BAD_REQUEST,
            Reason::NoSuchStream => StatusCode::NOT_FOUND,
            Reason::RecordTooLong => StatusCode::PAYLOAD_TOO_LARGE,
            Reason::TooManyStreams => StatusCode::FORBIDDEN,
            Reason::Busy | Reason::ShuttingDown => StatusCode::SERVICE_UNAVAILABLE,
            Reason::WriteFailed => StatusCode::INSUFFICIENT_STORAGE,
            Reason::Idle => StatusCode::REQUEST_TIMEOUT,
            Reason::Unreadable | Reason::Other => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Self { status, refusal }
    }
}

impl Failure {
    pub fn new(status: StatusCode, text: impl std::fmt::Display) -> Self {
        Self { status, refusal: Reason::BadRequest.because(text) }
    }

    pub fn bad_request(text: impl std::fmt::Display) -> Self {
        Self::new(StatusCode::BAD_REQUEST, text)
    }

    pub fn unsupported(text: impl std::fmt::Display) -> Self {
        Self::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, text)
    }

    pub fn too_large(limit: usize) -> Self {
        let text = format!("the body holds more than the limit of {limit} bytes allows (--max-body-size)");
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, text)
    }

    pub fn forbidden(refusal: Refusal) -> Self {
        Self { status: StatusCode::FORBIDDEN, refusal }
    }

    pub fn in_text(&self) -> Response {
        self.with_body(TEXT, format!("{}\n", self.refusal))
    }

    pub fn with_body(&self, content_type: &'static str, body: impl Into<Body>) -> Response {
        let response = respond(self.status, content_type, body);
        match self.status {
            StatusCode::UNAUTHORIZED => with_header(response, header::WWW_AUTHENTICATE, "Bearer"),
            StatusCode::UNSUPPORTED_MEDIA_TYPE => with_header(response, header::ACCEPT_ENCODING, "gzip, zstd, deflate"),
            _ => response,
        }
    }
}

pub fn respond(status: StatusCode, content_type: &'static str, body: impl Into<Body>) -> Response {
    let mut response = Response::new(body.into());
    *response.status_mut() = status;
    let response = with_header(response, header::CONTENT_TYPE, content_type);
    // Records are users' text, and no browser may take them for a page.
    with_header(response, header::X_CONTENT_TYPE_OPTIONS, "nosniff")
}

pub fn with_header(mut response: Response, name: header::HeaderName, value: &'static str) -> Response {
    response.headers_mut().insert(name, HeaderValue::from_static(value));
    response
}

pub fn wrong_method(allowed: &'static str) -> Response {
    let response = respond(StatusCode::METHOD_NOT_ALLOWED, TEXT, format!("this path takes {allowed}\n"));
    with_header(response, header::ALLOW, allowed)
}

/// The whole answer to a connection that is over the limit.
pub fn unavailable(refusal: &Refusal) -> Vec<u8> {
    let text = format!("{refusal}\n");
    let head = "HTTP/1.1 503 Service Unavailable\r\nconnection: close\r\nretry-after: 1";
    format!("{head}\r\ncontent-type: {TEXT}\r\ncontent-length: {}\r\n\r\n{text}", text.len()).into_bytes()
}
