//! Steps ropes that are coupled to nothing, one to a lane.
//!
//! Each lane has its own step length and its own course, and is frozen once it has converged, so a rope's result does
//! not depend on its neighbours, on how many lanes there are, or on whether it runs alone.

use glam::DVec3;
use rope_core::environment::{Environment, Sea};
use rope_core::math::{Real, Vector};
use rope_core::rope::{Extent, Node, Rope};

use super::band::Band;
use super::figures::{Figures, Steps, banded_bending};
use super::progress::unsettled;
use super::row::Grip;
use super::strand::{Strand, Work};
use super::transfer::{load, store};
use super::{WIDEST, conclude_within};
use crate::course::{Course, Outcome};
use crate::group::Context;
use crate::prefetch::Upcoming;

/// Iterations after which a step is given up and halved.
const MOST_ITERATIONS: u32 = 14;
/// A step that took no more than this many was easy.
const EASY_ITERATIONS: u32 = 5;

/// Memory that is reused from batch to batch.
pub struct Batch<T: Real> {
    work: Vec<Work<T>>,
    band: Band<T>,
    /// One for each rope.
    courses: Vec<Course>,
    seas: Vec<Sea<T>>,
    grips: Vec<Grip<T>>,
    nodes: Vec<Node<T>>,
}

impl<T: Real> Default for Batch<T> {
    fn default() -> Self {
        Self {
            work: Vec::new(),
            band: Band::default(),
            courses: Vec::new(),
            seas: Vec::new(),
            grips: Vec::new(),
            nodes: Vec::new(),
        }
    }
}

/// The lanes whose bits are set.
#[inline(always)]
fn lanes(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then_some(bits.trailing_zeros() as usize % WIDEST);
        bits &= bits.wrapping_sub(1);
        lane
    })
}

impl Batch<f64> {
    /// Advances one rope where it lies.
    #[inline(always)]
    pub fn advance_alone(&mut self, rope: &mut [(u32, Box<Rope>)], context: &Context) {
        let mut nodes = std::mem::take(&mut rope[0].1.nodes);
        let extent = self.run(0.0, &mut nodes, rope, &[], context);
        rope[0].1.nodes = nodes;
        conclude_within(&mut rope[0].1, &self.courses[0], extent);
    }
}

impl<T: Real> Batch<T> {
    /// Advances as many ropes as there are lanes, or fewer. The first is the longest.
    #[inline(always)]
    pub fn advance(
        &mut self,
        zero: T,
        ropes: &mut [(u32, Box<Rope>)],
        upcoming: &[(u32, Box<Rope>)],
        context: &Context,
    ) {
        let (mut all, count) = (std::mem::take(&mut self.nodes), ropes[0].1.nodes.len());
        if all.len() < count {
            all.resize(count, Node::blank(zero));
        }
        let nodes = &mut all[..count];
        load(zero, nodes, ropes, !context.environment.is_empty());
        let extent = self.run(zero, nodes, ropes, upcoming, context);
        store(nodes, ropes);
        for (lane, (_, rope)) in ropes.iter_mut().enumerate().take(T::LANES) {
            conclude_within(rope, &self.courses[lane], extent.lane(lane));
        }
        self.nodes = all;
    }

    /// Takes steps until every lane's course is over. Returns the extent of each rope that took one.
    #[inline(always)]
    fn run(
        &mut self,
        zero: T,
        nodes: &mut [Node<T>],
        ropes: &mut [(u32, Box<Rope>)],
        upcoming: &[(u32, Box<Rope>)],
        context: &Context,
    ) -> Extent<T> {
        let mut upcoming = Upcoming(upcoming);
        let (count, environment) = (nodes.len(), context.environment);
        if self.work.len() < count {
            self.work.resize(count, Work::blank(zero));
        }
        self.seas.resize(if environment.has_waves() { count } else { 0 }, environment.still_sea(zero));
        let figures = Figures::new(zero, ropes);
        let bends = banded_bending(&ropes[0].1).is_some();
        let (work, band, courses) = (&mut self.work[..count], &mut self.band, &mut self.courses);
        band.reserve(zero, count, bends);
        courses.clear();
        courses.resize(ropes.len(), Course::new(context, ropes[0].1.pace));
        courses.iter_mut().zip(ropes.iter()).for_each(|(course, (_, rope))| course.pace = rope.pace);
        let plain = environment.is_empty() && !figures.damped && !figures.flexion;
        let unused = !0 << ropes.len();
        let mut extent = Extent::of_nodes(&nodes[..1]);
        loop {
            let mut running = 0;
            for (lane, course) in courses.iter_mut().enumerate() {
                running |= u32::from(course.plan(f64::INFINITY)) << lane;
            }
            if running == 0 {
                return extent;
            }
            let step = Steps::gather(zero, |lane| &courses[lane.min(courses.len() - 1)].step);
            self.grips.clear();
            for lane in lanes(running) {
                prescribe(&ropes[lane].1, &courses[lane], lane, nodes, work, &mut self.grips);
            }
            Strand { nodes, work, seas: &[], figures: &figures, step, environment, plain: false }.begin(bends);
            for lane in lanes(running) {
                find_seas(environment, courses[lane].after().time, lane, nodes, work, &mut self.seas);
            }
            let mut strand =
                Strand { nodes, work, seas: &self.seas, figures: &figures, step, environment, plain: false };
            let mut results = [(0, 0.0, 0.0); WIDEST];
            let (mut live, mut done, mut redone) = (running, 0, 0);
            for iteration in 1..=MOST_ITERATIONS {
                if iteration > 1 {
                    strand.linearise(bends, false);
                }
                // Where there is one lane, it is live.
                let (grips, mask) = (&self.grips, zero.mask(if T::LANES == 1 { 1 } else { live }));
                // Each arm is compiled apart, without the terms that it does not need.
                let progress = match (bends, plain) {
                    (true, true) => band.solve::<true>(strand.plain(true), grips, upcoming, mask),
                    (true, false) => band.solve::<true>(strand.plain(false), grips, upcoming, mask),
                    (false, true) => band.solve::<false>(strand.plain(true), grips, upcoming, mask),
                    (false, false) => band.solve::<false>(strand.plain(false), grips, upcoming, mask),
                };
                upcoming = Upcoming(&[]);
                let converged =
                    live & !T::bits(progress.rough | unsettled(progress.change, progress.shift, figures.nominal));
                lanes(live).for_each(|lane| courses[lane].effort.iterations += 1);
                for lane in lanes(converged) {
                    let (rope, peak) = (&mut ropes[lane].1, progress.peak.lane(lane));
                    results[lane] = (iteration, progress.shift.lane(lane), peak);
                    if !courses[lane].accepts(progress.motion.lane(lane), true) {
                        redone |= 1 << lane;
                    } else if !courses[lane].overshoots(peak, rope.strength(courses[lane].after().time)) {
                        done |= 1 << lane;
                        rope.holds.iter_mut().for_each(|hold| hold.force = Some(band.force_on(hold.node).lane(lane)));
                    }
                }
                live &= !converged;
                if live == 0 {
                    break;
                }
            }
            extent = if plain && !courses[0].statics && done | unused == !0 {
                strand.plain(true).commit(zero.mask(!0), false)
            } else {
                strand.commit(zero.mask(done | unused), courses[0].statics)
            };
            lanes(running & !done & !redone).for_each(|lane| courses[lane].fail());
            for lane in lanes(done) {
                let (rope, course, (iterations, shift, peak)) = (&mut ropes[lane].1, &mut courses[lane], results[lane]);
                let parts = !course.statics && peak >= rope.strength(course.after().time);
                if parts {
                    rope.spare(strand.part(lane), course.after().time);
                    extent = Extent::of_nodes(strand.nodes);
                }
                course.succeed(Outcome {
                    easy: iterations <= EASY_ITERATIONS,
                    parted: parts,
                    travel: shift.sqrt() / rope.nominal,
                });
            }
        }
    }
}

/// Sets the shifts of a lane's pinned nodes, and adds its clamps to `grips`, which stays sorted.
#[inline(always)]
fn prescribe<T: Real>(
    rope: &Rope,
    course: &Course,
    lane: usize,
    nodes: &[Node<T>],
    work: &mut [Work<T>],
    grips: &mut Vec<Grip<T>>,
) {
    let zero = nodes[0].mass.lit(0.0);
    for hold in &rope.holds {
        let shift = course.pin_shift(&hold.drive, nodes[hold.node].position.lane(lane));
        work[hold.node].shift.set_lane(lane, shift.unwrap_or_default());
        let Some(clamp) = &hold.clamp else { continue };
        for (side, jaw) in clamp.jaws.iter().enumerate() {
            let Some(jaw) = jaw else { continue };
            let segment = hold.node + side - 1;
            let at = grips.partition_point(|grip| (grip.segment, grip.side) < (segment, side));
            if grips.get(at).is_none_or(|grip| (grip.segment, grip.side) != (segment, side)) {
                grips.insert(at, Grip { segment, side, direction: Vector::lit(zero, DVec3::X), held: zero });
            }
            grips[at].direction.set_lane(lane, clamp.ghost(jaw, course.after()) * DVec3::Z);
            grips[at].held.set_lane(lane, 1.0);
        }
    }
}

/// Sets a lane of `seas` to the water's motion where each node is expected to be at `time`.
#[inline(always)]
fn find_seas<T: Real>(
    environment: &Environment,
    time: f64,
    lane: usize,
    nodes: &[Node<T>],
    work: &[Work<T>],
    seas: &mut [Sea<T>],
) {
    for ((sea, node), work) in seas.iter_mut().zip(nodes).zip(work) {
        let own = environment.sea(node.position.lane(lane) + work.shift.lane(lane), time);
        sea.surface.set_lane(lane, own.surface);
        sea.velocity.set_lane(lane, own.velocity);
        sea.acceleration.set_lane(lane, own.acceleration);
    }
}
