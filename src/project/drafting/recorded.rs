//! Takes the error responses out of the recordings that `init --from` names.

use std::path::Path;

use indexmap::IndexMap;

use crate::draft::import::RecordedError;
use crate::model::traffic::Body;
use crate::project::files::Files;
use crate::project::recordings::read_recorded_text;
use crate::text::invalid::InvalidDocument;
use crate::text::source::Source;
use crate::text::words::{count, quote};

/// Those of the host that sent the most. A browser also records other people's errors.
pub fn recorded_errors(
    files: &Files,
    path: &Path,
    source: Source,
    notes: &mut Vec<String>,
) -> Result<Vec<RecordedError>, InvalidDocument> {
    let name = source.name.clone();
    let mut by_host: IndexMap<Option<String>, Vec<RecordedError>> = IndexMap::new();
    let mut broken = 0;
    read_recorded_text(files, path, source, &mut |record| match record {
        Ok(exchange) => {
            if let (Some(status), Body::Text(body)) = (exchange.status, exchange.body)
                && status.is_error()
                && body.trim_start().starts_with(['{', '['])
            {
                let host = exchange.request.address.and_then(|address| address.host);
                by_host
                    .entry(host)
                    .or_default()
                    .push(RecordedError { status, body });
            }
        }
        Err(_) => broken += 1,
    })?;
    if broken > 0 {
        notes.push(format!(
            "{name}: {} could not be read; `errlint verify` says why",
            count(broken, "record")
        ));
    }
    let mut errors = by_host.shift_remove(&None).unwrap_or_default();
    by_host.sort_by_key(|_, errors| std::cmp::Reverse(errors.len()));
    let mut hosts = by_host.into_iter();
    if let Some((host, of_main_host)) = hosts.next() {
        errors.extend(of_main_host);
        let others: usize = hosts.map(|(_, errors)| errors.len()).sum();
        if others > 0 {
            let host = quote(host.unwrap_or_default());
            notes.push(format!(
                "{name}: only the errors of {host} were read, and not the {others} of other hosts"
            ));
        }
    }
    Ok(errors)
}
