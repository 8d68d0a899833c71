//! Takes a sender's records: decode, check, commit, acknowledge.
//!
//! A connection has one commit under way at a time. What arrives meanwhile waits in the socket and shares the next,
//! which both batches a fast sender and holds it back.

use gramz_codec::record::Model;

use super::native::{Session, Stop};
use crate::grammar;
use crate::name::{SenderId, StreamName};
use crate::protocol::flow::{FlowDecoder, Step, Then};
use crate::protocol::message::{Message, Needed};
use crate::protocol::refusal::Reason;
use crate::protocol::{MAX_FRAME, ProtocolError};
use crate::records::Records;
use crate::records::split::TooLong;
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
    if grammar.is_some_and(|digest| stream.lacks_grammar(&digest)) {
        obtain_grammar(session, &stream).await?;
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
        commit(session, &mut lease, checked).await?;
        match then? {
            Then::NeedInput => {
                context.await_peer(context.config.limits.idle, session.inbox.more(session.socket)).await??
            }
            Then::Continue => {}
            Then::Block(block) => {
                let unparsed = block.summary.unparsed_bytes.min(block.summary.bytes as u64);
                let permit = session.busy(context.blocks.acquire()).await?;
                let records = session.busy(context.heavy.run(move || block.unpack())).await??;
                store(session, &mut lease, records).await?;
                drop(permit);
                context.metrics.unparsed_block_bytes.add(unparsed);
                session.write(Message::Ack(lease.position())).await?;
            }
            Then::Message(Message::Ping) => session.write(Message::Ping).await?,
            Then::Message(Message::End) => {
                lease.finish();
                return Ok(());
            }
            Then::Message(_) => return Err(ProtocolError::OUT_OF_PLACE.into()),
        }
    }
}

async fn commit(session: &mut Session<'_>, lease: &mut Lease, records: Records) -> Result<(), Stop> {
    if !records.is_empty() {
        store(session, lease, records).await?;
        session.write(Message::Ack(lease.position())).await?;
    }
    Ok(())
}

async fn store(session: &mut Session<'_>, lease: &mut Lease, records: Records) -> Result<(), Stop> {
    let limit = session.context.config.limits.record_size;
    if records.iter().any(|record| record.len() > limit) {
        return Err(Stop::Refused(TooLong { limit }.into()));
    }
    Ok(session.busy(lease.append(records)).await??)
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
        None => session
            .busy(context.heavy.run(move || Model::from_bytes(&bytes)))
            .await?
            .map_err(|error| Reason::BadRequest.because(error))?,
    };
    if model.id().to_bytes() != id {
        return Err(Reason::BadRequest.because("the model is not the one that the sender named").into());
    }
    Ok(context.keep_model(model))
}

async fn obtain_grammar(session: &mut Session<'_>, stream: &Stream) -> Result<(), Stop> {
    let context = session.context;
    let packed = request(session, Needed::Grammar, grammar::MAX_SIZE).await?;
    let (grammar, packed) = session.busy(context.heavy.run(move || (grammar::unpack(&packed), packed))).await?;
    let grammar = grammar.map_err(|error| Reason::BadRequest.because(format!("the grammar is not usable: {error}")))?;
    Ok(session.busy(stream.adopt_grammar(packed, grammar)).await??)
}

async fn request(session: &mut Session<'_>, needed: Needed, limit: usize) -> Result<Vec<u8>, Stop> {
    session.write(Message::Need(needed)).await?;
    match session.read(session.context.config.limits.idle, limit + MAX_FRAME).await? {
        Message::Upload(bytes) if bytes.len() <= limit => Ok(bytes),
        _ => Err(ProtocolError::OUT_OF_PLACE.into()),
    }
}
