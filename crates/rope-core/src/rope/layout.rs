//! Where a new rope's nodes start.

use glam::DVec3;

use crate::def::{Properties, RopeDef};
use crate::environment::Environment;

/// The nodes of the rope that `def` describes, whose unstretched length is `length`.
pub(super) fn lay_out(def: &RopeDef, own: &Properties, length: f64, environment: &Environment) -> Vec<DVec3> {
    match def.path[..] {
        [from, to] if length > from.distance(to) * (1.0 + 1e-9) && def.segments > 1 => {
            let floats = [from, to].iter().all(|&end| environment.net_weight(own, end).dot(environment.up) > 0.0);
            // What floats sags upwards, as far as the surface.
            let surface = environment.water.as_ref().map(|water| -water.level);
            let (up, bed) = if floats { (-environment.up, surface) } else { (environment.up, environment.seabed()) };
            sagging([from, to], length, def.segments, up, bed)
        }
        _ => along(&def.path, def.segments),
    }
}

/// Evenly spaced points along a polyline.
fn along(path: &[DVec3], segments: usize) -> Vec<DVec3> {
    let total: f64 = path.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
    let (mut leg, mut passed) = (0, 0.0);
    let inner = (0..segments).map(|node| {
        let distance = total * node as f64 / segments as f64;
        while leg + 2 < path.len() && passed + path[leg].distance(path[leg + 1]) < distance {
            passed += path[leg].distance(path[leg + 1]);
            leg += 1;
        }
        path[leg] + (path[leg + 1] - path[leg]).normalize_or_zero() * (distance - passed)
    });
    inner.chain(path.last().copied()).collect()
}

/// Points on a catenary that hangs against `up`, and no lower than `bed`.
/// Its arcs are stretched a little at a time until their chords have the rest length, since a
/// stiff rope that starts even slightly short starts with a kick.
fn sagging([from, to]: [DVec3; 2], length: f64, segments: usize, up: DVec3, bed: Option<f64>) -> Vec<DVec3> {
    let rest = length / segments as f64;
    let rise = (to - from).dot(up);
    let level = to - from - up * rise;
    let forward = level.normalize_or(up.cross(DVec3::Z).normalize_or(DVec3::X));
    let clearance = bed.map(|bed| from.dot(up) - bed);
    let clearance = clearance.filter(|&height| height.min(height + rise) > -1e-6 * length);
    let mut arcs = vec![rest; segments];
    let mut points = Vec::new();
    for _ in 0..(2000 / segments).clamp(4, 100) {
        let curve = Catenary::new(level.length(), rise, arcs.iter().sum(), clearance);
        let mut distance = 0.0;
        points.clear();
        for arc in &arcs {
            let (x, y) = curve.at(distance);
            points.push(forward * x + up * y);
            distance += arc;
        }
        points.push(to - from);
        for (arc, chord) in arcs.iter_mut().zip(points.windows(2)) {
            *arc = (*arc * rest / chord[0].distance(chord[1])).min(2.0 * rest);
        }
    }
    points[..segments].iter().map(|&point| from + point).chain([to]).collect()
}

/// A hanging chain of a given length, with a flat stretch where it would pass below the seabed.
struct Catenary {
    /// Horizontal tension over weight per metre, m.
    scale: f64,
    /// The distance along the chain to its lowest point, which may lie beyond either end.
    lowest: f64,
    /// The length of chain on the seabed, and the distance that it covers.
    flat: [f64; 2],
}

/// The root of a rising function of a positive number near `size`.
fn bisect(size: f64, function: impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut high) = (size * 1e-9, size * 1e9);
    for _ in 0..64 {
        let middle = (low * high).sqrt();
        (low, high) = if function(middle) < 0.0 { (middle, high) } else { (low, middle) };
    }
    high
}

impl Catenary {
    fn new(span: f64, rise: f64, length: f64, clearance: Option<f64>) -> Self {
        let level_length = (length * length - rise * rise).max(0.0).sqrt();
        let scale = bisect(length, |a| 2.0 * a * libm::asinh(level_length / (2.0 * a)) - span);
        let lowest = (length - rise * libm::hypot(1.0, 2.0 * scale / level_length)) / 2.0;
        let free = Self { scale, lowest, flat: [0.0; 2] };
        let Some(height) = clearance.filter(|&height| free.at(lowest.clamp(0.0, length)).1 < -height) else {
            return free;
        };
        let hanging = |a: f64| [height, height + rise].map(|h| (h.max(0.0) * (h.max(0.0) + 2.0 * a)).sqrt());
        let reach = |a: f64| hanging(a).iter().map(|&s| a * libm::asinh(s / a)).sum::<f64>();
        let flat = |a: f64| length - hanging(a).iter().sum::<f64>();
        let scale = bisect(length, |a| reach(a) + flat(a) - span);
        Self { scale, lowest: hanging(scale)[0], flat: [flat(scale).max(0.0), (span - reach(scale)).max(0.0)] }
    }

    /// How far forward and up the point is that lies `distance` along the chain.
    fn at(&self, distance: f64) -> (f64, f64) {
        let (a, [flat, covered]) = (self.scale, self.flat);
        let lying = (distance - self.lowest.max(0.0)).clamp(0.0, flat);
        let (s, start) = (distance - self.lowest - lying, -self.lowest);
        let forward = a * (libm::asinh(s / a) - libm::asinh(start / a));
        let up = (s - start) * (s + start) / (libm::hypot(a, s) + libm::hypot(a, start));
        (forward + if flat > 0.0 { lying / flat * covered } else { 0.0 }, up)
    }
}
