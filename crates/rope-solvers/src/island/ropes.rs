//! The ropes' own rows of a coupled group's system.

use glam::DVec3;
use rope_core::environment::Sea;
use rope_core::rope::Rope;

use super::Unknowns;
use crate::course::Course;
use crate::group::{Context, Group};
use crate::newton::figures::{Figures, Steps, banded_bending};
use crate::newton::progress::{Motion, unsettled};
use crate::newton::row::Behind;
use crate::newton::strand::{Strand, Work};

#[derive(Default)]
pub struct Ropes {
    /// One for each point of the stage.
    pub work: Vec<Work<f64>>,
    /// The tension that set each segment's sideways stiffness in the last iteration.
    recent: Vec<f64>,
    seas: Vec<Sea>,
    figures: Vec<Figures<f64>>,
    pins: Vec<Pin>,
    /// Each rope's highest tension and its motion, after the last solve that it took part in.
    peaks: Vec<f64>,
    motions: Vec<Motion<f64>>,
}

/// A node that is pinned to the world.
struct Pin {
    /// Its rope's place in the group, its place among that rope's holds, and its point.
    rope: usize,
    hold: usize,
    point: usize,
    /// Its whole shift in the step.
    shift: DVec3,
    force: DVec3,
}

impl Ropes {
    /// Of all the ropes.
    pub fn motion(&self) -> Motion<f64> {
        let mut sum = Motion::default();
        self.motions.iter().for_each(|&motion| sum += motion);
        sum
    }

    fn strand<'a>(
        &'a mut self,
        rope: &'a mut Rope,
        [index, first]: [usize; 2],
        context: &'a Context,
        course: &Course,
    ) -> Strand<'a, f64> {
        let points = first..first + rope.nodes.len();
        Strand {
            nodes: &mut rope.nodes,
            seas: self.seas.get(points.clone()).unwrap_or_default(),
            work: &mut self.work[points],
            figures: &self.figures[index],
            step: Steps::new(0.0, &course.step),
            environment: context.environment,
            plain: false,
        }
    }

    /// Adds the nodes' blocks.
    pub fn begin(&mut self, group: &mut Group, context: &Context, course: &Course, unknowns: &mut Unknowns) {
        self.work.resize(unknowns.stage.points.len(), Work::blank(0.0));
        self.figures.clear();
        self.figures.extend(group.ropes.chunks(1).map(|rope| Figures::new(0.0, rope)));
        self.peaks.resize(group.ropes.len(), 0.0);
        self.motions.resize(group.ropes.len(), Motion::default());
        self.pins.clear();
        self.recent.clear();
        self.recent.resize(self.work.len(), 0.0);
        self.seas.clear();
        for (index, (_, rope)) in group.ropes.iter_mut().enumerate() {
            let first = unknowns.stage.first[index];
            self.strand(rope, [index, first], context, course).predict();
            for (number, hold) in rope.holds.iter().enumerate() {
                if let Some(shift) = course.pin_shift(&hold.drive, rope.nodes[hold.node].position) {
                    let point = first + hold.node;
                    self.work[point].shift = shift;
                    self.pins.push(Pin { rope: index, hold: number, point, shift, force: DVec3::ZERO });
                }
            }
        }
        for work in &self.work {
            unknowns.push(work.shift);
        }
        if context.environment.has_waves() {
            let ends = unknowns.stage.points.iter().zip(&self.work).map(|(point, work)| point.start + work.shift);
            self.seas.extend(ends.map(|end| context.environment.sea(end, course.after().time)));
        }
    }

    pub fn assemble(
        &mut self,
        group: &mut Group,
        context: &Context,
        course: &Course,
        unknowns: &mut Unknowns,
        first_solve: bool,
    ) {
        let mut recent = std::mem::take(&mut self.recent);
        for (index, (_, rope)) in group.ropes.iter_mut().enumerate() {
            if unknowns.focus.members[index].resting {
                continue;
            }
            let (first, bends) = (unknowns.stage.first[index], banded_bending(rope).is_some());
            let strand = self.strand(rope, [index, first], context, course);
            strand.work.iter_mut().zip(&unknowns.shift[first..]).for_each(|(work, &shift)| work.shift = shift);
            let recent = &mut recent[first..];
            if bends {
                add_rows::<true>(strand, first, recent, unknowns, first_solve)
            } else {
                add_rows::<false>(strand, first, recent, unknowns, first_solve)
            }
        }
        self.recent = recent;
        self.pins.iter().for_each(|pin| unknowns.hold(pin.point, pin.shift));
    }

    /// Carries tensions on to the solution, and returns whether the ropes need no further iteration. A change
    /// of less than `still` metres is small enough.
    pub fn update(
        &mut self,
        group: &mut Group,
        context: &Context,
        course: &Course,
        unknowns: &mut Unknowns,
        still: f64,
    ) -> bool {
        let members = &mut unknowns.focus.members;
        for pin in self.pins.iter_mut().filter(|pin| !members[pin.rope].resting) {
            pin.force = unknowns.matrix.residual[pin.point];
        }
        for (index, (_, rope)) in group.ropes.iter_mut().enumerate() {
            if members[index].resting {
                continue;
            }
            let first = unknowns.stage.first[index];
            let mut strand = self.strand(rope, [index, first], context, course);
            let progress = strand.advance(true, |node| unknowns.change[first + node]);
            let moving = progress.change >= still * still && unsettled(progress.change, progress.shift, rope.nominal);
            members[index].troubled = progress.rough || moving;
            (self.peaks[index], self.motions[index]) = (progress.peak, progress.motion);
        }
        !members.iter().any(|member| member.troubled)
    }

    /// Whether no rope is so far past its breaking load that the step should be shortened.
    pub fn hold_out(&self, group: &Group, course: &Course) -> bool {
        let overshoots =
            |((_, rope), &peak): (&(u32, Box<Rope>), &f64)| course.overshoots(peak, rope.strength(course.after().time));
        !group.ropes.iter().zip(&self.peaks).any(overshoots)
    }

    /// Returns the farthest travel, in segments, and whether a rope parted.
    pub fn commit(
        &mut self,
        group: &mut Group,
        context: &Context,
        course: &Course,
        unknowns: &Unknowns,
    ) -> (f64, bool) {
        let (mut travel, mut parted, time) = (0.0, false, course.after().time);
        for (index, (_, rope)) in group.ropes.iter_mut().enumerate() {
            let (first, nominal) = (unknowns.stage.first[index], rope.nominal);
            let parts = !course.statics && self.peaks[index] >= rope.strength(time);
            let mut strand = self.strand(rope, [index, first], context, course);
            strand.commit(true, course.statics);
            if course.statics {
                travel = strand.work.iter().map(|work| work.shift.length() / nominal).fold(travel, f64::max);
            }
            if parts {
                let length = strand.part(0);
                rope.spare(length, time);
                parted = true;
            }
        }
        self.pins.iter().for_each(|pin| group.ropes[pin.rope].1.holds[pin.hold].force = Some(pin.force));
        (travel, parted)
    }
}

/// The tension that sets a segment's sideways stiffness falls by no more than this factor an iteration. A contact that
/// lets go can slacken a light rope for one iteration, and the next would fling it.
const TENSION_DECAY: f64 = 0.8;

fn add_rows<const BENDS: bool>(
    mut strand: Strand<f64>,
    first: usize,
    recent: &mut [f64],
    unknowns: &mut Unknowns,
    first_solve: bool,
) {
    for (work, recent) in strand.work.iter_mut().zip(recent) {
        work.tension = work.tension.max(*recent * TENSION_DECAY);
        *recent = work.tension;
    }
    strand.linearise(BENDS, first_solve);
    let (matrix, count, mut behind) = (&mut unknowns.matrix, strand.nodes.len(), Behind::nothing(0.0, &[]));
    for index in 0..count {
        let (row, block) = (strand.row::<BENDS>(index, &mut behind), first + index);
        (matrix.diagonal[block], matrix.residual[block]) = (row.diagonal, row.residual);
        if index + 1 < count {
            matrix.couple(block, block + 1, -row.next);
        }
        if BENDS && index + 2 < count {
            matrix.couple(block, block + 2, -row.after);
        }
    }
}
