//! A file's decoded text, wherever it is stored.

use std::ops::Deref;

use super::buffer::Buffer;

/// Reads as a `str`.
#[derive(Debug)]
pub enum Text {
    Heap(String),
    Buffered(Utf8Buffer),
}

type Str<'buffer> = &'buffer str;

self_cell::self_cell!(
    /// A buffer together with its bytes as a `str`, so that they are checked to be UTF-8 only once.
    pub struct Utf8Buffer {
        owner: Buffer<u8>,
        #[covariant]
        dependent: Str,
    }
    impl {Debug}
);

impl Text {
    /// The bytes come back if they are not UTF-8.
    pub fn from_utf8(bytes: Buffer<u8>) -> Result<Self, Buffer<u8>> {
        match Utf8Buffer::try_new_or_recover(bytes, |bytes| str::from_utf8(bytes)) {
            Ok(buffer) => Ok(Self::Buffered(buffer)),
            Err((bytes, _)) => Err(bytes),
        }
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Self::Heap(text) => text,
            Self::Buffered(buffer) => buffer.borrow_dependent(),
        }
    }
}
