//! The commands and their flags, as typed.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::lint::rules::Rule;
use crate::lint::selection::find_rules;
use crate::model::http::Method;
use crate::model::traffic::Address;
use crate::output::export;
use crate::output::report::Format;
use crate::text::words::printable;

const EXIT_STATUS: &str = "Example:\n  errlint check openapi.yaml\n\nExit status: 0 nothing at or above \
    --fail-on, 1 findings, 2 errlint could not do the job.";

/// Holds OpenAPI specs, error pages and servers to one error catalog
#[derive(Parser)]
#[command(name = "errlint", version, after_help = EXIT_STATUS, max_term_width = 110)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Lint specs against their catalog
    #[command(
        after_help = "Examples:\n  errlint check\n  errlint check openapi.yaml --against origin/main --report sarif=errlint.sarif"
    )]
    Check(CheckArguments),
    /// Compare two contracts, and report what breaks clients
    #[command(after_help = "Example:\n  errlint diff v1.4.0:errors.yaml errors.yaml")]
    Diff(DiffArguments),
    /// Draft a catalog from specs, or from an error page or table
    #[command(
        after_help = "Examples:\n  errlint init openapi.yaml\n  errlint init openapi.yaml --from docs/errors.md"
    )]
    Init(InitArguments),
    /// Write an error page, OpenAPI components or client code from the catalog
    #[command(
        after_help = "Examples:\n  errlint export html --output errors.html\n  errlint export typescript \
            --output src/errors.ts --check"
    )]
    Export(ExportArguments),
    /// Hold recorded responses to the catalog
    #[command(
        after_help = "Examples:\n  errlint verify session.har --host api.example.com\n  curl -si \
            http://localhost:8080/pets/0 | errlint verify - --request 'GET /pets/0'"
    )]
    Verify(VerifyArguments),
    /// List the rules
    #[command(after_help = "Example:\n  errlint rules")]
    Rules,
    /// Say what a rule finds, why it matters and how to fix it
    #[command(after_help = "Example:\n  errlint explain status-mismatch")]
    Explain {
        /// The rule's id
        #[arg(value_parser = one_rule)]
        rule: String,
    },
    /// Print the JSON Schema of a catalog, the settings or the JSON report
    #[command(after_help = "Example:\n  errlint schema catalog > errors.schema.json")]
    Schema {
        /// Which file to describe
        kind: SchemaKind,
    },
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  errlint completions bash > ~/.local/share/bash-completion/completions/errlint"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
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
    /// Specs, folders, a catalog, or - for standard input [default: the settings' apis, or the current folder]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The catalog [default: the settings', or the nearest errors.{yaml,yml,json} at or above each spec]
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
    /// The catalog through whose envelope specs are read [default: the envelope that prevails in them]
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
    /// An error page or table: Markdown, copied text, CSV, TSV, YAML or JSON
    #[arg(long, value_name = "FILE")]
    pub from: Option<PathBuf>,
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
    /// The settings [default: the nearest .errlint.yaml at or above the current folder]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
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
    /// HAR, JSON Lines or the output of `curl -i`; - for standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// The catalog [default: the settings', or the nearest at or above the recording or the current folder]
    #[arg(long, value_name = "FILE")]
    pub catalog: Option<PathBuf>,
    /// The settings [default: the nearest .errlint.yaml at or above the current folder]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Keep only the traffic of this host; may be repeated
    #[arg(long = "host", value_name = "HOST")]
    pub hosts: Vec<String>,
    /// Keep only the traffic under this URL, and match selectors without its path too; may be repeated
    #[arg(long = "base-url", value_name = "URL")]
    pub base_urls: Vec<String>,
    /// The request, where a recording does not show it, as with curl
    #[arg(long, value_name = "METHOD PATH", value_parser = request)]
    pub request: Option<(Method, Address)>,
    #[command(flatten)]
    pub report: ReportArguments,
}

#[derive(Args)]
pub struct ProjectArguments {
    /// The settings [default: the nearest .errlint.yaml at or above the current folder]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// A further folder that references may lead into; may be repeated
    #[arg(long = "root", value_name = "DIR")]
    pub roots: Vec<PathBuf>,
}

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
    #[arg(long = "report", value_name = "FORMAT=FILE", value_parser = further_report)]
    pub further: Vec<(Format, PathBuf)>,
    /// Leave suppressed and baselined findings out of SARIF: GitHub opens an alert for every result
    #[arg(long)]
    pub omit_suppressed: bool,
    /// Run only these rules or groups, separated by commas; a rule that is off runs if it is named
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = rule_or_group)]
    pub select: Vec<String>,
    /// Leave these rules or groups out
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = rule_or_group)]
    pub ignore: Vec<String>,
    /// The least severity that makes the exit status 1
    #[arg(long, value_name = "LEVEL", value_enum, default_value_t)]
    pub fail_on: FailOn,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum FailOn {
    #[default]
    Error,
    Warning,
    Info,
    Never,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SchemaKind {
    Catalog,
    Config,
    Report,
}

fn request(text: &str) -> Result<(Method, Address), &'static str> {
    text.trim()
        .split_once(' ')
        .map(|(method, url)| (Method::new(method), Address::parse(url)))
        .ok_or("write a method and a path, as in 'POST /v1/orders'")
}

fn rule_or_group(name: &str) -> Result<String, String> {
    find_rules(name.trim())
        .map(|_| name.trim().to_owned())
        .map_err(|help| format!("there is no such rule. {help}"))
}

fn one_rule(name: &str) -> Result<String, String> {
    rule_or_group(name).and_then(|name| {
        if Rule::named(&name).is_some() {
            Ok(name)
        } else {
            Err("that is a group. `errlint rules` lists its rules.".to_owned())
        }
    })
}

fn further_report(text: &str) -> Result<(Format, PathBuf), String> {
    let (format, file) = text
        .split_once('=')
        .filter(|(_, file)| !file.is_empty())
        .ok_or("write a format, `=` and a file, as in sarif=errlint.sarif")?;
    let names: Vec<_> = Format::value_variants()
        .iter()
        .filter_map(ValueEnum::to_possible_value)
        .collect();
    let unknown = |_| {
        format!(
            "unknown format `{}`. {}",
            printable(format),
            crate::text::words::suggest(
                format,
                &names.iter().map(|name| name.get_name()).collect::<Vec<_>>()
            )
        )
    };
    Ok((
        Format::from_str(format, false).map_err(unknown)?,
        file.into(),
    ))
}
