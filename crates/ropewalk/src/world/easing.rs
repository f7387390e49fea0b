//! Notes what the host's calls leave out of place, so that the solver brings it back gently.

use glam::DVec3;
use rope_contact::Pose;
use rope_core::def::RopeId;
use rope_core::laws::environment::Environment;
use rope_core::rope::{Rope, Tie};
use rope_core::tuning::easing::LEAST_GAP;
use rope_solvers::model::{End, Thing};

use super::World;
use super::registry::item_mut;
use crate::error::Result;

impl World {
    /// Changes the surroundings, and buries what a seabed or a ground now lies over.
    pub(super) fn replace_environment(&mut self, new: Environment) {
        let system = &mut self.contents.system;
        let old = std::mem::replace(&mut system.environment, new);
        let seabed = |of: &Environment| of.seabed().map(|seabed| (seabed.height, seabed.normal));
        let ground = |of: &Environment| of.ground.map(|ground| (ground.height, ground.repulsion, of.up));
        let (new, ropes) = (&system.environment, &mut system.ropes);
        if seabed(&old) != seabed(new) || ground(&old) != ground(new) {
            ropes.iter_mut().flatten().for_each(|rope| rope.bury(new, &rope.support(&old)));
        }
        if seabed(&old) != seabed(new) {
            system.forget(Thing::Seabed);
        }
    }

    /// Lets `jump` move the nodes of the rope in `slot` at once.
    pub(super) fn jump_rope(&mut self, slot: u32, jump: impl FnOnce(&mut Rope)) -> Result<()> {
        let system = &mut self.contents.system;
        let rope = item_mut::<RopeId, _>(&mut system.ropes, slot)?;
        let ties = |rope: &Rope| -> Vec<(Tie, DVec3)> {
            let ends = [false, true].into_iter().map(|last| End { rope: slot, last });
            let ends = ends.filter(|end| system.junctions.iter().flatten().any(|ends| ends.contains(end)));
            let pins = rope.state.pins.iter().filter(|pin| pin.drive.body().is_some() || pin.junction().is_some());
            let ends = ends.map(|end| (Tie::of_junction(end.last), rope.hub(end.node(rope))));
            ends.chain(pins.map(|pin| (Tie::of_pin(pin.key), rope.hub(pin.node)))).collect()
        };
        let (mut support, before, count) = (rope.support(&system.environment), ties(rope), rope.segments());
        jump(rope);
        if rope.segments() != count {
            support.clear();
        }
        rope.bury(&system.environment, &support);
        for ((tie, from), (_, to)) in before.into_iter().zip(ties(rope)) {
            rope.absorb_jump(tie, from - to, system.time);
        }
        system.forget(Thing::Rope(slot));
        Ok(())
    }

    /// Notes that the body in `slot` has jumped between these poses.
    pub(super) fn note_body_jump(&mut self, slot: u32, [from, to]: [Pose; 2]) {
        let system = &mut self.contents.system;
        for rope in system.ropes.iter_mut().flatten() {
            for index in 0..rope.state.pins.len() {
                let pin = &rope.state.pins[index];
                if let Some((_, point)) = pin.drive.body().filter(|&(body, _)| body == slot) {
                    rope.absorb_jump(Tie::of_pin(pin.key), to.apply(point) - from.apply(point), system.time);
                }
            }
        }
        // A host that only sets its velocity leaves it on what it rests on.
        if from.position.distance(to.position) > LEAST_GAP || !from.rotation.abs_diff_eq(to.rotation, LEAST_GAP) {
            system.forget(Thing::Body(slot));
        }
    }

    /// Before these ends are tied: gives each the gap that it has from the first.
    pub(super) fn note_junction_gaps(&mut self, ends: &[End]) -> Result<()> {
        let time = self.time();
        for &end in &ends[1..] {
            let gap = self.tied_point(ends[0])? - self.tied_point(end)?;
            if gap.length() > LEAST_GAP {
                for end in self.tied_to(end) {
                    self.rope_at_mut(end.rope)?.widen_gap(Tie::of_junction(end.last), gap, time);
                }
            }
        }
        Ok(())
    }

    /// The point by which junctions hold an end now.
    fn tied_point(&self, end: End) -> Result<DVec3> {
        let rope = self.rope_at(end.rope)?;
        Ok(rope.state.nodes[end.node(rope)].position + rope.gap(Tie::of_junction(end.last), self.time()))
    }

    /// An end, and all that junctions already tie to it.
    fn tied_to(&self, end: End) -> Vec<End> {
        let (mut found, mut done) = (vec![end], 0);
        while let Some(&end) = found.get(done) {
            for other in self.contents.system.junctions.iter().flatten().filter(|ends| ends.contains(&end)).flatten() {
                if !found.contains(other) {
                    found.push(*other);
                }
            }
            done += 1;
        }
        found
    }
}
