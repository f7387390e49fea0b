//! The integrators, statics and contact response. This is an inner crate of Ropewalk, with no promise of stability:
//! depend on `ropewalk`.

mod ceiling;
mod course;
mod group;
mod island;
mod newton;
mod papers;
mod prefetch;
mod proximity;
pub mod solid;
pub mod system;
pub mod touch;

/// The narrowest SIMD level of this processor that has this many lanes, or else the widest.
pub fn simd_level(lanes: usize) -> fearless_simd::Level {
    newton::narrowed(fearless_simd::Level::new(), lanes)
}
