//! The HTTP interface: routes, access checks, and the small answers.

mod body;
mod codec;
mod streams;

use std::convert::Infallible;
use std::net::IpAddr;
use std::pin::Pin;
use std::sync::Arc;

use hyper::body::Incoming;
use hyper::header::{self, HeaderValue};
use hyper::http::uri::Authority;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};

use self::body::Body;
use super::context::{Context, stream_name};
use crate::metrics;
use crate::net::{self, Socket};
use crate::protocol::refusal::{Reason, Refusal};

type Request = hyper::Request<Incoming>;
type Response = hyper::Response<Body>;

const TEXT: &str = "text/plain; charset=utf-8";
const BINARY: &str = "application/octet-stream";

/// Serves one connection, and returns it if it is still to be closed.
pub async fn serve(context: &Arc<Context>, socket: Socket, peer: &str) -> Option<Socket> {
    let service = service_fn(|request| {
        Box::pin(async move {
            let answer = route(context, request).await.inspect_err(|refusal| context.note_refusal(peer, refusal));
            Ok::<_, Infallible>(answer.unwrap_or_else(|refusal| refuse(&refusal)))
        })
    });
    let mut connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(context.greeting_time())
        .serve_connection(TokioIo::new(socket), service);
    let mut stopping = std::pin::pin!(context.shutdown.cancelled());
    let mut stopped = false;
    let served = std::future::poll_fn(|task| {
        if !stopped && stopping.as_mut().poll(task).is_ready() {
            stopped = true;
            Pin::new(&mut connection).graceful_shutdown();
        }
        connection.poll_without_shutdown(task)
    });
    served.await.ok()?;
    Some(connection.into_parts().io.into_inner())
}

/// The whole answer to a connection that is over the limit.
pub fn unavailable(refusal: &Refusal) -> Vec<u8> {
    let text = format!("{refusal}\n");
    let head = "HTTP/1.1 503 Service Unavailable\r\nconnection: close\r\nretry-after: 1";
    format!("{head}\r\ncontent-type: {TEXT}\r\ncontent-length: {}\r\n\r\n{text}", text.len()).into_bytes()
}

async fn route(context: &Arc<Context>, request: Request) -> Result<Response, Refusal> {
    let (method, path) = (request.method().clone(), request.uri().path().to_owned());
    let reads = method == Method::GET || method == Method::HEAD;
    let access = check_access(context, &request);
    if path == "/healthz" {
        return Ok(if reads { health(context, access.is_ok()) } else { wrong_method("GET, HEAD") });
    }
    access?;
    match (path.as_str(), path.strip_prefix("/streams/")) {
        ("/metrics", _) if reads => Ok(respond(StatusCode::OK, "text/plain; version=0.0.4", render_metrics(context))),
        ("/metrics", _) => Ok(wrong_method("GET, HEAD")),
        ("/encode", _) if method == Method::POST => codec::encode(context, request).await,
        ("/decode", _) if method == Method::POST => codec::decode(context, request).await,
        ("/encode" | "/decode", _) => Ok(wrong_method("POST")),
        (_, Some(name)) if reads => streams::read(context, stream_name(name)?, &request).await,
        (_, Some(name)) if method == Method::POST => streams::append(context, stream_name(name)?, request).await,
        (_, Some(_)) => Ok(wrong_method("GET, HEAD, POST")),
        _ => Ok(respond(
            StatusCode::NOT_FOUND,
            TEXT,
            "the paths are /streams/NAME, /encode, /decode, /healthz and /metrics\n",
        )),
    }
}

fn check_access(context: &Context, request: &Request) -> Result<(), Refusal> {
    let header = |name| request.headers().get(name).map(HeaderValue::as_bytes);
    if context.config.token.is_some() {
        let credentials = header(header::AUTHORIZATION).and_then(|value| value.split_at_checked("Bearer ".len()));
        let token = credentials.filter(|(scheme, _)| scheme.eq_ignore_ascii_case(b"Bearer ")).map(|(_, token)| token);
        return context.check_token(token.unwrap_or_default().trim_ascii());
    }
    // Loopback does not keep out a web page in the operator's browser. It shows by its origin, or by a name of its
    // own that it has pointed at this machine.
    let is_local = |host: &str| {
        host.eq_ignore_ascii_case("localhost")
            || host.trim_matches(['[', ']']).parse::<IpAddr>().is_ok_and(net::is_loopback)
    };
    let local_host =
        header(header::HOST).is_none_or(|host| Authority::try_from(host).is_ok_and(|at| is_local(at.host())));
    if header(header::ORIGIN).is_some() || !(local_host || context.config.insecure) {
        return Err(Reason::Unauthorized
            .because("without a token, this daemon serves no web page and no host name but localhost"));
    }
    Ok(())
}

/// Anyone may ask whether the daemon is well, and only those with access learn why not.
fn health(context: &Context, in_detail: bool) -> Response {
    match context.store.troubles() {
        troubles if troubles.is_empty() => respond(StatusCode::OK, TEXT, "ok\n"),
        troubles if in_detail => respond(StatusCode::SERVICE_UNAVAILABLE, TEXT, troubles.join("\n") + "\n"),
        _ => respond(StatusCode::SERVICE_UNAVAILABLE, TEXT, "a stream is in trouble\n"),
    }
}

fn render_metrics(context: &Context) -> String {
    let mut out = String::new();
    context.metrics.render(&mut out);
    let connections = [(String::new(), context.open_connections() as u64)];
    metrics::put(&mut out, "connections", "gauge", "Open connections.", connections);
    let streams = context.store.streams().into_iter();
    let ends = streams.map(|stream| (format!("{{stream=\"{}\"}}", stream.name()), stream.end() - 1));
    metrics::put(&mut out, "stream_last_record", "gauge", "The number of a stream's last record.", ends);
    out
}

/// The values of the named query parameters. Any other parameter is a mistake worth telling.
fn parameters<'a, const N: usize>(request: &'a Request, names: [&str; N]) -> Result<[Option<&'a str>; N], Refusal> {
    let mut values = [None; N];
    for pair in request.uri().query().unwrap_or_default().split('&').filter(|pair| !pair.is_empty()) {
        let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
        let unknown = || Reason::BadRequest.because(format!("the parameter {name:?} is not among {names:?}"));
        values[names.iter().position(|&known| known == name).ok_or_else(unknown)?] = Some(value);
    }
    Ok(values)
}

fn respond(status: StatusCode, content_type: &'static str, body: impl Into<Body>) -> Response {
    let mut response = Response::new(body.into());
    *response.status_mut() = status;
    let response = with_header(response, header::CONTENT_TYPE, content_type);
    // Records are users' text, and no browser may take them for a page.
    with_header(response, header::X_CONTENT_TYPE_OPTIONS, "nosniff")
}

fn with_header(mut response: Response, name: header::HeaderName, value: &'static str) -> Response {
    response.headers_mut().insert(name, HeaderValue::from_static(value));
    response
}

fn wrong_method(allowed: &'static str) -> Response {
    with_header(
        respond(StatusCode::METHOD_NOT_ALLOWED, TEXT, format!("this path takes {allowed}\n")),
        header::ALLOW,
        allowed,
    )
}

fn refuse(refusal: &Refusal) -> Response {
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
    let response = respond(status, TEXT, format!("{refusal}\n"));
    if status == StatusCode::UNAUTHORIZED {
        with_header(response, header::WWW_AUTHENTICATE, "Bearer")
    } else {
        response
    }
}
