//! Reads a grammar's source into its syntax tree.

use std::collections::HashMap;

use super::ast::{Expr, Hint, Kind, Modifier, Rule, RuleId, Span, StackOp, Syntax};
use super::error::Fault;
use super::hints::{Access, RESERVED_TAGS, variable_of};
use super::lexer::{Class, Word, words};
use super::predefined;
use super::syntax::syntax_fault;

/// Every later pass recurses over expressions, so their depth bounds the stack.
const MAX_NESTING: usize = 48;
const MAX_SOURCE_BYTES: usize = 1 << 20;
/// Reading a variable passes over those before it.
const MAX_VARIABLES: usize = 32;

/// A failure without a fault is one of syntax, which [`syntax_fault`] words.
type Read<T> = Result<T, Option<Fault>>;

fn fault<T>(span: Span, message: impl Into<String>) -> Read<T> {
    Err(Some(Fault::new(span, message)))
}

pub(crate) fn read(source: &str) -> Result<Syntax, Fault> {
    if source.len() > MAX_SOURCE_BYTES {
        return Err(Fault::new(Span::default(), "the grammar is longer than 1 MiB"));
    }
    let unreadable = || Fault::new(Span::default(), "the grammar cannot be read");
    read_words(source).map_err(|fault| syntax_fault(source).or(fault).unwrap_or_else(unreadable))
}

pub(super) fn read_words(source: &str) -> Read<Syntax> {
    let words = words(source).ok_or(None)?;
    let tags = || words.iter().filter(|word| word.class == Class::Tag);
    let variables = variables(tags())?;
    let foreign_tags: Vec<Span> =
        tags().filter(|tag| Hint::named(tag.text, &variables).is_none()).map(|tag| tag.span).collect();
    if let Some(&span) = foreign_tags.iter().find(|span| source[span.start..].starts_with(RESERVED_TAGS)) {
        return fault(span, "this hint needs a newer version of gramz");
    }
    let mut names = HashMap::new();
    for pair in words.windows(2).filter(|pair| pair[0].class == Class::Name && pair[1].text == "=") {
        if names.insert(pair[0].text, RuleId(names.len())).is_some() {
            return fault(pair[0].span, format!("rule `{}` is defined twice", pair[0].text));
        }
    }
    let (mut reader, mut rules) = (Reader { rest: &words, end: 0, names, variables }, Vec::new());
    while !reader.rest.is_empty() {
        rules.push(reader.rule()?);
    }
    Ok(Syntax { rules, foreign_tags, variables: reader.variables.into_iter().map(Into::into).collect() })
}

/// The names of the variables that the tags use.
fn variables<'a>(tags: impl Iterator<Item = &'a Word<'a>> + Clone) -> Read<Vec<&'a str>> {
    let mut uses = tags.filter_map(|tag| Some((tag.span, variable_of(tag.text)?)));
    let mut names = Vec::new();
    for (span, (access, name)) in uses.clone() {
        if matches!(access, Access::Keep | Access::Set | Access::Copy) && !names.contains(&name) {
            if names.len() == MAX_VARIABLES {
                return fault(span, format!("a grammar may have at most {MAX_VARIABLES} variables"));
            }
            names.push(name);
        }
    }
    match uses.find(|(_, (_, name))| !names.contains(name)) {
        Some((span, (_, name))) => fault(span, format!("nothing sets the variable `{name}`")),
        None => Ok(names),
    }
}

/// Its methods are named for the rules of `syntax.pest`. Those that read a term also return how deep it nests, and
/// take how deep it stands.
struct Reader<'a> {
    rest: &'a [Word<'a>],
    /// Where the last word ended.
    end: usize,
    names: HashMap<&'a str, RuleId>,
    variables: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    fn take_if(&mut self, is_wanted: impl Fn(&Word) -> bool) -> Option<&'a Word<'a>> {
        let (word, rest) = self.rest.split_first().filter(|(word, _)| is_wanted(word))?;
        (self.rest, self.end) = (rest, word.span.end);
        Some(word)
    }

    fn take(&mut self, class: Class) -> Read<&'a Word<'a>> {
        self.take_if(|word| word.class == class).ok_or(None)
    }

    fn skip(&mut self, text: &str) -> bool {
        self.take_if(|word| word.text == text).is_some()
    }

    fn expect(&mut self, text: &str) -> Read<()> {
        self.skip(text).then_some(()).ok_or(None)
    }

    fn next_start(&self) -> usize {
        self.rest.first().map_or(self.end, |word| word.span.start)
    }

    fn since(&self, start: usize) -> Span {
        Span { start, end: self.end }
    }

    fn rule(&mut self) -> Read<Rule> {
        let name = self.take(Class::Name)?;
        self.expect("=")?;
        let modifiers = [
            ("_", Modifier::Silent),
            ("@", Modifier::Atomic),
            ("$", Modifier::CompoundAtomic),
            ("!", Modifier::NonAtomic),
        ];
        let modifier = modifiers.into_iter().find(|(text, _)| self.skip(text)).map_or(Modifier::Normal, |it| it.1);
        self.expect("{")?;
        let (body, _) = self.choice(0)?;
        self.expect("}")?;
        Ok(Rule { name: name.text.into(), span: name.span, modifier, body })
    }

    fn choice(&mut self, depth: usize) -> Read<(Expr, usize)> {
        let start = self.next_start();
        self.skip("|");
        self.list(start, "|", Kind::Choice, |reader| {
            reader.list(reader.next_start(), "~", Kind::Sequence, |it| it.term(depth))
        })
    }

    /// Items with a `separator` between them. One alone stands for itself.
    fn list(
        &mut self,
        start: usize,
        separator: &str,
        kind: fn(Vec<Expr>) -> Kind,
        item: impl Fn(&mut Self) -> Read<(Expr, usize)>,
    ) -> Read<(Expr, usize)> {
        let (first, mut height) = item(self)?;
        if self.rest.first().is_none_or(|word| word.text != separator) {
            return Ok((first, height));
        }
        let mut items = vec![first];
        while self.skip(separator) {
            let (next, nested) = item(self)?;
            items.push(next);
            height = height.max(nested);
        }
        Ok((Expr { kind: kind(items), span: self.since(start) }, height))
    }

    fn term(&mut self, depth: usize) -> Read<(Expr, usize)> {
        let (start, mut prefixes) = (self.next_start(), Vec::new());
        if let Ok(tag) = self.take(Class::Tag) {
            self.expect("=")?;
            prefixes.push(tag);
        }
        prefixes.extend(std::iter::from_fn(|| self.take_if(|word| matches!(word.text, "&" | "!"))));
        let too_deep = |span| fault(span, format!("terms nest more than {MAX_NESTING} deep; move some into a rule"));
        let inner_depth = depth + prefixes.len() + 1;
        if inner_depth > MAX_NESTING {
            return too_deep(Span { start, end: start });
        }
        let (mut expr, mut height) = self.atom(inner_depth)?;
        let repeated_start = if prefixes.is_empty() { start } else { expr.span.start };
        while let Some((min, max)) = self.repetition()? {
            height += 1;
            if inner_depth + height > MAX_NESTING {
                return too_deep(self.since(start));
            }
            expr = Expr { kind: Kind::Repeat { body: Box::new(expr), min, max }, span: self.since(repeated_start) };
        }
        for prefix in prefixes.iter().rev() {
            let kind = match (prefix.text, Hint::named(prefix.text, &self.variables)) {
                ("&", _) => Kind::Ahead(Box::new(expr)),
                ("!", _) => Kind::NotAhead(Box::new(expr)),
                (_, Some(hint)) => Kind::Hint(hint, Box::new(expr)),
                (_, None) => continue,
            };
            expr = Expr { kind, span: self.since(prefix.span.start) };
        }
        Ok((expr, height + prefixes.len() + 1))
    }

    fn atom(&mut self, depth: usize) -> Read<(Expr, usize)> {
        let (word, mut height) = (self.take_if(|_| true).ok_or(None)?, 0);
        let kind = match (word.class, word.text) {
            (Class::String, _) => Kind::Literal(unescape(word)?.into()),
            (Class::Character, _) => {
                self.expect("..")?;
                let ends: Vec<char> = (unescape(word)? + &unescape(self.take(Class::Character)?)?).chars().collect();
                match ends[..] {
                    [low, high] if low <= high => Kind::Chars([(low, high)].into()),
                    _ => {
                        return fault(
                            self.since(word.span.start),
                            "a range needs two single characters, the lower first",
                        );
                    }
                }
            }
            (_, "^") => Kind::Caseless(unescape(self.take(Class::String)?)?.into()),
            (_, "(") => return self.choice(depth).and_then(|inner| self.expect(")").map(|()| inner)),
            (_, "PUSH") if self.skip("(") => {
                let body;
                (body, height) = self.choice(depth)?;
                self.expect(")").map(|()| Kind::Push(Box::new(body)))?
            }
            (_, "PUSH_LITERAL") if self.skip("(") => {
                let text = unescape(self.take(Class::String)?)?;
                self.expect(")").map(|()| Kind::Stack(StackOp::PushLiteral(text.as_bytes().into())))?
            }
            (_, "PEEK") if self.skip("[") => {
                let from = self.number()?;
                self.expect("..")?;
                let slice = StackOp::Slice(from.unwrap_or(0), self.number()?);
                self.expect("]").map(|()| Kind::Stack(slice))?
            }
            (Class::Name, name) => {
                match self.names.get(name).map(|&rule| Kind::Rule(rule)).or_else(|| predefined::look_up(name)) {
                    Some(kind) => kind,
                    None => return fault(word.span, format!("rule `{name}` is not defined")),
                }
            }
            _ => return Err(None),
        };
        Ok((Expr { kind, span: self.since(word.span.start) }, height))
    }

    /// The least and the most times, if a repetition is next.
    fn repetition(&mut self) -> Read<Option<(u32, Option<u32>)>> {
        let Some(sign) = self.take_if(|word| matches!(word.text, "?" | "*" | "+" | "{")) else { return Ok(None) };
        let (min, max) = match sign.text {
            "?" => (None, Some(1)),
            "*" => (None, None),
            "+" => (Some(1), None),
            _ => {
                let min = self.number()?;
                let max = if self.skip(",") { self.number()? } else { min };
                min.or(max).ok_or(None)?;
                self.expect("}").map(|()| (min, max))?
            }
        };
        let min = min.unwrap_or(0);
        if max.is_some_and(|max| max < min.max(1)) {
            return fault(
                self.since(sign.span.start),
                "the upper count must be at least 1, and no less than the lower",
            );
        }
        Ok(Some((min, max)))
    }

    fn number<T: std::str::FromStr>(&mut self) -> Read<Option<T>> {
        let parse = |word: &Word| word.text.parse().or_else(|_| fault(word.span, "this number is too large"));
        self.take(Class::Number).ok().map(parse).transpose()
    }
}

/// The text between the quotes of a string or a character.
fn unescape(quoted: &Word) -> Read<String> {
    let mut rest = &quoted.text[1..quoted.text.len() - 1];
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let Some((character, after)) = read_escape(escape) else {
            return fault(quoted.span, "this text holds an invalid escape");
        };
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
