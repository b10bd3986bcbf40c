//! Draws one line of source with miette.
//!
//! miette is given only the excerpt: it scans a source from its start, and cannot draw a very long line.

use std::fmt::{self, Write};

use miette::{
    Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError,
    MietteSpanContents, SourceCode, SourceSpan, SpanContents,
};

use crate::text::location::Location;
use crate::text::source::Position;
use crate::text::words::printable;

pub struct Snippets(GraphicalReportHandler);

impl Snippets {
    pub fn new(colour: bool) -> Self {
        let theme = if colour {
            GraphicalTheme::unicode()
        } else {
            GraphicalTheme::unicode_nocolor()
        };
        Self(
            GraphicalReportHandler::new_themed(theme)
                .with_context_lines(0)
                .with_wrap_lines(false)
                .with_links(false),
        )
    }

    pub fn write(&self, text: &mut String, location: &Location, label: Option<&str>) {
        let mut drawn = String::new();
        let is_drawn = Snippet::of(location, label)
            .is_some_and(|snippet| self.0.render_report(&mut drawn, &snippet).is_ok());
        // What comes before the frame is miette's own heading, which the report has written already.
        match drawn.find('╭').filter(|_| is_drawn) {
            Some(frame) => {
                text.push_str(&drawn[drawn[..frame].rfind('\n').map_or(0, |end| end + 1)..])
            }
            None => {
                _ = writeln!(
                    text,
                    "  {} {}",
                    label.map_or("at".into(), |label| printable(label) + ":"),
                    printable(&location.to_string())
                )
            }
        }
    }
}

#[derive(Debug)]
struct Snippet {
    name: String,
    start: Position,
    line: String,
    label: LabeledSpan,
}

impl Snippet {
    fn of(location: &Location, label: Option<&str>) -> Option<Self> {
        let excerpt = location
            .excerpt
            .as_ref()
            .filter(|excerpt| !excerpt.text.trim().is_empty())?;
        let safe = |part: Option<&str>| {
            printable(&part.unwrap_or_default().replace('\t', " ")).into_owned()
        };
        let (text, span) = (&excerpt.text, &excerpt.highlight);
        let [before, marked, after] = [
            text.get(..span.start),
            text.get(span.clone()),
            text.get(span.end..),
        ]
        .map(safe);
        // Deep indentation only pushes the line off the screen.
        let indent = before.len() - before.trim_start().len();
        let before = before.get(indent.saturating_sub(4)..).unwrap_or(&before);
        let label = LabeledSpan::new_primary_with_span(
            label.map(|label| printable(label).into_owned()),
            (before.len(), marked.len()),
        );
        let line = format!(
            "{before}{marked}{}",
            if marked.is_empty() && after.is_empty() {
                " "
            } else {
                &after
            }
        );
        Some(Self {
            name: printable(&location.file).into_owned(),
            start: location.start,
            line,
            label,
        })
    }
}

impl fmt::Display for Snippet {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Ok(())
    }
}

impl std::error::Error for Snippet {}

impl Diagnostic for Snippet {
    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(std::iter::once(self.label.clone())))
    }
}

impl SourceCode for Snippet {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let (line, column) = (self.start.line as usize - 1, self.start.column as usize - 1);
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            self.line.as_bytes(),
            (0, self.line.len()).into(),
            line,
            column,
            1,
        )))
    }
}
