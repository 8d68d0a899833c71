//! What happens at the end of a record.

use super::texts::TextId;
use super::{Miss, Run, Stop, UNCOUNTED};
use crate::compile::program::Address;
use crate::compile::tree::Label;
use crate::limits::SETTLED_CHOICE_BYTES;
use crate::names::name_as_text;
use crate::report::{Cause, Doubt, Failure, Section, SectionKind};
use crate::token::{StreamId, Token, TokenKind};

/// A batch of this many tokens, and the input that they span, are still in the cache when the sink reads them.
const BATCH_TOKENS: usize = 4096;
const MAX_FAILURES: usize = 8;

impl Run<'_> {
    /// Whether the open choices may be forgotten without a hint that says so.
    pub(super) fn is_settled(&self, position: usize) -> bool {
        self.machine.choices.last().is_none_or(|choice| position - choice.position as usize > SETTLED_CHOICE_BYTES)
    }

    #[inline]
    pub(super) fn end_record(&mut self, position: usize) {
        let end = Token::new(position as u32, position as u32, TokenKind::RecordEnd);
        if self.machine.tape.last() != Some(&end) {
            self.machine.tape.push(end);
        }
    }

    /// Makes all before `position` final. A record that is not `whole` goes on at its next column.
    pub(super) fn commit(&mut self, address: Address, position: usize, whole: bool) -> Stop {
        if self.machine.registers.notes > 0 {
            self.report_notes(position, whole);
        }
        self.end_at_checkpoint = self.end;
        self.finish_record(position, self.machine.registers.section, whole && self.machine.registers.column > 0);
        let machine = &mut self.machine;
        let registers = &mut machine.registers;
        for name in &machine.names[..registers.names as usize] {
            machine.scopes.add_name(name.scope, &self.input[name.start..name.end]);
        }
        if machine.texts.is_crowded() {
            machine.texts.keep_only([&mut registers.stack, &mut registers.label, &mut registers.variables]);
            machine.traces.clear();
            self.section_label = TextId::NONE;
        }
        registers.names = 0;
        registers.section = registers.label;
        if whole {
            registers.column = 0;
        }
        machine.choices.clear();

        let checkpoint = &mut machine.checkpoint;
        (checkpoint.address, checkpoint.registers) = (address, *registers);
        (checkpoint.started, checkpoint.recovering, checkpoint.is_midway) = (true, false, !whole);
        if !(checkpoint.frames.is_empty() && machine.frames.is_empty()) {
            checkpoint.frames.clone_from(&machine.frames);
        }
        Stop::Committed
    }

    /// The part of a commit that the caller sees.
    #[inline(always)]
    pub(super) fn finish_record(&mut self, end: usize, section: TextId, is_row: bool) {
        self.end_record(end);
        if section != TextId::NONE {
            match self.parsed.sections.last_mut() {
                Some(open) if section == self.section_label && open.range.end == self.parsed.consumed => {
                    (open.range.end, open.rows) = (end, open.rows + usize::from(is_row));
                }
                _ => self.enter_section(end, section, is_row),
            }
        }
        self.parsed.consumed = end;
        self.waste_at_commit = self.waste;
        self.commits += 1;
        self.committed_tokens = self.machine.tape.len();
        if self.committed_tokens >= BATCH_TOKENS {
            self.flush();
        }
    }

    /// Adds the record that ends at `end` to the section that its label names, if it names one.
    #[inline(never)]
    fn enter_section(&mut self, end: usize, label: TextId, is_row: bool) {
        let mut labels = self.machine.texts.upwards(label);
        while labels.pop_if(|(label, _)| *label == Label::Scope).is_some() {}
        let kind = match labels.last() {
            Some((Label::Table, _)) => SectionKind::Data,
            Some((Label::Preamble, _)) => SectionKind::Preamble,
            Some((Label::Entry, _)) => SectionKind::Entry,
            Some((Label::Bulk, _)) => SectionKind::Bulk,
            None | Some((Label::Scope, _)) => return,
        };
        labels.retain(|(label, _)| match kind {
            SectionKind::Data => matches!(label, Label::Scope | Label::Table),
            _ => (kind, label) == (SectionKind::Entry, &Label::Entry),
        });
        let table = labels.iter().map(|(_, part)| name_as_text(part)).collect::<Vec<_>>().join(".");
        let (start, rows) = (self.parsed.consumed, usize::from(is_row));
        self.section_label = label;
        match self.parsed.sections.last_mut() {
            Some(open) if (open.range.end, open.kind, &open.table) == (start, kind, &table) => {
                (open.range.end, open.rows) = (end, open.rows + rows);
            }
            _ => {
                let named = labels.iter().filter(|_| kind == SectionKind::Data);
                let name = named.flat_map(|(_, text)| self.name(&self.tree.labels, text)).collect();
                self.parsed.sections.push(Section { kind, table, name, range: start..end, rows });
            }
        }
    }

    /// Whether the checkpoint is inside a record, counted bytes or a section.
    pub(super) fn is_unfinished(&self) -> bool {
        let checkpoint = &self.machine.checkpoint;
        let mut labels = self.machine.texts.downwards(checkpoint.registers.label);
        checkpoint.is_midway || self.machine.remaining != UNCOUNTED || labels.any(|(label, _)| label != Label::Scope)
    }

    /// Reports a doubt, unless this call has had one of that cause.
    #[cold]
    pub(super) fn doubt(&mut self, offset: usize, cause: Cause) {
        if self.parsed.doubts.iter().all(|doubt| doubt.cause != cause) {
            self.parsed.doubts.push(Doubt { offset, cause });
        }
    }

    /// Remembers why the `#raw` term at `start` was reached, in case its token becomes final.
    #[cold]
    pub(super) fn note_raw_miss(&mut self, start: usize) {
        self.is_irregular = true;
        if self.raw_misses.len() < MAX_FAILURES && self.parsed.failures.len() < MAX_FAILURES {
            self.raw_misses.push((start as u32, self.miss));
        }
    }

    pub(super) fn report(&mut self, offset: usize, expected: impl FnOnce(&Self) -> String) {
        if self.parsed.failures.len() < MAX_FAILURES {
            let failure = Failure { offset, expected: expected(self) };
            let place = self.parsed.failures.partition_point(|earlier| earlier.offset <= offset);
            self.parsed.failures.insert(place, failure);
        }
    }

    /// Hands the final tokens to the sink, and drops the others.
    pub(super) fn flush(&mut self) {
        let raw = TokenKind::Field(StreamId::RAW);
        self.machine.tape.truncate(std::mem::take(&mut self.committed_tokens));
        let tape = &self.machine.tape;
        let commits = std::mem::take(&mut self.commits);
        if self.is_irregular {
            self.parsed.records += tape.iter().filter(|token| token.is(TokenKind::RecordEnd)).count();
            let raw_tokens = tape.iter().filter(|token| token.is(raw));
            self.parsed.raw_bytes += raw_tokens.map(|token| (token.end - token.start) as usize).sum::<usize>();
        } else {
            self.parsed.records += commits;
        }
        if !tape.is_empty() {
            self.sink.accept(self.input, tape);
        }
        for (start, Miss { position, address }) in std::mem::take(&mut self.raw_misses) {
            if self.machine.tape.iter().any(|token| token.start == start && token.is(raw)) {
                match position >= start as usize {
                    true => self.report(position, |run| run.program.expected(address)),
                    false => self.report(start as usize, |_| "a record".into()),
                }
            }
        }
        self.machine.tape.clear();
    }
}
