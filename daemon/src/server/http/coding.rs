//! Content codings: those that a request's body has, and those that a reader accepts.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::bufread::{MultiGzDecoder, ZlibDecoder};
use flate2::write::GzEncoder;
use hyper::StatusCode;
use hyper::header::{ACCEPT_ENCODING, CONTENT_ENCODING, TRANSFER_ENCODING, VARY};

use super::answer::{Failure, with_header};
use super::{Request, Response, header_text};

/// A reader waits for it, so speed counts for more than size.
const LEVEL: u8 = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coding {
    Identity,
    Gzip,
    Zstd,
    Deflate,
}

impl Coding {
    fn name(self) -> &'static str {
        match self {
            Self::Identity => "identity",
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Deflate => "deflate",
        }
    }

    /// That of a request's body.
    pub fn of_body(request: &Request) -> Result<Self, Failure> {
        if !matches!(header_text(request, TRANSFER_ENCODING).trim(), "" | "chunked") {
            return Err(Failure::unsupported("the Transfer-Encoding must be chunked alone"));
        }
        match header_text(request, CONTENT_ENCODING).trim() {
            "" | "identity" => Ok(Self::Identity),
            "gzip" | "x-gzip" => Ok(Self::Gzip),
            "zstd" => Ok(Self::Zstd),
            "deflate" => Ok(Self::Deflate),
            other => Err(Failure::unsupported(format!("the Content-Encoding {other:?} is not gzip, zstd or deflate"))),
        }
    }

    /// The one that a reader likes best.
    pub fn accepted(request: &Request) -> Result<Self, Failure> {
        let list = header_text(request, ACCEPT_ENCODING);
        let stated = |name: &str| {
            let item = list.split(',').find(|item| item.split(';').next().is_some_and(|first| first.trim() == name))?;
            let weight = item.split_once("q=").map_or(Ok(1.0), |(_, weight)| weight.trim().parse::<f32>());
            Some((weight.unwrap_or(0.0) * 1000.0) as u32)
        };
        // Identity needs no mention, and then yields to any coding that has one. The last wins a tie.
        let weights = [
            (stated("identity").or(stated("*")).unwrap_or(1), Self::Identity),
            (stated("gzip").or(stated("x-gzip")).or(stated("*")).unwrap_or(0), Self::Gzip),
            (stated("zstd").unwrap_or(0), Self::Zstd),
        ];
        let best = weights.into_iter().filter(|&(weight, _)| weight > 0).max_by_key(|&(weight, _)| weight);
        let refused = || Failure::new(StatusCode::NOT_ACCEPTABLE, "the answer can be identity, gzip or zstd");
        best.map(|(_, coding)| coding).ok_or_else(refused)
    }

    /// Unpacks a whole body, which may then have up to `limit` bytes. This blocks.
    pub fn unpack(self, body: Vec<u8>, limit: usize) -> Result<Vec<u8>, Failure> {
        let (mut unpacked, mut rest) = (Vec::new(), &body[..]);
        let mut read = |reader: &mut dyn Read| reader.take(limit as u64 + 1).read_to_end(&mut unpacked);
        let read = match self {
            _ if body.is_empty() => return Ok(body),
            Self::Identity => return Ok(body),
            Self::Gzip => read(&mut MultiGzDecoder::new(&mut rest)),
            Self::Deflate => read(&mut ZlibDecoder::new(&mut rest)),
            Self::Zstd => zstd::Decoder::with_buffer(&mut rest).and_then(|mut decoder| read(&mut decoder)),
        };
        let unsound =
            |why: &dyn std::fmt::Display| Failure::bad_request(format!("the body is not sound {}: {why}", self.name()));
        match read.map_err(|error| unsound(&error))? {
            size if size > limit => Err(Failure::too_large(limit)),
            _ if !rest.is_empty() => Err(unsound(&"bytes follow its end")),
            _ => Ok(unpacked),
        }
    }

    /// Says in a response's headers that its body has this coding.
    pub fn label(self, response: Response) -> Response {
        let response = with_header(response, VARY, "Accept-Encoding");
        if self == Self::Identity { response } else { with_header(response, CONTENT_ENCODING, self.name()) }
    }
}

/// Packs a response piece by piece. Each piece can be unpacked as soon as it arrives.
pub enum Packer {
    Identity,
    Gzip(Box<GzEncoder<Vec<u8>>>),
    Zstd(zstd::Encoder<'static, Vec<u8>>),
}

impl Packer {
    pub fn new(coding: Coding) -> io::Result<Self> {
        Ok(match coding {
            Coding::Identity | Coding::Deflate => Self::Identity,
            Coding::Gzip => Self::Gzip(Box::new(GzEncoder::new(Vec::new(), Compression::new(LEVEL.into())))),
            Coding::Zstd => Self::Zstd(zstd::Encoder::new(Vec::new(), LEVEL.into())?),
        })
    }

    /// This blocks.
    pub fn pack(&mut self, piece: Vec<u8>) -> io::Result<Vec<u8>> {
        let write = |encoder: &mut dyn Write| encoder.write_all(&piece).and_then(|()| encoder.flush());
        match self {
            Self::Identity => Ok(piece),
            Self::Gzip(encoder) => write(encoder).map(|()| std::mem::take(encoder.get_mut())),
            Self::Zstd(encoder) => write(encoder).map(|()| std::mem::take(encoder.get_mut())),
        }
    }

    pub fn finish(self) -> io::Result<Vec<u8>> {
        match self {
            Self::Identity => Ok(Vec::new()),
            Self::Gzip(encoder) => encoder.finish(),
            Self::Zstd(encoder) => encoder.finish(),
        }
    }
}
