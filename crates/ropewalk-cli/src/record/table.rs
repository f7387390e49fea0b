//! A text file of rows, written fast.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Outcome};

/// Bytes that gather before they are written.
const BUFFER: usize = 1 << 16;

/// One field of a row.
pub trait Field {
    fn write(&self, out: &mut Vec<u8>);
}

impl Field for f64 {
    /// The shortest decimal that reads back as the same number.
    fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(zmij::Buffer::new().format(*self).as_bytes());
    }
}

impl Field for u64 {
    fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(itoa::Buffer::new().format(*self).as_bytes());
    }
}

impl Field for &str {
    /// Quoted as RFC 4180 has it. What a spreadsheet would take for a formula gets an apostrophe in front, as does a
    /// name that already has one, so that two names never become one. Some spreadsheets split at `;` or a tab.
    fn write(&self, out: &mut Vec<u8>) {
        let formula = self.starts_with(['\t', '\r', '\n', '\'']) || self.trim_start().starts_with(['=', '+', '-', '@']);
        let quoted = formula || self.contains([',', ';', '"', '\t', '\r', '\n']) || self.trim() != *self;
        if quoted {
            let guard = if formula { "'" } else { "" };
            out.extend_from_slice(format!("\"{guard}{}\"", self.replace('"', "\"\"")).as_bytes());
        } else {
            out.extend_from_slice(self.as_bytes());
        }
    }
}

/// Fields that many rows share, formatted once.
#[derive(Default)]
pub struct Shared(Vec<u8>);

impl Shared {
    pub fn new(field: impl Field) -> Self {
        let mut text = Vec::new();
        field.write(&mut text);
        Self(text)
    }
}

impl Field for &Shared {
    fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.0);
    }
}

pub struct Table {
    path: PathBuf,
    file: File,
    separator: u8,
    pending: Vec<u8>,
}

impl Table {
    /// Starts the file afresh with these lines.
    pub fn create(path: &Path, header: &str, separator: u8) -> Outcome<Self> {
        let file = File::create(path).map_err(|error| Failure::writing(path, error))?;
        Ok(Self { path: path.to_owned(), file, separator, pending: format!("{header}\n").into_bytes() })
    }

    pub fn field(&mut self, field: impl Field) -> &mut Self {
        field.write(&mut self.pending);
        self.pending.push(self.separator);
        self
    }

    pub fn numbers(&mut self, numbers: impl AsRef<[f64]>) -> &mut Self {
        numbers.as_ref().iter().fold(self, |table, &number| table.field(number))
    }

    pub fn end_row(&mut self) -> Outcome {
        self.pending.pop();
        self.pending.push(b'\n');
        if self.pending.len() >= BUFFER { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Outcome {
        self.file.write_all(&self.pending).map_err(|error| Failure::writing(&self.path, error))?;
        self.pending.clear();
        Ok(())
    }
}
