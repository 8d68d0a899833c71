//! Takes a sender's records: decode, check, commit, acknowledge.
//!
//! A connection has one commit under way at a time. What arrives meanwhile waits in the socket and shares the next,
//! which both batches a fast sender and holds it back.

use gramz_codec::record::{Model, RecordError};
use tokio::sync::SemaphorePermit;

use super::native::{Session, Stop};
use crate::format::is_newer;
use crate::grammar;
use crate::name::{SenderId, StreamName};
use crate::protocol::flow::{FlowDecoder, Step, Then};
use crate::protocol::message::{Message, Needed};
use crate::protocol::refusal::Reason;
use crate::protocol::{MAX_FRAME, ProtocolError};
use crate::records::Records;
use crate::store::{Lease, Stream};

pub async fn serve(
    session: &mut Session<'_>,
    name: &StreamName,
    sender: SenderId,
    model: Option<[u8; 16]>,
    grammar: Option<grammar::Digest>,
) -> Result<(), Stop> {
    let context = session.context;
    let model = match model {
        Some(id) => Some(obtain_model(session, id).await?),
        None => None,
    };
    let stream = session.busy(context.store.get_or_create(name)).await??;
    if let Some(digest) = grammar.filter(|digest| stream.lacks_grammar(digest)) {
        obtain_grammar(session, &stream, digest).await?;
    }
    let mut lease = session.busy(stream.join(sender)).await??;
    session.welcome(lease.position()).await?;

    let mut decoder = Box::new(FlowDecoder::new(model.as_ref()));
    loop {
        let input = session.inbox.take();
        let job = context.quick.run(move || {
            decoder.feed(&input);
            (decoder.step(), decoder)
        });
        let Step { checked, unparsed, then };
        (Step { checked, unparsed, then }, decoder) = session.busy(job).await?;
        context.metrics.unparsed_records.add(unparsed);
        commit(session, &mut lease, checked, None).await?;
        match then? {
            Then::NeedInput => context.await_peer(context.limits().idle, session.inbox.more(session.socket)).await??,
            Then::Continue => {}
            Then::Block(block) => {
                let unparsed = block.summary.unparsed_bytes.min(block.summary.bytes as u64);
                let permit = session.busy(context.blocks.acquire()).await?.ok();
                let records = session.busy(context.heavy.run(move || block.unpack())).await??;
                context.metrics.unparsed_block_bytes.add(unparsed);
                commit(session, &mut lease, records, permit).await?;
            }
            Then::Part | Then::Message(Message::Ping) => session.write(Message::Ping).await?,
            Then::Message(Message::End) => {
                lease.finish();
                return Ok(());
            }
            Then::Message(_) => return Err(ProtocolError::OUT_OF_PLACE.into()),
        }
    }
}

/// Stores and acknowledges the records, up to the first that is too long.
///
/// A block's `permit` ends before the answer, which a peer could hold up.
async fn commit(
    session: &mut Session<'_>,
    lease: &mut Lease,
    mut records: Records,
    permit: Option<SemaphorePermit<'_>>,
) -> Result<(), Stop> {
    let limit = session.context.limits().record_size;
    let too_long = records.iter().position(|record| record.len() > limit);
    too_long.into_iter().for_each(|index| drop(records.split_off(index)));
    if !records.is_empty() {
        session.busy(lease.append(records)).await??;
        drop(permit);
        session.write(Message::Ack(lease.position())).await?;
    }
    too_long.map_or(Ok(()), |_| {
        Err(Reason::RecordTooLong.because(format!("a record is longer than the limit of {limit} bytes")).into())
    })
}

async fn obtain_model(session: &mut Session<'_>, id: [u8; 16]) -> Result<Model, Stop> {
    let context = session.context;
    if let Some(model) = context.model(&id) {
        return Ok(model);
    }
    let bytes = request(session, Needed::Model, Model::MAX_SIZE).await?;
    // Many senders may upload one model at once, and the first spares the others the work.
    let model = match context.model(&id) {
        Some(model) => model,
        None => {
            session.busy(context.heavy.run(move || Model::from_bytes(&bytes))).await?.map_err(|error| match error {
                RecordError::NewerVersion(version) => {
                    ProtocolError::newer(format_args!("a model of version {version}")).into()
                }
                error => Stop::Refused(Reason::BadRequest.because(error)),
            })?
        }
    };
    if model.id().to_bytes() != id {
        return Err(Reason::BadRequest.because("the model is not the one that the sender named").into());
    }
    Ok(context.keep_model(model))
}

async fn obtain_grammar(session: &mut Session<'_>, stream: &Stream, digest: grammar::Digest) -> Result<(), Stop> {
    let context = session.context;
    let packed = request(session, Needed::Grammar, grammar::MAX_SIZE).await?;
    if grammar::digest(&packed) != digest {
        return Err(Reason::BadRequest.because("the grammar is not the one that the sender named").into());
    }
    let (grammar, packed) = session.busy(context.heavy.run(move || (grammar::unpack(&packed), packed))).await?;
    let grammar = grammar.map_err(|error| {
        if is_newer(&error) {
            ProtocolError::Newer(error.to_string()).into()
        } else {
            Stop::Refused(Reason::BadRequest.because(format!("the grammar is not usable: {error}")))
        }
    })?;
    Ok(session.busy(stream.adopt_grammar(packed, grammar)).await??)
}

async fn request(session: &mut Session<'_>, needed: Needed, limit: usize) -> Result<Vec<u8>, Stop> {
    session.write(Message::Need(needed)).await?;
    match session.read(session.context.limits().idle, limit + MAX_FRAME).await? {
        Message::Upload(bytes) if bytes.len() <= limit => Ok(bytes),
        _ => Err(ProtocolError::OUT_OF_PLACE.into()),
    }
}
