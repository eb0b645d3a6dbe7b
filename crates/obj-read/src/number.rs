//! Numbers, as more than one format spells them.

use std::borrow::Cow;

use obj_tree::{Fault, FaultKind};

/// Changing the base of a number costs the square of its length.
const MAX_RADIX_DIGITS: usize = 4_096;

/// The JSON for a decimal number, which may also be spelled `+1`, `01`, `1.` or `.5`.
pub(crate) fn decimal(text: &str) -> Option<Cow<'_, str>> {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (mantissa, exponent) =
        unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let power = exponent.get(1..).map_or("0", |rest| rest.strip_prefix(['-', '+']).unwrap_or(rest));
    let has_digits = !power.is_empty() && whole.len() + fraction.len() > 0;
    if !has_digits || ![whole, fraction, power].into_iter().all(is_digits) {
        return None;
    }
    let short = Some(whole.trim_start_matches('0')).filter(|rest| !rest.is_empty()).unwrap_or("0");
    let padding = if mantissa.ends_with('.') { "0" } else { "" };
    if short == whole && padding.is_empty() {
        return Some(text.trim_start_matches('+').into());
    }
    let sign = if text.starts_with('-') { "-" } else { "" };
    Some(format!("{sign}{short}{}{padding}{exponent}", &mantissa[whole.len()..]).into())
}

/// The JSON for the `digits` of an integer in base 2, 8 or 16, which is written at `at`.
pub(crate) fn in_radix(digits: &str, radix: u32, at: usize) -> Result<String, Fault> {
    const LIMB: u64 = 1_000_000_000;
    if digits.len() > MAX_RADIX_DIGITS {
        let cause =
            format!("a number in base {radix} is past the limit of {MAX_RADIX_DIGITS} digits");
        return Err(Fault::new(FaultKind::Limit, cause).at(at));
    }
    let mut limbs = vec![0];
    for digit in digits.chars().filter_map(|digit| digit.to_digit(radix)) {
        let mut carry = u64::from(digit);
        for limb in &mut limbs {
            let sum = *limb * u64::from(radix) + carry;
            (*limb, carry) = (sum % LIMB, sum / LIMB);
        }
        limbs.extend((carry > 0).then_some(carry));
    }
    let top = limbs.pop().unwrap_or(0).to_string();
    Ok(limbs.iter().rev().fold(top, |json, limb| json + &format!("{limb:09}")))
}

pub(crate) fn is_integer(json: &str) -> bool {
    !json.contains(['.', 'e', 'E'])
}
