//! Giving a new file the owner, rights and extended attributes of the old. What cannot be kept is
//! narrowed, so that nobody may do more with the new file than with the old.

use std::ffi::OsStr;
use std::fs::{File, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

use xattr::FileExt;

use super::acl::Acl;

const POSIX_ACL: &str = "system.posix_acl_access";
/// These vouch for the old content, and writing to the file would have ended them too.
const OF_THE_CONTENT: [&str; 3] = ["security.capability", "security.evm", "security.ima"];

const SET_ID: u32 = 0o6000;
const GROUP_AND_OTHERS: u32 = 0o077;

/// `new` must be private to its owner so far.
pub(super) fn carry_over(old: &File, new: &File) -> io::Result<()> {
    let before = old.metadata()?;
    // Only root may give a file away; others may still keep its group.
    _ = fchown(new, Some(before.uid()), Some(before.gid()))
        .or_else(|_| fchown(new, None, Some(before.gid())));
    let after = new.metadata()?;
    let (keeps_owner, keeps_group) = (after.uid() == before.uid(), after.gid() == before.gid());
    let keeps_both = keeps_owner && keeps_group;

    let kept_attributes = copy_attributes(old, new, keeps_both);
    let rights = copy_acl(old, new, before.mode(), keeps_owner, keeps_group);
    let mut mode = before.mode() & 0o7700;
    if let (Ok(()), Ok(rights)) = (kept_attributes, rights) {
        mode |= rights & GROUP_AND_OTHERS;
    }
    new.set_permissions(Permissions::from_mode(if keeps_both { mode } else { mode & !SET_ID }))
}

/// Fails if an attribute that governs access, such as an NFSv4 ACL, cannot be kept.
fn copy_attributes(old: &File, new: &File, keeps_identity: bool) -> io::Result<()> {
    let copy = |name: &OsStr| match old.get_xattr(name)? {
        Some(value) if new.get_xattr(name)?.as_ref() != Some(&value) => new.set_xattr(name, &value),
        _ => Ok(()),
    };
    let mut outcome = Ok(());
    for name in unless_unsupported(old.list_xattr())?.into_iter().flatten() {
        if name == POSIX_ACL || OF_THE_CONTENT.iter().any(|skipped| name == *skipped) {
            continue;
        }
        if !name.as_encoded_bytes().starts_with(b"system.") {
            _ = copy(&name);
        } else if !keeps_identity || copy(&name).is_err() {
            outcome = Err(ErrorKind::PermissionDenied.into());
        }
    }
    outcome
}

/// Gives the permission bits that go with the ACL that `new` then has.
fn copy_acl(
    old: &File,
    new: &File,
    mode: u32,
    keeps_owner: bool,
    keeps_group: bool,
) -> io::Result<u32> {
    let read = |file: &File| match cfg!(target_os = "linux") {
        true => unless_unsupported(file.get_xattr(POSIX_ACL)).map(Option::flatten),
        false => Ok(None),
    };
    let stored = read(old)?;
    let mut acl = match &stored {
        Some(bytes) => Acl::parse(bytes).ok_or(ErrorKind::InvalidData)?,
        None => Acl::from_mode(mode),
    };
    if !keeps_owner {
        acl.narrow_for_another_owner();
    }
    if !keeps_group {
        acl.narrow_for_another_group();
    }
    if stored.is_some() {
        new.set_xattr(POSIX_ACL, &acl.to_bytes())?;
    } else if read(new)?.is_some() {
        // It comes from the folder's default ACL.
        new.remove_xattr(POSIX_ACL)?;
    }
    Ok(acl.mode())
}

fn unless_unsupported<T>(outcome: io::Result<T>) -> io::Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::Unsupported => Ok(None),
        Err(error) if error.raw_os_error() == Some(libc::ENOTSUP) => Ok(None),
        outcome => outcome.map(Some),
    }
}
