//! Attachments, sliding nodes, clamps and bodies.

/// An attachment is this many times stiffer than the segment beside it, so that it adds 1 % to that segment's stretch,
pub const ATTACHMENT_STIFFNESS: f64 = 100.0;
/// and has this much more per kg at its node, so that a load on a soft rope sags a micrometre from it, 1/s².
pub const ATTACHMENT_STIFFNESS_PER_MASS: f64 = 1e7;
/// The most that may pass a sliding node in a step, in nominal segments. The segment that shrinks is then merged before
/// it runs out.
pub const FASTEST_SLIDE: f64 = 0.3;
/// The share of a segment's inertia that resists sliding, so that how far a node slides is defined in a slack rope.
pub const SLIDING_DRAG: f64 = 1e-3;
/// The most by which the last solve may have changed a rest length, as a share of it. Strain is linear in it only so far.
pub const SLIDING_TOLERANCE: f64 = 1e-3;
/// The most that a clamp or an obstacle may turn in a step, rad: there is no telling half a turn from the opposite half.
pub const FASTEST_TURN: f64 = 1.0;
/// A slack segment that is crushed below this share of its length has hardly any direction, and can turn over in no
/// time. As it shrinks further, its joints lose their damping and get a wider tolerance.
pub const CRUSHED: f64 = 0.1;
/// A box's edges are rounded by this share of its least half-extent, which gives contact a thickness to work in.
pub const BOX_ROUNDING: f64 = 0.04;
/// The share of a frame's unexplained acceleration that goes into the estimate of the host's other forces on its body.
/// With all of it, the estimate would ring.
pub const ESTIMATOR_GAIN: f64 = 0.5;
/// The rims of a cylinder are rounded by this share of its least width, as a box's edges are. A mesh's edges are thickened by as much.
pub const EDGE_MARGIN: f64 = 0.002;
/// A joint is this stiff for each kilogram of the lighter of its bodies, besides being as stiff as an attachment of the
/// stiffest rope, 1/s². It then gives 0.01 µm under that body's weight.
pub const JOINT_STIFFNESS_PER_MASS: f64 = 1e9;
/// A clamp with a limit of torque is held to its aim this many times more stiffly than the rope is held to it.
pub const SWIVEL_STIFFNESS: f64 = 1e3;
/// A swivel is damped so that it follows its rope this much later, s. Where it has two positions of rest, or none as on a rope
/// that passes no twist, a step that is short enough then still converges.
pub const SWIVEL_TIME: f64 = 2e-4;
/// The least EI that a swivel is sized for, so that it is defined on a limp rope, N m².
pub const LEAST_SWIVEL_BENDING: f64 = 1e-12;
/// While friction holds a bundle's wires, it adds this many times the bending stiffness. A bundle of n wires that are
/// stuck together is of the order of n times as stiff as when they slip.
pub const STUCK_BUNDLE: f64 = 50.0;
/// A hand aims a body at where that would be this much later. Without that lead, a body that has fallen behind would
/// overshoot again and again, s.
pub const HAND_LEAD: f64 = 0.05;
