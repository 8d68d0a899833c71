//! Who may do what: each listener's rule, and the tokens with their rights.

use std::str::FromStr;
use std::sync::Arc;

use crate::grammar::{Digest, digest};
use crate::name::StreamName;
use crate::protocol::refusal::{Reason, Refusal};

/// What an operator has a listener ask of its clients.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rule {
    pub token: bool,
    pub certificate: bool,
    /// No TLS, even though the daemon has a certificate.
    pub plain: bool,
}

impl FromStr for Rule {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let words = Vec::from_iter(text.split(','));
        let [token, certificate, open, plain] = ["token", "cert", "open", "plain"].map(|word| words.contains(&word));
        let known = [token, certificate, open, plain].into_iter().filter(|&is_given| is_given).count();
        if known < words.len() || open == (token || certificate) || (plain && certificate) {
            return Err("expected token, cert, token,cert or open; token and open may be followed by ,plain");
        }
        Ok(Self { token, certificate, plain })
    }
}

/// What a client must show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    Nothing,
    Token,
    Certificate,
    Both,
    Either,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Right {
    Read,
    Write,
    /// Sealing and deleting.
    Manage,
}

/// What a client may do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grant {
    rights: Vec<Right>,
    /// Names, or their starts followed by `*`. None stands for all streams.
    streams: Vec<String>,
}

impl Grant {
    pub fn all() -> Arc<Self> {
        Arc::new(Self { rights: vec![Right::Read, Right::Write, Right::Manage], streams: Vec::new() })
    }

    /// Without a stream, the right is needed for all.
    pub fn allows(&self, right: Right, stream: Option<&StreamName>) -> bool {
        let name = stream.map_or("", StreamName::as_str);
        let fits =
            |pattern: &String| pattern.strip_suffix('*').map_or(pattern == name, |start| name.starts_with(start));
        self.rights.contains(&right) && (self.streams.is_empty() || self.streams.iter().any(fits))
    }

    pub fn check(&self, right: Right, stream: Option<&StreamName>) -> Result<(), Refusal> {
        if self.allows(right, stream) {
            return Ok(());
        }
        let verb = match right {
            Right::Read => "read",
            Right::Write => "write to",
            Right::Manage => "seal or delete",
        };
        let streams = stream.map_or("all streams".to_owned(), |name| format!("stream {name}"));
        Err(Reason::Unauthorized.because(format!("the token may not {verb} {streams}")))
    }

    /// Whether it has the right for any stream at all.
    pub fn has(&self, right: Right) -> bool {
        self.rights.contains(&right)
    }
}

/// Tokens by their digests, so that comparing takes a time that tells nothing of them.
#[derive(Clone, Default)]
pub struct Tokens(Vec<(Digest, Arc<Grant>)>);

impl Tokens {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add_unlimited(&mut self, token: &str) {
        self.0.insert(0, (digest(token.as_bytes()), Grant::all()));
    }

    /// Reads lines of `TOKEN RIGHT[,RIGHT]... [STREAM]...`. No error quotes a line, which may hold a secret.
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut tokens = Self::default();
        for (number, line) in (1..).zip(text.lines().map(str::trim)) {
            if !line.is_empty() && !line.starts_with('#') {
                tokens.add_line(line).map_err(|fault| format!("line {number}: {fault}"))?;
            }
        }
        // Without any, the daemon would ask for none.
        if tokens.is_empty() { Err("it holds no token".to_owned()) } else { Ok(tokens) }
    }

    fn add_line(&mut self, line: &str) -> Result<(), &'static str> {
        let mut words = line.split_whitespace();
        let token = check_token(words.next().unwrap_or_default())?;
        let right = |word| match word {
            "read" => Ok(Right::Read),
            "write" => Ok(Right::Write),
            "manage" => Ok(Right::Manage),
            _ => Err("expected a token, then read, write or manage with commas between them, then any streams"),
        };
        let rights = words.next().unwrap_or_default().split(',').map(right).collect::<Result<_, _>>()?;
        let streams = Vec::from_iter(words.map(str::to_owned));
        let example = |pattern: &String| pattern.strip_suffix('*').map_or(pattern.clone(), |start| format!("{start}x"));
        if streams.iter().any(|pattern| example(pattern).parse::<StreamName>().is_err()) {
            return Err("expected a stream's name, or its start followed by *");
        }
        if self.grant(token.as_bytes()).is_ok() {
            return Err("an earlier line has the same token");
        }
        self.0.push((digest(token.as_bytes()), Arc::new(Grant { rights, streams })));
        Ok(())
    }

    pub fn grant(&self, given: &[u8]) -> Result<Arc<Grant>, Refusal> {
        let wanted = digest(given);
        let found = self.0.iter().find(|(known, _)| *known == wanted).map(|(_, grant)| grant.clone());
        let text = if given.is_empty() { "this daemon needs a token" } else { "the token is wrong" };
        found.ok_or_else(|| Reason::Unauthorized.because(text))
    }
}

pub fn check_token(token: &str) -> Result<&str, &'static str> {
    let is_sound = (1..=1024).contains(&token.len()) && token.bytes().all(|byte| byte.is_ascii_graphic());
    is_sound.then_some(token).ok_or("a token must be 1 to 1024 printable ASCII characters, without spaces")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_token_has_its_rights_on_its_streams_only() {
        let tokens = Tokens::parse("# shippers\nabc write app web-*\n\nxyz read,manage\n").unwrap();
        let allows =
            |token: &[u8], right, name: &str| tokens.grant(token).unwrap().allows(right, name.parse().ok().as_ref());
        let names = ["app", "web-1", "apps", "web", ""];
        assert_eq!(names.map(|name| allows(b"abc", Right::Write, name)), [true, true, false, false, false]);
        assert!(!allows(b"abc", Right::Read, "app") && !allows(b"xyz", Right::Write, "app"));
        assert!(names.iter().all(|name| allows(b"xyz", Right::Read, name)) && tokens.grant(b"ab").is_err());
    }

    #[test]
    fn mistakes_are_refused_without_telling_the_secret() {
        for text in ["", "secret", "read secret", "secret read a/b", "secret read a*b", "secret read\nsecret write"] {
            assert!(!Tokens::parse(text).err().unwrap().contains("secret"), "{text}");
        }
        for text in ["", "plain", "open,token", "cert,plain", "token,token", "tokens"] {
            assert!(text.parse::<Rule>().is_err(), "{text}");
        }
    }
}
