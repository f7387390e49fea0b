//! The unknowns of a coupled step and their linear system, which all the elements share.

use glam::DVec3;

use super::active_set::ActiveSet;
use super::rope::NodeIterate;
use super::swivel::Swivel;
use crate::collision::TrialConfiguration;
use crate::linalg::SparseSystem;
use crate::model::{Context, Island, TimeStep};

/// An increment that is longer than this, in metres, comes from a matrix that is all but singular.
const ABSURD: f64 = 1e12;

/// Its blocks are, in order: the nodes, the bodies (two each), and those that other elements add.
#[derive(Default)]
pub struct NewtonSystem {
    /// Where nodes and solids are in this iteration.
    pub trial: TrialConfiguration,
    pub matrix: SparseSystem,
    pub active_set: ActiveSet,
    /// Each block's displacement so far in the step.
    pub displacement: Vec<DVec3>,
    /// The change to that which is proposed.
    pub increment: Vec<DVec3>,
    /// Each node's and segment's linearisation.
    pub nodes: Vec<NodeIterate<f64>>,
    /// For each node, the block of the rope that passes it, if it slides. Empty if none does.
    pub slides: Vec<Option<usize>>,
    /// The clamps that turn as the rope makes them.
    pub swivels: Vec<Swivel>,
    /// Each rope's highest tension before the step, and after the last solve that it took part in.
    pub tensions: Vec<[f64; 2]>,
    /// How many solves the step has had before the present one.
    pub iteration: u32,
    /// An increment so small that it is never worth another iteration, m.
    pub negligible: f64,
}

impl NewtonSystem {
    /// Begins a step, with no blocks yet.
    pub fn begin(&mut self, island: &Island, context: &Context, step: &TimeStep) {
        self.trial.set(island, context, step.ends());
        self.active_set.begin(island, context);
        self.displacement.clear();
        self.increment.clear();
        self.iteration = 0;
    }

    /// Adds a block, with a first guess at its displacement, and returns its number.
    pub fn push(&mut self, guess: DVec3) -> usize {
        self.displacement.push(DVec3::ZERO);
        self.increment.push(guess);
        self.increment.len() - 1
    }

    /// Replaces the first guess at a node's displacement, after the guesses have been proposed.
    pub fn guess(&mut self, node: usize, displacement: DVec3) {
        (self.increment[node], self.trial.points[node].increment) = (displacement, displacement);
    }

    /// The first of a body's two blocks.
    pub fn body(&self, index: usize) -> usize {
        self.trial.points.len() + 2 * index
    }

    /// The mean of stretched over unstretched length, for the segments that begin at these points.
    pub fn mean_stretch(&self, points: impl Iterator<Item = usize>) -> f64 {
        let (count, sum) =
            points.fold((0.0, 0.0), |(count, sum), point| (count + 1.0, sum + self.nodes[point].strain.max(0.0)));
        1.0 + sum / count
    }

    /// Prescribes a block's whole displacement in the step.
    pub fn prescribe(&mut self, block: usize, displacement: DVec3) {
        self.matrix.held[block] = Some(displacement - self.displacement[block]);
    }

    /// Proposes the first guesses, once every block has been added.
    pub fn propose_guesses(&mut self, island: &Island) {
        self.matrix.begin(self.displacement.len());
        self.propose(island);
    }

    /// Clears the matrix for the next iteration. Returns the share of the island that takes part. No rope is left out
    /// anew unless the last increment was taken `whole`.
    pub fn clear(&mut self, whole: bool) -> f64 {
        let share = self.active_set.choose(&self.trial, whole, &mut self.matrix.idle);
        self.matrix.clear();
        share
    }

    /// Solves for the increments, and proposes them. Returns the share of the nodes' last increment that they take
    /// back, or none if they are absurd.
    pub fn solve(&mut self, island: &Island, context: &Context) -> Option<f64> {
        self.matrix.solve(context.level);
        let nodes = self.increment.iter().zip(&self.matrix.solution).take(self.trial.points.len());
        let (against, last) =
            nodes.fold((0.0, 0.0), |sums, (old, new)| (sums.0 - old.dot(*new), sums.1 + old.length_squared()));
        self.increment.copy_from_slice(&self.matrix.solution);
        self.increment.iter().all(|increment| increment.length_squared() < ABSURD * ABSURD).then_some(())?;
        self.propose(island);
        Some(against / last)
    }

    /// Shows the trial configuration the increments of the nodes and bodies.
    fn propose(&mut self, island: &Island) {
        let (nodes, rest) = self.increment.split_at(self.trial.points.len());
        self.trial.points.iter_mut().zip(nodes).for_each(|(point, &increment)| point.increment = increment);
        for (solid, pair) in self.trial.solids[..island.bodies.len()].iter_mut().zip(rest.chunks(2)) {
            solid.increment = [pair[0], pair[1]];
        }
    }

    /// Takes `share` of the proposed increments.
    pub fn advance(&mut self, share: f64) {
        self.trial.advance(share);
        self.displacement.iter_mut().zip(&self.increment).for_each(|(sum, &increment)| *sum += increment * share);
    }
}
