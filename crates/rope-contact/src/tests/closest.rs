use glam::dvec3;

use super::*;
use crate::closest::segment_triangle_distance;
use crate::{point_segment, point_triangle, segment_point, segment_segment};

proptest! {
    #![proptest_config(config(20_000))]

    #[test]
    fn points_and_segments(p in point(), ends in segment(), scale in scale()) {
        let (p, [c, d]) = (p * scale, ends.map(|end| end * scale));
        let expected = minimum(|t| p.distance(c.lerp(d, t)));
        for (found, probe) in [(point_segment(p, c, d), [p, p]), (segment_point(c, d, p), [c, d])] {
            prop_assert!((found.distance - expected).abs() < 1e-13 * scale);
            assert_consistent(&found, probe, 1e-13 * scale);
        }
    }

    #[test]
    fn segment_pairs(probe in segment(), target in segment(), pose in pose(), scale in scale()) {
        let [[a, b], [c, d]] = [probe, target].map(|ends| ends.map(|end| pose.apply(end) * scale));
        let found = segment_segment(a, b, c, d);
        let expected = minimum(|s| point_segment(a.lerp(b, s), c, d).distance);
        prop_assert!((found.distance - expected).abs() < 1e-10 * scale, "{found:?} {expected}");
        prop_assert!(found.point.distance(c.lerp(d, found.t)) < 1e-13 * scale);
        assert_consistent(&found, [a, b], 1e-13 * scale);
    }

    #[test]
    fn nearly_parallel_segments([a, b] in segment(), along in point(), off in [point(), point()], power in -17..0) {
        let [c, d] = [0, 1].map(|end| a.lerp(b, along[end]) + off[end] * 10_f64.powi(power));
        let found = segment_segment(a, b, c, d);
        let expected = minimum(|s| point_segment(a.lerp(b, s), c, d).distance);
        prop_assert!((found.distance - expected).abs() < 1e-10, "{found:?} {expected}");
        assert_consistent(&found, [a, b], 1e-12);
    }

    #[test]
    fn points_and_triangles(p in point(), side in segment(), tip in point(), pose in pose(), scale in scale()) {
        let [p, a, b, c] = [p, side[0], side[1], tip].map(|point| pose.apply(point) * scale);
        let expected = minimum(|s| point_segment(p, a.lerp(b, s), a.lerp(c, s)).distance);
        for [a, b, c] in [[a, b, c], [c, b, a], [b, c, a]] {
            let found = point_triangle(p, a, b, c);
            prop_assert!((found.distance - expected).abs() < 1e-7 * scale, "{found:?} {expected}");
            assert_consistent(&found, [p, p], 1e-13 * scale);
        }
    }

    #[test]
    fn segments_and_triangles([a, b] in segment(), [p, q] in segment(), r in point()) {
        let expected = minimum(|s| point_triangle(a.lerp(b, s), p, q, r).distance);
        prop_assert!((segment_triangle_distance(a, b, [p, q, r]) - expected).abs() < 1e-7);
    }
}

#[test]
fn parallel_segments_meet_in_the_middle_of_their_overlap() {
    let (c, d) = (dvec3(2.0, 0.0, 0.0), dvec3(10.0, 0.0, 0.0));
    for (c, d) in [(c, d), (d, c)] {
        let found = segment_segment(dvec3(0.0, 1.0, 0.0), dvec3(4.0, 1.0, 0.0), c, d);
        assert_eq!((found.distance, found.normal, found.s, found.point), (1.0, DVec3::Y, 0.75, 3.0 * DVec3::X));
    }
}

#[test]
fn crossing_segments_get_a_normal_square_to_both() {
    let (u, v) = (dvec3(0.3, 0.7, 0.1), dvec3(-0.9, 0.2, 0.4));
    let found = segment_segment(-0.3 * u, u, -0.7 * v, v);
    assert!(found.distance < 1e-15 && found.normal.dot(u).abs() < 1e-15 && found.normal.dot(v).abs() < 1e-15);
}

#[test]
fn millimetre_segments_far_from_the_origin_keep_their_gap() {
    let [a, b, c, d] = [dvec3(-1.0, 0.25, 0.0), dvec3(1.0, 0.25, 0.0), dvec3(0.0, 0.0, -1.0), dvec3(0.0, 0.0, 1.0)]
        .map(|point| point / 1024.0 + 5e6);
    let found = segment_segment(a, b, c, d);
    assert_eq!((found.distance, found.normal, found.s, found.t), (0.25 / 1024.0, DVec3::Y, 0.5, 0.5));
}
