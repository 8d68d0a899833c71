//! Notes, from the instruction that makes one to the statement that reports it.

use encoding_rs::Encoding;

use super::{Machine, Run};
use crate::compile::tree::{Node, Site};
use crate::names::read_name;
use crate::note::{Name, Note, Statement};

/// A note, until its record is final.
#[derive(Clone, Copy, Debug)]
pub(super) struct PendingNote {
    /// `None` for the end of a record that has no bytes.
    site: Option<Site>,
    start: usize,
    end: usize,
}

impl Run<'_> {
    #[inline(never)]
    pub(super) fn note(&mut self, site: Option<Site>, start: usize, end: usize) {
        let machine = &mut self.machine;
        machine.notes.truncate(machine.registers.notes as usize);
        machine.notes.push(PendingNote { site, start, end });
        machine.registers.notes += 1;
    }

    /// Reports the notes of the record that is about to be committed at `end`.
    #[inline(never)]
    pub(super) fn report_notes(&mut self, end: usize, is_whole: bool) {
        let (start, count) = (self.parsed.consumed, std::mem::take(&mut self.machine.registers.notes));
        for pending in self.machine.notes[..count as usize].split_inclusive(|note| note.site.is_none()) {
            let notes = pending.iter().filter_map(|note| Some(self.finished(note.site?, note.start..note.end)));
            let notes = notes.collect();
            self.parsed.statements.push(match pending.last().is_some_and(|note| note.site.is_none()) {
                true => Statement { range: start..start, notes, is_whole: true },
                false => {
                    Statement { range: start..end, notes, is_whole: is_whole && !self.machine.checkpoint.is_midway }
                }
            });
        }
    }

    fn finished(&self, site: Site, range: std::ops::Range<usize>) -> Note {
        let site = &self.tree.sites[site.0 as usize];
        let Some(term) = &site.name else {
            return Note { kind: site.kind, range, text: site.words.clone(), name: Vec::new() };
        };
        let text = &self.input[range.clone()];
        Note { kind: site.kind, range, text: text.into(), name: self.name(std::slice::from_ref(term), text) }
    }

    /// The name that `text` spells by one of `terms`, in UTF-8 if its character set is known.
    pub(super) fn name(&self, terms: &[Node], text: &[u8]) -> Name {
        let Machine { texts, registers, .. } = &*self.machine;
        let label = self.tree.encoding.filter(|_| !text.is_ascii()).map(|it| texts.value(registers.variables, it));
        let encoding = label.and_then(Encoding::for_label_no_replacement).filter(|it| it.is_ascii_compatible());
        let decoded = encoding.and_then(|encoding| encoding.decode_without_bom_handling_and_without_replacement(text));
        read_name(self.tree, terms, decoded.as_deref().map_or(text, str::as_bytes))
    }
}
