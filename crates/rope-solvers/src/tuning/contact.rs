//! Contact and friction. A contact's skin is the radius of the ropes in it, which overlaps are measured against.

/// The overlap that a contact aims for, as a share of its skin. It is too little to see, and keeps the spring soft
/// enough to converge.
pub const OVERLAP: f64 = 0.005;
/// The overlap that a soft rope may have under any load, as a share of its skin. Twice this still leaves its core clear.
pub const MOST_OVERLAP: f64 = 0.1;
/// The slip that a sticking contact takes elastically, as a share of its skin. It makes friction differentiable.
pub const ELASTIC_SLIP: f64 = 1e-4;
/// A gap below this share of the overlap that is aimed for counts as closed, whichever way it was rounded.
pub const CLOSED_GAP: f64 = 1e-6;
/// A contact that is pressed this many times deeper than it aims for is stiffened.
pub const TOO_DEEP: f64 = 4.0;
/// A contact of the last step is taken up again if its gap is below this share of its skin. Looking up the others would
/// only take time.
pub const WARM_START_GAP: f64 = 0.02;
/// The cosine of the least angle by which the normal turns when a probe slides off a feature: 8 degrees.
pub const SLID_OFF: f64 = 0.99;
/// The cosine of the widest angle between two ropes that roll round each other, and do not rub: 25 degrees.
pub const SIDE_BY_SIDE: f64 = 0.906;
/// How often in a step a contact whose slip reverses is made to stick. Without a limit it could go to and fro for ever.
pub const MOST_RESTICKS: u8 = 3;
/// A segment whose core starts closer to something than this share of their skin has no telling which side it belongs
/// on. They pass through each other until they are clear.
pub const ENTANGLED: f64 = 0.1;
/// An overlap that things start with is eased out in about this time, so that they do not fly apart, s.
pub const EASING_TIME: f64 = 0.03;
/// A contact that bears this many times the weight of its island is jammed, and an overlap that a wrap has left is not eased.
pub const JAMMING_FORCE: f64 = 10.0;
/// Below the speed that gravity gives in this time, nothing bounces, so that bouncing ends, s.
pub const DEAD_BELOW: f64 = 0.04;
/// Rope is dead on an obstacle when the stuck turns on both sides of it have this μ θ. They then hold 400 times the tension.
pub const DEAD_GRIP: f64 = 6.0;
/// With this μ θ on both sides, drawing rope in takes nearly five times its tension, and an overlap is not eased out.
pub const WEDGING_GRIP: f64 = 1.5;
/// An island with fewer contacts than this is not searched for dead turns.
pub const FEWEST_FOR_DEAD_TURNS: usize = 64;
/// Sweeps over the impacts of a step, which settle those that share a body or a node.
pub const IMPACT_SWEEPS: usize = 8;

/// A step has converged when overlaps are within this many times the one aimed for of what the forces say,
pub const OVERLAP_TOLERANCE: f64 = 0.2;
/// and friction, summed over contacts, is within this share of Coulomb's law. Round a capstan the errors multiply.
pub const FRICTION_TOLERANCE: f64 = 0.001;
/// The friction of a rope's own weight moves nothing else, and may be off by this share.
pub const WEIGHT_FRICTION_TOLERANCE: f64 = 0.02;
/// The share of friction that may be at the wrong contact, which matters less than an error in the sum.
pub const MISPLACED_FRICTION: f64 = 0.1;
/// That never grows past this, or friction could push the wrong way and add energy.
pub const MOST_MISPLACED_FRICTION: f64 = 0.5;
/// After this many iterations the tolerances grow, since a halved step would cost more than it gains.
pub const STRICT_ITERATIONS: u32 = 4;
/// After this many they stop growing.
pub const LENIENT_ITERATIONS: u32 = 24;
/// A soft jacket bottoms out when it is pressed in by this share of the radius, well before anything could pass through.
pub const BOTTOMED_OUT: f64 = 0.4;
