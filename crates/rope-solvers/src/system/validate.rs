//! Checks a system that was read from a snapshot.

use rope_core::def::check::{self, Checked};
use rope_core::rope::{Pin, Support};

use super::System;
use crate::model::filled;

impl System {
    /// Checks that everything refers to things that exist.
    pub fn validate(&self) -> Checked {
        check::not_negative("time", self.time)?;
        self.solver.check()?;
        self.bodies.iter().flatten().try_for_each(|body| body.check())?;
        let sorted = self.cached_contacts.is_sorted_by_key(|contact| contact.pair);
        check::require(sorted, "contacts", "are out of order")?;
        let pins = filled(&self.ropes).flat_map(|(_, rope)| &rope.state.pins);
        let has_junction = |slot: u32| self.junctions.get(slot as usize).is_some_and(Option::is_some);
        check::require(pins.clone().filter_map(Pin::junction).all(has_junction), "junction", "of a tap is missing")?;
        let mut carriers = pins.filter_map(|pin| pin.drive.body());
        let has_body = |slot: u32| self.bodies.get(slot as usize).is_some_and(Option::is_some);
        check::require(carriers.all(|(slot, _)| has_body(slot)), "body", "of a pin is missing")?;
        let mut joints = filled(&self.bodies)
            .flat_map(|(slot, body)| body.joints.iter().filter_map(move |joint| Some((slot, joint.other?))));
        check::require(
            joints.all(|(own, other)| own != other && has_body(other)),
            "other",
            "body of a joint is missing",
        )?;
        let has_solid = |support: Support| match support.body {
            true => {
                has_body(support.slot) && self.bodies[support.slot as usize].iter().any(|body| body.collider.is_some())
            }
            false => self.obstacles.get(support.slot as usize).is_some_and(Option::is_some),
        };
        let mut contacts = filled(&self.ropes).flat_map(|(_, rope)| rope.state.sliding_contacts());
        check::require(contacts.all(|(_, contact)| has_solid(contact.support)), "support", "of a wrap is missing")?;
        let mut ends = filled(&self.junctions).flat_map(|(_, ends)| ends);
        let has_rope = |slot: u32| self.ropes.get(slot as usize).is_some_and(Option::is_some);
        check::require(ends.all(|end| has_rope(end.rope)), "rope", "of a junction is missing")
    }
}
