//! A rope as others see it: its whole centre line, and the nodes that a host is shown.
//!
//! A wrap is one node to the solver, and an arc of many points here. Wraps on solids come and go by themselves, and nodes
//! with them. A host may rely on the number of nodes of a rope that has no winch, sheave or sliding load. So such a rope
//! shows as many points as it would have had nodes, with those first that take it round its bends.

use glam::DVec3;

use super::{Rope, Wrap};
use crate::tuning::wrapping::{DRAWN_ANGLE, EVENNESS};

/// A point of a centre line, and the piece of rope after it.
#[derive(Clone, Copy, Debug)]
pub struct LinePoint {
    /// m.
    pub position: DVec3,
    /// m/s.
    pub velocity: DVec3,
    /// The piece's unstretched length, m.
    pub rest: f64,
    /// The segment that the piece lies in. The last point has the number of the last node.
    pub segment: usize,
    /// Whether it stands for a wrap.
    pub wrapped: bool,
}

impl Rope {
    /// A node, as a point of a centre line that has no arc there.
    #[inline]
    pub fn line_point(&self, index: usize) -> LinePoint {
        let node = &self.state.nodes[index];
        LinePoint { position: node.position, velocity: node.velocity, rest: node.rest, segment: index, wrapped: false }
    }

    /// Its nodes, with each wrap replaced by points round its arc.
    pub fn center_line(&self) -> Vec<LinePoint> {
        self.line(|wrap| {
            let steps = (wrap.angle / (2.0 * DRAWN_ANGLE)).ceil() as i32;
            let shares = (-steps..=steps).map(move |step| f64::from(step) / f64::from(steps));
            shares.map(|share| (self.state.nodes[wrap.node].position + wrap.offset(share), share))
        })
    }

    /// Its nodes, with each wrap replaced by the points that `arc` gives, each with its share of the way round.
    fn line<'a, I: Iterator<Item = (DVec3, f64)>>(&'a self, arc: impl Fn(&'a Wrap) -> I) -> Vec<LinePoint> {
        let mut line: Vec<LinePoint> = Vec::with_capacity(self.state.nodes.len());
        for index in 0..self.state.nodes.len() {
            let node = LinePoint { wrapped: self.wrap_at(index).is_some(), ..self.line_point(index) };
            let Some(wrap) = self.wrap_at(index).filter(|wrap| wrap.angle > 0.0) else {
                line.push(node);
                continue;
            };
            let wrapped = [0, 1].map(|side| {
                let (segment, ends) = (index + side - 1, self.wrapped_ends(index + side - 1));
                self.state.nodes[segment].rest * wrap.sides[side].arc
                    / (ends[0].arc + ends[1].arc + self.edge(segment).length)
            });
            // Until the next point is known, each piece reaches to the end of the segment after the node.
            line.last_mut().into_iter().for_each(|before| before.rest += node.rest);
            for (position, share) in arc(wrap) {
                let rest = node.rest - share * wrapped[usize::from(share > 0.0)];
                line.last_mut().into_iter().for_each(|before| before.rest -= rest);
                line.push(LinePoint { position, rest, segment: index - usize::from(share < 0.0), ..node });
            }
        }
        line
    }

    /// The points that a host is shown as its nodes. None if those are its real nodes.
    pub fn shown_nodes(&self) -> Option<Vec<LinePoint>> {
        let fitted = || self.state.sliding_fittings().next().is_some();
        let extra = self.state.extra_nodes.unwrap_or(0);
        if self.state.wraps.is_empty() && (extra == 0 || fitted()) {
            return None;
        }
        if fitted() {
            return Some(self.center_line());
        }
        let mut line = self.line(|wrap| self.corners(wrap));
        let count = (self.state.nodes.len() as i32 - extra).max(2) as usize;
        thin_out(&mut line, count);
        fill_in(&mut line, count);
        Some(line)
    }
}

/// Leaves `count` points, by dropping again and again the one that matters least (Visvalingam and Whyatt's method). Of
/// points in a straight line, that is the one between the shortest pieces.
fn thin_out(line: &mut Vec<LinePoint>, count: usize) {
    let worth = |line: &[LinePoint], point: usize| {
        let [before, after] = [point - 1, point].map(|from| line[from + 1].position - line[from].position);
        let area = before.cross(after).length() + EVENNESS * before.length() * after.length();
        if line[point].wrapped { area / EVENNESS } else { area }
    };
    let mut worths: Vec<f64> = (1..line.len() - 1).map(|point| worth(line, point)).collect();
    while line.len() > count {
        let Some(least) = (0..worths.len()).min_by(|&a, &b| worths[a].total_cmp(&worths[b])) else { return };
        let gone = line.remove(least + 1);
        if gone.rest > line[least].rest {
            line[least].segment = gone.segment;
        }
        line[least].rest += gone.rest;
        worths.remove(least);
        (least.max(1)..(least + 2).min(line.len() - 1)).for_each(|point| worths[point - 1] = worth(line, point));
    }
}

/// Makes `count` points, by halving the longest piece again and again.
fn fill_in(line: &mut Vec<LinePoint>, count: usize) {
    while line.len() < count {
        let Some(longest) = (0..line.len() - 1).max_by(|&a, &b| line[a].rest.total_cmp(&line[b].rest)) else { return };
        line[longest].rest /= 2.0;
        let (from, to) = (line[longest], line[longest + 1]);
        let (position, velocity) = (from.position.midpoint(to.position), from.velocity.midpoint(to.velocity));
        line.insert(longest + 1, LinePoint { position, velocity, ..from });
    }
}
