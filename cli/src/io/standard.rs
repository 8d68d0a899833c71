//! The standard streams, as the program that started gramz left them.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::OnceLock;

#[cfg(unix)]
pub use unix::{close, descriptor_named, duplicate, is_appending};

/// It is never dropped: a network file system tells of a failed write only once, at whichever close comes first.
static STDOUT: OnceLock<File> = OnceLock::new();

/// Fails if standard input has been taken for another purpose, which may have read it to its end.
pub fn claim_stdin(purpose: &'static str) -> io::Result<()> {
    static PURPOSE: OnceLock<&str> = OnceLock::new();
    match *PURPOSE.get_or_init(|| purpose) {
        first if first == purpose => Ok(()),
        first => Err(io::Error::other(format!("standard input cannot hold both {first} and {purpose}"))),
    }
}

pub fn stdin() -> io::Result<File> {
    unbuffered(io::stdin())
}

pub fn stdout() -> io::Result<&'static File> {
    match STDOUT.get() {
        Some(file) => Ok(file),
        None => unbuffered(io::stdout()).map(|file| STDOUT.get_or_init(|| file)),
    }
}

/// Learns of any write to standard output that has failed late, if gramz has used it.
pub fn close_stdout() -> io::Result<()> {
    STDOUT.get().map_or(Ok(()), |file| close(file.try_clone()?))
}

/// Reads and writes as if the file blocked. Another process that shares it may have set it not to.
pub struct Blocking<F>(pub F);

impl<F: std::borrow::Borrow<File>> Read for Blocking<F> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        until_ready(self.0.borrow(), false, |mut file| file.read(out))
    }
}

impl<F: std::borrow::Borrow<File>> Write for Blocking<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        until_ready(self.0.borrow(), true, |mut file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes a message, even if standard error is full for now.
pub fn write_to_stderr(mut bytes: &[u8]) -> io::Result<()> {
    let stderr = io::stderr();
    let _turn = stderr.lock();
    while !bytes.is_empty() {
        match until_ready(&stderr, true, |mut stderr| stderr.write(bytes))? {
            0 => return Err(io::ErrorKind::WriteZero.into()),
            count => bytes = &bytes[count..],
        }
    }
    Ok(())
}

#[cfg(unix)]
use unix::{unbuffered, until_ready};

#[cfg(unix)]
mod unix {
    use std::os::fd::{AsFd, AsRawFd, FromRawFd, IntoRawFd, RawFd};
    use std::sync::atomic::{AtomicBool, Ordering};

    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::fs::{OFlags, fcntl_getfl};

    use super::{File, Path, io};

    /// Before `main`, Rust opens /dev/null in the place of a closed stream, which would pass for an empty input.
    static WAS_CLOSED: [AtomicBool; 3] = [const { AtomicBool::new(false) }; 3];

    #[expect(unsafe_code, reason = "only the loader runs code before Rust's runtime")]
    #[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
    #[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
    #[used]
    static NOTE_CLOSED_STREAMS: extern "C" fn() = {
        extern "C" fn note() {
            for (was_closed, descriptor) in WAS_CLOSED.iter().zip(0..) {
                // SAFETY: F_GETFD only reads a flag, and takes any number.
                was_closed.store(unsafe { libc::fcntl(descriptor, libc::F_GETFD) } == -1, Ordering::Relaxed);
            }
        }
        note
    };

    /// A descriptor that gramz was started with, as a file of its own.
    #[expect(unsafe_code, reason = "no safe interface takes a descriptor by its number")]
    pub fn duplicate(descriptor: RawFd) -> io::Result<File> {
        let was_closed = usize::try_from(descriptor).ok().and_then(|number| WAS_CLOSED.get(number));
        if was_closed.is_some_and(|closed| closed.load(Ordering::Relaxed)) {
            return Err(io::Error::from_raw_os_error(libc::EBADF));
        }
        // SAFETY: the call takes any number, and what it returns is a new descriptor that nothing else owns.
        match unsafe { libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 3) } {
            -1 => Err(io::Error::last_os_error()),
            copy => Ok(unsafe { File::from_raw_fd(copy) }),
        }
    }

    /// A standard stream as a file, without the buffer and line scanning that Rust puts before it.
    pub fn unbuffered(stream: impl AsFd) -> io::Result<File> {
        let file = duplicate(stream.as_fd().as_raw_fd())?;
        super::widen_pipe(&file);
        Ok(file)
    }

    /// The descriptor that a path such as /dev/stdout or /dev/fd/3 stands for. Opening the path would give the same
    /// file from its start, without the descriptor's place in it.
    pub fn descriptor_named(path: &Path) -> Option<RawFd> {
        const MAX_LINKS: usize = 40;
        let own: Vec<_> = ["/dev/fd", "/proc/self/fd"].iter().flat_map(|it| Path::new(it).canonicalize()).collect();
        let mut path = Path::new(".").join(path);
        for _ in 0..MAX_LINKS {
            let folder = path.parent()?;
            if folder == Path::new("/dev/fd") || folder.canonicalize().is_ok_and(|folder| own.contains(&folder)) {
                return path.file_name()?.to_str()?.parse().ok();
            }
            path = folder.join(path.read_link().ok()?);
        }
        None
    }

    pub fn is_appending(file: &File) -> bool {
        fcntl_getfl(file).is_ok_and(|flags| flags.contains(OFlags::APPEND))
    }

    /// Dropping a file ignores what the system says, which may be that its last writes have failed.
    #[expect(unsafe_code, reason = "the standard library has no close that can fail")]
    pub fn close(file: File) -> io::Result<()> {
        // SAFETY: the file gives up its descriptor, so nothing else closes it.
        if unsafe { libc::close(file.into_raw_fd()) } == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
    }

    pub fn until_ready<F: AsFd, T>(
        file: &F,
        writes: bool,
        mut attempt: impl FnMut(&F) -> io::Result<T>,
    ) -> io::Result<T> {
        loop {
            match attempt(file) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    let event = if writes { PollFlags::OUT } else { PollFlags::IN };
                    rustix::io::retry_on_intr(|| poll(&mut [PollFd::new(file, event)], None))?;
                }
                outcome => return outcome,
            }
        }
    }
}

/// A pipe holds 64 KiB, so a block would take a hundred turns with the program at its other end. This fails on
/// anything but a pipe, and past the user's allowance, which costs only speed.
#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
pub fn widen_pipe(file: &File) {
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(file, 1 << 20);
}

#[cfg(windows)]
pub use windows::{close, descriptor_named, duplicate, is_appending};
#[cfg(windows)]
use windows::{unbuffered, until_ready};

#[cfg(windows)]
mod windows {
    use super::{File, Path, io};

    pub fn unbuffered(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
        Ok(stream.as_handle().try_clone_to_owned()?.into())
    }

    pub fn descriptor_named(_path: &Path) -> Option<i32> {
        None
    }

    pub fn duplicate(_descriptor: i32) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// It may be, for all that the system tells.
    pub fn is_appending(_file: &File) -> bool {
        true
    }

    pub fn close(_file: File) -> io::Result<()> {
        Ok(())
    }

    pub fn until_ready<F, T>(file: &F, _writes: bool, mut attempt: impl FnMut(&F) -> io::Result<T>) -> io::Result<T> {
        attempt(file)
    }
}
