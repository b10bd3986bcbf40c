//! Reads strict JSON with jiter, without recursion.

use jiter::{Jiter, JiterError, Peek};

use super::Refusal;
use super::builder::Builder;
use super::tree::{Kind, Tree, flag};

impl From<JiterError> for Refusal {
    fn from(error: JiterError) -> Self {
        Self::syntax(error.index, format!("it is not valid JSON: {}", error.error_type))
    }
}

pub fn parse(text: &str) -> Result<Tree, Refusal> {
    let mut reader = Reader { text, jiter: Jiter::new(text.as_bytes()), builder: Builder::new(text, text.len()) };
    let mut next = Some(reader.jiter.peek()?);
    loop {
        next = match (next, reader.builder.in_map()) {
            (Some(peek), _) => reader.value(peek)?,
            (None, Some(true)) => reader.entry(false)?,
            (None, Some(false)) => {
                let item = reader.jiter.array_step()?;
                reader.close_unless(item)?
            }
            (None, None) => break,
        };
    }
    reader.jiter.finish()?;
    Ok(reader.builder.finish())
}

struct Reader<'t> {
    text: &'t str,
    jiter: Jiter<'t>,
    builder: Builder<'t>,
}

/// Each step returns the start of a value that must be read next, if it found one.
impl Reader<'_> {
    #[inline]
    fn value(&mut self, peek: Peek) -> Result<Option<Peek>, Refusal> {
        let start = self.jiter.current_index();
        let kind = match peek {
            Peek::Object => {
                self.builder.open(Kind::Map, flag::FLOW, start)?;
                return self.entry(true);
            }
            Peek::Array => {
                self.builder.open(Kind::List, flag::FLOW, start)?;
                let item = self.jiter.known_array()?;
                return self.close_unless(item);
            }
            Peek::String => {
                let bytes = self.jiter.known_bytes()?;
                let (length, unescaped) = (bytes.len(), unescaped(self.text, bytes));
                self.string(start, self.jiter.current_index(), length, unescaped);
                return Ok(None);
            }
            Peek::Null => self.jiter.known_null().map(|()| Kind::Null)?,
            Peek::True | Peek::False => self.jiter.known_bool(peek).map(|_| Kind::Boolean)?,
            _ => self.jiter.known_number_bytes(peek).map(|_| Kind::Number)?,
        };
        let span = start..self.jiter.current_index();
        self.builder.scalar(kind, 0, span.clone(), span);
        Ok(None)
    }

    #[inline]
    fn entry(&mut self, is_first: bool) -> Result<Option<Peek>, Refusal> {
        let before = self.jiter.current_index();
        let key = if is_first { self.jiter.next_object_bytes()? } else { self.jiter.next_key_bytes()? };
        let Some(bytes) = key else { return self.close_unless(None) };
        let (length, unescaped) = (bytes.len(), unescaped(self.text, bytes));
        // jiter has consumed the colon too, so the key ends at the last quote.
        let consumed = &self.text.as_bytes()[before..self.jiter.current_index()];
        let end = before + consumed.iter().rposition(|byte| *byte == b'"').map_or(0, |quote| quote + 1);
        let start = match unescaped {
            None => end.saturating_sub(length + 2),
            Some(_) => before + memchr::memchr(b'"', consumed).unwrap_or(0),
        };
        self.string(start, end, length, unescaped);
        Ok(Some(self.jiter.peek()?))
    }

    #[inline]
    fn string(&mut self, start: usize, end: usize, length: usize, unescaped: Option<String>) {
        match unescaped {
            None => self.builder.scalar(Kind::String, 0, start..end, start + 1..start + 1 + length),
            Some(text) => self.builder.unescaped_scalar(0, start..end, &text),
        };
    }

    #[inline]
    fn close_unless(&mut self, next: Option<Peek>) -> Result<Option<Peek>, Refusal> {
        if next.is_none() {
            self.builder.close(self.jiter.current_index())?;
        }
        Ok(next)
    }
}

/// A string with escapes comes from jiter's own buffer, and must be copied out.
#[inline]
fn unescaped(text: &str, bytes: &[u8]) -> Option<String> {
    let borrowed = bytes.is_empty() || text.as_bytes().as_ptr_range().contains(&bytes.as_ptr());
    (!borrowed).then(|| String::from_utf8(bytes.to_vec()).unwrap_or_default())
}
