//! Gives an output the owner, the mode and the access control list of another file.

use std::fs::{File, Metadata};
use std::io;

/// Tries to give `file` the owner, group and ACL of `source`, and then the permissions that are safe. As in xz, a
/// file system that has none of these is no reason to fail.
#[cfg(unix)]
pub fn inherit(file: &File, source: &File, metadata: &Metadata) {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    let mut mode = metadata.mode() & 0o777;
    let has_group = fchown(file, None, Some(metadata.gid())).is_ok();
    // With an ACL, the group's bits are the most that anyone named in it gets, and not what the group gets.
    if extended::copy_acl(file, source).is_err() || !has_group {
        mode &= 0o707 | mode << 3;
    }
    let _ = file.set_permissions(std::fs::Permissions::from_mode(mode));
    let _ = fchown(file, Some(metadata.uid()), None);
}

#[cfg(not(unix))]
pub fn inherit(file: &File, _source: &File, metadata: &Metadata) {
    let _ = file.set_permissions(metadata.permissions());
}

/// Gives `file`, which is to take the place of `source`, exactly its ACL, and tries its other extended attributes.
pub fn keep_extended(file: &File, source: &File) -> io::Result<()> {
    extended::copy_others(file, source);
    if extended::copy_acl(file, source)? { Ok(()) } else { extended::remove_acl(file) }
}

#[cfg(target_os = "linux")]
mod extended {
    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};
    use rustix::io::Errno;

    use super::{File, io};

    const ACL: &[u8] = b"system.posix_acl_access";
    /// The most that Linux allows for a value, and for the list of names.
    const MAX_SIZE: usize = 64 << 10;

    /// Returns whether `source` has the attribute.
    fn copy(file: &File, source: &File, name: &[u8]) -> io::Result<bool> {
        let mut value = vec![0; MAX_SIZE];
        match fgetxattr(source, name, &mut value[..]) {
            Ok(length) => Ok(fsetxattr(file, name, &value[..length], XattrFlags::empty()).map(|()| true)?),
            Err(Errno::NODATA | Errno::NOTSUP) => Ok(false),
            Err(error) => Err(error.into()),
        }
    }

    pub fn copy_acl(file: &File, source: &File) -> io::Result<bool> {
        copy(file, source, ACL)
    }

    /// A new file gets the default ACL of its folder.
    pub fn remove_acl(file: &File) -> io::Result<()> {
        match fremovexattr(file, ACL) {
            Ok(()) | Err(Errno::NODATA | Errno::NOTSUP) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }

    /// Among them are NFS's kind of ACL and SELinux's label. The kernel keeps the others under `security.` itself.
    pub fn copy_others(file: &File, source: &File) {
        let mut names = vec![0; MAX_SIZE];
        let length = flistxattr(source, &mut names[..]).unwrap_or(0);
        for name in names[..length].split(|&byte| byte == 0) {
            if !name.is_empty() && name != ACL && (!name.starts_with(b"security.") || name == b"security.selinux") {
                let _ = copy(file, source, name);
            }
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod extended {
    use super::{File, io};

    pub fn copy_acl(_file: &File, _source: &File) -> io::Result<bool> {
        Ok(false)
    }

    pub fn remove_acl(_file: &File) -> io::Result<()> {
        Ok(())
    }

    pub fn copy_others(_file: &File, _source: &File) {}
}
