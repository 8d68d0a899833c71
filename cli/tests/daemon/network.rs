//! A proxy that flips a bit, cuts the connection or falls silent.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::harness::*;

#[derive(Clone, Copy)]
enum Fault {
    Flip,
    Cut,
    Silence,
}

/// What happens to one connection: a fault, at a byte, on the way to the daemon or back from it.
#[derive(Clone, Copy)]
struct Harm {
    fault: Fault,
    offset: usize,
    to_daemon: bool,
}

struct Proxy {
    address: String,
    faults: Arc<AtomicUsize>,
}

impl Proxy {
    /// Harms one connection after another, and lets those after the last pass.
    fn start(daemon: &str, harms: Vec<Harm>) -> Self {
        let (listener, daemon) = (TcpListener::bind("127.0.0.1:0").unwrap(), daemon.to_owned());
        let proxy = Self { address: listener.local_addr().unwrap().to_string(), faults: Arc::default() };
        let faults = proxy.faults.clone();
        thread::spawn(move || {
            for client in listener.incoming() {
                let (client, server) = (Arc::new(client.unwrap()), Arc::new(TcpStream::connect(&daemon).unwrap()));
                let harm = harms.get(faults.load(Ordering::SeqCst)).copied();
                for (from, to, to_daemon) in [(client.clone(), server.clone(), true), (server, client, false)] {
                    let (harm, faults) = (harm.filter(|harm| harm.to_daemon == to_daemon), faults.clone());
                    thread::spawn(move || relay(&from, &to, harm, &faults));
                }
            }
        });
        proxy
    }
}

fn relay(mut from: &TcpStream, mut to: &TcpStream, harm: Option<Harm>, faults: &AtomicUsize) {
    let (mut buffer, mut passed, mut next_flip) = ([0; 4096], 0, usize::MAX);
    while let Ok(count @ 1..) = from.read(&mut buffer) {
        if let Some(Harm { fault, offset, .. }) = harm.filter(|harm| (passed..passed + count).contains(&harm.offset)) {
            faults.fetch_add(1, Ordering::SeqCst);
            match fault {
                Fault::Flip => next_flip = offset,
                Fault::Cut => {
                    _ = to.write_all(&buffer[..offset - passed]);
                    break;
                }
                Fault::Silence => return drop(std::io::copy(&mut from, &mut std::io::sink())),
            }
        }
        // A coded record can end in spare bits, where a flip changes nothing. So flips recur until one is noticed.
        while next_flip < passed + count {
            buffer[next_flip - passed] ^= 1 << (next_flip % 8);
            next_flip += 501;
        }
        passed += count;
        if to.write_all(&buffer[..count]).is_err() {
            break;
        }
    }
    _ = to.shutdown(Shutdown::Both);
}

/// Faults in the handshake and in the records, and in the other direction's first bytes.
fn harms(records_to_daemon: bool) -> Vec<Harm> {
    let harm = |(fault, offset, with_records)| Harm { fault, offset, to_daemon: with_records == records_to_daemon };
    let (flip, cut) = (Fault::Flip, Fault::Cut);
    [(flip, 1, true), (flip, 20, false), (cut, 18, true), (flip, 400, true), (cut, 700, true), (flip, 901, true)]
        .map(harm)
        .to_vec()
}

#[test]
fn a_sender_gets_through_flips_and_cuts() {
    let (site, text) = (Site::new(), noisy_lines(0..20_000));
    let daemon = site.serve("");
    site.write("input", &text);
    for flush in ["record", "batch"] {
        // The last two lose acknowledgements, so that the sender must learn from the daemon what is stored.
        let lost_acks = [Fault::Cut, Fault::Flip].map(|fault| Harm { fault, offset: 30, to_daemon: false });
        let proxy = Proxy::start(&daemon.native, [harms(true), lost_acks.to_vec()].concat());
        let failures = daemon.metric("sync_failures_total");
        site.gramz(&format!("send {} {flush} input --flush {flush} --timeout 3s --give-up 2m", proxy.address))
            .succeeds();
        assert!(proxy.faults.load(Ordering::SeqCst) >= 7 && daemon.metric("sync_failures_total") > failures);
        assert_same(&site.tail(flush), &text);
    }
}

#[test]
fn a_reader_checks_history_and_what_it_follows() {
    let (site, text) = (Site::new(), noisy_lines(0..3000));
    let daemon = site.serve("");
    let live = Proxy::start(&daemon.native, harms(false));
    let follower = site.gramz(&format!("tail {} app --follow --timeout 3s --give-up 2m", live.address));
    wait_until("the follower is past the handshake's faults", || live.faults.load(Ordering::SeqCst) >= 3);
    site.send("app", &text);
    wait_until("the follower has it all", || follower.stdout().len() >= text.len());
    assert_same(&follower.stdout(), &text);

    let history = Proxy::start(&daemon.native, harms(false));
    assert_same(&site.gramz(&format!("tail {} app --timeout 3s --give-up 2m", history.address)).succeeds(), &text);
    assert_eq!([live, history].map(|proxy| proxy.faults.load(Ordering::SeqCst)), [6, 6]);
}

#[test]
fn a_connection_that_falls_silent_is_replaced() {
    let (site, text) = (Site::new(), noisy_lines(0..1000));
    let daemon = site.serve("");
    let proxy = Proxy::start(&daemon.native, vec![Harm { fault: Fault::Silence, offset: 3000, to_daemon: true }]);
    site.write("input", &text);
    site.gramz(&format!("send {} app input --timeout 1s --give-up 2m", proxy.address)).succeeds();
    assert_eq!(proxy.faults.load(Ordering::SeqCst), 1);
    assert_same(&site.tail("app"), &text);
}
