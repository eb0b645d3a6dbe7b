//! Who may do what with a file after an edit. Most of these need root.
#![cfg(target_os = "linux")]

use std::fs;
use std::os::unix::fs::MetadataExt;

use crate::scratch::Scratch;

const OLD: &str = "{\"a\":1}\n";
const NEW: &str = "{\"a\":2}\n";
const ACL: &str = "system.posix_acl_access";

fn as_user(user: u32, group: u32) -> String {
    format!("setpriv --reuid={user} --regid={group} --clear-groups")
}

fn among_users() -> Scratch {
    let files = Scratch::new().with("f", OLD).shared();
    files.ok(&format!("{} ./objkit -V", as_user(1000, 1000)));
    files
}

/// The owner and user 1000 may write; the group and others have the rights given.
fn acl(group: u16, others: u16) -> Vec<u8> {
    let entries = [
        (1_u16, 6, u32::MAX),
        (2, 6, 1000),
        (4, group, u32::MAX),
        (16, 6, u32::MAX),
        (32, others, u32::MAX),
    ];
    let bytes = |(tag, rights, id): (u16, u16, u32)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    };
    [2_u32.to_le_bytes().into(), entries.map(bytes).concat()].concat()
}

fn can_set(files: &Scratch, file: &str, name: &str, value: &[u8]) -> bool {
    xattr::set(files.path(file), name, value).is_ok() || files.can("false # setxattr")
}

fn mode(files: &Scratch) -> u32 {
    fs::metadata(files.path("f")).unwrap().mode() & 0o7777
}

#[test]
#[ignore = "needs root, to act as other users"]
fn set_id_bits_stay_only_with_their_owner() {
    let files = among_users();
    files.ok("chown 1000:1000 f; chmod 6755 f; objkit set -i a 3 f");
    assert_eq!(mode(&files), 0o6755);
    files.ok(&format!("{} ./objkit set -i a 2 f", as_user(65534, 65534)));
    assert_eq!((mode(&files), files.read("f").as_str()), (0o755, NEW));
}

#[test]
#[ignore = "needs root, to act as other users"]
fn the_rights_of_a_group_do_not_pass_to_another() {
    let files = among_users();
    for (value, before, after) in [(2, "660", 0o600), (3, "664", 0o644), (4, "604", 0o600)] {
        let owner = as_user(1000, 1000);
        files
            .ok(&format!("chown 1000:42 f; chmod {before} f; {owner} ./objkit set -i a {value} f"));
        assert_eq!(mode(&files), after, "{before}");
    }
}

#[test]
#[ignore = "needs root, to act as other users"]
fn an_acl_stays_and_its_mask_does_not_become_the_right_of_the_group() {
    let files = among_users();
    files.ok("chown 65534:65534 f");
    if can_set(&files, "f", ACL, &acl(0, 0)) {
        files.ok("objkit set -i a 2 f");
        assert_eq!(files.run(&format!("{} cat f", as_user(2000, 65534))).out, "");
        assert_eq!(files.run(&format!("{} cat f", as_user(1000, 1000))).out, NEW);
    }
}

#[test]
#[ignore = "needs root, to act as other users"]
fn an_acl_is_narrowed_for_another_group() {
    let files = among_users();
    if can_set(&files, "f", ACL, &acl(6, 0)) {
        files.ok(&format!("{} ./objkit set -i a 2 f", as_user(1000, 1000)));
        assert_eq!(xattr::get(files.path("f"), ACL).unwrap(), Some(acl(0, 0)));
    }
}

#[test]
fn the_default_acl_of_the_folder_is_not_gained() {
    let files = Scratch::new().with("f", OLD);
    if can_set(&files, ".", "system.posix_acl_default", &acl(4, 0)) {
        files.ok("chmod 640 f; objkit set -i a 2 f");
        assert_eq!((xattr::get(files.path("f"), ACL).unwrap(), mode(&files)), (None, 0o640));
    }
}

#[test]
fn extended_attributes_stay() {
    let files = Scratch::new().with("f", OLD);
    if can_set(&files, "f", "user.origin", b"kept") {
        files.ok("objkit set -i a 2 f");
        assert_eq!(xattr::get(files.path("f"), "user.origin").unwrap().unwrap(), b"kept");
    }
}

#[test]
#[ignore = "needs root, to mount a file"]
fn a_file_that_is_mounted_by_itself_needs_overwrite() {
    let files = Scratch::new().with("host", OLD).with("f", "");
    let mounted = |command| format!("unshare -m sh -c 'mount --bind host f && {command}'");
    files.fails(&mounted("objkit set -i a 2 f"), &["--overwrite", "not atomic"]);
    assert_eq!((files.read("host").as_str(), files.file_count()), (OLD, 2));
    files.ok(&mounted("objkit set -i --overwrite a 2 f"));
    assert_eq!(files.read("host"), NEW);
}

#[test]
#[ignore = "needs root, to act as other users"]
fn a_file_in_a_folder_that_cannot_be_written_needs_overwrite() {
    let files = among_users();
    let edit = format!("chmod 755 .; chmod 666 f; {} ./objkit set -i a 2 f", as_user(1000, 1000));
    files.fails(&edit, &["--overwrite"]);
    files.ok(&format!("{edit} --overwrite"));
    assert_eq!(files.read("f"), NEW);
}

#[test]
#[ignore = "needs root, to act as other users"]
fn work_goes_on_when_no_thread_can_start() {
    let files = among_users();
    let files = files.with("lines", OLD.repeat(40_000)).with("large", " ".repeat(2 << 20) + OLD);
    let alone = format!("{} prlimit --nproc=1 ./objkit", as_user(61234, 61234));
    for script in [format!("{alone} get a lines"), format!("cat lines | {alone} get a")] {
        assert_eq!(files.ok(&script).lines().count(), 40_000);
    }
    files.ok(&format!("{alone} diff f large"));
}
