//! Tying, untying and reading junctions.

use rope_core::def::{At, Invalid, JunctionDef, JunctionId, check};
use rope_core::rope::Rope;
use rope_solvers::model::{End, filled};

use super::registry::{item, place};
use super::{Contents, World, export};
use crate::error::{About, Result};

impl Contents {
    /// Takes the rope in `slot` out of its junctions, and removes those that are left with nothing to tie.
    pub(super) fn untie(&mut self, slot: u32) {
        for (junction, tied) in (0..).zip(&mut self.system.junctions) {
            let Some(ends) = tied.as_mut().filter(|ends| !ends.is_empty()) else { continue };
            ends.retain(|end| end.rope != slot);
            if tied.take_if(|ends| ends.len() < 2).is_some() {
                self.junctions.remove(junction);
            }
        }
    }
}

impl World {
    /// Ties ropes together. The places must be within a segment's length of the first, and a gap between
    /// them closes gently.
    pub fn add_junction(&mut self, mut def: JunctionDef) -> Result<JunctionId> {
        let slot = self.contents.junctions.prepare(&mut def.name)?;
        if def.rigid || def.ends.iter().any(|(_, at)| matches!(at, At::Distance(_))) {
            return self.add_tapped_junction(slot, &def);
        }
        let refuse = |reason: String| Err(Invalid::new("ends", reason)).about("junction", &def.name);
        let size = |end: End, rope: &Rope| rope.node_properties(end.node(rope)).segment_length;
        let mut ends: Vec<End> = Vec::new();
        for (rope, at) in &def.ends {
            let end = End { rope: self.contents.ropes.resolve(rope)?, last: *at == At::End };
            let (rope, subject) = (self.rope_at(end.rope)?, self.contents.ropes.subject(end.rope));
            let first = *ends.first().unwrap_or(&end);
            let first_rope = self.rope_at(first.rope)?;
            let apart = rope.state.nodes[end.node(rope)]
                .position
                .distance(first_rope.state.nodes[first.node(first_rope)].position);
            if ends.contains(&end) {
                return refuse(format!("has the same end of {subject} twice"));
            } else if apart > size(end, rope).max(size(first, first_rope)) {
                return refuse(format!("must lie together, but that of {subject} is {apart:.3} m from the first"));
            }
            ends.push(end);
        }
        if ends.len() < 2 {
            return refuse("must hold at least two".to_owned());
        }
        let refuse =
            |holds: bool, reason| check::require(!def.passes || holds, "passes", reason).about("junction", &def.name);
        refuse(ends.len() == 2, "needs exactly two ends")?;
        let plain = |end: &End| self.rope_at(end.rope).is_ok_and(|rope| !rope.model.is_rod());
        refuse(ends.iter().all(plain), "is not for ropes that twist, yield or are curved at rest")?;
        self.note_junction_gaps(&ends)?;
        place(&mut self.contents.system.junctions, slot, ends);
        Ok(self.contents.junctions.insert(&def.name, def.passes.then_some(0.0)))
    }

    /// Unties a junction.
    pub fn remove_junction(&mut self, junction: JunctionId) -> Result<()> {
        let slot = self.contents.junctions.slot(junction)?;
        for end in self.contents.system.junctions[slot as usize].take().unwrap_or_default() {
            self.rope_at_mut(end.rope)?.state.history.note_discontinuity();
        }
        self.contents.remove_taps(slot);
        self.contents.junctions.remove(slot);
        Ok(())
    }

    /// The junction of this name.
    pub fn find_junction(&self, name: &str) -> Result<JunctionId> {
        self.contents.junctions.find(name)
    }

    /// Each junction's id and name.
    pub fn junctions(&self) -> impl Iterator<Item = (JunctionId, &str)> {
        let junctions = &self.contents.junctions;
        filled(&self.contents.system.junctions).map(|(slot, _)| (junctions.id(slot), junctions.name(slot)))
    }

    /// A junction's description, as it is now.
    pub fn junction_def(&self, junction: JunctionId) -> Result<JunctionDef> {
        let contents = &self.contents;
        let slot = contents.junctions.slot(junction)?;
        let ends = item::<JunctionId, _>(&contents.system.junctions, slot)?.iter();
        let ends = ends.map(|end| (contents.ropes.name(end.rope), if end.last { At::End } else { At::Start }));
        let passes = contents.junctions.get(slot).is_some_and(|(_, borrowed)| borrowed.is_some());
        let taps = contents.taps(slot);
        let rigid = taps.iter().any(|(.., tap)| tap.clamp.is_some());
        let ends = ends
            .chain(taps.iter().map(|&(slot, rope, tap)| (contents.ropes.name(slot), export::place(rope, tap.node))));
        Ok(JunctionDef::new(ends).name(contents.junctions.name(slot)).passes(passes).rigid(rigid))
    }
}
