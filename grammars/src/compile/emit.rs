//! Writes a program. The next byte chooses among alternatives wherever it can, and only what is left backtracks.
//!
//! Each node is emitted knowing its `follow`: the symbols on which the code after it can get as far as the next
//! commit. An optional term that starts on any other symbol needs no way back, since going back would fail too.

use super::lead::Lead;
use super::optimise::Optimised;
use super::program::{Address, Op, Open, Program, Switch};
use super::shortcut::shortcut;
use super::tree::{Capture, FunctionId, Mark, Node};
use crate::scan::Scanner;
use crate::symbols::Symbols;

/// The target of a forward jump until it is known.
const PENDING: Address = Address::MAX;

pub(crate) fn emit(grammar: &Optimised) -> Program {
    let mut emitter = Emitter {
        leads: &grammar.leads,
        program: Program { ops: Vec::new(), passed_over: Vec::new(), open: Vec::new() },
        passed_over: Symbols::NONE,
        open: Open::default(),
        calls: Vec::new(),
    };
    emitter.node(&grammar.bodies[0], Symbols::ALL);
    emitter.push(Op::Halt);
    let mut entries = vec![PENDING; grammar.bodies.len()];
    while let Some((call, FunctionId(function))) = emitter.calls.pop() {
        if entries[function] == PENDING {
            entries[function] = emitter.here();
            emitter.passed_over = Symbols::NONE;
            emitter.open = Open { function: emitter.here(), ..Open::default() };
            emitter.node(&grammar.bodies[function], Symbols::ALL);
            emitter.push(Op::Return);
        }
        emitter.program.ops[call as usize] = Op::Call(entries[function]);
    }
    shorten_jumps(&mut emitter.program.ops);
    emitter.program
}

/// Sends jumps straight to where the jumps that they land on lead.
fn shorten_jumps(ops: &mut [Op]) {
    for index in (0..ops.len()).rev() {
        let Some(&mut target) = target_of(&mut ops[index]) else { continue };
        match (&ops[index], &ops[target as usize]) {
            (Op::Jump(_), Op::Return) => ops[index] = Op::Return,
            (_, &Op::Jump(further)) => target_of(&mut ops[index]).into_iter().for_each(|target| *target = further),
            _ => {}
        }
    }
}

fn target_of(op: &mut Op) -> Option<&mut Address> {
    match op {
        Op::Jump(target)
        | Op::Choice(target)
        | Op::Test { otherwise: target, .. }
        | Op::ScanLoop { exit: target, .. }
        | Op::Shortcut { done: target, .. } => Some(target),
        _ => None,
    }
}

struct Emitter<'a> {
    leads: &'a [Lead],
    program: Program,
    passed_over: Symbols,
    open: Open,
    calls: Vec<(Address, FunctionId)>,
}

impl Emitter<'_> {
    fn lead(&self, node: &Node) -> Lead {
        Lead::of(node, self.leads)
    }

    fn here(&self) -> Address {
        self.program.ops.len() as Address
    }

    fn push(&mut self, op: Op) -> Address {
        self.program.passed_over.push(self.passed_over);
        self.program.open.push(self.open);
        self.open.pass(&op);
        if matches!(
            op,
            Op::Byte(_)
                | Op::Literal(_)
                | Op::Caseless(_)
                | Op::Class(_)
                | Op::WideClass(_)
                | Op::Run { .. }
                | Op::Call(_)
        ) {
            self.passed_over = Symbols::NONE;
        }
        self.program.ops.push(op);
        self.here() - 1
    }

    /// Points forward jumps at the next instruction.
    fn land(&mut self, jumps: impl IntoIterator<Item = Address>) {
        let here = self.here();
        for jump in jumps {
            target_of(&mut self.program.ops[jump as usize]).into_iter().for_each(|target| *target = here);
        }
    }

    fn node(&mut self, node: &Node, follow: Symbols) {
        let op = match node {
            _ if let Some(byte) = node.single_byte() => Op::Byte(byte),
            Node::Literal(text) => Op::Literal(text[..].into()),
            Node::Caseless(text) => Op::Caseless(text.clone()),
            Node::Class { set, wide: false } => Op::Class(*set),
            Node::Class { set, wide: true } => Op::WideClass(*set),
            Node::Chars(ranges) => Op::Chars(ranges.clone()),
            Node::Next(set) => Op::Next(*set),
            Node::Start => Op::Start,
            Node::Stack(op) => Op::Stack(op.clone()),
            Node::Mark(mark) => Op::Mark(*mark),
            Node::Sequence(items) => return self.sequence(items, follow),
            Node::Choice(alternatives, _) => return self.choice(alternatives, follow),
            Node::Loop { body, breaks, .. } => return self.repeat(body, *breaks, follow),
            Node::Count { body, min, max, .. } => return self.count(body, *min, *max),
            Node::Capture(capture, body) => return self.capture(*capture, body, follow),
            Node::Ahead(body) => return self.ahead(body),
            Node::NotAhead(body) => return self.not_ahead(body),
            Node::Call(function) => {
                self.calls.push((self.here(), *function));
                Op::Call(PENDING)
            }
            Node::Push(body) => self.held(body, follow, Op::Push),
            Node::Length(length, body) => self.held(body, follow, Op::Length(*length)),
            Node::Note(site, body) => self.held(body, follow, Op::Note(*site)),
            Node::Keep(variable, body) => self.held(body, follow, Op::Keep(*variable)),
            Node::Variable(op) => Op::Variable(op.clone()),
            Node::Spell(_, body) => return self.node(body, follow),
            Node::Implied(_) => return,
        };
        self.push(op);
    }

    /// Emits a body whose text the instruction `user` needs, and returns that.
    fn held(&mut self, body: &Node, follow: Symbols, user: Op) -> Op {
        self.push(Op::Hold);
        self.node(body, follow);
        user
    }

    /// The follow of each item, after that of the place before the first.
    fn follows(&self, items: &[Node], follow: Symbols) -> Vec<Symbols> {
        let mut follows = vec![follow; items.len() + 1];
        for (index, item) in items.iter().enumerate().rev() {
            follows[index] = match item {
                // A record that is whole must not be lost for what comes after it.
                Node::Mark(Mark::RecordEnd | Mark::ItemEnd) => Symbols::ALL,
                _ => self.lead(item).before(follows[index + 1]),
            };
        }
        follows
    }

    fn sequence(&mut self, items: &[Node], follow: Symbols) {
        let follows = self.follows(items, follow);
        items.iter().zip(&follows[1..]).for_each(|(item, &follow)| self.node(item, follow));
    }

    /// Emits `node`, with a way back if it `backtracks`. Returns the jump that is taken when it fails.
    fn attempt(&mut self, node: &Node, backtracks: bool, follow: Symbols) -> Option<Address> {
        if !backtracks {
            self.node(node, follow);
            return None;
        }
        let items = node.items();
        let certain = items.iter().rev().take_while(|item| self.lead(item).sure == Symbols::ALL).count();
        let (fallible, certain) = items.split_at(items.len() - certain);
        let choice = self.push(Op::Choice(PENDING));
        self.sequence(fallible, Symbols::ALL);
        self.push(Op::Commit);
        self.sequence(certain, follow);
        Some(choice)
    }

    fn choice(&mut self, alternatives: &[Node], follow: Symbols) {
        let leads: Vec<Lead> = alternatives.iter().map(|alternative| self.lead(alternative)).collect();
        let mut later = vec![Symbols::NONE; leads.len()];
        for index in (1..leads.len()).rev() {
            later[index - 1] = later[index] | leads[index].before(follow);
        }
        let switch = (alternatives.len() > 2).then(|| self.push(Op::Halt));
        let mut table = Box::new(Switch { targets: [PENDING; 257], cases: Vec::new() });
        let (mut undecided, mut passed_over) = (Symbols::ALL, self.passed_over);
        let (mut exits, mut passed_on_every_path) = (Vec::new(), Symbols::BYTES);
        for (index, (alternative, lead)) in alternatives.iter().zip(&leads).enumerate() {
            let is_last = index + 1 == alternatives.len();
            let viable = if is_last { Symbols::ALL } else { lead.viable() };
            let test = (viable != Symbols::ALL).then(|| self.push(Op::Test { set: viable, otherwise: PENDING }));
            if switch.is_some() {
                let taken = undecided & viable;
                let entries = taken.iter().map(usize::from).chain(taken.contains_end().then_some(256));
                entries.for_each(|entry| table.targets[entry] = self.here());
                table.cases.push(taken);
                undecided = undecided - viable;
            }
            self.passed_over = passed_over;
            let retry = self.attempt(alternative, !((viable - lead.sure) & later[index]).is_empty(), follow);
            passed_on_every_path = passed_on_every_path & self.passed_over;
            let ends_next = is_last || (index + 2 == alternatives.len() && alternatives[index + 1] == Node::EMPTY);
            exits.extend((!ends_next).then(|| self.push(Op::Jump(PENDING))));
            self.land(test.into_iter().chain(retry));
            passed_over = passed_over | lead.consumes;
        }
        self.land(exits);
        self.passed_over = passed_on_every_path;
        if let Some(switch) = switch {
            self.program.ops[switch as usize] = Op::Switch(table);
        }
    }

    fn repeat(&mut self, body: &Node, breaks: bool, follow: Symbols) {
        let lead = self.lead(body);
        let skipped = lead.skippable();
        let more = lead.viable() - skipped;
        let backtracks = !((more - lead.sure) & follow).is_empty();
        let body_follow = lead.viable() | follow;
        let passed_over = self.passed_over;
        let head = self.here();
        if more.is_empty() {
            self.push(Op::Scan(Box::new(Scanner::new(skipped))));
            return;
        }
        if !skipped.is_empty() {
            self.push(Op::ScanLoop { scan: Box::new((Scanner::new(skipped), more)), exit: PENDING });
            let retry = self.attempt(body, backtracks, body_follow);
            self.push(if breaks { Op::Again { set: Symbols::ALL, body: head, breaks } } else { Op::Jump(head) });
            self.land([head].into_iter().chain(retry));
            self.passed_over = Symbols::NONE;
            return;
        }
        let test = self.push(Op::Test { set: more, otherwise: PENDING });
        let retry = self.attempt(body, backtracks, body_follow);
        self.push(Op::Again { set: more, body: test + 1, breaks });
        self.land([test].into_iter().chain(retry));
        self.passed_over = passed_over | more;
    }

    fn count(&mut self, body: &Node, min: u32, max: u32) {
        let lead = self.lead(body);
        if lead.viable() == lead.byte {
            self.push(Op::Run { set: Box::new(lead.byte), min, max });
            return;
        }
        self.push(Op::CountStart);
        let head = self.here();
        let test = (min < max).then(|| self.push(Op::Test { set: lead.viable(), otherwise: PENDING }));
        let retry = self.attempt(body, min < max && lead.viable() != lead.sure, Symbols::ALL);
        self.push(Op::CountAgain { max, body: head });
        self.land(test.into_iter().chain(retry));
        self.passed_over = lead.consumes;
        self.push(Op::CountEnd { min });
        self.passed_over = Symbols::NONE;
    }

    fn capture(&mut self, capture: Capture, body: &Node, follow: Symbols) {
        let open = self.push(match shortcut(body, self.leads) {
            Some(shortcut) => Op::Shortcut { shortcut: shortcut.into(), capture, done: PENDING },
            None => Op::Open,
        });
        let outside = self.open;
        match capture {
            Capture::Field(_) | Capture::Column(_) | Capture::Raw => self.open.token = Some(capture),
            Capture::Name | Capture::Key(_) | Capture::Label(_) => self.open.pins += 1,
        }
        self.node(body, follow);
        self.push(Op::Close(capture));
        self.open = outside;
        self.land([open]);
    }

    /// Emits a predicate's body, and the instruction that goes back when it has matched.
    fn look(&mut self, body: &Node, back: Op) {
        self.open.pins += 1;
        self.node(body, Symbols::ALL);
        self.push(back);
        self.open.pins -= 1;
    }

    fn ahead(&mut self, body: &Node) {
        let choice = self.push(Op::Choice(PENDING));
        self.look(body, Op::Rewind);
        let exit = self.push(Op::Jump(PENDING));
        self.land([choice]);
        self.passed_over = self.lead(body).viable();
        self.push(Op::Next(Symbols::NONE));
        self.passed_over = Symbols::NONE;
        self.land([exit]);
    }

    fn not_ahead(&mut self, body: &Node) {
        let passed_over = self.passed_over;
        let test = self.push(Op::Test { set: self.lead(body).viable(), otherwise: PENDING });
        let choice = self.push(Op::Choice(PENDING));
        self.look(body, Op::Reject);
        self.land([test, choice]);
        self.passed_over = passed_over;
    }
}
