//! Quick fixes: the safe fixes, the did-you-mean, "add to the catalog" and "ignore here".

mod add_to_catalog;
mod ignore_here;

use std::collections::BTreeMap;
use std::ops::Range;

use lsp_types::{CodeActionKind, TextEdit};

use super::buffers::Buffers;
use super::cursor::Cursor;
use super::diagnostics::diagnostic;
use super::locator::Locator;
use super::protocol::outgoing::{CodeAction, WorkspaceEdit};
use super::workspace::{SpecSet, Workspace};
use crate::lint::finding::Finding;
use crate::lint::fix::{Fix, Plan};
use crate::project::Files;
use add_to_catalog::add_to_catalog;
use ignore_here::ignore_here;

/// How many bytes a finding may be from the selection. A minified file is all one line.
const REACH: usize = 200;

/// The quick fixes for the findings on the selected lines.
pub fn quick_fixes(workspace: &Workspace, cursor: &Cursor) -> Vec<CodeAction> {
    let buffers = &workspace.buffers;
    let lines = selected_lines(cursor);
    let mut locator = Locator::new(buffers);
    let mut actions = Vec::new();
    for set in workspace.sets_using(&cursor.path) {
        for finding in &set.findings {
            if finding.stops_the_run() || locator.path(&finding.location) != cursor.path {
                continue;
            }
            let span = locator.span(&finding.location);
            if span.end < lines.start || span.start > lines.end {
                continue;
            }
            for offer in offers(finding, set, cursor, buffers.files()) {
                if !edits_generated_file(&offer, workspace)
                    && let Some(action) = code_action(offer, finding, buffers, &mut locator)
                    && !actions.contains(&action)
                {
                    actions.push(action);
                }
            }
        }
    }
    actions
}

/// The selection, widened to whole lines as far as `REACH` allows.
fn selected_lines(cursor: &Cursor) -> Range<usize> {
    let text = cursor.text.as_str();
    let line_start = match text[..cursor.offset].rfind(['\n', '\r']) {
        Some(previous_end) => previous_end + 1,
        None => 0,
    };
    let line_end = match text[cursor.selection_end..].find(['\n', '\r']) {
        Some(distance) => cursor.selection_end + distance,
        None => text.len(),
    };
    let start = line_start.max(cursor.offset.saturating_sub(REACH));
    let end = line_end.min(cursor.selection_end + REACH);
    start..end
}

enum Offer {
    /// It corrects the mistake. An editor may apply such a fix with one key.
    Preferred(Fix),
    /// It accepts what is written.
    Alternative(Fix),
}

fn offers(finding: &Finding, set: &SpecSet, cursor: &Cursor, files: &Files) -> Vec<Offer> {
    let mut offers = Vec::new();
    if let Some(fix) = &finding.fix
        && set.is_safe(fix, files)
    {
        offers.push(Offer::Preferred(fix.clone()));
    }
    if let Some(suggestion) = &finding.suggestion {
        offers.push(Offer::Preferred(suggestion.clone()));
    }
    if let Some(catalog) = &set.catalog
        && let Some(fix) = add_to_catalog(finding, catalog, files)
    {
        offers.push(Offer::Alternative(fix));
    }
    if let Some(fix) = ignore_here(finding, &cursor.path, files) {
        offers.push(Offer::Alternative(fix));
    }
    offers
}

/// Such an edit would be lost at the next build.
fn edits_generated_file(offer: &Offer, workspace: &Workspace) -> bool {
    let (Offer::Preferred(fix) | Offer::Alternative(fix)) = offer;
    let files = workspace.buffers.files();
    fix.edits.iter().any(|edit| {
        let mut sets = workspace.sets_using(&edit.path);
        sets.any(|set| set.has_generated(&edit.path, files))
    })
}

fn code_action(
    offer: Offer,
    finding: &Finding,
    buffers: &Buffers,
    locator: &mut Locator<'_>,
) -> Option<CodeAction> {
    let is_preferred = matches!(offer, Offer::Preferred(_));
    let (Offer::Preferred(fix) | Offer::Alternative(fix)) = offer;
    Some(CodeAction {
        edit: workspace_edit(&fix, buffers, locator)?,
        diagnostics: vec![diagnostic(finding, locator)],
        base: lsp_types::CodeAction {
            title: fix.title,
            kind: Some(CodeActionKind::QuickFix),
            is_preferred: Some(is_preferred),
            ..lsp_types::CodeAction::default()
        },
    })
}

/// `None` if a file does not parse, or its edited text would not mean what the fix intends.
fn workspace_edit(
    fix: &Fix,
    buffers: &Buffers,
    locator: &mut Locator<'_>,
) -> Option<WorkspaceEdit> {
    let files = buffers.files();
    let mut changes = BTreeMap::new();
    for (path, edits) in Plan::of(&[fix]).edits_by_file {
        let document = files.parse_input(&path).ok()?;
        document.edited(&edits)?;

        let name = files.name(&path);
        let mut text_edits = Vec::new();
        for edit in edits {
            text_edits.push(TextEdit {
                range: locator.range(&name, edit.span.clone()),
                new_text: edit.text.clone(),
            });
        }
        changes.insert(buffers.uri(&path), text_edits);
    }
    Some(WorkspaceEdit { changes })
}
