//! Finds the errors, or the fields of the body, in a table.

mod columns;
mod rows;

use super::block::Row;
use super::contents::{CELL_SEPARATOR, PageContents};
use super::words::cell::unquoted;
use crate::model::http::Status;
use columns::Table;
use rows::read_rows;

/// Adds what the table lists to `contents`. `section_statuses` are those of the heading above.
pub fn read_table(rows: &[Row], section_statuses: &[Status], contents: &mut PageContents) {
    let table = Table::new(rows);
    if table.lists_fields() {
        read_fields(table.body, contents);
    } else if let Some(columns) = table.error_columns() {
        read_rows(table.body, &columns, section_statuses, contents);
    }
}

fn read_fields(rows: &[Row], contents: &mut PageContents) {
    for row in rows {
        let name = unquoted(row.cell(0)).to_owned();
        let other_cells = row.cells.get(1..).unwrap_or(&[]);
        contents
            .fields
            .insert(name, other_cells.join(CELL_SEPARATOR));
    }
}

#[cfg(test)]
mod tests {
    use super::read_table;
    use crate::draft::import::block::Row;
    use crate::draft::import::contents::PageContents;
    use crate::model::http::Status;

    /// Reads the table below a heading that gives the status 400.
    fn read(lines: &[&str]) -> PageContents {
        let mut rows = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            let cells = line.split('|').map(|cell| cell.trim().to_owned()).collect();
            rows.push(Row {
                line: index + 1,
                cells,
            });
        }
        let mut contents = PageContents::default();
        read_table(&rows, &[Status::new(400).unwrap()], &mut contents);
        contents
    }

    /// Each slug with its statuses.
    fn errors(contents: &PageContents) -> Vec<String> {
        let mut errors = Vec::new();
        for entry in &contents.entries {
            let codes: Vec<u16> = entry.error.statuses.iter().map(|s| s.code()).collect();
            errors.push(format!("{} {codes:?}", entry.slug));
        }
        errors
    }

    #[test]
    fn a_row_gives_its_cells_to_each_of_its_slugs() {
        let table = [
            "Code | Status | Retry | Fix",
            "busy, late | 502-503 | yes | Wait.",
        ];
        let contents = read(&table);
        assert_eq!(errors(&contents), ["busy [502, 503]", "late [502, 503]"]);
        let late = &contents.entries[1].error;
        assert_eq!(late.retryable, Some(true));
        assert_eq!(late.fix.as_deref(), Some("Wait."));
    }

    #[test]
    fn without_a_header_the_cells_tell_the_columns_apart() {
        let table = [
            "404 | not_found | No such item",
            "410 | long_gone | It was deleted",
        ];
        let contents = read(&table);
        assert_eq!(errors(&contents), ["not_found [404]", "long_gone [410]"]);
        assert_eq!(
            contents.entries[0].error.description.as_deref(),
            Some("No such item")
        );
    }

    #[test]
    fn a_column_of_statuses_is_no_column_of_slugs_whatever_its_name() {
        let table = ["Code | Type", "404 | not_found", "410 | long_gone"];
        let contents = read(&table);
        assert_eq!(errors(&contents), ["not_found [404]", "long_gone [410]"]);
    }

    #[test]
    fn names_beat_numbers_and_categories() {
        let table = [
            "Type | Code | Name",
            "card_error | 1001 | card_declined",
            "card_error | 1002 | card_expired",
        ];
        let contents = read(&table);
        assert_eq!(
            errors(&contents),
            ["card_declined [400]", "card_expired [400]"]
        );
    }

    #[test]
    fn a_row_with_only_a_status_heads_the_rows_below() {
        let table = [
            "Code | Meaning",
            "bad_input | Wrong",
            "404 Not Found |",
            "no_user | Gone",
        ];
        let contents = read(&table);
        assert_eq!(errors(&contents), ["bad_input [400]", "no_user [404]"]);
    }

    #[test]
    fn what_cannot_be_used_gets_a_remark() {
        let table = [
            "Slug | Status",
            "odd_one | varies",
            "see below | 404",
            " | 409",
            " | ",
        ];
        let contents = read(&table);
        assert_eq!(errors(&contents), ["odd_one []"]);
        let remarks: Vec<String> = contents
            .remarks
            .iter()
            .map(|remark| format!("{}: {}", remark.line, remark.text))
            .collect();
        let expected = [
            "2: `varies` is not an error status, so it was not used for `odd_one`",
            "3: this row was left out: `see below` is not a slug",
            "4: this row was left out: it has no slug, and starts with `409`",
        ];
        assert_eq!(remarks, expected);
    }

    #[test]
    fn a_column_of_types_makes_a_table_of_fields() {
        let table = ["Name | Type | Notes", "`request_id` | string | Optional"];
        let contents = read(&table);
        assert_eq!(contents.fields["request_id"], "string | Optional");
    }

    #[test]
    fn a_table_of_plain_statuses_lists_no_errors() {
        let contents = read(&["Status | Meaning", "404 | Not found"]);
        assert_eq!(errors(&contents), [""; 0]);
    }
}
