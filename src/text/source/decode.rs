//! Bytes to text and back, in the encodings that editors save.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf8Marked,
    Utf16 { big_endian: bool, marked: bool },
    Windows1252,
}

impl Encoding {
    /// The encoding that a file's first bytes announce, if it is not plain UTF-8, and the length of its mark.
    pub fn announced(bytes: &[u8]) -> Option<(Self, usize)> {
        let utf16 = |big_endian, marked| {
            Some((
                Self::Utf16 { big_endian, marked },
                if marked { 2 } else { 0 },
            ))
        };
        match bytes {
            [0xEF, 0xBB, 0xBF, ..] => Some((Self::Utf8Marked, UTF8_MARK.len())),
            [0xFF, 0xFE, ..] => utf16(false, true),
            [0xFE, 0xFF, ..] => utf16(true, true),
            [1..=0x7F, 0, _, 0, ..] => utf16(false, false),
            [0, 1..=0x7F, 0, ..] => utf16(true, false),
            _ => None,
        }
    }

    /// `None` if the text holds a character that the encoding lacks.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Self::Utf8 => Some(text.as_bytes().to_vec()),
            Self::Utf8Marked => Some([UTF8_MARK, text.as_bytes()].concat()),
            Self::Utf16 { big_endian, marked } => {
                let units = marked
                    .then_some(0xFEFF)
                    .into_iter()
                    .chain(text.encode_utf16());
                Some(
                    units
                        .flat_map(if big_endian {
                            u16::to_be_bytes
                        } else {
                            u16::to_le_bytes
                        })
                        .collect(),
                )
            }
            Self::Windows1252 => {
                let (bytes, _, lossy) = WINDOWS_1252.encode(text);
                (!lossy).then(|| bytes.into_owned())
            }
        }
    }
}

pub fn decode(mut bytes: Vec<u8>) -> (String, Encoding) {
    let (encoding, mark) = Encoding::announced(&bytes).unwrap_or((Encoding::Utf8, 0));
    if let Encoding::Utf16 { big_endian, .. } = encoding {
        let codec = if big_endian { UTF_16BE } else { UTF_16LE };
        return (
            codec
                .decode_without_bom_handling(&bytes[mark..])
                .0
                .into_owned(),
            encoding,
        );
    }
    bytes.drain(..mark);
    match String::from_utf8(bytes) {
        Ok(text) => (text, encoding),
        Err(error) if is_damaged_utf8(error.as_bytes()) => (
            String::from_utf8_lossy(error.as_bytes()).into_owned(),
            encoding,
        ),
        Err(error) => (
            WINDOWS_1252
                .decode_without_bom_handling(error.as_bytes())
                .0
                .into_owned(),
            Encoding::Windows1252,
        ),
    }
}

/// A few stray bytes among well-formed accents must not turn the whole file into Windows-1252.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut well_formed, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        well_formed += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    well_formed > stray
}
