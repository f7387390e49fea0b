//! When Newton's method has converged, and when it is given up.

/// The most that the last solve may have turned or stretched a segment, in radians or strain. What the linearisation
/// left out is then of the order of its square.
pub const TURN_TOLERANCE: f64 = 0.02;
/// The most that the error of the carried tension may then bend the rope, rad. More shows as a kink.
pub const KINK_TOLERANCE: f64 = 0.002;
/// The most that the last solve may have moved a node, as a share of the farthest that any moves in the step. The
/// error that is left is then far below that of the step itself.
pub const INCREMENT_TOLERANCE: f64 = 0.1;
/// An increment below this share of a segment is always small enough, so that a rope at rest converges.
pub const NEGLIGIBLE_INCREMENT: f64 = 1e-8;
/// The force, as the acceleration that it gives a node, by which the wrong piece of a law may be off, m/s². That is a
/// thousandth of its weight.
pub const WRONG_PIECE_TOLERANCE: f64 = 0.01;
/// The most that the last solve may have bent a joint that can yield, as a share of what makes it yield. A lasting
/// bend keeps its error for good.
pub const YIELD_TOLERANCE: f64 = 0.02;
/// The share of the axial stiffness that is added across a segment, in the matrix alone, so that it stays definite in
/// floating point when nothing else holds it.
pub const SIDEWAYS_FLOOR: f64 = 1e-13;
/// The same for a node.
pub const NODE_FLOOR: f64 = 1e-15;

/// Iterations after which a free rope's step is given up. Two halves are then quicker.
pub const FREE_MOST_ITERATIONS: u32 = 14;
/// A free rope's step that took no more than this many was easy, and the next may be longer.
pub const FREE_EASY_ITERATIONS: u32 = 5;

/// A coupled step's work is its iterations, each counted by the share of the island that took part. Contacts need more
/// of them than free ropes do, and the step is given up after this much work,
pub const COUPLED_MOST_WORK: f64 = 24.0;
/// or this many iterations.
pub const COUPLED_MOST_ITERATIONS: u32 = 48;
/// A coupled step that took no more work than this was easy, and the next may be longer.
pub const COUPLED_EASY_WORK: f64 = 10.0;
/// After this many iterations, a solve that takes back more than [`REVERSAL`] of the one before is only partly followed
/// (Aitken's relaxation). Terms that the matrix leaves out can otherwise make it swing for ever.
pub const UNRELAXED_ITERATIONS: u32 = 3;
/// The same count when only contacts are unconverged. Friction reverses increments for a few iterations without harm.
pub const UNRELAXED_CONTACT_ITERATIONS: u32 = 12;
/// See [`UNRELAXED_ITERATIONS`].
pub const REVERSAL: f64 = 0.3;
/// The tension that sets a segment's sideways stiffness falls by no more than this factor an iteration. A contact that
/// lets go can slacken a light rope for one iteration, and the next would fling it.
pub const TENSION_DECAY: f64 = 0.8;
/// The share of its weight by which the forces on a rope may change while it is left out of the iterations. This
/// bounds the force that it has not felt.
pub const UNFELT_FORCE: f64 = 0.02;
/// The share of its limit by which a saturating spring's force may miss its law.
pub const SATURATION_TOLERANCE: f64 = 2e-3;
