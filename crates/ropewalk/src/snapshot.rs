//! A whole world as bytes.
//!
//! | Bytes | Hold |
//! | --- | --- |
//! | 8 | `ROPEWALK` |
//! | 4 | the format's version, little-endian |
//! | 4 | the CRC-32 of all that follows |
//! | 4 | the mark that the world's ids carry |
//! | the rest | the state, as MessagePack with named fields |
//!
//! Field names are part of the format. A later release may add a field that has a default; anything more needs a new
//! version, and a migration from this one.

use std::path::Path;

use crate::file::{read_bytes, write_atomic};
use crate::text::Fault;
use crate::{Error, Result, World};

const MAGIC: &[u8; 8] = b"ROPEWALK";
const FORMAT: u32 = 1;
/// Where the header's three numbers are, and where it ends.
const FORMAT_AT: usize = 8;
const SUM_AT: usize = 12;
const MARK_AT: usize = 16;
const HEADER: usize = 20;
/// The largest snapshot file that is read, in bytes.
const LARGEST_FILE: u64 = 4 << 30;

fn refused(reason: impl Into<String>) -> Error {
    Error::Snapshot { reason: reason.into() }
}

impl World {
    /// Everything that the world holds, as bytes. A world that is restored from them has the same ids, and goes on
    /// bit for bit as this one does. The thread count is not stored.
    pub fn snapshot(&self) -> Result<Vec<u8>> {
        let mut bytes = [&MAGIC[..], &FORMAT.to_le_bytes(), &[0; 4], &self.mark().to_le_bytes()].concat();
        rmp_serde::encode::write_named(&mut bytes, self.contents())
            .map_err(|error| refused(format!("cannot be made: {error}")))?;
        let sum = crc32fast::hash(&bytes[MARK_AT..]);
        bytes[SUM_AT..MARK_AT].copy_from_slice(&sum.to_le_bytes());
        Ok(bytes)
    }

    /// A number that is the same for two worlds in the same state, to check that runs agree.
    pub fn checksum(&self) -> Result<u32> {
        Ok(crc32fast::hash(&self.snapshot()?[HEADER..]))
    }

    /// The world that a [`snapshot`](Self::snapshot) holds. It runs on one thread.
    pub fn from_snapshot(bytes: &[u8]) -> Result<Self> {
        if !bytes.starts_with(MAGIC) {
            return Err(refused("does not begin as a Ropewalk snapshot does"));
        }
        let (header, body) = bytes.split_at_checked(HEADER).ok_or_else(|| refused("is cut short"))?;
        let word = |at: usize| u32::from_le_bytes([header[at], header[at + 1], header[at + 2], header[at + 3]]);
        if word(FORMAT_AT) != FORMAT {
            return Err(refused(format!("is of format {}, and this release reads format {FORMAT}", word(FORMAT_AT))));
        }
        if word(SUM_AT) != crc32fast::hash(&bytes[MARK_AT..]) {
            return Err(refused("is damaged: its checksum does not match"));
        }
        let contents = rmp_serde::from_slice(body).map_err(|error| refused(format!("is damaged: {error}")))?;
        Self::from_contents(contents, word(MARK_AT)).map_err(|error| refused(format!("is damaged: {error}")))
    }

    /// Writes a snapshot to a file. Whatever was there stays whole until the new file is.
    pub fn save_snapshot(&self, path: impl AsRef<Path>) -> Result<()> {
        write_atomic(path.as_ref(), &self.snapshot()?)
    }

    /// Reads a file that [`save_snapshot`](Self::save_snapshot) wrote.
    pub fn load_snapshot(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::from_snapshot(&read_bytes(path, LARGEST_FILE)?)
            .map_err(|error| Fault::new(error.to_string()).in_file(path))
    }
}
