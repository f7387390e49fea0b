use proptest::collection::vec;

use super::*;
use crate::BroadPhase;

fn aabb() -> impl Strategy<Value = Aabb> {
    prop_oneof![
        40 => (point(), point(), -6..2).prop_map(|(at, size, power)| Aabb::from_points([at, at + size * 2_f64.powi(power)])),
        1 => Just(Aabb::EMPTY),
        1 => Just(Aabb { min: DVec3::NEG_INFINITY, max: DVec3::INFINITY }),
        1 => Just(Aabb { min: DVec3::ZERO.with_z(f64::NAN), max: DVec3::ONE }),
    ]
}

fn pairs(broad_phase: &mut BroadPhase, boxes: &[Aabb]) -> Vec<(u32, u32)> {
    let mut found = Vec::new();
    broad_phase.pairs(boxes, |i, j| found.push((i, j)));
    found
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn pairs_match_brute_force_whatever_came_before(frames in vec(prop_oneof![vec(aabb(), 0..5), vec(aabb(), 0..200)], 1..6)) {
        let mut broad_phase = BroadPhase::new();
        for boxes in frames {
            let count = boxes.len() as u32;
            let expected: Vec<_> = (0..count)
                .flat_map(|i| (i + 1..count).map(move |j| (i, j)))
                .filter(|&(i, j)| {
                    let (a, b) = (boxes[i as usize], boxes[j as usize]);
                    !a.is_empty() && !b.is_empty() && a.overlaps(&b)
                })
                .collect();
            prop_assert_eq!(&pairs(&mut broad_phase, &boxes), &expected);

            let wanted: Vec<bool> = boxes.iter().map(|aabb| aabb.min.x > 0.0).collect();
            let mut found = Vec::new();
            broad_phase.pairs_of(&boxes, Some(&wanted), |i, j| found.push((i, j)));
            let expected = expected.into_iter().filter(|&(i, j)| wanted[i as usize] || wanted[j as usize]);
            prop_assert_eq!(found, expected.collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_long_shuffled_line_gives_only_its_neighbours() {
    const COUNT: u32 = 100_000;
    let place = |index: u32| index * 7919 % COUNT;
    let link = |index: u32| Aabb::from_points([0, 1].map(|end| DVec3::splat(f64::from(place(index) + end))));
    let found = pairs(&mut BroadPhase::new(), &(0..COUNT).map(link).collect::<Vec<_>>());
    assert_eq!(found.len() as u32, COUNT - 1);
    assert!(found.iter().all(|&(i, j)| place(i).abs_diff(place(j)) == 1));
}
