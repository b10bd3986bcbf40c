//! The command line: reads the arguments, runs one command, and gives its exit status.

mod args;
mod baseline;
mod check;
mod delivery;
mod destination;
mod diff;
mod error;
mod exit;
mod export;
mod init;
mod progress;
mod reference;
mod terminal;
mod values;
mod verify;

use std::env;
use std::process::ExitCode;

use clap::Parser;

use crate::lsp;
use crate::project::{Files, cause_of};
use args::{Arguments, Command};
use error::CommandError;
use exit::Exit;

pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    match run_command(arguments.command) {
        Ok(exit) => exit.into(),
        Err(error) => {
            error.say();
            Exit::Failed.into()
        }
    }
}

fn run_command(command: Command) -> Result<Exit, CommandError> {
    let folder = env::current_dir().map_err(CommandError::NoCurrentFolder)?;
    let mut files = Files::new(&folder);
    match command {
        Command::Check(arguments) => Ok(check::run(&arguments, &mut files)),
        Command::Diff(arguments) => Ok(diff::run(&arguments, &files)),
        Command::Verify(arguments) => Ok(verify::run(&arguments, &files)),
        Command::Init(arguments) => init::run(&arguments, &files),
        Command::Export(arguments) => export::run(&arguments, &files),
        Command::Lsp { .. } => Ok(serve(files)),
        Command::Rules => print(&reference::rules()),
        Command::Explain { rule } => print(&reference::explain(rule)),
        Command::Schema { kind } => print(&reference::schema(kind)),
        Command::Completions { shell } => print(&reference::completions(shell)),
    }
}

fn print(text: &str) -> Result<Exit, CommandError> {
    terminal::print(text)?;
    Ok(Exit::Clean)
}

fn serve(files: Files) -> Exit {
    match lsp::serve(files) {
        Ok(lsp::Ending::Orderly) => Exit::Clean,
        Ok(lsp::Ending::WithoutShutdown) => Exit::NO_SHUTDOWN,
        Err(error) => {
            terminal::note(&format!("cannot talk to the editor: {}", cause_of(&error)));
            Exit::NO_SHUTDOWN
        }
    }
}
