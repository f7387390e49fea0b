//! Junctions, and pins on bodies: springs of no length, a hundred times stiffer than the segment beside them.

use glam::DVec3;
use rope_core::math::Sym3;
use rope_core::rope::Rope;

use super::Unknowns;
use super::sparse::{Lever, Links};
use crate::group::Group;

/// A tie's stiffness: this many times a segment's, and this much per kg at its node, 1/s².
const STIFFNESS: [f64; 2] = [100.0, 1e7];

enum Anchor {
    /// A point of the stage.
    Node(usize),
    /// A point of a body, for the pin with this place in its rope.
    Body { body: usize, offset: DVec3, rope: usize, hold: usize },
}

struct Tie {
    point: usize,
    anchor: Anchor,
    stiffness: f64,
    links: Links,
    gap: DVec3,
    /// On the anchor, as the last solve left it.
    force: DVec3,
}

#[derive(Default)]
pub struct Ties(Vec<Tie>);

fn stiffness(rope: &Rope, node: usize) -> f64 {
    STIFFNESS[0] * rope.properties.axial_stiffness / rope.nominal + STIFFNESS[1] * rope.nodes[node].mass
}

impl Ties {
    pub fn begin(&mut self, group: &Group, unknowns: &Unknowns) {
        let tie = |point, anchor, stiffness, force| Tie {
            point,
            anchor,
            stiffness,
            links: Links::NONE,
            gap: DVec3::ZERO,
            force,
        };
        self.0.clear();
        for ends in &group.knots {
            let [(a, first), (b, second)] = ends.map(|end| {
                let index = group.rope_index(end.rope);
                let (rope, node) = (&group.ropes[index].1, end.node(&group.ropes[index].1));
                (unknowns.stage.first[index] + node, stiffness(rope, node))
            });
            self.0.push(tie(a, Anchor::Node(b), first.max(second), DVec3::ZERO));
        }
        for (index, (_, rope)) in group.ropes.iter().enumerate() {
            for (number, hold) in rope.holds.iter().enumerate() {
                let Some((body, offset)) = hold.drive.body() else { continue };
                let anchor = Anchor::Body { body: group.body_index(body), offset, rope: index, hold: number };
                let point = unknowns.stage.first[index] + hold.node;
                self.0.push(tie(point, anchor, stiffness(rope, hold.node), hold.force.unwrap_or_default()));
            }
        }
    }

    pub fn assemble(&mut self, group: &Group, unknowns: &mut Unknowns) {
        for tie in &mut self.0 {
            let own = unknowns.stage.points[tie.point];
            tie.links = Links::NONE;
            tie.links.push(tie.point, Lever::Scale(1.0));
            match tie.anchor {
                Anchor::Node(point) => {
                    let other = unknowns.stage.points[point];
                    tie.gap = (own.start - other.start) + (own.shift - other.shift);
                    tie.links.push(point, Lever::Scale(-1.0));
                }
                Anchor::Body { body, offset, .. } => {
                    let (block, shift, body) =
                        (unknowns.body(body), unknowns.stage.solids[body].shift, &group.bodies[body].1);
                    let arm = body.shifted(shift).rotation * offset;
                    tie.gap = (own.start - body.pose.position) + (own.shift - shift[0]) - arm;
                    tie.links.push_body(block, arm, -1.0);
                    // A pull along the arm resists turning, as tension does in a segment.
                    let righting = tie.force.dot(arm).max(0.0);
                    unknowns.matrix.stiffen(block + 1, Sym3::axial(arm.normalize_or_zero(), 0.0, righting));
                }
            }
            unknowns.matrix.spring(&tie.links, Sym3::diagonal(tie.stiffness), tie.gap * -tie.stiffness);
        }
    }

    pub fn update(&mut self, unknowns: &Unknowns) {
        self.0.iter_mut().for_each(|tie| tie.force = (tie.gap + tie.links.of(&unknowns.change)) * tie.stiffness);
    }

    pub fn commit(&self, group: &mut Group) {
        for tie in &self.0 {
            if let Anchor::Body { rope, hold, .. } = tie.anchor {
                group.ropes[rope].1.holds[hold].force = Some(tie.force);
            }
        }
    }
}
