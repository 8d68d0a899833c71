//! The states of a parser, as a right-linear grammar: `state -> byte next_state`.
//!
//! Sheremet takes them from an LR(1) table, which a parsing expression grammar does not have. Here a *position* is what
//! the parser expects next: the top of its stack. A decoder cannot look ahead as the parser does, so its *state* is
//! the set of positions that the bytes so far allow. Only the moves that the text makes are kept.

use std::collections::HashMap;

use crate::stochastic::{AXIOM, Derivation, Production, StochasticGrammar, Symbol};

/// How many symbols of the stack make a position, from the first to be tried. Fewer give fewer states.
const DEPTHS: [usize; 5] = [32, 16, 8, 4, 1];
const MAX_STATES: usize = 1 << 14;

/// The automaton of one state, whose code is a plain Huffman code.
pub fn stateless(word: &[u8]) -> Derivation {
    let production = |byte| move_to(AXIOM, byte, AXIOM);
    let grammar = StochasticGrammar { productions: (0..=u8::MAX).map(production).collect(), non_terminals: 1 };
    Derivation::new(grammar, word.iter().map(|&byte| byte.into()).collect(), word.into())
}

/// The same word, derived by the states of its parser.
pub fn of_parser(derivation: &Derivation) -> Derivation {
    let attempt = |depth| determinise(&derivation.word, &positions(derivation, depth));
    DEPTHS.into_iter().find_map(attempt).unwrap_or_else(|| stateless(&derivation.word))
}

fn move_to(state: u32, byte: u8, next: u32) -> Production {
    Production { left: state, right: vec![Symbol::Byte(byte), Symbol::NonTerminal(next)], uses: 0, record_ends: 0 }
}

/// The position before the first byte, and after each.
fn positions(derivation: &Derivation, depth: usize) -> Vec<u32> {
    let mut stack = vec![Symbol::NonTerminal(AXIOM)];
    let mut numbers = HashMap::from([(stack.clone(), 0)]);
    let mut positions = vec![0];
    for &step in &derivation.steps {
        stack.pop();
        stack.extend(derivation.grammar.productions[step as usize].right.iter().rev());
        while stack.pop_if(|top| matches!(top, Symbol::Byte(_))).is_some() {
            let (top, next) = (&stack[stack.len().saturating_sub(depth)..], numbers.len() as u32);
            positions.push(numbers.get(top).copied().unwrap_or_else(|| *numbers.entry(top.into()).or_insert(next)));
        }
    }
    positions
}

/// The subset construction, along `word` only. `None` if it makes too many states.
fn determinise(word: &[u8], positions: &[u32]) -> Option<Derivation> {
    let mut moves: HashMap<(u32, u8), Vec<u32>> = HashMap::new();
    for (&byte, pair) in word.iter().zip(positions.windows(2)) {
        let targets = moves.entry((pair[0], byte)).or_default();
        if !targets.contains(&pair[1]) {
            targets.push(pair[1]);
        }
    }
    let mut states = vec![vec![0]];
    let mut numbers = HashMap::from([(states[0].clone(), AXIOM)]);
    let (mut productions, mut known) = (Vec::new(), HashMap::new());
    let (mut steps, mut state) = (Vec::new(), AXIOM);
    for &byte in word {
        let step;
        (step, state) = *known.entry((state, byte)).or_insert_with(|| {
            let targets = states[state as usize].iter().filter_map(|&position| moves.get(&(position, byte)));
            let mut targets: Vec<u32> = targets.flatten().copied().collect();
            targets.sort_unstable();
            targets.dedup();
            let next = *numbers.entry(targets).or_insert_with_key(|targets| {
                states.push(targets.clone());
                states.len() as u32 - 1
            });
            productions.push(move_to(state, byte, next));
            (productions.len() as u32 - 1, next)
        });
        steps.push(step);
        if states.len() > MAX_STATES {
            return None;
        }
    }
    Some(Derivation::new(StochasticGrammar { productions, non_terminals: states.len() }, steps, word.into()))
}
