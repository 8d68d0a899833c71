//! How `send` and `tail` reach a stream.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use gramz_daemon::Client;

use super::{load_token, parse_duration};

const HEADING: &str = "Connection";

#[derive(clap::Args)]
pub struct ConnectionFlags {
    /// The daemon: HOST:PORT or unix:PATH
    #[arg(value_name = "ADDR")]
    address: String,
    /// The stream's name
    pub stream: String,
    /// Print nothing but errors
    #[arg(short, long)]
    pub quiet: bool,
    /// A file with the daemon's token [default: the variable GRAMZ_TOKEN, if set]
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    token_file: Option<PathBuf>,
    /// Use TLS, and trust the certificates in this PEM file
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    tls_ca: Option<PathBuf>,
    /// Let the token cross the network without TLS
    #[arg(long, help_heading = HEADING)]
    insecure: bool,
    /// Connect again when the daemon has been silent for this long
    #[arg(long, value_name = "TIME", value_parser = parse_duration, default_value = "20s", help_heading = HEADING)]
    timeout: Duration,
    /// Fail once nothing has got through for this long; 0 means at the first failure
    #[arg(long, value_name = "TIME", value_parser = parse_duration, default_value = "60s", help_heading = HEADING)]
    give_up: Duration,
}

impl ConnectionFlags {
    pub fn client(&self) -> Result<Client> {
        let client =
            Client::new(&self.address)?.insecure(self.insecure).timeout(self.timeout).give_up_after(self.give_up);
        let client = client.token(load_token(self.token_file.as_deref())?.unwrap_or_default());
        Ok(self.tls_ca.iter().try_fold(client, Client::tls)?)
    }
}
