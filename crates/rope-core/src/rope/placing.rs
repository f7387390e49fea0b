//! Putting a rope's nodes where the host says.

use glam::DVec3;

use super::Rope;
use crate::laws::rod;
use crate::math::turn;
use crate::motion::{Drive, Steered};

/// The values at these rising `places`, on the straight lines between `values` at the rising `marks`.
fn resample(marks: &[f64], values: &[DVec3], places: &[f64]) -> Vec<DVec3> {
    let at = |&place: &f64| {
        let next = marks.partition_point(|&mark| mark < place).clamp(1, marks.len() - 1);
        values[next - 1]
            .lerp(values[next], ((place - marks[next - 1]) / (marks[next] - marks[next - 1])).clamp(0.0, 1.0))
    };
    if marks == places { values.to_vec() } else { places.iter().map(at).collect() }
}

/// The sums of the lengths before each.
fn running_sums(lengths: impl Iterator<Item = f64>) -> Vec<f64> {
    lengths.scan(0.0, |sum, length| Some(std::mem::replace(sum, *sum + length))).collect()
}

impl Rope {
    /// Gives it these `positions` and `velocities`, of which there is one for each node that is [shown](Self::shown_nodes).
    /// What is not given stays as it is. Pins that the host steers go with their nodes.
    pub fn place(&mut self, positions: Option<&[DVec3]>, velocities: Option<&[DVec3]>) {
        let own = |rope: &Self| running_sums(rope.state.nodes.iter().map(|node| node.rest));
        let marks =
            self.shown_nodes().map_or_else(|| own(self), |shown| running_sums(shown.iter().map(|point| point.rest)));
        if positions.is_some() {
            self.leave_solids(|_| true);
        }
        let places = own(self);
        let velocities = velocities.map_or_else(
            || self.state.nodes.iter().map(|node| node.velocity).collect(),
            |all| resample(&marks, all, &places),
        );
        let gaps = std::mem::take(&mut self.state.gaps);
        self.stop();
        self.state.gaps = gaps;
        self.state.nodes.iter_mut().zip(velocities).for_each(|(node, velocity)| node.velocity = velocity);
        if let Some(positions) = positions {
            self.state
                .nodes
                .iter_mut()
                .zip(resample(&marks, positions, &places))
                .for_each(|(node, position)| node.position = position);
            self.take_up_shape();
        }
        self.refresh();
    }

    /// After its nodes have jumped: fits all else to where they are. Its twist and lasting bends are kept.
    fn take_up_shape(&mut self) {
        self.state.path = None;
        self.seat_wraps();
        self.state.wraps.iter_mut().flat_map(|wrap| &mut wrap.sides).for_each(|side| side.slack = 0.0);
        self.refresh();
        self.measure_strains();
        self.state.heading = turn::align(self.state.heading, self.edge(0).tangent);
        for segment in 0..self.state.material_frames.len() {
            let (tangent, frames) = (self.edge(segment).tangent, &mut self.state.material_frames);
            let before = frames[segment.saturating_sub(1)].frame;
            let own = &mut frames[segment];
            own.frame = turn::spin(turn::align(before, tangent), if segment > 0 { own.joint.strain.z } else { 0.0 });
            if segment > 0 {
                (own.joint.strain, own.joint.friction) = (rod::strain(before, own.frame), DVec3::ZERO);
            }
        }
        self.settle_steered_pins();
    }

    /// Puts the pins that the host steers where their nodes are, at rest.
    pub(super) fn settle_steered_pins(&mut self) {
        for index in 0..self.state.pins.len() {
            let hub = self.hub(self.state.pins[index].node);
            if let Drive::Steered(point) = &mut self.state.pins[index].drive {
                *point = Steered::new(hub);
            }
        }
    }
}
