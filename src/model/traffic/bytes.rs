//! Bodies that a recording holds as bytes.

use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::read::GzDecoder;

use super::broken::RecordError;

const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];
/// No error's body is so long, but a small file could unpack to any length.
const LONGEST_UNPACKED: u64 = 1 << 20;

pub(super) fn decode_base64(text: &str) -> Result<String, RecordError> {
    let unwrapped: String = text.split_whitespace().collect();
    match STANDARD.decode(unwrapped) {
        Ok(bytes) => Ok(text_of(&bytes)),
        // The decoder's own error quotes a byte of the body.
        Err(_) => Err(RecordError::InvalidBase64),
    }
}

/// Recorders keep a compressed body as it was sent.
pub(super) fn text_of(bytes: &[u8]) -> String {
    let mut unpacked = Vec::new();
    if bytes.starts_with(&GZIP_MARK)
        && let Ok(length) = GzDecoder::new(bytes)
            .take(LONGEST_UNPACKED)
            .read_to_end(&mut unpacked)
        && (length as u64) < LONGEST_UNPACKED
    {
        return String::from_utf8_lossy(&unpacked).into_owned();
    }
    String::from_utf8_lossy(bytes).into_owned()
}
