/// A decimal number of any size, in a form that is the same for all its spellings.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Decimal {
    is_negative: bool,
    /// With no zero at either end; empty for zero.
    digits: String,
    /// The power of ten that multiplies `digits`. It is text, since it too may be of any size.
    exponent: String,
}

impl Decimal {
    /// Reads JSON's spelling, and also `+1`, `01`, `1.` and `.5`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (is_negative, text) = split_sign(text);
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let (exponent_is_negative, exponent) = split_sign(exponent);
        let all = [whole, fraction].concat();
        if !is_digits(&all) || !is_digits(exponent) {
            return None;
        }
        let significant = all.trim_end_matches('0');
        if significant.is_empty() {
            return Some(Decimal::default());
        }
        let shift = whole.len() as i128 - significant.len() as i128;
        Some(Decimal {
            is_negative,
            digits: significant.trim_start_matches('0').into(),
            exponent: add(exponent_is_negative, exponent, shift),
        })
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The sum of a signed number of any length and `shift`, which is at most the length of a string.
fn add(is_negative: bool, magnitude: &str, shift: i128) -> String {
    let sign = if is_negative { -1 } else { 1 };
    if let Ok(small) = magnitude.parse::<u64>() {
        return (sign * i128::from(small) + shift).to_string();
    }
    // The magnitude outweighs the shift, so the sign stays.
    let mut carry = sign * shift;
    let mut reversed = String::new();
    for byte in magnitude.bytes().rev().chain([b'0']) {
        let sum = i128::from(byte - b'0') + carry;
        reversed.push(char::from(b'0' + sum.rem_euclid(10) as u8));
        carry = sum.div_euclid(10);
    }
    let digits = reversed.trim_end_matches('0').chars().rev();
    is_negative.then_some('-').into_iter().chain(digits).collect()
}
