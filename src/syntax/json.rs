//! Reads strict JSON with jiter, without recursion.

use jiter::{Jiter, JiterError, Peek};

use super::Refusal;
use super::builder::{Builder, Kept};
use super::tree::{Kind, Tree, flag};

impl From<JiterError> for Refusal {
    fn from(error: JiterError) -> Self {
        Self::syntax(error.index, format!("it is not valid JSON: {}", error.error_type))
    }
}

pub fn parse(text: &str) -> Result<Tree, Refusal> {
    read(text, text).or_else(|refusal| without_lone_surrogates(text).map_or(Err(refusal), |mended| read(text, &mended)))
}

/// JSON allows half a surrogate pair, which a program writes when it cuts a string, and jiter does not.
/// The stand-in has the same length, so every span stays true.
fn without_lone_surrogates(text: &str) -> Option<String> {
    let unit = |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let (mut mended, mut at) = (None, 0);
    while let Some(found) = memchr::memchr(b'\\', text.as_bytes().get(at..).unwrap_or_default()) {
        at += found;
        match (unit(at), unit(at + 6)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => at += 6,
            (Some(0xD800..=0xDFFF), _) => {
                mended.get_or_insert_with(|| text.as_bytes().to_vec())[at + 2..at + 6].copy_from_slice(b"fffd")
            }
            _ => {}
        }
        at += 2;
    }
    String::from_utf8(mended?).ok()
}

fn read(source: &str, text: &str) -> Result<Tree, Refusal> {
    let mut reader = Reader { text, jiter: Jiter::new(text.as_bytes()), builder: Builder::new(source, text.len()) };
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
                let text = self.builder.keep(self.text, self.jiter.known_str()?);
                self.builder.string(start..self.jiter.current_index(), text);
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
        let key = if is_first { self.jiter.known_object()? } else { self.jiter.next_key()? };
        let Some(key) = key else { return self.close_unless(None) };
        let text = self.builder.keep(self.text, key);
        // jiter has consumed the colon too, so the key ends at the last quote.
        let consumed = &self.text.as_bytes()[before..self.jiter.current_index()];
        let end = before + consumed.iter().rposition(|byte| *byte == b'"').map_or(0, |quote| quote + 1);
        let start = match &text {
            Kept::InSource(range) => range.start - 1,
            Kept::Unescaped(_) => before + memchr::memchr(b'"', consumed).unwrap_or(0),
        };
        self.builder.string(start..end, text);
        Ok(Some(self.jiter.peek()?))
    }

    #[inline]
    fn close_unless(&mut self, next: Option<Peek>) -> Result<Option<Peek>, Refusal> {
        if next.is_none() {
            self.builder.close(self.jiter.current_index())?;
        }
        Ok(next)
    }
}
