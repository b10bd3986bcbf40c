//! The command line.

mod args;
mod check;
mod diff;
mod export;
mod init;
mod output;
mod progress;
mod reference;
mod verify;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

use crate::project::{Failure, Workspace, cause_of};
use args::{Arguments, Command};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Clean = 0,
    Findings = 1,
    /// errlint could not do the job.
    Failed = 2,
}

pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let result = match std::env::current_dir() {
        Ok(folder) => dispatch(arguments.command, Workspace::new(&folder)),
        Err(error) => Err(Workspace::new(Path::new("/")).fail(
            Path::new("/"),
            format!("cannot read the current folder: {}", cause_of(&error)),
            "Change to one that exists.",
        )),
    };
    ExitCode::from(result.unwrap_or_else(|failure| output::complain(&failure)) as u8)
}

fn dispatch(command: Command, workspace: Workspace) -> Result<Exit, Failure> {
    match command {
        Command::Check(arguments) => check::run(arguments, workspace),
        Command::Diff(arguments) => diff::run(&arguments, &workspace),
        Command::Init(arguments) => init::run(&arguments, &workspace),
        Command::Export(arguments) => export::run(&arguments, &workspace),
        Command::Verify(arguments) => verify::run(&arguments, &workspace),
        Command::Lsp { .. } => Ok(serve(workspace)),
        Command::Rules => output::print(&workspace, &reference::rules()),
        Command::Explain { rule } => output::print(&workspace, &reference::explain(&rule)),
        Command::Schema { kind } => output::print(&workspace, &reference::schema(kind)),
        Command::Completions { shell } => output::print(&workspace, &reference::completions(shell)),
    }
}

fn serve(workspace: Workspace) -> Exit {
    // The protocol asks for 1 from a server that ends without `shutdown`.
    match crate::lsp::serve(workspace) {
        Ok(true) => Exit::Clean,
        Ok(false) => Exit::Findings,
        Err(error) => {
            output::note(&format!("cannot talk to the editor: {}", cause_of(&error)));
            Exit::Findings
        }
    }
}
