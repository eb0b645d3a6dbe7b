//! Writes a value as people might: odd spacing, comments, escapes, trailing commas, duplicate keys.

use proptest::prelude::*;
use serde_json::Value;

/// A document, and one way of writing it.
pub(crate) fn document() -> impl Strategy<Value = (Value, String)> {
    (crate::random_spec::document(), any::<u64>(), 0..4_u64).prop_map(|(value, seed, mess)| {
        let mut writer = Writer { text: String::new(), state: seed, mess };
        writer.gap();
        writer.value(&value);
        writer.gap();
        (value, writer.text)
    })
}

struct Writer {
    text: String,
    state: u64,
    /// 0 is compact; more is messier.
    mess: u64,
}

impl Writer {
    fn below(&mut self, bound: u64) -> u64 {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) % bound
    }

    fn sometimes(&mut self) -> bool {
        self.below(8) < self.mess
    }

    fn gap(&mut self) {
        const GAPS: [&str; 9] =
            [" ", "\t", "\n", "\n  ", "\r\n\t", "\r", "/* \"],} */", "// {\"a\":, \n", " /*\n*/ "];
        while self.sometimes() {
            let nth = self.below(GAPS.len() as u64);
            self.text.push_str(GAPS[nth as usize]);
        }
    }

    fn key(&mut self, key: &str) {
        if self.sometimes() {
            let escaped: String = key.encode_utf16().map(|unit| format!("\\u{unit:04X}")).collect();
            self.text += &format!("\"{escaped}\"");
        } else {
            self.text += &Value::from(key).to_string();
        }
        self.gap();
        self.text.push(':');
        self.gap();
    }

    fn value(&mut self, value: &Value) {
        let junk = serde_json::json!({"shadowed": ["]", {"a": 1}]});
        let (brackets, mut entries): (_, Vec<_>) = match value {
            Value::Array(items) => (['[', ']'], items.iter().map(|item| (None, item)).collect()),
            Value::Object(map) => {
                (['{', '}'], map.iter().map(|(key, value)| (Some(key), value)).collect())
            }
            scalar => return self.text += &scalar.to_string(),
        };
        for nth in 0..entries.len() {
            if value.is_object() && self.sometimes() && self.sometimes() {
                entries.push(entries[nth]);
                entries[nth].1 = &junk;
            }
        }
        self.text.push(brackets[0]);
        for (nth, (key, value)) in entries.iter().enumerate() {
            self.gap();
            if let Some(key) = key {
                self.key(key);
            }
            self.value(value);
            self.gap();
            if nth + 1 < entries.len() || self.sometimes() {
                self.text.push(',');
            }
        }
        self.gap();
        self.text.push(brackets[1]);
    }
}
