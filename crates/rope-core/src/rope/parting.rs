//! Parting and cutting a rope.

use super::{Node, Rope};
use crate::math::turn;
use crate::tuning::parting::RESPITE;
use crate::tuning::remeshing::SHORTEST_SEGMENT;

impl Rope {
    /// The breaking load of the weakest section of its model, N. Infinite if none can part.
    #[inline(always)]
    pub fn least_strength(&self) -> f64 {
        self.model.least(|section| section.breaking_load.unwrap_or(f64::INFINITY))
    }

    /// The same at `time`. A rope that has just parted cannot part again.
    #[inline(always)]
    pub fn strength(&self, time: f64) -> f64 {
        if time > self.state.spared_until { self.least_strength() } else { f64::INFINITY }
    }

    /// Notes that a segment gave way at `time`, so that no other does until a stress wave has run along `length` metres
    /// and back.
    pub fn spare(&mut self, length: f64, time: f64) {
        self.state.spared_until = time + 2.0 * length / self.model.least(|section| section.wave_speed()) + RESPITE;
    }

    /// The segment and the share of it at which to cut at `distance`. A node that would leave a sliver is taken out.
    pub fn cut_place(&mut self, distance: f64) -> (usize, f64) {
        self.unwrap_beside(self.locate(distance).0);
        let (segment, share) = self.locate(distance);
        let nearest = segment + usize::from(share > 0.5);
        if share.min(1.0 - share) < SHORTEST_SEGMENT && !self.is_taken(nearest) {
            self.merge_into_wrap(nearest);
            self.refresh();
        }
        self.locate(distance)
    }

    /// Cuts the rope `share` of the way along `segment`, and returns the far piece with its pins and loads.
    pub fn part(&mut self, segment: usize, share: f64) -> Self {
        self.state.nodes[segment].intact = 1.0;
        let (whole, cut) = (self.state.nodes[segment], segment + 1);
        self.split(segment, self.off_arcs(segment, share.clamp(SHORTEST_SEGMENT, 1.0 - SHORTEST_SEGMENT)));
        let (distance, mut piece) = (self.coordinate(cut), self.clone());
        let far = &mut piece.state;
        far.nodes.drain(..cut);
        far.material_frames.drain(..cut.min(far.material_frames.len()));
        far.pins.retain(|pin| pin.node > cut);
        far.loads.retain(|load| load.node > cut);
        far.wraps.retain(|wrap| wrap.node > cut);
        far.renumber(|node| *node -= cut);
        far.applied_forces.retain(|force| force.0 > distance);
        far.applied_forces.iter_mut().for_each(|force| force.0 -= distance);
        (far.origin, far.surplus) = (far.origin + distance, 0.0);
        far.gaps.retain(|gap| gap.tie.pin.map_or(gap.tie.last, |key| far.pins.iter().any(|pin| pin.key == key)));
        far.heading = (0..cut).fold(far.heading, |frame, segment| turn::align(frame, self.edge(segment).tangent));
        let near = &mut self.state;
        near.pins.retain(|pin| pin.node < cut);
        near.loads.retain(|load| load.node < cut);
        near.wraps.retain(|wrap| wrap.node < cut);
        near.applied_forces.retain(|force| force.0 <= distance);
        near.gaps.retain(|gap| gap.tie.pin.map_or(!gap.tie.last, |key| near.pins.iter().any(|pin| pin.key == key)));
        near.end_at(cut);
        if whole.tension == 0.0 {
            // It may have parted earlier in the frame. Each stub then goes with its own piece, unstretched.
            let last = far.nodes[1];
            relax_stub(&mut near.nodes, cut, segment, whole);
            relax_stub(&mut far.nodes, 0, 0, last);
        }
        for piece in [&mut *self, &mut piece] {
            (piece.state.path, piece.state.extra_nodes) = (None, piece.state.extra_nodes.and(Some(0)));
            piece.state.history.note_discontinuity();
            piece.refresh();
        }
        piece
    }
}

/// Draws the end node `tip` of `segment` in towards `root`, its other node, until it is no longer stretched.
fn relax_stub(nodes: &mut [Node], tip: usize, segment: usize, root: Node) {
    let (arm, rest) = (nodes[tip].position - root.position, nodes[segment].rest);
    if arm.length() > rest {
        let Node { velocity, last_displacement, last_velocity_change, .. } = root;
        let position = root.position + arm.clamp_length_max(rest);
        nodes[tip] = Node { position, velocity, last_displacement, last_velocity_change, ..nodes[tip] };
        (nodes[segment].strain, nodes[segment].last_strain_change) = (0.0, 0.0);
    }
}
