//! Golden connections: decoded message by message, and played to the real daemon and the real client.

use std::collections::BTreeSet;
use std::time::Duration;

use gramz_codec::record::{Event, Model, RecordDecoder};
use tokio::io::AsyncWriteExt;
use tokio::net::{TcpListener, TcpStream};

use super::{STREAM, assert_covers, assert_fails_as, bytes, cases, path, record_lines};
use crate::net::inbox::Inbox;
use crate::protocol::flow::{FlowDecoder, Step, Then};
use crate::protocol::message::{Hello, Kind, Message, Needed, Request, RequestKind, Selection, Welcome};
use crate::protocol::{MAGIC, MAX_FRAME};
use crate::records::Records;
use crate::server::spawn_on_loopback;
use crate::{Client, Error, Reason, Refusal, frame};

/// The codes that occurred.
#[derive(Default)]
pub struct Seen {
    messages: BTreeSet<u64>,
    requests: BTreeSet<u64>,
    needs: BTreeSet<u64>,
}

/// What each side of a connection said, with a line for each message and each record.
pub fn transcript(client: &[u8], daemon: &[u8], seen: &mut Seen) -> String {
    let [mut client, mut daemon] = [client, daemon].map(|bytes| bytes.strip_prefix(&MAGIC).unwrap());
    let mut asked = vec![next_message(&mut client, seen)];
    let Message::Hello(Hello { request, .. }) = asked[0].clone() else { panic!("a client starts with its hello") };
    let is_framed = request.kind() != RequestKind::Tail;
    seen.requests.insert(request.kind() as u64);

    let (mut answered, mut model) = (Vec::new(), None);
    while !daemon.is_empty() && (is_framed || !matches!(answered.last(), Some(Message::Welcome(_)))) {
        answered.push(next_message(&mut daemon, seen));
        if let Some(&Message::Need(needed)) = answered.last() {
            seen.needs.insert(needed as u64);
            asked.push(next_message(&mut client, seen));
            if let (Needed::Model, Some(Message::Upload(file))) = (needed, asked.last()) {
                model = Some(Model::from_bytes(file).unwrap());
            }
        }
    }
    let side = |(name, framed, flow): (&str, Vec<Message>, &[u8])| {
        let lines = framed.iter().map(describe).chain(flow_lines(flow, model.as_ref(), seen));
        format!("# {name}\n{}", lines.collect::<String>())
    };
    [("client", asked, client), ("daemon", answered, daemon)].map(side).concat()
}

fn next_message(input: &mut &[u8], seen: &mut Seen) -> Message {
    let (message, size) = Message::from_frame(input, MAX_FRAME).unwrap().unwrap();
    seen.messages.insert(input[frame::HEADER_SIZE].into());
    *input = &input[size..];
    message
}

fn flow_lines(flow: &[u8], model: Option<&Model>, seen: &mut Seen) -> Vec<String> {
    // The flow's own decoder keeps some kinds to itself.
    let mut escapes = RecordDecoder::new(model);
    escapes.feed(flow);
    while let Some(event) = escapes.next_event().unwrap() {
        if let Event::Escape(&[kind, ..]) = event {
            seen.messages.insert(kind.into());
        }
    }
    assert!(escapes.pending().is_empty());

    let (mut decoder, mut lines) = (FlowDecoder::new(model), Vec::new());
    decoder.feed(flow);
    loop {
        let Step { checked, then, .. } = decoder.step();
        lines.extend(record_lines(&checked));
        match then.unwrap() {
            Then::NeedInput => return lines,
            Then::Continue => {}
            Then::Part => lines.push("PART\n".to_owned()),
            Then::Message(message) => lines.push(describe(&message)),
            Then::Block(block) => {
                lines.push(describe(&Message::Block(block.summary)));
                lines.extend(record_lines(&block.unpack().unwrap()));
            }
        }
    }
}

fn describe(message: &Message) -> String {
    let hex = |id: Option<&[u8]>| {
        id.map_or("none".into(), |id| id.iter().map(|byte| format!("{byte:02x}")).collect::<String>())
    };
    let line = match message {
        Message::Hello(Hello { versions: (oldest, newest), token, stream, patience, request }) => {
            let request = match request {
                Request::Send { sender, model, grammar } => format!(
                    "send sender={} model={} grammar={}",
                    hex(Some(sender)),
                    hex(model.as_ref().map(|id| &id[..])),
                    hex(grammar.as_ref().map(|digest| &digest[..]))
                ),
                Request::Tail { from, until, follow } => {
                    format!("read from={from} until={} follow={follow}", until.unwrap_or(0))
                }
                Request::Select(Selection { since, until, last }) => {
                    let [since, until, last] =
                        [since, until, last].map(|field| field.map_or("none".into(), |it| it.to_string()));
                    format!("select since={since} until={until} last={last}")
                }
                Request::List => "list".to_owned(),
                Request::Seal => "seal".to_owned(),
                Request::Delete => "delete".to_owned(),
            };
            let (patience, token) = (patience.as_millis(), token.escape_ascii());
            format!("HELLO versions={oldest}-{newest} patience={patience} token=\"{token}\" stream={stream} {request}")
        }
        Message::Welcome(Welcome { version, position, max_record, patience }) => {
            format!(
                "WELCOME version={version} position={position} limit={max_record} patience={}",
                patience.as_millis()
            )
        }
        Message::Refusal(Refusal { reason, retry, text }) => {
            format!("REFUSAL reason={} retry={retry} \"{text}\"", *reason as u64)
        }
        Message::Need(needed) => format!("NEED {}", *needed as u64),
        Message::Upload(content) => format!("UPLOAD bytes={}", content.len()),
        Message::Ack(count) => format!("ACK {count}"),
        Message::Ping => "PING".to_owned(),
        Message::Part(_) => "PART".to_owned(),
        Message::Block(block) => {
            format!("BLOCK records={} bytes={} unparsed={}", block.records, block.bytes, block.unparsed_bytes)
        }
        Message::Position(next) => format!("POSITION {next}"),
        Message::End => "END".to_owned(),
        Message::Range(range) => format!("RANGE from={} until={}", range.start, range.end),
        Message::Stream(summary) => format!("STREAM {}", summary.to_json()),
        Message::Unknown => return String::new(),
    };
    line + "\n"
}

/// Plays a client's bytes to a new daemon. Returns its refusal, if any, and what it stored.
async fn play_to_daemon(client: &[u8]) -> (Option<Refusal>, Records) {
    let dir = tempfile::tempdir().unwrap();
    let address = spawn_on_loopback(dir.path()).await.unwrap();
    let (mut socket, mut inbox) = (TcpStream::connect(&address).await.unwrap(), Inbox::default());
    socket.write_all(client).await.unwrap();
    socket.shutdown().await.unwrap();
    inbox.read_magic(&mut socket).await.unwrap();
    let mut refusal = None;
    while let Ok(message) = inbox.read_message(&mut socket, MAX_FRAME).await {
        if let Message::Refusal(last_word) = message {
            refusal = Some(last_word);
        }
    }
    (refusal, read_stream(&address).await.1)
}

/// Plays a daemon's bytes to a reader. Returns its failure, if any, and what it delivered.
async fn play_to_reader(daemon: Vec<u8>) -> (Option<Error>, Records) {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap().to_string();
    tokio::spawn(async move {
        let (mut socket, _) = listener.accept().await?;
        socket.write_all(&daemon).await?;
        tokio::io::copy(&mut socket, &mut tokio::io::sink()).await
    });
    read_stream(&address).await
}

async fn read_stream(address: &str) -> (Option<Error>, Records) {
    let (client, mut records) = (Client::new(address).unwrap().give_up_after(Duration::ZERO), Records::default());
    let read = async {
        let mut tail = client.tail(STREAM, 1).await?;
        while let Some(batch) = tail.next().await? {
            batch.records().for_each(|record| records.push(record));
        }
        Ok(())
    };
    (read.await.err(), records)
}

#[test]
fn connections_decode_as_they_always_have_and_hold_every_kind() {
    let mut seen = Seen::default();
    for (case, expected) in cases("protocol/must-decode") {
        let [client, daemon] = ["client", "daemon"].map(|side| bytes(&format!("{case}.{side}")));
        assert_eq!(transcript(&client, &daemon, &mut seen), expected, "{case}");
    }
    assert_covers(&seen.messages, Kind::from_code);
    assert_covers(&seen.requests, RequestKind::from_code);
    assert_covers(&seen.needs, Needed::from_code);
}

#[tokio::test]
async fn the_daemon_and_the_client_take_the_records_of_every_connection() {
    for (case, expected) in cases("protocol/must-decode") {
        let records = if expected.contains(" send sender=") {
            let (refusal, stored) = play_to_daemon(&bytes(&format!("{case}.client"))).await;
            assert_eq!(refusal, None, "{case}");
            stored
        } else if !expected.contains(" read from=") {
            // The daemon is new, so it knows the request and not its stream.
            let (refusal, stored) = play_to_daemon(&bytes(&format!("{case}.client"))).await;
            assert_eq!(refusal.map(|it| it.reason), (!expected.contains(" list")).then_some(Reason::NoSuchStream));
            stored
        } else {
            let (failure, delivered) = play_to_reader(bytes(&format!("{case}.daemon"))).await;
            assert_eq!(failure.is_some(), expected.contains("\nREFUSAL "), "{case}: {failure:?}");
            delivered
        };
        let expected = expected.split_inclusive('\n').filter(|line| line.starts_with("record "));
        assert_eq!(record_lines(&records).collect::<String>(), expected.collect::<String>(), "{case}");
    }
}

#[tokio::test]
async fn bad_and_newer_connections_fail_for_their_cause_and_yield_no_record() {
    for (case, expected) in cases("protocol/must-reject") {
        let (cause, message, records) = if path(&format!("{case}.client")).exists() {
            let (refusal, stored) = play_to_daemon(&bytes(&format!("{case}.client"))).await;
            let refusal = refusal.unwrap_or_else(|| panic!("{case} was not refused"));
            let cause = match (refusal.reason, refusal.retry) {
                (Reason::Version, false) => "newer",
                (Reason::Damaged, true) => "damaged",
                (Reason::BadRequest, false) => "bad request",
                _ => "another cause",
            };
            (cause, refusal.to_string(), stored)
        } else {
            let (failure, delivered) = play_to_reader(bytes(&format!("{case}.daemon"))).await;
            let failure = failure.unwrap_or_else(|| panic!("{case} did not fail"));
            let cause = match failure {
                Error::NewerVersion(_) => "newer",
                Error::GaveUp { .. } => "damaged",
                _ => "another cause",
            };
            (cause, failure.to_string(), delivered)
        };
        assert_fails_as(&case, &expected, cause, &message);
        assert!(records.is_empty(), "{case}");
    }
}
