//! Reading how ropes are bent, and reporting those that are bent too tightly.

use glam::DQuat;
use rope_core::math::turn;
use rope_core::rope::{Bend, LinePoint, Rope};

use super::{Event, RopeView, World};

/// A rope is reported again once its radius has been this many times its limit, so that one that trembles about the limit
/// is reported once.
const OPENED_OUT: f64 = 1.1;

/// The bend that is tightest for its `min_bend_radius`, with that limit over its radius.
fn worst_bend(rope: &Rope) -> Option<(f64, Bend)> {
    let share =
        |(node, bend): (usize, Bend)| Some((bend.curvature * rope.node_properties(node).min_bend_radius?, bend));
    rope.bends().enumerate().filter_map(share).max_by(|a, b| a.0.total_cmp(&b.0))
}

impl RopeView<'_> {
    /// The bend and twist at each node.
    pub fn bends(&self) -> Vec<Bend> {
        let bends: Vec<Bend> = self.rope.bends().collect();
        let Some(shown) = self.rope.shown_nodes() else { return bends };
        let nearest = |distance: &mut f64, point: &LinePoint| {
            let near = bends[point.segment..].iter().take(2);
            let own = near.min_by(|a, b| (a.distance - *distance).abs().total_cmp(&(b.distance - *distance).abs()));
            let mut bend = *own?;
            (bend.distance, bend.position) = (*distance, point.position);
            *distance += point.rest;
            Some(bend)
        };
        shown.iter().scan(0.0, nearest).collect()
    }

    /// Its tightest bend, with where that is.
    pub fn tightest_bend(&self) -> Bend {
        self.rope.bends().max_by(|a, b| a.curvature.total_cmp(&b.curvature)).unwrap_or_default()
    }

    /// The orientation of each segment. Its z lies along the rope, and its x across the width of a flat cable.
    pub fn frames(&self) -> Vec<DQuat> {
        let frames: Vec<DQuat> = self.rope.frames().collect();
        let Some(shown) = self.rope.shown_nodes() else { return frames };
        let frame = |pair: &[LinePoint]| turn::align(frames[pair[0].segment], pair[1].position - pair[0].position);
        shown.windows(2).map(frame).collect()
    }
}

impl World {
    /// After a frame: adds an [`Event::Overbent`] for each rope that has become so.
    pub(super) fn report_bends(&mut self) {
        if !std::mem::take(&mut self.has_bend_limits) {
            return;
        }
        for (slot, rope) in (0..).zip(&mut self.contents.system.ropes) {
            let Some(rope) = rope.as_mut().filter(|rope| rope.model.any(|own| own.min_bend_radius.is_some())) else {
                continue;
            };
            self.has_bend_limits = true;
            let Some((share, bend)) = worst_bend(rope) else { continue };
            if share > 1.0 && !rope.state.overbent {
                self.events.push(Event::Overbent { rope: self.contents.ropes.id(slot), bend });
            }
            rope.state.overbent = share > if rope.state.overbent { 1.0 / OPENED_OUT } else { 1.0 };
        }
    }
}
