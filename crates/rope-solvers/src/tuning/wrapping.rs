//! Sliding contacts, and the change between them and ordinary contact. Lengths are in nominal segments unless they say
//! otherwise.

/// The spring that holds a wrap on its solid is this many times stiffer than a segment, so that it gives less than the
/// standoff.
pub const HOLDING_STIFFNESS: f64 = 1e4;
/// The share of that which acts along the ridge, in the matrix alone, so that it stays definite in floating point.
pub const AXIAL_FLOOR: f64 = 1e-13;
/// A wrap keeps this share of the rope's radius clear of its solid, so that faces flush with it bear none of its load.
pub const STANDOFF: f64 = 0.01;
/// Where the limit of friction is less than this share of a tension, taking it from the last iteration converges fast
/// enough.
pub const LEAST_SKEW: f64 = 0.1;
/// The most unsymmetric terms in one solve. Each costs a substitution.
pub const MOST_SKEW_TERMS: usize = 8;
/// The most by which friction may miss being opposite to the slip, rad. Its size is then right within 0.1 %.
pub const SLIP_DIRECTION_TOLERANCE: f64 = 0.02;

/// Segments are too coarse for ordinary contact if each would span more than this angle of the arc, rad.
pub const COARSE: f64 = 0.5;
/// A rope is taut when its tension is the weight of this many segments. With less, its sag between nodes is as large as
/// the bend, and ordinary contact follows it better.
pub const TAUT: f64 = 8.0;
/// Segments that span less than this angle of the arc need more, by the square of the ratio, rad.
pub const FOLLOWED: f64 = 2.0;
/// For that, a kilogram weighs at least this much, so that it works without gravity, N.
pub const LEAST_WEIGHT: f64 = 1.0;
/// The tension must also keep the length over which stiffness spreads a bend, √(EI / T), below this.
pub const BENDING_LENGTH: f64 = 0.25;
/// A wrap is given up below this share of the tension that it needs to begin, so that it does not come and go,
pub const SLACK: f64 = 0.5;
/// and only after this share of √(segment / g), in which a slack segment hardly moves. It so outlasts the lull between
/// two jerks.
pub const PATIENCE: f64 = 0.25;
/// In statics, it is given up after this many steps.
pub const STATIC_PATIENCE: f64 = 4.0;
/// A contact becomes a wrap when it turns the rope by this much, rad. Nodes pass a slighter bend without a jolt.
pub const LEAST_TURN: f64 = 0.01;
/// A rope that runs closer to a ridge's direction than the angle of this sine lies along it, and not across it.
pub const LEAST_CROSSING: f64 = 0.2;
/// A wrap is given up when an end, a pin or a load comes this close, just before it would stop there,
pub const NEAREST_FITTING: f64 = 0.06;
/// and none begins closer to one than this.
pub const ROOM_TO_BEGIN: f64 = 0.12;
/// No wrap takes in more nodes than this when it begins, or adds more for one that it takes in.
pub const MOST_NODES: usize = 64;
/// A solid that a straightened rope would overlap by more than this share of its radius gets a wrap of its own.
pub const CATCH_OVERLAP: f64 = 0.05;
/// The time in which a wrap's slack fades to 1 / e, s. A shorter one makes more ripple of each node that is merged.
pub const FADING_TIME: f64 = 0.25;
/// After this many steps in a row have failed, an island goes on with ordinary contact to the end of the window.
pub const MOST_FAILURES: u32 = 6;
