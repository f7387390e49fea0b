//! Times the distance kernels, mesh queries and the broad phase: `cargo bench -p rope-contact`.

use std::hint::black_box;
use std::sync::Arc;

use divan::Bencher;
use glam::{DVec3, dvec3};
use rope_contact::{Aabb, BroadPhase, Mesh, Shape, point_segment, point_triangle, segment_segment};

fn main() {
    divan::main();
}

/// A fixed, scattered point in the cube from −1 to 1.
fn scattered(index: usize) -> DVec3 {
    let k = index as f64;
    (dvec3(0.819_172_513, 0.671_043_607, 0.549_700_478) * k * (k + 7.0)).fract() * 2.0 - 1.0
}

/// Times `query` on a thousand sets of points, so the microseconds shown are nanoseconds a query.
fn thousand<T>(bencher: Bencher, query: impl Fn([DVec3; 4]) -> T + Sync) {
    let sets: Vec<[DVec3; 4]> = (0..1000).map(|set| [0, 1, 2, 3].map(|k| scattered(4 * set + k))).collect();
    bencher.bench(|| sets.iter().for_each(|&points| drop(black_box(query(points)))));
}

/// A rolling sheet of 100,352 triangles from −1 to 1.
fn terrain() -> Mesh {
    const SIDE: u32 = 225;
    let vertices = (0..SIDE * SIDE).map(|index| {
        let [x, z] = [index % SIDE, index / SIDE].map(|step| f64::from(step) / 112.0 - 1.0);
        dvec3(x, height(x, z), z)
    });
    let cells = (0..SIDE * (SIDE - 1)).filter(|index| index % SIDE < SIDE - 1);
    let triangles = cells.flat_map(|k| [[k, k + 1, k + SIDE], [k + 1, k + SIDE + 1, k + SIDE]]);
    Mesh::new(vertices.collect(), triangles.collect()).expect("the sheet is a valid mesh")
}

fn height(x: f64, z: f64) -> f64 {
    0.1 * (5.0 * x).sin() * (4.0 * z).cos()
}

#[divan::bench_group]
mod thousand_queries {
    use super::*;

    const POST: Shape = Shape::Cylinder { half_length: 0.2, radius: 0.2 };

    #[divan::bench]
    fn point_to_segment(bencher: Bencher) {
        thousand(bencher, |[p, c, d, _]| point_segment(p, c, d));
    }

    #[divan::bench]
    fn segment_to_segment(bencher: Bencher) {
        thousand(bencher, |[a, b, c, d]| segment_segment(a, b, c, d));
    }

    #[divan::bench]
    fn point_to_triangle(bencher: Bencher) {
        thousand(bencher, |[p, a, b, c]| point_triangle(p, a, b, c));
    }

    #[divan::bench]
    fn point_to_box(bencher: Bencher) {
        let shape = Shape::Box { half: DVec3::splat(0.5), rounding: 0.0 };
        thousand(bencher, |[p, ..]| black_box(&shape).closest_to_point(0, p));
    }

    #[divan::bench]
    fn segment_to_cylinder_side(bencher: Bencher) {
        let shape = Shape::Cylinder { half_length: 5.0, radius: 0.2 };
        thousand(bencher, |[a, b, ..]| black_box(&shape).closest_to_segment(0, a, b));
    }

    #[divan::bench]
    fn segment_to_cylinder_end(bencher: Bencher) {
        thousand(bencher, |[a, b, ..]| black_box(&POST).closest_to_segment(0, a, b));
    }

    #[divan::bench]
    fn segment_to_rim(bencher: Bencher) {
        thousand(bencher, |[a, b, ..]| black_box(&POST).closest_to_segment(1, a, b));
    }

    #[divan::bench]
    fn edges_of_a_large_mesh(bencher: Bencher) {
        let shape = Shape::Mesh(Arc::new(terrain()));
        thousand(bencher, |[p, ..]| {
            let mut count = 0;
            shape.segment_features(&Aabb::from_points([p.with_y(height(p.x, p.z))]).grow(0.01), |_| count += 1);
            count
        });
    }
}

#[divan::bench(sample_count = 5)]
fn build_a_large_mesh() -> Mesh {
    terrain()
}

#[divan::bench_group(sample_count = 50)]
mod broad_phase {
    use super::*;

    fn time(bencher: Bencher, boxes: Vec<Aabb>) {
        let mut broad_phase = BroadPhase::new();
        bencher.bench_local(|| {
            let mut count = 0;
            broad_phase.pairs(&boxes, |i, j| count += u64::from(i ^ j));
            count
        });
    }

    fn links(nodes: &[DVec3]) -> impl Iterator<Item = Aabb> {
        nodes.windows(2).map(|ends| Aabb::from_points([ends[0], ends[1]]).grow(0.3))
    }

    /// One rope of unit segments, wandering in a cube with 8 units of room for each.
    #[divan::bench(args = [200, 1000, 10_000])]
    fn heap(bencher: Bencher, count: usize) {
        let half = (count as f64).cbrt();
        let walk = (0..=count).scan((DVec3::ZERO, DVec3::X), |(at, heading), index| {
            *heading = (*heading + 0.5 * scattered(index) - 0.5 * (*at / half).powf(7.0)).normalize();
            *at += *heading;
            Some(*at)
        });
        time(bencher, links(&walk.collect::<Vec<_>>()).collect());
    }

    #[divan::bench(args = [1000, 100_000])]
    fn line(bencher: Bencher, count: usize) {
        time(bencher, links(&(0..=count).map(|k| dvec3(0.6, 0.64, 0.48) * k as f64).collect::<Vec<_>>()).collect());
    }

    #[divan::bench]
    fn thousand_ropes_in_a_row(bencher: Bencher) {
        let rope = |k: u32| Aabb::from_points([dvec3(0.0, 0.0, k.into()), dvec3(5.0, -5.0, k.into())]).grow(0.1);
        time(bencher, (0..1000).map(rope).collect());
    }

    /// Sizes spread over four powers of ten.
    #[divan::bench(args = [1000, 10_000])]
    fn mixed_sizes(bencher: Bencher, count: usize) {
        let size = |k: usize| 0.5 / (1.0 + (k * 7919 % count) as f64);
        time(bencher, (0..count).map(|k| Aabb::from_points([scattered(k)]).grow(size(k))).collect());
    }
}
