//! The command line.

mod args;
mod check;
mod diff;
mod error;
mod export;
mod init;
mod output;
mod progress;
mod reference;
mod verify;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

use crate::project::{Files, cause_of};
use args::{Arguments, Command};
use error::CommandError;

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
        Ok(folder) => dispatch(arguments.command, Files::new(&folder)),
        Err(error) => Err(Files::new(Path::new("/"))
            .invalid(
                Path::new("/"),
                format!("cannot read the current folder: {}", cause_of(&error)),
                "Change to one that exists.",
            )
            .into()),
    };
    ExitCode::from(result.unwrap_or_else(output::complain) as u8)
}

fn dispatch(command: Command, files: Files) -> Result<Exit, CommandError> {
    match command {
        Command::Check(arguments) => check::run(arguments, files),
        Command::Diff(arguments) => diff::run(&arguments, &files),
        Command::Init(arguments) => init::run(&arguments, &files),
        Command::Export(arguments) => export::run(&arguments, &files),
        Command::Verify(arguments) => verify::run(&arguments, &files),
        Command::Lsp { .. } => Ok(serve(files)),
        Command::Rules => output::print(&reference::rules()),
        Command::Explain { rule } => output::print(&reference::explain(&rule)),
        Command::Schema { kind } => output::print(&reference::schema(kind)),
        Command::Completions { shell } => output::print(&reference::completions(shell)),
    }
}

fn serve(files: Files) -> Exit {
    // The protocol asks for 1 from a server that ends without `shutdown`.
    match crate::lsp::serve(files) {
        Ok(true) => Exit::Clean,
        Ok(false) => Exit::Findings,
        Err(error) => {
            output::note(&format!("cannot talk to the editor: {}", cause_of(&error)));
            Exit::Findings
        }
    }
}
