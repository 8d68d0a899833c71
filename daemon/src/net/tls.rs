//! TLS settings from PEM files.

use std::path::Path;
use std::sync::Arc;

use tokio_rustls::rustls::crypto::{CryptoProvider, ring};
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tokio_rustls::rustls::{ClientConfig, Error, RootCertStore, ServerConfig};
use tokio_rustls::{TlsAcceptor, TlsConnector};

pub fn acceptor(chain: &Path, key: &Path) -> Result<TlsAcceptor, String> {
    let certificates = certificates(chain)?;
    let private = PrivateKeyDer::from_pem_file(key)
        .map_err(|error| format!("cannot read a private key from {}: {error}", key.display()))?;
    let config = ServerConfig::builder_with_provider(provider())
        .with_safe_default_protocol_versions()
        .and_then(|builder| builder.with_no_client_auth().with_single_cert(certificates, private))
        .map_err(|error| format!("cannot use {} with {}: {error}", chain.display(), key.display()))?;
    Ok(Arc::new(config).into())
}

/// A client that trusts the certificates in `authorities`, and no others.
pub fn connector(authorities: &Path) -> Result<TlsConnector, String> {
    let mut roots = RootCertStore::empty();
    if roots.add_parsable_certificates(certificates(authorities)?).0 == 0 {
        return Err(format!("{} holds no usable certificate", authorities.display()));
    }
    let builder = ClientConfig::builder_with_provider(provider())
        .with_safe_default_protocol_versions()
        .map_err(|error| error.to_string())?;
    Ok(Arc::new(builder.with_root_certificates(roots).with_no_client_auth()).into())
}

/// What is wrong with the settings of the two sides, if that is why a handshake failed. Another try would not help.
pub fn mismatch(error: &std::io::Error) -> Option<String> {
    match error.get_ref()?.downcast_ref()? {
        error @ (Error::InvalidCertificate(_) | Error::PeerIncompatible(_)) => Some(error.to_string()),
        Error::InvalidMessage(_) => Some("the other side does not speak TLS".to_owned()),
        _ => None,
    }
}

#[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds in a fraction of aws-lc's time")]
fn provider() -> Arc<CryptoProvider> {
    Arc::new(ring::default_provider())
}

fn certificates(path: &Path) -> Result<Vec<CertificateDer<'static>>, String> {
    match CertificateDer::pem_file_iter(path).and_then(Iterator::collect::<Result<Vec<_>, _>>) {
        Ok(certificates) if certificates.is_empty() => Err(format!("{} holds no PEM certificate", path.display())),
        Ok(certificates) => Ok(certificates),
        Err(error) => Err(format!("cannot read certificates from {}: {error}", path.display())),
    }
}
