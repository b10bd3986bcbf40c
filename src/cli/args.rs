//! The commands and their flags. clap prints the doc comments in this file as the help.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;

use super::values::{
    FurtherReport, parse_case, parse_further_report, parse_pattern, parse_request, parse_rule,
    parse_rule_or_group,
};
use crate::lint::rules::Rule;
use crate::lint::selection::Selection;
use crate::lint::settings::Settings;
use crate::lint::severity::Severity;
use crate::model::catalog::SlugCase;
use crate::output::export;
use crate::output::report::Format;
use crate::project::{AssumedRequest, WrittenPattern};

const AFTER_HELP: &str = "\
Example:
  errlint check openapi.yaml

Exit status: 0 nothing at or above --fail-on, 1 findings, 2 errlint could not do the job.";

const CHECK_EXAMPLES: &str = "\
Examples:
  errlint check
  errlint check openapi.yaml --against origin/main --report sarif=errlint.sarif";

const INIT_EXAMPLES: &str = "\
Examples:
  errlint init openapi.yaml
  errlint init openapi.yaml --from docs/errors.md
  errlint init --from errors.py --pattern '^ +(?P<slug>[A-Z_]+) = ' --from traffic.har
  errlint init --update";

const EXPORT_EXAMPLES: &str = "\
Examples:
  errlint export html --output errors.html
  errlint export typescript --output src/errors.ts --check";

const VERIFY_EXAMPLES: &str = "\
Examples:
  errlint verify session.har --host api.example.com
  errlint verify tests/cassettes/*.yaml --spec openapi.yaml
  curl -si http://localhost:8080/pets/0 | errlint verify - --request 'GET /pets/0'";

const COMPLETIONS_EXAMPLE: &str = "\
Example:
  errlint completions bash > ~/.local/share/bash-completion/completions/errlint";

/// Holds OpenAPI specs, error pages and servers to one error catalog
#[derive(Parser)]
#[command(name = "errlint", version, after_help = AFTER_HELP, max_term_width = 110)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Lint specs against their catalog
    #[command(after_help = CHECK_EXAMPLES)]
    Check(CheckArguments),
    /// Compare two contracts, and report what breaks clients
    #[command(after_help = "Example:\n  errlint diff v1.4.0:errors.yaml errors.yaml")]
    Diff(DiffArguments),
    /// Draft a catalog from specs, or from an error page or table
    #[command(after_help = INIT_EXAMPLES)]
    Init(InitArguments),
    /// Write an error page, OpenAPI components or client code from the catalog
    #[command(after_help = EXPORT_EXAMPLES)]
    Export(ExportArguments),
    /// Check recorded responses against the catalog and the spec
    #[command(after_help = VERIFY_EXAMPLES)]
    Verify(VerifyArguments),
    /// List the rules
    #[command(after_help = "Example:\n  errlint rules")]
    Rules,
    /// Say what a rule finds, why it matters and how to fix it
    #[command(after_help = "Example:\n  errlint explain status-mismatch")]
    Explain {
        /// The rule's id
        #[arg(value_parser = parse_rule)]
        rule: &'static Rule,
    },
    /// Print the JSON Schema of a catalog, the settings or the JSON report
    #[command(after_help = "Example:\n  errlint schema catalog > errors.schema.json")]
    Schema {
        /// Which file to describe
        kind: SchemaKind,
    },
    /// Print a shell's completion script
    #[command(after_help = COMPLETIONS_EXAMPLE)]
    Completions {
        /// The shell
        shell: Shell,
    },
    /// Serve an editor, on standard input and output
    #[command(after_help = "Example, as the command in an editor's settings:\n  errlint lsp")]
    Lsp {
        /// Accepted because some editors pass it; it is the only transport
        #[arg(long, hide = true)]
        stdio: bool,
    },
}

#[derive(Args)]
pub struct CheckArguments {
    /// Specs, folders, a catalog, or - for standard input
    /// [default: the settings' apis, or the current folder]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Check standard input as if it were this file, with its catalog, references and baseline
    #[arg(long, value_name = "PATH", conflicts_with_all = ["fix", "diff"])]
    pub stdin_filename: Option<PathBuf>,
    /// The catalog
    /// [default: the settings', or the nearest errors.{yaml,yml,json} at or above each spec]
    #[arg(long, value_name = "FILE")]
    pub catalog: Option<PathBuf>,
    /// Use no catalog: hold each spec to the envelope that prevails in it
    #[arg(long, conflicts_with = "catalog")]
    pub no_catalog: bool,
    #[command(flatten)]
    pub project: ProjectArguments,
    /// Also check stability against a git revision, an older catalog or an older spec
    #[arg(long, value_name = "REV|FILE")]
    pub against: Option<String>,
    /// The accepted findings [default: the settings', or .errlint-baseline.json if it exists]
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Accept the current findings, by writing them to the baseline
    #[arg(long, conflicts_with = "diff")]
    pub update_baseline: bool,
    /// Apply the safe fixes
    #[arg(long)]
    pub fix: bool,
    /// Print the safe fixes as a unified diff, and change nothing
    #[arg(long, conflicts_with = "format")]
    pub diff: bool,
    #[command(flatten)]
    pub report: ReportArguments,
}

#[derive(Args)]
pub struct DiffArguments {
    /// The published contract: a catalog, a spec, or REV:PATH
    pub old: String,
    /// The proposed one
    pub new: String,
    /// The catalog through whose envelope specs are read
    /// [default: the envelope that prevails in them]
    #[arg(long, value_name = "FILE")]
    pub catalog: Option<PathBuf>,
    #[command(flatten)]
    pub project: ProjectArguments,
    #[command(flatten)]
    pub report: ReportArguments,
}

#[derive(Args)]
pub struct InitArguments {
    /// Specs or folders [default: the current folder, unless --from is given]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// An error page, a table or a recording; with --pattern, any text file (repeatable)
    #[arg(long, value_name = "FILE")]
    pub from: Vec<PathBuf>,
    /// Read the --from files with this regular expression, which has a group named slug
    #[arg(long, value_name = "REGEX", requires = "from")]
    #[arg(value_parser = parse_pattern, allow_hyphen_values = true)]
    pub pattern: Option<WrittenPattern>,
    /// Convert the slugs that --pattern finds, as to snake_case
    #[arg(long, value_name = "CASE", requires = "pattern", value_parser = parse_case)]
    pub case: Option<SlugCase>,
    /// Add new slugs and missing statuses to the existing catalog, and keep the rest of it
    #[arg(long, conflicts_with = "force")]
    pub update: bool,
    /// The catalog to update [default: each spec's own, or the nearest]
    #[arg(long, value_name = "FILE", requires = "update")]
    pub catalog: Option<PathBuf>,
    /// Where to write the draft, or - for standard output [default: errors.yaml beside the specs]
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Replace the file if it exists
    #[arg(long)]
    pub force: bool,
    #[command(flatten)]
    pub project: ProjectArguments,
}

#[derive(Args)]
pub struct ExportArguments {
    /// What to write
    pub kind: export::Kind,
    /// The catalog [default: the settings', or the nearest at or above the current folder]
    #[arg(long, value_name = "FILE")]
    pub catalog: Option<PathBuf>,
    #[command(flatten)]
    pub project: ProjectArguments,
    /// Where to write it; openapi is JSON if this ends in .json [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write nothing; exit 1 with a diff if the file at --output is stale
    #[arg(long)]
    pub check: bool,
    /// The title of a page or of the components
    #[arg(long, value_name = "TEXT", default_value = "API errors")]
    pub title: String,
    /// The version that openapi is written in
    #[arg(long, value_name = "VERSION", value_enum, default_value_t)]
    pub openapi_version: export::Version,
}

#[derive(Args)]
pub struct VerifyArguments {
    /// HAR, JSON Lines, a VCR cassette, newman's JSON or the output of `curl -i`; - for standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// The catalog
    /// [default: the spec's, the settings', or the nearest at or above the recording or the current folder]
    #[arg(long, value_name = "FILE")]
    pub catalog: Option<PathBuf>,
    #[command(flatten)]
    pub project: ProjectArguments,
    /// Keep only the traffic of this host; may be repeated
    #[arg(long = "host", value_name = "HOST")]
    pub hosts: Vec<String>,
    /// Keep only the traffic under this URL, and match selectors without its path too; may be
    /// repeated
    #[arg(long = "base-url", value_name = "URL")]
    pub base_urls: Vec<String>,
    /// The request, where a recording does not show it, as with curl
    #[arg(long, value_name = "METHOD PATH", value_parser = parse_request)]
    pub request: Option<AssumedRequest>,
    /// Also check each response against its operation in this spec; may be repeated
    #[arg(long = "spec", value_name = "PATH")]
    pub specs: Vec<PathBuf>,
    /// The accepted findings [default: the settings', or .errlint-baseline.json if it exists]
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Accept the current findings, by writing them to the baseline
    #[arg(long)]
    pub update_baseline: bool,
    #[command(flatten)]
    pub report: ReportArguments,
}

// Shared by the commands that read specs or catalogs.
#[derive(Args)]
pub struct ProjectArguments {
    /// The settings [default: the nearest .errlint.yaml at or above the current folder]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// A further folder that references and extends may lead into; may be repeated
    #[arg(long = "root", value_name = "DIR")]
    pub roots: Vec<PathBuf>,
}

// Shared by the commands that report findings.
#[derive(Args)]
#[command(next_help_heading = "Report")]
pub struct ReportArguments {
    /// The report's format
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Where to write it [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write a further report from the same run; may be repeated
    #[arg(long = "report", value_name = "FORMAT=FILE", value_parser = parse_further_report)]
    pub further: Vec<FurtherReport>,
    /// Leave suppressed and baselined findings out of SARIF: GitHub opens an alert for every result
    #[arg(long)]
    pub omit_suppressed: bool,
    /// Run only these rules or groups, separated by commas; a rule that is off runs if it is named
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = parse_rule_or_group)]
    pub select: Vec<String>,
    /// Leave these rules or groups out
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = parse_rule_or_group)]
    pub ignore: Vec<String>,
    /// The least severity that makes the exit status 1
    #[arg(long, value_name = "LEVEL", value_enum, default_value_t)]
    pub fail_on: FailOn,
}

impl ReportArguments {
    pub fn selection(&self, settings: &Settings) -> Selection {
        Selection {
            levels: settings.levels.clone(),
            selected: self.select.clone(),
            ignored: self.ignore.clone(),
        }
    }
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum FailOn {
    #[default]
    Error,
    Warning,
    Info,
    Never,
}

impl FailOn {
    pub fn least_severity(self) -> Option<Severity> {
        match self {
            Self::Error => Some(Severity::Error),
            Self::Warning => Some(Severity::Warning),
            Self::Info => Some(Severity::Info),
            Self::Never => None,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SchemaKind {
    Catalog,
    Config,
    Report,
}
