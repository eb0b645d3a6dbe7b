use std::cmp::Ordering;

/// A decimal number of any size, in a form that is the same for all its spellings.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    is_negative: bool,
    /// With no zero at either end; empty for zero.
    digits: String,
    /// The power of ten that multiplies `0.digits`. It is text, since it too may be of any size.
    exponent: String,
}

impl Decimal {
    /// Reads JSON's spelling, and also `+1`, `01`, `1.` and `.5`.
    pub fn parse(text: &str) -> Option<Self> {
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
        let digits = significant.trim_start_matches('0');
        let shift = whole.len() as i128 - (significant.len() - digits.len()) as i128;
        Some(Decimal {
            is_negative,
            digits: digits.into(),
            exponent: add(exponent_is_negative, exponent, shift),
        })
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let ((is_negative, left), (other_is_negative, right)) =
            (split_sign(&self.exponent), split_sign(&other.exponent));
        let exponents =
            signed(is_negative, other_is_negative, (left.len(), left).cmp(&(right.len(), right)));
        let zeros = other.digits.is_empty().cmp(&self.digits.is_empty());
        let magnitudes = zeros.then(exponents).then_with(|| self.digits.cmp(&other.digits));
        signed(self.is_negative, other.is_negative, magnitudes)
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The order of two numbers, given their signs and the order of their magnitudes.
fn signed(is_negative: bool, other_is_negative: bool, magnitudes: Ordering) -> Ordering {
    let same_sign = if is_negative { magnitudes.reverse() } else { magnitudes };
    other_is_negative.cmp(&is_negative).then(same_sign)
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
