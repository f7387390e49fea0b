//! Statics of the ropes alone, between things that are held where they are.

use std::collections::BTreeSet;

use rope_core::motion::{Drive, Steered};
use rope_core::rope::{Pin, Rope};
use rope_solvers::model::{End, ExternalBody, filled};
use rope_solvers::system::System;

use super::World;
use crate::error::Result;

/// The key of a temporary pin, which is no pin's slot.
const TEMPORARY: u32 = u32::MAX;

impl World {
    /// As [`settle`](Self::settle), but loads, junctions and bodies are held where they are while the ropes come to
    /// rest between them. They are let go, from rest, at the next step. This starts a pendulum from where it was put.
    pub fn settle_ropes(&mut self) -> Result<()> {
        let bodies = self.contents.system.bodies.iter().flatten();
        let externals: Vec<_> = bodies.map(|body| body.external.clone()).collect();
        self.settle_system(|system| {
            pin_loads_and_junctions(system);
            // Statics holds the host's bodies still, so every body is the host's for the moment.
            system.bodies.iter_mut().flatten().for_each(|body| body.external = Some(ExternalBody::default()));
        })?;
        let system = &mut self.contents.system;
        system.bodies.iter_mut().flatten().zip(externals).for_each(|(body, external)| body.external = external);
        for rope in system.ropes.iter_mut().flatten() {
            rope.release(|pin| pin.key == TEMPORARY);
        }
        Ok(())
    }
}

/// Gives a temporary pin to each load and junction that no pin holds already.
fn pin_loads_and_junctions(system: &mut System) {
    let place = |end: &End| system.ropes[end.rope as usize].as_ref().map(|rope| (end.rope as usize, end.node(rope)));
    let mut junctions: Vec<Vec<_>> =
        system.junctions.iter().map(|ends| ends.iter().flatten().filter_map(place).collect()).collect();
    for (slot, rope) in filled(&system.ropes) {
        let taps = rope.state.pins.iter().filter_map(|pin| Some((pin.junction()?, pin.node)));
        taps.for_each(|(junction, node)| junctions[junction as usize].push((slot as usize, node)));
    }
    let tied: BTreeSet<(usize, usize)> = junctions.iter().flatten().copied().collect();
    for ends in &junctions {
        // One pin holds all the ends of a junction.
        let pinned = |&(slot, node): &(usize, usize)| system.ropes[slot].as_ref().is_some_and(|r| is_pinned(r, node));
        if let Some(&(slot, node)) = ends.first().filter(|_| !ends.iter().any(pinned)) {
            system.ropes[slot].iter_mut().for_each(|rope| pin(rope, node));
        }
    }
    for (slot, rope) in system.ropes.iter_mut().enumerate() {
        let Some(rope) = rope else { continue };
        for index in 0..rope.state.loads.len() {
            let node = rope.state.loads[index].node;
            if !tied.contains(&(slot, node)) && !is_pinned(rope, node) {
                pin(rope, node);
            }
        }
        rope.refresh();
    }
}

fn is_pinned(rope: &Rope, node: usize) -> bool {
    rope.state.pins.iter().any(|pin| pin.node == node && pin.junction().is_none())
}

fn pin(rope: &mut Rope, node: usize) {
    let drive = Drive::Steered(Steered::new(rope.state.nodes[node].position));
    rope.state.pins.push(Pin::plain(TEMPORARY, node, drive));
}
