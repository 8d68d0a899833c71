//! Finds the common spellings of a token that one scan can match: a run of plain bytes, and a quoted string.

use super::lead::Lead;
use super::tree::Node;
use crate::scan::{Quoting, Shortcut, Spelling};
use crate::symbols::Symbols;

/// A promise: a byte of `start`, any of `inner`, and the closer if it is quoted, are exactly what the node
/// matches when one of `ends` follows.
#[derive(Clone, Copy)]
struct Form {
    start: Symbols,
    inner: Symbols,
    quoting: Option<Quoting>,
    ends: Symbols,
}

pub(super) fn shortcut(token: &Node, leads: &[Lead]) -> Option<Shortcut> {
    let forms = forms(token, leads);
    let widest = |closed: bool| {
        let usable = forms.iter().filter(|form| form.quoting.is_some() == closed);
        let usable = usable.filter(|form| !form.start.is_empty() && !form.ends.is_empty());
        usable.rev().max_by_key(|form| form.start.count()).copied()
    };
    let (run, quoted) = (widest(false), widest(true));
    let spelling = |form: Option<Form>| match form {
        Some(Form { start, inner, ends, .. }) => Spelling { start, inner, ends },
        None => Spelling { start: Symbols::NONE, inner: Symbols::NONE, ends: Symbols::NONE },
    };
    let quoting = quoted.and_then(|form| form.quoting).unwrap_or_default();
    run.or(quoted).map(|_| Shortcut::new(spelling(run), spelling(quoted), quoting, Lead::of(token, leads).idle))
}

fn forms(node: &Node, leads: &[Lead]) -> Vec<Form> {
    match node {
        Node::Loop { body, .. } => {
            let lead = Lead::of(body, leads);
            let (inner, ends) = (lead.skippable(), !lead.viable());
            let mut found = forms(body, leads);
            found.iter_mut().for_each(|form| form.ends = form.ends & ends);
            found.insert(0, Form { start: inner, inner, quoting: None, ends });
            found
        }
        Node::Choice(alternatives, _) => {
            let (mut found, mut taken) = (Vec::new(), Symbols::NONE);
            for alternative in alternatives {
                found.extend(
                    forms(alternative, leads).into_iter().map(|form| Form { start: form.start - taken, ..form }),
                );
                taken = taken | Lead::of(alternative, leads).viable();
            }
            found
        }
        Node::Sequence(items) => sequence_forms(items, leads),
        _ => Vec::new(),
    }
}

fn sequence_forms(items: &[Node], leads: &[Lead]) -> Vec<Form> {
    let Some((first, rest)) = items.split_first() else { return Vec::new() };
    let before = |form: Form, rest| Form { ends: form.ends & Lead::of_sequence(rest, leads).idle, ..form };
    let mut found: Vec<Form> = forms(first, leads).into_iter().map(|form| before(form, rest)).collect();
    if let [Node::Loop { body, .. }, rest @ ..] = rest {
        let lead = Lead::of(body, leads);
        let (inner, ends) = (lead.skippable(), !lead.viable());
        let start = one_byte_before(Lead::of(first, leads), inner);
        found.insert(0, before(Form { start, inner, quoting: None, ends }, rest));
        if let Some(closer) = rest.first().and_then(Node::single_byte).filter(|&closer| ends.contains(closer)) {
            let quoting = escape(body, leads).map_or(Quoting { closer, ..Quoting::default() }, |(escape, escaped)| {
                Quoting { closer, escape, escaped: one_byte_before(escaped, inner) }
            });
            found.push(before(Form { start, inner, quoting: Some(quoting), ends: Symbols::ALL }, &rest[1..]));
        }
    }
    found
}

/// The bytes that may be taken alone for a node, when a run of `inner` takes the rest of a wide character.
fn one_byte_before(lead: Lead, inner: Symbols) -> Symbols {
    if inner.covers(Symbols::NON_ASCII) { lead.skippable() } else { lead.byte }
}

/// The escape byte of a loop's body, and the lead of what it escapes.
fn escape(body: &Node, leads: &[Lead]) -> Option<(u8, Lead)> {
    let Node::Choice(alternatives, _) = body else { return None };
    let mut taken = Symbols::NONE;
    for alternative in alternatives {
        if let [escape, escaped] = alternative.items()
            && let Some(escape) = escape.single_byte().filter(|&escape| !taken.contains(escape))
        {
            return Some((escape, Lead::of(escaped, leads)));
        }
        taken = taken | Lead::of(alternative, leads).viable();
    }
    None
}
