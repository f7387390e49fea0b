//! Taking junctions through sheaves and over edges, between frames.

use rope_core::def::RopeId;
use rope_solvers::model::End;

use super::World;
use super::registry::item_mut;

/// The most sheaves and edges that one junction passes between two frames.
const MOST_PASSES: usize = 64;

impl World {
    /// Before a frame of `dt` seconds: hands each sheave and sliding contact that a junction is about to reach over to its other rope.
    pub(super) fn pass_junctions(&mut self, dt: f64) {
        for slot in 0..self.contents.system.junctions.len() as u32 {
            let Some((_, &Some(mut borrowed))) = self.contents.junctions.get(slot) else { continue };
            let Some(&[first, second]) = self.contents.system.junctions[slot as usize].as_deref() else { continue };
            for (from, to, sign) in [(first, second, 1.0), (second, first, -1.0)] {
                borrowed += sign * (0..MOST_PASSES).map_while(|_| self.hand_over(from, to, dt)).sum::<f64>();
                borrowed -= sign * self.give_back(to, from, sign * borrowed).unwrap_or(0.0);
            }
            self.contents.junctions.record_mut(slot).into_iter().for_each(|record| *record = Some(borrowed));
        }
    }

    /// Moves the sliding node beside the end `from` to beside the end `to`, if it is due. Returns the length that goes with it.
    fn hand_over(&mut self, from: End, to: End, dt: f64) -> Option<f64> {
        let (giver, taker) = (self.rope_at(from.rope).ok()?, self.rope_at(to.rope).ok()?);
        let nominal = taker.segment_properties(to.node(taker)).segment_length;
        (giver.is_due_to_pass(from.last, dt) && taker.can_take_over(to.last)).then_some(())?;
        let ropes = &mut self.contents.system.ropes;
        let parcel = item_mut::<RopeId, _>(ropes, from.rope).ok()?.give_up(from.last, nominal);
        if let Some(pin) = parcel.pin().and_then(|pin| self.contents.pins.record_mut(pin)) {
            pin.rope = to.rope;
        }
        Some(item_mut::<RopeId, _>(ropes, to.rope).ok()?.take_over(to.last, parcel))
    }

    /// Moves the junction along the rope of the `borrower` by as much of the length `owed` as there is room for, and returns that.
    fn give_back(&mut self, borrower: End, lender: End, owed: f64) -> Option<f64> {
        (owed > 0.0).then_some(())?;
        let ropes = &mut self.contents.system.ropes;
        let (length, end) = item_mut::<RopeId, _>(ropes, borrower.rope).ok()?.draw_end_in(borrower.last, owed)?;
        item_mut::<RopeId, _>(ropes, lender.rope).ok()?.draw_end_out(lender.last, &end);
        Some(length)
    }
}
