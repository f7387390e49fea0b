//! The figures of several ropes and of their steps, side by side in lanes.

use rope_core::def::Bending;
use rope_core::forces::stretch::Stretch;
use rope_core::forces::surroundings::Hull;
use rope_core::math::Real;
use rope_core::pace::Step;
use rope_core::rope::Rope;

/// The kind of spring that the band matrix holds for a rope's joints. A rod's joints are added apart from it.
pub fn banded_bending(rope: &Rope) -> Option<Bending> {
    (rope.properties.bends() && rope.sections.is_empty()).then_some(rope.properties.bending)
}

/// See [`Properties`](rope_core::def::Properties). A term that any lane needs is worked out for all, and is exactly
/// zero in the others.
#[derive(Clone, Copy)]
pub struct Figures<T> {
    pub stretch: Stretch<T>,
    pub hull: Hull<T>,
    pub bending_stiffness: T,
    pub bending_damping: T,
    pub relative_damping: T,
    pub flexion_damping: T,
    pub nominal: T,
    /// EA over the nominal length, N/m.
    pub segment_stiffness: T,
    pub flexion: bool,
    /// Whether any lane has damping other than axial.
    pub damped: bool,
    /// Whether any lane's law of tension has more than one piece.
    pub piecewise: bool,
}

impl<T: Real> Figures<T> {
    /// The figures of these ropes. Lanes beyond them repeat the last.
    #[inline(always)]
    pub fn new(zero: T, ropes: &[(u32, Box<Rope>)]) -> Self {
        let z = zero;
        let mut all = Self {
            stretch: Stretch { stiffness: z, damping: z, least: z, slack: z, most: z },
            hull: Hull { radius: z, area: z, normal_drag: z, axial_drag: z, normal_added: z, axial_added: z },
            bending_stiffness: z,
            bending_damping: z,
            relative_damping: z,
            flexion_damping: z,
            nominal: z,
            segment_stiffness: z,
            flexion: ropes[0].1.properties.bending == Bending::Flexion,
            damped: false,
            piecewise: false,
        };
        for lane in 0..T::LANES {
            let rope = &ropes[lane.min(ropes.len() - 1)].1;
            let own = &rope.properties;
            macro_rules! copy {
                ($to:expr, $from:expr, $($field:ident),*) => {{ let from = $from; $($to.$field.set_lane(lane, from.$field);)* }};
            }
            copy!(all.stretch, Stretch::new(own), stiffness, damping, least, slack, most);
            copy!(all.hull, Hull::new(own), radius, area, normal_drag, axial_drag, normal_added, axial_added);
            copy!(all, own, bending_stiffness, bending_damping, relative_damping, flexion_damping);
            all.nominal.set_lane(lane, rope.nominal);
            all.segment_stiffness.set_lane(lane, own.axial_stiffness / rope.nominal);
            all.damped |= own.bending_damping + own.relative_damping + own.flexion_damping > 0.0;
            all.piecewise |= !own.compression || own.max_stretch.is_some();
        }
        all
    }
}

/// See [`Step`].
#[derive(Clone, Copy)]
pub struct Steps<T> {
    pub length: T,
    pub memory: T,
    pub rate: T,
    pub ratio: T,
}

impl<T: Real> Steps<T> {
    /// `step` in every lane.
    #[inline(always)]
    pub fn new(like: T, step: &Step) -> Self {
        let Step { length, memory, rate, ratio } = *step;
        Self { length: like.lit(length), memory: like.lit(memory), rate: like.lit(rate), ratio: like.lit(ratio) }
    }

    #[inline(always)]
    pub fn set_lane(&mut self, lane: usize, step: &Step) {
        self.length.set_lane(lane, step.length);
        self.memory.set_lane(lane, step.memory);
        self.rate.set_lane(lane, step.rate);
        self.ratio.set_lane(lane, step.ratio);
    }

    /// The first guess at a point's shift: its velocity goes on changing as it did in the last step.
    #[inline(always)]
    pub fn guess(&self, velocity: T::Vec, moved: T::Vec, gained: T::Vec) -> T::Vec {
        moved * self.memory + (velocity + gained * self.ratio) * (self.rate.lit(1.0) / self.rate)
    }

    /// The rate of a quantity at the end of the step, from its `change` in this step and in the `last`.
    #[inline(always)]
    pub fn rate_of(&self, change: T::Vec, last: T::Vec) -> T::Vec {
        (change - last * self.memory) * self.rate
    }
}
