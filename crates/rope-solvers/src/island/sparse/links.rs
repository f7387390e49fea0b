//! How a displacement or a rotation depends on the blocks of a system.

use glam::DVec3;
use rope_core::math::Mat3;

/// How a block's change moves a point, or turns a frame.
#[derive(Clone, Copy)]
pub enum Lever {
    /// By this multiple.
    Scale(f64),
    /// By this vector crossed with it.
    Cross(DVec3),
    /// By this vector times its x.
    Along(DVec3),
}

impl Lever {
    #[inline]
    pub fn apply(self, change: DVec3) -> DVec3 {
        match self {
            Self::Scale(scale) => change * scale,
            Self::Cross(vector) => vector.cross(change),
            Self::Along(vector) => vector * change.x,
        }
    }

    /// What a force at the point does to the block.
    #[inline(always)]
    pub fn transposed(self, force: DVec3) -> DVec3 {
        match self {
            Self::Scale(scale) => force * scale,
            Self::Cross(vector) => force.cross(vector),
            Self::Along(vector) => DVec3::new(vector.dot(force), 0.0, 0.0),
        }
    }

    /// `matrix` times this lever.
    #[inline(always)]
    pub(super) fn after(self, Mat3([a, b, c]): Mat3<f64>) -> Mat3<f64> {
        Mat3([self.transposed(a), self.transposed(b), self.transposed(c)])
    }
}

/// A vector that depends on up to five blocks: a relative displacement, or a relative rotation.
#[derive(Clone, Copy)]
pub struct Links {
    count: usize,
    links: [(u32, Lever); 5],
}

impl Links {
    pub const NONE: Self = Self { count: 0, links: [(0, Lever::Scale(0.0)); 5] };

    #[inline]
    pub fn push(&mut self, block: usize, lever: Lever) {
        self.links[self.count] = (block as u32, lever);
        self.count += 1;
    }

    /// Adds `sign` times the displacement of a body's point at `arm` from its centre.
    #[inline]
    pub fn push_body(&mut self, block: usize, arm: DVec3, sign: f64) {
        self.push(block, Lever::Scale(sign));
        self.push(block + 1, Lever::Cross(-arm * sign));
    }

    #[inline]
    pub(super) fn as_slice(&self) -> &[(u32, Lever)] {
        &self.links[..self.count]
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (usize, Lever)> {
        self.as_slice().iter().map(|&(block, lever)| (block as usize, lever))
    }

    /// The vector, for these values of the blocks.
    #[inline]
    pub fn of(&self, blocks: &[DVec3]) -> DVec3 {
        self.iter().map(|(block, lever)| lever.apply(blocks[block])).sum()
    }
}
