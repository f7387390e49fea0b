//! Passages, bends, crossroads and dead ends.

use crowd_core::{Area, Crowd, CrowdDef, Map, TeamDef};

use crate::maps::{self, Dice};
use crate::support::{MIXED, Run, area, cell, crowd, floor, map, mean, mean_time, team, two_rooms};

/// The mean arrival time with the rules, and its share of that without them.
fn gain(passage: [f64; 2], each: usize, priority: i32) -> (f64, f64) {
    let time = |rules, seed| mean_time(two_rooms(passage, [each; 2], priority, rules, seed));
    let [with, without] = [true, false].map(|rules| mean((0..6).map(|seed| time(rules, seed))));
    (with, with / without)
}

#[test]
fn the_rules_help_as_much_as_the_paper_reports() {
    let (passage, door) = (gain([1.0, 10.0], 15, 0), gain([1.0, 0.5], 20, 1));
    assert!(passage.0 <= 26.0 && passage.1 <= 0.56, "{passage:?}");
    assert!(door.0 <= 22.0 && door.1 <= 0.79, "{door:?}");
}

#[test]
fn sides_take_turns_in_single_file() {
    for (seed, each) in (0..).zip([4, 10, 10, 20, 35]) {
        let limit = 20.0 + 2.2 * each as f64;
        Run::finished(two_rooms([0.5, 5.0], [each; 2], 0, true, seed), limit);
        for (priority, first) in [(1, 0), (-1, 1)] {
            let run = Run::finished(two_rooms([0.5, 5.0], [each; 2], priority, true, seed), limit);
            assert!(run.times(first).last() < run.times(1 - first).first(), "{each} each, priority {priority}");
        }
    }
}

#[test]
fn passengers_alight_before_others_board() {
    for (seed, each) in (0..).zip([10, 20, 20, 30, 45]) {
        let def = floor(&[area![0, 0, 12, 3], area![5.5, 3, 6.5, 3.5], area![0, 3.5, 12, 10]]);
        let off = team("off", each, area![0, 0, 12, 3], area![0, 9.5, 12, 10]).priority(1);
        let on = team("on", each, area![3, 3.5, 9, 6.5], area![0, 0, 4, 3]).goal(area![8, 0, 12, 3]).leave(false);
        Run::new(crowd(def, [off, on], seed)).finish(12.0 + 1.2 * each as f64, |run| {
            let aboard = |team| run.of_team(team).filter(|walker| walker.position.y < 3.0).count();
            assert!(aboard(0) == 0 || aboard(1) <= each / 10, "\n{}", run.picture());
        });
    }
}

#[test]
fn higher_priority_goes_first_in_the_same_direction() {
    let def = floor(&[area![0, 0, 6, 6], area![6, 2.5, 6.5, 3.5], area![6.5, 0, 10, 6]]);
    let teams = [0, 1].map(|priority| team("", 25, area![0, 0, 6, 6], area![9.5, 0, 10, 6]).priority(priority));
    let run = Run::finished(crowd(def, teams, 0), 60.0);
    assert!(run.times(1)[24] < run.times(0)[3], "{:?}", run.arrivals);
}

#[test]
fn bends_keep_most_of_the_flow() {
    for width in [0.5, 1.0, 1.5, 2.0, 3.0] {
        let flow = |onward: Area, goal: Area| {
            let def = floor(&[area![0, 0, 10, 10], area![10, 4, 18, 4.0 + width], onward]);
            Run::finished(crowd(def, [team("a", 200, area![0, 0, 10, 10], goal).speed(MIXED)], 0), 300.0).flow()
        };
        let straight = flow(area![18, 4, 26, 4.0 + width], area![25.5, 0, 26, 10]);
        for end in [-4.0, 14.0] {
            let bent = flow(
                area![18.0 - width, f64::min(end, 4.0), 18, f64::max(end, 4.0 + width)],
                area![11, end - 0.5, 18, end + 0.5],
            );
            assert!(bent >= 0.7 * straight, "{width} m: {bent} round a bend, {straight} straight");
        }
    }
}

fn crossroads(width: f64, each: usize) -> Crowd {
    let (near, far, end) = (15.0, 15.0 + width, 30.0 + width);
    let ends = [(0.0, end - 0.5), (end - 12.0, 0.0)];
    let east_west =
        ends.map(|(start, goal)| team("", each, [start, near, start + 12.0, far], [goal, near, goal + 0.5, far]));
    let north_south =
        ends.map(|(start, goal)| team("", each, [near, start, far, start + 12.0], [near, goal, far, goal + 0.5]));
    let teams = east_west.into_iter().chain(north_south).map(|team| team.speed(MIXED));
    crowd(floor(&[[0.0, near, end, far], [near, 0.0, far, end]]), teams, 0)
}

#[test]
fn four_streams_get_through_a_crossroads() {
    for width in [1.0, 1.5, 2.0, 3.0] {
        Run::finished(crossroads(width, (20.0 * width) as usize), 150.0);
    }
    // Four dead ends one cell wide, whose occupants must all change places.
    Run::finished(crossroads(0.5, 5), 1200.0);
}

#[test]
fn neither_side_starves_under_sustained_flow() {
    for (passage, counts) in
        [([0.5, 5.0], [40, 40]), ([0.5, 0.5], [60, 3]), ([1.0, 5.0], [60, 3]), ([1.5, 0.5], [40, 40])]
    {
        let mut run = Run::new(two_rooms(passage, counts, 0, true, 0));
        while run.crowd.time() < 300.0 {
            run.step();
            let missing: Vec<_> =
                run.crowd.teams().zip(counts).map(|(team, count)| (team.id, count - team.walkers)).collect();
            for (team, count) in missing {
                run.crowd.add_walkers(team, count).unwrap();
            }
        }
        for team in 0..2 {
            let times: Vec<f64> = [0.0].into_iter().chain(run.times(team)).chain([300.0]).collect();
            assert!(times.windows(2).all(|pair| pair[1] - pair[0] < 60.0), "{passage:?}, team {team}: {times:?}");
        }
    }
}

fn on_map(map: &Map, teams: impl IntoIterator<Item = TeamDef>, seed: u64) -> Crowd {
    let mut crowd = Crowd::new(CrowdDef::default(), Some(map), seed).unwrap();
    for team in teams {
        crowd.add_team(team).unwrap();
    }
    crowd
}

#[test]
fn people_come_out_of_a_dead_end_to_let_someone_in() {
    let alley = map(&["...@@@@@@", ".........", "...@@@@@@"]);
    let stayers = [4, 6, 7].map(|column| team("", 1, cell([column, 1]), cell([column, 1])).leave(false));
    let run =
        Run::finished(on_map(&alley, stayers.into_iter().chain([team("", 1, cell([0, 0]), cell([8, 1]))]), 0), 60.0);
    assert_eq!(run.walkers.iter().map(|walker| walker.position.x).collect::<Vec<_>>(), [2.25, 3.25, 3.75]);

    let reversed = (4..9).map(|column| team("", 1, cell([column, 1]), cell([12 - column, 1])).leave(false));
    Run::finished(on_map(&alley, reversed, 0), 400.0);
}

#[test]
fn two_pass_each_other_by_the_only_recess() {
    let corridor = map(&["@@.@@@@@@@@@", "............"]);
    for seed in 0..6 {
        let teams =
            [[0, 11], [11, 0]].map(|[from, to]| team("", 1, cell([from, 1]), cell([to, 1])).leave(seed % 2 == 0));
        Run::finished(on_map(&corridor, teams, seed), 60.0);
    }
}

#[test]
fn a_goal_area_fills_to_the_last_cell() {
    let both = team("a", 32, area![4, 0, 10, 6], area![2, 0, 4, 2]).goal(area![0, 4, 2, 6]).leave(false);
    Run::finished(crowd(floor(&[area![0, 0, 10, 6]]), [both], 0), 90.0);
}

#[test]
fn hundreds_with_their_own_goals_cross_packed_maps() {
    let dice = &mut Dice::new(1);
    let loads = [
        (maps::scattered(32, 10, dice), 400, 80.0),
        (maps::rooms(47, 7, 1, 50, dice), 300, 200.0),
        (maps::warehouse(86, 40), 300, 100.0),
    ];
    for (map, count, limit) in loads {
        let [starts, goals] = [(); 2].map(|()| {
            let mut cells = maps::mainland(&map);
            dice.shuffle(&mut cells);
            cells
        });
        Run::finished(
            on_map(&map, (0..count).map(|index| team("", 1, cell(starts[index]), cell(goals[index]))), 0),
            limit,
        );
    }
}
