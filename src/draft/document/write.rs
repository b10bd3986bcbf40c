//! Writes a draft as a person would: short, in order, and with its guesses marked.

use std::fmt::Write;

use super::policy::DraftPolicy;
use super::{Draft, DraftError};
use crate::model::catalog::{Envelope, FieldRole, Slug, SlugCase};
use crate::text::syntax::Literal;
use crate::text::words::printable;

const LINE_WIDTH: usize = 100;

fn text(text: impl ToString) -> String {
    Literal::text(text).inline(false)
}

fn comment(remarks: &[String]) -> String {
    if remarks.is_empty() {
        String::new()
    } else {
        format!("  # {}", printable(&remarks.join("; ")))
    }
}

impl Draft {
    pub(super) fn envelopes_to_yaml(&self) -> String {
        format!(
            "errlint: 1\n{}{}",
            self.envelope_section(),
            self.operations_section()
        )
    }

    pub fn to_yaml(&self) -> String {
        let mut yaml =
            "# The error catalog, drafted by `errlint init`. Check what is marked as a guess.\nerrlint: 1\n\n"
                .to_owned();
        yaml.push_str(&self.envelope_section());
        if let Some(case) = self.slug_case() {
            let _ = write!(yaml, "\nslug_case: {}\n", case.name());
        }
        let policies = self.policies();
        yaml.push_str(
            "\n# Whether a client may retry. An exact status beats its class.\nstatuses:\n",
        );
        policies
            .iter()
            .for_each(|policy| write_policy(&mut yaml, policy));
        if self.errors.is_empty() {
            yaml.push_str(
                "\n# No slugs were found. Once they are listed here, the spec is held to them \
                too.\n# errors:\n#   not_found: { status: 404, title: Not found }\n",
            );
        } else {
            yaml.push_str("\nerrors:\n");
        }
        let mut errors: Vec<_> = self.errors.iter().collect();
        errors
            .sort_by_key(|(_, error)| (error.statuses.is_empty(), error.statuses.first().copied()));
        for (index, (slug, error)) in errors.iter().enumerate() {
            if error.statuses.is_empty() && (index == 0 || !errors[index - 1].1.statuses.is_empty())
            {
                yaml.push_str("  # No status was found for these. Add each one's `status`.\n");
            }
            write_error(&mut yaml, slug, error, &policies);
        }
        yaml + &self.operations_section()
    }

    fn envelope_section(&self) -> String {
        let envelope = &self.envelope;
        let preset = envelope
            .preset
            .and_then(Envelope::preset)
            .unwrap_or_default();
        let mut lines: Vec<String> = envelope
            .preset
            .map(|name| format!("preset: {name}"))
            .into_iter()
            .collect();
        if envelope.media_types != preset.media_types && !envelope.media_types.is_empty() {
            lines.push(format!("media_type: {}", text(&envelope.media_types[0])));
        }
        for (part, path) in FieldRole::ALL
            .into_iter()
            .filter_map(|part| Some((part, envelope.path_of(part)?)))
        {
            let remark = if part == FieldRole::Slug {
                "  # guess: the field that clients switch on"
            } else {
                ""
            };
            lines.extend(
                (preset.path_of(part) != Some(path))
                    .then(|| format!("{}: {}{remark}", part.key(), text(path))),
            );
        }
        if !envelope.slug_format.is_plain() {
            lines.push(format!("slug_format: {}", text(&envelope.slug_format)));
        }
        let is_implied = |field: &&crate::model::catalog::Field| {
            preset
                .field(&field.path)
                .is_some_and(|own| own.required == field.required)
        };
        let fields: Vec<_> = envelope
            .fields
            .iter()
            .filter(|field| !is_implied(field))
            .collect();
        lines.extend((!fields.is_empty()).then(|| "fields:".to_owned()));
        // A key that starts with `x-` would be taken for the user's own.
        let name = |path: String| {
            if path.starts_with("x-") {
                format!("\\{path}")
            } else {
                path
            }
        };
        lines.extend(fields.iter().map(|field| {
            format!(
                "  {}: {}",
                text(name(field.path.to_string())),
                field.type_text()
            )
        }));
        let remarks: String = self
            .envelope_remarks
            .iter()
            .map(|remark| format!("# {}\n", printable(remark)))
            .collect();
        match (&lines[..], envelope.preset) {
            ([], _) => format!("{remarks}envelope: {{}}\n"),
            ([_], Some(name)) => format!("{remarks}envelope: {name}\n"),
            _ => format!("{remarks}envelope:\n  {}\n", lines.join("\n  ")),
        }
    }

    fn operations_section(&self) -> String {
        if self.oauth_paths.is_empty() {
            return String::new();
        }
        let paths =
            Literal::List(self.oauth_paths.iter().map(Literal::text).collect()).inline(false);
        format!(
            "\noperations:\n  - match: {paths}\n    envelope: oauth2  # these answer as OAuth 2.0 prescribes\n"
        )
    }

    /// The case that nine slugs in ten have.
    fn slug_case(&self) -> Option<SlugCase> {
        let slugs: Vec<&Slug> = self
            .errors
            .keys()
            .filter(|slug| !slug.is_integer())
            .collect();
        let counts = SlugCase::NAMED
            .into_iter()
            .map(|case| (slugs.iter().filter(|slug| case.accepts(slug)).count(), case));
        counts
            .rev()
            .max_by_key(|(count, _)| *count)
            .filter(|(count, _)| *count >= 2 && count * 10 >= slugs.len() * 9)
            .map(|(_, case)| case)
    }
}

fn write_policy(yaml: &mut String, policy: &DraftPolicy) {
    let answer = policy
        .retryable
        .map_or("varies".to_owned(), |answer| answer.to_string());
    let headers = if policy.has_retry_after {
        ", headers: [Retry-After]"
    } else {
        ""
    };
    let _ = writeln!(
        yaml,
        "  {}: {{ retryable: {answer}{headers} }}{}",
        policy.key,
        if policy.is_guess {
            "  # guess, from the status alone"
        } else {
            ""
        }
    );
}

fn write_error(yaml: &mut String, slug: &Slug, error: &DraftError, policies: &[DraftPolicy]) {
    let mut entries = Vec::new();
    match &error.statuses[..] {
        [] => {}
        [status] => entries.push(("status", status.to_string())),
        several => entries.push((
            "status",
            Literal::List(several.iter().map(Literal::bare).collect()).inline(false),
        )),
    }
    let is_inherited = |status: &crate::model::http::Status| {
        policies
            .iter()
            .all(|policy| policy.key != status.to_string() || policy.retryable.is_some())
    };
    let needs_own = error.statuses.is_empty() || !error.statuses.iter().all(is_inherited);
    entries.extend(
        error
            .retryable
            .filter(|_| needs_own)
            .map(|answer| ("retryable", answer.to_string())),
    );
    let texts = [
        ("title", &error.title),
        ("description", &error.description),
        ("example", &error.example),
        ("cause", &error.cause),
        ("fix", &error.fix),
    ];
    entries.extend(
        texts
            .into_iter()
            .filter_map(|(key, value)| Some((key, text(value.as_ref()?)))),
    );
    entries.extend(
        error
            .is_deprecated
            .then(|| ("deprecated", "true".to_owned())),
    );
    let name = if slug.is_integer() {
        slug.to_string()
    } else {
        text(slug)
    };
    let pairs: Vec<String> = entries
        .iter()
        .map(|(key, value)| format!("{key}: {value}"))
        .collect();
    let (one_line, remark) = (pairs.join(", "), comment(&error.remarks));
    let _ = match name.len() + one_line.len() + 8 {
        _ if pairs.is_empty() => writeln!(yaml, "  {name}: {{}}{remark}"),
        0..=LINE_WIDTH => writeln!(yaml, "  {name}: {{ {one_line} }}{remark}"),
        _ => writeln!(yaml, "  {name}:{remark}\n    {}", pairs.join("\n    ")),
    };
}
