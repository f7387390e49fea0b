//! Reading a rope.

use std::sync::Arc;

use glam::DVec3;
use rope_core::def::{At, Properties, RopeDef, RopeId};
use rope_core::rope::{Energy, LinePoint, Rope};
use rope_core::time::{Peak, SolverStats as Effort};
use rope_core::tube::{self, TubeDef, TubeSize};

use super::World;
use crate::error::{About, Error, Result};

/// A rope as it is now. Its nodes count from its start; winches, sheaves and sliding loads change how many there are.
#[derive(Clone, Copy)]
pub struct RopeView<'a> {
    pub(super) world: &'a World,
    pub(super) slot: u32,
    pub(super) rope: &'a Rope,
    def: &'a RopeDef,
}

/// A point of a rope's centre line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CenterPoint {
    /// m.
    pub position: DVec3,
    /// Of the rope after it, or at the last point of that before it, N.
    pub tension: f64,
    /// Likewise, m.
    pub diameter: f64,
}

impl World {
    pub(super) fn rope_view(&self, slot: u32) -> Option<RopeView<'_>> {
        Some(RopeView { world: self, slot, rope: self.rope_at(slot).ok()?, def: self.contents.ropes.get(slot)?.1 })
    }

    /// One rope.
    pub fn rope(&self, rope: RopeId) -> Result<RopeView<'_>> {
        self.rope_view(self.contents.ropes.slot(rope)?).ok_or(Error::StaleId { kind: "rope" })
    }

    /// Every rope, in a fixed order.
    pub fn ropes(&self) -> impl Iterator<Item = RopeView<'_>> {
        self.contents.ropes.iter().filter_map(|(slot, ..)| self.rope_view(slot))
    }
}

impl<'a> RopeView<'a> {
    /// Its id.
    pub fn id(&self) -> RopeId {
        self.world.contents.ropes.id(self.slot)
    }

    /// Its name. The far piece of a rope that parted is called after it: `wire.2`.
    pub fn name(&self) -> &'a str {
        &self.def.name
    }

    /// The description that it, or the rope that it parted from, was made with, with any later change of material.
    pub fn def(&self) -> &'a RopeDef {
        self.def
    }

    /// How many nodes it has: one more than it has segments.
    pub fn node_count(&self) -> usize {
        self.nodes().len()
    }

    /// The points of `line`, or else its real nodes.
    fn points(&self, line: Option<Vec<LinePoint>>) -> impl ExactSizeIterator<Item = LinePoint> + Clone + use<'a> {
        let (rope, line) = (self.rope, line.map(Arc::<[_]>::from));
        let count = line.as_ref().map_or(rope.state.nodes.len(), |line| line.len());
        (0..count).map(move |index| line.as_ref().map_or_else(|| rope.line_point(index), |line| line[index]))
    }

    fn nodes(&self) -> impl ExactSizeIterator<Item = LinePoint> + Clone + use<'a> {
        self.points(self.rope.shown_nodes())
    }

    /// The nodes that a segment follows.
    fn pieces(&self) -> impl ExactSizeIterator<Item = LinePoint> + Clone + use<'a> {
        let nodes = self.nodes();
        nodes.clone().take(nodes.len() - 1)
    }

    /// Its centre line, if that is not just its real nodes.
    fn arcs(&self) -> Option<Vec<LinePoint>> {
        (!self.rope.state.wraps.is_empty()).then(|| self.rope.center_line())
    }

    /// Its whole centre line, which follows each arc round a sheave, a roller or an edge in steps of at most 0.25 rad. It may
    /// have more points than there are nodes, and their number may change in any frame.
    pub fn center_line(&self) -> impl ExactSizeIterator<Item = CenterPoint> + Clone + use<'a> {
        let rope = self.rope;
        self.points(self.arcs()).map(move |LinePoint { position, segment, .. }| {
            let segment = segment.min(rope.segments() - 1);
            CenterPoint {
                position,
                tension: rope.state.nodes[segment].tension,
                diameter: 2.0 * rope.segment_properties(segment).radius,
            }
        })
    }

    /// Of each node, m.
    pub fn positions(&self) -> impl ExactSizeIterator<Item = DVec3> + Clone + use<'a> {
        self.nodes().map(|node| node.position)
    }

    /// Of each node, m/s.
    pub fn velocities(&self) -> impl ExactSizeIterator<Item = DVec3> + Clone + use<'a> {
        self.nodes().map(|node| node.velocity)
    }

    /// Of each segment, N. Compression is negative.
    pub fn tensions(&self) -> impl ExactSizeIterator<Item = f64> + Clone + use<'a> {
        let nodes = &self.rope.state.nodes;
        self.pieces().map(|piece| nodes[piece.segment].tension)
    }

    /// The highest tension in any segment during the last frame. A snap can come and go within a frame, so this may be
    /// far above any of [`tensions`](Self::tensions). The papers' solvers report only the frame's end.
    pub fn peak_tension(&self) -> Peak {
        let mut peak = Peak::new(self.rope.cache.extent.tension[1], self.world.time());
        peak.raise(self.rope.state.peak.force, self.rope.state.peak.time);
        peak
    }

    /// The unstretched length of each segment, m.
    pub fn rest_lengths(&self) -> impl ExactSizeIterator<Item = f64> + Clone + use<'a> {
        self.pieces().map(|piece| piece.rest)
    }

    /// Its unstretched length, m.
    pub fn length(&self) -> f64 {
        self.rope.length()
    }

    /// The tension at which it parts, its material's if it was given none, N. Of several sections, the weakest counts.
    pub fn breaking_load(&self) -> Option<f64> {
        self.segments().filter_map(|segment| segment.breaking_load).reduce(f64::min)
    }

    /// The tension at which each segment parts, N. It is infinite for one that never does.
    pub fn breaking_loads(&self) -> impl ExactSizeIterator<Item = f64> + Clone + use<'a> {
        self.segments().map(|segment| segment.breaking_load.unwrap_or(f64::INFINITY))
    }

    /// The diameter of each segment, m.
    pub fn diameters(&self) -> impl ExactSizeIterator<Item = f64> + Clone + use<'a> {
        self.segments().map(|segment| 2.0 * segment.radius)
    }

    fn segments(&self) -> impl ExactSizeIterator<Item = &'a Properties> + Clone + use<'a> {
        let rope = self.rope;
        self.pieces().map(|piece| rope.segment_properties(piece.segment))
    }

    /// Where a point of it is, m.
    pub fn position_at(&self, at: impl Into<At>) -> Result<DVec3> {
        let mut distance = self.rope.distance(at.into()).about("rope", self.name())?;
        let mut points = self.points(self.arcs()).peekable();
        let mut from = points.next().unwrap_or_else(|| self.rope.line_point(0));
        while let Some(to) = points.next() {
            if distance <= from.rest || points.peek().is_none() {
                return Ok(from
                    .position
                    .lerp(to.position, if distance < from.rest { distance / from.rest } else { 1.0 }));
            }
            (distance, from) = (distance - from.rest, to);
        }
        Ok(from.position)
    }

    /// Its energy, with that of its loads.
    pub fn energy(&self) -> Energy {
        self.rope.energy(self.world.gravity(), self.world.contents.system.now(), |pin| self.world.carrier(pin))
    }

    /// The radius of its sharpest bend, m. Infinite if it is straight.
    pub fn least_bend_radius(&self) -> f64 {
        self.rope.least_bend_radius()
    }

    /// The room that [`write_tube`](Self::write_tube) needs now.
    pub fn tube_size(&self, def: &TubeDef) -> Result<TubeSize> {
        tube::size(def, self.arcs().map_or(0, |line| line.len()).max(self.node_count())).about("tube", self.name())
    }

    /// Writes a smooth tube round it, ready for a vertex buffer and an index buffer of triangles, and returns how
    /// much of each was used. It follows the [centre line](Self::center_line), or the nodes if the buffers have room only
    /// for those.
    pub fn write_tube(&self, def: &TubeDef, vertices: &mut [f32], indices: &mut [u32]) -> Result<TubeSize> {
        let mut write = |line: Option<Vec<LinePoint>>| tube::write(def, self.rope, line.as_deref(), vertices, indices);
        let shown = self.rope.shown_nodes();
        let whole = self.arcs().filter(|line| shown.as_ref().is_none_or(|shown| line.len() > shown.len()));
        let written = match whole {
            Some(whole) => write(Some(whole)).or_else(|error| write(shown).map_err(|_| error)),
            None => write(shown),
        };
        written.about("tube", self.name())
    }

    /// What the solver did for it in the last frame.
    pub fn effort(&self) -> Effort {
        self.rope.state.stats
    }
}
