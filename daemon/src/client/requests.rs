//! The requests that have a short answer and no flow.

use std::ops::Range;

use super::retry::{Failure, Retry, within};
use super::{Client, Error, Tail};
use crate::name::StreamName;
use crate::protocol::message::{Message, Request, Selection, StreamSummary};
use crate::protocol::refusal::Reason;
use crate::protocol::{MAX_FRAME, ProtocolError};

/// Far above what a daemon can hold open. It bounds what a faulty one can make a client keep.
const MAX_ANSWERS: usize = 1 << 20;

/// Reads the records from number `from` on that `selection` picks, and with `follow` all that come after them.
pub async fn tail_selection(
    client: &Client,
    stream: &str,
    from: u64,
    selection: Selection,
    follow: bool,
) -> Result<Tail, Error> {
    let name: StreamName = stream.parse().map_err(Error::Setting)?;
    // A daemon of the first release cannot select, and is asked only if it must.
    if selection == Selection::default() {
        return Tail::start(client.clone(), name, from, None, follow).await;
    }
    let range: Range<u64> = match client.ask(stream, Request::Select(selection)).await {
        Err(Error::Refused(refusal)) if follow && refusal.reason == Reason::NoSuchStream => 1..1,
        answers => match &answers?[..] {
            [Message::Range(range)] => range.clone(),
            _ => return Err(Error::Setting("the daemon did not say which records those are".to_owned())),
        },
    };
    Tail::start(client.clone(), name, range.start.max(from), (!follow).then_some(range.end.max(1)), follow).await
}

/// The streams that the client may read or manage.
pub async fn list_streams(client: &Client) -> Result<Vec<StreamSummary>, Error> {
    let summary = |message| if let Message::Stream(summary) = message { Some(summary) } else { None };
    Ok(client.ask("", Request::List).await?.into_iter().filter_map(summary).collect())
}

/// Returns once all of the stream's records so far are in sealed files.
pub async fn seal_stream(client: &Client, stream: &str) -> Result<(), Error> {
    client.ask(stream, Request::Seal).await.map(drop)
}

pub async fn delete_stream(client: &Client, stream: &str) -> Result<(), Error> {
    client.ask(stream, Request::Delete).await.map(drop)
}

impl Client {
    async fn ask(&self, stream: &str, request: Request) -> Result<Vec<Message>, Error> {
        let mut retry = Retry::default();
        loop {
            match self.ask_once(stream, request.clone()).await {
                Ok(answers) => return Ok(answers),
                // A second try could delete the records that came after the first.
                Err(Failure::Passing(cause)) if request == Request::Delete => {
                    return Err(Error::Setting(format!("{}: {cause}", self.address)));
                }
                Err(failure) => retry.after(self, failure).await?,
            }
        }
    }

    async fn ask_once(&self, stream: &str, request: Request) -> Result<Vec<Message>, Failure> {
        let (mut connection, mut answers) = (self.connect(stream, request, |_| None).await?, Vec::new());
        loop {
            match within(self.patience(), connection.inbox.read_message(&mut connection.socket, MAX_FRAME)).await? {
                Message::End => return Ok(answers),
                Message::Ping => {}
                Message::Refusal(refusal) => return Err(refusal.into()),
                answer @ (Message::Range(_) | Message::Stream(_)) if answers.len() < MAX_ANSWERS => {
                    answers.push(answer)
                }
                _ => return Err(ProtocolError::OUT_OF_PLACE.into()),
            }
        }
    }
}
