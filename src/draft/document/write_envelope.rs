//! Writes the sections of a draft that say what its error bodies look like.

use super::draft::Draft;
use crate::model::catalog::{Envelope, Field, FieldRole};
use crate::text::syntax::Literal;
use crate::text::words::printable;

/// The `envelope` section. What the preset says already is left out.
pub fn envelope_section(draft: &Draft) -> String {
    let mut yaml = String::new();
    for remark in &draft.envelope_remarks {
        yaml += &format!("# {}\n", printable(remark));
    }

    let envelope = &draft.envelope;
    let preset = envelope
        .preset
        .and_then(Envelope::preset)
        .unwrap_or_default();
    let mut lines = setting_lines(envelope, &preset);
    lines.extend(field_lines(envelope, &preset));

    if lines.is_empty() {
        let name = envelope.preset.unwrap_or("{}");
        return yaml + &format!("envelope: {name}\n");
    }
    yaml += "envelope:\n";
    if let Some(name) = envelope.preset {
        yaml += &format!("  preset: {name}\n");
    }
    for line in lines {
        yaml += &format!("  {line}\n");
    }
    yaml
}

/// The media type, the fields' roles and the slug's format.
fn setting_lines(envelope: &Envelope, preset: &Envelope) -> Vec<String> {
    let mut lines = Vec::new();
    if envelope.media_types != preset.media_types {
        match envelope.media_types.as_slice() {
            [] => {}
            [only] => lines.push(format!("media_type: {}", yaml_string(only))),
            several => lines.push(format!("media_type: {}", yaml_list(several))),
        }
    }
    for role in FieldRole::ALL {
        if let Some(path) = envelope.path_of(role)
            && preset.path_of(role) != Some(path)
        {
            let mut line = format!("{}: {}", role.key(), yaml_string(path));
            if role == FieldRole::Slug {
                line += "  # guess: the field that clients switch on";
            }
            lines.push(line);
        }
    }
    if !envelope.slug_format.is_plain() {
        lines.push(format!(
            "slug_format: {}",
            yaml_string(&envelope.slug_format)
        ));
    }
    lines
}

fn field_lines(envelope: &Envelope, preset: &Envelope) -> Vec<String> {
    let mut lines = Vec::new();
    for field in &envelope.fields {
        let in_preset = preset.field(&field.path);
        if in_preset.is_some_and(|in_preset| in_preset.required == field.required) {
            continue;
        }
        if lines.is_empty() {
            lines.push("fields:".to_owned());
        }
        lines.push(format!("  {}: {}", field_key(field), field.type_text()));
    }
    lines
}

pub fn field_key(field: &Field) -> String {
    let path = field.path.to_string();
    // A key that starts with `x-` would be taken for an extension, and ignored.
    if path.starts_with("x-") {
        return yaml_string(format!("\\{path}"));
    }
    yaml_string(path)
}

/// The `operations` section, for those that do not answer with the envelope. Empty if all do.
pub fn operations_section(draft: &Draft) -> String {
    let mut entries = String::new();
    if !draft.oauth_paths.is_empty() {
        entries += &format!("  - match: {}\n", yaml_list(&draft.oauth_paths));
        entries += "    envelope: oauth2  # these answer as OAuth 2.0 prescribes\n";
    }
    if !draft.health_checks.is_empty() {
        entries += &format!("  - match: {}\n", yaml_list(&draft.health_checks));
        entries +=
            "    envelope: none  # a health check sends its report, whether it is up or down\n";
    }
    if entries.is_empty() {
        return entries;
    }
    format!("\noperations:\n{entries}")
}

fn yaml_list(items: &[impl ToString]) -> String {
    Literal::List(
        items
            .iter()
            .map(|item| Literal::text(item.to_string()))
            .collect(),
    )
    .inline_yaml()
}

/// In quotes only if YAML needs them.
pub fn yaml_string(text: impl ToString) -> String {
    Literal::text(text).inline_yaml()
}
