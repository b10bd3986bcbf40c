//! Drops the entries that only look like errors.
//!
//! The rows of a table are trusted. Elsewhere, a word is a slug only if it names no field and is
//! spelled like the page's other slugs.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::draft::import::block::Block;
use crate::draft::import::contents::{Entry, Origin, PageContents};
use crate::draft::import::samples::samples;
use crate::draft::import::words::spelling::{LetterCase, Spelling, is_distinctive_slug};

/// With this many slugs in tables, the tables are taken to be the page's list of errors.
const MIN_SLUGS_IN_TABLES: usize = 3;

// How much an entry counts towards the letter case of the page's slugs.
const VOTES_FOR_TABLE_ROW: usize = 4;
const VOTES_FOR_DISTINCTIVE_SLUG: usize = 2;
const VOTES_FOR_STATUS: usize = 1;

pub fn keep_plausible_entries(contents: &mut PageContents, blocks: &[Block]) {
    move_fields_out_of_entries(contents, blocks);
    drop_stray_lines(&mut contents.entries);
    let stats = PageStats::of(&contents.entries);
    contents.entries.retain(|entry| stats.is_plausible(entry));
}

/// An entry with the name of a field describes that field.
fn move_fields_out_of_entries(contents: &mut PageContents, blocks: &[Block]) {
    let mut field_names: FxHashSet<String> = FxHashSet::default();
    for sample in samples(blocks) {
        for field in sample.fields() {
            field_names.insert(field.path.name().to_owned());
        }
    }
    for path in contents.fields.keys() {
        let name = path
            .rsplit_once('.')
            .map_or(path.as_str(), |(_, name)| name);
        field_names.insert(name.to_owned());
    }

    let fields = contents.entries.extract_if(.., |entry| {
        entry.origin != Origin::TableRow && field_names.contains(&entry.slug)
    });
    for field in fields {
        let description = field.error.description.unwrap_or_default();
        contents.fields.entry(field.slug).or_insert(description);
    }
}

/// Where tables list the errors, a line that looks like another slug is a piece of the prose.
fn drop_stray_lines(entries: &mut Vec<Entry>) {
    let in_tables: FxHashSet<String> = entries
        .iter()
        .filter(|entry| entry.origin == Origin::TableRow)
        .map(|entry| entry.slug.clone())
        .collect();
    if in_tables.len() < MIN_SLUGS_IN_TABLES {
        return;
    }
    entries.retain(|entry| {
        entry.origin != Origin::ShortLine
            || entry.error.has_status()
            || in_tables.contains(&entry.slug)
    });
}

/// How the page as a whole lists its errors.
#[derive(Default)]
struct PageStats {
    votes: FxHashMap<LetterCase, usize>,
    slugs_outside_lists: FxHashSet<String>,
    list_items: usize,
}

impl PageStats {
    fn of(entries: &[Entry]) -> Self {
        let mut stats = Self::default();
        for entry in entries {
            if let Some(spelling) = Spelling::of(&entry.slug) {
                *stats.votes.entry(spelling.letter_case).or_default() += votes_of(entry, spelling);
            }
            if entry.origin == Origin::ListItem {
                stats.list_items += 1;
            } else {
                stats.slugs_outside_lists.insert(entry.slug.clone());
            }
        }
        stats
    }

    fn is_plausible(&self, entry: &Entry) -> bool {
        let has_status = entry.error.has_status();
        match entry.origin {
            Origin::TableRow => true,
            Origin::Heading | Origin::ShortLine => {
                self.has_usual_case(&entry.slug) || (has_status && is_distinctive_slug(&entry.slug))
            }
            // Advice often comes as a list of slugs that are defined elsewhere.
            Origin::ListItem => {
                let is_page_a_list = self.slugs_outside_lists.is_empty() && self.list_items >= 2;
                self.has_usual_case(&entry.slug)
                    && !self.slugs_outside_lists.contains(&entry.slug)
                    && (has_status || is_page_a_list)
            }
        }
    }

    /// Whether its letter case has at least a third of the votes of the most common one.
    fn has_usual_case(&self, slug: &str) -> bool {
        let Some(spelling) = Spelling::of(slug) else {
            // A number has no case.
            return true;
        };
        let own = self.votes.get(&spelling.letter_case).copied().unwrap_or(0);
        own > 0 && self.votes.values().all(|&other| own * 3 >= other)
    }
}

fn votes_of(entry: &Entry, spelling: Spelling) -> usize {
    if entry.origin == Origin::TableRow {
        return VOTES_FOR_TABLE_ROW;
    }
    let mut votes = 0;
    if spelling.is_distinctive {
        votes += VOTES_FOR_DISTINCTIVE_SLUG;
    }
    if entry.error.has_status() {
        votes += VOTES_FOR_STATUS;
    }
    votes
}
