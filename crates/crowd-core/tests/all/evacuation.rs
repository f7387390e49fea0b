//! The tests of IMO's evacuation guidelines (MSC.1/Circ.1533), and flows measured in experiments.

use crowd_core::{Area, DoorDef};

use crate::support::{MIXED, Run, area, crowd, floor, mean, team, two_rooms};

#[track_caller]
fn assert_near(value: f64, expected: f64, share: f64) {
    assert!((value - expected).abs() <= share * expected, "{value} is not within {share} of {expected}");
}

#[test]
fn a_free_walk_takes_distance_over_speed() {
    for (speed, cell) in [(1.0, 0.5), (0.3, 0.5), (1.7, 0.4), (9.0, 0.25)] {
        for [x, y] in [[80.0, 0.0], [60.0, 60.0], [300.0, 130.0]] {
            let def = floor(&[[0.0, 0.0, x + 1.0, y + 4.0].map(|cells| cells * cell)]).cell(cell);
            let goal = [x, y, x + 1.0, y + 1.0].map(|cells| cells * cell);
            let mut crowd = crowd(def, [team("a", 1, [0.0, 0.0, cell, cell], goal).speed(speed).delay(2.25)], 0);
            crowd.step(1000.0, None).unwrap();
            let length = (x - y + y * 2f64.sqrt()) * cell;
            assert_near(crowd.arrivals()[0].travel_time, length / speed, 0.01);
            assert_near(crowd.arrivals()[0].time, 2.25 + length / speed, 0.01);
        }
    }
}

fn door_flow(width: f64, capacity: f64, seed: u64) -> f64 {
    let def = floor(&[area![0, 0, 10, 8], area![10, 3, 12, 3.0 + width]]).capacity(capacity);
    Run::finished(crowd(def, [team("a", 150, area![0, 0, 10, 8], area![11.5, 0, 12, 8]).speed(MIXED)], seed), 300.0)
        .flow()
}

#[test]
fn door_flows_match_experiments() {
    // Persons a second at each width, from the experiments of Kretz, Seyfried and Liddle.
    for (seed, (width, flow)) in (0..).zip([(0.5, 1.02), (1.0, 1.9), (1.5, 3.0), (2.0, 3.91)]) {
        assert_near(door_flow(width, 1.9, seed), flow, 0.1);
    }
    assert_near(door_flow(1.0, 1.33, 0), 1.33, 0.015);
}

#[test]
fn two_exits_take_twice_as_long_as_four() {
    let clear = |exits: &[Area]| {
        let mut all = team("a", 600, area![0, 1, 30, 21], [0.0; 4]).speed([0.97, 1.62]);
        all.goals = exits
            .iter()
            .map(|&[x0, y0, x1, y1]| if y0 == 0.0 { [x0, y0, x1, 0.5] } else { [x0, 21.5, x1, y1] })
            .collect();
        Run::finished(crowd(floor(exits).floor(area![0, 1, 30, 21]), [all], 1), 400.0).last()
    };
    let exits = [area![4, 0, 5, 1], area![25, 0, 26, 1], area![4, 21, 5, 22], area![25, 21, 26, 22]];
    assert_near(clear(&exits[..2]) / clear(&exits), 2.0, 0.15);
}

#[test]
fn counterflow_slows_but_never_jams() {
    let last = |west| {
        mean((0..3).map(|seed| {
            *Run::finished(two_rooms([2.0, 10.0], [100, west], 0, true, seed), 120.0).times(0).last().unwrap()
        }))
    };
    let times = [0, 10, 50, 100].map(last);
    assert!(times.windows(2).all(|pair| pair[1] >= pair[0] + 1.0), "{times:?}");
    assert!((1.3..3.0).contains(&(times[3] / times[0])) && times[3] <= 85.0, "{times:?}");
}

#[test]
fn when_an_exit_shuts_everyone_takes_the_other() {
    for (capacity, limit) in [(1.9, 55.0), (1.0, 100.0)] {
        let def = floor(&[area![0, 4, 2, 5], area![2, 0, 22, 10], area![22, 4, 24, 5]]).capacity(capacity);
        let mut crowd =
            crowd(def, [team("a", 100, area![2, 0, 22, 10], area![0, 4, 0.5, 5]).goal(area![23.5, 4, 24, 5])], 0);
        crowd.add_door(DoorDef::new(area![1.5, 4, 2, 5]).closed([10.0, f64::INFINITY])).unwrap();
        let (mut through, mut last) = (std::collections::BTreeSet::new(), 0.0);
        Run::new(crowd).finish(limit, |run| {
            for walker in &run.walkers {
                if walker.position.x < 2.0 && through.insert(walker.number) {
                    last = run.crowd.time();
                }
            }
        });
        assert!(
            through.len() as f64 >= 8.0 * capacity && last <= 10.5,
            "{} passed, the last at {last} s",
            through.len()
        );
    }
}
