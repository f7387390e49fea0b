//! Solves a coupled group as one system.

use crate::group::{Context, Group};

#[derive(Default)]
pub struct Island {}

impl Island {
    pub fn advance(&mut self, _: &mut Group, _: &Context) {}
}
