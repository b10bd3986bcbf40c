//! Rewrites TOML as JSON, so that one reader serves every kind of data file.

use toml::Spanned;
use toml::de::{DeTable, DeValue, Error};

use super::rewritten::Rewritten;

/// The parser limits how deeply values nest, and so bounds the recursion here.
pub fn as_json(text: &str) -> Result<Rewritten, Error> {
    let mut json = Rewritten::default();
    write_table(DeTable::parse(text)?.get_ref(), &mut json);
    Ok(json)
}

fn write_table(table: &DeTable<'_>, json: &mut Rewritten) {
    json.text.push('{');
    for (index, (key, value)) in table.iter().enumerate() {
        if index > 0 {
            json.text.push(',');
        }
        write_string(key.get_ref(), key.span().start, json);
        json.text.push(':');
        write_value(value, json);
    }
    json.text.push('}');
}

fn write_value(value: &Spanned<DeValue<'_>>, json: &mut Rewritten) {
    let offset = value.span().start;
    match value.get_ref() {
        DeValue::String(text) => write_string(text, offset, json),
        DeValue::Integer(number) => write_string(&number.to_string(), offset, json),
        DeValue::Boolean(flag) => json.push(&flag.to_string(), offset),
        DeValue::Float(_) | DeValue::Datetime(_) => json.push("null", offset),
        DeValue::Table(table) => write_table(table, json),
        DeValue::Array(items) => {
            json.text.push('[');
            for (index, item) in items.iter().enumerate() {
                if index > 0 {
                    json.text.push(',');
                }
                write_value(item, json);
            }
            json.text.push(']');
        }
    }
}

fn write_string(text: &str, offset: usize, json: &mut Rewritten) {
    json.push(&serde_json::Value::from(text).to_string(), offset);
}
