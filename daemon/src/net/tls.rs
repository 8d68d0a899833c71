//! TLS settings from PEM files, and what to do about those that cannot work.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use tokio_rustls::rustls::client::verify_server_cert_signed_by_trust_anchor;
use tokio_rustls::rustls::crypto::{CryptoProvider, ring};
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer, UnixTime};
use tokio_rustls::rustls::server::{ParsedCertificate, WebPkiClientVerifier};
use tokio_rustls::rustls::sign::{CertifiedKey, SingleCertAndKey};
use tokio_rustls::rustls::{AlertDescription, ClientConfig, Error, RootCertStore, ServerConfig};
use tokio_rustls::{TlsAcceptor, TlsConnector};

/// The curve P-521 as a key names it: the object identifier 1.3.132.0.35, in DER.
const P521: &[u8] = b"\x06\x05\x2b\x81\x04\x00\x23";

/// A certificate chain with its key.
#[derive(Clone)]
pub struct Identity(Arc<SingleCertAndKey>);

/// The certificates that one side trusts, and no others.
#[derive(Clone)]
pub struct Authorities {
    roots: Arc<RootCertStore>,
    /// Tells one set from another.
    pub digest: [u8; 32],
}

/// What a daemon asks of its clients.
pub enum ClientCheck<'a> {
    None,
    Optional(&'a Authorities),
    Required(&'a Authorities),
}

impl Identity {
    pub fn load(chain: &Path, key: &Path) -> Result<Self, String> {
        let certificates = certificates(chain)?;
        // Other programs' clients accept such a certificate, so it is no reason to refuse.
        if let Some(advice) = certificates.first().and_then(fault_of) {
            tracing::warn!("gramz on the other side will refuse {}: {advice}", chain.display());
        }
        let (private, shown) = (private_key(key)?, key.display());
        let is_p521 = memchr::memmem::find(private.secret_der(), P521).is_some();
        let certified = CertifiedKey::from_der(certificates, private, &provider()).map_err(|error| match error {
            Error::General(_) => format!(
                "{shown} is {}: make a new key and certificate with P-256, P-384, Ed25519, or RSA of 2048 to 4096 bits",
                if is_p521 { "a P-521 key, which gramz cannot use" } else { "a kind of key that gramz cannot use" }
            ),
            Error::InconsistentKeys(_) => {
                format!("{shown} is not the key of the first certificate in {}", chain.display())
            }
            error => format!("cannot use {} with {shown}: {}", chain.display(), explain(&error)),
        })?;
        Ok(Self(Arc::new(certified.into())))
    }

    /// Without `tickets` the daemon writes nothing after the handshake.
    pub fn acceptor(&self, check: &ClientCheck, tickets: bool) -> Result<TlsAcceptor, String> {
        let verifier = |authorities: &Authorities| {
            WebPkiClientVerifier::builder_with_provider(authorities.roots.clone(), provider())
        };
        let verifier = match check {
            ClientCheck::None => Ok(WebPkiClientVerifier::no_client_auth()),
            ClientCheck::Optional(authorities) => verifier(authorities).allow_unauthenticated().build(),
            ClientCheck::Required(authorities) => verifier(authorities).build(),
        };
        let mut config = ServerConfig::builder_with_provider(provider())
            .with_safe_default_protocol_versions()
            .map_err(|error| error.to_string())?
            .with_client_cert_verifier(verifier.map_err(|error| error.to_string())?)
            .with_cert_resolver(self.0.clone());
        if !tickets {
            config.send_tls13_tickets = 0;
        }
        Ok(Arc::new(config).into())
    }
}

impl Authorities {
    pub fn load(path: &Path) -> Result<Self, String> {
        let (certificates, mut roots) = (certificates(path)?, RootCertStore::empty());
        let digest = crate::grammar::digest(&Vec::from_iter(certificates.iter().flat_map(|der| der.iter().copied())));
        if roots.add_parsable_certificates(certificates).0 == 0 {
            return Err(format!("{} holds no usable certificate; {REMAKE}", path.display()));
        }
        Ok(Self { roots: Arc::new(roots), digest })
    }

    pub fn connector(&self, identity: Option<&Identity>) -> Result<TlsConnector, String> {
        let builder = ClientConfig::builder_with_provider(provider())
            .with_safe_default_protocol_versions()
            .map_err(|error| error.to_string())?
            .with_root_certificates(self.roots.clone());
        let config = match identity {
            Some(identity) => builder.with_client_cert_resolver(identity.0.clone()),
            None => builder.with_no_client_auth(),
        };
        Ok(Arc::new(config).into())
    }
}

const REMAKE: &str = "make a new one with the commands in docs/access.md";

/// What is wrong with the settings of the two sides, if that is why a connection failed. Another try would not help.
pub fn mismatch(error: &std::io::Error) -> Option<String> {
    use AlertDescription::{
        BadCertificate, CertificateExpired, CertificateRequired, CertificateUnknown, DecryptError, UnknownCA,
    };
    match error.get_ref()?.downcast_ref()? {
        error @ (Error::InvalidCertificate(_) | Error::PeerIncompatible(_)) => Some(explain(error)),
        Error::AlertReceived(CertificateRequired) => {
            Some("the daemon needs a client certificate: give --tls-cert and --tls-key".to_owned())
        }
        Error::AlertReceived(
            alert @ (BadCertificate | CertificateExpired | CertificateUnknown | DecryptError | UnknownCA),
        ) => Some(format!("the other side refused this side's certificate ({alert:?})")),
        _ => None,
    }
}

/// Like [`mismatch`], during a handshake.
pub fn handshake_mismatch(error: &std::io::Error) -> Option<String> {
    match error.get_ref()?.downcast_ref()? {
        Error::InvalidMessage(_) => Some("the other side does not speak TLS".to_owned()),
        _ => mismatch(error),
    }
}

fn explain(error: &Error) -> String {
    advice(error).unwrap_or_else(|| error.to_string())
}

/// rustls passes these on from its verifier without a type, so only their names tell them apart.
fn advice(error: &Error) -> Option<String> {
    let name = format!("{error:?}");
    let faults = [
        ("CaUsedAsEndEntity", "the certificate is an authority's (CA:TRUE), and a host needs one with CA:FALSE"),
        ("ExtensionValueInvalid", "the certificate has an extension twice, as -addext of OpenSSL 1.1.1 can cause"),
        ("UnsupportedCertVersion", "the certificate has no extensions (X.509 version 1)"),
    ];
    faults.into_iter().find(|(fault, _)| name.contains(fault)).map(|(_, text)| format!("{text}; {REMAKE}"))
}

/// What makes a certificate useless to any peer that checks it as gramz does.
fn fault_of(certificate: &CertificateDer) -> Option<String> {
    let (roots, algorithms) = (RootCertStore::empty(), provider().signature_verification_algorithms.all);
    let parsed = ParsedCertificate::try_from(certificate).ok()?;
    advice(&verify_server_cert_signed_by_trust_anchor(&parsed, &roots, &[], UnixTime::now(), algorithms).err()?)
}

#[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds in a fraction of aws-lc's time")]
fn provider() -> Arc<CryptoProvider> {
    Arc::new(ring::default_provider())
}

fn private_key(path: &Path) -> Result<PrivateKeyDer<'static>, String> {
    let unreadable =
        |error: &dyn std::fmt::Display| format!("cannot read a private key from {}: {error}", path.display());
    let pem = fs::read(path).map_err(|error| unreadable(&error))?;
    if ["BEGIN ENCRYPTED PRIVATE KEY", "4,ENCRYPTED"]
        .iter()
        .any(|mark| memchr::memmem::find(&pem, mark.as_bytes()).is_some())
    {
        let path = path.display();
        return Err(format!(
            "{path} is encrypted, and gramz asks for no passphrase: decrypt it with `openssl pkey -in {path} -out plain.key`"
        ));
    }
    PrivateKeyDer::from_pem_slice(&pem).map_err(|error| unreadable(&error))
}

fn certificates(path: &Path) -> Result<Vec<CertificateDer<'static>>, String> {
    match CertificateDer::pem_file_iter(path).and_then(Iterator::collect::<Result<Vec<_>, _>>) {
        Ok(certificates) if certificates.is_empty() => Err(format!("{} holds no PEM certificate", path.display())),
        Ok(certificates) => Ok(certificates),
        Err(error) => Err(format!("cannot read certificates from {}: {error}", path.display())),
    }
}
