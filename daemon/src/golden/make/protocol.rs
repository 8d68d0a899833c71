//! The golden connections.

use std::time::Duration;

use gramz_codec::record::{Model, RecordEncoder};
use gramz_grammars::Grammar;

use super::{NEWER_BOUNDARIES, add, archive, archive_with, flipped, irregular, lines, newer_archive, pairs};
use crate::golden::STREAM;
use crate::golden::protocol::{Seen, transcript};
use crate::protocol::MAGIC;
use crate::protocol::message::{BlockSummary, Hello, Message, Needed, Request, Selection, StreamSummary, Welcome};
use crate::records::Records;
use crate::{Reason, frame, grammar};

/// One direction of a connection. It takes messages as bytes, so that they can break the rules.
struct Side {
    bytes: Vec<u8>,
    flow: Option<RecordEncoder>,
}

impl Side {
    fn new() -> Self {
        Self { bytes: MAGIC.to_vec(), flow: None }
    }

    fn flow(self, grammar: Option<&Grammar>, model: Option<&Model>) -> Self {
        Self { flow: Some(RecordEncoder::new(grammar, model)), ..self }
    }

    fn raw(mut self, body: &[u8]) -> Self {
        match &mut self.flow {
            Some(flow) => flow.escape(body, &mut self.bytes).unwrap(),
            None => frame::put(&mut self.bytes, 0, |out| out.extend(body)),
        }
        self
    }

    fn say(self, message: Message) -> Self {
        self.raw(&body(&message))
    }

    fn unmarked(mut self, records: &Records) -> Self {
        records.iter().for_each(|record| self.flow.as_mut().unwrap().encode(record, &mut self.bytes).unwrap());
        self
    }

    fn records(self, records: &Records) -> Self {
        let mut side = self.unmarked(records);
        side.flow.as_mut().unwrap().sync(&mut side.bytes);
        side
    }

    fn block(self, records: &Records) -> Self {
        self.block_of(&archive(records), records)
    }

    fn block_of(self, archive: &[u8], stated: &Records) -> Self {
        let (first, second) = archive.split_at(archive.len() / 2);
        let summary = BlockSummary { records: stated.len(), bytes: stated.bytes().len(), unparsed_bytes: 0 };
        self.say(Message::Part(first.into())).say(Message::Part(second.into())).say(Message::Block(summary))
    }

    /// Damages the byte so far before the end.
    fn flip(self, back: usize) -> Self {
        let index = self.bytes.len() - back;
        Self { bytes: flipped(self.bytes, index), ..self }
    }
}

fn body(message: &Message) -> Vec<u8> {
    let mut body = Vec::new();
    message.put(&mut body);
    body
}

fn hello(request: Request) -> Hello {
    Hello { versions: (1, 1), token: Vec::new(), stream: STREAM.into(), patience: Duration::from_secs(20), request }
}

fn send(model: Option<&Model>, packed: Option<&[u8]>) -> Request {
    Request::Send {
        sender: [1; 16],
        model: model.map(|model| model.id().to_bytes()),
        grammar: packed.map(grammar::digest),
    }
}

fn client(request: Request) -> Side {
    Side::new().say(Message::Hello(hello(request)))
}

fn sender() -> Side {
    client(send(None, None)).flow(None, None)
}

fn welcome(position: u64) -> Message {
    Message::Welcome(Welcome { version: 1, position, max_record: 1 << 20, patience: Duration::from_secs(120) })
}

fn feed(position: u64) -> Side {
    Side::new().say(welcome(position)).flow(None, None)
}

pub fn must_decode() {
    use Message::{Ack, End, Need, Ping, Position, Upload};
    let case = |name: &str, client: Side, daemon: Side| {
        let expected = transcript(&client.bytes, &daemon.bytes, &mut Seen::default());
        let files = [(".client".to_owned(), client.bytes), (".daemon".to_owned(), daemon.bytes)];
        add(&format!("protocol/must-decode/{name}"), &expected, files);
    };
    let read = |from, until, follow| client(Request::Tail { from, until, follow });

    case(
        "send-records-and-blocks",
        sender()
            .records(&irregular())
            .say(Ping)
            .block(&lines(1..21))
            .block(&irregular())
            .records(&lines(21..24))
            .say(End),
        [Ack(6), Ping, Ping, Ping, Ack(26), Ping, Ping, Ack(32), Ack(35)]
            .into_iter()
            .fold(Side::new().say(welcome(0)), Side::say),
    );
    let with_token = Hello { token: b"made-up-token".to_vec(), ..hello(send(None, None)) };
    case(
        "send-resumed-and-cut-before-a-marker",
        Side::new()
            .say(Message::Hello(with_token))
            .flow(None, None)
            .records(&lines(301..304))
            .unmarked(&lines(304..306)),
        Side::new().say(Ping).say(welcome(300)).say(Ack(303)),
    );
    let (pairs, samples) = (pairs(), lines(100..120));
    let (model, packed) = (Model::train(Some(&pairs), samples.iter()).unwrap(), grammar::pack(&pairs));
    let uploads = client(send(Some(&model), Some(&packed))).say(Upload(model.to_bytes())).say(Upload(packed));
    case(
        "send-with-model-and-grammar",
        uploads.flow(Some(&pairs), Some(&model)).records(&lines(1..6)).say(End),
        Side::new().say(Need(Needed::Model)).say(Need(Needed::Grammar)).say(welcome(0)).say(Ack(5)),
    );
    let packed = grammar::pack(&Grammar::builtin("lines").unwrap());
    case(
        "send-with-built-in-grammar",
        client(send(None, Some(&packed))).say(Upload(packed)).flow(None, None).records(&lines(1..3)).say(End),
        Side::new().say(Need(Needed::Grammar)).say(welcome(0)).say(Ack(2)),
    );
    let mut later_hello = body(&Message::Hello(Hello { versions: (1, 100), ..hello(send(None, None)) }));
    later_hello[3] = 0x40;
    let later = |body: Vec<u8>| [&body[..], b"a later field"].concat();
    let opening = Side::new().raw(&later(later_hello)).flow(None, None);
    case(
        "send-with-later-fields-features-and-optional-kinds",
        opening.raw(b"\xf0optional").records(&lines(1..3)).raw(&later(body(&End))),
        Side::new().raw(b"\xf0optional").raw(&later(body(&welcome(0)))).raw(&later(body(&Ack(2)))),
    );
    case(
        "read-blocks-and-gaps",
        read(1, Some(41), false),
        feed(50).say(Position(11)).block(&lines(11..21)).say(Ping).say(Position(35)).block(&irregular()).say(End),
    );
    let goodbye = Message::Refusal(Reason::ShuttingDown.because("the daemon is shutting down"));
    case(
        "read-following-until-shutdown",
        read(1, None, true),
        feed(4)
            .block(&lines(1..4))
            .raw(b"\xf0optional")
            .records(&lines(4..6))
            .say(Ping)
            .records(&irregular())
            .say(goodbye),
    );
    let absent = Message::Refusal(Reason::NoSuchStream.because("there is no stream app"));
    case("read-refused", read(1, None, false), Side::new().say(absent));
    let answer = |messages: Vec<Message>| messages.into_iter().fold(Side::new().say(welcome(0)), Side::say).say(End);
    let selection = Selection { since: Some(1_700_000_000), until: None, last: Some(10) };
    case("select", client(Request::Select(selection)), answer(vec![Message::Range(31..41)]));
    let (records, arrivals) = (5..41, Some((1_700_000_000, 1_700_000_060)));
    let sound =
        StreamSummary { name: STREAM.into(), records, sealed_bytes: 900, log_bytes: 70, arrivals, trouble: "".into() };
    let damaged = StreamSummary { name: "web".into(), trouble: "a log is damaged".into(), ..StreamSummary::default() };
    let list = Side::new().say(Message::Hello(Hello { stream: String::new(), ..hello(Request::List) }));
    case("list", list, answer(vec![Message::Stream(sound), Message::Stream(damaged)]));
    case("seal", client(Request::Seal), answer(Vec::new()));
    case("delete", client(Request::Delete), answer(Vec::new()));
    case("read-refused-for-a-later-reason", read(1, None, false), Side::new().raw(b"\x03\x64\x41\x05later"));
}

pub fn must_reject() {
    use Message::{Ack, End, Ping, Position, Upload};
    let case = |file: &str, cause: &str, words: &str, side: Side| {
        let (name, extension) = file.split_at(file.find('.').unwrap());
        add(
            &format!("protocol/must-reject/{name}"),
            &format!("{cause}\n{words}\n"),
            [(extension.to_owned(), side.bytes)],
        );
    };
    let three = lines(1..4);
    let upload = |packed: &[u8]| client(send(None, Some(packed))).say(Upload(packed.into()));
    let with_model = || client(Request::Send { sender: [1; 16], model: Some([2; 16]), grammar: None });

    let newer = |file: &str, words: &str, side: Side| case(file, "newer", words, side);
    newer("newer-hello.client", "version 100 of the protocol", Side::new().raw(b"\x01\x64\x65other fields"));
    newer("newer-request.client", "request of kind 100", Side::new().raw(b"\x01\x01\x01\0\x64\0\x03app\x64"));
    newer("newer-message-in-a-flow.client", "message of kind 127", sender().raw(b"\x7f"));
    newer("newer-model.client", "model of version 100", with_model().say(Upload(b"\x89GMZmodel\x64".to_vec())));
    newer("newer-built-in-grammar.client", "built-in grammar", upload(b"\x0cnot-built-in\0\0"));
    newer("newer-archive-in-a-block.client", "version 200", sender().block_of(&newer_archive(), &three));
    newer(
        "newer-boundary-in-a-block.client",
        "boundary of kind 3",
        sender().block_of(&archive_with(&[NEWER_BOUNDARIES]), &three),
    );
    newer("newer-welcome.daemon", "version 100 of the protocol", Side::new().raw(b"\x02\x64"));
    newer("newer-need.daemon", "need of kind 100", Side::new().raw(b"\x04\x64"));
    newer("newer-message-in-a-frame.daemon", "message of kind 127", Side::new().raw(b"\x7f"));
    newer("newer-form-in-a-block.daemon", "of form 200", feed(4).block_of(&archive_with(&[b"\xc8"]), &three));

    let damaged = |file: &str, words: &str, side: Side| case(file, "damaged", words, side);
    damaged("frame-length-flipped.client", "length fails its check", Side::new().say(Ping).flip(13));
    damaged("frame-body-flipped.client", "fails its CRC", client(send(None, None)).flip(10));
    damaged("no-hello.client", "out of place", Side::new().say(End));
    damaged("ack-from-a-sender.client", "out of place", sender().say(Ack(1)));
    damaged("marker-flipped.client", "marker", sender().records(&three).flip(1));
    damaged("message-before-a-marker.client", "have no marker", sender().unmarked(&three).say(End));
    damaged(
        "block-miscounted.client",
        "does not hold what it states",
        sender().block_of(&archive(&three), &lines(1..5)),
    );
    damaged(
        "block-without-boundaries.client",
        "one list of record boundaries",
        sender().block_of(&archive_with(&[]), &three),
    );
    let huge = BlockSummary { records: 1, bytes: 6 << 20, unparsed_bytes: 0 };
    damaged("block-over-the-limit.client", "holds too much", sender().say(Message::Block(huge)));
    damaged("welcome-cut-short.daemon", "past the end", Side::new().raw(b"\x02\x01\0"));
    damaged("position-going-back.daemon", "out of place", feed(9).say(Position(5)).say(Position(4)));
    damaged("block-flipped.daemon", "block is damaged", feed(4).block_of(&flipped(archive(&three), 40), &three));

    let bad = |file: &str, words: &str, side: Side| case(file, "bad request", words, side);
    bad("read-from-zero.client", "count from 1", client(Request::Tail { from: 0, until: None, follow: false }));
    let outside = Hello { stream: "../app".into(), ..hello(send(None, None)) };
    bad("bad-stream-name.client", "not a stream name", Side::new().say(Message::Hello(outside)));
    let other = client(send(None, Some(b"another"))).say(Upload(grammar::pack(&pairs())));
    bad("grammar-not-as-named.client", "not the one that the sender named", other);
}
