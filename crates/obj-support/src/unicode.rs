//! Telling UTF-8, UTF-16 and UTF-32 apart, and decoding them. Streams, files and the config loader
//! all read their bytes through this module.

/// One way to store Unicode as bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Utf {
    /// UTF-8.
    Eight,
    /// UTF-16.
    Sixteen {
        /// Whether the high byte of a unit comes first.
        big_endian: bool,
    },
    /// UTF-32.
    ThirtyTwo {
        /// Whether the high byte of a unit comes first.
        big_endian: bool,
    },
}

impl Utf {
    /// UTF-32LE comes before UTF-16LE, whose byte-order mark is the start of its own.
    pub const ALL: [Utf; 5] = [
        Utf::Eight,
        Utf::ThirtyTwo { big_endian: false },
        Utf::ThirtyTwo { big_endian: true },
        Utf::Sixteen { big_endian: false },
        Utf::Sixteen { big_endian: true },
    ];

    /// The standard name.
    pub fn name(self) -> &'static str {
        match self {
            Utf::Eight => "UTF-8",
            Utf::Sixteen { big_endian: false } => "UTF-16LE",
            Utf::Sixteen { big_endian: true } => "UTF-16BE",
            Utf::ThirtyTwo { big_endian: false } => "UTF-32LE",
            Utf::ThirtyTwo { big_endian: true } => "UTF-32BE",
        }
    }

    /// The byte-order mark.
    pub fn bom(self) -> &'static [u8] {
        match self {
            Utf::Eight => b"\xEF\xBB\xBF",
            Utf::Sixteen { big_endian: false } => b"\xFF\xFE",
            Utf::Sixteen { big_endian: true } => b"\xFE\xFF",
            Utf::ThirtyTwo { big_endian: false } => b"\xFF\xFE\0\0",
            Utf::ThirtyTwo { big_endian: true } => b"\0\0\xFE\xFF",
        }
    }

    /// The form whose byte-order mark `bytes` start with.
    pub fn by_bom(bytes: &[u8]) -> Option<Utf> {
        Utf::ALL.into_iter().find(|utf| bytes.starts_with(utf.bom()))
    }

    /// The form of a stream with no mark, by the NULs of its first character. JSON starts with ASCII.
    pub fn by_first_character(start: &[u8]) -> Utf {
        match start {
            [0, 0, 0, 1..0x80, ..] => Utf::ThirtyTwo { big_endian: true },
            [1..0x80, 0, 0, 0, ..] => Utf::ThirtyTwo { big_endian: false },
            [0, 1..0x80, ..] => Utf::Sixteen { big_endian: true },
            [1..0x80, 0, ..] => Utf::Sixteen { big_endian: false },
            _ => Utf::Eight,
        }
    }

    /// The form of a whole text with no mark, whose first character need not be ASCII. It is the
    /// form in which most of the start is ASCII.
    pub fn by_sample(bytes: &[u8]) -> Utf {
        let sample = &bytes[..bytes.len().min(4096)];
        if !sample.contains(&0) {
            return Utf::Eight;
        }
        let counts = Utf::ALL.into_iter().map(|utf| (utf.wide_ascii_bytes(sample), utf));
        // A stray NUL in UTF-8 looks like one ASCII character at most.
        let best = counts.filter(|&(count, _)| count > 2).max_by_key(|&(count, _)| count);
        best.map_or_else(|| Utf::by_first_character(bytes), |(_, utf)| utf)
    }

    /// How many of `bytes` spell ASCII characters other than NUL, in UTF-16 or UTF-32.
    fn wide_ascii_bytes(self, bytes: &[u8]) -> usize {
        match self {
            Utf::Eight => 0,
            Utf::Sixteen { big_endian } => {
                2 * short_units(bytes, big_endian).filter(|unit| (1..0x80).contains(unit)).count()
            }
            Utf::ThirtyTwo { big_endian } => {
                4 * long_units(bytes, big_endian).filter(|unit| (1..0x80).contains(unit)).count()
            }
        }
    }

    /// Decodes `bytes` up to the first character that is malformed or cut off. Returns the text, and
    /// how many bytes it took.
    pub fn decode(self, bytes: &[u8]) -> (String, usize) {
        match self {
            Utf::Eight => {
                let valid_start = |_| bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                let text = str::from_utf8(bytes).unwrap_or_else(valid_start);
                (text.into(), text.len())
            }
            Utf::Sixteen { big_endian } => {
                let mut used = 0;
                let chars =
                    char::decode_utf16(short_units(bytes, big_endian)).map_while(Result::ok);
                (chars.inspect(|c| used += 2 * c.len_utf16()).collect(), used)
            }
            Utf::ThirtyTwo { big_endian } => {
                let mut used = 0;
                let chars = long_units(bytes, big_endian).map_while(char::from_u32);
                (chars.inspect(|_| used += 4).collect(), used)
            }
        }
    }

    /// The bytes of `text` in this form, with no byte-order mark.
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Utf::Eight => text.into(),
            Utf::Sixteen { big_endian } => {
                let to_bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                text.encode_utf16().flat_map(to_bytes).collect()
            }
            Utf::ThirtyTwo { big_endian } => {
                let to_bytes = if big_endian { u32::to_be_bytes } else { u32::to_le_bytes };
                text.chars().map(u32::from).flat_map(to_bytes).collect()
            }
        }
    }
}

fn short_units(bytes: &[u8], big_endian: bool) -> impl Iterator<Item = u16> {
    let from_bytes = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    bytes.as_chunks().0.iter().copied().map(from_bytes)
}

fn long_units(bytes: &[u8], big_endian: bool) -> impl Iterator<Item = u32> {
    let from_bytes = if big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
    bytes.as_chunks().0.iter().copied().map(from_bytes)
}
