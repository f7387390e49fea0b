//! What follows from a rope's model and state, and is kept only to save time. No snapshot holds it.

use std::ops::Range;

use glam::DVec3;

use super::{Extent, Rope, RopeModel, RopeState, Wrap};
use crate::def::Properties;
use crate::laws::Lump;
use crate::laws::external::sphere_radius;
use crate::tuning::remeshing::MERGE_BELOW;
use crate::tuning::wrapping::SHORTEST_JOINT;

/// What follows from a rope's model and state. [`Rope::refresh`] works it out.
#[derive(Clone, Default)]
pub struct RopeCache {
    /// One for each node.
    pub lumps: Vec<Lump>,
    /// Where the rope is and how fast it moves.
    pub extent: Extent,
    /// Whether any node is [buried](Rope::is_buried).
    pub buried: bool,
    /// In statics: the least and greatest of each coordinate on the way so far, m.
    pub swept: [DVec3; 2],
    /// For a rope of several sections: the material of each, and then of each blend at a boundary.
    materials: Vec<Properties>,
    /// For each node of such a rope: which of those it has, and which the segment after it has.
    choices: Vec<[u32; 2]>,
}

impl RopeCache {
    /// Widens [`swept`](Self::swept) to hold a box.
    pub fn sweep(&mut self, [least, most]: [DVec3; 2]) {
        self.swept = [self.swept[0].min(least), self.swept[1].max(most)];
    }

    /// Becomes a copy of `other`, in the memory that it already has.
    pub(super) fn copy_from(&mut self, other: &Self) {
        self.lumps.clone_from(&other.lumps);
        self.materials.clone_from(&other.materials);
        self.choices.clone_from(&other.choices);
        (self.extent, self.buried) = (other.extent, other.buried);
    }

    fn choose_materials(&mut self, model: &RopeModel, state: &RopeState) {
        self.materials.clear();
        self.choices.clear();
        if model.is_uniform() {
            return;
        }
        self.materials.extend(model.sections());
        let mut choose = |span: Range<f64>| {
            let mut parts = model.parts(span.clone());
            if let (Some((section, _)), None) = (parts.next(), parts.next()) {
                return section as u32;
            }
            self.materials.push(model.blend(span));
            self.materials.len() as u32 - 1
        };
        let (mut place, mut before, mut segment) = (state.origin, 0.0, 0);
        for (index, node) in state.nodes.iter().enumerate() {
            let after = if index + 1 < state.nodes.len() { node.rest } else { 0.0 };
            if after > 0.0 {
                segment = choose(place..place + after);
            }
            self.choices.push([choose(place - before / 2.0..place + after / 2.0), segment]);
            (place, before) = (place + after, after);
        }
    }

    #[inline(always)]
    fn material<'a>(&'a self, model: &'a RopeModel, node: usize, which: usize) -> &'a Properties {
        self.choices.get(node).map_or(&model.first, |choice| &self.materials[choice[which] as usize])
    }
}

impl Rope {
    /// The material that is lumped at a node, and that bends there: that of the half segments on its two sides.
    #[inline(always)]
    pub fn node_properties(&self, node: usize) -> &Properties {
        self.cache.material(&self.model, node, 0)
    }

    /// The material of a segment. The last node's number gives the last segment's.
    #[inline(always)]
    pub fn segment_properties(&self, segment: usize) -> &Properties {
        self.cache.material(&self.model, segment, 1)
    }

    /// The radius of the thicker of the segments beside a node, m.
    #[inline(always)]
    pub fn radius_at(&self, node: usize) -> f64 {
        self.segment_properties(node.saturating_sub(1)).radius.max(self.segment_properties(node).radius)
    }

    /// Works out the cache anew. Call it after changing rest lengths, pins or loads. As any such change may give the
    /// rope energy, it also drops the rope's energy bound.
    pub fn refresh(&mut self) {
        self.state.energy_bound = None;
        if !self.model.is_uniform() && self.state.sliding_nodes().next().is_some() {
            self.model.level_compression();
        }
        self.cache.choose_materials(&self.model, &self.state);
        let mut lumps = std::mem::take(&mut self.cache.lumps);
        let (mut before, mut joined, last) = (0.0, 0.0, self.segments());
        let mut flagged = false;
        lumps.clear();
        lumps.extend(self.state.nodes.iter().enumerate().map(|(index, node)| {
            let after = if index < last { node.rest } else { 0.0 };
            let length = (before + after) / 2.0;
            let least =
                self.state.extra_nodes.map_or(0.0, |_| SHORTEST_JOINT * self.node_properties(index).segment_length);
            let inverse_bend_length = joined * node.intact / length.max(least);
            (before, joined, flagged) = (after, node.intact, flagged | node.buried);
            let mass = length * self.node_properties(index).mass_per_length;
            Lump { inverse_rest: 1.0 / node.rest, inverse_bend_length, free: 1.0, mass, length, ..Lump::default() }
        }));
        if !self.model.is_uniform() {
            self.lump_masses(&mut lumps);
        }
        self.state.wraps.iter().for_each(|wrap| self.lump_wrap(wrap, &mut lumps));
        for pin in &self.state.pins {
            let lump = &mut lumps[pin.node];
            lump.free = if pin.is_free() { lump.free } else { 0.0 };
            lump.inverse_bend_length *= f64::from(pin.clamp.is_none() && pin.sliding.is_none());
        }
        for load in &self.state.loads {
            let lump = &mut lumps[load.node];
            lump.mass += load.mass;
            lump.force += load.force;
            lump.volume += load.volume;
            lump.added_volume += load.volume * load.added_mass;
            lump.drag_area += load.drag_area;
            // Loads that share a node get the mean of their radii, by volume. Those with only drag get the rope's.
            if load.volume > 0.0 {
                lump.load_radius += (sphere_radius(load.volume) - lump.load_radius) * (load.volume / lump.volume);
            } else if lump.volume == 0.0 && load.drag_area > 0.0 {
                lump.load_radius = self.node_properties(load.node).radius;
            }
            lump.inverse_bend_length *= f64::from(load.sliding.is_none());
        }
        self.cache.lumps = lumps;
        self.cache.buried = false;
        if flagged {
            self.find_buried();
        }
        for index in 0..self.state.applied_forces.len() {
            self.spread(self.state.applied_forces[index]);
        }
        self.measure_extent();
    }

    /// Gives a wrap's node all that lies on its arc, and in place of a joint the moment of its bend, as a pair of forces on
    /// each free part.
    fn lump_wrap(&self, wrap: &Wrap, lumps: &mut [Lump]) {
        let own = self.node_properties(wrap.node);
        lumps[wrap.node].inverse_bend_length = 0.0;
        for side in 0..2 {
            let (other, segment) = Self::beside(wrap.node, side);
            let (node, edge) = (&self.state.nodes[segment], self.edge(segment));
            let arc = wrap.sides[side].arc / (1.0 + node.strain.max(0.0));
            let length = arc.min(node.rest).min(lumps[other].length) / 2.0;
            let mass = (length * self.segment_properties(segment).mass_per_length).min(lumps[other].mass / 2.0);
            let lever = edge.length.max(MERGE_BELOW * own.segment_length);
            let force = edge.tangent.cross(wrap.axis) * (wrap.bending(own)[1] / lever);
            for (node, sign) in [(other, -1.0), (wrap.node, 1.0)] {
                let lump = &mut lumps[node];
                (lump.length, lump.mass, lump.force) =
                    (lump.length + sign * length, lump.mass + sign * mass, lump.force - force * sign);
            }
        }
    }

    /// Brings the cached extent up to date, after nodes have moved.
    #[inline]
    pub fn measure_extent(&mut self) {
        self.cache.extent = Extent::of(&self.state.nodes, &self.cache.lumps);
    }

    /// Shares a force at a distance along the rope between the nodes on either side of it.
    pub(super) fn spread(&mut self, (distance, force): (f64, DVec3)) {
        let (segment, share) = self.locate(distance);
        self.cache.lumps[segment].force += force * (1.0 - share);
        self.cache.lumps[segment + 1].force += force * share;
    }
}
