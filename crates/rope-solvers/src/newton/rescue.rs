//! Two ways out of states that the equations alone would never leave.

use glam::DVec3;
use rope_core::motion::Moment;
use rope_core::rope::Rope;

/// How far, in segments, a perfectly balanced node is pushed aside.
const NUDGE: f64 = 1e-6;
/// The least compression, as the acceleration that it gives a node, that is worth a nudge, m/s².
const PRESSED: f64 = 0.01;

/// After a solver has given up: takes the pins to where they should be at `moment`, draws the rope between them
/// along, and leaves it at rest.
pub fn catch_up(rope: &mut Rope, moment: Moment) {
    let lag = |hold: &rope_core::rope::Hold| Some((hold.node, hold.drive.at(moment)? - rope.nodes[hold.node].position));
    let mut lags: Vec<(usize, DVec3)> = rope.holds.iter().filter_map(lag).collect();
    lags.sort_by_key(|&(node, _)| node);
    for (index, node) in rope.nodes.iter_mut().enumerate() {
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

/// Pushes aside, by a hair, each node that is pressed between two segments in one exact line. A real rope is never so
/// true that it could stand as a column.
pub fn unbalance(rope: &mut Rope) {
    for index in 1..rope.segments() {
        let (before, node) = (&rope.nodes[index - 1], &rope.nodes[index]);
        if before.tension.min(node.tension) > -PRESSED * node.share * rope.properties.mass_per_length
            || node.free == 0.0
        {
            continue;
        }
        let (a, b) = (node.position - before.position, rope.nodes[index + 1].position - node.position);
        if a.cross(b).length_squared() <= (1e-3 * NUDGE).powi(2) * a.length_squared() * b.length_squared() {
            let aside =
                (a - b).cross(DVec3::Z).try_normalize().or(a.cross(DVec3::Z).try_normalize()).unwrap_or(DVec3::X);
            // An irregular pattern, which has a part in every mode of buckling.
            let size = (f64::from(node.label) * 0.618_033_988_749_895).fract() - 0.3;
            let nudge = aside * (size * NUDGE * node.rest);
            rope.nodes[index].position += nudge;
        }
    }
}
