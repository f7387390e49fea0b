//! 3 × 3 blocks, and the steps of a block Cholesky factorisation.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Real, Vector};

/// A symmetric matrix.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs, reason = "the names give row and column")]
pub struct Sym3<T> {
    pub xx: T,
    pub xy: T,
    pub xz: T,
    pub yy: T,
    pub yz: T,
    pub zz: T,
}

/// A matrix, by rows.
#[derive(Clone, Copy)]
pub struct Mat3<T: Real>(pub [T::Vec; 3]);

impl<T: Real> Sym3<T> {
    /// `scale` I.
    #[inline(always)]
    pub fn diagonal(scale: T) -> Self {
        let zero = scale.lit(0.0);
        Self { xx: scale, xy: zero, xz: zero, yy: scale, yz: zero, zz: scale }
    }

    /// `scale` v vᵀ.
    #[inline(always)]
    pub fn outer(v: T::Vec, scale: T) -> Self {
        let ([x, y, z], [a, b, c]) = (v.parts(), (v * scale).parts());
        Self { xx: a * x, xy: a * y, xz: a * z, yy: b * y, yz: b * z, zz: c * z }
    }

    /// The matrix that scales by `along` in the direction of the unit vector `axis`, and by `across` normal to it.
    #[inline(always)]
    pub fn axial(axis: T::Vec, along: T, across: T) -> Self {
        Self::outer(axis, along - across).plus_diagonal(across)
    }

    /// `self + scale` I.
    #[inline(always)]
    pub fn plus_diagonal(self, scale: T) -> Self {
        Self { xx: self.xx + scale, yy: self.yy + scale, zz: self.zz + scale, ..self }
    }

    /// The same matrix, with all nine entries.
    #[inline(always)]
    pub fn full(self) -> Mat3<T> {
        let Self { xx, xy, xz, yy, yz, zz } = self;
        Mat3([Vector::of([xx, xy, xz]), Vector::of([xy, yy, yz]), Vector::of([xz, yz, zz])])
    }

    /// `self` v.
    #[inline(always)]
    pub fn times(self, v: T::Vec) -> T::Vec {
        self.full().times(v)
    }
}

macro_rules! entrywise {
    ($($trait:ident $method:ident $op:tt),*) => {$(
        impl<T: Real> $trait for Sym3<T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, o: Self) -> Self {
                let Self { xx, xy, xz, yy, yz, zz } = self;
                Self { xx: xx $op o.xx, xy: xy $op o.xy, xz: xz $op o.xz, yy: yy $op o.yy, yz: yz $op o.yz, zz: zz $op o.zz }
            }
        }

        impl<T: Real> $trait for Mat3<T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, o: Self) -> Self {
                Self([self.0[0] $op o.0[0], self.0[1] $op o.0[1], self.0[2] $op o.0[2]])
            }
        }
    )*};
}

entrywise!(Add add +, Sub sub -);

impl<T: Real> Mul<T> for Sym3<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, s: T) -> Self {
        Self { xx: self.xx * s, xy: self.xy * s, xz: self.xz * s, yy: self.yy * s, yz: self.yz * s, zz: self.zz * s }
    }
}

impl<T: Real> Mul<T> for Mat3<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, s: T) -> Self {
        Self([self.0[0] * s, self.0[1] * s, self.0[2] * s])
    }
}

impl<T: Real> Neg for Mat3<T> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self([-self.0[0], -self.0[1], -self.0[2]])
    }
}

impl<T: Real> Mat3<T> {
    /// All zeros.
    #[inline(always)]
    pub fn zero(like: T) -> Self {
        Sym3::diagonal(like.lit(0.0)).full()
    }

    /// a bᵀ.
    #[inline(always)]
    pub fn outer(a: T::Vec, b: T::Vec) -> Self {
        let [x, y, z] = a.parts();
        Self([b * x, b * y, b * z])
    }

    /// `self + scale` I.
    #[inline(always)]
    pub fn plus_diagonal(self, scale: T) -> Self {
        let ([a, b, c], [d, e, f], [g, h, i]) = (self.0[0].parts(), self.0[1].parts(), self.0[2].parts());
        Self([Vector::of([a + scale, b, c]), Vector::of([d, e + scale, f]), Vector::of([g, h, i + scale])])
    }

    /// The transpose.
    #[inline(always)]
    pub fn transposed(self) -> Self {
        let ([a, b, c], [d, e, f], [g, h, i]) = (self.0[0].parts(), self.0[1].parts(), self.0[2].parts());
        Self([Vector::of([a, d, g]), Vector::of([b, e, h]), Vector::of([c, f, i])])
    }

    /// The symmetric matrix with this one's upper triangle.
    #[inline(always)]
    pub fn upper(self) -> Sym3<T> {
        let ([xx, xy, xz], [_, yy, yz], [_, _, zz]) = (self.0[0].parts(), self.0[1].parts(), self.0[2].parts());
        Sym3 { xx, xy, xz, yy, yz, zz }
    }

    /// `self` plus its transpose.
    #[inline(always)]
    pub fn doubled(self) -> Sym3<T> {
        (self + self.transposed()).upper()
    }

    /// `self` v.
    #[inline(always)]
    pub fn times(self, v: T::Vec) -> T::Vec {
        Vector::of([self.0[0].dot(v), self.0[1].dot(v), self.0[2].dot(v)])
    }

    /// `self`ᵀ v.
    #[inline(always)]
    pub fn transposed_times(self, v: T::Vec) -> T::Vec {
        let [x, y, z] = v.parts();
        self.0[0] * x + self.0[1] * y + self.0[2] * z
    }

    /// `self`ᵀ `other`.
    #[inline(always)]
    pub fn transposed_product(self, other: Self) -> Self {
        let Self([a, b, c]) = self.transposed();
        Self([other.transposed_times(a), other.transposed_times(b), other.transposed_times(c)])
    }
}

/// A diagonal block, factored as L D Lᵀ.
///
/// An explicit inverse would lose the square of the block's condition number, and stiff wire on light nodes has one
/// of 10⁸. A block that is not free gets L = I and D⁻¹ = 0, which takes it out of the system; what back-substitution
/// then leaves in its row is the force that holds it.
#[derive(Clone, Copy)]
pub struct Pivot<T: Real> {
    lower: [T; 3],
    inverse: [T; 3],
}

impl<T: Real> Pivot<T> {
    /// Factors `a`. `free` is 1, or 0 for a block that is held.
    #[inline(always)]
    pub fn new(a: Sym3<T>, free: T) -> Self {
        // With the leading minors, the three divisions need not wait for each other.
        let (minor, coupling) = (a.xx * a.yy - a.xy * a.xy, a.xx * a.yz - a.xy * a.xz);
        let whole = (a.xx * a.zz - a.xz * a.xz) * minor - coupling * coupling;
        let (one, free) = (free.lit(1.0), free.positive());
        let (x, y, z) = ((one / a.xx).only(free), (one / minor).only(free), (a.xx * minor / whole).only(free));
        Self { lower: [a.xy * x, a.xz * x, coupling * y], inverse: [x, a.xx * y, z] }
    }

    /// L⁻¹ v.
    #[inline(always)]
    pub fn forward(&self, v: T::Vec) -> T::Vec {
        let ([yx, zx, zy], [x, y, z]) = (self.lower, v.parts());
        let y = y - yx * x;
        Vector::of([x, y, z - zx * x - zy * y])
    }

    /// L⁻¹ m.
    #[inline(always)]
    pub fn forward_block(&self, m: Mat3<T>) -> Mat3<T> {
        let ([yx, zx, zy], Mat3([x, y, z])) = (self.lower, m);
        let y = y - x * yx;
        Mat3([x, y, z - x * zx - y * zy])
    }

    /// D⁻¹ v.
    #[inline(always)]
    pub fn scale(&self, v: T::Vec) -> T::Vec {
        let ([a, b, c], [x, y, z]) = (self.inverse, v.parts());
        Vector::of([a * x, b * y, c * z])
    }

    /// D⁻¹ m.
    #[inline(always)]
    pub fn scale_block(&self, m: Mat3<T>) -> Mat3<T> {
        Mat3([m.0[0] * self.inverse[0], m.0[1] * self.inverse[1], m.0[2] * self.inverse[2]])
    }

    /// L⁻ᵀ D⁻¹ v.
    #[inline(always)]
    pub fn backward(&self, v: T::Vec) -> T::Vec {
        let ([yx, zx, zy], [x, y, z]) = (self.lower, self.scale(v).parts());
        let y = y - zy * z;
        Vector::of([x - zx * z - yx * y, y, z])
    }
}
