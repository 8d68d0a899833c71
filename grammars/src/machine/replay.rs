//! Records of a known shape skip the instruction loop.
//!
//! Following a trace costs a comparison and a scan for each token, however many rules lie between. If no edge fits,
//! the machine parses that record from its start.

use super::run::OneToken;
use super::traces::{Action, EdgeId, Ending, Item, MAX_TRACED_BYTES, Trie};
use super::{Run, Stop};
use crate::scan::{Shortcut, Window};
use crate::token::{Token, TokenKind};

impl Run<'_> {
    /// Commits records for as long as traces fit them.
    pub(super) fn replay(&mut self) {
        let Some(mut root) = self.machine.traces.find_root(&self.machine.checkpoint) else { return };
        self.return_to_checkpoint();
        let mut trie = std::mem::take(&mut self.machine.traces.trie);
        let mut records = 0;
        while let Some((end, ending)) = self.follow(&mut trie, root)
            && (1..=MAX_TRACED_BYTES).contains(&(end - self.parsed.consumed))
        {
            self.finish_record(end, ending.section, ending.is_row);
            root = ending.root;
            records += 1;
        }
        if records > 0 {
            self.machine.checkpoint.clone_from(&trie.roots[root].checkpoint);
            self.machine.traces.note_replayed(records);
        }
        self.machine.traces.trie = trie;
    }

    /// Follows edges to the end of a record, and returns its position.
    #[inline(always)]
    fn follow(&mut self, trie: &mut Trie, root: usize) -> Option<(usize, Ending)> {
        let (mut id, mut position, input) = (trie.roots[root].first, self.parsed.consumed, self.visible());
        loop {
            (id, position) = take_shortcuts(trie, input, id, position, &mut self.machine.tape);
            let (index, rest) = (id as usize, input.get(position..)?);
            if !trie.edges.get(index)?.gap.fits(rest) {
                trie.promote_sibling(index, rest)?;
                continue;
            }
            let edge = &trie.edges[index];
            let start = position + edge.gap.text.len();
            match edge.action {
                Action::End(ending) => return Some((start, ending)),
                Action::Token { opener, stream } => {
                    let Stop::Token(end) = self.run(opener + 1, start, &mut OneToken) else { return None };
                    self.emit(start, end, TokenKind::Field(stream));
                    (id, position) = (edge.next, end);
                }
            }
        }
    }
}

/// Follows edges for as long as their gaps and shortcuts match. Returns the edge and the position that it stopped at.
#[inline(never)]
fn take_shortcuts(
    trie: &Trie,
    input: &[u8],
    mut id: EdgeId,
    mut position: usize,
    tape: &mut Vec<Token>,
) -> (EdgeId, usize) {
    while let Some(edge) = trie.edges.get(id as usize)
        && let (Some(shortcut), Action::Token { stream, .. }) = (&edge.shortcut, edge.action)
    {
        if !edge.list.is_empty() {
            let items = &trie.items[edge.list.start as usize..edge.list.end as usize];
            let (taken, end) = take_list(shortcut, edge.gap.text[0], items, input, position, tape);
            let Some(last) = items[..taken].last() else { break };
            (id, position) = (last.next, end);
        } else if edge.gap.starts(&input[position..])
            && let start = position + edge.gap.text.len()
            && let Some(end) = shortcut.end(input, start)
        {
            tape.push(Token::new(start as u32, end as u32, TokenKind::Field(stream)));
            (id, position) = (edge.next, end);
        } else {
            break;
        }
    }
    (id, position)
}

/// Takes a separator and a cell for as many of the items as it can. Returns their number and their end.
#[inline(never)]
fn take_list(
    cell: &Shortcut,
    separator: u8,
    items: &[Item],
    input: &[u8],
    mut position: usize,
    tape: &mut Vec<Token>,
) -> (usize, usize) {
    // Filling the tape first keeps its length and capacity out of the loop.
    let before = tape.len();
    tape.extend(items.iter().map(|item| Token::new(0, 0, TokenKind::Field(item.stream))));
    let mut window = Window::default();
    let mut taken = 0;
    for token in &mut tape[before..] {
        if input.get(position) != Some(&separator) {
            break;
        }
        let Some(end) = cell.end_in(Some(&mut window), input, position + 1) else { break };
        (token.start, token.end) = (position as u32 + 1, end as u32);
        position = end;
        taken += 1;
    }
    tape.truncate(before + taken);
    (taken, position)
}
