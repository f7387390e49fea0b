//! What the tests share.

use std::path::{Path, PathBuf};

use ropewalk::glam::DVec3;
use ropewalk::{At, PinDef, PinId, RopeDef, RopeId, World};

pub const G: f64 = 9.81;
pub const DT: f64 = 1.0 / 60.0;
/// Of [`fibre`].
pub const RADIUS: f64 = 0.006;

pub fn v(x: f64, y: f64, z: f64) -> DVec3 {
    DVec3::new(x, y, z)
}

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

/// A light rope of 12 mm.
pub fn fibre(path: impl IntoIterator<Item = DVec3>, segments: usize) -> RopeDef {
    RopeDef::new(path, 2.0 * RADIUS).segments(segments).mass_per_length(0.1).axial_stiffness(1e5)
}

/// A steel wire of 20 mm.
pub fn wire(path: impl IntoIterator<Item = DVec3>, segments: usize) -> RopeDef {
    RopeDef::new(path, 0.02).segments(segments).mass_per_length(1.7).axial_stiffness(2e7)
}

/// The same wire, damped, and so light that its weight does not count.
pub fn light_wire(path: impl IntoIterator<Item = DVec3>, segments: usize) -> RopeDef {
    wire(path, segments).mass_per_length(0.02).axial_damping(2e5)
}

/// Points round the z axis, from one angle to another.
pub fn arc(radius: f64, from: f64, to: f64) -> impl DoubleEndedIterator<Item = DVec3> + Clone {
    let count = (12.0 * (to - from).abs()).ceil() as u32;
    (0..=count)
        .map(move |step| (from + (to - from) * f64::from(step) / f64::from(count)).sin_cos())
        .map(move |(y, x)| v(x, y, 0.0) * radius)
}

/// A path that comes level from `out` metres down x, turns round the origin, and hangs by `drop`.
pub fn lead(radius: f64, out: f64, drop: f64) -> Vec<DVec3> {
    [v(-out, radius, 0.0)]
        .into_iter()
        .chain(arc(radius, std::f64::consts::FRAC_PI_2, 0.0))
        .chain([v(radius, -drop, 0.0)])
        .collect()
}

/// A closed mesh: a convex `outline` in x and y, anticlockwise, with a ring of vertices at each of these z.
pub fn prism(outline: &[DVec3], stations: &[f64]) -> (Vec<DVec3>, Vec<[u32; 3]>) {
    let (count, last) = (outline.len() as u32, (outline.len() * (stations.len() - 1)) as u32);
    let sides = (0..last)
        .map(|a| (a, a - a % count + (a + 1) % count))
        .flat_map(|(a, b)| [[a, b, b + count], [a, b + count, a + count]]);
    let ends = (1..count - 1).flat_map(|k| [[0, k + 1, k], [last, last + k, last + k + 1]]);
    (
        stations.iter().flat_map(|&z| outline.iter().map(move |corner| corner.with_z(z))).collect(),
        sides.chain(ends).collect(),
    )
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// Adds a rope, pinned at its start.
pub fn hang(world: &mut World, def: RopeDef) -> (RopeId, PinId) {
    let rope = world.add_rope(def).unwrap();
    (rope, world.add_pin(PinDef::new(rope, At::Start)).unwrap())
}

/// Steps for `seconds` at 60 Hz, and returns what `read` gives after each frame.
pub fn record<T>(world: &mut World, seconds: f64, mut read: impl FnMut(&World) -> T) -> Vec<T> {
    let frame = |_| {
        world.step(DT).unwrap();
        read(world)
    };
    (0..(seconds / DT).round() as usize).map(frame).collect()
}

pub fn run(world: &mut World, seconds: f64) {
    record(world, seconds, |_| ());
}

pub fn nodes(world: &World, rope: RopeId) -> Vec<DVec3> {
    world.rope(rope).unwrap().positions().collect()
}

pub fn center_line(world: &World, rope: RopeId) -> Vec<DVec3> {
    world.rope(rope).unwrap().center_line().map(|point| point.position).collect()
}

pub fn tip(world: &World, rope: RopeId) -> DVec3 {
    world.rope(rope).unwrap().position_at(At::End).unwrap()
}

pub fn force(world: &World, pin: PinId) -> DVec3 {
    world.pin(pin).unwrap().force()
}

/// The greatest of some values, or NaN if any is or there are none, so that no comparison with it holds.
pub fn most(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().reduce(|a, b| if a.is_nan() || a > b { a } else { b }).unwrap_or(f64::NAN)
}

/// The least, likewise.
pub fn least(values: impl IntoIterator<Item = f64>) -> f64 {
    -most(values.into_iter().map(|value| -value))
}

#[test]
fn the_greatest_and_the_least_keep_a_nan() {
    assert!(most([1.0, f64::NAN, 2.0]).is_nan() && least([f64::NAN, 1.0]).is_nan() && most([]).is_nan());
    assert_eq!([most([1.0, 3.0, 2.0]), least([2.0, 1.0, 3.0])], [3.0, 1.0]);
}

/// The second derivative of the least-squares parabola through one value a frame.
pub fn acceleration(values: &[f64]) -> f64 {
    let count = values.len() as f64;
    let shape = |index: usize| (index as f64 - (count - 1.0) / 2.0).powi(2) - (count * count - 1.0) / 12.0;
    let along: f64 = values.iter().enumerate().map(|(index, value)| shape(index) * value).sum();
    2.0 * along / (0..values.len()).map(|index| shape(index).powi(2)).sum::<f64>() / (DT * DT)
}

/// The mean time between falls through zero, of one value a frame.
pub fn period(values: &[f64]) -> f64 {
    let falls = values.windows(2).enumerate().filter(|(_, pair)| pair[0] > 0.0 && pair[1] <= 0.0);
    let times: Vec<f64> = falls.map(|(index, pair)| (index as f64 + pair[0] / (pair[0] - pair[1])) * DT).collect();
    (times[times.len() - 1] - times[0]) / (times.len() - 1) as f64
}

/// Integrates y′ = `slope`(s, y) over `span` by the classical Runge–Kutta method.
pub fn integrate<const N: usize>(
    mut y: [f64; N],
    span: f64,
    steps: usize,
    slope: impl Fn(f64, [f64; N]) -> [f64; N],
) -> [f64; N] {
    let h = span / steps as f64;
    for step in 0..steps {
        let at = |share: f64, k: [f64; N]| {
            slope((step as f64 + share) * h, std::array::from_fn(|i| y[i] + share * h * k[i]))
        };
        let a = at(0.0, [0.0; N]);
        let b = at(0.5, a);
        let c = at(0.5, b);
        let d = at(1.0, c);
        y = std::array::from_fn(|i| y[i] + h * (a[i] + 2.0 * (b[i] + c[i]) + d[i]) / 6.0);
    }
    y
}

/// The root of a rising function.
pub fn bisect(mut low: f64, mut high: f64, function: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        (low, high) = if function(middle) < 0.0 { (middle, high) } else { (low, middle) };
    }
    low
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, share: f64) {
    approx::assert_abs_diff_eq!(value, expected, epsilon = share * expected.abs());
}

#[track_caller]
pub fn assert_below(value: f64, limit: f64) {
    assert!(value <= limit, "{value} is above {limit}");
}

/// An electrical cable of 8 mm, with no bending stiffness yet.
pub fn cable(path: impl IntoIterator<Item = DVec3>, segments: usize) -> RopeDef {
    RopeDef::new(path, 0.008).segments(segments).mass_per_length(0.08).axial_stiffness(5e4).axial_damping(20.0)
}

pub fn weightless() -> World {
    let mut world = World::new();
    world.set_gravity(DVec3::ZERO).unwrap();
    world
}
