//! Taking a Newton step, judging whether it was the last that is needed, and committing the result.
//!
//! The residual is not evaluated again to test it. What the linearisation left out is known to be of second order in
//! the step just taken, so the step itself tells: most frames of smooth motion then cost one solve.

use glam::DVec3;
use rope_core::math::{Real, Vector};
use rope_core::rope::{Extent, Node, Survey};

use super::strand::Strand;

/// The most that the last solve may have turned or stretched a segment, in radians or strain.
pub const TURN: f64 = 0.02;
/// The most that the error of the carried tension may then bend the rope, rad.
const KINK: f64 = 0.002;
/// The most that the last solve may have moved a node, as a share of the farthest that any moves in the step.
const SHARE: f64 = 0.1;
/// A change below this share of a segment is always small enough.
const NEGLIGIBLE: f64 = 1e-8;
/// The force, as the acceleration that it gives a node, by which the wrong piece of a law may be off, m/s².
const WRONG_PIECE: f64 = 0.01;

/// What a Newton step did to a strand.
pub struct Progress<T: Real> {
    /// Where some segment or node is still far from its equations.
    pub rough: T::Mask,
    /// The largest squared change, and squared shift, of any node.
    pub change: T,
    pub shift: T,
    /// The highest tension.
    pub peak: T,
    pub motion: Motion<T>,
}

/// Where a squared `change` is too large beside the squared `shift`, for segments of this length.
#[inline(always)]
pub fn unsettled<T: Real>(change: T, shift: T, length: T) -> T::Mask {
    !change.below(shift * (SHARE * SHARE) + length * length * (NEGLIGIBLE * NEGLIGIBLE))
}

/// Sums over nodes and bodies that tell how well a step followed the motion.
#[derive(Clone, Copy, Default)]
pub struct Motion<T> {
    /// Σ m |unforeseen change of velocity|².
    pub surprise: T,
    /// Σ m (|old velocity|² + |new velocity|²).
    pub energy: T,
    /// Σ m.
    pub mass: T,
}

impl<T: Real> Motion<T> {
    #[inline(always)]
    pub fn add(&mut self, mass: T, [old, new]: [T::Vec; 2], foreseen: T::Vec) {
        self.surprise = self.surprise + mass * (new - old - foreseen).square();
        self.energy = self.energy + mass * (old.square() + new.square());
        self.mass = self.mass + mass;
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Motion<f64> {
        Motion { surprise: self.surprise.lane(lane), energy: self.energy.lane(lane), mass: self.mass.lane(lane) }
    }
}

impl std::ops::AddAssign for Motion<f64> {
    fn add_assign(&mut self, more: Self) {
        *self = Self {
            surprise: self.surprise + more.surprise,
            energy: self.energy + more.energy,
            mass: self.mass + more.mass,
        };
    }
}

impl<T: Real> Strand<'_, T> {
    /// Adds each node's change to its shift, and updates what is carried, in the lanes that are `live`. `change_of`
    /// is asked for each node in turn, from the last to the first.
    #[inline(always)]
    pub fn advance(&mut self, live: T::Mask, mut change_of: impl FnMut(usize) -> T::Vec) -> Progress<T> {
        let (figures, step, count) = (self.figures, self.step, self.nodes.len());
        let (zero, seabed, piecewise) = (step.rate.lit(0.0), self.bed(), figures.piecewise);
        let motion = Motion { surprise: zero, energy: zero, mass: zero };
        let mut progress = Progress { rough: zero.mask(0), change: zero, shift: zero, peak: zero, motion };
        let mut ahead = T::Vec::lit(zero, DVec3::ZERO);
        for index in (0..count).rev() {
            let (node, work, change) = (&self.nodes[index], &self.work[index], change_of(index));
            let shift = Vector::choose(live, work.shift + change, work.shift);
            let velocities = [node.velocity, step.rate_of(shift, node.moved)];
            progress.motion.add(node.mass * node.free, velocities, node.gained * step.ratio);
            progress.change = progress.change.at_least(change.square());
            progress.shift = progress.shift.at_least(shift.square());
            if let Some(bed) = seabed {
                let (was, (gap, is, stiffness)) = (self.seabed(node, work.shift, bed).1, self.seabed(node, shift, bed));
                let matters = (node.mass * WRONG_PIECE).below(gap.abs() * stiffness);
                progress.rough = progress.rough | (matters & ((was & !is) | (is & !was)));
            }
            let (mut strain, mut tension) = (zero, zero);
            if index + 1 < count {
                let change = ahead - change;
                strain =
                    (work.measured + work.edge.tangent.dot(change) * node.inverse_rest).only(node.intact.positive());
                tension = work.line.at(strain);
                let scale = work.edge.inverse.at_most(node.inverse_rest) * node.intact;
                let turn = change.square() * scale * scale;
                let error = tension - work.tension.at_least(zero);
                let holding = (work.across + node.mass * (step.rate * step.rate)) * work.edge.length * KINK;
                let mut rough = zero.lit(TURN * TURN).below(turn) | (holding * holding).below(error * error * turn);
                if piecewise {
                    let line = figures
                        .stretch
                        .line(figures.stretch.felt(node.strain) + node.strained * step.memory, step.rate);
                    let truth = figures.stretch.piece(line, strain, node.inverse_rest).at(strain) * node.intact;
                    rough = rough | (node.mass * WRONG_PIECE + line.slope * 1e-12).below((truth - tension).abs());
                    tension = truth;
                }
                progress.rough = progress.rough | rough;
                progress.peak = progress.peak.at_least(tension);
            }
            let work = &mut self.work[index];
            (work.shift, ahead) = (shift, change);
            (work.strain, work.tension) =
                (T::select(live, strain, work.strain), T::select(live, tension, work.tension));
        }
        // Unlike the maxima, this sum keeps a NaN.
        progress.rough = progress.rough | !progress.motion.energy.below(zero.lit(1e100));
        progress
    }

    /// Makes the step's result the state, in the lanes that are `done`. Statics leaves everything at rest.
    /// Returns the extent of every lane.
    #[inline(always)]
    pub fn commit(&mut self, done: T::Mask, statics: bool) -> Extent<T> {
        let step = self.step;
        let zero = step.rate.lit(0.0);
        let (nil, all, seabed) = (T::Vec::lit(zero, DVec3::ZERO), T::bits(!done) == 0, self.bed());
        let mut survey = Survey::new(zero);
        for index in 0..self.nodes.len() {
            let (node, work) = (&self.nodes[index], &self.work[index]);
            let (mut moved, mut velocity) = (work.shift, step.rate_of(work.shift, node.moved));
            let mut gained = velocity - node.velocity;
            let mut strained = self.figures.stretch.felt(work.strain) - self.figures.stretch.felt(node.strain);
            if let Some(bed) = seabed {
                // The seabed never bounces: it takes the node's motion towards it, and the memory of that.
                let up = T::Vec::lit(zero, self.environment.up);
                let normal = Vector::choose(self.seabed(node, work.shift, bed).1, up, nil);
                moved -= normal * normal.dot(moved);
                velocity -= normal * normal.dot(velocity);
                gained -= normal * normal.dot(gained);
            }

            if statics {
                (moved, velocity, gained, strained) = (nil, nil, nil, zero);
            }
            let (position, strain, tension) = (node.position + work.shift, work.strain, work.tension);
            let node = &mut self.nodes[index];
            macro_rules! keep {
                ($choose:path, $($field:ident),*) => {
                    if all { $(node.$field = $field;)* } else { $(node.$field = $choose(done, $field, node.$field);)* }
                };
            }
            keep!(Vector::choose, position, velocity, moved, gained);
            keep!(T::select, strain, strained, tension);
            survey.add(node);
        }
        survey.extent
    }

    /// Lets the most loaded segment of a lane give way. Returns the length of that lane's rope.
    pub fn part(&mut self, lane: usize) -> f64 {
        let tension = |node: &Node<T>| node.tension.lane(lane);
        let length = self.nodes.iter().map(|node| node.intact.lane(lane) / node.inverse_rest.lane(lane)).sum();
        let worst = (0..self.nodes.len()).max_by(|&a, &b| tension(&self.nodes[a]).total_cmp(&tension(&self.nodes[b])));
        let worst = worst.unwrap_or(0);
        self.nodes[worst].intact.set_lane(lane, 0.0);
        self.nodes[worst].tension.set_lane(lane, 0.0);
        self.nodes[worst..].iter_mut().take(2).for_each(|node| node.joint.set_lane(lane, 0.0));
        length
    }
}
