//! A finding as the protocol's diagnostic.

use lsp_types::{Code, DiagnosticSeverity, Message};

use super::locator::Locator;
use super::protocol::outgoing::{Diagnostic, DiagnosticRelatedInformation};
use crate::lint::finding::Finding;
use crate::lint::severity::Severity;
use crate::text::words::printable;

/// A shared schema may have hundreds of uses.
const MOST_USES: usize = 5;

pub fn diagnostic(finding: &Finding, locator: &mut Locator<'_>) -> Diagnostic {
    let message = printable(&finding.message);
    let help = printable(&finding.help);
    Diagnostic {
        base: lsp_types::Diagnostic {
            range: locator.locate(&finding.location).range,
            severity: Some(severity(finding.severity)),
            code: Some(Code::String(finding.rule.id.to_owned())),
            source: Some("errlint".to_owned()),
            message: Message::String(format!("{message}\n{help}")),
            ..lsp_types::Diagnostic::default()
        },
        related_information: related_information(finding, locator),
    }
}

fn severity(severity: Severity) -> DiagnosticSeverity {
    match severity {
        Severity::Error => DiagnosticSeverity::Error,
        Severity::Warning => DiagnosticSeverity::Warning,
        Severity::Info => DiagnosticSeverity::Information,
    }
}

/// The finding's related places, and then the first responses that it affects.
fn related_information(
    finding: &Finding,
    locator: &mut Locator<'_>,
) -> Vec<DiagnosticRelatedInformation> {
    let mut information = Vec::new();
    for related in &finding.related {
        information.push(DiagnosticRelatedInformation {
            location: locator.locate(&related.location),
            message: related.message.clone(),
        });
    }
    let responses = finding.uses.iter().filter(|used| used.status.is_some());
    for used in responses.take(MOST_USES) {
        information.push(DiagnosticRelatedInformation {
            location: locator.locate(&used.location),
            message: format!("used by {used}"),
        });
    }
    information
}
