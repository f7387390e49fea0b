//! The way on after a solver has given up.

use glam::DVec3;
use rope_core::rope::{Pin, Rope};
use rope_core::time::Instant;

/// After a solver has given up: takes the pins to where they should be at `instant`, draws the rope between them
/// along, and leaves it at rest.
pub fn catch_up(rope: &mut Rope, instant: Instant) {
    rope.leave_solids(|_| true);
    let lag = |pin: &Pin| Some((pin.node, pin.drive.at(instant)? - rope.hub(pin.node)));
    let mut lags: Vec<(usize, DVec3)> = rope.state.pins.iter().filter(|pin| !pin.is_free()).filter_map(lag).collect();
    lags.sort_by_key(|&(node, _)| node);
    for (index, node) in rope.state.nodes.iter_mut().enumerate() {
        let next = lags.partition_point(|&(pinned, _)| pinned < index);
        node.position += match (next.checked_sub(1).map(|before| lags[before]), lags.get(next)) {
            (Some((a, from)), Some(&(b, to))) => from.lerp(to, (index - a) as f64 / (b - a) as f64),
            (Some((_, lag)), None) | (None, Some(&(_, lag))) => lag,
            (None, None) => DVec3::ZERO,
        };
    }
    rope.measure_strains();
    rope.stop();
}
