use std::f64::consts::PI;

use glam::{DVec2, Vec3Swizzles, dvec3};

use super::*;
use crate::Shape;

fn size() -> impl Strategy<Value = f64> {
    prop_oneof![Just(0.5), Just(1.0), 0.01..1.5]
}

fn primitive(kind: u8, [x, y, z]: [f64; 3]) -> Shape {
    match kind {
        0 => Shape::Plane,
        1 => Shape::Sphere { radius: x },
        2 => Shape::Capsule { half_length: y, radius: x },
        3 => Shape::Box { half: dvec3(x, y, z), rounding: 0.0 },
        4 => Shape::Box { half: dvec3(x, y, z), rounding: 0.5 * x.min(y).min(z) },
        _ => Shape::Cylinder { half_length: y, radius: x },
    }
}

/// The signed distance to the surface, written without the code under test.
fn signed_distance(shape: &Shape, p: DVec3) -> f64 {
    let outside_box = |q: DVec3| q.max(DVec3::ZERO).length() + q.max_element().min(0.0);
    match *shape {
        Shape::Plane => p.y,
        Shape::Sphere { radius } => p.length() - radius,
        Shape::Capsule { half_length, radius } => p.with_y((p.y.abs() - half_length).max(0.0)).length() - radius,
        Shape::Box { half, rounding } => outside_box(p.abs() - half + rounding) - rounding,
        Shape::Cylinder { half_length, radius } => {
            outside_box(dvec3(p.xz().length() - radius, p.y.abs() - half_length, f64::MIN))
        }
        Shape::Mesh(_) | Shape::Compound(_) => unreachable!(),
    }
}

proptest! {
    #![proptest_config(config(30_000))]

    #[test]
    fn primitives(kind in 0..8_u8, sizes in [size(), size(), size()], ends in segment(), scale in scale()) {
        let shape = primitive(kind, sizes.map(|size| size * scale));
        let [a, b] = ends.map(|end| end * scale);
        let found = shape.closest_to_point(0, a);
        prop_assert!((found.distance - shape.radius() - signed_distance(&shape, a)).abs() < 1e-13 * scale);
        prop_assert!((signed_distance(&shape, found.point) + shape.radius()).abs() < 1e-13 * scale);
        assert_consistent(&found, [a, a], 1e-13 * scale);

        let expected = minimum(|s| signed_distance(&shape, a.lerp(b, s)));
        let distance = shape.distance_to_segment(a, b, f64::INFINITY);
        prop_assert!((distance - expected).abs() < 1e-10 * scale, "{distance} {expected}");
        prop_assert_eq!(shape.distance_to_segment(a, b, 0.0), distance.min(0.0));

        // Outside the core, the features within reach together give the true distance.
        if expected + shape.radius() > 1e-9 * scale {
            let reach = expected.max(0.0) + 1e-9 * scale;
            let mut least = f64::INFINITY;
            let mut take = |found: Closest, probe: [DVec3; 2]| {
                assert_consistent(&found, probe, 1e-7 * scale);
                least = least.min(found.distance - shape.radius());
            };
            for p in [a, b] {
                shape.point_features(&Aabb::from_points([p]).grow(reach), |f| take(shape.closest_to_point(f, p), [p, p]));
            }
            let region = Aabb::from_points([a, b]).grow(reach);
            shape.segment_features(&region, |f| take(shape.closest_to_segment(f, a, b), [a, b]));
            prop_assert!((least - expected).abs() < 1e-10 * scale, "{least} {expected}");
        }
    }

    #[test]
    fn a_cylinder_pushes_square_to_a_segment(half_length in size(), radius in size(), [a, b] in segment()) {
        let found = Shape::Cylinder { half_length, radius }.closest_to_segment(0, a, b);
        prop_assert!((found.normal.length() - 1.0).abs() < 1e-12);
        if found.s > 0.0 && found.s < 1.0 {
            prop_assert!(found.normal.dot(b - a).abs() < 1e-10, "{found:?}");
        }
    }

    #[test]
    fn rims(half_length in size(), radius in size(), ends in segment(), scale in scale(), upper: bool) {
        let (half_length, radius, [a, b]) = (half_length * scale, radius * scale, ends.map(|end| end * scale));
        let height = if upper { half_length } else { -half_length };
        let to_rim = |p: DVec3| DVec2::new(p.xz().length() - radius, p.y - height).length();
        let found = Shape::Cylinder { half_length, radius }.closest_to_segment(1 + u32::from(upper), a, b);
        let pieces = (0..16).map(|piece| minimum(|s| to_rim(a.lerp(b, (f64::from(piece) + s) / 16.0))));
        // The result is a real pair of points, so it cannot be too small.
        prop_assert!(found.distance < pieces.fold(f64::INFINITY, f64::min) + 1e-12 * scale, "{found:?}");
        prop_assert!(to_rim(found.point) < 1e-13 * scale);
        assert_consistent(&found, [a, b], 1e-13 * scale);
    }
}

#[test]
fn a_segment_along_a_cylinder_rests_in_the_middle_and_on_both_rims() {
    let shape = Shape::Cylinder { half_length: 1.0, radius: 0.5 };
    let (a, b) = (dvec3(0.75, -2.0, 0.0), dvec3(0.75, 6.0, 0.0));
    for (feature, height) in [(0, 0.0), (1, -1.0), (2, 1.0)] {
        let found = shape.closest_to_segment(feature, a, b);
        assert!(found.point.abs_diff_eq(dvec3(0.5, height, 0.0), 1e-14) && found.normal.abs_diff_eq(DVec3::X, 1e-14));
    }
}

#[test]
fn only_features_in_the_region_are_listed() {
    let listed = |shape: &Shape, at: DVec3| {
        let (region, mut counts) = (Aabb::from_points([at]).grow(0.1), (0, 0));
        shape.point_features(&region, |_| counts.0 += 1);
        shape.segment_features(&region, |_| counts.1 += 1);
        counts
    };
    let [plane, cube, cylinder] = [0, 3, 5].map(|kind| primitive(kind, [1.0; 3]));
    assert_eq!([DVec3::Y, DVec3::ZERO].map(|at| listed(&plane, at)), [(0, 0), (1, 0)]);
    let places = [2.0 * DVec3::X, DVec3::X, dvec3(1.0, 1.0, 0.0), DVec3::ONE];
    assert_eq!(places.map(|at| listed(&cube, at)), [(0, 0), (1, 0), (1, 1), (1, 3)]);
    assert_eq!(places.map(|at| listed(&cylinder, at)), [(0, 0), (1, 1), (1, 2), (1, 2)]);
}

#[test]
fn probes_are_the_corners_and_edges_of_the_core() {
    let counts = [0, 1, 2, 4, 5].map(|kind| primitive(kind, [1.0; 3]));
    let counts = counts.map(|shape| (shape.probe_points().len(), shape.probe_segments().len()));
    assert_eq!(counts, [(0, 0), (1, 0), (2, 1), (8, 12), (0, 0)]);
    let capsule = Shape::Capsule { half_length: 2.0, radius: 1.0 };
    assert_eq!(capsule.probe_segments().next(), Some([-2.0 * DVec3::Y, 2.0 * DVec3::Y]));
    let block = Shape::Box { half: dvec3(1.5, 2.5, 3.5), rounding: 0.5 };
    assert!(block.probe_points().all(|corner| corner.abs() == dvec3(1.0, 2.0, 3.0)));
    assert_eq!(block.probe_segments().map(|[a, b]| b - a).sum::<DVec3>(), dvec3(8.0, 16.0, 24.0));
    assert_eq!(block.probe_segments().map(|[a, b]| a + b).sum::<DVec3>(), DVec3::ZERO);
}

#[test]
fn mass_properties_match_a_sum_over_cells() {
    const CELLS: i32 = 100;
    for kind in 1..6 {
        let shape = primitive(kind, [0.6, 1.0, 0.8]);
        let half = shape.bounds().unwrap().max;
        let (mut count, mut moments) = (0.0, DVec3::ZERO);
        for index in 0..CELLS.pow(3) {
            let cell = dvec3((index % CELLS).into(), (index / CELLS % CELLS).into(), (index / CELLS / CELLS).into());
            let p = (cell + 0.5) / f64::from(CELLS) * half;
            if signed_distance(&shape, p) < 0.0 {
                (count, moments) = (count + 1.0, moments + (p.length_squared() - p * p));
            }
        }
        let volume = 8.0 * half.element_product() * count / f64::from(CELLS.pow(3));
        assert!((shape.volume() / volume - 1.0).abs() < 2e-3, "{shape:?}");
        assert!(
            (shape.mass_properties().unit_inertia.diagonal() * count / moments).abs_diff_eq(DVec3::ONE, 2e-3),
            "{shape:?}"
        );
    }
    let ball = Shape::Sphere { radius: 3.0 };
    assert!(
        (ball.volume() - 36.0 * PI).abs() < 1e-12
            && ball.mass_properties().unit_inertia.diagonal().abs_diff_eq(DVec3::splat(3.6), 1e-14)
    );
}
