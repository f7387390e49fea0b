//! How far a solve has left contacts from their laws, and how far it may.

use std::ops::AddAssign;

/// A step has converged when overlaps are within this many times the one aimed for of what the forces say,
const OVERLAP_TOLERANCE: f64 = 0.2;
/// and friction, summed over contacts, is within this share of Coulomb's law.
const FRICTION_TOLERANCE: f64 = 0.001;
/// The friction of a rope's own weight moves nothing else, and may be off by this share.
const WEIGHT_TOLERANCE: f64 = 0.02;
/// The share of friction that may be at the wrong contact.
const SHIFT_TOLERANCE: f64 = 0.1;
/// That never grows past this, or friction could push the wrong way and add energy.
const MOST_SHIFT: f64 = 0.5;
/// After this many iterations the tolerances grow, since a halved step would cost more than it gains.
const STRICT_ITERATIONS: u32 = 4;
/// After this many they stop growing.
const LENIENT_ITERATIONS: u32 = 24;

#[derive(Clone, Copy, Default)]
pub struct Misfit {
    /// Of the overlap, in multiples of the one aimed for.
    pub overlap: f64,
    pub friction: Friction,
}

/// The friction of one contact, or the sum for several, N.
#[derive(Clone, Copy, Default)]
pub struct Friction {
    /// How much more there was than Coulomb's law gives.
    pub excess: f64,
    /// How far off it was as a vector.
    pub error: f64,
    /// The most that it could be.
    pub limit: f64,
}

/// The factor on tolerances after this many solves.
pub fn lenience(solves: u32) -> f64 {
    1.0 + f64::from(solves.min(LENIENT_ITERATIONS).saturating_sub(STRICT_ITERATIONS)).powi(2) / 4.0
}

impl Misfit {
    pub fn overlap_passes(&self, lenience: f64) -> bool {
        self.overlap <= OVERLAP_TOLERANCE * lenience
    }
}

impl Friction {
    /// Whether it is right enough, for the contacts of ropes that have this `weight`. Load that merely shifts among
    /// neighbouring contacts matters less than an error in the sum.
    pub fn passes(&self, weight: f64, lenience: f64) -> bool {
        let Self { excess, error, limit } = *self;
        excess.abs() <= FRICTION_TOLERANCE * lenience.sqrt() * limit + WEIGHT_TOLERANCE * lenience * limit.min(weight)
            && error <= (SHIFT_TOLERANCE * lenience).min(MOST_SHIFT) * limit
    }
}

impl AddAssign for Friction {
    fn add_assign(&mut self, more: Self) {
        self.excess += more.excess;
        self.error += more.error;
        self.limit += more.limit;
    }
}
