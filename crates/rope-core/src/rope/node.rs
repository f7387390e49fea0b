//! The state of one node, and of the segment after it.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::math::{Real, Vector};

/// A node and the segment after it, in one rope or side by side in several.
///
/// The fields that are not stored follow from the others: see [`Rope::refresh`](super::Rope::refresh).
/// All lie in memory in the order given, so that what a step changes, and what it only reads, are each copied in one run.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[repr(C)]
#[serde(bound(
    serialize = "T: Serialize, T::Vec: Serialize",
    deserialize = "T: Deserialize<'de> + Default, T::Vec: Deserialize<'de> + Default"
))]
pub struct Node<T: Real<Vec: Copy> = f64> {
    /// m.
    pub position: T::Vec,
    /// m/s.
    pub velocity: T::Vec,
    /// The change of position in the last step.
    pub moved: T::Vec,
    /// The change of velocity in the last step.
    pub gained: T::Vec,
    /// The segment's strain, as the solver carries it: free of the error that its last iteration left in the length.
    pub strain: T,
    /// The change in the last step of the strain that it feels.
    pub strained: T,
    /// The segment's tension, N.
    pub tension: T,
    /// 1 if there is a segment after the node and it has not parted, else 0.
    pub intact: T,
    /// 1 / `rest`.
    #[serde(skip)]
    pub inverse_rest: T,
    /// 1 / the length over which the rope bends at this node; 0 at an end, a clamp or a sheave.
    #[serde(skip)]
    pub joint: T,
    /// 1, or 0 if a pin holds it to the world.
    #[serde(skip)]
    pub free: T,
    /// kg, with its loads.
    #[serde(skip)]
    pub mass: T,
    /// From its loads and the host, N.
    #[serde(skip)]
    pub force: T::Vec,
    /// The length of rope that is lumped here, m.
    #[serde(skip)]
    pub share: T,
    /// Its loads' volume, m³.
    #[serde(skip)]
    pub volume: T,
    /// Its loads' volume times their added mass coefficients, m³.
    #[serde(skip)]
    pub added_volume: T,
    /// Its loads' drag coefficients times their areas, m².
    #[serde(skip)]
    pub drag_area: T,
    /// The segment's unstretched length, m. The last node has 1.
    pub rest: T,
    /// A number that stays with the node while others come and go.
    pub label: u32,
}

impl<T: Real> Node<T> {
    /// A node that takes no part: fixed, massless, and joined to nothing.
    #[inline(always)]
    pub fn blank(like: T) -> Self {
        let (zero, one, nil) = (like.lit(0.0), like.lit(1.0), T::Vec::lit(like, DVec3::ZERO));
        Self {
            position: nil,
            velocity: nil,
            moved: nil,
            gained: nil,
            strain: zero,
            strained: zero,
            tension: zero,
            rest: one,
            intact: zero,
            inverse_rest: one,
            joint: zero,
            free: zero,
            share: zero,
            mass: zero,
            force: nil,
            volume: zero,
            added_volume: zero,
            drag_area: zero,
            label: 0,
        }
    }

    /// Copies one node into each lane. The fields that only the surroundings need are left out unless `surrounded`.
    #[inline(always)]
    pub fn load(&mut self, like: T, nodes: &[&Node], surrounded: bool) {
        macro_rules! copy {
            ($gather:path: $($field:ident),*) => {
                ($(self.$field,)*) = ($($gather(like, |lane| nodes[lane].$field),)*)
            };
        }
        copy!(Vector::gather: position, velocity);
        copy!(Vector::gather: moved, gained);
        copy!(T::gather: strain, strained, tension, intact);
        copy!(T::gather: inverse_rest, joint, free, mass);
        copy!(Vector::gather: force);
        if surrounded {
            copy!(T::gather: share, volume, added_volume, drag_area);
        }
    }

    /// What a step changes.
    #[inline(always)]
    pub fn state(&self) -> [T; 16] {
        let ([a, b, c], [d, e, f]) = (self.position.parts(), self.velocity.parts());
        let ([g, h, i], [j, k, l]) = (self.moved.parts(), self.gained.parts());
        [a, b, c, d, e, f, g, h, i, j, k, l, self.strain, self.strained, self.tension, self.intact]
    }

    /// Sets what [`state`](Self::state) gives.
    #[inline(always)]
    pub fn set_state(&mut self, [a, b, c, d, e, f, g, h, i, j, k, l, rest @ ..]: [T; 16]) {
        (self.position, self.velocity) = (Vector::of([a, b, c]), Vector::of([d, e, f]));
        (self.moved, self.gained) = (Vector::of([g, h, i]), Vector::of([j, k, l]));
        [self.strain, self.strained, self.tension, self.intact] = rest;
    }
}

impl Node {
    /// Brings it to rest.
    pub fn stop(&mut self) {
        (self.velocity, self.moved, self.gained, self.strained) = (DVec3::ZERO, DVec3::ZERO, DVec3::ZERO, 0.0);
    }
}
