//! What hands and turning clamps have besides other pins: limits, and rows of rotations.

use glam::{DQuat, DVec3};
use rope_core::def::PinId;
use rope_core::math::turn;
use rope_core::motion::Track;

use super::World;
use crate::error::Result;

/// The rotation at `time` on rows of a time and a quaternion. None if there are no rows.
///
/// The rotation vectors from row to row are laid end to end, and followed as a [`Track`] is.
fn rotation_at(rows: &[[f64; 5]], time: f64) -> Option<DQuat> {
    let row = rows.partition_point(|row| row[0] <= time).saturating_sub(1);
    let (first, rotation) = (row.saturating_sub(1), |row: &[f64; 5]| DQuat::from_slice(&row[1..]).normalize());
    let near = rows[first..].iter().take(4).scan((DVec3::ZERO, rotation(rows.get(first)?)), |(sum, last), row| {
        *sum += turn::log(rotation(row) * std::mem::replace(last, rotation(row)).conjugate());
        Some([row[0], sum.x, sum.y, sum.z])
    });
    let track = Track::new(near);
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

    /// Before a frame of `dt` seconds: sends each clamp that has `rotations` to where those say.
    pub(super) fn turn_clamps(&mut self, dt: f64) {
        if !std::mem::take(&mut self.has_rotations) {
            return;
        }
        let (time, contents) = (self.time() + dt, &mut self.contents);
        for pin in contents.system.ropes.iter_mut().flatten().flat_map(|rope| &mut rope.state.pins) {
            let rotation = || rotation_at(&contents.pins.get(pin.key)?.1.def.rotations, time);
            if let (Some(rotation), Some(clamp)) = (rotation(), &mut pin.clamp) {
                (clamp.rotation[1], self.has_rotations) = (rotation, true);
            }
        }
    }
}
