//! Byte offsets to lines and columns, in constant time even on a minified file.

use memchr::{memchr, memchr_iter, memrchr};

/// The position at the start of every block of this many bytes is kept. So to find any other, at
/// most one block is read.
const BLOCK_SIZE: usize = 1024;

/// Both start at 1, and the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

#[derive(Debug)]
pub struct LineIndex {
    /// The byte that ends a line: `\n`, or `\r` in a file without any `\n`.
    newline: u8,
    /// The position at the start of each block, and at the end of the last.
    block_starts: Vec<Position>,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let has_line_feed = memchr(b'\n', bytes).is_some();
        let newline = if has_line_feed { b'\n' } else { b'\r' };

        let mut position = Position { line: 1, column: 1 };
        let mut block_starts = vec![position];
        for block in bytes.chunks(BLOCK_SIZE) {
            position = advance(position, block, newline);
            block_starts.push(position);
        }
        Self {
            newline,
            block_starts,
        }
    }

    /// `text` is the one that the index was built from, and `offset` is at most its length.
    pub fn position(&self, text: &str, offset: usize) -> Position {
        let block = offset / BLOCK_SIZE;
        let passed = &text.as_bytes()[block * BLOCK_SIZE..offset];
        advance(self.block_starts[block], passed, self.newline)
    }
}

/// The position after `bytes`, which start at `start`.
fn advance(start: Position, bytes: &[u8], newline: u8) -> Position {
    match memrchr(newline, bytes) {
        None => Position {
            line: start.line,
            column: start.column + count_characters(bytes),
        },
        Some(last_newline) => Position {
            line: start.line + memchr_iter(newline, bytes).count() as u32,
            column: 1 + count_characters(&bytes[last_newline + 1..]),
        },
    }
}

/// Counts the first byte of each character, because a block may start or end within one.
fn count_characters(bytes: &[u8]) -> u32 {
    bytes.iter().filter(|&&byte| !is_continuation(byte)).count() as u32
}

fn is_continuation(byte: u8) -> bool {
    byte & 0b1100_0000 == 0b1000_0000
}

#[cfg(test)]
mod tests {
    use super::*;

    fn position(text: &str, offset: usize) -> String {
        let Position { line, column } = LineIndex::new(text).position(text, offset);
        format!("{line}:{column}")
    }

    #[test]
    fn a_line_ending_belongs_to_the_line_that_it_ends() {
        assert_eq!(position("", 0), "1:1");
        assert_eq!(position("ab\nc", 2), "1:3");
        assert_eq!(position("ab\nc", 3), "2:1");
        assert_eq!(position("ab\r\nc", 4), "2:1");
    }

    #[test]
    fn a_carriage_return_ends_a_line_only_in_a_file_without_line_feeds() {
        assert_eq!(position("a\rb", 2), "2:1");
        assert_eq!(position("a\rb\n", 2), "1:3");
    }

    #[test]
    fn columns_count_characters_even_across_blocks() {
        assert_eq!(position("é😀x", 6), "1:3");
        assert_eq!(position(&"€".repeat(1000), 2700), "1:901");
    }

    #[test]
    fn the_end_of_a_text_that_fills_its_last_block_has_a_position() {
        assert_eq!(position(&"abc\n".repeat(512), 2048), "513:1");
    }
}
