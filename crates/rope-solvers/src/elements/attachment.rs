//! Attachments: junctions, pins on bodies, and hands.
//!
//! Each is a spring of no length between a node and its anchor, far stiffer than the segment beside it. With g the gap
//! from the anchor to the node, the force on the node is −k g. The part of a gap that the attachment was made with, or
//! that a jump opened, is left out of g while it closes. A hand's spring is a [`Saturation`].

use glam::DVec3;
use rope_core::math::Sym3;
use rope_core::rope::{Rope, Tie};

use super::body::righting;
use super::saturation::Saturation;
use super::{Element, NewtonSystem, Outcome, StepReport};
use crate::linalg::{Jacobian, JacobianBlock};
use crate::model::{Context, Island, TimeStep};
use crate::tuning::rigging::{ATTACHMENT_STIFFNESS, ATTACHMENT_STIFFNESS_PER_MASS};

enum Anchor {
    /// The node with this block.
    Node(usize),
    /// A point of a body, for the pin with this place in its rope.
    Body { body: usize, offset: DVec3, rope: usize, pin: usize },
    /// Where a hand should be at the end of the step.
    Hand { target: DVec3, pull: Saturation, rope: usize, pin: usize },
}

struct Attachment {
    block: usize,
    anchor: Anchor,
    /// k.
    stiffness: f64,
    /// From the node to the point that is held, when the step begins and when it ends.
    eased: [DVec3; 2],
    /// The rest of that, if it is the centre of a sheave.
    hub: DVec3,
    /// g, and its derivative.
    gap: DVec3,
    jacobian: Jacobian,
    /// On the anchor, as the last solve left it.
    force: DVec3,
}

/// The attachments of a coupled island.
#[derive(Default)]
pub struct Attachments {
    all: Vec<Attachment>,
    /// The first tap of each junction that has taps: the junction's slot, the tap's block, and its eased gaps.
    taps: Vec<(u32, usize, [DVec3; 2])>,
}

fn stiffness(rope: &Rope, node: usize) -> f64 {
    let own = rope.node_properties(node);
    ATTACHMENT_STIFFNESS * own.axial_stiffness / own.segment_length
        + ATTACHMENT_STIFFNESS_PER_MASS * rope.cache.lumps[node].mass
}

impl Element for Attachments {
    fn detect(&mut self, island: &Island, _: &Context, step: &TimeStep, system: &mut NewtonSystem) -> Option<()> {
        self.all.clear();
        self.taps.clear();
        let times = step.ends().map(|instant| instant.time);
        let mut add = |block, anchor, stiffness, eased, hub, force| {
            self.all.push(Attachment {
                block,
                anchor,
                stiffness,
                eased,
                hub,
                gap: DVec3::ZERO,
                jacobian: Jacobian::NONE,
                force,
            });
        };
        for ends in &island.junctions {
            let [(a, first, own), (b, second, other)] = ends.map(|end| {
                let index = island.rope_index(end.rope);
                let (rope, node) = (&island.ropes[index].1, end.node(&island.ropes[index].1));
                let eased = times.map(|time| rope.gap(Tie::of_junction(end.last), time));
                (system.trial.first[index] + node, stiffness(rope, node), eased)
            });
            add(
                a,
                Anchor::Node(b),
                first.max(second),
                [own[0] - other[0], own[1] - other[1]],
                DVec3::ZERO,
                DVec3::ZERO,
            );
        }
        for (index, (_, rope)) in island.ropes.iter().enumerate() {
            for (number, pin) in rope.state.pins.iter().enumerate().filter(|(_, pin)| pin.is_free()) {
                let (block, force) = (system.trial.first[index] + pin.node, pin.force.unwrap_or_default());
                let mut eased = times.map(|time| rope.gap(Tie::of_pin(pin.key), time));
                let anchor = if let Some((body, offset)) = pin.drive.body() {
                    Anchor::Body { body: island.body_index(body), offset, rope: index, pin: number }
                } else if let Some(junction) = pin.junction() {
                    let Some(&(_, first, other)) = self.taps.iter().find(|tap| tap.0 == junction) else {
                        self.taps.push((junction, block, eased));
                        continue;
                    };
                    eased = [eased[0] - other[0], eased[1] - other[1]];
                    Anchor::Node(first)
                } else {
                    let (target, pull) = (pin.drive.at(step.after())?, Saturation::new(pin.max_force?, force));
                    // A hand that has been keeping up is likely to go on doing so, unless it was sent far.
                    let way = target - rope.state.nodes[pin.node].position;
                    if pull.holds() && way.distance(system.increment[block]) < rope.finest_segment() {
                        system.guess(block, way);
                    }
                    Anchor::Hand { target, pull, rope: index, pin: number }
                };
                let hub = rope.hub(pin.node) - rope.state.nodes[pin.node].position;
                add(block, anchor, stiffness(rope, pin.node), eased, hub, force);
            }
        }
        Some(())
    }

    fn assemble(&mut self, _: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem) {
        for Attachment { block, anchor, stiffness, eased, hub, gap, jacobian, force } in &mut self.all {
            let own = system.trial.points[*block];
            *jacobian = Jacobian::NONE;
            jacobian.push(*block, JacobianBlock::Scale(1.0));
            match *anchor {
                Anchor::Hand { target, ref mut pull, .. } => {
                    *gap = (own.start - target) + own.displacement;
                    let (force, tangent) = pull.linearise(*gap * *stiffness);
                    system.matrix.spring(jacobian, tangent * *stiffness, -force);
                    continue;
                }
                Anchor::Node(block) => {
                    let other = system.trial.points[block];
                    *gap = (own.start - other.start) + (own.displacement - other.displacement);
                    jacobian.push(block, JacobianBlock::Scale(-1.0));
                }
                Anchor::Body { body, offset, .. } => {
                    let (block, solid) = (system.body(body), &system.trial.solids[body]);
                    let arm = solid.rotation() * offset;
                    *gap = (own.start - solid.start.position) + (own.displacement - solid.displacement[0]) - arm;
                    jacobian.push_body(block, arm, -1.0);
                    system.matrix.stiffen(block + 1, righting(*force, arm));
                }
            }
            *gap += eased[1] + *hub;
            system.matrix.spring(jacobian, Sym3::diagonal(*stiffness), *gap * -*stiffness);
        }
    }

    fn update(&mut self, _: &mut Island, _: &Context, _: &TimeStep, system: &mut NewtonSystem) -> bool {
        let mut converged = true;
        for own in &mut self.all {
            let change = own.jacobian.times(&system.increment);
            own.force = (own.gap + change) * own.stiffness;
            if let Anchor::Hand { pull, .. } = &mut own.anchor {
                converged &= pull.update(change * own.stiffness);
                own.force = pull.force;
            }
        }
        converged
    }

    fn report(&self, _: &Island, _: &TimeStep, _: &NewtonSystem, report: &mut StepReport) {
        report.easing |= self.all.iter().any(|own| own.eased[0] != DVec3::ZERO);
    }

    fn commit(&mut self, island: &mut Island, _: &Context, step: &TimeStep, _: &mut NewtonSystem, _: &mut Outcome) {
        for attachment in &self.all {
            if let Anchor::Body { rope, pin, .. } | Anchor::Hand { rope, pin, .. } = attachment.anchor {
                island.ropes[rope].1.state.pins[pin].set_force(attachment.force, step.after().time);
            }
        }
    }
}
