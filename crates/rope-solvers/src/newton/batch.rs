//! Steps ropes that are coupled to nothing, one to a lane.
//!
//! Each lane has its own step length and its own course, and is frozen once it has converged, so a rope's result does
//! not depend on its neighbours, on how many lanes there are, or on whether it runs alone.

use glam::DVec3;
use rope_core::environment::Sea;
use rope_core::math::{Real, Vector};
use rope_core::rope::{Node, Rope};

use super::band::{self, Factor};
use super::figures::{Figures, Steps, banded_bending};
use super::prefetch::Upcoming;
use super::progress::unsettled;
use super::strand::{Strand, Work};
use super::{WIDEST, conclude};
use crate::course::{Course, Outcome};
use crate::group::Context;

/// Iterations after which a step is given up and halved.
const MOST_ITERATIONS: u32 = 14;
/// A step that took no more than this many was easy.
const EASY_ITERATIONS: u32 = 5;

/// The clamps of all lanes that grip one segment from one end.
#[derive(Clone, Copy)]
struct Grip<T: Real> {
    segment: usize,
    side: usize,
    direction: T::Vec,
    held: T,
}

/// Memory that is reused from batch to batch.
pub struct Batch<T: Real> {
    work: Vec<Work<T>>,
    factors: Vec<Factor<T>>,
    seas: Vec<Sea<T>>,
    grips: Vec<Grip<T>>,
    nodes: Vec<Node<T>>,
}

impl<T: Real> Default for Batch<T> {
    fn default() -> Self {
        Self { work: Vec::new(), factors: Vec::new(), seas: Vec::new(), grips: Vec::new(), nodes: Vec::new() }
    }
}

/// The lanes whose bits are set.
#[inline(always)]
fn lanes(bits: u32) -> impl Iterator<Item = usize> {
    (0..WIDEST).filter(move |lane| bits >> lane & 1 != 0)
}

impl Batch<f64> {
    /// Advances one rope where it lies.
    #[inline(always)]
    pub fn advance_alone(&mut self, rope: &mut [(u32, Box<Rope>)], context: &Context) {
        let mut nodes = std::mem::take(&mut rope[0].1.nodes);
        let courses = self.run(0.0, &mut nodes, rope, &[], context);
        rope[0].1.nodes = nodes;
        conclude(&mut rope[0].1, &courses[0]);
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
        let mut nodes = std::mem::take(&mut self.nodes);
        let (count, surrounded) = (ropes[0].1.nodes.len(), !context.environment.is_empty());
        nodes.resize(count, Node::blank(zero));
        let blank = Node::blank(0.0);
        let mut sources = [&[][..]; WIDEST];
        for (source, (_, rope)) in sources.iter_mut().zip(ropes.iter()) {
            *source = &rope.nodes;
        }
        for (index, node) in nodes.iter_mut().enumerate() {
            let mut lanes = [&blank; WIDEST];
            for (lane, source) in lanes.iter_mut().zip(&sources[..T::LANES]) {
                *lane = source.get(index).unwrap_or(&blank);
            }
            node.load(&lanes[..T::LANES], surrounded);
        }
        let courses = self.run(zero, &mut nodes, ropes, upcoming, context);
        for (lane, (_, rope)) in ropes.iter_mut().enumerate().take(T::LANES) {
            for (node, own) in nodes.iter().zip(&mut rope.nodes) {
                node.store(lane, own);
            }
            conclude(rope, &courses[lane]);
        }
        self.nodes = nodes;
    }

    /// Takes steps until every lane's course is over.
    #[inline(always)]
    fn run(
        &mut self,
        zero: T,
        nodes: &mut [Node<T>],
        ropes: &mut [(u32, Box<Rope>)],
        upcoming: &[(u32, Box<Rope>)],
        context: &Context,
    ) -> [Course; WIDEST] {
        let mut upcoming = Upcoming { ropes: upcoming, level: context.level };
        let (count, environment) = (nodes.len(), context.environment);
        if self.work.len() < count {
            self.work.resize(count, Work::blank(zero));
            self.factors.resize(count, Factor::blank(zero));
        }
        self.seas.resize(if environment.has_waves() { count } else { 0 }, environment.still_sea(zero));
        let figures = Figures::new(zero, ropes);
        let bends = banded_bending(&ropes[0].1).is_some();
        let mut courses = [Course::new(context, ropes[0].1.pace); WIDEST];
        for (course, (_, rope)) in courses.iter_mut().zip(ropes.iter()) {
            course.pace = rope.pace;
        }
        let (work, factors) = (&mut self.work[..count], &mut self.factors[..count]);
        let mut step = Steps::new(zero, &courses[0].step);
        loop {
            let mut running = 0;
            for (lane, course) in courses.iter_mut().enumerate().take(ropes.len()) {
                running |= u32::from(course.plan(f64::INFINITY)) << lane;
                step.set_lane(lane, &course.step);
            }
            if running == 0 {
                return courses;
            }
            Strand { nodes, work, seas: &[], figures: &figures, step, environment }.predict();
            self.grips.clear();
            for lane in lanes(running) {
                prescribe(&ropes[lane].1, &courses[lane], lane, nodes, work, &mut self.grips);
                for ((sea, node), work) in self.seas.iter_mut().zip(nodes.iter()).zip(work.iter()) {
                    let own =
                        environment.sea(node.position.lane(lane) + work.shift.lane(lane), courses[lane].after().time);
                    sea.surface.set_lane(lane, own.surface);
                    sea.velocity.set_lane(lane, own.velocity);
                    sea.acceleration.set_lane(lane, own.acceleration);
                }
            }
            let mut strand = Strand { nodes, work, seas: &self.seas, figures: &figures, step, environment };
            let mut results = [(0, 0.0, 0.0); WIDEST];
            let (mut live, mut done, mut redone) = (running, 0, 0);
            for iteration in 1..=MOST_ITERATIONS {
                if bends {
                    newton_step::<T, true>(&mut strand, &self.grips, factors, upcoming, iteration == 1);
                } else {
                    newton_step::<T, false>(&mut strand, &[], factors, upcoming, iteration == 1);
                }
                upcoming.ropes = &[];
                let progress = strand.advance(zero.mask(live));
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
                        rope.holds
                            .iter_mut()
                            .for_each(|hold| hold.force = Some(factors[hold.node].residual.lane(lane)));
                    }
                }
                live &= !converged;
                if live == 0 {
                    break;
                }
            }
            strand.commit(zero.mask(done), courses[0].statics);
            lanes(running & !done & !redone).for_each(|lane| courses[lane].fail());
            for lane in lanes(done) {
                let (rope, course, (iterations, shift, peak)) = (&mut ropes[lane].1, &mut courses[lane], results[lane]);
                let parts = !course.statics && peak >= rope.strength(course.after().time);
                if parts {
                    rope.spare(strand.part(lane), course.after().time);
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

#[inline(always)]
fn newton_step<T: Real, const BENDS: bool>(
    strand: &mut Strand<T>,
    grips: &[Grip<T>],
    factors: &mut [Factor<T>],
    upcoming: Upcoming,
    first: bool,
) {
    strand.linearise::<BENDS>(first);
    for grip in grips {
        strand.clamp(grip.segment, grip.direction, grip.held);
    }
    band::solve::<T, BENDS>(strand, factors, upcoming);
}
