//! Writes the grammar out, for people to read and change.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::events::Event;
use super::fragments::{Fragment, Item};
use super::header::{Field, Header, Part, Slot};
use super::pieces::{TYPES, Type};

const WIDTH: usize = 120;
const FIXED_NAMES: [&str; 6] = ["log", "entry", "header", "event", "message", "stray_line"];

/// A term of a sequence. Neighbouring texts are written as one.
enum Term {
    Text(String),
    Code(String),
}

struct Writer<'a> {
    fragments: &'a [Fragment<'a>],
    names: HashSet<String>,
    /// Slots that the same word introduces mean the same, and so share a rule and its stream.
    shared: HashMap<(String, Type), String>,
    /// The name and text of each fragment in use, by rank.
    fragment_rules: BTreeMap<usize, (String, String)>,
    event_rules: Vec<String>,
    slot_rules: Vec<String>,
}

/// The grammar's text, and how many fragments it uses.
pub fn write(header: &Header, fragments: &[Fragment], events: &[Event]) -> (String, usize) {
    let mut writer = Writer {
        fragments,
        names: FIXED_NAMES.map(String::from).into(),
        shared: HashMap::new(),
        fragment_rules: BTreeMap::new(),
        event_rules: Vec::new(),
        slot_rules: Vec::new(),
    };
    let delimiter = quoted(&char::from(header.delimiter).to_string());
    let body = if events.is_empty() { "message?" } else { "event? ~ message?" };
    let stray = if header.has_strays { " | stray_line ~ (NEWLINE | EOI)" } else { "" };
    let mut top =
        vec![format!(r#"log = {{ "\u{{FEFF}}"? ~ (#record = (!EOI ~ entry ~ (NEWLINE | EOI){stray} | NEWLINE))* }}"#)];
    if header.fields.is_empty() {
        top.push(format!("entry = {{ {body} }}"));
    } else {
        top.push(format!("entry = {{ header ~ ({delimiter} ~ {body})? }}"));
        top.push(rule("header", "~", &writer.header(header)));
    }
    if !events.is_empty() {
        let alternatives = writer.alternatives(events, None);
        writer.event_rules.push(rule("event", "|", &alternatives));
        writer.event_rules.reverse();
    }
    writer.slot_rules.push("message = @{ REST }".into());
    writer.slot_rules.extend(header.has_strays.then(|| "stray_line = @{ REST }".into()));

    let used = writer.fragment_rules.len();
    let mut source = format!("//! A line format, inferred from a sample.\n\n{}\n", top.join("\n"));
    let mut section = |title: &str, rules: Vec<String>| {
        if !rules.is_empty() {
            source += &format!("\n// --- {title}\n\n{}\n", rules.join("\n"));
        }
        source.clone()
    };
    section("How fragments follow each other", writer.event_rules);
    section("Repeated fragments, most profitable first", writer.fragment_rules.into_values().map(|it| it.1).collect());
    let so_far = section("Slots. Each is a column under its name, so name them for what they mean", writer.slot_rules);
    (section("Types", types_used(&so_far, &delimiter)), used)
}

/// The rules of `types.pest` that `source` needs.
fn types_used(source: &str, delimiter: &str) -> Vec<String> {
    // Strings and comments may hold any word of the sample.
    let identifiers = |text: &str| -> Vec<String> {
        let code = text.lines().filter(|line| !line.starts_with("//")).collect::<Vec<_>>().join(" ");
        let code: String = code.replace(r"\\", "").replace(r#"\""#, "").split('"').step_by(2).collect();
        code.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_').map(String::from).collect()
    };
    let library = format!("{TYPES}DELIMITER = _{{ {delimiter} }}");
    let rules: Vec<(&str, &str)> = library.lines().filter_map(|line| Some((line.split_once(" = ")?.0, line))).collect();
    let (mut wanted, mut used) = (identifiers(source), BTreeSet::new());
    while let Some(name) = wanted.pop() {
        if let Some(index) = rules.iter().position(|rule| rule.0 == name).filter(|&index| used.insert(index)) {
            wanted.extend(identifiers(rules[index].1));
        }
    }
    used.into_iter().map(|index| rules[index].1.into()).collect()
}

/// A rule on one line, or on as many as it needs.
fn rule(name: &str, operator: &str, terms: &[String]) -> String {
    let flat = format!("{name} = {{ {} }}", terms.join(&format!(" {operator} ")));
    if flat.len() <= WIDTH {
        return flat;
    }
    let mut lines: Vec<String> = Vec::new();
    for term in terms {
        match lines.last_mut() {
            Some(line) if operator == "~" && line.len() + term.len() + 7 <= WIDTH => *line += &format!(" ~ {term}"),
            _ => lines.push(term.clone()),
        }
    }
    format!("{name} = {{\n    {}\n}}", lines.join(&format!("\n  {operator} ")))
}

/// A string of pest's. Only letters, digits and ASCII stand for themselves, so that the file is safe to print.
fn quoted(text: &str) -> String {
    let spell = |letter: char| match letter {
        '"' | '\\' => format!("\\{letter}"),
        '\t' => r"\t".into(),
        _ if letter == ' ' || letter.is_ascii_graphic() || letter.is_alphanumeric() => letter.into(),
        _ => format!("\\u{{{:04X}}}", u32::from(letter)),
    };
    format!("\"{}\"", text.chars().map(spell).collect::<String>())
}

fn spell(terms: Vec<Term>) -> Vec<String> {
    let runs = terms.chunk_by(|a, b| matches!((a, b), (Term::Text(_), Term::Text(_))));
    let text = |(Term::Text(text) | Term::Code(text)): &Term| text.clone();
    runs.map(|run| {
        if let Term::Code(code) = &run[0] { code.clone() } else { quoted(&run.iter().map(text).collect::<String>()) }
    })
    .collect()
}

/// A literal as part of a rule's name, if it has letters.
fn as_name(text: &str) -> Option<String> {
    let words: Vec<_> = text.split(|letter: char| !letter.is_ascii_alphabetic()).filter(|it| !it.is_empty()).collect();
    let name: String = words.join("_").to_ascii_lowercase().chars().take(24).collect();
    Some(name).filter(|name| !name.is_empty())
}

fn words<'a>(items: &'a [Item]) -> impl DoubleEndedIterator<Item = String> + 'a {
    items.iter().filter_map(|item| if let Item::Literal(text) = item { as_name(text) } else { None })
}

impl Writer<'_> {
    fn fresh_name(&mut self, base: &str) -> String {
        let numbered = (2..).map(|number| format!("{base}_{number}"));
        std::iter::once(base.into()).chain(numbered).find(|name| self.names.insert(name.clone())).unwrap_or_default()
    }

    /// Defines a slot, and returns the term that matches it.
    fn slot(&mut self, key: Option<&str>, types: &BTreeSet<Type>) -> String {
        let is_needed =
            |&&kind: &&Type| kind != Type::Object && !(kind == Type::Decimal && types.contains(&Type::Word));
        let scalars: Vec<Type> = types.iter().filter(is_needed).copied().collect();
        // An object is no token: its members are.
        let Some(first) = scalars.first() else { return "OBJECT".into() };
        let name = self.fresh_name(key.unwrap_or(first.names().1));
        let joint = if scalars.contains(&Type::Field) { " ~ FIELD_END | " } else { " | " };
        let rules: Vec<_> = scalars.iter().map(|kind| kind.names().0).collect();
        self.slot_rules.push(format!("{name} = @{{ {} }}", rules.join(joint)));
        if types.contains(&Type::Object) { format!("(OBJECT | {name})") } else { name }
    }

    fn header(&mut self, header: &Header) -> Vec<String> {
        let mut terms = Vec::new();
        for field in &header.fields {
            if !terms.is_empty() {
                let delimiter = char::from(header.delimiter).to_string();
                terms.push(if field.is_padded { Term::Code(quoted(&delimiter) + "+") } else { Term::Text(delimiter) });
            }
            terms.extend(self.field(field));
        }
        spell(terms)
    }

    fn field(&mut self, field: &Field) -> Vec<Term> {
        if let [Part::Slot(slot)] = &field.parts[..] {
            let mut slot = slot.clone();
            if field.has_exceptions || slot.types.contains(&Type::Word) {
                slot.types.retain(|kind| kind.may_span_fields());
                slot.types.insert(Type::Field);
            }
            return vec![Term::Code(self.header_slot(None, &slot))];
        }
        let mut key = None;
        let mut term = |part: &Part| match part {
            Part::Literal(text) => {
                key = as_name(text).or(key.take());
                Term::Text((*text).into())
            }
            Part::Slot(slot) => Term::Code(self.header_slot(key.take().as_deref(), slot)),
        };
        let mut terms: Vec<Term> = field.parts.iter().map(&mut term).collect();
        if !field.optional.is_empty() {
            let optional = spell(terms.drain(field.optional.clone()).collect()).join(" ~ ");
            terms.insert(field.optional.start, Term::Code(format!("({optional})?")));
        }
        if !field.has_exceptions {
            return terms;
        }
        let other = self.slot(Some("odd_field"), &[Type::Field].into());
        vec![Term::Code(format!("({} ~ FIELD_END | {other})", spell(terms).join(" ~ ")))]
    }

    fn header_slot(&mut self, key: Option<&str>, slot: &Slot) -> String {
        let whole = self.slot(key.or(slot.is_level.then_some("level")), &slot.types);
        let Some(count) = slot.quoted_words else { return whole };
        let words: Vec<_> = (0..count).map(|_| self.slot(None, &[Type::InQuotes].into())).collect();
        format!(r#"("\"" ~ {} ~ "\"" | {whole})"#, words.join(r#" ~ " " ~ "#))
    }

    /// A slot in a line's body. `key` is the word before it.
    fn body_slot(&mut self, key: Option<String>, kind: Type) -> String {
        let Some(key) = key else { return self.slot(None, &[kind].into()) };
        self.shared.get(&(key.clone(), kind)).cloned().unwrap_or_else(|| {
            let name = self.slot(Some(&key), &[kind].into());
            self.shared.insert((key, kind), name.clone());
            name
        })
    }

    fn fragment(&mut self, rank: usize) -> String {
        if let Some((name, _)) = self.fragment_rules.get(&rank) {
            return name.clone();
        }
        let Fragment { items, uses, profit } = &self.fragments[rank];
        let (mut terms, mut key, mut keys) = (Vec::new(), None, HashSet::new());
        for item in items {
            match *item {
                Item::Literal(text) => {
                    key = as_name(text).or(key);
                    terms.push(Term::Text(text.into()));
                }
                // A stream that comes twice in a line would end the row, and part its values from their neighbours.
                Item::Slot(kind) => {
                    terms.push(Term::Code(self.body_slot(key.take().filter(|key| keys.insert(key.clone())), kind)));
                }
                Item::Fragment(_) => {}
            }
        }
        let name = words(items).take(3).collect::<Vec<_>>().join("_");
        let name = self.fresh_name(if name.is_empty() { "fragment" } else { &name });
        let text = format!("// {uses} uses save {profit} bytes\n{}", rule(&name, "~", &spell(terms)));
        self.fragment_rules.insert(rank, (name.clone(), text));
        name
    }

    /// The text of each event, with all that may follow it. `key` is the last word before them.
    fn alternatives(&mut self, events: &[Event], key: Option<String>) -> Vec<String> {
        let alternative = |event: &Event| {
            let (first, key) = match event.item {
                Item::Fragment(rank) => {
                    let items = &self.fragments[rank].items;
                    let tail = items.rsplit(|item| matches!(item, Item::Slot(_))).next().unwrap_or_default();
                    (self.fragment(rank), words(tail).next_back())
                }
                Item::Literal(text) => (quoted(text), key.clone()),
                Item::Slot(kind) => (self.body_slot(key.clone(), kind), None),
            };
            let optional = if matches!(event.item, Item::Fragment(_)) { "?" } else { "" };
            let next = self.alternatives(&event.next, key);
            match &next[..] {
                [] => first,
                [only] if optional.is_empty() || !only.contains(' ') => format!("{first} ~ {only}{optional}"),
                _ if first.len() + next.concat().len() < WIDTH / 2 => {
                    format!("{first} ~ ({}){optional}", next.join(" | "))
                }
                _ => {
                    let name = self.fresh_name(&format!("after_{}", as_name(&first).unwrap_or("mark".into())));
                    self.event_rules.push(rule(&name, "|", &next));
                    format!("{first} ~ {name}{optional}")
                }
            }
        };
        events.iter().map(alternative).collect()
    }
}
