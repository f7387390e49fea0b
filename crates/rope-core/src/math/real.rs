//! The number and vector traits, and their plain forms.
//!
//! Every operation rounds as the plain one does, with no fused multiply-add, so a lane's result is the same to the
//! bit at any SIMD width.

use std::ops::{Add, AddAssign, BitAnd, BitOr, Div, Mul, Neg, Not, Sub, SubAssign};

use glam::DVec3;

/// One `f64`, or one in each of several lanes.
pub trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Add<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    /// A truth value for each lane.
    type Mask: Copy + BitAnd<Output = Self::Mask> + BitOr<Output = Self::Mask> + Not<Output = Self::Mask>;
    /// Three of these.
    type Vec: Vector<Self>;
    /// How many lanes there are.
    const LANES: usize;

    /// `value` in every lane. `self` only vouches that the processor has the instructions.
    fn lit(self, value: f64) -> Self;
    /// Each lane's value from `value`.
    fn gather(self, value: impl Fn(usize) -> f64) -> Self;
    /// The square root.
    fn sqrt(self) -> Self;
    /// The magnitude.
    fn abs(self) -> Self;
    /// Where `self < other`.
    fn below(self, other: Self) -> Self::Mask;
    /// `yes` where the mask holds, and `no` elsewhere.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// A bit for each lane where the mask holds.
    fn bits(mask: Self::Mask) -> u32;
    /// The mask with these bits.
    fn mask(self, bits: u32) -> Self::Mask;
    /// One lane's value.
    fn lane(&self, lane: usize) -> f64;
    /// Sets one lane's value.
    fn set_lane(&mut self, lane: usize, value: f64);
    /// Gives `put` each lane's number, and its part of `values`.
    fn scatter<const N: usize>(values: [Self; N], put: impl FnMut(usize, [f64; N]));

    /// The greater; `self` if either is NaN.
    #[inline(always)]
    fn at_least(self, least: Self) -> Self {
        Self::select(self.below(least), least, self)
    }

    /// The lesser; `self` if either is NaN.
    #[inline(always)]
    fn at_most(self, most: Self) -> Self {
        Self::select(most.below(self), most, self)
    }

    /// `self` where the mask holds, and zero elsewhere.
    #[inline(always)]
    fn only(self, mask: Self::Mask) -> Self {
        Self::select(mask, self, self.lit(0.0))
    }

    /// Where `self > 0`.
    #[inline(always)]
    fn positive(self) -> Self::Mask {
        self.lit(0.0).below(self)
    }
}

/// A vector of three [`Real`]s.
pub trait Vector<T: Real>:
    Copy + Add<Output = Self> + Sub<Output = Self> + Neg<Output = Self> + Mul<T, Output = Self> + AddAssign + SubAssign
{
    /// The vector with these components.
    fn of(parts: [T; 3]) -> Self;
    /// The components.
    fn parts(self) -> [T; 3];
    /// One lane's vector.
    fn lane(&self, lane: usize) -> DVec3;
    /// Sets one lane's vector.
    fn set_lane(&mut self, lane: usize, value: DVec3);

    /// `value` in every lane.
    #[inline(always)]
    fn lit(like: T, value: DVec3) -> Self {
        Self::of([like.lit(value.x), like.lit(value.y), like.lit(value.z)])
    }

    /// Each lane's vector from `value`.
    #[inline(always)]
    fn gather(like: T, value: impl Fn(usize) -> DVec3) -> Self {
        Self::of([like.gather(|at| value(at).x), like.gather(|at| value(at).y), like.gather(|at| value(at).z)])
    }

    /// The dot product.
    #[inline(always)]
    fn dot(self, other: Self) -> T {
        let ([a, b, c], [x, y, z]) = (self.parts(), other.parts());
        a * x + b * y + c * z
    }

    /// The cross product.
    #[inline(always)]
    fn cross(self, other: Self) -> Self {
        let ([a, b, c], [x, y, z]) = (self.parts(), other.parts());
        Self::of([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    /// The squared length.
    #[inline(always)]
    fn square(self) -> T {
        self.dot(self)
    }

    /// The greater of each component.
    #[inline(always)]
    fn at_least(self, least: Self) -> Self {
        let ([a, b, c], [x, y, z]) = (self.parts(), least.parts());
        Self::of([a.at_least(x), b.at_least(y), c.at_least(z)])
    }

    /// The lesser of each component.
    #[inline(always)]
    fn at_most(self, most: Self) -> Self {
        let ([a, b, c], [x, y, z]) = (self.parts(), most.parts());
        Self::of([a.at_most(x), b.at_most(y), c.at_most(z)])
    }

    /// `yes` where the mask holds, and `no` elsewhere.
    #[inline(always)]
    fn choose(mask: T::Mask, yes: Self, no: Self) -> Self {
        let ([a, b, c], [x, y, z]) = (yes.parts(), no.parts());
        Self::of([T::select(mask, a, x), T::select(mask, b, y), T::select(mask, c, z)])
    }
}

impl Real for f64 {
    type Mask = bool;
    type Vec = DVec3;
    const LANES: usize = 1;

    #[inline(always)]
    fn lit(self, value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn gather(self, value: impl Fn(usize) -> f64) -> Self {
        value(0)
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        f64::abs(self)
    }

    #[inline(always)]
    fn below(self, other: Self) -> bool {
        self < other
    }

    #[inline(always)]
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }

    #[inline(always)]
    fn bits(mask: bool) -> u32 {
        mask.into()
    }

    #[inline(always)]
    fn mask(self, bits: u32) -> bool {
        bits & 1 != 0
    }

    #[inline(always)]
    fn lane(&self, _: usize) -> f64 {
        *self
    }

    #[inline(always)]
    fn set_lane(&mut self, _: usize, value: f64) {
        *self = value;
    }

    #[inline(always)]
    fn scatter<const N: usize>(values: [Self; N], mut put: impl FnMut(usize, [f64; N])) {
        put(0, values);
    }
}

impl Vector<f64> for DVec3 {
    #[inline(always)]
    fn of(parts: [f64; 3]) -> Self {
        parts.into()
    }

    #[inline(always)]
    fn parts(self) -> [f64; 3] {
        self.into()
    }

    #[inline(always)]
    fn lane(&self, _: usize) -> DVec3 {
        *self
    }

    #[inline(always)]
    fn set_lane(&mut self, _: usize, value: DVec3) {
        *self = value;
    }
}
