//! Arranges the fragments as they follow each other in the lines.

use std::collections::BTreeMap;

use super::fragments::{Bodies, Fragment, Item};
use super::pieces::Type;

/// Nesting beyond this would be unreadable, and is left to the message.
const MAX_DEPTH: usize = 24;

/// A node of the trie of bodies. Every path ends in a fragment, and what follows that is the line's message.
pub struct Event<'a> {
    pub item: Item<'a>,
    pub next: Vec<Event<'a>>,
}

/// The ways in which at least `min_uses` bodies start.
pub fn arrange<'a>(bodies: &Bodies<'a>, fragments: &[Fragment], min_uses: usize) -> Vec<Event<'a>> {
    branch(
        bodies.0.iter().map(|(body, count)| (&body[..body.len().min(MAX_DEPTH)], *count)).collect(),
        fragments,
        min_uses,
    )
}

fn branch<'a>(bodies: Vec<(&[Item<'a>], usize)>, fragments: &[Fragment], min_uses: usize) -> Vec<Event<'a>> {
    let mut groups: BTreeMap<Item, Vec<(&[Item], usize)>> = BTreeMap::new();
    for (body, count) in bodies {
        let Some((&item, rest)) = body.split_first() else { continue };
        // A word between fragments is one that varies, or it would be part of them.
        let is_word = matches!(item, Item::Literal(text) if text.chars().any(char::is_alphabetic));
        groups.entry(if is_word { Item::Slot(Type::Word) } else { item }).or_default().push((rest, count));
    }
    let common =
        groups.into_iter().filter(|(_, rests)| rests.iter().map(|(_, count)| count).sum::<usize>() >= min_uses);
    let mut events: Vec<Event> =
        common.map(|(item, rests)| Event { item, next: branch(rests, fragments, min_uses) }).collect();
    events.retain(|event| matches!(event.item, Item::Fragment(_)) || !event.next.is_empty());
    // The first alternative that matches is taken, so a fragment must come before one that is its start.
    let length = |event: &Event| if let Item::Fragment(rank) = event.item { fragments[rank].items.len() } else { 0 };
    events.sort_by_key(|event| std::cmp::Reverse(length(event)));
    events
}
