//! Prints messages on stderr, and the answer or the help on stdout. The rule for writing files is
//! in [`crate::writing`].

use std::fmt::Display;
use std::io::{self, Write};

/// Writes one line on stderr, after the program's name. A closed stderr causes no panic.
pub fn say(message: impl Display) {
    let _ = writeln!(io::stderr(), "wallplan: {message}");
}

/// Writes `text` to stdout. A reader that has gone away, as `head` does, is no error.
pub fn print(text: &str) -> Result<(), String> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.map_err(|error| format!("cannot write to stdout: {error}")),
    }
}
