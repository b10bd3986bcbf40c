//! Works out what each column of a table is, from its name and from its cells.

use rustc_hash::FxHashSet;

use crate::draft::import::block::{Row, Table};
use crate::draft::import::known::Known;
use crate::draft::import::words::cell::{is_token, unquoted};
use crate::draft::import::words::label::{Label, SlugHint, is_header_row};
use crate::draft::import::words::pattern::Pattern;
use crate::draft::import::words::slug_line::SlugLine;
use crate::draft::import::words::spelling::{Style, is_capitalised_word, is_distinctive};
use crate::draft::import::words::statuses::{is_reason_phrase, starts_with_known_status};

const MAX_COLUMNS: usize = 64;
/// Smaller numbers are codes only in a column that is called so.
const SMALLEST_CODE: usize = 100;
/// Words in a column of slugs that name no error.
const FILLERS: [&str; 7] = ["n/a", "total", "sum", "none", "null", "any", "various"];

/// `1xx`, `40xxx` or `4000-4099`.
static RANGE_OF_CODES: Pattern = Pattern::new(concat!(
    r"^(?:\S*(?:\dxx+|[\d_-](?:xxx+|XXX+)|\d\dXX)|[A-Z]*-?\dXX",
    r"|\d+[01]`? ?[-–~～] ?`?\d+9)$",
));

static TYPE_NAME: Pattern = Pattern::new(
    r"(?i)^(?:string|int|integer|bool|boolean|object|array|number)(?:$| or |\s*[|(\[<,?])",
);

// Shares of a column's cells, in percent.
const SOME: usize = 30;
const HALF: usize = 50;
const MOST: usize = 60;

pub struct Columns<'t> {
    header: Option<&'t Row>,
    pub body: &'t [Row],
    /// By column. `None` where neither its name nor its cells tell.
    pub labels: Vec<Option<Label>>,
}

/// How well a column would do as the slug's. An earlier field outweighs the later ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SlugFitness {
    has_known_slugs: bool,
    is_named_slug: bool,
    has_known_style: bool,
    is_named_as_slug_field: bool,
    /// A column that tells the rows apart beats one of categories.
    tells_rows_apart: bool,
    /// Names beat numbers.
    has_distinctive_slugs: bool,
    hint: Option<SlugHint>,
}

impl<'t> Columns<'t> {
    pub fn of(table: &'t Table) -> Self {
        let mut header = table
            .header
            .as_ref()
            .filter(|row| row.filled_cells().next().is_some());
        let mut body = table.rows.as_slice();
        if header.is_none()
            && let [first, rest @ ..] = body
            && (is_header_row(first) || differs_like_header(first, rest))
        {
            header = Some(first);
            body = rest;
        }
        let widest_row = body.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let mut columns = Self {
            header,
            body,
            labels: vec![None; widest_row.min(MAX_COLUMNS)],
        };
        for column in 0..columns.labels.len() {
            columns.labels[column] = columns.label_of(column);
        }
        columns
    }

    pub fn name(&self, column: usize) -> &'t str {
        self.header.map_or("", |header| header.cell(column))
    }

    pub fn find(&self, label: Label) -> Option<usize> {
        self.labels.iter().position(|own| *own == Some(label))
    }

    /// The cells outweigh the name: "Code" often heads statuses, and "Status" sometimes slugs.
    fn label_of(&self, column: usize) -> Option<Label> {
        let label = Label::of(self.name(column));
        let has_statuses = self.percent(column, starts_with_known_status) > MOST;
        let has_sentences = self.percent(column, |cell| slugs_in_cell(cell).is_empty()) > HALF;
        match label {
            None | Some(Label::Slug(_)) if has_statuses => Some(Label::Status),
            Some(Label::Status)
                if self.percent(column, |cell| !slugs_in_cell(cell).is_empty()) > HALF =>
            {
                Some(Label::Slug(SlugHint::Weak))
            }
            Some(Label::Slug(hint)) if has_sentences && hint != SlugHint::Certain => {
                let is_reason = self.name(column).to_lowercase().contains("reason");
                Some(if is_reason {
                    Label::Cause
                } else {
                    Label::Title
                })
            }
            None if self.header.is_none() && has_sentences => Some(Label::Description),
            _ => label,
        }
    }

    /// Whether its first column is named so, or another one is a column of types.
    pub fn lists_fields(&self) -> bool {
        let has_types = (1..self.labels.len())
            .any(|column| self.percent(column, |cell| TYPE_NAME.is_match(cell)) > MOST);
        has_types || Label::of(self.name(0)) == Some(Label::Field)
    }

    /// Of columns that fit equally well, the first.
    pub fn slug_column(&self, known: &Known) -> Option<usize> {
        if self.lists_fields() {
            return None;
        }
        let mut best_column = None;
        let mut best_fitness = None;
        for column in 0..self.labels.len() {
            let fitness = self.slug_fitness(column, known);
            if fitness > best_fitness {
                best_column = Some(column);
                best_fitness = fitness;
            }
        }
        best_column
    }

    fn slug_fitness(&self, column: usize, known: &Known) -> Option<SlugFitness> {
        let slugs: Vec<&str> = self
            .body
            .iter()
            .flat_map(|row| slugs_in_cell(row.cell(column)))
            .collect();
        let is_named_slug = Label::of(self.name(column)) == Some(Label::Slug(SlugHint::Certain));
        let has_known_slugs = slugs.iter().any(|slug| known.is_slug(slug))
            || self.percent(column, |cell| known.is_slug(cell)) > MOST;
        let hint = match self.labels[column] {
            _ if is_named_slug => Some(SlugHint::Certain),
            Some(Label::Slug(hint)) => Some(hint),
            None => None,
            Some(Label::Title | Label::Example) if has_known_slugs => None,
            Some(_) => return None,
        };
        let distinctive = self.percent(column, |cell| {
            slugs_in_cell(cell).into_iter().any(is_distinctive)
        });
        let has_slugs = self.percent(column, |cell| {
            known.is_slug(cell) || !slugs_in_cell(cell).is_empty()
        });
        let names_statuses = self.percent(column, |cell| {
            is_reason_phrase(cell) && (cell.contains(' ') || is_capitalised_word(cell))
        });
        // The less the name says, the more the cells must.
        let is_vague = hint < Some(SlugHint::Fair) && distinctive < HALF && !has_known_slugs;
        if hint < Some(SlugHint::Strong) && !has_known_slugs && self.numbers_rows(column) {
            return None;
        }
        if !is_named_slug
            && (is_vague || has_slugs < HALF || (names_statuses > MOST && distinctive == 0))
        {
            return None;
        }
        Some(SlugFitness {
            has_known_slugs,
            is_named_slug,
            has_known_style: known.style.is_some()
                && Style::usual(slugs.iter().copied()) == known.style,
            is_named_as_slug_field: known.names_slug_field(self.name(column)),
            tells_rows_apart: self.tells_rows_apart(column),
            has_distinctive_slugs: distinctive >= SOME,
            hint,
        })
    }

    /// How many percent of the column's filled cells pass the test.
    pub fn percent(&self, column: usize, test: impl Fn(&str) -> bool) -> usize {
        let mut filled = 0;
        let mut passed = 0;
        for row in self.body {
            let cell = row.cell(column);
            if self.is_subheading(row) || !cell.contains(char::is_alphanumeric) {
                continue;
            }
            filled += 1;
            // Backticks around several slugs are not quotes around the whole.
            let whole = if cell.matches('`').count() > 2 {
                cell
            } else {
                unquoted(cell)
            };
            if test(whole) {
                passed += 1;
            }
        }
        passed * 100 / filled.max(1)
    }

    /// In a wider table, a row with one cell that is no slug.
    pub fn is_subheading(&self, row: &Row) -> bool {
        let is_slug = slugs_in_cell(row.cell(0))
            .iter()
            .any(|slug| !is_capitalised_word(slug));
        self.labels.len() > 1
            && row.filled_cells().count() == 1
            && !row.cell(0).is_empty()
            && !is_slug
    }

    /// Whether it has only small numbers, as a column such as "ID" or "#" does.
    fn numbers_rows(&self, column: usize) -> bool {
        let limit = self.body.len().max(SMALLEST_CODE);
        self.percent(column, |cell| {
            cell.parse::<usize>().is_ok_and(|number| number <= limit)
        }) == 100
    }

    /// Whether it has more than two different cells for every three rows.
    fn tells_rows_apart(&self, column: usize) -> bool {
        let different: FxHashSet<&str> = self.body.iter().map(|row| row.cell(column)).collect();
        different.len() * 3 > self.body.len() * 2
    }
}

/// One slug or a list of them, perhaps followed by a remark. Empty for anything else.
pub fn slugs_in_cell(cell: &str) -> Vec<&str> {
    let whole = unquoted(cell).trim_end_matches(':');
    if FILLERS.contains(&whole.to_lowercase().as_str()) || RANGE_OF_CODES.is_match(whole) {
        return Vec::new();
    }
    if is_token(whole) && whole.is_ascii() {
        if starts_with_known_status(whole) {
            return Vec::new();
        }
        return vec![whole];
    }
    match SlugLine::parse(cell) {
        Some(line) if line.is_plain_slug() && (!line.runs_on || has_short_remark(&line)) => {
            line.slugs
        }
        _ => Vec::new(),
    }
}

/// Whether the first row lacks what marks all the rows below as data. This needs no language.
fn differs_like_header(first: &Row, rest: &[Row]) -> bool {
    let is_data =
        |cell: &str| starts_with_known_status(cell) || Style::of(unquoted(cell)) == Style::Number;
    if rest.is_empty() || first.cells.iter().any(|cell| is_data(&cell.words)) {
        return false;
    }
    for (column, cell) in first.cells.iter().enumerate().take(MAX_COLUMNS) {
        let count =
            |test: &dyn Fn(&str) -> bool| rest.iter().filter(|row| test(row.cell(column))).count();
        let is_word = !is_token(unquoted(&cell.words))
            || !cell.words.is_ascii()
            || is_capitalised_word(&cell.words);
        let style = Style::of(unquoted(&cell.words));
        let is_unlike =
            |below: &str| is_distinctive(below) && (is_word || Style::of(unquoted(below)) != style);
        if !cell.words.is_empty()
            && (count(&is_data) * 2 > rest.len() || count(&is_unlike) * 2 > rest.len())
        {
            return true;
        }
    }
    false
}

/// As in `TOO_LATE *new*`. A longer rest is a sentence about the word.
fn has_short_remark(line: &SlugLine<'_>) -> bool {
    !line.rest.contains(' ') && Style::of(line.slugs[0]) != Style::Number
}
