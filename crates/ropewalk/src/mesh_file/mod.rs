//! Reading STL and OBJ meshes.

use std::path::Path;

use glam::DVec3;

use crate::{Error, Result};

pub(crate) fn read(path: &Path) -> Result<(Vec<DVec3>, Vec<[u32; 3]>)> {
    Err(Error::File { path: path.to_owned(), line: None, message: "is in no known mesh format".into() })
}
