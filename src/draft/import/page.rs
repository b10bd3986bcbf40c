//! Finds the errors in a page's blocks: in tables, under headings and in lists.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::{
    Style, bare, groups, heading_statuses, matches, pattern, prose, statuses, style,
};
use super::table::{self, Role};
use super::{Block, Entry, Findings, Lined, Origin, envelope};
use crate::draft::document::DraftError;
use crate::model::http::Status;

#[derive(Default)]
struct Reader {
    found: Findings,
    /// The statuses of the heading in force, and its level.
    section: (Vec<Status>, Option<usize>),
    /// The entry whose heading is in force, and that heading's level.
    current: Option<(usize, Option<usize>)>,
    /// A heading such as "Cause" labels the next paragraph.
    label: Option<Role>,
    /// Whether the heading in force announces fields or headers, whose names look like slugs.
    is_about_fields: bool,
    /// Whether it announces something else again, such as webhook events. Only a status makes an error there.
    is_off_topic: bool,
}

pub fn read(blocks: &[Lined<Block>]) -> Findings {
    let mut reader = Reader::default();
    for (index, (line, block)) in blocks.iter().enumerate() {
        let before = reader.found.entries.len();
        match block {
            Block::Heading(level, text) => {
                let around = [index.wrapping_sub(1), index + 1]
                    .map(|index| blocks.get(index).map(|(_, block)| block));
                reader.heading(*line, *level, text, around);
            }
            Block::Paragraph(text) => reader.text(*line, text, false),
            Block::Item(text) => reader.text(*line, text, true),
            Block::Table(rows) => reader.table(rows),
            Block::Code(_) => {}
        }
        if reader.is_off_topic && reader.current.is_none() && reader.found.entries.len() > before {
            reader
                .found
                .entries
                .extract_if(before.., |entry| entry.error.statuses.is_empty())
                .for_each(drop);
        }
    }
    let mut found = reader.found;
    keep_plausible(&mut found, blocks);
    add_mentioned_statuses(&mut found, blocks);
    found
}

/// `slug`, `slug - Title`, `slug (404): text` or `404 slug`: the slug, its statuses and the rest.
fn split_entry(text: &str) -> Option<(&str, Vec<Status>, &str)> {
    pattern!(
        ENTRY,
        r"^(?:(?:HTTP )?([45]\d\d)[\s:—–-]+)?(`[^`]+`|[\w.:/#-]*\w)(?:\s*[(\[](?:HTTP |status )?([45]\d\d[^)\]]*|[Dd]eprecated)[)\]])?(?:\s*$|\s*[:—–]\s*(.*)|\s+-\s+(.*))"
    );
    let [before, slug, after, rest, dashed] = groups(&ENTRY, text.trim())?;
    let rest = if rest.is_empty() { dashed } else { rest };
    let from_rest = heading_statuses(rest)
        .filter(|_| before.is_empty() && after.is_empty())
        .unwrap_or_default();
    let is_number =
        slug.starts_with('`') && bare(slug).len() > 3 && bare(slug).parse::<u32>().is_ok();
    // "401 Unauthorized" is a status and its name.
    let is_status_name = !before.is_empty()
        && !slug.starts_with('`')
        && style(slug).is_some_and(|(style, is_clear)| style == Style::Mixed && !is_clear);
    ((style(bare(slug)).is_some() || is_number) && !is_status_name).then(|| {
        (
            slug,
            [statuses(before), statuses(after), from_rest].concat(),
            rest,
        )
    })
}

impl Reader {
    fn heading(
        &mut self,
        line: usize,
        level: Option<usize>,
        text: &str,
        [previous, next]: [Option<&Block>; 2],
    ) {
        pattern!(
            FIELDS,
            r"(?i)field|envelope|format|structure|shape|header|param|schema|document|object|body|attribute|propert"
        );
        pattern!(
            FRESH_START,
            r"(?i)\b(all|other|common|general|generic)\b.*\b(errors|codes)|error (codes|types|catalog)|reference|handling|troubleshoot"
        );
        let is_below =
            |above: Option<usize>| level.zip(above).is_some_and(|(level, above)| level > above);
        let label = table::role(text).filter(|role| !matches!(role, Role::Slug(_) | Role::Field));
        if self
            .current
            .is_some_and(|(_, above)| is_below(above) || (level.is_none() && label.is_some()))
            && split_entry(text).is_none_or(|(slug, ..)| !is_clear(slug))
        {
            self.label = label.or(Some(Role::Field));
            if let Some((index, _)) = self.current.filter(|_| heading_statuses(text).is_some()) {
                table::assign(&mut self.found.entries[index].error, Role::Status, text);
                self.label = None;
            }
            return;
        }
        // On a page that heads nothing with a status, one under a slug is that slug's.
        let own_status = heading_statuses(text).filter(|_| {
            level.is_none()
                && self.section.0.is_empty()
                && split_entry(text).is_none_or(|(slug, ..)| !is_clear(slug))
        });
        if let Some(((index, _), statuses)) = self
            .current
            .zip(own_status)
            .filter(|((index, _), _)| self.found.entries[*index].error.statuses.is_empty())
        {
            self.found.entries[index].error.statuses = statuses;
            return;
        }
        pattern!(
            OTHER_TOPIC,
            r"(?i)webhook|event|paginat|scope|sdk|librar|changelog|related|see also|endpoints"
        );
        self.is_off_topic = matches(&OTHER_TOPIC, text)
            && !text.to_lowercase().contains("error")
            && split_entry(text).is_none_or(|(slug, ..)| !is_clear(slug));
        (self.current, self.label) = (None, None);
        if !is_below(self.section.1) && (level.is_some() || matches(&FRESH_START, text)) {
            self.section = (Vec::new(), None);
        }
        let has_prose = level.is_some()
            || matches!(
                next,
                Some(Block::Paragraph(_) | Block::Item(_)) | Some(Block::Heading(..))
            );
        let is_word = |slug: &str| {
            !is_clear(slug)
                && !slug.starts_with('`')
                && style(slug).is_some_and(|(style, _)| style == Style::Mixed)
        };
        match (
            split_entry(text).filter(|(slug, ..)| has_prose && !is_word(slug)),
            heading_statuses(text),
        ) {
            (Some((slug, statuses, rest)), _) => {
                let title = prose(rest).filter(|title| heading_statuses(title).is_none());
                self.add(
                    line,
                    if level.is_some() {
                        Origin::Heading
                    } else {
                        Origin::Line
                    },
                    slug,
                    DraftError {
                        statuses,
                        title,
                        is_deprecated: text.to_lowercase().contains("(deprecated"),
                        ..DraftError::default()
                    },
                );
                self.current = Some((self.found.entries.len() - 1, level));
            }
            // Statuses that follow each other with nothing between are a list of them, and head nothing.
            (None, Some(_)) if level.is_none() && (is_status(previous) || is_status(next)) => {
                self.section = (Vec::new(), None)
            }
            (None, Some(statuses)) => {
                (self.section, self.is_about_fields) = ((statuses, level), false)
            }
            (None, None) => self.is_about_fields = matches(&FIELDS, text),
        }
    }

    fn add(&mut self, line: usize, origin: Origin, slug: &str, mut error: DraftError) {
        if error.statuses.is_empty() && origin == Origin::Item {
            error.statuses = self.section.0.clone();
        }
        let inherited = self.section.0.clone();
        self.found.entries.push(Entry {
            line,
            origin,
            slug: bare(slug).to_owned(),
            error,
            inherited,
        });
    }

    fn text(&mut self, line: usize, text: &str, is_item: bool) {
        pattern!(LABELLED, r"^([\w ?]{2,24}):\s*(.+)");
        pattern!(
            STATUS,
            r"(?i)(?:\b(?:surfaces|returned|reported|sent) (?:as|with)|\breturns|\bresponds with|\bhttp|\bstatus(?: code)?(?: is| of)?)(?: an?| http| status| code)*[ :`]+([45]\d\d)\b"
        );
        let labelled = groups(&LABELLED, text).and_then(|[label, value]| {
            Some((
                table::role(label).filter(|role| !matches!(role, Role::Slug(_)))?,
                value,
            ))
        });
        if let Some((index, _)) = self.current {
            let error = &mut self.found.entries[index].error;
            match (labelled, self.label) {
                (Some((role, value)), _) => table::assign(error, role, value),
                (None, Some(role)) => table::assign(error, role, text),
                (None, None) if !is_item => table::assign(
                    error,
                    Role::Description,
                    text.strip_suffix(':')
                        .and_then(|text| Some(&text[..=text.rfind(". ")?]))
                        .unwrap_or(text),
                ),
                (None, None) => {}
            }
            groups(&STATUS, text)
                .into_iter()
                .for_each(|[status]| table::assign(error, Role::Status, status));
            return;
        }
        let Some((slug, statuses, rest)) =
            split_entry(text).filter(|_| labelled.is_none() || self.is_about_fields)
        else {
            return;
        };
        if self.is_about_fields && statuses.is_empty() {
            self.found
                .fields
                .insert(bare(slug).to_owned(), rest.to_owned());
        } else if is_item || is_clear(slug) && !rest.is_empty() {
            self.add(
                line,
                Origin::Item,
                slug,
                DraftError {
                    statuses,
                    description: prose(rest).filter(|text| heading_statuses(text).is_none()),
                    ..DraftError::default()
                },
            );
        }
    }

    fn table(&mut self, rows: &[Lined<Vec<String>>]) {
        let Some((index, _)) = self.current else {
            table::read(rows, &self.section.0, &mut self.found);
            return;
        };
        // A heading over a table of errors is their category, and not one of them.
        let before = self.found.entries.len();
        let statuses = Some(self.found.entries[index].error.statuses.clone())
            .filter(|own| !own.is_empty())
            .unwrap_or_else(|| self.section.0.clone());
        if table::read(rows, &statuses, &mut self.found) && self.found.entries.len() > before {
            self.found.entries.remove(index);
            self.current = None;
            return;
        }
        let across = rows
            .first()
            .zip(rows.get(1))
            .filter(|_| rows.len() == 2)
            .into_iter()
            .flat_map(|(names, values)| names.1.iter().zip(&values.1));
        let down = rows
            .iter()
            .filter_map(|(_, cells)| cells.first().zip(cells.get(1)))
            .filter(|(_, value)| table::role(value).is_none());
        for (role, value) in down
            .chain(across)
            .filter_map(|(label, value)| Some((table::role(label)?, value)))
        {
            table::assign(&mut self.found.entries[index].error, role, value);
        }
    }
}

fn is_status(block: Option<&Block>) -> bool {
    let Some(Block::Heading(_, text)) = block else {
        return false;
    };
    heading_statuses(text).is_some_and(|statuses| !statuses.is_empty())
        && split_entry(text).is_none()
}

fn is_clear(slug: &str) -> bool {
    style(bare(slug)).is_some_and(|(_, is_clear)| is_clear)
}

/// Outside tables, a word is a slug only if it is spelled like the page's other slugs, and names no field.
fn keep_plausible(found: &mut Findings, blocks: &[Lined<Block>]) {
    let mut fields: FxHashSet<String> = envelope::sample_keys(blocks);
    fields.extend(
        found
            .fields
            .keys()
            .map(|path| path.rsplit('.').next().unwrap_or(path).to_owned()),
    );
    for entry in found.entries.extract_if(.., |entry| {
        entry.origin != Origin::Row && fields.contains(&entry.slug)
    }) {
        found
            .fields
            .entry(entry.slug)
            .or_insert(entry.error.description.unwrap_or_default());
    }
    // Where tables list the errors, a stray line that looks like a slug is a piece of the prose around them.
    let in_tables: FxHashSet<String> = found
        .entries
        .iter()
        .filter(|entry| entry.origin == Origin::Row)
        .map(|entry| entry.slug.clone())
        .collect();
    found.entries.retain(|entry| {
        entry.origin != Origin::Line
            || in_tables.len() < 3
            || in_tables.contains(&entry.slug)
            || !entry.error.statuses.is_empty()
    });
    let mut votes: FxHashMap<Style, usize> = FxHashMap::default();
    for (entry, (style, is_clear)) in found
        .entries
        .iter()
        .filter_map(|entry| Some((entry, style(&entry.slug)?)))
    {
        *votes.entry(style).or_default() += if entry.origin == Origin::Row {
            4
        } else {
            usize::from(is_clear) * 2 + usize::from(!entry.error.statuses.is_empty())
        };
    }
    let most = votes.values().copied().max().unwrap_or(0);
    let has_other_source = found
        .entries
        .iter()
        .any(|entry| entry.origin != Origin::Item);
    let items = found
        .entries
        .iter()
        .filter(|entry| entry.origin == Origin::Item)
        .count();
    let listed: FxHashSet<String> = found
        .entries
        .iter()
        .filter(|entry| entry.origin != Origin::Item)
        .map(|entry| entry.slug.clone())
        .collect();
    found.entries.retain(|entry| {
        let is_usual = style(&entry.slug).is_none_or(|(style, _)| {
            most > 0 && votes.get(&style).is_some_and(|votes| votes * 3 >= most)
        });
        match entry.origin {
            Origin::Row => true,
            Origin::Heading | Origin::Line => {
                is_usual
                    || listed.contains(&entry.slug)
                        && is_clear(&entry.slug)
                        && !entry.error.statuses.is_empty()
            }
            // Advice often comes as a list of slugs that are defined elsewhere.
            Origin::Item => {
                is_usual
                    && !listed.contains(&entry.slug)
                    && (!entry.error.statuses.is_empty() || (!has_other_source && items >= 2))
            }
        }
    });
    for entry in found
        .entries
        .iter_mut()
        .filter(|entry| entry.error.statuses.is_empty())
    {
        entry.error.statuses = std::mem::take(&mut entry.inherited);
    }
}

/// Prose gives a slug its status by naming both together: "409 conflict", "`conflict` (409)".
fn add_mentioned_statuses(found: &mut Findings, blocks: &[Lined<Block>]) {
    pattern!(
        TOGETHER,
        r#"\b([45]\d\d) [`'"]?([\w.-]*\w)|([\w.-]*\w)[`'"]? \((?:HTTP )?([45]\d\d)\)"#
    );
    let mut mentioned: FxHashMap<&str, Vec<Status>> = FxHashMap::default();
    for (_, block) in blocks {
        let (Block::Paragraph(text) | Block::Item(text)) = block else {
            continue;
        };
        for pair in TOGETHER
            .iter()
            .flat_map(|pattern| pattern.captures_iter(text))
        {
            let [status, slug] = [[1, 4], [2, 3]].map(|groups| {
                groups
                    .iter()
                    .find_map(|group| pair.get(*group))
                    .map_or("", |group| group.as_str())
            });
            mentioned
                .entry(slug)
                .or_default()
                .extend(Status::parse(status));
        }
    }
    let given: FxHashSet<String> = found
        .entries
        .iter()
        .filter(|entry| !entry.error.statuses.is_empty())
        .map(|entry| entry.slug.clone())
        .collect();
    for entry in found
        .entries
        .iter_mut()
        .filter(|entry| !given.contains(&entry.slug))
    {
        entry.error.statuses = mentioned
            .get(entry.slug.as_str())
            .cloned()
            .unwrap_or_default();
        entry.error.statuses.sort();
        entry.error.statuses.dedup();
    }
}
