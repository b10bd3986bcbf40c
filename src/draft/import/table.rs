//! Finds the errors in a table, by its header and by what its columns hold.

use super::cells::{bare, heading_statuses, is_token, prose, statuses, style, yes_or_no};
use super::{Entry, Findings, Lined, Origin};
use crate::draft::document::DraftError;
use crate::model::http::Status;
use crate::text::words::quote;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// With how surely the name says so.
    Slug(usize),
    Status,
    Retryable,
    Title,
    Description,
    Example,
    Cause,
    Fix,
    Deprecated,
    /// The table lists fields, headers or parameters.
    Field,
}

/// What a column's header, or a label such as "Cause:", says that it holds.
pub fn role(header: &str) -> Option<Role> {
    let name: String = header
        .chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect();
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    Some(
        match name.trim_start_matches("api").trim_start_matches("error") {
            _ if name.is_empty()
                || name.len() > 28
                || header.contains('_')
                    && style(bare(header)).is_some()
                    && !has(&["code", "type", "http", "name", "message"]) =>
            {
                return None;
            }
            _ if has(&["slug"]) => Role::Slug(4),
            "code" | "codes" => Role::Slug(3),
            "" | "type" | "id" | "key" | "identifier" | "problemtype" | "typeuri" | "constant"
            | "exception" => Role::Slug(2),
            "name" | "reason" | "value" => Role::Slug(1),
            "field" | "fields" | "fieldname" | "header" | "headers" | "parameter" | "param"
            | "property" | "attribute" | "member" => Role::Field,
            "status" | "statuses" | "statuscode" | "statuscodes" | "responsecode" => Role::Status,
            _ if name.starts_with("http") => Role::Status,
            _ if has(&["retry", "retri", "transient"]) && !has(&["after", "reason"]) => {
                Role::Retryable
            }
            "title" | "summary" | "label" => Role::Title,
            "deprecated" => Role::Deprecated,
            _ if has(&["prefix", "suffix"]) => return None,
            _ if has(&["cause"])
                || ["when", "why", "trigger"]
                    .iter()
                    .any(|word| name.starts_with(word)) =>
            {
                Role::Cause
            }
            _ if has(&[
                "fix",
                "action",
                "guidance",
                "resol",
                "solution",
                "remed",
                "whattodo",
                "recommend",
                "suggest",
                "handl",
            ]) =>
            {
                Role::Fix
            }
            _ if has(&["message", "example"]) => Role::Example,
            _ if has(&["descr", "mean", "detail", "expla", "note"]) => Role::Description,
            _ => return None,
        },
    )
}

pub fn is_header(cells: &[String]) -> bool {
    let named = cells.iter().filter(|cell| role(cell).is_some()).count();
    let holds_data = cells.iter().any(|cell| {
        !statuses(cell).is_empty()
            || (role(cell).is_none() && cell.contains('_') && !cell.contains(' ') && named < 2)
    });
    !holds_data
        && cells
            .iter()
            .any(|cell| matches!(role(cell), Some(Role::Slug(_) | Role::Status | Role::Field)))
        && (named >= 2 || cells.len() <= 3)
}

/// Puts a labelled text in its place. The first of each kind stands.
pub fn assign(error: &mut DraftError, role: Role, text: &str) {
    let slot = match role {
        Role::Status if error.statuses.is_empty() => {
            return error.statuses = statuses(text)
                .into_iter()
                .filter(|status| status.is_error())
                .collect();
        }
        Role::Retryable => return error.retryable = error.retryable.or(yes_or_no(text)),
        Role::Deprecated => return error.is_deprecated |= yes_or_no(text) == Some(true),
        Role::Title => &mut error.title,
        Role::Description => &mut error.description,
        Role::Example => &mut error.example,
        Role::Cause => &mut error.cause,
        Role::Fix => &mut error.fix,
        Role::Slug(_) | Role::Status | Role::Field => return,
    };
    *slot = slot.take().or_else(|| prose(text));
}

type Row = Lined<Vec<String>>;

fn cell(row: &Row, column: usize) -> &str {
    row.1.get(column).map_or("", |cell| cell.trim())
}

/// `section` is the statuses of the heading above. Returns whether it was a table of errors or fields.
pub fn read(rows: &[Row], section: &[Status], found: &mut Findings) -> bool {
    let header = rows
        .first()
        .filter(|(_, cells)| is_header(cells))
        .map_or(&[][..], |(_, cells)| cells);
    let rows = &rows[usize::from(!header.is_empty())..];
    let width = rows
        .iter()
        .map(|(_, cells)| cells.len())
        .max()
        .unwrap_or(0)
        .min(64);
    let mut roles: Vec<Option<Role>> = (0..width)
        .map(|column| header.get(column).and_then(|name| role(name)))
        .collect();
    let share = |column: usize, test: &dyn Fn(&str) -> bool| {
        let cells = || {
            rows.iter()
                .filter(|row| row.1.len() > 1 || width == 1)
                .map(|row| bare(cell(row, column)))
                .filter(|cell| !cell.is_empty())
        };
        cells().filter(|cell| test(cell)).count() * 100 / cells().count().max(1)
    };
    let is_type = |cell: &str| {
        ["string", "integer", "boolean", "object", "array", "number"]
            .iter()
            .any(|name| cell.to_lowercase().starts_with(name))
    };
    if roles.first() == Some(&Some(Role::Field))
        || (1..width).any(|column| share(column, &is_type) > 60)
    {
        found.fields.extend(rows.iter().map(|row| {
            (
                bare(cell(row, 0)).to_owned(),
                row.1.get(1..).unwrap_or_default().join(" | "),
            )
        }));
        return true;
    }
    let is_statuses = |column: &usize| {
        share(*column, &|cell| {
            heading_statuses(cell).is_some() && cell.starts_with(|c: char| c.is_ascii_digit())
        }) > 60
    };
    if let Some(column) = (0..width)
        .find(|column| matches!(roles[*column], None | Some(Role::Slug(_))) && is_statuses(column))
        .filter(|_| !roles.contains(&Some(Role::Status)))
    {
        roles[column] = Some(Role::Status);
    }
    let is_filled = |column: usize| {
        rows.iter()
            .filter(|row| !cell(row, column).is_empty())
            .count()
            * 10
            >= rows.len() * 8
    };
    // A name beats a number, and a column that tells its rows apart beats one of categories.
    let fitness = |column: usize| {
        let distinct = rows
            .iter()
            .map(|row| cell(row, column))
            .collect::<rustc_hash::FxHashSet<_>>()
            .len()
            * 3
            > rows.len() * 2;
        let unmistakable = share(column, &|cell| {
            style(first_word(cell)).is_some_and(|(_, is_clear)| is_clear)
        });
        match roles[column] {
            Some(Role::Slug(4)) => Some((true, true, 4)),
            Some(Role::Slug(rank))
                if share(column, &|cell| !slugs_in(cell).is_empty()) >= 50
                    && (rank > 1 || unmistakable >= 50) =>
            {
                Some((distinct, unmistakable >= 30, rank))
            }
            None | Some(Role::Status)
                if unmistakable >= 50 && is_filled(column) && share(column, &is_token) >= 60 =>
            {
                Some((distinct, true, 0))
            }
            _ => None,
        }
    };
    let Some((_, slug_column)) = (0..width)
        .rev()
        .filter_map(|column| Some((fitness(column)?, column)))
        .max_by_key(|(fitness, _)| *fitness)
    else {
        return false;
    };
    let takes_any = roles[slug_column] == Some(Role::Slug(4));
    for (column, role) in roles.iter_mut().enumerate() {
        *role = match *role {
            _ if column == slug_column => None,
            Some(Role::Slug(_)) if share(column, &is_token) < 50 => {
                Some(if header[column].to_lowercase().contains("reason") {
                    Role::Cause
                } else {
                    Role::Title
                })
            }
            None if header.is_empty() && share(column, &|cell| cell.contains(' ')) > 60 => {
                Some(Role::Description)
            }
            other => other,
        };
    }
    read_rows(rows, &roles, (slug_column, takes_any), section, found);
    true
}

fn read_rows(
    rows: &[Row],
    roles: &[Option<Role>],
    (slug_column, takes_any): (usize, bool),
    section: &[Status],
    found: &mut Findings,
) {
    let mut section = section.to_vec();
    for row in rows.iter().filter(|row| !is_header(&row.1)) {
        let written = cell(row, slug_column);
        let filled: Vec<&String> = row
            .1
            .iter()
            .filter(|cell| !cell.trim().is_empty())
            .collect();
        if let Some(statuses) = filled
            .first()
            .filter(|_| filled.len() == 1)
            .and_then(|only| heading_statuses(only))
            .filter(|_| !roles.contains(&Some(Role::Status)))
        {
            section = statuses;
            continue;
        }
        let is_marked =
            written.starts_with('`') && written.ends_with('`') || written.contains(['|', '<']);
        let slugs = Some(slugs_in(written))
            .filter(|slugs| !(slugs.is_empty() && takes_any && is_marked))
            .unwrap_or_else(|| vec![bare(written)]);
        if slugs.is_empty() && !filled.is_empty() {
            let why = if written.is_empty() {
                format!(
                    "it has no slug, and starts with {}",
                    quote(filled[0].trim())
                )
            } else {
                format!("{} is not a slug", quote(bare(written)))
            };
            found
                .remarks
                .push((row.0, format!("this row was left out: {why}")));
        }
        let mut error = DraftError {
            is_deprecated: written.to_lowercase().contains("(deprecated"),
            ..DraftError::default()
        };
        for (role, text) in roles
            .iter()
            .enumerate()
            .filter_map(|(column, role)| Some(((*role)?, cell(row, column))))
            .filter(|_| !slugs.is_empty())
        {
            assign(&mut error, role, text);
            let is_lost = (role == Role::Status && error.statuses.is_empty())
                || (role == Role::Retryable && error.retryable.is_none());
            if is_lost && text.contains(char::is_alphanumeric) {
                let what = if role == Role::Status {
                    "an error status"
                } else {
                    "a yes or a no"
                };
                found.remarks.push((
                    row.0,
                    format!(
                        "{} is not {what}, so it was not used for {}",
                        quote(text),
                        quote(slugs[0])
                    ),
                ));
            }
        }
        if error.statuses.is_empty() && !roles.contains(&Some(Role::Status)) {
            error.statuses = section.clone();
        }
        found.entries.extend(slugs.into_iter().map(|slug| Entry {
            line: row.0,
            origin: Origin::Row,
            slug: slug.to_owned(),
            error: error.clone(),
            inherited: Vec::new(),
        }));
    }
}

fn first_word(cell: &str) -> &str {
    bare(cell.split([' ', ',']).next().unwrap_or_default())
}

/// A cell's slugs: one, or several with commas between them, perhaps with a remark in brackets.
fn slugs_in(cell: &str) -> Vec<&str> {
    let names = cell
        .split(" (")
        .next()
        .unwrap_or_default()
        .split([',', '\n'])
        .flat_map(|part| part.split(" / "))
        .map(bare);
    let slugs: Vec<&str> = names.collect();
    if slugs.iter().all(|slug| {
        is_token(slug) && !["n/a", "total", "sum"].contains(&slug.to_lowercase().as_str())
    }) {
        slugs
    } else {
        Vec::new()
    }
}
