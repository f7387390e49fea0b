//! The solvers of the three papers.

use crate::group::{Context, Group};
use crate::system::{Refusal, System, filled};
use crate::touch::Thing;

/// One thread's memory for these solvers.
#[derive(Default)]
pub struct Scratch {}

impl Scratch {
    /// Advances a group through the context's window.
    pub fn advance(&mut self, _: &mut Group, _: &Context) {}
}

/// Whether the system's solver can take a frame of `length` seconds.
pub fn check(system: &System, _length: f64) -> Result<(), Refusal> {
    let reason = format!("cannot be run by `{}`; use `newton`", system.solver.kind);
    filled(&system.ropes).next().map_or(Ok(()), |(slot, _)| Err(Refusal { thing: Thing::Rope(slot), reason }))
}
