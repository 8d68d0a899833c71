//! A file that appears whole or not at all, or standard output.

use std::collections::HashSet;
use std::fs::{File, FileTimes};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::draft::{Draft, Irrevocable, sync_if_possible};
use super::input::{Identity, Input, STANDARD};
use super::standard::{self, Blocking};
use super::{attributes, signals, sparse};
use crate::terminal::{say, shown};

/// The files that a command reads, and so must never write.
pub struct Protected(HashSet<Identity>);

impl Protected {
    pub fn new(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        Self(inputs.into_iter().filter_map(|path| Identity::of_path(path.as_ref())).collect())
    }

    fn check(&self, output: Option<Identity>, name: &str) -> Result<()> {
        ensure!(!output.is_some_and(|output| self.0.contains(&output)), "{name} is also an input");
        Ok(())
    }

    fn check_free(&self, path: &Path, overwrite: bool) -> Result<()> {
        let name = shown(path);
        self.check(Identity::of_path(path), &name)?;
        ensure!(overwrite || path.symlink_metadata().is_err(), "{name} exists already; use -f to overwrite it");
        Ok(())
    }
}

/// Unbuffered. Its errors name it, and a closed pipe ends the program silently.
pub struct Output {
    handle: Handle,
    pub name: String,
    /// For a regular file that gramz makes.
    draft: Option<Draft>,
    is_regular: bool,
    /// Whether it is a regular file that had a name on opening.
    was_named: bool,
    prefers_durable: bool,
    written: u64,
}

enum Handle {
    Own(File),
    /// `main` closes it.
    Stdout(&'static File),
}

impl Output {
    fn new(handle: Handle, name: String, draft: Option<Draft>) -> Self {
        let mut output =
            Self { handle, name, draft, is_regular: false, was_named: false, prefers_durable: false, written: 0 };
        output.is_regular = output.file().metadata().is_ok_and(|metadata| metadata.is_file());
        output.was_named = output.is_regular && has_name(output.file());
        output
    }

    pub fn stdout() -> Result<Self> {
        let name = "standard output";
        Ok(Self::new(Handle::Stdout(standard::stdout().context(name)?), name.into(), None))
    }

    /// An output to the `path` that the user named, which may be a link, a device or a descriptor, or `-` for
    /// standard output.
    pub fn create(path: &Path, overwrite: bool, inputs: &Protected) -> Result<Self> {
        let opened = |file: io::Result<File>| {
            let file = file.with_context(|| format!("cannot open {}", shown(path)))?;
            anyhow::Ok(Self::new(Handle::Own(file), shown(path), None))
        };
        let output = if path == Path::new(STANDARD) {
            Self::stdout()?
        } else if let Some(descriptor) = standard::descriptor_named(path) {
            opened(standard::duplicate(descriptor))?
        } else if path.metadata().is_ok_and(|existing| !existing.is_file()) {
            opened(File::options().write(true).open(path))?
        } else {
            inputs.check_free(path, overwrite)?;
            return Self::draft(path, resolved(path), overwrite);
        };
        inputs.check(Identity::of_file(output.file()), &output.name)?;
        Ok(output)
    }

    /// An output whose name gramz chose. The user did not ask for what lies behind it, so it replaces a link or a
    /// device as it would a file.
    pub fn derived(path: &Path, overwrite: bool, inputs: &Protected) -> Result<Self> {
        // `-.gmz` restores to a file, like any other name.
        let target = Path::new(".").join(path);
        inputs.check_free(if path == Path::new(STANDARD) { &target } else { path }, overwrite)?;
        Self::draft(path, target, overwrite)
    }

    /// An output that will take the place of the file at `path`, or of the one that it links to.
    pub fn replace(path: &Path) -> Result<Self> {
        Self::draft(path, resolved(path), true)
    }

    fn draft(path: &Path, target: PathBuf, overwrite: bool) -> Result<Self> {
        let name = shown(path);
        let (file, draft) = Draft::create(target, overwrite).with_context(|| format!("cannot create {name}"))?;
        Ok(Self::new(Handle::Own(file), name, Some(draft)))
    }

    fn file(&self) -> &File {
        match &self.handle {
            Handle::Own(file) => file,
            Handle::Stdout(file) => file,
        }
    }

    pub fn is_terminal(&self) -> bool {
        self.file().is_terminal()
    }

    /// Whether committing makes a regular file.
    pub fn is_file(&self) -> bool {
        self.draft.is_some()
    }

    /// Whether it is a file that holds something already, and was opened as by `>>`.
    pub fn is_added_to(&self) -> bool {
        self.is_regular && standard::is_appending(self.file()) && self.file().metadata().is_ok_and(|it| it.len() > 0)
    }

    pub fn written(&self) -> u64 {
        self.written
    }

    /// Has committing sync it, wherever that can be done.
    pub fn prefer_durable(&mut self) {
        self.prefers_durable = true;
    }

    /// Gives a regular file the owner, mode and ACL of `source` if that is one too, and its times if asked.
    pub fn inherit(&self, source: &Input, times: bool) {
        let Some(metadata) = source.metadata.as_ref().filter(|_| self.is_file()) else { return };
        if let (true, Ok(accessed), Ok(modified)) = (times, metadata.accessed(), metadata.modified()) {
            let _ = self.file().set_times(FileTimes::new().set_accessed(accessed).set_modified(modified));
        }
        attributes::inherit(self.file(), &source.file, metadata);
    }

    /// Like [`inherit`](Self::inherit), for a new version of `source`, which nobody may lose or gain access to.
    pub fn take_the_place_of(&self, source: &Input) -> Result<()> {
        attributes::keep_extended(self.file(), &source.file).context("cannot keep its ACL")?;
        self.inherit(source, false);
        Ok(())
    }

    /// Closes the output, and gives a file its name. If `durable`, or if it replaces another, the file and the name are
    /// on the disk on return.
    pub fn commit(self, durable: bool) -> Result<()> {
        self.commit_checked(durable, || Ok(()), || Ok(()))
    }

    /// Commits a replacement, unless the check just `before` the renaming or the one just `after` it fails.
    pub fn commit_between(self, before: impl FnOnce() -> Result<()>, after: impl FnOnce() -> Result<()>) -> Result<()> {
        let name = self.name.clone();
        match self.commit_checked(true, before, after) {
            // To say that it failed would have the user make the same edit twice.
            Err(error) if error.is::<Irrevocable>() => say(format_args!("{name}: {error:#}")),
            outcome => outcome?,
        }
        Ok(())
    }

    fn commit_checked(
        self,
        durable: bool,
        before: impl FnOnce() -> Result<()>,
        after: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let failed = format!("cannot write {}", self.name);
        let must_sync = self.draft.as_ref().is_some_and(|draft| durable || draft.replaces());
        let durable = durable || must_sync || self.prefers_durable;
        if must_sync {
            self.file().sync_all().context(failed.clone())?;
        } else if durable && !self.is_terminal() {
            sync_if_possible(self.file()).context(failed.clone())?;
        }
        // An edit puts a new file in the place of one that `>>` may still have open.
        ensure!(!self.was_named || has_name(self.file()), "{failed}: it was removed or replaced meanwhile");
        match self.handle {
            Handle::Own(file) => standard::close(file),
            Handle::Stdout(_) => standard::close_stdout(),
        }
        .context(failed.clone())?;
        before()?;
        self.draft.map_or(Ok(()), |draft| draft.publish(durable, after)).context(failed)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let outcome =
            if self.is_regular { sparse::write(self.file(), bytes) } else { Blocking(self.file()).write(bytes) };
        let count = outcome.map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => signals::die_of_closed_pipe(),
            kind => io::Error::new(kind, format!("cannot write {}: {error}", self.name)),
        })?;
        self.written += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or(path.into())
}

#[cfg_attr(not(unix), expect(unused_variables))]
fn has_name(file: &File) -> bool {
    #[cfg(unix)]
    if file.metadata().is_ok_and(|metadata| std::os::unix::fs::MetadataExt::nlink(&metadata) == 0) {
        return false;
    }
    true
}
