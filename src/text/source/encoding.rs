//! Bytes to text and back, in the encodings that editors save.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A BOM, or byte order mark, is the character U+FEFF at the start of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf8WithBom,
    Utf16 { order: ByteOrder, has_bom: bool },
    Windows1252,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    BigEndian,
    LittleEndian,
}

pub struct Decoded {
    /// Without a BOM.
    pub text: String,
    pub encoding: Encoding,
}

/// Never fails: what is neither UTF-8 nor UTF-16 is read as Windows-1252.
pub fn decode(mut bytes: Vec<u8>) -> Decoded {
    let encoding = Encoding::from_first_bytes(&bytes);
    let bom_length = encoding.bom().len();
    if let Encoding::Utf16 { order, .. } = encoding {
        let text = decode_with(order.utf16_codec(), &bytes[bom_length..]);
        return Decoded { text, encoding };
    }

    bytes.drain(..bom_length);
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return Decoded { text, encoding },
        Err(error) => error.into_bytes(),
    };
    if is_mostly_utf8(&bytes) {
        let text = String::from_utf8_lossy(&bytes).into_owned();
        return Decoded { text, encoding };
    }
    Decoded {
        text: decode_with(WINDOWS_1252, &bytes),
        encoding: Encoding::Windows1252,
    }
}

impl Encoding {
    /// The encoding that the start of a file shows. It is `Utf8` if the start shows none.
    pub(super) fn from_first_bytes(bytes: &[u8]) -> Self {
        let order = match bytes {
            [0xEF, 0xBB, 0xBF, ..] => return Self::Utf8WithBom,
            // A BOM, or an ASCII character with the zero byte that UTF-16 gives it.
            [0xFF, 0xFE, ..] | [1..=0x7F, 0, _, 0, ..] => ByteOrder::LittleEndian,
            [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, ..] => ByteOrder::BigEndian,
            _ => return Self::Utf8,
        };
        let has_bom = bytes.starts_with(order.utf16_bom());
        Self::Utf16 { order, has_bom }
    }

    /// `None` if the text holds a character that the encoding lacks.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mut bytes = self.bom().to_vec();
        match self {
            Self::Utf8 | Self::Utf8WithBom => bytes.extend_from_slice(text.as_bytes()),
            Self::Utf16 { order, .. } => {
                for unit in text.encode_utf16() {
                    bytes.extend(order.bytes_of(unit));
                }
            }
            Self::Windows1252 => {
                let (encoded, _, has_lost_characters) = WINDOWS_1252.encode(text);
                if has_lost_characters {
                    return None;
                }
                bytes.extend_from_slice(&encoded);
            }
        }
        Some(bytes)
    }

    /// The bytes that come before the text.
    fn bom(self) -> &'static [u8] {
        match self {
            Self::Utf8WithBom => b"\xEF\xBB\xBF",
            Self::Utf16 { order, has_bom } if has_bom => order.utf16_bom(),
            Self::Utf8 | Self::Utf16 { .. } | Self::Windows1252 => b"",
        }
    }
}

impl ByteOrder {
    fn utf16_bom(self) -> &'static [u8] {
        match self {
            Self::BigEndian => b"\xFE\xFF",
            Self::LittleEndian => b"\xFF\xFE",
        }
    }

    fn utf16_codec(self) -> &'static encoding_rs::Encoding {
        match self {
            Self::BigEndian => UTF_16BE,
            Self::LittleEndian => UTF_16LE,
        }
    }

    fn bytes_of(self, unit: u16) -> [u8; 2] {
        match self {
            Self::BigEndian => unit.to_be_bytes(),
            Self::LittleEndian => unit.to_le_bytes(),
        }
    }
}

/// Malformed bytes become U+FFFD.
fn decode_with(codec: &'static encoding_rs::Encoding, bytes: &[u8]) -> String {
    let (text, _) = codec.decode_without_bom_handling(bytes);
    text.into_owned()
}

/// A few stray bytes among well-formed accents must not turn the whole file into Windows-1252.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut well_formed = 0;
    let mut stray = 0;
    for chunk in bytes.utf8_chunks() {
        well_formed += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    well_formed > stray
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_is_recognised_and_written_back_byte_for_byte() {
        let files: [&[u8]; 7] = [
            b"a\xC3\xA9",
            b"\xEF\xBB\xBFa\xC3\xA9",
            b"\xFF\xFEa\0\xE9\0",
            b"\xFE\xFF\0a\0\xE9",
            b"a\0\xE9\0",
            b"\0a\0\xE9",
            b"a\xE9",
        ];
        for bytes in files {
            let Decoded { text, encoding } = decode(bytes.to_vec());
            assert_eq!(text, "aé", "{bytes:?} as {encoding:?}");
            assert_eq!(encoding.encode(&text).as_deref(), Some(bytes));
        }
    }

    #[test]
    fn utf8_survives_fewer_stray_bytes_than_it_has_accents() {
        assert_eq!(decode(b"\xC3\xA9\xC3\xA9\xFF".to_vec()).text, "éé\u{fffd}");
        assert_eq!(decode(b"\xC3\xA9\xFF".to_vec()).text, "Ã©ÿ");
    }

    #[test]
    fn an_empty_file_is_utf8() {
        assert_eq!(decode(Vec::new()).encoding, Encoding::Utf8);
    }

    #[test]
    fn a_character_that_the_encoding_lacks_is_refused() {
        assert_eq!(Encoding::Windows1252.encode("€"), Some(vec![0x80]));
        assert_eq!(Encoding::Windows1252.encode("→"), None);
    }
}
