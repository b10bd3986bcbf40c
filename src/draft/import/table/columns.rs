//! Works out what each column of a table is, from its name and from its cells.

use rustc_hash::FxHashSet;

use crate::draft::import::block::Row;
use crate::draft::import::words::cell::{is_token, slugs_in, unquoted};
use crate::draft::import::words::label::{Label, SlugHint, is_header_row};
use crate::draft::import::words::spelling::is_distinctive_slug;
use crate::draft::import::words::statuses::is_status_heading;

const MAX_COLUMNS: usize = 64;
const TYPE_NAMES: [&str; 6] = ["string", "integer", "boolean", "object", "array", "number"];

// Shares of a column's cells, in percent.
const SOME: usize = 30;
const HALF: usize = 50;
const MOST: usize = 60;
const NEARLY_ALL: usize = 80;

pub struct Table<'r> {
    /// Empty if the table has none.
    header: &'r [String],
    pub body: &'r [Row],
    width: usize,
}

/// What the columns of a table of errors are.
pub struct ErrorColumns {
    pub slug_column: usize,
    /// Whether the header says "slug" outright.
    pub is_slug_column_certain: bool,
    /// By column. `None` for the slug's, and for those that are not used.
    pub labels: Vec<Option<Label>>,
}

/// How well a column would do as the slug's. An earlier field outweighs the later ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SlugFitness {
    /// A column that tells the rows apart beats one of categories.
    tells_rows_apart: bool,
    /// Names beat numbers.
    has_distinctive_slugs: bool,
    hint: Option<SlugHint>,
}

impl<'r> Table<'r> {
    pub fn new(rows: &'r [Row]) -> Self {
        let mut header: &[String] = &[];
        let mut body = rows;
        if let [first, rest @ ..] = rows
            && is_header_row(&first.cells)
        {
            header = &first.cells;
            body = rest;
        }
        let widest_row = body.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        Self {
            header,
            body,
            width: widest_row.min(MAX_COLUMNS),
        }
    }

    /// Whether its first column is named so, or another one is a column of types.
    pub fn lists_fields(&self) -> bool {
        if self.width > 0 && self.header_label(0) == Some(Label::Field) {
            return true;
        }
        (1..self.width).any(|column| self.percent(column, starts_with_type) > MOST)
    }

    /// `None` if no column has slugs.
    pub fn error_columns(&self) -> Option<ErrorColumns> {
        let mut labels: Vec<_> = (0..self.width)
            .map(|column| self.header_label(column))
            .collect();
        if let Some(column) = self.unnamed_status_column(&labels) {
            labels[column] = Some(Label::Status);
        }
        let slug_column = self.slug_column(&labels)?;
        let is_slug_column_certain = labels[slug_column] == Some(Label::Slug(SlugHint::Certain));
        for (column, label) in labels.iter_mut().enumerate() {
            if column == slug_column {
                *label = None;
            } else if let Some(prose_label) = self.prose_label(column, *label) {
                *label = Some(prose_label);
            }
        }
        Some(ErrorColumns {
            slug_column,
            is_slug_column_certain,
            labels,
        })
    }

    fn header_label(&self, column: usize) -> Option<Label> {
        Label::of(self.header.get(column)?)
    }

    /// Where no column is named as the status, one that has statuses. It is often named "Code".
    fn unnamed_status_column(&self, labels: &[Option<Label>]) -> Option<usize> {
        if labels.contains(&Some(Label::Status)) {
            return None;
        }
        (0..self.width).find(|&column| {
            labels[column].is_none_or(Label::is_slug)
                && self.percent(column, starts_with_status) > MOST
        })
    }

    /// Of columns that fit equally well, the first.
    fn slug_column(&self, labels: &[Option<Label>]) -> Option<usize> {
        let mut best_column = None;
        let mut best_fitness = None;
        for (column, &label) in labels.iter().enumerate() {
            let fitness = self.slug_fitness(column, label);
            if fitness > best_fitness {
                best_column = Some(column);
                best_fitness = fitness;
            }
        }
        best_column
    }

    fn slug_fitness(&self, column: usize, label: Option<Label>) -> Option<SlugFitness> {
        let hint = match label {
            Some(Label::Slug(hint)) => Some(hint),
            // Some APIs call the slug "status".
            None | Some(Label::Status) => None,
            Some(_) => return None,
        };
        if hint == Some(SlugHint::Certain) {
            return Some(SlugFitness {
                tells_rows_apart: true,
                has_distinctive_slugs: true,
                hint,
            });
        }

        // The less the name says, the more the cells must.
        let distinctive = self.percent(column, starts_with_distinctive_slug);
        if hint.is_none_or(|hint| hint == SlugHint::Weak) && distinctive < HALF {
            return None;
        }
        let has_slugs = if hint.is_some() {
            self.percent(column, |cell| !slugs_in(cell).is_empty()) >= HALF
        } else {
            self.is_nearly_full(column) && self.percent(column, is_token) >= MOST
        };
        if !has_slugs {
            return None;
        }
        Some(SlugFitness {
            tells_rows_apart: self.tells_rows_apart(column),
            has_distinctive_slugs: distinctive >= SOME,
            hint,
        })
    }

    /// The label for a column that has sentences, though its name suggests slugs or is missing.
    fn prose_label(&self, column: usize, label: Option<Label>) -> Option<Label> {
        if self.header.is_empty() {
            if label.is_none() && self.percent(column, |cell| cell.contains(' ')) > MOST {
                return Some(Label::Description);
            }
            return None;
        }
        if !label?.is_slug() || self.percent(column, is_token) >= HALF {
            return None;
        }
        if self.header[column].to_lowercase().contains("reason") {
            Some(Label::Cause)
        } else {
            Some(Label::Title)
        }
    }

    /// How many percent of the column's filled cells pass the test.
    fn percent(&self, column: usize, test: impl Fn(&str) -> bool) -> usize {
        let mut filled = 0;
        let mut passed = 0;
        for row in self.body {
            // In a wider table, a row of one cell is a subheading.
            let is_subheading = row.cells.len() <= 1 && self.width > 1;
            let cell = unquoted(row.cell(column));
            if is_subheading || cell.is_empty() {
                continue;
            }
            filled += 1;
            if test(cell) {
                passed += 1;
            }
        }
        passed * 100 / filled.max(1)
    }

    fn is_nearly_full(&self, column: usize) -> bool {
        let filled = self.body.iter().filter(|row| !row.cell(column).is_empty());
        filled.count() * 100 >= self.body.len() * NEARLY_ALL
    }

    /// Whether it has more than two different cells for every three rows.
    fn tells_rows_apart(&self, column: usize) -> bool {
        let different: FxHashSet<&str> = self.body.iter().map(|row| row.cell(column)).collect();
        different.len() * 3 > self.body.len() * 2
    }
}

fn starts_with_type(cell: &str) -> bool {
    let cell = cell.to_lowercase();
    TYPE_NAMES.iter().any(|name| cell.starts_with(name))
}

fn starts_with_status(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit()) && is_status_heading(cell)
}

fn starts_with_distinctive_slug(cell: &str) -> bool {
    cell.split([' ', ','])
        .next()
        .is_some_and(is_distinctive_slug)
}
