//! Tension in a segment.
//!
//! With strain ε = |e| / rest length − 1, the tension is T = EA ε + c dε/dt: Loock and Schömer's eq. 6 and 9, in
//! units that do not depend on the segment's length. The pull is T t, where t = e / |e|, and its derivative is
//! (dT/dε / rest length) t tᵀ + (T / |e|) (I − t tᵀ), their eq. 8.
//!
//! A rope without compression has T = max(T, 0), and only positive strain counts towards the rate, so that the
//! tension rises from zero without a jump as a segment comes taut. If it also has bending stiffness, a shortened segment
//! pushes very softly: when wholly crushed, with its own buckling load π² EI / l². The rope would otherwise ease every
//! bend by crushing segments and turning them over.

use std::f64::consts::PI;

use crate::def::Properties;
use crate::math::Real;

/// Past `max_stretch`, the default solver makes a rope this many times stiffer.
const LIMIT_STIFFNESS: f64 = 1e5;

/// A rope's law of tension.
#[derive(Clone, Copy)]
pub struct Stretch<T> {
    /// EA, N.
    pub stiffness: T,
    /// N s.
    pub damping: T,
    /// The least strain that the rope feels: 0 without compression, and otherwise −∞.
    pub least: T,
    /// π² EI, N m².
    pub buckling: T,
    /// `max_stretch`, or a strain that is never reached.
    pub most: T,
}

/// T = slope × strain + offset, on one piece of the law.
#[derive(Clone, Copy)]
pub struct Line<T> {
    /// N.
    pub slope: T,
    /// N.
    pub offset: T,
}

impl<T: Real> Line<T> {
    /// The tension at this strain.
    #[inline(always)]
    pub fn at(self, strain: T) -> T {
        self.slope * strain + self.offset
    }
}

impl Stretch<f64> {
    /// The law of a rope with these properties.
    pub fn new(rope: &Properties) -> Self {
        Self {
            stiffness: rope.axial_stiffness,
            damping: rope.axial_damping,
            least: if rope.compression { f64::NEG_INFINITY } else { 0.0 },
            buckling: PI * PI * rope.bending_stiffness,
            most: rope.max_stretch.unwrap_or(1e30),
        }
    }

    /// The tension at this strain and strain rate, with no regard to `max_stretch`.
    #[inline]
    pub fn tension(&self, strain: f64, rate: f64, inverse_rest: f64) -> f64 {
        if strain < self.least {
            0.0 + self.slack(inverse_rest) * strain
        } else {
            (self.stiffness * strain + self.damping * rate).max(self.least)
        }
    }

    /// The elastic energy in a metre of rope at this strain, J.
    pub fn energy(&self, strain: f64, inverse_rest: f64) -> f64 {
        strain * strain * if strain < self.least { self.slack(inverse_rest) } else { self.stiffness } / 2.0
    }
}

impl<T: Real> Stretch<T> {
    /// The stiffness below the least strain, for a segment with this 1 / rest length, N.
    #[inline(always)]
    fn slack(&self, inverse_rest: T) -> T {
        (self.buckling * inverse_rest * inverse_rest).at_most(self.stiffness)
    }

    /// The part of a strain that counts towards its rate.
    #[inline(always)]
    pub fn felt(&self, strain: T) -> T {
        strain.at_least(self.least)
    }

    /// The law under an implicit step, in which the strain rate is (ε − `coasting`) × `rate`.
    #[inline(always)]
    pub fn line(&self, coasting: T, rate: T) -> Line<T> {
        let viscous = self.damping * rate;
        Line { slope: self.stiffness + viscous, offset: -(viscous * self.felt(coasting)) }
    }

    /// `line`, changed to the piece of the law on which `strain` lies: slack, taut, or past the limit.
    #[inline(always)]
    pub fn piece(&self, line: Line<T>, strain: T, inverse_rest: T) -> Line<T> {
        // A rope that lies exactly unstretched counts as taut, whichever way its length was rounded.
        let taut = !(line.at(strain) + line.slope * 1e-13).below(self.least);
        let extra = (self.stiffness * LIMIT_STIFFNESS).only(self.most.below(strain));
        Line {
            slope: T::select(taut, line.slope + extra, self.slack(inverse_rest).only(strain.below(self.least))),
            offset: (line.offset - extra * self.most).only(taut),
        }
    }
}
