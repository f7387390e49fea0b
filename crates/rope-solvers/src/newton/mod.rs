//! The default solver: BDF2, with Newton's method on each rope's banded system. Ropes that are coupled to anything
//! share these equations, and are solved in [`crate::island`].

mod band;
mod batch;
pub mod figures;
mod lanes;
pub mod progress;
mod rescue;
pub mod row;
pub mod strand;
mod transfer;

use std::any::Any;

use fearless_simd::{Level, Simd, dispatch};
use rope_core::math::Real;
use rope_core::rope::{Extent, Rope};

use self::batch::Batch;
use self::lanes::Lanes;
use crate::course::Course;
use crate::group::Context;

/// The most lanes that any processor has.
pub const WIDEST: usize = 8;

/// One thread's memory for batches, for each SIMD level that it has used.
#[derive(Default)]
pub struct Scratch {
    alone: Batch<f64>,
    batches: Vec<Box<dyn Any + Send>>,
}

impl Scratch {
    /// Advances ropes that are coupled to nothing, longest first.
    pub fn advance(&mut self, ropes: &mut [(u32, Box<Rope>)], context: &Context) {
        if ropes.len() == 1 {
            // The same arithmetic, in a fifth fewer instructions.
            #[cfg(target_arch = "x86_64")]
            if let Some(avx2) = context.level.as_avx2() {
                return avx2.vectorize(
                    #[inline(always)]
                    || self.alone.advance_alone(ropes, context),
                );
            }
            self.alone.advance_alone(ropes, context);
        } else {
            dispatch!(narrowed(context.level, ropes.len()), simd => self.advance_in_lanes(simd, ropes, context));
        }
    }

    #[inline(always)]
    fn advance_in_lanes<S: Simd>(&mut self, simd: S, ropes: &mut [(u32, Box<Rope>)], context: &Context) {
        if !self.batches.iter().any(|batch| batch.is::<Batch<Lanes<S>>>()) {
            self.batches.push(Box::<Batch<Lanes<S>>>::default());
        }
        if let Some(batch) = self.batches.iter_mut().find_map(|batch| batch.downcast_mut::<Batch<Lanes<S>>>()) {
            let (lanes, mut rest) = (Lanes::<S>::LANES, ropes);
            while !rest.is_empty() {
                let ropes;
                (ropes, rest) = rest.split_at_mut(lanes.min(rest.len()));
                batch.advance(Lanes::zero(simd), ropes, &rest[..lanes.min(rest.len())], context);
            }
        }
    }
}

/// `level`, or a narrower one if that has at least this many lanes.
pub fn narrowed(level: Level, lanes: usize) -> Level {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(avx2) = level.as_avx2().filter(|_| (2..=4).contains(&lanes)) {
        return Level::Avx2(avx2);
    }
    if lanes < 2 { Level::baseline() } else { level }
}

/// Ends a rope's part in a course.
pub fn conclude(rope: &mut Rope, course: &Course) {
    conclude_within(rope, course, Extent::of(rope));
}

/// The same for a rope whose extent is known.
#[inline(always)]
fn conclude_within(rope: &mut Rope, course: &Course, extent: Extent) {
    (rope.pace, rope.extent) = (course.pace, extent);
    rope.effort.add(&course.effort);
    if course.effort.failed {
        rescue::catch_up(rope, course.last());
    }
    if rope.extent.tension[0] < 0.0 {
        rescue::unbalance(rope);
    }
}
