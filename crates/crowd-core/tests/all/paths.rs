//! Shortest paths, against the `pathfinding` crate's plain A*.

use crowd_core::PathFinder;

use crate::maps::{self, Dice};

#[test]
fn lengths_and_paths_agree_with_plain_search() {
    for seed in 0..120 {
        let dice = &mut Dice::new(seed);
        let side = 10 + dice.below(40);
        let map = match seed % 4 {
            0 => maps::town(side, 2 + dice.below(8), dice),
            1 => maps::rooms(side, 2 + dice.below(6), 1 + dice.below(2), 30, dice),
            _ => maps::scattered(side, dice.below(40), dice),
        };
        let mut finder = PathFinder::new(&map);
        for _ in 0..40 {
            let [start, goal] = [(); 2].map(|()| [dice.below(side + 1), dice.below(side)]);
            let (known, length) = (maps::plain_length(&map, start, goal), finder.length(start, goal));
            assert!(
                known.zip(length).map_or(known == length, |(a, b)| (a - b).abs() < 1e-4),
                "seed {seed}: {known:?} {length:?}"
            );
            let Some(path) = finder.path(start, goal) else { continue };
            let mut walked = 0.0;
            for step in path.windows(2) {
                let [[x0, y0], [x1, y1]] = [step[0], step[1]];
                assert!(x0.abs_diff(x1).max(y0.abs_diff(y1)) == 1 && map.is_walkable(x1, y1));
                assert!(map.is_walkable(x0, y1) && map.is_walkable(x1, y0), "seed {seed} cuts a corner");
                walked += ((x0.abs_diff(x1) + y0.abs_diff(y1)) as f64).sqrt();
            }
            assert!((path[0], path[path.len() - 1]) == (start, goal) && (walked - length.unwrap()).abs() < 1e-9);
        }
    }
}

#[test]
fn answers_stay_right_over_many_queries() {
    let mut finder = PathFinder::new(&crate::support::map(&[".@.", ".@.", "..."]));
    assert!((0..70_000).all(|query| finder.length([0, query % 2], [2, 0]) == Some(6.0 - (query % 2) as f64)));
}
