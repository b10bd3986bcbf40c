//! Feeds a builder from jiter. It does not recurse: the builder knows which collections are open.

use jiter::{Jiter, JiterError, Peek};
use memchr::memchr;

use crate::text::syntax::builder::{Builder, ScalarText};
use crate::text::syntax::error::{ParseError, ParseErrorKind};
use crate::text::syntax::tree::{Flags, Kind, Tree};

/// For `pause_at`: an offset that is never reached.
const NEVER: usize = usize::MAX;

pub struct Reader<'t> {
    text: &'t str,
    /// Where in the text jiter started.
    start: usize,
    jiter: Jiter<'t>,
    pub builder: Builder<'t>,
}

/// What one step of reading returns: the first byte of the value that must be read next, or `None`
/// if the step completed a value.
type Step = Result<Option<Peek>, ParseError>;

enum EntryPosition {
    First,
    Later,
}

impl<'t> Reader<'t> {
    /// Reads `text` from `start` on. `text` is `source`, or a mended copy with the same offsets.
    pub fn new(source: &'t str, text: &'t str, start: usize) -> Self {
        Self {
            text,
            start,
            jiter: Jiter::new(&text.as_bytes()[start..]),
            builder: Builder::new(source, text.len() - start),
        }
    }

    /// How far it has read.
    #[inline]
    pub fn offset(&self) -> usize {
        self.start + self.jiter.current_index()
    }

    pub fn read_whole(mut self) -> Result<Tree, ParseError> {
        self.read_until(NEVER)?;
        self.finish()
    }

    /// Reads the root value, but pauses once it is between two entries at or past `pause_at`.
    pub fn read_until(&mut self, pause_at: usize) -> Result<(), ParseError> {
        let root = self.jiter.peek()?;
        self.read(Some(root), pause_at)
    }

    /// Starts between two entries, and reads until no collection is open.
    pub fn resume(&mut self) -> Result<(), ParseError> {
        self.read(None, NEVER)
    }

    /// Checks that nothing follows the root value.
    pub fn finish(mut self) -> Result<Tree, ParseError> {
        self.jiter.finish()?;
        Ok(self.builder.finish())
    }

    fn read(&mut self, mut next_value: Option<Peek>, pause_at: usize) -> Result<(), ParseError> {
        loop {
            while let Some(first_byte) = next_value {
                next_value = self.read_value(first_byte)?;
            }
            next_value = match self.builder.innermost_kind() {
                Some(Kind::List) => self.start_later_item()?,
                Some(Kind::Map) if self.offset() < pause_at => {
                    self.start_entry(EntryPosition::Later)?
                }
                _ => return Ok(()),
            };
        }
    }

    /// Reads a scalar, or the start of a collection.
    #[inline]
    fn read_value(&mut self, first_byte: Peek) -> Step {
        let start = self.offset();
        match first_byte {
            Peek::Object => {
                self.builder.open(Kind::Map, Flags::FLOW, start)?;
                self.start_entry(EntryPosition::First)
            }
            Peek::Array => {
                self.builder.open(Kind::List, Flags::FLOW, start)?;
                self.start_first_item()
            }
            Peek::String => {
                let text = locate_string(&mut self.builder, self.text, self.jiter.known_str()?);
                let span = start..self.offset();
                self.builder
                    .add_scalar(Kind::String, Flags::NONE, span, text);
                Ok(None)
            }
            _ => {
                let kind = self.skip_unquoted_scalar(first_byte)?;
                let span = start..self.offset();
                let text = ScalarText::InSource(span.clone());
                self.builder.add_scalar(kind, Flags::NONE, span, text);
                Ok(None)
            }
        }
    }

    #[inline]
    fn skip_unquoted_scalar(&mut self, first_byte: Peek) -> Result<Kind, ParseError> {
        match first_byte {
            Peek::Null => {
                self.jiter.known_null()?;
                Ok(Kind::Null)
            }
            Peek::True | Peek::False => {
                self.jiter.known_bool(first_byte)?;
                Ok(Kind::Boolean)
            }
            _ => {
                self.jiter.known_number_bytes(first_byte)?;
                Ok(Kind::Number)
            }
        }
    }

    #[inline]
    fn start_first_item(&mut self) -> Step {
        match self.jiter.known_array()? {
            Some(item) => Ok(Some(item)),
            None => self.close_collection(),
        }
    }

    #[inline]
    fn start_later_item(&mut self) -> Step {
        match self.jiter.array_step()? {
            Some(item) => Ok(Some(item)),
            None => self.close_collection(),
        }
    }

    /// Reads a key and its colon, or the end of the map.
    #[inline]
    fn start_entry(&mut self, position: EntryPosition) -> Step {
        let before = self.offset();
        let key = match position {
            EntryPosition::First => self.jiter.known_object()?,
            EntryPosition::Later => self.jiter.next_key()?,
        };
        let Some(key) = key else {
            return self.close_collection();
        };
        let text = locate_string(&mut self.builder, self.text, key);

        // jiter has read all of `, "key" :`. The key's span runs from quote to quote.
        let read = &self.text.as_bytes()[before..self.offset()];
        let start = match &text {
            ScalarText::InSource(range) => range.start - 1,
            ScalarText::Unescaped(_) => before + memchr(b'"', read).unwrap_or(0),
        };
        let last_quote = read.iter().rposition(|&byte| byte == b'"');
        let end = before + last_quote.unwrap_or(0) + 1;
        self.builder
            .add_scalar(Kind::String, Flags::NONE, start..end, text);
        Ok(Some(self.jiter.peek()?))
    }

    #[inline]
    fn close_collection(&mut self) -> Step {
        self.builder.close(self.offset())?;
        Ok(None)
    }
}

/// jiter gives a string without escapes as a slice of `text`, so its address shows where it is.
/// Any other string is in a buffer of jiter's, and must be copied.
#[inline(always)]
fn locate_string(builder: &mut Builder<'_>, text: &str, string: &str) -> ScalarText {
    let offset = string.as_ptr().addr().wrapping_sub(text.as_ptr().addr());
    // A string follows its opening quote, so it is never at 0.
    if (1..text.len()).contains(&offset) {
        ScalarText::InSource(offset..offset + string.len())
    } else {
        builder.store_unescaped(string)
    }
}

impl From<JiterError> for ParseError {
    fn from(error: JiterError) -> Self {
        let kind = ParseErrorKind::InvalidJson(error.error_type.to_string());
        Self::new(error.index, kind)
    }
}

#[cfg(test)]
mod tests {
    use crate::text::syntax::testing::parse;

    #[test]
    fn spans_include_quotes_and_brackets_and_texts_are_unescaped() {
        let text = r#"{ "a\"b" : [ 1.50 ] , "" : "\u00e9", "c":{} }"#;
        let document = parse(text);
        let mut found = Vec::new();
        for (key, value) in document.root().entries() {
            found.push((&text[key.span()], key.text()));
            found.push((&text[value.span()], value.text()));
        }
        let expected = [
            (r#""a\"b""#, "a\"b"),
            ("[ 1.50 ]", ""),
            (r#""""#, ""),
            (r#""\u00e9""#, "é"),
            (r#""c""#, "c"),
            ("{}", ""),
        ];
        assert!(document.is_json);
        assert_eq!(found, expected);
    }
}
