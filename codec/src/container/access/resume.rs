//! Takes up the encoder's parse again in the middle of an archive.

use std::io::{Read, Seek};

use gramz_grammars::Grammar;
use gramz_grammars::internal::{Parser, State, Tuning};

use super::catalog::{Archive, Catalog, Location};
use crate::container::error::{Error, Result};
use crate::container::format::frame::{Kind, MAX_PAYLOAD, unsqueeze};
use crate::container::pack::options::Options;
use crate::container::pack::plan::{HEAD_SIZE, Plan};
use crate::wire::{Decoded, Reader};

impl<R: Read + Seek> Archive<R> {
    /// The plan that a member was packed by, unless `options` name a grammar.
    pub(crate) fn resumed_plan(&mut self, member: usize, options: &Options) -> Result<Plan> {
        let head = self.head(member)?;
        let grammar = if options.grammar.is_some() { options.grammar.clone() } else { self.grammar(member)? };
        let mut plan = Plan::new(&head, &Options { grammar, ..options.clone() });
        // An edit may have changed the head since the grammar was tuned to it.
        let stored = self.catalog.members[member].index.blocks.iter().find_map(|block| block.parse.state.as_ref());
        let tuned = stored.and_then(|bytes| plan.grammar.as_ref()?.tuned_as(bytes));
        plan.grammar = tuned.or(plan.grammar);
        Ok(plan)
    }

    /// Enough of a member's original to make a plan.
    pub(crate) fn head(&mut self, member: usize) -> Result<Vec<u8>> {
        let mut head = Vec::new();
        for location in self.catalog.locations.iter().filter(|location| location.member == member) {
            if head.len() < HEAD_SIZE {
                head.extend(self.catalog.fetch(&mut self.file, location)?.decode()?.into_iter().take(HEAD_SIZE));
            }
        }
        Ok(head)
    }

    /// The grammar that a member was packed with.
    pub(crate) fn grammar(&mut self, member: usize) -> Result<Option<Grammar>> {
        let frame = self.extras(member, Kind::GRAMMAR)?.pop();
        let name = &self.catalog.members[member].index.grammar;
        let Some(frame) = frame else {
            let unknown = || Error::NewerVersion(format!("the built-in grammar {name}"));
            return (!name.is_empty()).then(|| Grammar::builtin(name).ok_or_else(unknown)).transpose();
        };
        let (start_rule, source) = read_grammar(&frame.payload).map_err(|fault| Error::at(frame.offset, fault))?;
        // It compiled for its writer, and its checksum holds.
        let newer = |_| Error::NewerVersion("a grammar that this version cannot compile".into());
        Grammar::compile(name, &source, Some(&start_rule)).map(Some).map_err(newer)
    }
}

/// The start rule and the source.
fn read_grammar(payload: &[u8]) -> Decoded<(String, String)> {
    let content = unsqueeze(payload, MAX_PAYLOAD)?;
    let mut reader = Reader::new(&content);
    Ok((String::from_utf8_lossy(reader.bytes()?).into(), String::from_utf8_lossy(reader.bytes()?).into()))
}

impl Catalog {
    /// The state from which `plan` parses the block, if it is known. A plan without a grammar has no state.
    pub fn state_before(&self, location: &Location, plan: &Plan) -> Option<Option<State>> {
        let Some(grammar) = plan.grammar.as_ref().filter(|_| location.number > 0) else {
            return Some(plan.first_state());
        };
        // A parser does not take up the state of another grammar, tuning or compiler.
        Parser::read_state(grammar, self.entry(location).parse.state.as_ref()?).map(Some)
    }
}
