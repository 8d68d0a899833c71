//! The HTTP interface: routes and access checks.

mod answer;
mod append;
mod body;
mod codec;
mod coding;
mod connection;
mod logs;
mod read;
mod status;

use std::net::IpAddr;
use std::sync::Arc;

use hyper::body::Incoming;
use hyper::header::{self, HeaderValue};
use hyper::http::uri::Authority;
use hyper::{Method, StatusCode};

pub use self::answer::unavailable;
use self::answer::{Failure, TEXT, respond, wrong_method};
use self::body::Body;
pub use self::connection::serve;
use super::access::{Grant, Proof, Right};
use super::context::{Context, stream_name};
use super::door::Peer;
use crate::name::StreamName;
use crate::net;
use crate::protocol::refusal::{Reason, Refusal};

type Request = hyper::Request<Incoming>;
type Response = hyper::Response<Body>;
type Answer = Result<Response, Failure>;

/// The client of one request.
#[derive(Clone)]
struct Caller {
    peer: Peer,
    token: Vec<u8>,
    grant: Arc<Grant>,
}

impl Caller {
    fn identify(peer: &Peer, request: &Request) -> Result<Self, Refusal> {
        let header = |name| request.headers().get(name).map(HeaderValue::as_bytes);
        let credentials = header(header::AUTHORIZATION).and_then(|value| value.split_at_checked("Bearer ".len()));
        let token = credentials.filter(|(scheme, _)| scheme.eq_ignore_ascii_case(b"Bearer ")).map(|(_, token)| token);
        let token = token.unwrap_or_default().trim_ascii().to_vec();
        // Loopback does not keep out a web page in the operator's browser. It shows by its origin, or by a name of its
        // own that it has pointed at this machine.
        let is_local = |host: &str| {
            host.eq_ignore_ascii_case("localhost")
                || host.trim_matches(['[', ']']).parse::<IpAddr>().is_ok_and(net::is_loopback)
        };
        let local_host =
            header(header::HOST).is_none_or(|host| Authority::try_from(host).is_ok_and(|at| is_local(at.host())));
        let any_host = peer.door().is_public || peer.door().proof != Proof::Nothing;
        if !peer.needs_token() && (header(header::ORIGIN).is_some() || !(local_host || any_host)) {
            return Err(Reason::Unauthorized
                .because("without a token, this daemon serves no web page and no host name but localhost"));
        }
        Ok(Self { grant: peer.grant(&token)?, peer: peer.clone(), token })
    }

    fn check(&self, right: Right, stream: Option<&StreamName>) -> Result<(), Failure> {
        self.grant.check(right, stream).map_err(Failure::forbidden)
    }

    /// Returns once a reload has taken the right away.
    async fn revoked(&self, right: Right, stream: &StreamName) -> Refusal {
        self.peer.revoked(&self.token, right, stream).await;
        Reason::Unauthorized.because("the daemon's new settings no longer allow this request")
    }
}

async fn answer(context: &Arc<Context>, peer: &Peer, request: Request) -> Response {
    let otlp = (request.uri().path() == logs::PATH).then(|| logs::encoding(&request)).flatten();
    route(context, peer, request).await.unwrap_or_else(|failure| {
        context.note_refusal(&peer.name, &failure.refusal);
        match otlp {
            Some(encoding) => logs::refuse(failure, encoding),
            None => failure.in_text(),
        }
    })
}

async fn route(context: &Arc<Context>, peer: &Peer, request: Request) -> Answer {
    let (method, path) = (request.method().clone(), request.uri().path().to_owned());
    let (reads, posts) = (method == Method::GET || method == Method::HEAD, method == Method::POST);
    let caller = Caller::identify(peer, &request);
    if path == "/healthz" {
        return Ok(if reads { status::health(context, caller.ok()).await } else { wrong_method("GET, HEAD") });
    }
    let caller = caller?;
    match (path.as_str(), path.strip_prefix("/streams/")) {
        ("/metrics", _) if reads => status::metrics(context, caller).await,
        ("/streams", _) if reads => status::streams(context, caller).await,
        ("/metrics" | "/streams", _) => Ok(wrong_method("GET, HEAD")),
        ("/encode", _) if posts => codec::encode(context, &caller, request).await,
        ("/decode", _) if posts => codec::decode(context, &caller, request).await,
        (logs::PATH, _) if posts => logs::export(context, &caller, request).await,
        ("/encode" | "/decode" | logs::PATH, _) => Ok(wrong_method("POST")),
        (_, Some(name)) if reads => read::read(context, caller, stream_name(name)?, &request).await,
        (_, Some(name)) if posts => append::append(context, &caller, stream_name(name)?, request).await,
        (_, Some(_)) => Ok(wrong_method("GET, HEAD, POST")),
        _ => Ok(respond(
            StatusCode::NOT_FOUND,
            TEXT,
            "the paths are /streams, /streams/NAME, /v1/logs, /encode, /decode, /healthz and /metrics\n",
        )),
    }
}

/// The values of the named query parameters. Any other parameter is a mistake worth telling.
fn parameters<const N: usize>(request: &Request, names: [&str; N]) -> Result<[Option<String>; N], Failure> {
    let mut values = [const { None }; N];
    for pair in request.uri().query().unwrap_or_default().split('&').filter(|pair| !pair.is_empty()) {
        let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
        let unknown = || Failure::bad_request(format!("the parameter {name:?} is not among {names:?}"));
        let value = percent_encoding::percent_decode_str(value).decode_utf8_lossy().into_owned();
        values[names.iter().position(|&known| known == name).ok_or_else(unknown)?] = Some(value);
    }
    Ok(values)
}

/// A header's values as one list, in lower case.
fn header_text(request: &Request, name: header::HeaderName) -> String {
    let values = request.headers().get_all(name).into_iter().map(|value| String::from_utf8_lossy(value.as_bytes()));
    values.collect::<Vec<_>>().join(",").to_ascii_lowercase()
}

/// The body's media type, and the parameters after it.
fn media_type(request: &Request) -> (String, String) {
    let text = header_text(request, header::CONTENT_TYPE);
    let (essence, parameters) = text.split_once(';').unwrap_or((&text, ""));
    (essence.trim().to_owned(), parameters.to_owned())
}
