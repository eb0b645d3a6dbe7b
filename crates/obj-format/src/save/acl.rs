//! A POSIX access control list, as Linux stores it in an extended attribute: a version, then for
//! each entry a tag, the rights and an id, all little-endian. A plain mode is an ACL of three entries.

const VERSION: [u8; 4] = 2_u32.to_le_bytes();

const OWNER: u16 = 0x01;
const GROUP: u16 = 0x04;
const NAMED_GROUP: u16 = 0x08;
/// The most that any entry but the owner's and the others' gives.
const MASK: u16 = 0x10;
const OTHERS: u16 = 0x20;

const ALL_RIGHTS: u16 = 0o7;

pub(super) struct Acl(Vec<Entry>);

struct Entry {
    tag: u16,
    rights: u16,
    id: [u8; 4],
}

impl Acl {
    pub(super) fn from_mode(mode: u32) -> Self {
        let entry = |(tag, shift)| Entry { tag, rights: (mode >> shift) as u16 & 0o7, id: [0; 4] };
        Acl([(OWNER, 6_u32), (GROUP, 3), (OTHERS, 0)].map(entry).into())
    }

    pub(super) fn parse(bytes: &[u8]) -> Option<Self> {
        let (entries, []) = bytes.strip_prefix(&VERSION)?.as_chunks::<8>() else { return None };
        let entry = |&[a, b, c, d, id @ ..]: &[u8; 8]| Entry {
            tag: u16::from_le_bytes([a, b]),
            rights: u16::from_le_bytes([c, d]),
            id,
        };
        Some(Acl(entries.iter().map(entry).collect()))
    }

    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = VERSION.to_vec();
        for Entry { tag, rights, id } in &self.0 {
            bytes.extend(tag.to_le_bytes().iter().chain(&rights.to_le_bytes()).chain(id));
        }
        bytes
    }

    /// The nine permission bits.
    pub(super) fn mode(&self) -> u32 {
        let has_mask = self.0.iter().any(|entry| entry.tag == MASK);
        let middle = self.common(&[if has_mask { MASK } else { GROUP }]);
        u32::from(self.common(&[OWNER]) << 6 | middle << 3 | self.common(&[OTHERS]))
    }

    /// The old owner will be judged by some other entry.
    pub(super) fn narrow_for_another_owner(&mut self) {
        let rights = self.common(&[OWNER]);
        self.0.iter_mut().for_each(|entry| entry.rights &= rights);
    }

    /// The new group's members were judged by any group's entry or as others, and the old
    /// group's will be others.
    pub(super) fn narrow_for_another_group(&mut self) {
        let (group, others) = (self.common(&[NAMED_GROUP, OTHERS]), self.common(&[GROUP, MASK]));
        for entry in &mut self.0 {
            match entry.tag {
                GROUP => entry.rights &= group,
                OTHERS => entry.rights &= others,
                _ => {}
            }
        }
    }

    /// The rights that all entries with one of `tags` give.
    fn common(&self, tags: &[u16]) -> u16 {
        let entries = self.0.iter().filter(|entry| tags.contains(&entry.tag));
        entries.fold(ALL_RIGHTS, |rights, entry| rights & entry.rights)
    }
}
