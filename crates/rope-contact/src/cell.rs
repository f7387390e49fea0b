//! A part of a solid, and a place to keep those of a shape.

use std::sync::OnceLock;

use glam::DVec3;

/// The part of a solid that lies in one cell of its box.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cell {
    /// Its centre of volume, m.
    pub center: DVec3,
    /// m³.
    pub volume: f64,
}

/// A solid's cells, which are worked out when they are first needed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cells(pub OnceLock<Vec<Cell>>);

impl PartialEq for Cells {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
