//! Takes the inline markup out of reStructuredText.

use crate::draft::import::block::Text;
use crate::draft::import::words::pattern::Pattern;

static MARKUP: Pattern = Pattern::new(concat!(
    r"``(?<literal>.+?)``",
    // :ref:`words <target>`
    r"|:[\w:-]+:`(?<role>[^`<]+?)\s*(?:<[^`]*>)?`",
    // `words <address>`_
    r"|`(?<link>[^`<]+?)\s*(?:<[^`]*>)?`__?",
    r"|\*\*(?<strong>.+?)\*\*",
    r"|\\(?<escaped>.)",
));

pub fn without_markup(text: &Text) -> Text {
    let words = MARKUP.replace_all(&text.words, |groups| {
        match groups.either("literal", "role") {
            "" => format!(
                "{}{}",
                groups.either("link", "strong"),
                groups.get("escaped")
            ),
            code => format!("`{code}`"),
        }
    });
    Text::new(text.offset, &words)
}
