//! Reads a table that has a column of codes.

use rustc_hash::FxHashSet;

use super::words::{
    ListedCode, bare, error_statuses_in, is_distinctive, is_number, is_token, leading_status,
};
use crate::text::words::fold;

const MOST_COLUMNS: usize = 16;

/// What a column's name says of it. Of two columns that could hold the code, the greater does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Heading {
    /// Such as "Field" or "Header": the table is not about errors.
    OtherNames,
    Prose,
    Unknown,
    /// Such as "Type" or "Name".
    PossiblyCode,
    Code,
}

impl Heading {
    fn of(cell: &str) -> Self {
        let name = fold(bare(cell));
        let name = name.trim_start_matches("api").trim_start_matches("error");
        match name {
            "" | "code" | "codes" | "slug" | "id" | "number" | "subcode" | "reasoncode" => {
                Self::Code
            }
            "type" | "name" | "reason" | "value" | "key" | "identifier" | "problemtype" => {
                Self::PossiblyCode
            }
            "field" | "fields" | "fieldname" | "keys" | "header" | "headers" | "parameter"
            | "param" | "property" | "attribute" | "member" | "scope" => Self::OtherNames,
            "description" | "message" | "meaning" | "example" | "text" | "title" | "detail"
            | "details" => Self::Prose,
            _ => Self::Unknown,
        }
    }
}

/// Whether the first row has a name such as "Error code".
pub fn has_error_column(rows: &[Vec<String>]) -> bool {
    let mut names = rows.first().into_iter().flatten();
    names.any(|name| fold(name).contains("error") && Heading::of(name) == Heading::Code)
}

pub fn codes_in_table(rows: &[Vec<String>]) -> Vec<ListedCode> {
    let table = Table::new(rows);
    let Some(code_column) = table.code_column() else {
        return Vec::new();
    };
    let status_column = (0..table.width).find(|column| table.holds_statuses(*column));
    let mut codes = Vec::new();
    for row in table.body {
        let status_cell = status_column.map_or("", |column| cell(row, column));
        let is_success = leading_status(status_cell).is_some_and(|status| !status.is_error());
        let code = code_in(cell(row, code_column));
        if is_token(code) && !is_success && !matches!(fold(code).as_str(), "success" | "ok") {
            codes.push(ListedCode {
                code: code.to_owned(),
                statuses: error_statuses_in(status_cell),
            });
        }
    }
    codes
}

struct Table<'r> {
    /// Empty if it has none.
    header: &'r [String],
    body: &'r [Vec<String>],
    width: usize,
}

impl<'r> Table<'r> {
    fn new(rows: &'r [Vec<String>]) -> Self {
        let width = rows.first().map_or(0, Vec::len).min(MOST_COLUMNS);
        match rows {
            [first, body @ ..] if is_header(first) => Self {
                header: first,
                body,
                width,
            },
            _ => Self {
                header: &[],
                body: rows,
                width,
            },
        }
    }

    fn heading(&self, column: usize) -> Heading {
        match self.header.get(column) {
            Some(name) if !name.is_empty() => Heading::of(name),
            _ => Heading::Unknown,
        }
    }

    /// A column that tells the rows apart beats one of categories, and names beat numbers.
    fn code_column(&self) -> Option<usize> {
        // One line with a bar in it is a sentence.
        if self.heading(0) == Heading::OtherNames || (self.header.is_empty() && self.body.len() < 2)
        {
            return None;
        }
        let columns = (0..self.width)
            .rev()
            .filter(|column| self.may_hold_codes(*column));
        columns.max_by_key(|&column| {
            (
                self.tells_rows_apart(column),
                self.heading(column),
                !self.most(column, is_number),
            )
        })
    }

    fn may_hold_codes(&self, column: usize) -> bool {
        if self.holds_statuses(column) {
            return false;
        }
        match self.heading(column) {
            Heading::Code => self.most(column, is_token),
            Heading::PossiblyCode | Heading::Unknown => self.most(column, is_distinctive),
            Heading::Prose | Heading::OtherNames => false,
        }
    }

    fn holds_statuses(&self, column: usize) -> bool {
        self.most(column, |text| {
            leading_status(text)
                .is_some_and(|status| status.reason().is_some() || status.code() / 100 == 2)
        })
    }

    fn tells_rows_apart(&self, column: usize) -> bool {
        let different: FxHashSet<&str> = self.body.iter().map(|row| cell(row, column)).collect();
        different.len() * 3 > self.body.len() * 2
    }

    fn most(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let passing = self
            .body
            .iter()
            .filter(|row| test(code_in(cell(row, column))));
        passing.count() * 2 > self.body.len()
    }
}

fn is_header(row: &[String]) -> bool {
    row.iter()
        .any(|name| !name.is_empty() && Heading::of(name) != Heading::Unknown)
        || row
            .iter()
            .all(|name| !is_distinctive(bare(name)) && leading_status(name).is_none())
}

fn cell(row: &[String], column: usize) -> &str {
    row.get(column).map_or("", String::as_str)
}

/// Without a remark in brackets, or the target of a link.
fn code_in(cell: &str) -> &str {
    let end = cell.find(" (").or(cell.find("](")).unwrap_or(cell.len());
    bare(&cell[..end])
}
