//! Bending and twist of a rope whose segments carry material frames: a Kirchhoff rod.
//!
//! Each segment has a frame whose z is its tangent. The strain at a joint is the rotation vector Ω = log(A⁻¹ B)
//! between the frames on its two sides: x and y are bending, z is twist. Over the joint's length l, the moment is
//! (EI, EI, GJ) (Ω / l − κ), where κ is the curvature at rest. A flat cable's width lies along x, so it has its edgewise
//! stiffness about y. Without twist or κ this is the angle spring.
//!
//! When the frames turn by small world rotations α and β, δΩ = J⁻¹ A⁻¹ (β − α), where J is the Jacobian of the
//! exponential map at Ω. Yield is perfectly plastic: the bending part of Ω / l − κ is scaled back to the yield
//! curvature, and κ takes up the rest.

use glam::{DQuat, DVec3};

use crate::def::Properties;
use crate::math::{Mat3, Sym3, turn};
use crate::tuning::laws::{TWIST_DAMPING, YIELDED_STIFFNESS};

/// The strain between two frames.
pub fn strain(a: DQuat, b: DQuat) -> DVec3 {
    turn::log(a.conjugate() * b)
}

/// A joint's moment, and how it changes.
pub struct JointResponse {
    /// Ω, rad.
    pub strain: DVec3,
    /// The curvature at rest once any yield is taken up, 1/m.
    pub rest: DVec3,
    /// The world moment with which the joint turns A forwards and B back, N m.
    pub torque: DVec3,
    /// Its derivative with respect to β − α, without the terms that grow with the moment.
    pub stiffness: Sym3<f64>,
    /// Elastic energy, J.
    pub energy: f64,
    /// Takes β − α to δΩ.
    pub rows: Mat3<f64>,
}

impl JointResponse {
    /// Adds a `moment` in the material frame, which has this derivative with respect to Ω.
    pub fn add(&mut self, moment: DVec3, tangent: Sym3<f64>) {
        self.torque += self.rows.transposed_times(moment);
        self.stiffness =
            self.stiffness + self.rows.transposed_product(tangent.full().transposed_product(self.rows)).upper();
    }
}

/// A joint of a rod.
pub struct RodJoint<'a> {
    /// The material that bends.
    pub rope: &'a Properties,
    /// The length that it stands for, m.
    pub length: f64,
    /// The curvature at rest, 1/m.
    pub rest: DVec3,
    /// Whether it passes on only twist, as on a sheave.
    pub hinge: bool,
}

impl<'a> RodJoint<'a> {
    /// The joint between a clamp and a segment of this rest length, which bends over half of it.
    pub fn of_clamp(rope: &'a Properties, segment: f64, rest: DVec3) -> Self {
        Self { rope, length: segment / 2.0, rest, hinge: false }
    }

    /// The moment between frames `a` and `b`, when the strain changes at (Ω − `coasting`) × `rate`.
    pub fn response(&self, a: DQuat, b: DQuat, coasting: DVec3, rate: f64) -> JointResponse {
        let strain = strain(a, b);
        let rope = self.rope;
        let bending = if self.hinge { 0.0 } else { rope.bending_stiffness };
        let edgewise = rope.edgewise_stiffness.filter(|_| !self.hinge).unwrap_or(bending);
        let moduli = DVec3::new(bending, edgewise, rope.twist_stiffness);
        let mut elastic = strain / self.length - self.rest;
        let mut tangent = Sym3::axial(DVec3::Z, moduli.z, bending) + Sym3::outer(DVec3::Y, edgewise - bending);
        let bend = elastic.with_z(0.0);
        let limit = rope.yield_curvature.filter(|&limit| bend.length() > limit && !self.hinge);
        if let Some(limit) = limit {
            let kept = limit / bend.length();
            elastic = (bend * kept).with_z(elastic.z);
            tangent = Sym3::axial(DVec3::Z, moduli.z, bending * kept)
                - Sym3::outer(bend.normalize(), bending * kept * (1.0 - YIELDED_STIFFNESS));
        }
        let viscous = if self.hinge { 0.0 } else { rope.bending_damping * rate };
        let local =
            moduli * elastic + (strain - coasting) * DVec3::new(1.0, 1.0, TWIST_DAMPING) * (viscous / self.length);
        let tangent = (tangent + Sym3::axial(DVec3::Z, viscous * TWIST_DAMPING, viscous)) * (1.0 / self.length);

        // Row i is the world vector whose dot product with β − α is δΩᵢ.
        let square = strain.length_squared();
        let curve = if square < 1e-4 {
            1.0 / 12.0
        } else {
            let half = square.sqrt() / 2.0;
            (1.0 - half / libm::tan(half)) / square
        };
        let row = |v: DVec3| a * (v + strain.cross(v) / 2.0 + strain.cross(strain.cross(v)) * curve);
        let rows = Mat3::<f64>(DVec3::AXES.map(row));
        let mut response = JointResponse {
            strain,
            rows,
            rest: if limit.is_some() { (strain / self.length - elastic).with_z(self.rest.z) } else { self.rest },
            torque: DVec3::ZERO,
            stiffness: Sym3::default(),
            energy: (moduli * elastic).dot(elastic) * self.length / 2.0,
        };
        response.add(local, tangent);
        response
    }
}
