//! The joints of ropes that carry material frames, and every clamp in a coupled group.
//!
//! Each segment of a rod has one more unknown: its spin θ about its tangent t. A change δe of its vector and δθ turn
//! its frame by t × δe / |e| + t δθ. See [`rope_core::forces::rod`] for the moments.

use glam::{DQuat, DVec3};
use rope_core::forces::rod::{Moment, RodJoint};
use rope_core::math::turn;
use rope_core::rope::{Bend, Rope};

use super::Unknowns;
use super::sparse::{Lever, Links};
use crate::course::Course;
use crate::group::Group;
use crate::newton::progress::TURN;
use crate::newton::strand::Work;

/// The most that a clamp may turn in a step, rad: its joint cannot tell half a turn from the opposite half.
const FASTEST_TURN: f64 = 1.0;
/// The most that the last solve may have bent a joint that can yield, as a share of what makes it yield.
const YIELD_TOLERANCE: f64 = 0.02;
/// A slack segment that is crushed below this share of its length has hardly any direction, and can turn over in no
/// time. As it shrinks further, its joints lose their damping and get a wider tolerance.
const CRUSHED: f64 = 0.1;

/// One side of a joint.
#[derive(Clone, Copy)]
enum Side {
    Segment(usize),
    /// A pin's place in its rope, and which of its jaws.
    Jaw(usize, usize),
}

/// A joint between `side` and `segment` of a rope of the group.
struct Place {
    rope: usize,
    side: Side,
    segment: usize,
    links: Links,
    /// The most that the last solve may have changed it, rad.
    tolerance: f64,
}

#[derive(Default)]
pub struct Rods {
    places: Vec<Place>,
    /// Each rope's first spin block, and its first place in `frames`.
    first: Vec<(usize, usize)>,
    frames: Vec<DQuat>,
}

fn bend<'a>(rope: &'a mut Rope, place: &Place) -> Option<&'a mut Bend> {
    match place.side {
        Side::Segment(_) => Some(&mut rope.sections[place.segment].bend),
        Side::Jaw(hold, jaw) => Some(&mut rope.holds[hold].clamp.as_mut()?.jaws[jaw].as_mut()?.bend),
    }
}

/// The most that the last solve may have changed a joint, rad.
fn tolerance(rope: &Rope) -> f64 {
    rope.properties.yield_curvature.map_or(TURN, |limit| TURN.min(YIELD_TOLERANCE * limit * rope.nominal))
}

impl Place {
    /// 1, or less with the square of its shorter segment's length once that is crushed.
    fn fullness(&self, group: &Group, unknowns: &Unknowns) -> f64 {
        let (nodes, stage) = (&group.ropes[self.rope].1.nodes, &unknowns.stage);
        let of = |segment: usize| {
            stage.edge(stage.first[self.rope] + segment).length_squared() / (CRUSHED * nodes[segment].rest).powi(2)
        };
        of(self.segment).min(if let Side::Segment(before) = self.side { of(before) } else { 1.0 }).min(1.0)
    }
}

impl Rods {
    /// Adds the spins' blocks. Fails if the step is too long for a clamp.
    pub fn begin(&mut self, group: &Group, course: &Course, unknowns: &mut Unknowns) -> Option<()> {
        self.places.clear();
        self.first.clear();
        self.frames.clear();
        for (index, (_, rope)) in group.ropes.iter().enumerate() {
            self.first.push((unknowns.shift.len(), self.frames.len()));
            let mut add = |side, segment| {
                self.places.push(Place { rope: index, side, segment, links: Links::NONE, tolerance: 0.0 })
            };
            for (segment, section) in rope.sections.iter().enumerate() {
                unknowns.push(DVec3::X * (section.spun * course.step.ratio));
                self.frames.push(section.frame);
                if segment > 0 && rope.twists_at(segment) {
                    add(Side::Segment(segment - 1), segment);
                }
            }
            for (number, hold) in rope.holds.iter().enumerate().filter(|_| rope.properties.bending_stiffness > 0.0) {
                let Some(clamp) = &hold.clamp else { continue };
                let [from, to] =
                    [course.before(), course.after()].map(|moment| clamp.turn.at(moment.time).unwrap_or_default());
                if from.distance(to) > FASTEST_TURN {
                    return None;
                }
                let gripped =
                    (0..2).filter(|&jaw| clamp.jaws[jaw].is_some() && rope.nodes[hold.node + jaw - 1].intact > 0.0);
                gripped.for_each(|jaw| add(Side::Jaw(number, jaw), hold.node + jaw - 1));
            }
        }
        Some(())
    }

    /// Turns the frames with the `share` of the changes that has just been made.
    pub fn follow(&mut self, group: &Group, unknowns: &Unknowns, share: f64) {
        for (index, (_, rope)) in group.ropes.iter().enumerate() {
            let (block, first) = self.first[index];
            for (segment, frame) in self.frames[first..][..rope.sections.len()].iter_mut().enumerate() {
                let spun = turn::spin(*frame, unknowns.change[block + segment].x * share);
                *frame = turn::align(spun, unknowns.stage.edge(unknowns.stage.first[index] + segment));
            }
        }
    }

    /// A joint's moment as things are now, and the block that turns its clamp, if that is on a body.
    fn moment(
        &self,
        place: &Place,
        group: &Group,
        course: &Course,
        unknowns: &Unknowns,
    ) -> Option<(Moment, Option<usize>)> {
        let rope = &group.ropes[place.rope].1;
        let frames = &self.frames[self.first[place.rope].1..][..rope.sections.len()];
        let rate = place.fullness(group, unknowns) / course.step.length;
        let (hold, jaw) = match place.side {
            Side::Segment(before) => {
                let (joint, last) = (rope.rod_joint(place.segment), rope.sections[place.segment].bend.strain);
                return Some((joint.moment(frames[before], frames[place.segment], last, rate), None));
            }
            Side::Jaw(hold, jaw) => (&rope.holds[hold], jaw),
        };
        let clamp = hold.clamp.as_ref()?;
        let jaw = clamp.jaws[jaw].as_ref()?;
        let body = hold.drive.body().map(|(slot, _)| group.body_index(slot));
        let carrier = body
            .map_or(DQuat::IDENTITY, |body| group.bodies[body].1.shifted(unknowns.stage.solids[body].shift).rotation);
        let ghost = carrier * clamp.ghost(jaw, course.after());
        let untwisted = || turn::align(ghost, unknowns.stage.edge(unknowns.stage.first[place.rope] + place.segment));
        let frame = frames.get(place.segment).copied().unwrap_or_else(untwisted);
        let joint = RodJoint::of_jaw(&rope.properties, rope.nodes[place.segment].rest, jaw.bend.rest);
        Some((
            joint.moment(ghost, frame, jaw.bend.strain, if frames.is_empty() { 0.0 } else { rate }),
            body.map(|body| unknowns.body(body) + 1),
        ))
    }

    pub fn assemble(&mut self, group: &Group, course: &Course, unknowns: &mut Unknowns, work: &[Work<f64>]) {
        for (index, (_, rope)) in group.ropes.iter().enumerate() {
            let polar =
                rope.properties.mass_per_length * rope.properties.radius.powi(2) / 2.0 / course.step.length.powi(2);
            for (block, (section, node)) in (self.first[index].0..).zip(rope.sections.iter().zip(&rope.nodes)) {
                unknowns.matrix.stiffen_scalar(block, polar * node.rest);
                unknowns.matrix.residual[block].x -=
                    polar * node.rest * (unknowns.shift[block].x - section.spun * course.step.ratio);
            }
        }
        for index in 0..self.places.len() {
            let place = &self.places[index];
            let Some((moment, carrier)) = self.moment(place, group, course, unknowns) else { continue };
            let (first, spins) = (unknowns.stage.first[place.rope], self.first[place.rope].0);
            let (point, framed) = (first + place.segment, !group.ropes[place.rope].1.sections.is_empty());
            let swing = |point: usize| work[point].edge.tangent * work[point].edge.inverse;
            let mut links = Links::NONE;
            links.push(point + 1, Lever::Cross(swing(point)));
            if framed {
                links.push(spins + place.segment, Lever::Along(work[point].edge.tangent));
            }
            if let Side::Segment(before) = place.side {
                links.push(point, Lever::Cross(-swing(point) - swing(point - 1)));
                links.push(point - 1, Lever::Cross(swing(point - 1)));
                links.push(spins + before, Lever::Along(-work[point - 1].edge.tangent));
            } else {
                links.push(point, Lever::Cross(-swing(point)));
                carrier.into_iter().for_each(|block| links.push(block, Lever::Scale(-1.0)));
            }
            unknowns.matrix.spring(&links, moment.stiffness, -moment.moment);
            let tolerance = tolerance(&group.ropes[place.rope].1) / place.fullness(group, unknowns).sqrt();
            (self.places[index].links, self.places[index].tolerance) = (links, tolerance);
        }
    }

    /// Whether the joints need no further iteration.
    pub fn update(&self, unknowns: &Unknowns) -> bool {
        self.places.iter().all(|place| place.links.of(&unknowns.change).length() < place.tolerance)
    }

    /// Call it before nodes and bodies are moved.
    pub fn commit(&self, group: &mut Group, course: &Course, unknowns: &Unknowns) {
        for place in &self.places {
            let moment = self.moment(place, group, course, unknowns);
            if let (Some((moment, _)), Some(bend)) = (moment, bend(&mut group.ropes[place.rope].1, place)) {
                *bend = Bend { rest: moment.rest, strain: moment.strain };
            }
        }
        for ((_, rope), &(block, first)) in group.ropes.iter_mut().zip(&self.first) {
            for (segment, section) in rope.sections.iter_mut().enumerate() {
                section.frame = self.frames[first + segment];
                section.spun = if course.statics { 0.0 } else { unknowns.shift[block + segment].x };
            }
        }
    }
}
