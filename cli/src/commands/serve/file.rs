//! The configuration file. Each key becomes the flag of its name, so that the two can never differ in meaning.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::{Args, Command, FromArgMatches};
use gramz_daemon::internal::StreamName;
use toml::de::{DeTable, DeValue};

use super::settings::Settings;
use crate::terminal::shown;

pub fn load(path: &Path) -> Result<Settings> {
    fs::read_to_string(path).map_err(Into::into).and_then(|text| parse(&text)).with_context(|| shown(path))
}

fn parse(text: &str) -> Result<Settings> {
    let command = Settings::augment_args(Command::new("file").no_binary_name(true));
    let mut flags = Vec::new();
    for (key, value) in DeTable::parse(text)?.get_ref() {
        match (key.get_ref().as_ref(), value.get_ref()) {
            ("streams", DeValue::Table(streams)) => {
                for (name, table) in streams {
                    let name: StreamName = name.get_ref().parse().map_err(anyhow::Error::msg)?;
                    let DeValue::Table(table) = table.get_ref() else { bail!("streams.{name} must be a table") };
                    for (key, value) in table {
                        flags.extend(to_flags(&command, key.get_ref(), Some(&name), value.get_ref())?);
                    }
                }
            }
            (key, value) => flags.extend(to_flags(&command, key, None, value)?),
        }
    }
    let first_line =
        |error: clap::Error| error.to_string().lines().next().unwrap_or_default().replacen("error: ", "", 1);
    Ok(Settings::from_arg_matches(&command.try_get_matches_from(flags).map_err(|error| anyhow!(first_line(error)))?)?)
}

fn to_flags(command: &Command, key: &str, stream: Option<&StreamName>, value: &DeValue) -> Result<Vec<String>> {
    let flag = command.get_arguments().find(|flag| flag.get_long() == Some(key));
    let flag = flag.with_context(|| format!("there is no setting {key:?}; `gramz serve --help` lists them"))?;
    let is_per_stream = flag.get_value_names().is_some_and(|names| names.iter().any(|name| name.contains("STREAM=")));
    ensure!(stream.is_none() || is_per_stream, "{key} cannot be set for one stream");
    let scope = stream.map(|name| format!("{name}=")).unwrap_or_default();
    Ok(match value {
        DeValue::String(text) => vec![format!("--{key}={scope}{text}")],
        DeValue::Integer(number) => vec![format!("--{key}={scope}{number}")],
        DeValue::Boolean(on) if !flag.get_action().takes_values() => Vec::from_iter(on.then(|| format!("--{key}"))),
        DeValue::Array(items) => items
            .iter()
            .map(|item| to_flags(command, key, stream, item.get_ref()))
            .collect::<Result<Vec<_>>>()?
            .concat(),
        _ => bail!("{key} must be a string or a whole number"),
    })
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use gramz_daemon::internal::Service;

    use super::super::settings::combine;
    use super::*;

    #[test]
    fn a_stream_inherits_what_it_does_not_set_and_later_layers_win() {
        let file = "dir = 'a'\nlevel = 5\nretain-age = '2d'\nhttp = ['localhost:1', 'unix:h']\ninsecure = false\n\
                    [streams.app]\nlevel = 9\ngrammar = 'lines'\nretain-age = 'off'\ningest = 'localhost:2'";
        let config =
            combine(&[&parse(file).unwrap(), &parse("dir = 'b'\nseal-size = '1K'\nlevel = 6").unwrap()]).unwrap();
        let (all, app) = (&config.store.default, &config.store.streams[&"app".parse().unwrap()]);
        assert_eq!((config.dir.to_str(), config.insecure), (Some("b"), false));
        assert_eq!(
            (all.level.get(), all.retain_age, all.grammar.is_some()),
            (6, Some(Duration::from_secs(172_800)), false)
        );
        assert_eq!((app.level.get(), app.retain_age, app.seal_size, app.grammar.is_some()), (9, None, 1024, true));
        let services: Vec<_> = config.listeners.into_iter().map(|(service, _)| service).collect();
        assert_eq!(services, [Service::Native, Service::Http, Service::Http, Service::Ingest("app".parse().unwrap())]);
    }

    #[test]
    fn a_stream_with_its_own_grammar_does_not_inherit_the_rule() {
        let csv = gramz_codec::Grammar::builtin("csv").unwrap();
        let file = format!("dir = 'a'\ngrammar = 'csv'\nrule = '{}'\nstreams.app.grammar = 'syslog'", csv.start_rule());
        let config = combine(&[&parse(&format!("{file}\nstreams.other.level = 1")).unwrap()]).unwrap();
        let rules = config.store.streams.values().map(|stream| stream.grammar.as_ref().unwrap().start_rule());
        let syslog = gramz_codec::Grammar::builtin("syslog").unwrap();
        assert_eq!(Vec::from_iter(rules), [syslog.start_rule(), csv.start_rule()]);
    }

    #[test]
    fn mistakes_are_named() {
        for (file, named) in [
            ("sealsize = 1", "no setting \"sealsize\""),
            ("seal-size = 'big'", "expected a size"),
            ("retain-size = 0", "above 0"),
            ("[streams.app]\ndir = 'x'", "dir cannot be set for one stream"),
            ("[streams.'../x']\nlevel = 1", "not a stream name"),
            ("\ndir = ", "line 2"),
        ] {
            let error = parse(file).err().unwrap().to_string();
            assert!(error.contains(named), "{error}");
        }
    }
}
