//! Hands on ropes and on bodies: their limits, and where they should be.

use glam::{DQuat, DVec3};
use rope_contact::Pose;
use rope_core::def::{BodyId, Invalid, PinId, check};
use rope_core::math::turn;
use rope_core::motion::Track;
use rope_solvers::model::BodyHand;

use super::World;
use crate::error::{About, Result};

/// The rows that decide where a [`Track`] is at `time`: two before it and two after.
fn rows_about<const N: usize>(rows: &[[f64; N]], time: f64) -> &[[f64; N]] {
    let next = rows.partition_point(|row| row[0] <= time);
    &rows[next.saturating_sub(2)..rows.len().min(next + 2)]
}

/// The rotation at `time` on rows of a time and a quaternion. None if there are no rows.
///
/// The rotation vectors from row to row are laid end to end, and followed as a [`Track`] is.
fn rotation_at(rows: &[[f64; 5]], time: f64) -> Option<DQuat> {
    let (rows, rotation) = (rows_about(rows, time), |row: &[f64; 5]| DQuat::from_slice(&row[1..]).normalize());
    let near = rows.iter().scan((DVec3::ZERO, rotation(rows.first()?)), |(sum, last), row| {
        *sum += turn::log(rotation(row) * std::mem::replace(last, rotation(row)).conjugate());
        Some([row[0], sum.x, sum.y, sum.z])
    });
    let (track, row) = (Track::new(near), rows.partition_point(|row| row[0] <= time).saturating_sub(1));
    Some(turn::exp(track.at(time)? - track.at(rows[row][0])?) * rotation(&rows[row]))
}

impl World {
    /// Sets the most force, in N, and torque, in N m, with which a pin draws its rope to where it should be. With none it
    /// has no limit, and takes the rope there in the next step.
    pub fn set_pin_limits(&mut self, pin: PinId, max_force: Option<f64>, max_torque: Option<f64>) -> Result<()> {
        self.steer(pin, |pin, def, _| {
            let mut new = def.clone();
            (new.max_force, new.max_torque) = (max_force, max_torque);
            new.check_hand()?;
            (*def, pin.max_force) = (new, max_force);
            if let Some(clamp) = &mut pin.clamp {
                clamp.max_torque = max_torque;
                if max_torque.is_none() {
                    clamp.rotation[0] = std::mem::take(&mut clamp.swivel) * clamp.rotation[0];
                }
            }
            Ok(())
        })?;
        self.rope_at_mut(self.pin(pin)?.record.rope)?.refresh();
        Ok(())
    }

    /// Takes hold of a body where it is, or changes the most force, in N, and torque, in N m, of the hand that holds it.
    /// Without one of them, that part of its motion is free and loses its rows. Without both, the hand lets go.
    pub fn set_body_limits(&mut self, body: BodyId, max_force: Option<f64>, max_torque: Option<f64>) -> Result<()> {
        let (slot, mut def) = (self.contents.bodies.slot(body)?, self.body(body)?.def().clone());
        (def.max_force, def.max_torque) = (max_force, max_torque);
        def.track.retain(|_| max_force.is_some());
        def.rotations.retain(|_| max_torque.is_some());
        let mut new = BodyHand::new(&def, self.body_at(slot)?.pose).about("body", &def.name)?;
        self.change_body(body, |body| {
            for (new, old) in new.iter_mut().zip(&body.hand) {
                for (aim, old_aim) in new.aim.iter_mut().zip(old.aim) {
                    aim.position = old.limits[0].map_or(aim.position, |_| old_aim.position);
                    aim.rotation = old.limits[1].map_or(aim.rotation, |_| old_aim.rotation);
                }
            }
            body.hand = new;
            body.history.note_discontinuity();
            Ok(())
        })?;
        if let Some(own) = self.contents.bodies.record_mut(slot) {
            *own = def;
        }
        Ok(())
    }

    /// Has the hand that holds a body draw its centre to `position`, in m, and turn it to `rotation`, by the end of the next
    /// step. That takes it off any rows.
    pub fn move_body(&mut self, body: BodyId, position: DVec3, rotation: DQuat) -> Result<()> {
        self.change_body(body, |body| {
            check::vector("position", position).and(check::rotation("rotation", rotation))?;
            let hand = body
                .hand
                .as_mut()
                .ok_or_else(|| Invalid::new("max_force", "or `max_torque` is needed for a body to be moved"))?;
            hand.aim[1] = Pose { position, rotation: rotation.normalize() };
            Ok(())
        })?;
        if let Some(def) = self.contents.bodies.record_mut(self.contents.bodies.slot(body)?) {
            (def.track, def.rotations) = (Vec::new(), Vec::new());
        }
        Ok(())
    }

    /// Before a frame of `dt` seconds: sends each clamp that has `rotations`, and each body that has those or a `track`, to
    /// where they say.
    pub(super) fn follow_rows(&mut self, dt: f64) {
        if !std::mem::take(&mut self.has_rows) {
            return;
        }
        let (time, contents) = (self.time() + dt, &mut self.contents);
        for pin in contents.system.ropes.iter_mut().flatten().flat_map(|rope| &mut rope.state.pins) {
            let rotation = || rotation_at(&contents.pins.get(pin.key)?.1.def.rotations, time);
            if let (Some(rotation), Some(clamp)) = (rotation(), &mut pin.clamp) {
                (clamp.rotation[1], self.has_rows) = (rotation, true);
            }
        }
        for (slot, _, def) in
            contents.bodies.iter().filter(|(.., def)| !def.track.is_empty() || !def.rotations.is_empty())
        {
            let Some(hand) = contents.system.bodies[slot as usize].as_mut().and_then(|body| body.hand.as_mut()) else {
                continue;
            };
            let aim = &mut hand.aim[1];
            aim.position = Track::new(rows_about(&def.track, time).iter().copied()).at(time).unwrap_or(aim.position);
            (aim.rotation, self.has_rows) = (rotation_at(&def.rotations, time).unwrap_or(aim.rotation), true);
        }
    }
}
