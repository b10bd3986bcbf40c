//! Reads strict JSON with jiter, without recursion.

use jiter::{Jiter, JiterError, Peek};

use super::Refusal;
use super::builder::{Builder, Kept};
use super::tree::{DEEPEST_CUT, Kind, Tree, flag};

const SMALLEST_HALF: usize = 512 << 10;

impl From<JiterError> for Refusal {
    fn from(error: JiterError) -> Self {
        Self::syntax(
            error.index,
            format!("it is not valid JSON: {}", error.error_type),
        )
    }
}

pub fn parse(text: &str) -> Result<Tree, Refusal> {
    read(text, text).or_else(|refusal| {
        without_lone_surrogates(text).map_or(Err(refusal), |mended| read(text, &mended))
    })
}

/// JSON allows half a surrogate pair, which a program writes when it cuts a string, and jiter does not.
/// The stand-in has the same length, so every span stays true.
pub fn without_lone_surrogates(text: &str) -> Option<String> {
    let unit = |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let (mut mended, mut at) = (None, 0);
    while let Some(found) = memchr::memchr(b'\\', text.as_bytes().get(at..).unwrap_or_default()) {
        at += found;
        match (unit(at), unit(at + 6)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => at += 6,
            (Some(0xD800..=0xDFFF), _) => mended.get_or_insert_with(|| text.as_bytes().to_vec())
                [at + 2..at + 6]
                .copy_from_slice(b"fffd"),
            _ => {}
        }
        at += 2;
    }
    String::from_utf8(mended?).ok()
}

fn read(source: &str, text: &str) -> Result<Tree, Refusal> {
    let mut reader = Reader::new(source, text, 0);
    let first = Some(reader.jiter.peek()?);
    let Some(cut) = cut_point(text) else {
        reader.run(first, usize::MAX)?;
        return reader.finish();
    };
    // Another thread reads the rest as if the cut lay between two entries of nested maps. If it does, this reader
    // arrives there in just that state. If not, it carries on by itself.
    let mut rest = None;
    crate::text::threads::alongside(
        || reader.run(first, cut),
        || rest = read_rest(source, text, cut),
    )?;
    let Some(runs) =
        rest.filter(|runs| reader.index() == cut && reader.builder.open_maps() == Some(runs.len()))
    else {
        reader.run(None, usize::MAX)?;
        return reader.finish();
    };
    for run in runs {
        let end = run.nodes[0].end;
        reader.builder.graft(run);
        reader.builder.close(end as usize)?;
    }
    Ok(reader.builder.finish())
}

/// In a large text, the comma before a little-indented key past the middle.
fn cut_point(text: &str) -> Option<usize> {
    let (bytes, middle) = (
        text.as_bytes(),
        Some(text.len() / 2).filter(|half| *half >= SMALLEST_HALF)?,
    );
    let starts_with_key = |end: &usize| {
        bytes[end + 1..]
            .iter()
            .take(7)
            .find(|byte| !matches!(byte, b' ' | b'\t'))
            == Some(&b'"')
    };
    let line_ends = memchr::memchr_iter(b'\n', &bytes[middle..])
        .map(|at| middle + at)
        .filter(starts_with_key);
    line_ends
        .map(|end| end - 1 - usize::from(bytes[end - 1] == b'\r'))
        .find(|at| bytes[*at] == b',')
}

/// The remaining entries of each map that is open at `offset`, innermost first.
fn read_rest(source: &str, text: &str, mut offset: usize) -> Option<Vec<Tree>> {
    let mut runs = Vec::new();
    while !text[offset..]
        .trim_start_matches([' ', '\t', '\n', '\r'])
        .is_empty()
    {
        let mut reader = Reader::new(source, text, offset);
        reader.builder.open(Kind::Map, 0, offset).ok()?;
        reader.run(None, usize::MAX).ok()?;
        offset = reader.index();
        let mut run = Some(reader.builder.finish())
            .filter(|run| run.is_joinable() && runs.len() < DEEPEST_CUT)?;
        run.nodes[0].end = offset as u32;
        runs.push(run);
    }
    Some(runs)
}

struct Reader<'t> {
    text: &'t str,
    /// Where in the text the parser started.
    base: usize,
    jiter: Jiter<'t>,
    builder: Builder<'t>,
}

impl<'t> Reader<'t> {
    fn new(source: &'t str, text: &'t str, base: usize) -> Self {
        Self {
            text,
            base,
            jiter: Jiter::new(&text.as_bytes()[base..]),
            builder: Builder::new(source, text.len() - base),
        }
    }

    #[inline]
    fn index(&self) -> usize {
        self.base + self.jiter.current_index()
    }

    /// Reads until nothing is open, or until it is between two entries at or past `pause`.
    fn run(&mut self, mut next: Option<Peek>, pause: usize) -> Result<(), Refusal> {
        loop {
            next = match (next, self.builder.in_map()) {
                (Some(peek), _) => self.value(peek)?,
                (None, Some(true)) if self.index() < pause => self.entry(false)?,
                (None, Some(false)) => {
                    let item = self.jiter.array_step()?;
                    self.close_unless(item)?
                }
                (None, _) => return Ok(()),
            };
        }
    }

    fn finish(mut self) -> Result<Tree, Refusal> {
        self.jiter.finish()?;
        Ok(self.builder.finish())
    }
}

/// Each step returns the start of a value that must be read next, if it found one.
impl Reader<'_> {
    #[inline]
    fn value(&mut self, peek: Peek) -> Result<Option<Peek>, Refusal> {
        let start = self.index();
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
                self.builder.string(start..self.index(), text);
                return Ok(None);
            }
            Peek::Null => self.jiter.known_null().map(|()| Kind::Null)?,
            Peek::True | Peek::False => self.jiter.known_bool(peek).map(|_| Kind::Boolean)?,
            _ => self.jiter.known_number_bytes(peek).map(|_| Kind::Number)?,
        };
        let span = start..self.index();
        self.builder.scalar(kind, 0, span.clone(), span);
        Ok(None)
    }

    #[inline]
    fn entry(&mut self, is_first: bool) -> Result<Option<Peek>, Refusal> {
        let before = self.index();
        let key = if is_first {
            self.jiter.known_object()?
        } else {
            self.jiter.next_key()?
        };
        let Some(key) = key else {
            return self.close_unless(None);
        };
        let text = self.builder.keep(self.text, key);
        // jiter has consumed the colon too, so the key ends at the last quote.
        let consumed = &self.text.as_bytes()[before..self.index()];
        let end = before
            + consumed
                .iter()
                .rposition(|byte| *byte == b'"')
                .map_or(0, |quote| quote + 1);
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
            self.builder.close(self.index())?;
        }
        Ok(next)
    }
}
