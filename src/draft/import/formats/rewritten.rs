//! A text made from pieces of another. It knows where each piece came from, so that a finding
//! points into the file as it was saved.

use crate::draft::import::block::Block;

#[derive(Default)]
pub struct Rewritten {
    pub text: String,
    pieces: Vec<Piece>,
}

struct Piece {
    start: usize,
    original_start: usize,
}

impl Rewritten {
    /// With plain line ends and spaces, and without the invisible characters that copying leaves.
    pub fn cleaned(original: &str) -> Self {
        const ODD: [char; 7] = [
            '\r', '\u{a0}', '\u{ad}', '\u{200b}', '\u{2060}', '\u{feff}', '\0',
        ];
        let mut cleaned = Self::default();
        let mut start = 0;
        for (offset, odd) in original.match_indices(ODD) {
            cleaned.push(&original[start..offset], start);
            start = offset + odd.len();
            match odd {
                "\r" if !original[start..].starts_with('\n') => cleaned.text.push('\n'),
                "\u{a0}" => cleaned.text.push(' '),
                _ => {}
            }
        }
        cleaned.push(&original[start..], start);
        cleaned
    }

    pub fn push(&mut self, piece: &str, original_start: usize) {
        self.pieces.push(Piece {
            start: self.text.len(),
            original_start,
        });
        self.text.push_str(piece);
    }

    /// Makes blocks that were read from this text point into the original.
    pub fn restore_offsets(&self, mut blocks: Vec<Block>) -> Vec<Block> {
        for block in &mut blocks {
            block.move_offsets(|offset| self.original_offset(offset));
        }
        blocks
    }

    fn original_offset(&self, offset: usize) -> usize {
        let passed = self.pieces.partition_point(|piece| piece.start <= offset);
        match self.pieces[..passed].last() {
            Some(piece) => piece.original_start + (offset - piece.start),
            None => 0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Rewritten;

    #[test]
    fn a_cleaned_text_points_back_into_the_original() {
        let original = "a\r\nb\rc\u{a0}d\u{200b}e";
        let cleaned = Rewritten::cleaned(original);
        assert_eq!(cleaned.text, "a\nb\nc de");
        for letter in ['a', 'b', 'c', 'd', 'e'] {
            let offset = cleaned.original_offset(cleaned.text.find(letter).unwrap());
            assert_eq!(Some(offset), original.find(letter), "{letter}");
        }
    }
}
