//! Asks for the next batch's nodes while this one is solved. With thousands of ropes, waiting for memory would
//! otherwise take a quarter of the frame.

use fearless_simd::Level;
use rope_core::rope::{Node, Rope};

/// The ropes that will be loaded next.
#[derive(Clone, Copy)]
pub struct Upcoming<'a> {
    pub ropes: &'a [(u32, Box<Rope>)],
    pub level: Level,
}

impl Upcoming<'_> {
    /// Starts fetching the node of this number from each rope.
    #[inline(always)]
    pub fn fetch(&self, index: usize) {
        for (_, rope) in self.ropes {
            if let Some(node) = rope.nodes.get(index) {
                prefetch(self.level, node);
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn prefetch(level: Level, node: &Node) {
    fearless_simd::kernel!(
        #[inline(always)]
        fn lines(sse2: Sse2, node: &Node) {
            use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
            for offset in (0..size_of::<Node>()).step_by(64) {
                _mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(node).cast::<i8>().wrapping_add(offset));
            }
        }
    );
    if let Some(sse2) = level.as_sse2() {
        lines(sse2, node);
    }
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn prefetch(_: Level, _: &Node) {}
