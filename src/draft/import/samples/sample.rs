//! Finds the error bodies among the JSON that a page shows.

use super::scan::{SampleField, objects_in};
use crate::draft::import::block::Text;
use crate::draft::import::claim::Claim;
use crate::draft::import::outline::{Content, Outline, SectionId};
use crate::draft::import::words::pattern::Pattern;
use crate::draft::import::words::statuses::statuses_of_heading;
use crate::draft::import::words::topic::Topic;
use crate::draft::infer::NameClass;
use crate::model::catalog::{FieldPath, Types};
use crate::model::http::Status;
use crate::model::listing::StatedStatuses;
use crate::text::words::fold;

const MAX_SAMPLES: usize = 5000;
/// A sample with a field of one of these names may be an error body.
#[rustfmt::skip]
const ERROR_FIELD_NAMES: [&str; 9] = [
    "error", "errors", "errorcode", "errortype", "errcode", "code", "message", "msg", "detail",
];
const STATUS_FIELD_NAMES: [&str; 6] = [
    "status",
    "statuscode",
    "httpstatus",
    "httpstatuscode",
    "httpcode",
    "code",
];

/// `HTTP/1.1 404 Not Found`, or a comment such as `// 404`.
static STATUS_LINE: Pattern = Pattern::new(concat!(
    r"(?m)^\s*(?:<? ?HTTP(?:/[\d.]+)?|Status:|(?://|#)[^\n0-9]{0,24}?)",
    r"\s*(?<status>[2-5][0-9]{2})\b",
));
static REQUEST: Pattern = Pattern::new(r"(?m)^\W*(?:curl|POST|PUT|PATCH) ");

/// A JSON object that looks like an error's body.
pub struct Sample {
    pub section: SectionId,
    /// The index of its part in the outline.
    pub part: usize,
    /// At every depth, in the order in which they are written.
    pub fields: Vec<SampleField>,
    /// The status that it is shown with, in a field of its own or in the line above it.
    pub status: Option<Claim<StatedStatuses>>,
}

impl Sample {
    pub fn field(&self, path: &FieldPath) -> Option<&SampleField> {
        self.fields.iter().find(|field| field.path == *path)
    }

    fn has_field_named(&self, names: &[&str]) -> bool {
        self.fields
            .iter()
            .any(|field| names.contains(&fold(field.path.name()).as_str()))
    }

    /// Deeper fields, such as `error.details.status`, are about something else.
    fn own_status(&self) -> Option<Claim<StatedStatuses>> {
        for field in &self.fields {
            let steps = field.path.steps();
            let is_shallow = steps.len() == 1 || !field.path.to_string().contains("detail");
            let status = Status::parse(&field.value.words);
            if is_shallow
                && STATUS_FIELD_NAMES.contains(&fold(field.path.name()).as_str())
                && status.is_some_and(|status| status.reason().is_some() || status.code() == 200)
            {
                return Claim::of_statuses(&field.value, &field.value.words);
            }
        }
        None
    }

    /// Outside the parts that are about errors, it must say that it is one.
    fn is_error_body(&self, outline: &Outline) -> bool {
        let section = &outline.sections[self.section];
        let is_success = match &self.status {
            Some(claim) => claim.statuses().is_empty(),
            None => section.is_about_success(),
        };
        let says_success = self.fields.iter().any(|field| {
            matches!(field.path.name(), "success" | "ok") && field.value.words == "true"
        });
        if is_success || says_success || section.topic == Topic::NeverSent {
            return false;
        }
        if section.topic == Topic::Errors || self.status.is_some() {
            return self.has_field_named(&ERROR_FIELD_NAMES) || self.has_field_named(&["title"]);
        }
        self.fields.iter().any(|field| {
            field.path.steps().len() == 1 && field.path.name().to_lowercase().starts_with("err")
        })
    }
}

/// Whether a body on the page, even a success's, has a number as its code.
pub fn shows_numeric_code(outline: &Outline) -> bool {
    for (index, part) in outline.parts.iter().enumerate() {
        let Content::Code { info, code } = &part.content else {
            continue;
        };
        let samples = samples_in(code, info, part.section, index);
        let is_code = |field: &SampleField| {
            field.path.steps().len() == 1
                && field.types == Types::INTEGER
                && NameClass::of(&field.path.name().to_lowercase()) >= NameClass::Code
        };
        if samples
            .iter()
            .any(|sample| sample.fields.iter().any(is_code))
        {
            return true;
        }
    }
    false
}

pub fn error_samples(outline: &Outline) -> Vec<Sample> {
    let mut samples = Vec::new();
    for (index, part) in outline.parts.iter().enumerate() {
        let found = match (&part.content, outline.line_of(part)) {
            (Content::Code { info, code }, _) => samples_in(code, info, part.section, index),
            (_, Some(line)) if line.words.contains("\":") => {
                samples_in(line, "", part.section, index)
            }
            _ => continue,
        };
        samples.extend(
            found
                .into_iter()
                .filter(|sample| sample.is_error_body(outline)),
        );
        if samples.len() >= MAX_SAMPLES {
            break;
        }
    }
    samples
}

fn samples_in(code: &Text, info: &str, section: SectionId, part: usize) -> Vec<Sample> {
    let mut samples = Vec::new();
    let mut end = 0;
    for object in objects_in(code) {
        let before = Text {
            offset: code.offset + end,
            words: code.words[end..object.span.start].to_owned(),
        };
        end = object.span.end;
        let status_line = STATUS_LINE.all_matches(&before.words).last();
        if status_line.is_none() && REQUEST.is_match(&before.words) {
            continue;
        }
        let mut sample = Sample {
            section,
            part,
            fields: object.fields,
            status: None,
        };
        sample.status = match status_line {
            Some(groups) => Claim::of_statuses(&before, groups.get("status")),
            None => sample.own_status().or_else(|| status_in_info(info, code)),
        };
        samples.push(sample);
    }
    samples
}

/// As in `json title="404 Not Found"`.
fn status_in_info(info: &str, code: &Text) -> Option<Claim<StatedStatuses>> {
    let (_language, title) = info.split_once(' ')?;
    let title = title
        .trim_start_matches("title=")
        .trim_start_matches(['"', '\'', '[']);
    Claim::of_statuses(code, statuses_of_heading(title)?)
}
