//! The report for people.

use indexmap::IndexMap;

use super::colour::{Colour, Style};
use super::describe::affected;
use super::error::RenderError;
use super::snippet::SnippetRenderer;
use super::summary::summary;
use crate::lint::finding::Finding;
use crate::lint::outcome::Outcome;
use crate::lint::rules::Rule;
use crate::lint::severity::Severity;
use crate::text::words::{number, printable};

/// How many findings of one rule are shown with their source lines. More would teach nothing new.
const SHOWN_IN_FULL: usize = 10;
/// How many after those get a line each. The rest are only counted.
const SHOWN_IN_BRIEF: usize = 30;

pub fn render(outcome: &Outcome, colour: Colour) -> Result<String, RenderError> {
    Ok(render_findings(&outcome.findings, colour)? + &summary(outcome))
}

/// The report without its summary.
pub fn render_findings(findings: &[Finding], colour: Colour) -> Result<String, RenderError> {
    let mut writer = Writer {
        text: String::new(),
        colour,
        snippets: SnippetRenderer::new(colour),
    };
    let mut by_rule: IndexMap<&Rule, Vec<&Finding>> = IndexMap::new();
    for finding in findings {
        let of_rule = by_rule.entry(finding.rule).or_default();
        of_rule.push(finding);
        if of_rule.len() <= SHOWN_IN_FULL {
            writer.write_in_full(finding)?;
        }
    }
    for (rule, of_rule) in by_rule {
        if of_rule.len() > SHOWN_IN_FULL {
            writer.write_in_brief(rule, &of_rule[SHOWN_IN_FULL..]);
        }
    }
    Ok(writer.text)
}

struct Writer {
    text: String,
    colour: Colour,
    snippets: SnippetRenderer,
}

impl Writer {
    fn write_in_full(&mut self, finding: &Finding) -> Result<(), RenderError> {
        self.write_heading(finding);

        // A failure that is about a whole file or run names it in its message.
        let is_about_whole_file = finding.stops_the_run() && finding.location.excerpt.is_none();
        if !is_about_whole_file {
            self.text += &self.snippets.render(&finding.location, None)?;
        }
        for related in &finding.related {
            let label = Some(related.message.as_str());
            self.text += &self.snippets.render(&related.location, label)?;
        }
        if let Some(affected) = affected(finding) {
            self.write_indented(&affected);
        }

        self.write_help(finding);
        self.text.push('\n');
        Ok(())
    }

    fn write_heading(&mut self, finding: &Finding) {
        let style = match finding.severity {
            Severity::Error => Style::BoldRed,
            Severity::Warning => Style::BoldYellow,
            Severity::Info => Style::BoldCyan,
        };
        let label = format!("{}[{}]", finding.severity.name(), finding.rule);
        let label = self.colour.paint(style, &label);
        let message = self.colour.paint(Style::Bold, &printable(&finding.message));
        self.text += &format!("{label}: {message}\n");
    }

    fn write_help(&mut self, finding: &Finding) {
        let label = self.colour.paint(Style::Cyan, "help:");
        self.text += &format!("  {label} {}", printable(&finding.help));
        if finding.fix.is_some() {
            self.text += " `--fix` does this.";
        }
        self.text.push('\n');
    }

    fn write_in_brief(&mut self, rule: &Rule, findings: &[&Finding]) {
        let heading = format!("{} more of {rule}:", number(findings.len()));
        self.text += &self.colour.paint(Style::Bold, &heading);
        self.text.push('\n');
        for finding in findings.iter().take(SHOWN_IN_BRIEF) {
            self.write_indented(&format!("{}: {}", finding.location, finding.message));
        }
        if findings.len() > SHOWN_IN_BRIEF {
            let rest = number(findings.len() - SHOWN_IN_BRIEF);
            self.write_indented(&format!("and {rest} more, which `--format concise` lists"));
        }
        self.text.push('\n');
    }

    fn write_indented(&mut self, line: &str) {
        self.text += &format!("  {}\n", printable(line));
    }
}
