//! Writing a time by a format. jiff gives each field, and the padding follows glibc.

use super::{Directive, Moment, expansion};

/// A directive that is not known stays as it is written.
pub(super) fn format(moment: &Moment, mut rest: &str) -> String {
    let mut out = String::new();
    while let Some(start) = rest.find('%') {
        out.push_str(&rest[..start]);
        let written = &rest[start..];
        rest = &written[1..];
        let Some(directive) = Directive::take(&mut rest) else { return out + written };
        let unknown = || directive.text(&written[..written.len() - rest.len()]);
        out.push_str(&field(moment, &directive).unwrap_or_else(unknown));
    }
    out + rest
}

fn field(moment: &Moment, directive: &Directive<'_>) -> Option<String> {
    let refused = match directive.modifier {
        Some('E') => "aAbBdDeFgGhHIjklmMSUVwW",
        Some(_) => "aAcDFxXY",
        None => "",
    };
    if refused.contains(directive.letter) {
        return None;
    }
    let by_jiff = |flag: &str| {
        jiff::fmt::strtime::format(format!("%{flag}{}", directive.letter), moment.clock).ok()
    };
    let (year, iso_year) = (moment.clock.year(), moment.clock.date().iso_week_date().year());
    Some(match directive.letter {
        'd' | 'H' | 'I' | 'm' | 'M' | 'S' | 'U' | 'V' | 'W' => {
            directive.number(&by_jiff("-")?, 2, '0')
        }
        'e' | 'k' | 'l' => directive.number(&by_jiff("-")?, 2, ' '),
        'j' => directive.number(&by_jiff("-")?, 3, '0'),
        'u' | 'w' => directive.number(&by_jiff("-")?, 1, '0'),
        'Y' => directive.number(&year, 1, '0'),
        'G' => directive.number(&iso_year, 1, '0'),
        'C' => directive.number(&year.div_euclid(100), 1, '0'),
        'y' => directive.number(&year.rem_euclid(100), 2, '0'),
        'g' => directive.number(&iso_year.rem_euclid(100), 2, '0'),
        's' => directive.number(&moment.seconds(), 1, ' '),
        'z' => {
            let (sign, minutes) =
                (if moment.offset < 0 { "-" } else { "+" }, moment.offset.abs() / 60);
            directive.text(sign) + &directive.number(&(minutes / 60 * 100 + minutes % 60), 4, '0')
        }
        'a' | 'A' | 'b' | 'B' | 'h' | 'p' | 'P' | 'n' | 't' | '%' => directive.text(&by_jiff("")?),
        'Z' => directive.text(&moment.abbreviation),
        letter => directive.text(&format(moment, expansion(letter)?)),
    })
}

impl Directive<'_> {
    /// The last of the flags that choose the padding.
    fn padding(&self) -> Option<char> {
        self.flags.chars().rfind(|flag| matches!(flag, '_' | '-' | '0'))
    }

    /// `digits` and `fill` are the field's own, which the flags and the width can change.
    fn number(&self, number: &dyn ToString, digits: usize, fill: char) -> String {
        let (number, width) = (number.to_string(), self.width.max(digits));
        match (self.padding(), fill) {
            (Some('-'), _) => format!("{number:>0$}", self.width),
            (Some('_'), _) | (None, ' ') => format!("{number:>width$}"),
            _ if let Some(digits) = number.strip_prefix('-') => {
                format!("-{digits:0>0$}", width - 1)
            }
            _ => format!("{number:0>width$}"),
        }
    }

    fn text(&self, text: &str) -> String {
        let swaps_case = self.flags.contains('#');
        let text = match self.letter {
            'P' => text.into(),
            'p' | 'Z' if swaps_case => text.to_lowercase(),
            'a' | 'A' | 'b' | 'B' | 'h' if swaps_case => text.to_uppercase(),
            _ if self.flags.contains('^') => text.to_uppercase(),
            _ => text.into(),
        };
        match self.padding() {
            Some('0') => format!("{text:0>0$}", self.width),
            _ => format!("{text:>0$}", self.width),
        }
    }
}
