//! Every query against brute force, at sizes from micrometres to kilometres.

mod broad_phase;
mod closest;
mod mesh;
mod shape;

use glam::{DQuat, DVec3};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{Aabb, Closest, Pose};

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A point near the origin. Many lie on a coarse grid, or a hair off it, to make touching and parallel cases common.
fn point() -> impl Strategy<Value = DVec3> {
    let grid = || (-4..=4).prop_map(|step| f64::from(step) / 2.0);
    let near_grid = || (grid(), -1.0..1.0, -17..-2).prop_map(|(at, off, power)| at + off * 10_f64.powi(power));
    let mixed = || prop_oneof![2 => grid(), 1 => near_grid(), 1 => -2.0..2.0];
    prop_oneof![[grid(), grid(), grid()], [mixed(), mixed(), mixed()], [-2.0..2.0, -2.0..2.0, -2.0..2.0]]
        .prop_map(DVec3::from_array)
}

/// A segment that often lies along an axis or in a coordinate plane, or has no length.
fn segment() -> impl Strategy<Value = [DVec3; 2]> {
    let keep = || prop_oneof![4 => Just(1.0), 2 => Just(0.0), 1 => (-16..0).prop_map(|power| 10_f64.powi(power))];
    (point(), point(), [keep(), keep(), keep()]).prop_map(|(a, b, keep)| [a, a + (b - a) * DVec3::from_array(keep)])
}

fn scale() -> impl Strategy<Value = f64> {
    prop_oneof![Just(1.0), (-6.0..5.0).prop_map(|power| 10_f64.powf(power))]
}

fn pose() -> impl Strategy<Value = Pose> {
    (point(), point()).prop_map(|(position, turn)| Pose { position, rotation: DQuat::from_scaled_axis(turn) })
}

/// The least value on 0..=1 of a function with one minimum, by golden section.
fn minimum(f: impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..72 {
        let step = 0.382 * (high - low);
        if f(low + step) < f(high - step) { high -= step } else { low += step }
    }
    f(low).min(f(0.0)).min(f(1.0))
}

/// Checks that the parts of a result agree with each other, for a probe from `a` to `b`.
#[track_caller]
fn assert_consistent(found: &Closest, [a, b]: [DVec3; 2], tolerance: f64) {
    assert!((found.normal.length() - 1.0).abs() < 1e-12, "{found:?}");
    assert!((0.0..=1.0).contains(&found.s) && (0.0..=1.0).contains(&found.t), "{found:?}");
    assert!(a.lerp(b, found.s).distance(found.point + found.distance * found.normal) <= tolerance, "{found:?}");
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn a_pose_moves_boxes_as_it_moves_their_corners(pose in pose(), a in point(), b in point()) {
        let aabb = Aabb::from_points([a, b]);
        let corners = (0..8).map(|k| DVec3::select(glam::BVec3::new(k & 1 > 0, k & 2 > 0, k & 4 > 0), a, b));
        let there = Aabb::from_points(corners.clone().map(|p| pose.apply(p)));
        let back = Aabb::from_points(corners.map(|p| pose.unapply(p)));
        for (found, expected) in [(pose.apply_aabb(&aabb), there), (pose.unapply_aabb(&aabb), back)] {
            prop_assert!(found.min.abs_diff_eq(expected.min, 1e-13) && found.max.abs_diff_eq(expected.max, 1e-13));
        }
        prop_assert!(pose.unapply(pose.apply(a)).abs_diff_eq(a, 1e-13));
        prop_assert_eq!(pose.apply_aabb(&Aabb::EMPTY), Aabb::EMPTY);
    }

    #[test]
    fn poses_interpolate_at_a_constant_rate(from in pose(), to in pose(), fraction in 0.0..1.0) {
        let between = from.interpolate(&to, fraction);
        let angle = |a: &Pose, b: &Pose| {
            let turn = a.rotation * b.rotation.inverse();
            2.0 * turn.xyz().length().atan2(turn.w.abs())
        };
        prop_assert!((angle(&from, &between) - fraction * angle(&from, &to)).abs() < 1e-12);
        prop_assert!((angle(&between, &to) - (1.0 - fraction) * angle(&from, &to)).abs() < 1e-12);
        prop_assert!(between.position.abs_diff_eq(from.position.lerp(to.position, fraction), 1e-13));
        prop_assert_eq!([0.0, 1.0].map(|end| from.interpolate(&to, end)), [from, to]);
        prop_assert_eq!(from.interpolate(&from, fraction), from);
    }
}
