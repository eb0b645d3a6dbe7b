//! What objkit's crates share among themselves. It is not public API, so they pin this crate's version.

#[cfg(feature = "json")]
mod follow;
#[cfg(feature = "json")]
mod growth;
mod pattern;

pub use crate::wording::{place, printable, push_escaped, push_quoted};
#[cfg(feature = "json")]
pub use follow::{
    check_creatable, descend, likely_appends, likely_meant, try_get, without_foreign_quoting,
};
#[cfg(feature = "json")]
pub use growth::{Growth, Size};

#[cfg(feature = "json")]
pub use crate::view::{
    decimal::Decimal,
    json::json_pieces,
    notation::{Description, Notation},
    sorted::Sorted,
    spelling::{Nuance, OwnedSpelling, Spelling},
    string::unescape_bytes,
};

/// Feeds `state` with the value of `number`, whatever its spelling.
#[cfg(feature = "json")]
pub fn hash_number(number: crate::view::Number<'_>, state: &mut impl std::hash::Hasher) {
    use std::hash::Hash;

    let text = number.exact_text();
    match text.parse::<f64>() {
        // The float settles the sign and the exponent, and the digits what it rounded away.
        Ok(float) if float.is_normal() => {
            state.write_u64(float.to_bits());
            let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
            let digits = mantissa.trim_matches(['-', '0', '.']).bytes();
            digits.filter(u8::is_ascii_digit).for_each(|digit| state.write_u8(digit));
        }
        _ => Decimal::parse(&text).hash(state),
    }
}

/// Whether two of `hashes` are equal.
#[inline]
pub fn has_duplicate(hashes: &mut [u64]) -> bool {
    if hashes.len() > 256 {
        hashes.sort_unstable();
        return hashes.windows(2).any(|pair| pair[0] == pair[1]);
    }
    // One bit for each hash so far. Few find theirs set, and need a closer look.
    let mut seen = [0_u64; 32];
    hashes.iter().enumerate().any(|(nth, hash)| {
        let (word, bit) = (&mut seen[(hash >> 59) as usize], 1 << (hash >> 53 & 63));
        std::mem::replace(word, *word | bit) & bit != 0 && hashes[..nth].contains(hash)
    })
}
