//! Reads what the section under a slug says of that error.

use crate::draft::document::DraftedError;
use crate::draft::import::block::Row;
use crate::draft::import::words::label::Label;
use crate::draft::import::words::pattern::Pattern;

/// `Cause: The token has expired.`
static LABELLED: Pattern = Pattern::new(r"^(?<label>[\w ?]{2,24}):\s*(?<text>.+)");

/// `… is returned with an HTTP status 404`, `The status is 404`.
static STATUS_IN_SENTENCE: Pattern = Pattern::new(concat!(
    r"(?i)(?:\b(?:surfaces|returned|reported|sent) (?:as|with)|\breturns|\bresponds with",
    r"|\bhttp|\bstatus(?: code)?(?: is| of)?)",
    r"(?: an?| http| status| code)*[ :`]+(?<status>[45]\d\d)\b",
));

#[derive(Clone, Copy, PartialEq)]
pub enum TextKind {
    Paragraph,
    ListItem,
}

/// Where a text is in the section.
#[derive(Clone, Copy)]
pub enum Subsection {
    /// Right under the slug, or under its status.
    Main,
    /// Under a subheading such as "Cause".
    Labelled(Label),
    /// Under a subheading that means nothing to a catalog.
    Other,
}

pub struct LabelledText<'t> {
    label: Label,
    text: &'t str,
}

/// A text that starts with the label of a detail and a colon.
pub fn labelled_text(text: &str) -> Option<LabelledText<'_>> {
    let groups = LABELLED.first_match(text)?;
    let label = Label::of(groups.get("label"))?;
    if label.is_slug() {
        return None;
    }
    let text = groups.get("text");
    Some(LabelledText { label, text })
}

pub fn add_text_details(
    text: &str,
    kind: TextKind,
    subsection: Subsection,
    error: &mut DraftedError,
) {
    if let Some(labelled) = labelled_text(text) {
        labelled.label.assign(labelled.text, error);
    } else if let Subsection::Labelled(label) = subsection {
        label.assign(text, error);
    } else if matches!(subsection, Subsection::Main) && kind == TextKind::Paragraph {
        Label::Description.assign(without_lead_in(text), error);
    }
    if let Some(groups) = STATUS_IN_SENTENCE.first_match(text) {
        Label::Status.assign(groups.get("status"), error);
    }
}

/// Without a last sentence that only leads to what follows, such as "For example:".
fn without_lead_in(paragraph: &str) -> &str {
    if paragraph.ends_with(':')
        && let Some(full_stop) = paragraph.rfind(". ")
    {
        return &paragraph[..=full_stop];
    }
    paragraph
}

/// Reads a table of labels and values. The labels go down its first column, or across the first of
/// two rows.
pub fn add_table_details(rows: &[Row], error: &mut DraftedError) {
    for row in rows {
        if let [label, value, ..] = row.cells.as_slice()
            && Label::of(value).is_none()
            && let Some(label) = Label::of(label)
        {
            label.assign(value, error);
        }
    }
    let [labels, values] = rows else {
        return;
    };
    for (label, value) in labels.cells.iter().zip(&values.cells) {
        if let Some(label) = Label::of(label) {
            label.assign(value, error);
        }
    }
}
