//! The daemon's settings, which come from flags or from a file alike.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use clap::builder::RangedU64ValueParser;
use gramz_codec::Level;
use gramz_daemon::internal::{
    Address, Config, Framing, MAX_SEAL_SIZE, Rule, Service, SocketPermissions, StreamName, StreamSettings, Tokens,
    parse_duration,
};

use crate::daemon::load_token;
use crate::flags::{load_grammar, parse_size};
use crate::terminal::shown;

const DEFAULT_ADDRESS: &str = "127.0.0.1:7469";

/// A size, or none for "off".
type Cap = Option<u64>;

/// A value for one stream, or for all.
type Scoped<T> = (Option<StreamName>, T);

#[derive(clap::Args)]
pub struct Settings {
    /// The folder of the streams; it is created if need be
    #[arg(long)]
    dir: Option<PathBuf>,
    /// Where to listen for `gramz send` and `gramz tail` [default: 127.0.0.1:7469]
    #[arg(long, value_name = "ADDR")]
    listen: Vec<Address>,
    /// Where to listen for HTTP
    #[arg(long, value_name = "ADDR")]
    http: Vec<Address>,
    /// Take plain lines or RFC 6587 syslog at ADDR, or datagrams at udp:HOST:PORT, into STREAM
    #[arg(long, value_name = "STREAM=ADDR", value_parser = parse_ingest)]
    ingest: Vec<(StreamName, Address)>,
    /// How --ingest cuts records: auto, lines or syslog [default: auto]
    #[arg(long, value_name = "HOW", value_parser = parse_framing)]
    ingest_framing: Option<Framing>,
    #[command(flatten)]
    streams: StreamFlags,
    #[command(flatten)]
    access: AccessFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Streams (each for all streams, or with STREAM= for one)")]
struct StreamFlags {
    /// A built-in grammar's name, or a .pest file [default: a sender's, or else detected]
    #[arg(short, long, value_name = "[STREAM=]NAME|FILE", value_parser = scoped(|text| text.parse::<PathBuf>()))]
    grammar: Vec<Scoped<PathBuf>>,
    /// The grammar's rule at which to start [default: the one that no other rule uses]
    #[arg(long, value_name = "[STREAM=]RULE", value_parser = scoped(|text| text.parse::<String>()))]
    rule: Vec<Scoped<String>>,
    /// The level of sealed files, also written -1 to -9 [default: 3]
    #[arg(long, value_name = "[STREAM=]N", value_parser = scoped(|text| text.parse().map(Level::new)))]
    level: Vec<Scoped<Level>>,
    /// Seal when this much is unsealed, up to 1G [default: 64M]
    #[arg(long, value_name = "[STREAM=]SIZE", value_parser = scoped(parse_seal_size))]
    seal_size: Vec<Scoped<u64>>,
    /// Seal when the oldest unsealed record is this old [default: 1h]
    #[arg(long, value_name = "[STREAM=]TIME", value_parser = scoped(parse_period))]
    seal_age: Vec<Scoped<Duration>>,
    /// Remove the oldest sealed files beyond this total, but never the newest [default: off]
    #[arg(long, value_name = "[STREAM=]SIZE", value_parser = scoped(|text| or_off(text, parse_amount)))]
    retain_size: Vec<Scoped<Option<u64>>>,
    /// Remove sealed files whose last record arrived longer ago than this [default: off]
    #[arg(long, value_name = "[STREAM=]TIME", value_parser = scoped(|text| or_off(text, parse_period)))]
    retain_age: Vec<Scoped<Option<Duration>>>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Access (any address but loopback needs TLS, and a token or client certificates)")]
struct AccessFlags {
    /// A file with a token that allows everything [default: the variable GRAMZ_TOKEN, if set]
    #[arg(long, value_name = "FILE")]
    token_file: Option<PathBuf>,
    /// A file of limited tokens, one a line: TOKEN read|write|manage[,...] [STREAM|PREFIX*]...
    #[arg(long, value_name = "FILE")]
    tokens: Option<PathBuf>,
    /// Use TLS on every TCP listener, with the certificate chain in this PEM file
    #[arg(long, value_name = "FILE")]
    tls_cert: Option<PathBuf>,
    /// The certificate's private key, as PEM
    #[arg(long, value_name = "FILE")]
    tls_key: Option<PathBuf>,
    /// Accept the client certificates that the authorities in this PEM file have signed
    #[arg(long, value_name = "FILE")]
    tls_client_ca: Option<PathBuf>,
    /// What the listener at ADDR asks for: token, cert, token,cert or open; add ,plain for no TLS
    #[arg(long, value_name = "ADDR=RULE", value_parser = parse_rule)]
    access: Vec<(Address, Rule)>,
    /// The permissions of Unix sockets, in octal [default: 660 with --socket-group, or else by the umask]
    #[arg(long, value_name = "MODE", value_parser = parse_mode)]
    socket_mode: Option<u32>,
    /// The group of Unix sockets, of which the daemon must be a member
    #[arg(long, value_name = "GROUP", value_parser = SocketPermissions::group_id)]
    socket_group: Option<u32>,
    /// Listen beyond loopback without both a token and TLS
    #[arg(long)]
    insecure: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
struct LimitFlags {
    /// Connections, over all listeners [default: 4096]
    #[arg(long, value_name = "N", value_parser = positive())]
    max_connections: Option<usize>,
    /// Tails, HTTP reads, encodes and decodes at a time [default: 128]
    #[arg(long, value_name = "N", value_parser = positive())]
    max_readers: Option<usize>,
    /// Streams [default: 1024]
    #[arg(long, value_name = "N", value_parser = positive())]
    max_streams: Option<usize>,
    /// Bytes of all streams together; the oldest sealed files of any stream make room [default: off]
    #[arg(long, value_name = "SIZE", value_parser = |text: &str| or_off(text, parse_amount))]
    max_disk: Option<Cap>,
    /// Bytes in an HTTP body that is compressed, a JSON array or OTLP, once unpacked [default: 32M]
    #[arg(long, value_name = "SIZE", value_parser = parse_amount)]
    max_body_size: Option<u64>,
    /// Bytes in a record, up to 1M [default: 1M]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_record_size: Option<usize>,
    /// Close a connection that neither sends nor reads for this long [default: 2m]
    #[arg(long, value_name = "TIME", value_parser = parse_period)]
    max_idle: Option<Duration>,
    /// The same for --ingest [default: 1d]
    #[arg(long, value_name = "TIME", value_parser = parse_period)]
    max_ingest_idle: Option<Duration>,
}

/// Makes one configuration of `layers`. Lists add up, and otherwise the last value holds.
pub fn combine(layers: &[&Settings]) -> Result<Config> {
    let last_path = |path: fn(&Settings) -> &Option<PathBuf>| layers.iter().rev().find_map(|layer| path(layer).clone());
    let mut config = Config {
        dir: last_path(|layer| &layer.dir).context("give the folder of the streams with --dir")?,
        tokens: last_path(|layer| &layer.access.tokens).as_deref().map(load_tokens).transpose()?.unwrap_or_default(),
        client_authorities: last_path(|layer| &layer.access.tls_client_ca),
        tls: match (last_path(|layer| &layer.access.tls_cert), last_path(|layer| &layer.access.tls_key)) {
            (Some(chain), Some(key)) => Some((chain, key)),
            (None, None) => None,
            _ => bail!("TLS needs both --tls-cert and --tls-key"),
        },
        ..Config::default()
    };
    if let Some(token) = load_token(last_path(|layer| &layer.access.token_file).as_deref())? {
        config.tokens.add_unlimited(&token);
    }
    for layer in layers {
        layer.apply(&mut config);
    }
    if layers.iter().all(|layer| layer.listen.is_empty()) {
        config.listeners.insert(0, (Service::Native, DEFAULT_ADDRESS.parse().map_err(anyhow::Error::msg)?));
    }
    config.store.default = stream_settings(layers, None)?;
    for name in layers.iter().flat_map(|layer| layer.streams.names()) {
        config.store.streams.insert(name.clone(), stream_settings(layers, Some(name))?);
    }
    Ok(config)
}

fn load_tokens(path: &Path) -> Result<Tokens> {
    let text = std::fs::read_to_string(path).with_context(|| shown(path))?;
    Tokens::parse(&text).map_err(|fault| anyhow!("{}: {fault}", shown(path)))
}

impl Settings {
    fn apply(&self, config: &mut Config) {
        let Config { listeners, limits, store, socket_permissions: sockets, .. } = config;
        listeners.extend(self.listen.iter().map(|address| (Service::Native, address.clone())));
        listeners.extend(self.http.iter().map(|address| (Service::Http, address.clone())));
        listeners.extend(self.ingest.iter().map(|(name, address)| (Service::Ingest(name.clone()), address.clone())));
        limits.connections = self.limits.max_connections.unwrap_or(limits.connections);
        limits.readers = self.limits.max_readers.unwrap_or(limits.readers);
        limits.record_size = self.limits.max_record_size.unwrap_or(limits.record_size);
        limits.idle = self.limits.max_idle.unwrap_or(limits.idle);
        limits.ingest_idle = self.limits.max_ingest_idle.unwrap_or(limits.ingest_idle);
        store.max_streams = self.limits.max_streams.unwrap_or(store.max_streams);
        store.max_disk = self.limits.max_disk.unwrap_or(store.max_disk);
        limits.body_size =
            self.limits.max_body_size.map_or(limits.body_size, |size| size.min(isize::MAX as u64) as usize);
        sockets.mode = self.access.socket_mode.or(sockets.mode);
        sockets.group = self.access.socket_group.or(sockets.group);
        config.rules.extend_from_slice(&self.access.access);
        config.ingest_framing = self.ingest_framing.unwrap_or(config.ingest_framing);
        config.insecure |= self.access.insecure;
    }
}

impl StreamFlags {
    fn names(&self) -> impl Iterator<Item = &StreamName> {
        fn names<T>(values: &[Scoped<T>]) -> Vec<&StreamName> {
            values.iter().filter_map(|(name, _)| name.as_ref()).collect()
        }
        let coding = [names(&self.grammar), names(&self.rule), names(&self.level)];
        let keeping =
            [names(&self.seal_size), names(&self.seal_age), names(&self.retain_size), names(&self.retain_age)];
        coding.into_iter().chain(keeping).flatten()
    }
}

/// The last value for exactly this stream, or with `None` for all streams.
fn last<T: Clone>(
    layers: &[&Settings],
    name: Option<&StreamName>,
    flag: fn(&StreamFlags) -> &[Scoped<T>],
) -> Option<T> {
    let mut values = layers.iter().flat_map(|layer| flag(&layer.streams));
    values.rfind(|(scope, _)| scope.as_ref() == name).map(|(_, value)| value.clone())
}

/// The last value for this stream, or else the last for all streams.
fn pick<T: Clone>(
    layers: &[&Settings],
    name: Option<&StreamName>,
    flag: fn(&StreamFlags) -> &[Scoped<T>],
) -> Option<T> {
    last(layers, name, flag).or_else(|| last(layers, None, flag))
}

fn stream_settings(layers: &[&Settings], name: Option<&StreamName>) -> Result<StreamSettings> {
    let (default, grammar) = (StreamSettings::default(), pick(layers, name, |flags| &flags.grammar));
    let mut rule = pick(layers, name, |flags| &flags.rule);
    // The rule for all streams belongs to the grammar for all streams.
    if last(layers, name, |flags| &flags.grammar).is_some() {
        rule = last(layers, name, |flags| &flags.rule);
    }
    if grammar.is_none() && rule.is_some() {
        bail!("--rule needs --grammar");
    }
    Ok(StreamSettings {
        grammar: grammar.map(|choice| load_grammar(&choice, rule.as_deref())).transpose()?,
        level: pick(layers, name, |flags| &flags.level).unwrap_or(default.level),
        seal_size: pick(layers, name, |flags| &flags.seal_size).unwrap_or(default.seal_size),
        seal_age: pick(layers, name, |flags| &flags.seal_age).unwrap_or(default.seal_age),
        retain_size: pick(layers, name, |flags| &flags.retain_size).flatten(),
        retain_age: pick(layers, name, |flags| &flags.retain_age).flatten(),
    })
}

/// A parser of `[STREAM=]VALUE`.
fn scoped<T, E: ToString>(parse: fn(&str) -> Result<T, E>) -> impl Fn(&str) -> Result<Scoped<T>, String> + Clone {
    move |text| {
        // A path may hold `=`, and a stream's name cannot hold `/`.
        let (name, value) = match text.split_once('=').filter(|(name, _)| !name.contains('/')) {
            Some((name, value)) => (Some(name.parse()?), value),
            None => (None, text),
        };
        Ok((name, parse(value).map_err(|error| error.to_string())?))
    }
}

fn positive() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

fn or_off<T>(text: &str, parse: fn(&str) -> Result<T, &'static str>) -> Result<Option<T>, &'static str> {
    (text != "off").then(|| parse(text)).transpose()
}

/// Zero is refused here and in [`parse_period`]: it might be meant as "off", and as retention it would remove all.
fn parse_amount(text: &str) -> Result<u64, &'static str> {
    Some(parse_size(text)? as u64).filter(|&size| size > 0).ok_or("expected a size above 0")
}

fn parse_period(text: &str) -> Result<Duration, &'static str> {
    Some(parse_duration(text)?).filter(|time| time.as_millis() >= 100).ok_or("expected a time of at least 100ms")
}

fn parse_seal_size(text: &str) -> Result<u64, &'static str> {
    Some(parse_amount(text)?).filter(|&size| size <= MAX_SEAL_SIZE).ok_or("expected a size of at most 1G")
}

fn parse_ingest(text: &str) -> Result<(StreamName, Address), String> {
    let (name, address) = text.split_once('=').ok_or("expected STREAM=ADDR")?;
    Ok((name.parse()?, address.parse()?))
}

fn parse_rule(text: &str) -> Result<(Address, Rule), String> {
    let (address, rule) = text.rsplit_once('=').ok_or("expected ADDR=RULE")?;
    Ok((address.parse()?, rule.parse()?))
}

fn parse_mode(text: &str) -> Result<u32, &'static str> {
    let mode = u32::from_str_radix(text.strip_prefix("0o").unwrap_or(text), 8).ok();
    mode.filter(|&mode| mode <= 0o777).ok_or("expected permissions in octal, such as 660")
}

fn parse_framing(text: &str) -> Result<Framing, &'static str> {
    match text {
        "auto" => Ok(Framing::Auto),
        "lines" => Ok(Framing::Lines),
        "syslog" => Ok(Framing::Counted),
        _ => Err("expected auto, lines or syslog"),
    }
}
