//! Junctions that are rigid, or that hold a rope somewhere along its length.
//!
//! Such a junction has no list of ends. It holds each rope by a *tap*: a pin that only the rope knows of, and that keeps its
//! place, goes with the right piece of a cut and clamps as any pin does.

use rope_core::def::{Invalid, JunctionDef, JunctionId, check};
use rope_core::rope::{Pin, Rope, Tie};
use rope_solvers::model::filled;

use super::registry::place;
use super::{Contents, World};
use crate::error::{About, Result};

/// The most taps of one junction, whose numbers must fit in their keys.
const MOST_TAPS: usize = 100;

/// The key of a junction's tap of this number. A slot has 24 bits, so it is no pin's.
fn key(junction: u32, number: usize) -> u32 {
    (number as u32 + 1) << 24 | junction
}

impl Contents {
    /// The taps of the junction in this slot, in the order in which they were given, each with its rope and that rope's slot.
    pub(super) fn taps(&self, junction: u32) -> Vec<(u32, &Rope, &Pin)> {
        let pins = filled(&self.system.ropes)
            .flat_map(|(slot, rope)| rope.state.pins.iter().map(move |pin| (slot, &**rope, pin)));
        let mut taps: Vec<_> = pins.filter(|(.., pin)| pin.junction() == Some(junction)).collect();
        taps.sort_by_key(|(.., tap)| tap.key);
        taps
    }

    /// Takes the taps of the junction in this slot off their ropes.
    pub(super) fn remove_taps(&mut self, junction: u32) {
        let is_own = |pin: &Pin| pin.junction() == Some(junction);
        self.system
            .ropes
            .iter_mut()
            .flatten()
            .filter(|rope| rope.state.pins.iter().any(is_own))
            .for_each(|rope| rope.release(is_own));
    }

    /// Removes the junction in this slot if it is left with fewer than two taps.
    pub(super) fn drop_lone_tap(&mut self, junction: u32) {
        if self.taps(junction).len() < 2 && self.system.junctions[junction as usize].take().is_some() {
            self.remove_taps(junction);
            self.junctions.remove(junction);
        }
    }
}

impl World {
    /// The slot of each rope that `def` ties, and the unstretched distance along it.
    fn checked_taps(&self, def: &JunctionDef) -> Result<Vec<(u32, f64)>> {
        let refuse = |reason: String| Err(Invalid::new("ends", reason)).about("junction", &def.name);
        let (mut taps, mut first) = (Vec::new(), None);
        for (rope, at) in &def.ends {
            let slot = self.contents.ropes.resolve(rope)?;
            let (view, subject) = (self.rope(self.contents.ropes.id(slot))?, self.contents.ropes.subject(slot));
            let distance = view.rope.distance(*at).about("junction", &def.name)?;
            let size = view.rope.segment_properties(view.rope.locate(distance).0).segment_length;
            let position = view.position_at(*at)?;
            let (place, reach) = *first.get_or_insert((position, size));
            if taps.iter().any(|&(other, along): &(u32, f64)| other == slot && (along - distance).abs() < size) {
                return refuse(format!("has the same place on {subject} twice"));
            } else if position.distance(place) > size.max(reach) {
                let apart = position.distance(place);
                return refuse(format!("must lie together, but that of {subject} is {apart:.3} m from the first"));
            }
            taps.push((slot, distance));
        }
        if (2..=MOST_TAPS).contains(&taps.len()) {
            Ok(taps)
        } else {
            refuse(format!("must hold from 2 to {MOST_TAPS}"))
        }
    }

    pub(super) fn add_tapped_junction(&mut self, junction: u32, def: &JunctionDef) -> Result<JunctionId> {
        check::require(!def.passes, "passes", "needs two ends, and excludes `rigid`").about("junction", &def.name)?;
        let (time, mut first) = (self.time(), None);
        for (number, (slot, distance)) in self.checked_taps(def)?.into_iter().enumerate() {
            let rope = self.rope_at_mut(slot)?;
            match rope.add_tap(key(junction, number), junction, distance, def.rigid) {
                Ok(position) => {
                    rope.widen_gap(Tie::of_pin(key(junction, number)), *first.get_or_insert(position) - position, time)
                }
                Err(invalid) => {
                    self.contents.remove_taps(junction);
                    return Err(invalid).about("junction", &def.name);
                }
            }
        }
        place(&mut self.contents.system.junctions, junction, Vec::new());
        Ok(self.contents.junctions.insert(&def.name, None))
    }
}
