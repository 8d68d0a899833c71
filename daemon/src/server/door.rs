//! A listener's settings, and a client as that listener knows it.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::Arc;

use tokio::sync::watch;
use tokio_rustls::TlsAcceptor;
use tokio_util::sync::CancellationToken;

use super::access::{Grant, Proof, Right, Rule, Tokens};
use super::{Config, Service};
use crate::grammar::Digest;
use crate::name::StreamName;
use crate::net;
use crate::net::address::Address;
use crate::net::tls::{Authorities, ClientCheck, Identity};
use crate::protocol::refusal::{Reason, Refusal};

/// How a listener treats its connections. A reload replaces it.
pub struct Door {
    pub service: Service,
    /// As it was configured.
    pub address: Address,
    pub target: Target,
    pub tls: Option<TlsAcceptor>,
    pub proof: Proof,
    /// Whether the operator has said that the network may use it without a token.
    pub is_public: bool,
    /// The authorities of the client certificates that it takes.
    pub authorities: Option<Digest>,
    tokens: Tokens,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Target {
    Tcp(SocketAddr),
    Udp(SocketAddr),
    Unix(PathBuf),
}

/// The doors of a configuration, in its order. This reads the certificates, and binds nothing.
pub async fn plan(config: &Config) -> Result<Vec<Door>, String> {
    let identity = config.tls.as_ref().map(|(chain, key)| Identity::load(chain, key)).transpose()?;
    let authorities = config.client_authorities.as_deref().map(Authorities::load).transpose()?;
    if authorities.is_some() && identity.is_none() {
        return Err("--tls-client-ca needs --tls-cert and --tls-key".to_owned());
    }
    if let Some((address, _)) =
        config.rules.iter().find(|(ruled, _)| config.listeners.iter().all(|(_, at)| at != ruled))
    {
        return Err(format!("--access names {address}, and no listener has that address"));
    }
    let mut doors = Vec::new();
    for (service, address) in &config.listeners {
        let target = resolve(address).await?;
        let door = Door::new(config, service, address, target, identity.as_ref(), authorities.as_ref());
        doors.push(door.map_err(|fault| format!("{address} {fault}"))?);
    }
    Ok(doors)
}

async fn resolve(address: &Address) -> Result<Target, String> {
    let (host, port, target): (_, _, fn(SocketAddr) -> Target) = match address {
        Address::Tcp { host, port } => (host, *port, Target::Tcp),
        Address::Udp { host, port } => (host, *port, Target::Udp),
        Address::Unix(path) => return Ok(Target::Unix(path.clone())),
    };
    let found = tokio::net::lookup_host((host.as_str(), port)).await;
    let found = found.map_err(|error| format!("cannot resolve {address}: {error}"))?;
    found.min_by_key(SocketAddr::is_ipv6).map(target).ok_or_else(|| format!("{address} has no address"))
}

impl Door {
    /// An error reads on from the address.
    fn new(
        config: &Config,
        service: &Service,
        address: &Address,
        target: Target,
        identity: Option<&Identity>,
        authorities: Option<&Authorities>,
    ) -> Result<Self, String> {
        let rule = config.rules.iter().rfind(|(ruled, _)| ruled == address).map(|&(_, rule)| rule);
        let is_ingest = matches!(service, Service::Ingest(_));
        if matches!(target, Target::Udp(_)) && !is_ingest {
            return Err("is a UDP address, which only --ingest takes".to_owned());
        }
        let identity = identity.filter(|_| matches!(target, Target::Tcp(_)) && !rule.is_some_and(|rule| rule.plain));
        let authorities = authorities.filter(|_| identity.is_some());
        let (has_tokens, has_authorities) = (!config.tokens.is_empty(), authorities.is_some());
        let proof = match (rule, &target) {
            (Some(Rule { token: true, .. }), Target::Udp(_)) => {
                return Err("cannot ask for a token over UDP".to_owned());
            }
            (Some(Rule { token: true, .. }), _) if !has_tokens => {
                return Err("asks for a token, which needs --token-file or --tokens".to_owned());
            }
            (Some(Rule { certificate: true, .. }), _) if !has_authorities => {
                return Err("asks for a certificate, which needs TCP and --tls-client-ca".to_owned());
            }
            (Some(rule), _) => Proof::of(rule.token, rule.certificate),
            // A Unix socket's permissions guard it, so that local tools such as `logger` need no token.
            (None, Target::Udp(_) | Target::Unix(_)) if is_ingest => Proof::Nothing,
            (None, _) if is_ingest && has_tokens && has_authorities => Proof::Either,
            // A syslog sender's certificate must not open all streams to it.
            (None, _) => Proof::of(has_tokens, has_authorities && !has_tokens),
        };
        let is_public = config.insecure || rule.is_some();
        check_exposure(address, &target, proof != Proof::Nothing && identity.is_some(), is_public)?;
        if matches!(target, Target::Udp(_)) && has_tokens && !is_public {
            tracing::warn!("{address} takes datagrams from every local user, since they cannot carry a token");
        }
        let check = match (proof, authorities) {
            (Proof::Certificate | Proof::Both, Some(authorities)) => ClientCheck::Required(authorities),
            (Proof::Either, Some(authorities)) => ClientCheck::Optional(authorities),
            _ => ClientCheck::None,
        };
        // A syslog sender never reads. Unread tickets would hide the daemon's close from it, and turn its own into a reset.
        let tls = identity.map(|identity| identity.acceptor(&check, !is_ingest)).transpose()?;
        let (service, address, tokens) = (service.clone(), address.clone(), config.tokens.clone());
        let authorities = authorities.map(|authorities| authorities.digest);
        Ok(Self { service, address, target, tls, proof, is_public, authorities, tokens })
    }
}

impl Proof {
    fn of(token: bool, certificate: bool) -> Self {
        match (token, certificate) {
            (true, true) => Self::Both,
            (true, false) => Self::Token,
            (false, true) => Self::Certificate,
            (false, false) => Self::Nothing,
        }
    }
}

/// Refuses to expose an unprotected daemon by accident.
fn check_exposure(address: &Address, target: &Target, is_protected: bool, is_public: bool) -> Result<(), String> {
    let (Target::Tcp(at) | Target::Udp(at)) = target else { return Ok(()) };
    match target {
        _ if is_protected || net::is_loopback(at.ip()) => {}
        _ if is_public => {
            tracing::warn!("{address} is open to the network without both TLS and a token or a certificate")
        }
        Target::Udp(_) => {
            return Err(format!(
                "is not a loopback address, and UDP takes anyone's records: give --access {address}=open"
            ));
        }
        _ => {
            return Err("is not a loopback address, so it needs a token and TLS (--token-file, --tls-cert and \
                        --tls-key), or TLS with --tls-client-ca, or else --access or --insecure"
                .to_owned());
        }
    }
    Ok(())
}

/// The other end of a connection.
#[derive(Clone)]
pub struct Peer {
    pub name: String,
    pub door: watch::Receiver<Arc<Door>>,
    /// The authorities under which its certificate passed.
    pub certified_by: Option<Digest>,
    /// Set once the listener has closed, so that a peer that is sent away cannot come back in.
    pub closed: CancellationToken,
}

impl Peer {
    pub fn door(&self) -> Arc<Door> {
        self.door.borrow().clone()
    }

    pub fn needs_token(&self) -> bool {
        let door = self.door();
        matches!(door.proof, Proof::Token | Proof::Both) || (door.proof == Proof::Either && !self.is_certified(&door))
    }

    /// What the peer may do with this token, by the settings of the moment.
    pub fn grant(&self, token: &[u8]) -> Result<Arc<Grant>, Refusal> {
        let door = self.door();
        if matches!(door.proof, Proof::Certificate | Proof::Both) && !self.is_certified(&door) {
            return Err(Reason::Unauthorized.because("this address needs a client certificate; connect again with one"));
        }
        if self.needs_token() { door.tokens.grant(token) } else { Ok(Grant::all()) }
    }

    /// Returns once a reload has taken this right from the peer, or changed what the listener is for.
    pub async fn revoked(&self, token: &[u8], right: Right, stream: &StreamName) {
        let (mut door, service) = (self.door.clone(), self.door().service.clone());
        while self.door().service == service && self.grant(token).is_ok_and(|grant| grant.allows(right, Some(stream))) {
            if door.changed().await.is_err() {
                std::future::pending().await
            }
        }
    }

    fn is_certified(&self, door: &Door) -> bool {
        self.certified_by.is_some() && self.certified_by == door.authorities
    }
}
