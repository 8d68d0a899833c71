//! The compiled parser against the plain interpreter, and the interpreter against pest itself.

use gramz_grammars::Grammar;
use gramz_grammars::internal::TokenKind;
use gramz_grammars::internal::tree::{Mark, Node};
use gramz_grammars::internal::{Derivation, Step, interpret, tree};

use crate::random::{Dice, RandomGrammar};
use crate::support::{Event, compile, parse, parse_in_blocks, parse_in_pieces, parse_whole};

/// Raise this through the environment for a longer search.
fn grammars() -> u64 {
    std::env::var("GRAMZ_RANDOM_GRAMMARS").map_or(1200, |count| count.parse().unwrap())
}

/// The tokens that the parser must give for a derivation of the whole input, without the streams' names.
fn expected_events(grammar: &Grammar, derivation: &Derivation, length: usize) -> Vec<Event> {
    let mut events = Vec::new();
    let mut record_start = 0;
    for step in derivation.steps.iter().chain([&Step::RecordEnd(length)]) {
        events.push(match step.clone() {
            Step::Field { slot: None, range, .. } => Event::Raw(range.start, range.end),
            Step::Field { slot: Some(slot), column: position, range } => {
                let rule = tree(grammar).slots[slot.0 as usize].clone();
                Event::Field {
                    stream: String::new(),
                    table: String::new(),
                    rule,
                    position,
                    start: range.start,
                    end: range.end,
                }
            }
            Step::Length(spelling, range) => Event::Other(TokenKind::Length(spelling), range.start, range.end),
            Step::CountedStart(at) => Event::Other(TokenKind::CountedStart, at, at),
            Step::CountedEnd(at) => Event::Other(TokenKind::CountedEnd, at, at),
            Step::RecordEnd(at) if at > record_start => {
                record_start = at;
                Event::Other(TokenKind::RecordEnd, at, at)
            }
            _ => continue,
        });
    }
    events
}

/// Drops the streams' names, and the empty tokens after the last byte, which the parser may leave out.
fn comparable(mut events: Vec<Event>, length: usize) -> Vec<Event> {
    events.retain(|event| !matches!(event, Event::Field { start, .. } | Event::Other(_, start, _) if *start == length));
    for event in &mut events {
        if let Event::Field { stream, table, .. } = event {
            stream.clear();
            table.clear();
        }
    }
    events
}

/// Input may stop after any record, so only a grammar without records rejects all that the interpreter does.
fn marks_records(grammar: &Grammar) -> bool {
    let mut found = false;
    for function in &tree(grammar).functions {
        function.body.walk(&mut |node| found |= matches!(node, Node::Mark(Mark::RecordEnd | Mark::ItemEnd)));
    }
    found
}

#[test]
fn the_parser_agrees_with_the_interpreter() {
    let (mut accepted, mut rejected) = (0, 0);
    for seed in 0..grammars() {
        let mut dice = Dice::new(seed);
        let random = RandomGrammar::new(&mut dice, seed % 3 > 0);
        let source = format!("all = ${{ start ~ EOI }}\nstart = !{{ r0 }}\n{}", random.source);
        let Ok(grammar) = Grammar::compile("random", &source, Some("all")) else { continue };
        for _ in 0..12 {
            let input = random.input(&mut dice);
            let case = format!("seed {seed}, input \"{}\"\n{source}", input.escape_ascii());
            let Some(derivation) = interpret(&grammar, &input) else { continue };
            let outcome = std::panic::catch_unwind(|| parse(&grammar, &input)).unwrap_or_else(|_| panic!("{case}"));
            if derivation.length.is_some() && !derivation.undid_record {
                let expected = expected_events(&grammar, &derivation, input.len());
                assert_eq!(comparable(outcome.events, input.len()), comparable(expected, input.len()), "{case}");
                accepted += 1;
            } else if derivation.length.is_none() && !input.is_empty() && !marks_records(&grammar) {
                assert!(outcome.raw_bytes > 0, "{case}");
                rejected += 1;
            }
        }
    }
    assert!(accepted > 2 * grammars() && rejected > grammars() / 2, "{accepted} accepted, {rejected} rejected");
}

/// Many records of few shapes, so that most of them follow traces.
#[test]
fn the_parser_agrees_with_the_interpreter_on_long_inputs() {
    let mut compared = 0;
    for seed in 0..grammars() / 2 {
        let mut dice = Dice::new(seed);
        let random = RandomGrammar::new(&mut dice, seed % 3 > 0);
        let item = dice.pick(&["#record = (start ~ \";\")", "#record = start ~ \";\"", "start ~ \";\""]);
        let source = format!(
            "all = ${{ ({item})* ~ EOI }}\nstart = !{{ r0 }}\n{}",
            random.source.replace("ANY", "(!\";\" ~ ANY)")
        );
        let Ok(grammar) = Grammar::compile("random", &source, Some("all")) else { continue };
        let derive =
            |input: &[u8]| interpret(&grammar, input).filter(|found| found.length.is_some() && !found.undid_record);
        let mut records: Vec<Vec<u8>> = (0..24).map(|_| [random.input(&mut dice), b";".into()].concat()).collect();
        records.retain(|record| derive(&record.repeat(2)).is_some());
        let input: Vec<u8> =
            (0..200).filter_map(|_| records.get(dice.below(records.len().max(1)))).flatten().copied().collect();
        let Some(derivation) = derive(&input).filter(|_| !input.is_empty()) else { continue };
        let expected = comparable(expected_events(&grammar, &derivation, input.len()), input.len());
        let (whole, by_new_parsers) = (parse_whole(&grammar, &input), parse_in_blocks(&grammar, &input, 16));
        assert_eq!(whole.sections, by_new_parsers.sections, "seed {seed}\n{source}");
        for outcome in [whole, parse_in_pieces(&grammar, &input, (0..input.len()).step_by(23), false)] {
            assert!(comparable(outcome.events, input.len()) == expected, "seed {seed}\n{source}");
        }
        compared += 1;
    }
    assert!(compared > grammars() / 8, "{compared} compared");
}

#[test]
fn the_language_means_what_it_means_in_pest() {
    let mut matched = 0;
    for seed in 0..grammars() / 2 {
        let mut dice = Dice::new(seed);
        let random = RandomGrammar::new(&mut dice, false);
        let Ok((_, rules)) = pest_meta::parse_and_optimize(&random.source) else { continue };
        // pest misses some loops and left recursions that never end, and would hang on them.
        let Ok(grammar) = Grammar::compile("random", &random.source, Some("r0")) else { continue };
        let pest = pest_vm::Vm::new(rules);
        for _ in 0..12 {
            let Ok(input) = String::from_utf8(random.input(&mut dice)) else { continue };
            let Some(derivation) = interpret(&grammar, input.as_bytes()) else { continue };
            let expected = pest.parse("r0", &input).ok().map(|mut pairs| pairs.next().unwrap().as_span().end());
            assert_eq!(derivation.length, expected, "seed {seed}, input {input:?}\n{}", random.source);
            matched += u64::from(expected.is_some());
        }
    }
    assert!(matched > grammars(), "{matched} matched");
}

#[test]
fn every_token_fits_its_automaton() {
    let mut checked = 0;
    for seed in 0..grammars() / 2 {
        let mut dice = Dice::new(seed);
        let random = RandomGrammar::new(&mut dice, true);
        let Ok(grammar) = Grammar::compile("random", &random.source, Some("r0")) else { continue };
        let input: Vec<u8> = (0..6).flat_map(|_| random.input(&mut dice)).collect();
        let (mut parser, mut tokens) = (gramz_grammars::internal::Parser::new(&grammar), Vec::new());
        parser.parse(&input, true, &mut tokens);
        for token in tokens {
            let TokenKind::Field(stream) = token.kind() else { continue };
            let Some(automaton) = parser.token_automaton(stream) else { continue };
            let text = &input[token.start as usize..token.end as usize];
            assert!(automaton.accepts(text), "seed {seed}, token \"{}\"\n{}", text.escape_ascii(), random.source);
            checked += 1;
        }
    }
    assert!(checked > grammars() / 2, "{checked} checked");
}

#[test]
fn the_interpreter_lists_the_choices_that_stood() {
    let source = "list = { (\"ab\" | \"a\" ~ \"c\" | \"d\")* }";
    let derivation = interpret(&compile(source), b"acd").unwrap();
    let choices = derivation.steps.iter().filter_map(|step| match step {
        Step::Choice { span, position, taken, of, .. } => Some((span.end - span.start, *position, *taken, *of)),
        _ => None,
    });
    let (repetition, choice) = (25, 22);
    let expected =
        [(repetition, 0, 0, 2), (choice, 0, 1, 3), (repetition, 2, 0, 2), (choice, 2, 2, 3), (repetition, 3, 1, 2)];
    assert_eq!(choices.collect::<Vec<_>>(), expected);
}

#[test]
fn damaged_input_parses_the_same_however_it_is_cut() {
    let samples = [
        ("pgdump", crate::sql::PG_SCRIPT.into()),
        ("pgdump", crate::sql::PG_INSERTS.into()),
        ("pgdump", crate::pg_archive::custom_archive()),
        ("mysqldump", crate::sql::MYSQL_DUMP.into()),
        ("sqlite", crate::sql::SQLITE_DUMP.into()),
        ("csv", b"a\tb\n\"x\ny\"\t2\n\"p\\\"\"\t\r\n3\t4\t5".into()),
        ("jsonl", crate::json::LINES.into()),
        ("json", crate::json::DOCUMENT.into()),
        ("access", crate::logs::ACCESS.into()),
        ("syslog", crate::logs::SYSLOG.into()),
        ("lines", b"one\r\ntwo\rthree\n\nfour".into()),
    ];
    let mut dice = Dice::new(0);
    for (name, sample) in samples {
        let sample: Vec<u8> = sample;
        for _ in 0..grammars() / 60 {
            // After some copies that are whole, the parser has traces to be misled by.
            let mut input = sample.clone();
            dice.damage(&mut input);
            input.splice(..0, sample.repeat(dice.pick(&[0, 0, 0, 8])));
            parse(&crate::support::builtin(name), &input);
            parse_whole(&crate::support::builtin(dice.pick(Grammar::builtin_names())), &input);
        }
    }
}
