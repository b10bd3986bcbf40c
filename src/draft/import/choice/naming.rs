//! What a page calls the members of a list.

use crate::draft::import::known::Known;
use crate::draft::import::lists::List;
use crate::draft::import::outline::Section;
use crate::draft::import::words::label::{Label, SlugHint};
use crate::draft::import::words::pattern::Pattern;

static CATEGORIES: Pattern = Pattern::new(r"(?i)type|categor|class|kind|类型|分类");
static CODES: Pattern = Pattern::new(r"(?i)code|slug|código|код|码|コード|코드");

#[derive(Clone, Copy)]
pub struct Naming {
    /// Such as "Error code", or the name of the samples' slug field.
    pub says_codes: bool,
    /// Such as "Error types".
    pub says_categories: bool,
    /// Whether its column or label may be that of slugs, as "Code", "Error" and "ID" may.
    pub says_slugs: bool,
}

impl Naming {
    /// `section` is the one that the list is in.
    pub fn of(list: &List, section: &Section, known: &Known) -> Self {
        let hint = match Label::of(&list.name) {
            Some(Label::Slug(hint)) => Some(hint),
            _ => None,
        };
        // Headings and items are called what the title above calls them.
        let name = if list.name.is_empty() {
            &section.title.words
        } else {
            &list.name
        };
        let says_codes =
            hint >= Some(SlugHint::Strong) || CODES.is_match(name) || known.names_slug_field(name);
        Self {
            says_codes,
            says_categories: !says_codes && CATEGORIES.is_match(name),
            says_slugs: hint >= Some(SlugHint::Fair),
        }
    }
}
