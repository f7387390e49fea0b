//! A text file of rows, written fast.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::backup::Backup;
use crate::failure::{Failure, Outcome};

/// Bytes that gather before they are written.
const BUFFER: usize = 1 << 16;
/// The longest row that is read back, in bytes.
const LONGEST_ROW: u64 = 1 << 28;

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

/// How a file's rows are laid out.
pub struct Layout {
    /// The lines before the first row, without the last line's end.
    pub header: String,
    pub separator: u8,
    /// The column, counting from 0, that never falls from row to row: the time or the frame.
    pub clock: usize,
}

impl Layout {
    /// Checks that a resumed run would lose nothing of the file at `path`, if there is one.
    pub fn check_resumable(&self, path: &Path) -> Outcome {
        let Some(file) = path.is_file().then(|| File::open(path).ok()).flatten() else { return Ok(()) };
        self.bytes_up_to(&file, f64::NEG_INFINITY).map(drop).map_err(|error| Failure::in_file(path, error))
    }

    /// How many bytes of a file hold its header and its whole rows with a clock up to `limit`, and how many columns it
    /// has: an earlier release may have written only the first few. None if it has no such rows. Another header is an error,
    /// since the rows under it would be lost.
    fn bytes_up_to(&self, file: &File, limit: f64) -> io::Result<Option<(u64, usize)>> {
        let (mut reader, mut row) = (BufReader::new(file), Vec::new());
        for _ in self.header.lines() {
            reader.by_ref().take(self.header.len() as u64 + 1).read_until(b'\n', &mut row)?;
        }
        let (header, found) = (row.len(), row.strip_suffix(b"\n").unwrap_or_default());
        if !row.ends_with(b"\n") && self.header.as_bytes().starts_with(&row) {
            return Ok(None);
        }
        let columns = match self.header.as_bytes().strip_prefix(found) {
            Some([]) => usize::MAX,
            Some([b',', ..]) => found.split(|&byte| byte == b',').count(),
            _ => return Err(io::Error::other("has a header that this run cannot go on with; move the file away")),
        };
        let mut kept = None;
        while read_row(&mut reader, &mut row)? {
            let clock = row.split(|&byte| byte == self.separator).nth(self.clock);
            let clock = clock.and_then(|field| str::from_utf8(field).ok()?.parse::<f64>().ok());
            if !clock.is_some_and(|clock| clock <= limit) {
                break;
            }
            *kept.get_or_insert(header as u64) += row.len() as u64;
        }
        Ok(kept.map(|bytes| (bytes, columns)))
    }
}

/// Reads up to a line end that is not within quotes, and says whether there was one.
fn read_row(reader: &mut impl BufRead, row: &mut Vec<u8>) -> io::Result<bool> {
    let mut reader = reader.take(LONGEST_ROW);
    let mut quoted = false;
    row.clear();
    loop {
        let start = row.len();
        if reader.read_until(b'\n', row)? == 0 {
            return Ok(false);
        }
        quoted ^= row[start..].iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
        if !quoted && row.ends_with(b"\n") {
            return Ok(true);
        }
    }
}

pub struct Table {
    path: PathBuf,
    file: File,
    separator: u8,
    pending: Vec<u8>,
    /// The most fields that a row takes, and how many the present one has been given.
    columns: usize,
    column: usize,
    /// It comes after `file`, which is closed before the earlier file takes its place again.
    backup: Option<Backup>,
}

impl Table {
    /// Starts the file afresh.
    pub fn create(path: &Path, layout: &Layout) -> Outcome<Self> {
        let backup = Backup::set_aside(path).map_err(|error| Failure::writing(path, error))?;
        let file = File::create(path).map_err(|error| Failure::writing(path, error))?;
        backup.iter().for_each(|backup| backup.pass_permissions_to(&file));
        let pending = format!("{}\n", layout.header).into_bytes();
        Ok(Self {
            path: path.to_owned(),
            file,
            separator: layout.separator,
            pending,
            columns: usize::MAX,
            column: 0,
            backup,
        })
    }

    /// Goes on with an earlier run's file, after its rows with a clock up to `limit`, if there are any.
    pub fn reopen(path: &Path, layout: &Layout, limit: f64) -> Outcome<Option<Self>> {
        let reopen = || {
            let mut file = File::options().read(true).write(true).open(path)?;
            let Some((length, columns)) = layout.bytes_up_to(&file, limit)? else { return Ok(None) };
            file.set_len(length)?;
            file.seek(SeekFrom::End(0))?;
            Ok(Some(Self {
                path: path.to_owned(),
                file,
                separator: layout.separator,
                pending: Vec::new(),
                columns,
                column: 0,
                backup: None,
            }))
        };
        if path.is_file() { reopen().map_err(|error: io::Error| Failure::writing(path, error)) } else { Ok(None) }
    }

    /// Lets go of the file that this one replaces.
    pub fn discard_backup(&mut self) {
        self.backup.take().into_iter().for_each(Backup::discard);
    }

    pub fn field(&mut self, field: impl Field) -> &mut Self {
        if self.column < self.columns {
            field.write(&mut self.pending);
            self.pending.push(self.separator);
        }
        self.column += 1;
        self
    }

    pub fn numbers(&mut self, numbers: impl AsRef<[f64]>) -> &mut Self {
        numbers.as_ref().iter().fold(self, |table, &number| table.field(number))
    }

    pub fn blanks(&mut self, count: usize) -> &mut Self {
        (0..count).fold(self, |table, _| table.field(""))
    }

    pub fn end_row(&mut self) -> Outcome {
        self.column = 0;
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
