//! The figures of several ropes and of their steps, side by side in lanes.

use rope_core::def::{Bending, Properties};
use rope_core::forces::stretch::Stretch;
use rope_core::forces::surroundings::Hull;
use rope_core::math::Real;
use rope_core::pace::Step;
use rope_core::rope::Rope;

use super::WIDEST;

/// The kind of spring that the band matrix holds for a rope's joints. A rod's joints are added apart from it.
pub fn banded_bending(rope: &Rope) -> Option<Bending> {
    (rope.properties.bends() && rope.sections.is_empty()).then_some(rope.properties.bending)
}

/// Whether a rope has damping other than axial.
#[inline]
pub fn is_damped(rope: &Properties) -> bool {
    rope.bending_damping + rope.relative_damping + rope.flexion_damping > 0.0
}

/// Whether a rope's law of tension has more than one piece.
#[inline]
pub fn is_piecewise(rope: &Properties) -> bool {
    !rope.compression || rope.max_stretch.is_some()
}

/// See [`Properties`]. A term that any lane needs is worked out for all, and is exactly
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
    /// Whether any lane [`is_damped`].
    pub damped: bool,
    /// Whether any lane [`is_piecewise`].
    pub piecewise: bool,
}

impl<T: Real> Figures<T> {
    /// The figures of these ropes. Lanes beyond them repeat the last.
    #[inline(always)]
    pub fn new(zero: T, ropes: &[(u32, Box<Rope>)]) -> Self {
        let ropes: [&Rope; WIDEST] = std::array::from_fn(|lane| &*ropes[lane.min(ropes.len() - 1)].1);
        macro_rules! lanes {
            ($rope:ident => $value:expr) => {
                zero.gather(#[inline(always)] |lane| { let $rope = ropes[lane]; $value })
            };
            ($kind:ident: $($field:ident),*) => {
                $kind { $($field: lanes!(rope => $kind::new(&rope.properties).$field)),* }
            };
        }
        let any = |test: fn(&Properties) -> bool| ropes[..T::LANES].iter().any(|rope| test(&rope.properties));
        let nominal = lanes!(rope => rope.nominal);
        let stretch = lanes!(Stretch: stiffness, damping, least, buckling, most);
        Self {
            stretch,
            hull: lanes!(Hull: radius, area, normal_drag, axial_drag, normal_added, axial_added),
            bending_stiffness: lanes!(rope => rope.properties.bending_stiffness),
            bending_damping: lanes!(rope => rope.properties.bending_damping),
            relative_damping: lanes!(rope => rope.properties.relative_damping),
            flexion_damping: lanes!(rope => rope.properties.flexion_damping),
            nominal,
            segment_stiffness: stretch.stiffness / nominal,
            flexion: ropes[0].properties.bending == Bending::Flexion,
            damped: any(is_damped),
            piecewise: any(is_piecewise),
        }
    }
}

/// See [`Step`].
#[derive(Clone, Copy)]
pub struct Steps<T> {
    pub memory: T,
    pub rate: T,
    pub ratio: T,
}

impl<T: Real> Steps<T> {
    /// `step` in every lane.
    #[inline(always)]
    pub fn new(like: T, step: &Step) -> Self {
        Self::gather(like, |_| step)
    }

    /// `step(lane)` in each lane.
    #[inline(always)]
    pub fn gather<'a>(like: T, step: impl Fn(usize) -> &'a Step) -> Self {
        Self {
            memory: like.gather(|lane| step(lane).memory),
            rate: like.gather(|lane| step(lane).rate),
            ratio: like.gather(|lane| step(lane).ratio),
        }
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
