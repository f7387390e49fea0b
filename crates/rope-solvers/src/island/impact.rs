//! Impacts.
//!
//! BDF2 extrapolates across an impact: left alone, things would rebound at up to 1.2 times the speed that they came
//! with. So where a contact has just closed, impulses along its normal set the relative velocity to what its
//! restitution asks, and make the remembered step agree. Impulses keep momentum, and for a dead impact only take
//! energy away.

use glam::DVec3;
use rope_core::rope::Node;

use super::Unknowns;
use super::contact::Contact;
use super::sparse::Links;
use crate::course::Course;
use crate::group::{Context, Group};
use crate::proximity::Probe;
use crate::touch;

/// Sweeps over the contacts, which settle those that share a body or a node.
const SWEEPS: usize = 8;

struct Impact {
    links: Links,
    normal: DVec3,
    /// The relative velocity along the normal that a unit impulse gives.
    mobility: f64,
    /// What the blocks' part of the relative velocity, last shift and last gain should be.
    wanted: [f64; 3],
}

#[derive(Default)]
pub struct Impacts(Vec<Impact>);

fn node<'a>(group: &'a Group, unknowns: &Unknowns, block: usize) -> Option<&'a Node> {
    let rope = unknowns.stage.points.get(block)?.rope as usize;
    Some(&group.ropes[rope].1.nodes[block - unknowns.stage.first[rope]])
}

/// The body of a block that is not a node's, and which of its two blocks that is.
fn body(unknowns: &Unknowns, block: usize) -> (usize, usize) {
    ((block - unknowns.body(0)) / 2, (block - unknowns.body(0)) % 2)
}

/// A block's velocity, last shift and last gain.
#[inline(always)]
fn history(group: &Group, unknowns: &Unknowns, block: usize) -> [DVec3; 3] {
    node(group, unknowns, block).map_or_else(
        || {
            let (index, part) = body(unknowns, block);
            let body = &group.bodies[index].1;
            [body.velocity[part], body.moved[part], body.gained[part]]
        },
        |node| [node.velocity, node.moved, node.gained],
    )
}

/// What an impulse on a block does to its velocity.
fn response(group: &Group, unknowns: &Unknowns, block: usize, impulse: DVec3) -> DVec3 {
    if let Some(node) = node(group, unknowns, block) {
        return impulse * (node.free / node.mass);
    }
    let (index, part) = body(unknowns, block);
    let body = &group.bodies[index].1;
    if part == 0 { impulse / body.mass } else { body.spin_from(impulse) }
}

/// The part of a contact's relative displacement in the step that is prescribed: by an obstacle, or a host's drift.
fn prescribed(contact: &Contact, group: &Group, course: &Course, unknowns: &Unknowns) -> (Links, DVec3) {
    let (links, obstacle) = contact.links(unknowns);
    let drifts = links.iter().filter(|&(block, _)| block >= unknowns.body(0)).map(|(block, lever)| {
        let (index, part) = body(unknowns, block);
        lever.apply(group.bodies[index].1.drift([course.before(), course.after()])[part])
    });
    (links, drifts.chain(contact.carried(&unknowns.stage, obstacle)).sum())
}

/// The velocity of a contact's probe relative to its target.
pub fn relative_velocity(contact: &Contact, group: &Group, course: &Course, unknowns: &Unknowns) -> DVec3 {
    let velocity = |block| history(group, unknowns, block)[0];
    contact.between_nodes(&unknowns.stage, velocity).unwrap_or_else(|| {
        let (links, prescribed) = prescribed(contact, group, course, unknowns);
        let own: DVec3 = links.iter().map(|(block, lever)| lever.apply(velocity(block))).sum();
        own + prescribed / course.step.length
    })
}

impl Impacts {
    pub fn resolve(
        &mut self,
        contacts: &[Contact],
        group: &mut Group,
        context: &Context,
        course: &Course,
        unknowns: &Unknowns,
    ) {
        let of_solids = |contact: &Contact| matches!(contact.candidate.probe, Probe::Feeler(_));
        let bearing = contacts.iter().filter(|contact| contact.force > 0.0);
        // A body that is struck must not be driven into what it already rests on.
        let solids_struck = bearing.clone().any(|contact| of_solids(contact) && contact.arriving.is_some());
        self.0.clear();
        for contact in bearing.filter(|contact| contact.arriving.is_some() || solids_struck && of_solids(contact)) {
            let (normal, length) = (contact.closest.normal, course.step.length);
            let (links, prescribed) = prescribed(contact, group, course, unknowns);
            let moved = |(block, lever): (usize, super::sparse::Lever)| {
                lever.apply(response(group, unknowns, block, lever.transposed(normal)))
            };
            let mobility = links.iter().map(moved).sum::<DVec3>().dot(normal);
            let fast = contact.arriving.filter(|&speed| speed > touch::DEAD_BELOW * context.environment.strength);
            let speed = fast.unwrap_or(0.0) * contact.restitution - prescribed.dot(normal) / length;
            if mobility > 1e-12 / contact.stiffness {
                self.0.push(Impact { links, normal, mobility, wanted: [speed, speed * length, 0.0] });
            }
        }
        for _ in 0..if solids_struck { 4 * SWEEPS } else { SWEEPS.min(self.0.len()) } {
            self.0.iter().for_each(|impact| impact.apply(group, unknowns));
        }
    }
}

impl Impact {
    fn apply(&self, group: &mut Group, unknowns: &Unknowns) {
        let mut missing = self.wanted;
        for (block, lever) in self.links.iter() {
            let direction = lever.transposed(self.normal);
            missing
                .iter_mut()
                .zip(history(group, unknowns, block))
                .for_each(|(missing, has)| *missing -= direction.dot(has));
        }
        for (block, lever) in self.links.iter() {
            let unit = response(group, unknowns, block, lever.transposed(self.normal)) / self.mobility;
            let fields = match unknowns.stage.points.get(block) {
                Some(point) => {
                    let node = &mut group.ropes[point.rope as usize].1.nodes
                        [block - unknowns.stage.first[point.rope as usize]];
                    [&mut node.velocity, &mut node.moved, &mut node.gained]
                }
                None => {
                    let (index, part) = body(unknowns, block);
                    let body = &mut *group.bodies[index].1;
                    [&mut body.velocity[part], &mut body.moved[part], &mut body.gained[part]]
                }
            };
            fields.into_iter().zip(missing).for_each(|(field, missing)| *field += unit * missing);
        }
    }
}
