//! Finding what may touch, and keeping things from passing through each other.

/// A fat AABB's spare room, as a share of a rope's radius. More room lists more pairs, and less lists them more often.
pub const ROOM_BY_RADIUS: f64 = 0.15;
/// The same as a share of a body's least width.
pub const ROOM_BY_WIDTH: f64 = 0.02;
/// The same as a share of the move, which later iterations change.
pub const ROOM_BY_MOVE: f64 = 0.1;
/// Edges of solids at less than this angle are parallel, and have no one closest point, rad.
pub const PARALLEL: f64 = 0.01;
/// Two solids measure their overlap against no more than this, however round they are, m.
pub const THICKEST_SKIN: f64 = 0.02;
/// More pairs than this in one island are a tangle that no step could solve.
pub const MOST_CANDIDATES: usize = 4_000_000;
/// A move stops with two cores no closer than this share of the distance at which they touch, which leaves their normal
/// well defined,
pub const DEEPEST: f64 = 0.35;
/// or, if they are already close, than this share of the distance that they have.
pub const CLOSING: f64 = 0.6;
/// The most rounds of conservative advancement for one pair. A pair that only grazes could take any number.
pub const MOST_ROUNDS: usize = 40;
/// Ropes whose boxes meet are looked at more closely, in stretches of this many segments.
pub const STRETCH_SEGMENTS: usize = 4;
/// Ropes that leave a tap may lie side by side under its tape, so they are left out of contact for this many times as far
/// as at a junction of ends.
pub const TAPED: f64 = 5.0;
