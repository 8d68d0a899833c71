//! Leaves no temporary file behind when the program ends without unwinding: by a signal, or for want of memory.
//!
//! It takes no thread, no lock and no memory at that moment, since those may be what has run out.

use std::io;
use std::path::Path;

/// The temporary names that one output can have at a time.
#[derive(Clone, Copy)]
pub enum Temporary {
    Draft,
    /// A link to the file that the draft replaces.
    Backup,
}

/// Notes a name that is about to be created. It names nothing once its file is committed or dropped.
#[cfg_attr(not(unix), expect(unused_variables))]
pub fn remove_on_signal(which: Temporary, path: &Path) -> io::Result<()> {
    #[cfg(unix)]
    unix::note(which, path)?;
    Ok(())
}

/// Makes a write past the limit on file size fail, and be reported as any other, where it would end the program.
pub fn catch_file_size_limit() {
    #[cfg(unix)]
    if !unix::is_ignored(libc::SIGXFSZ) {
        let _ = signal_hook::flag::register(libc::SIGXFSZ, std::sync::Arc::default());
    }
}

/// Ends the program as a closed pipe ends any filter, which is what shells and `tar` expect.
pub fn die_of_closed_pipe() -> ! {
    #[cfg(unix)]
    unix::die(libc::SIGPIPE);
    #[cfg(not(unix))]
    std::process::exit(1);
}

#[cfg(unix)]
pub use unix::fail_at_once;

#[cfg(unix)]
mod unix {
    use std::ffi::{CString, c_char};
    use std::os::unix::ffi::OsStrExt;
    use std::sync::Once;
    use std::sync::atomic::{AtomicPtr, Ordering};

    use signal_hook::low_level;

    use super::{Path, Temporary, io};

    /// Null, or C strings that are never freed, since a handler on another thread may be reading one.
    static NAMES: [AtomicPtr<c_char>; 2] = [const { AtomicPtr::new(std::ptr::null_mut()) }; 2];

    #[expect(unsafe_code, reason = "a handler may do only what is safe within one")]
    pub fn note(which: Temporary, path: &Path) -> io::Result<()> {
        static WATCH: Once = Once::new();
        WATCH.call_once(|| {
            let wanted = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT, libc::SIGXCPU, libc::SIGABRT];
            for signal in wanted.into_iter().filter(|&signal| !is_ignored(signal)) {
                // SAFETY: `die` loads atomics and calls `unlink`, `sigaction`, `raise` and `_exit`.
                let _ = unsafe { low_level::register(signal, move || die(signal)) };
            }
        });
        NAMES[which as usize].store(CString::new(path.as_os_str().as_bytes())?.into_raw(), Ordering::Release);
        Ok(())
    }

    #[expect(unsafe_code, reason = "the standard library may take memory to spell a path")]
    fn remove_temporaries() {
        for name in NAMES.iter().map(|name| name.load(Ordering::Acquire)).filter(|name| !name.is_null()) {
            // SAFETY: it is a C string that is never freed.
            unsafe { libc::unlink(name) };
        }
    }

    pub fn die(signal: i32) -> ! {
        remove_temporaries();
        let _ = low_level::emulate_default_handler(signal);
        low_level::exit(128 + signal)
    }

    /// Prints the message and exits with status 1, from any thread.
    pub fn fail_at_once(message: &str) -> ! {
        remove_temporaries();
        let _ = rustix::io::write(rustix::stdio::stderr(), message.as_bytes());
        low_level::exit(1)
    }

    /// A signal that the parent ignores, as `nohup` does, must stay ignored.
    #[expect(unsafe_code, reason = "no safe interface reads a signal's disposition")]
    pub fn is_ignored(signal: i32) -> bool {
        // SAFETY: all zeroes is a valid `sigaction`, and with no new action the call only writes to `current`.
        unsafe {
            let mut current: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut current) == 0 && current.sa_sigaction == libc::SIG_IGN
        }
    }
}
