//! Reads a name from its spelling, by the hints in the term that matched it.
//!
//! The machine only finds where a name stands. Names are short and rare, so they are matched again here, on the tree.

use std::ops::Range;
use std::sync::LazyLock;

use crate::Grammar;
use crate::compile::tree::{FunctionId, Node, Tree, VariableOp};
use crate::language::hints::Spelling;
use crate::note::Name;
use crate::symbols::{caseless_prefix, leading_char};

/// Far more than a name's rules need. They bound the time and the stack that any other grammar can take.
const STEPS_PER_BYTE: usize = 256;
const MAX_NESTING: usize = 200;

/// The name that `text` spells by the quoting of standard SQL, MySQL and SQL Server alike.
pub fn read_usual_name(text: &[u8]) -> Name {
    static USUAL: LazyLock<Option<Grammar>> =
        LazyLock::new(|| Grammar::compile("names", include_str!("../builtin/parts/names.pest"), None).ok());
    let read = USUAL.as_ref().and_then(|usual| spelled(usual.tree(), &Node::Call(FunctionId(0)), text));
    read.unwrap_or_else(|| vec![text.into()])
}

/// The name that `text` spells by the first of `terms` that matches it and says how, or else by the usual quoting.
pub(crate) fn read_name(tree: &Tree, terms: &[Node], text: &[u8]) -> Name {
    terms.iter().find_map(|term| spelled(tree, term, text)).unwrap_or_else(|| read_usual_name(text))
}

/// A column's name or a key without its quotes, for people.
pub(crate) fn unquoted(text: &[u8]) -> String {
    match &read_usual_name(text)[..] {
        [only] => String::from_utf8_lossy(only).into(),
        _ => String::from_utf8_lossy(text).into(),
    }
}

/// Names in a legacy code page must stay distinct, so bytes that are not UTF-8 are escaped and not replaced.
pub fn name_as_text(bytes: &[u8]) -> String {
    bytes.utf8_chunks().map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
}

fn spelled(tree: &Tree, term: &Node, text: &[u8]) -> Option<Name> {
    let fuel = STEPS_PER_BYTE * (text.len() + 16);
    let mut reader = NameReader { tree, text, value: Vec::new(), parts: Vec::new(), is_hinted: false, fuel };
    reader.end_of(term, 0, 0).filter(|&end| end == text.len() && reader.is_hinted && reader.fuel > 0)?;
    let NameReader { value, parts, .. } = reader;
    Some(if parts.is_empty() { vec![value] } else { parts.into_iter().map(|part| value[part].into()).collect() })
}

struct NameReader<'a> {
    tree: &'a Tree,
    text: &'a [u8],
    /// What has been matched, without its quotes.
    value: Vec<u8>,
    parts: Vec<Range<usize>>,
    is_hinted: bool,
    fuel: usize,
}

impl NameReader<'_> {
    /// Where `node` ends if it matches at `start`. If it does not, nothing has changed.
    fn end_of(&mut self, node: &Node, start: usize, depth: usize) -> Option<usize> {
        self.fuel = self.fuel.checked_sub(1).filter(|_| depth < MAX_NESTING)?;
        let (length, parts) = (self.value.len(), self.parts.len());
        let end = self.try_node(node, start, depth + 1);
        if end.is_none_or(|_| matches!(node, Node::Ahead(_) | Node::Spell(Spelling::Quote, _))) {
            self.value.truncate(length);
            self.parts.truncate(parts);
        }
        end
    }

    fn try_node(&mut self, node: &Node, start: usize, depth: usize) -> Option<usize> {
        let rest = &self.text[start..];
        let length = match node {
            Node::Literal(text) => rest.starts_with(text).then_some(text.len())?,
            Node::Caseless(text) => (caseless_prefix(rest, text) == text.len()).then_some(text.len())?,
            Node::Class { set, wide } => {
                rest.first().filter(|&&byte| set.contains(byte))?;
                leading_char(rest).filter(|_| *wide).map_or(1, char::len_utf8)
            }
            Node::Chars(ranges) => leading_char(rest)
                .filter(|next| ranges.iter().any(|(low, high)| (low..=high).contains(&next)))?
                .len_utf8(),
            Node::Next(set) => rest.first().map_or(set.contains_end(), |&byte| set.contains(byte)).then_some(0)?,
            Node::Sequence(items) => return items.iter().try_fold(start, |at, item| self.end_of(item, at, depth)),
            Node::Choice(items, _) => return items.iter().find_map(|item| self.end_of(item, start, depth)),
            Node::Loop { body, .. } => return self.repeat(body, 0..u32::MAX, start, depth),
            Node::Count { body, min, max, .. } => return self.repeat(body, *min..*max, start, depth),
            Node::Ahead(body) => self.end_of(body, start, depth).map(|_| 0)?,
            Node::NotAhead(body) => self.end_of(body, start, depth).is_none().then_some(0)?,
            Node::Call(function) => return self.end_of(&self.tree.functions[function.0].body, start, depth),
            Node::Note(_, body) | Node::Keep(_, body) => return self.end_of(body, start, depth),
            Node::Spell(spelling, body) => return self.spell(*spelling, body, start, depth),
            Node::Implied(text) => {
                self.is_hinted = true;
                self.value.extend_from_slice(text);
                0
            }
            // A name is read apart from its place, so every variable is empty.
            Node::Variable(VariableOp::Is(_, words)) => words.iter().any(|word| word.is(b"")).then_some(0)?,
            _ => return None,
        };
        self.value.extend_from_slice(&rest[..length]);
        Some(start + length)
    }

    fn repeat(&mut self, body: &Node, counts: Range<u32>, mut at: usize, depth: usize) -> Option<usize> {
        for count in 0..counts.end {
            let Some(end) = self.end_of(body, at, depth) else { return (count >= counts.start).then_some(at) };
            at = end;
        }
        Some(at)
    }

    fn spell(&mut self, spelling: Spelling, body: &Node, start: usize, depth: usize) -> Option<usize> {
        let from = self.value.len();
        let end = self.end_of(body, start, depth)?;
        self.is_hinted = true;
        match spelling {
            Spelling::Part => self.parts.push(from..self.value.len()),
            Spelling::Lower => self.value[from..].make_ascii_lowercase(),
            Spelling::Upper => self.value[from..].make_ascii_uppercase(),
            Spelling::Quote | Spelling::Implied => {}
        }
        Some(end)
    }
}
