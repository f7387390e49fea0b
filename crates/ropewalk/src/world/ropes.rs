//! Adding, changing, cutting and removing ropes.

use glam::DVec3;
use rope_core::def::{At, Invalid, MAX_SEGMENTS, RopeDef, RopeId, SectionDef, check};
use rope_core::rope::{Pin, Rope};
use rope_solvers::model::Thing;
use rope_solvers::model::filled;

use super::World;
use super::events::PendingEvent;
use super::registry::{item, item_mut, place};
use crate::error::{About, Result};

/// The most segments that a world's ropes may be made with, all together.
const MOST_SEGMENTS: usize = 5_000_000;
/// A segment of no more than this share of its rope's usual segment length cannot be cut.
const STUB: f64 = 1e-3;

impl World {
    pub(super) fn rope_at(&self, slot: u32) -> Result<&Rope> {
        item::<RopeId, _>(&self.contents.system.ropes, slot).map(Box::as_ref)
    }

    pub(super) fn rope_at_mut(&mut self, slot: u32) -> Result<&mut Rope> {
        item_mut::<RopeId, _>(&mut self.contents.system.ropes, slot).map(Box::as_mut)
    }

    /// Does something to a rope, and names it if that fails. `act` must check all before it changes anything.
    fn with_rope<T>(
        &mut self,
        rope: RopeId,
        act: impl FnOnce(&mut Rope) -> std::result::Result<T, Invalid>,
    ) -> Result<T> {
        let slot = self.contents.ropes.slot(rope)?;
        let rope = self.rope_at_mut(slot)?;
        // Whatever the host does to it may give it energy.
        let done = act(rope).inspect(|_| rope.state.energy_bound = None);
        done.about("rope", self.contents.ropes.name(slot))
    }

    /// Adds a rope. A world's ropes may have 5,000,000 segments in all.
    pub fn add_rope(&mut self, mut def: RopeDef) -> Result<RopeId> {
        let contents = &mut self.contents;
        let slot = contents.ropes.prepare(&mut def.name)?;
        let segments = def.segment_count();
        let fit_beside = |others: usize| segments <= MOST_SEGMENTS.saturating_sub(others);
        let mut others = contents.segments;
        if !fit_beside(others) {
            others = filled(&contents.system.ropes).map(|(_, rope)| rope.segments()).sum();
        }
        // Too many for one rope is for the rope to refuse.
        let fits = fit_beside(others) || segments > MAX_SEGMENTS;
        check::require(fits, "segments", "would pass a world's limit of 5000000 in all").about("rope", &def.name)?;
        let rope = Rope::new(&def, &contents.system.environment).about("rope", &def.name)?;
        contents.segments = others + segments;
        self.has_bend_limits |= rope.model.any(|own| own.min_bend_radius.is_some());
        place(&mut contents.system.ropes, slot, Box::new(rope));
        Ok(contents.ropes.insert(&def.name.clone(), def))
    }

    /// Removes a rope with its pins and loads, and takes it out of its junctions.
    pub fn remove_rope(&mut self, rope: RopeId) -> Result<()> {
        let contents = &mut self.contents;
        let slot = contents.ropes.slot(rope)?;
        let pins: Vec<u32> = contents.pins.iter().filter(|(.., pin)| pin.rope == slot).map(|(pin, ..)| pin).collect();
        pins.into_iter().for_each(|pin| contents.pins.remove(pin));
        if let Some(rope) = contents.system.ropes[slot as usize].take() {
            rope.state.loads.iter().for_each(|load| contents.loads.remove(load.key));
            rope.state.pins.iter().filter_map(Pin::junction).for_each(|junction| contents.drop_lone_tap(junction));
            contents.segments = contents.segments.saturating_sub(rope.segments());
        }
        contents.untie(slot);
        contents
            .pending
            .retain(|event| !matches!(event, PendingEvent::Parted { pieces, .. } if pieces.contains(&slot)));
        contents.system.forget(Thing::Rope(slot));
        contents.ropes.remove(slot);
        Ok(())
    }

    /// The rope of this name.
    pub fn find_rope(&self, name: &str) -> Result<RopeId> {
        self.contents.ropes.find(name)
    }

    /// Gives a rope other figures while it runs. It keeps its name, shape, length, segments and motion, whatever
    /// `def` says of those. If `def` has `sections`, there must be one for each of the rope's; if not, they all get its
    /// figures.
    pub fn set_rope_material(&mut self, rope: RopeId, def: RopeDef) -> Result<()> {
        let pins = &self.rope_at(self.contents.ropes.slot(rope)?)?.state.pins;
        let (carriers, now): (Vec<_>, _) =
            (pins.iter().map(|pin| self.carrier(pin)).collect(), self.contents.system.now());
        let length = self.with_rope(rope, |rope| rope.set_materials(&def, now, &carriers).map(|()| rope.length()))?;
        self.has_bend_limits = true;
        if let Some(old) = self.contents.ropes.record_mut(self.contents.ropes.slot(rope)?) {
            let was = std::mem::replace(old, def);
            (old.name, old.path, old.length) = (was.name, was.path, was.length);
            (old.segments, old.velocity) = (was.segments, was.velocity);
            old.sections.resize_with(was.sections.len().max(old.sections.len()), SectionDef::default);
            for (row, was) in old.sections.iter_mut().zip(&was.sections) {
                (row.length, row.segments) = (was.length, was.segments);
            }
            if was.sections.is_empty() {
                old.sections.iter_mut().for_each(|row| (row.length, row.segments) = (length, Some(was.segments)));
            }
        }
        Ok(())
    }

    /// Applies a force, in N, to a point of a rope throughout the next step. Calls add up.
    pub fn apply_force(&mut self, rope: RopeId, at: impl Into<At>, force: DVec3) -> Result<()> {
        self.with_rope(rope, |rope| {
            check::force("force", force)?;
            rope.apply_force(rope.distance(at.into())?, force);
            Ok(())
        })
    }

    /// Moves a rope bodily by `offset`, in m, with its loads and its fixed pins, and leaves its motion as it is.
    /// The gaps that this opens at its junctions and its pins on bodies close gently.
    pub fn shift_rope(&mut self, rope: RopeId, offset: DVec3) -> Result<()> {
        self.with_rope(rope, |rope| check::vector("offset", rope.state.nodes[0].position + offset))?;
        self.jump_rope(self.contents.ropes.slot(rope)?, |rope| rope.translate(offset))
    }

    /// Puts a rope's nodes at these `positions`, in m, and gives them these `velocities`, in m/s. Each has one entry for each
    /// node, and what is not given stays as it is. Its fixed pins go with their nodes, and the gaps that this opens at its
    /// junctions and its pins on bodies close gently.
    pub fn set_rope_state(
        &mut self,
        rope: RopeId,
        positions: Option<&[DVec3]>,
        velocities: Option<&[DVec3]>,
    ) -> Result<()> {
        let count = self.rope(rope)?.node_count();
        self.with_rope(rope, |_| {
            for (key, values) in [("positions", positions), ("velocities", velocities)] {
                if let Some(given) = values.map(<[_]>::len).filter(|&given| given != count) {
                    return Err(Invalid::new(
                        key,
                        format!("must have one row for each of the {count} nodes, not {given}"),
                    ));
                }
                values.unwrap_or_default().iter().try_for_each(|&value| check::vector(key, value))?;
            }
            let apart = positions.unwrap_or_default().windows(2).all(|pair| pair[0] != pair[1]);
            check::require(apart, "positions", "must not have two neighbours at one place")
        })?;
        self.jump_rope(self.contents.ropes.slot(rope)?, |rope| rope.place(positions, velocities))
    }

    /// Cuts a rope `distance` unstretched metres from its start, and returns the far piece. The next step's events
    /// have the cut.
    pub fn cut_rope(&mut self, rope: RopeId, distance: f64) -> Result<RopeId> {
        let (segment, share) = self.with_rope(rope, |rope| {
            let inside = distance > 0.0 && distance < rope.length();
            check::require(inside, "distance", "must lie between the rope's ends")?;
            let (segment, _) = rope.locate(distance);
            let is_stub = rope.state.nodes[segment].rest <= STUB * rope.segment_properties(segment).segment_length;
            check::require(!is_stub, "distance", "is in a stub too short to cut")?;
            Ok(rope.cut_place(distance))
        })?;
        self.split_rope(self.contents.ropes.slot(rope)?, segment, share, true)
    }

    /// Makes two ropes of each that gave way in the step.
    pub(super) fn split_parted_ropes(&mut self) {
        let parted = self.contents.system.eventful_ropes().filter(|(_, rope)| rope.cache.extent.parted);
        for slot in parted.map(|(slot, _)| slot).collect::<Vec<_>>() {
            while let Some(segment) =
                self.rope_at(slot).ok().filter(|rope| rope.cache.extent.parted).and_then(Rope::parted_segment)
            {
                if self.split_rope(slot, segment, 0.5, false).is_err() {
                    break;
                }
            }
        }
    }

    /// Parts the rope in `slot`, `share` of the way along `segment`, and returns the far piece. `cut` is for the event.
    fn split_rope(&mut self, slot: u32, segment: usize, share: f64, cut: bool) -> Result<RopeId> {
        let ropes = &self.contents.ropes;
        let mut def = ropes.get(slot).map(|(_, def)| def.clone()).unwrap_or_default();
        def.name = ropes.unused_name(&format!("{}.", def.name), 2);
        let new = ropes.prepare(&mut def.name)?;
        let near = self.rope_at_mut(slot)?;
        let far = near.part(segment, share);
        let (distance, position) = (near.length(), near.state.nodes[near.segments()].position);
        let contents = &mut self.contents;
        for pin in &far.state.pins {
            contents.pins.record_mut(pin.key).into_iter().for_each(|pin| pin.rope = new);
        }
        for load in &far.state.loads {
            contents.loads.record_mut(load.key).into_iter().for_each(|rope| *rope = new);
        }
        let ends = contents.system.junctions.iter_mut().flatten().flatten();
        ends.filter(|end| end.rope == slot && end.last).for_each(|end| end.rope = new);
        place(&mut contents.system.ropes, new, Box::new(far));
        contents.segments += 1;
        contents.pending.push(PendingEvent::Parted { pieces: [slot, new], distance, position, cut });
        Ok(contents.ropes.insert(&def.name.clone(), def))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Material;

    #[test]
    fn segments_that_winches_took_in_do_not_count_against_the_limit() {
        let mut world = World::new();
        let line = RopeDef::new([DVec3::ZERO, DVec3::X], 0.01).material(Material::Nylon).segments(10);
        world.add_rope(line.clone()).unwrap();
        // As after many ropes have been hauled in and then removed.
        world.contents.segments = MOST_SEGMENTS;
        world.add_rope(line).unwrap();
        assert_eq!(world.contents.segments, 20);
    }
}
