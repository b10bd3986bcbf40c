//! Standard output is for what a command produces, and standard error for all else that it says.

use std::env;
use std::io::{self, ErrorKind, IsTerminal, Write};

use crate::output::report::Colour;
use crate::project::WriteError;
use crate::text::words::printable;

/// Writes to standard output. A reader that has gone, as `head` does, is no failure.
pub fn print(text: &str) -> Result<(), WriteError> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(text.as_bytes());
    if let Err(error) = written.and_then(|()| stdout.flush())
        && error.kind() != ErrorKind::BrokenPipe
    {
        return Err(WriteError::StandardOutput(error));
    }
    Ok(())
}

/// Writes to standard error, as it is.
pub fn say(text: &str) {
    // If standard error fails, there is nowhere left to say so.
    let _unreportable = io::stderr().write_all(text.as_bytes());
}

/// Writes one line to standard error, after the program's name.
pub fn note(text: &str) {
    say(&format!("errlint: {}\n", printable(text)));
}

pub fn note_with_help(text: &str, help: &str) {
    let text = printable(text);
    let help = printable(help);
    say(&format!("errlint: {text}\n  help: {help}\n"));
}

/// The text with its line ends, but with nothing else that could steer a terminal.
pub fn printable_lines(text: &str) -> String {
    text.lines().map(|line| printable(line) + "\n").collect()
}

pub fn colour_for(stream: &impl IsTerminal) -> Colour {
    let is_unwanted = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_unsupported = env::var_os("TERM").is_some_and(|term| term == "dumb");
    if stream.is_terminal() && !is_unwanted && !is_unsupported {
        Colour::On
    } else {
        Colour::Off
    }
}
