//! Printing that never panics, whatever is at the other end.

use std::fmt::Display;
use std::io::{Write, stderr, stdout};

use crate::failure::{Failure, Outcome};

/// Writes a result to standard output.
pub fn print(text: &str) -> Outcome {
    let mut out = stdout().lock();
    let written = out.write_all(text.as_bytes()).and_then(|()| out.flush());
    written.map_err(|error| Failure::Output(format!("cannot write to standard output: {error}")))
}

/// Writes `kind: message` to standard error. If that fails, there is nowhere left to say so.
pub fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(stderr(), "{kind}: {message}");
}
