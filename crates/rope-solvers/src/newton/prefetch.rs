//! Asks for the next batch's nodes while this one is solved. With thousands of ropes, waiting for memory would
//! otherwise take a quarter of the frame.

use rope_core::rope::{Node, Rope};

/// The ropes that will be loaded next.
#[derive(Clone, Copy)]
pub struct Upcoming<'a>(pub &'a [(u32, Box<Rope>)]);

impl Upcoming<'_> {
    /// Starts fetching the node of this number from each rope.
    #[inline(always)]
    pub fn fetch(&self, index: usize) {
        for (_, rope) in self.0 {
            if let Some(node) = rope.nodes.get(index) {
                prefetch(node);
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn prefetch(node: &Node) {
    fearless_simd::kernel!(
        #[inline(always)]
        fn line(sse2: Sse2, address: *const i8) {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address);
        }
    );
    if let Some(sse2) = fearless_simd::Level::baseline().as_sse2() {
        for offset in (0..size_of::<Node>()).step_by(64) {
            line(sse2, std::ptr::from_ref(node).cast::<i8>().wrapping_add(offset));
        }
    }
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn prefetch(_: &Node) {}
