//! How `send`, `tail` and `streams` reach a daemon.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use gramz_daemon::Client;
use gramz_daemon::internal::parse_duration;

use super::load_token;

const HEADING: &str = "Connection";

#[derive(clap::Args)]
pub struct StreamFlags {
    /// The daemon: HOST:PORT or unix:PATH
    #[arg(value_name = "ADDR")]
    address: String,
    /// The stream's name
    pub stream: String,
    #[command(flatten)]
    pub connection: ConnectionFlags,
}

impl StreamFlags {
    pub fn client(&self) -> Result<Client> {
        self.connection.client(&self.address)
    }
}

#[derive(clap::Args)]
pub struct ConnectionFlags {
    /// Print nothing but errors
    #[arg(short, long)]
    pub quiet: bool,
    /// A file with the daemon's token [default: the variable GRAMZ_TOKEN, if set]
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    token_file: Option<PathBuf>,
    /// Use TLS, and trust the certificates in this PEM file
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    tls_ca: Option<PathBuf>,
    /// Show the daemon the certificate chain in this PEM file
    #[arg(long, value_name = "FILE", requires_all = ["tls_ca", "tls_key"], help_heading = HEADING)]
    tls_cert: Option<PathBuf>,
    /// That certificate's private key, as PEM
    #[arg(long, value_name = "FILE", requires = "tls_cert", help_heading = HEADING)]
    tls_key: Option<PathBuf>,
    /// Let the token cross the network without TLS
    #[arg(long, help_heading = HEADING)]
    insecure: bool,
    /// Connect again when the daemon has been silent for this long
    #[arg(long, value_name = "TIME", value_parser = parse_duration, default_value = "20s", help_heading = HEADING)]
    timeout: Duration,
    /// Fail once nothing has got through for this long; 0 means at the first failure [default: 60s, and never for
    /// send --follow]
    #[arg(long, value_name = "TIME", value_parser = parse_duration, help_heading = HEADING)]
    pub give_up: Option<Duration>,
}

impl ConnectionFlags {
    pub fn client(&self, address: &str) -> Result<Client> {
        let client = Client::new(address)?.insecure(self.insecure).timeout(self.timeout);
        let client = self.give_up.into_iter().fold(client, Client::give_up_after);
        let client = client.token(load_token(self.token_file.as_deref())?.unwrap_or_default());
        Ok(match (&self.tls_ca, &self.tls_cert, &self.tls_key) {
            (Some(authorities), Some(chain), Some(key)) => client.mutual_tls(authorities, chain, key)?,
            (Some(authorities), ..) => client.tls(authorities)?,
            _ => client,
        })
    }
}
