//! Reads a grammar's source into its syntax tree.

use std::collections::HashMap;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

use self::generated::{Language, Rule as Part};
use super::ast::{Expr, Hint, Kind, Modifier, Rule, RuleId, Span, StackOp, Syntax};
use super::error::Fault;
use super::predefined;

mod generated {
    #[derive(pest_derive::Parser)]
    #[grammar = "language/syntax.pest"]
    pub(super) struct Language;
}

type Pair<'a> = pest::iterators::Pair<'a, Part>;

/// Every later pass recurses over expressions, so their depth bounds the stack.
const MAX_NESTING: usize = 48;
const MAX_SOURCE_BYTES: usize = 1 << 20;
/// Later hints start with this, so that none gives a meaning to a tag that a grammar has already.
const RESERVED_TAGS: &str = "#gramz_";

pub(crate) fn read(source: &str) -> Result<Syntax, Fault> {
    if source.len() > MAX_SOURCE_BYTES {
        return Err(Fault::new(Span::default(), "the grammar is longer than 1 MiB"));
    }
    let pairs = Language::parse(Part::grammar, source).map_err(syntax_fault)?;
    let tags = pairs.clone().flatten().filter(|pair| pair.as_rule() == Part::tag);
    let foreign_tags: Vec<Span> =
        tags.filter(|tag| Hint::named(tag.as_str()).is_none()).map(|tag| span_of(&tag)).collect();
    if let Some(&span) = foreign_tags.iter().find(|span| source[span.start..].starts_with(RESERVED_TAGS)) {
        return Err(Fault::new(span, "this hint needs a newer version of gramz"));
    }
    let definitions: Vec<Pair> = pairs.filter(|pair| pair.as_rule() == Part::definition).collect();
    let mut reader = Reader { rules: HashMap::with_capacity(definitions.len()) };
    for (index, definition) in definitions.iter().enumerate() {
        let name = first_child(definition.clone());
        if reader.rules.insert(name.as_str(), RuleId(index)).is_some() {
            return Err(Fault::new(span_of(&name), format!("rule `{}` is defined twice", name.as_str())));
        }
    }
    let rules = definitions.into_iter().map(|definition| reader.rule(definition)).collect::<Result<_, _>>()?;
    Ok(Syntax { rules, foreign_tags })
}

fn syntax_fault(error: pest::error::Error<Part>) -> Fault {
    let (InputLocation::Pos(start) | InputLocation::Span((start, _))) = error.location;
    let message = match error.variant {
        ErrorVariant::CustomError { message } => message,
        ErrorVariant::ParsingError { positives, .. } => {
            let mut expected: Vec<&str> = positives.into_iter().map(in_words).collect();
            expected.sort_unstable();
            expected.dedup();
            format!("expected {}", expected.join(" or "))
        }
    };
    Fault::new(Span { start, end: start }, message)
}

fn in_words(part: Part) -> &'static str {
    match part {
        Part::EOI | Part::definition => "a rule",
        Part::equals => "`=`",
        Part::comma => "`,`",
        Part::dots => "`..`",
        Part::open_brace | Part::modifier => "`{`",
        Part::close_brace => "`}`",
        Part::close_paren => "`)`",
        Part::repetition => "an operator",
        Part::number | Part::index => "a number",
        Part::character => "a character",
        _ => "a term",
    }
}

fn span_of(pair: &Pair) -> Span {
    let start = pair.as_span().start();
    Span { start, end: start + pair.as_str().trim_end().len() }
}

fn first_child(pair: Pair) -> Pair {
    pair.clone().into_inner().next().unwrap_or(pair)
}

struct Reader<'a> {
    rules: HashMap<&'a str, RuleId>,
}

impl Reader<'_> {
    fn rule(&self, definition: Pair) -> Result<Rule, Fault> {
        let name = first_child(definition.clone());
        let span = span_of(&name);
        let mut modifier = Modifier::Normal;
        let mut body = Expr { kind: Kind::Literal(Vec::new()), span };
        for part in definition.into_inner() {
            match (part.as_rule(), part.as_str()) {
                (Part::modifier, "_") => modifier = Modifier::Silent,
                (Part::modifier, "@") => modifier = Modifier::Atomic,
                (Part::modifier, "$") => modifier = Modifier::CompoundAtomic,
                (Part::modifier, _) => modifier = Modifier::NonAtomic,
                (Part::choice, _) => body = self.expr(part, 0)?,
                _ => {}
            }
        }
        Ok(Rule { name: name.as_str().into(), span, modifier, body })
    }

    fn expr(&self, pair: Pair, depth: usize) -> Result<Expr, Fault> {
        let span = span_of(&pair);
        let kind = match pair.as_rule() {
            part @ (Part::choice | Part::sequence) => {
                let mut items = pair.into_inner().map(|item| self.expr(item, depth)).collect::<Result<Vec<_>, _>>()?;
                match part {
                    _ if items.len() == 1 => return Ok(items.remove(0)),
                    Part::choice => Kind::Choice(items),
                    _ => Kind::Sequence(items),
                }
            }
            Part::term => return self.term(pair, depth),
            Part::string => Kind::Literal(unescape(&pair)?.into()),
            Part::caseless => Kind::Caseless(unescape(&first_child(pair))?.into()),
            Part::range => char_range(pair)?,
            Part::push => Kind::Push(Box::new(self.expr(first_child(pair), depth)?)),
            Part::push_literal => Kind::Stack(StackOp::PushLiteral(unescape(&first_child(pair))?.as_bytes().into())),
            Part::slice => {
                let (from, to) = bounds(pair, Part::dots)?;
                Kind::Stack(StackOp::Slice(from.unwrap_or(0), to))
            }
            _ => match self.rules.get(pair.as_str()) {
                Some(&rule) => Kind::Rule(rule),
                None => predefined::look_up(pair.as_str())
                    .ok_or_else(|| Fault::new(span, format!("rule `{}` is not defined", pair.as_str())))?,
            },
        };
        Ok(Expr { kind, span })
    }

    fn term(&self, term: Pair, depth: usize) -> Result<Expr, Fault> {
        let whole = span_of(&term);
        let mut parts: Vec<Pair> =
            term.into_inner().filter(|part| !matches!(part.as_rule(), Part::equals | Part::close_paren)).collect();
        let depth = depth + parts.len();
        if depth > MAX_NESTING {
            return Err(Fault::new(whole, format!("terms nest more than {MAX_NESTING} deep; move some into a rule")));
        }
        let prefixes = parts.iter().take_while(|part| matches!(part.as_rule(), Part::tag | Part::predicate)).count();
        let atom = parts.remove(prefixes);
        let mut expr = self.expr(atom, depth)?;
        let start = if prefixes == 0 { whole.start } else { expr.span.start };
        for repetition in parts.drain(prefixes..) {
            let span = Span { start, end: span_of(&repetition).end };
            let (min, max) = counts(repetition)?;
            expr = Expr { kind: Kind::Repeat { body: Box::new(expr), min, max }, span };
        }
        for prefix in parts.into_iter().rev() {
            let kind = match (prefix.as_str(), Hint::named(prefix.as_str())) {
                ("&", _) => Kind::Ahead(Box::new(expr)),
                ("!", _) => Kind::NotAhead(Box::new(expr)),
                (_, Some(hint)) => Kind::Hint(hint, Box::new(expr)),
                (_, None) => continue,
            };
            expr = Expr { kind, span: Span { start: span_of(&prefix).start, end: whole.end } };
        }
        Ok(expr)
    }
}

fn counts(repetition: Pair) -> Result<(u32, Option<u32>), Fault> {
    let span = span_of(&repetition);
    let is_range = repetition.clone().into_inner().any(|part| part.as_rule() == Part::comma);
    let (min, max) = match repetition.as_str() {
        "?" => (None, Some(1)),
        "*" => (None, None),
        "+" => (Some(1), None),
        _ if is_range => bounds(repetition, Part::comma)?,
        _ => bounds(repetition, Part::comma).map(|(exact, _)| (exact, exact))?,
    };
    let min = min.unwrap_or(0);
    if max.is_some_and(|max| max < min.max(1)) {
        return Err(Fault::new(span, "the upper count must be at least 1, and no less than the lower"));
    }
    Ok((min, max))
}

/// The numbers before and after the `separator`.
fn bounds<T: std::str::FromStr>(pair: Pair, separator: Part) -> Result<(Option<T>, Option<T>), Fault> {
    let (mut before, mut after, mut separated) = (None, None, false);
    for part in pair.into_inner() {
        separated |= part.as_rule() == separator;
        if matches!(part.as_rule(), Part::number | Part::index) {
            let value = part.as_str().parse().map_err(|_| Fault::new(span_of(&part), "this number is too large"))?;
            *(if separated { &mut after } else { &mut before }) = Some(value);
        }
    }
    Ok((before, after))
}

fn char_range(range: Pair) -> Result<Kind, Fault> {
    let span = span_of(&range);
    let ends = range.into_inner().filter(|part| part.as_rule() == Part::character).map(|end| unescape(&end));
    let ends: Vec<char> = ends.collect::<Result<String, _>>()?.chars().collect();
    match ends[..] {
        [low, high] if low <= high => Ok(Kind::Chars([(low, high)].into())),
        _ => Err(Fault::new(span, "a range needs two single characters, the lower first")),
    }
}

/// The text between the quotes of a string or a character.
fn unescape(quoted: &Pair) -> Result<String, Fault> {
    let mut rest = &quoted.as_str()[1..quoted.as_str().len() - 1];
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, after) =
            read_escape(escape).ok_or_else(|| Fault::new(span_of(quoted), "this text holds an invalid escape"))?;
        text.push_str(plain);
        text.push(character);
        rest = after;
    }
    Ok(text + rest)
}

fn read_escape(escape: &str) -> Option<(char, &str)> {
    let code = |(digits, after)| {
        let digits: &str = digits;
        let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
        Some((char::from_u32(code)?, after))
    };
    let (letter, after) = escape.split_at_checked(1)?;
    match letter {
        "n" => Some(('\n', after)),
        "r" => Some(('\r', after)),
        "t" => Some(('\t', after)),
        "0" => Some(('\0', after)),
        "\"" | "'" | "\\" => Some((letter.chars().next()?, after)),
        "x" => code(after.split_at_checked(2)?),
        "u" => code(after.strip_prefix('{')?.split_once('}')?),
        _ => None,
    }
}
