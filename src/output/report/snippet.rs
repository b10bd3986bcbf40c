//! Draws one line of source with miette.
//!
//! miette is given only the excerpt: it scans a source from its start, and cannot draw a very long
//! line.

use std::iter;

use miette::{
    Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError,
    MietteSpanContents, SourceCode, SourceSpan, SpanContents,
};

use super::colour::Colour;
use super::error::RenderError;
use crate::text::location::Location;
use crate::text::source::{Excerpt, Position};
use crate::text::words::printable;

/// Deeper indentation only pushes the line off the screen.
const DEEPEST_INDENT: usize = 4;
/// The top left corner of the frame that miette draws around source lines.
const FRAME_CORNER: char = '╭';

pub struct SnippetRenderer {
    handler: GraphicalReportHandler,
}

impl SnippetRenderer {
    pub fn new(colour: Colour) -> Self {
        let theme = match colour {
            Colour::On => GraphicalTheme::unicode(),
            Colour::Off => GraphicalTheme::unicode_nocolor(),
        };
        let handler = GraphicalReportHandler::new_themed(theme)
            .with_context_lines(0)
            .with_wrap_lines(false)
            .with_links(false);
        Self { handler }
    }

    /// The source line in a frame, or only the file and the position if there is no line to show.
    pub fn render(&self, location: &Location, label: Option<&str>) -> Result<String, RenderError> {
        if let Some(excerpt) = &location.excerpt
            && !excerpt.text.trim().is_empty()
        {
            return self.draw(location, &Snippet::new(location, excerpt, label));
        }
        let place = location.to_string();
        Ok(match label {
            Some(label) => format!("  {}: {}\n", printable(label), printable(&place)),
            None => format!("  at {}\n", printable(&place)),
        })
    }

    fn draw(&self, location: &Location, snippet: &Snippet) -> Result<String, RenderError> {
        let mut drawn = String::new();
        if self.handler.render_report(&mut drawn, snippet).is_ok()
            && let Some(frame) = without_heading(&drawn)
        {
            return Ok(frame.to_owned());
        }
        Err(RenderError::Snippet {
            place: location.to_string(),
        })
    }
}

/// The lines from the frame's first one on. The report writes a heading of its own.
fn without_heading(drawn: &str) -> Option<&str> {
    let (before_corner, _) = drawn.split_once(FRAME_CORNER)?;
    let line_start = before_corner.rfind('\n').map_or(0, |line_end| line_end + 1);
    Some(&drawn[line_start..])
}

/// miette draws only errors, so this is one, with an empty message.
#[derive(Debug, thiserror::Error)]
#[error("")]
struct Snippet {
    file: String,
    /// Where the highlighted text starts in that file.
    start: Position,
    line: String,
    label: LabeledSpan,
}

impl Snippet {
    fn new(location: &Location, excerpt: &Excerpt, label: Option<&str>) -> Self {
        // Escaping changes lengths, so the line is escaped in three pieces.
        let Excerpt { text, highlight } = excerpt;
        let before = escape(text.get(..highlight.start).unwrap_or(""));
        let highlighted = escape(text.get(highlight.clone()).unwrap_or(""));
        let mut after = escape(text.get(highlight.end..).unwrap_or(""));

        let before = limit_indent(&before);
        // A position at the end of the line needs a character to point at.
        if highlighted.is_empty() && after.is_empty() {
            after.push(' ');
        }
        let label = label.map(|label| printable(label).into_owned());
        let span = before.len()..before.len() + highlighted.len();
        Self {
            file: printable(&location.file).into_owned(),
            start: location.start,
            line: format!("{before}{highlighted}{after}"),
            label: LabeledSpan::new_primary_with_span(label, span),
        }
    }
}

fn escape(source: &str) -> String {
    printable(&source.replace('\t', " ")).into_owned()
}

/// The line is left as it is if the cut would split a character.
fn limit_indent(line: &str) -> &str {
    let indent = line.len() - line.trim_start().len();
    let excess = indent.saturating_sub(DEEPEST_INDENT);
    line.get(excess..).unwrap_or(line)
}

impl Diagnostic for Snippet {
    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(iter::once(self.label.clone())))
    }
}

impl SourceCode for Snippet {
    /// Whatever miette asks for, it gets the one line.
    fn read_span<'a>(
        &'a self,
        _span: &SourceSpan,
        _lines_before: usize,
        _lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        // miette counts from 0.
        let line = self.start.line as usize - 1;
        let column = self.start.column as usize - 1;
        let line_count = 1;
        Ok(Box::new(MietteSpanContents::new_named(
            self.file.clone(),
            self.line.as_bytes(),
            SourceSpan::from(0..self.line.len()),
            line,
            column,
            line_count,
        )))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn location() -> Location {
        Location::at("api.yaml".into(), Position { line: 3, column: 7 })
    }

    #[test]
    fn the_highlight_follows_its_text_when_the_line_is_tidied() {
        let excerpt = Excerpt {
            text: "\t       \u{1b}: gone".to_owned(),
            highlight: 11..15,
        };
        let snippet = Snippet::new(&location(), &excerpt, None);
        assert_eq!(snippet.line, "    \\u{1b}: gone");
        assert_eq!(*snippet.label.inner(), SourceSpan::from(12..16));
    }

    #[test]
    fn without_a_source_line_only_the_place_is_given() {
        let renderer = SnippetRenderer::new(Colour::Off);
        let bare = renderer.render(&location(), None);
        assert_eq!(bare.unwrap(), "  at api.yaml:3:7\n");
        let labelled = renderer.render(&location(), Some("defined here"));
        assert_eq!(labelled.unwrap(), "  defined here: api.yaml:3:7\n");
    }
}
