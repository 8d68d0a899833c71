//! Leaves no partial output behind when a signal ends the program.

use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

/// The temporary name of the newest output. It names nothing once that output is committed or dropped.
static DRAFT: Mutex<Option<PathBuf>> = Mutex::new(None);

fn lock_draft() -> MutexGuard<'static, Option<PathBuf>> {
    DRAFT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Creates a file that a signal will remove.
pub fn remove_on_signal(create: impl FnOnce() -> io::Result<NamedTempFile>) -> io::Result<NamedTempFile> {
    let mut draft = lock_draft();
    #[cfg(unix)]
    if draft.is_none() {
        watch()?;
    }
    let created = create();
    *draft = Some(created.as_ref().map(|file| file.path().into()).unwrap_or_default());
    created
}

/// Ends the program as a closed pipe ends any filter, which is what shells and `tar` expect.
pub fn die_of_closed_pipe() -> ! {
    #[cfg(unix)]
    die(libc::SIGPIPE);
    #[cfg(not(unix))]
    std::process::exit(1);
}

#[cfg(unix)]
fn die(signal: i32) -> ! {
    // The lock is held to the end, so that no new draft appears.
    let draft = lock_draft();
    if let Some(path) = &*draft {
        let _ = std::fs::remove_file(path);
    }
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}

#[cfg(unix)]
fn watch() -> io::Result<()> {
    let wanted = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGXFSZ];
    let mut signals = signal_hook::iterator::Signals::new(wanted.into_iter().filter(|&signal| !is_ignored(signal)))?;
    // With SIGXFSZ caught, the write that passed the limit on file size fails, and is reported as any other.
    let wait = move || signals.forever().find(|&signal| signal != libc::SIGXFSZ).map(|signal| die(signal));
    std::thread::Builder::new().name("gramz-signals".into()).spawn(wait).map(drop)
}

/// A signal that the parent ignores, as `nohup` does, must stay ignored.
#[cfg(unix)]
#[expect(unsafe_code, reason = "no safe interface reads a signal's disposition")]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeroes is a valid `sigaction`, and with no new action the call only writes to `current`.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut current) == 0 && current.sa_sigaction == libc::SIG_IGN
    }
}
