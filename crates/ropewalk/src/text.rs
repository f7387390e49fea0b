//! Reading and writing files.

use std::path::Path;

use crate::{Error, Result};

fn failed(path: &Path, error: &std::io::Error) -> Error {
    Error::File { path: path.to_owned(), line: None, message: error.to_string() }
}

pub(crate) fn read_bytes(path: &Path, _limit: u64) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(|error| failed(path, &error))
}

/// Reads a text file.
pub fn read_text(path: impl AsRef<Path>) -> Result<String> {
    std::fs::read_to_string(&path).map_err(|error| failed(path.as_ref(), &error))
}

pub(crate) fn write_atomic(path: &Path, bytes: &[u8]) -> Result<()> {
    std::fs::write(path, bytes).map_err(|error| failed(path, &error))
}
