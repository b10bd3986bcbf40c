//! Byte offsets to lines and columns, in constant time even on a minified file.

const BLOCK: usize = 1024;

/// Both start at 1, and the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// The position at the start of every block of bytes.
#[derive(Debug)]
pub struct LineIndex {
    newline: u8,
    blocks: Vec<Position>,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let newline = if memchr::memchr(b'\n', bytes).is_some() {
            b'\n'
        } else {
            b'\r'
        };
        let mut blocks = vec![Position { line: 1, column: 1 }];
        for (index, block) in bytes.chunks(BLOCK).enumerate() {
            blocks.push(advance(blocks[index], block, newline));
        }
        Self { newline, blocks }
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let block = offset / BLOCK;
        advance(
            self.blocks[block],
            &text.as_bytes()[block * BLOCK..offset],
            self.newline,
        )
    }
}

fn advance(from: Position, bytes: &[u8], newline: u8) -> Position {
    let characters = |bytes: &[u8]| bytes.iter().filter(|byte| *byte & 0xC0 != 0x80).count() as u32;
    match memchr::memrchr(newline, bytes) {
        None => Position {
            line: from.line,
            column: from.column + characters(bytes),
        },
        Some(last) => Position {
            line: from.line + memchr::memchr_iter(newline, bytes).count() as u32,
            column: 1 + characters(&bytes[last + 1..]),
        },
    }
}
