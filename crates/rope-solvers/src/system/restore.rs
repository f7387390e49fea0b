//! Checks a system that was read from a snapshot.

use rope_core::def::check::{self, Checked};

use super::{System, filled};

impl System {
    /// Checks that everything refers to things that exist, and works out what is not stored.
    pub fn restore(&mut self) -> Checked {
        check::not_negative("time", self.time)?;
        self.solver.check()?;
        self.ropes.iter_mut().flatten().try_for_each(|rope| rope.restore())?;
        for (_, body) in filled(&self.bodies) {
            check::positive("mass", body.mass)?;
            check::rotation("rotation", body.pose.rotation)?;
        }
        let holds = filled(&self.ropes).flat_map(|(_, rope)| &rope.holds);
        let mut carriers = holds.filter_map(|hold| hold.drive.body());
        let has_body = |slot: u32| self.bodies.get(slot as usize).is_some_and(Option::is_some);
        check::require(carriers.all(|(slot, _)| has_body(slot)), "body", "of a pin is missing")?;
        let mut ends = filled(&self.junctions).flat_map(|(_, ends)| ends);
        let has_rope = |slot: u32| self.ropes.get(slot as usize).is_some_and(Option::is_some);
        check::require(ends.all(|end| has_rope(end.rope)), "rope", "of a junction is missing")
    }
}
