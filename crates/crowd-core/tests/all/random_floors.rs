//! On any floor, everyone arrives and nobody overlaps. `CROWD_CASES=20000` makes a longer campaign of it.

use crowd_core::{AfterAvoiding, Crowd, CrowdDef, DoorDef, Heuristic, Map, TeamDef};

use crate::maps::{self, Dice};
use crate::support::{Run, cell};

fn any_map(dice: &mut Dice) -> Map {
    let side = 9 + dice.below(20);
    match dice.below(6) {
        0 => maps::scattered(side, 5 + dice.below(30), dice),
        1 => maps::town(side, 2 + dice.below(5), dice),
        2 => maps::rooms(side, 1, 1, dice.below(40), dice),
        3 => {
            let width = 2 + dice.below(2);
            maps::rooms(side, width, width, dice.below(40), dice)
        }
        _ => maps::rooms(side, 3 + dice.below(5), 1 + dice.below(2), dice.below(60), dice),
    }
}

/// A crowd with some of everything on up to 40% of the cells, and a time by which it must have finished.
pub fn any_crowd(seed: u64) -> (Crowd, f64) {
    let dice = &mut Dice::new(seed);
    let map = any_map(dice);
    let mut cells = maps::mainland(&map);
    let def = CrowdDef::default()
        .heuristic([Heuristic::Octile, Heuristic::Euclidean, Heuristic::Manhattan][dice.below(3)])
        .after_avoiding([AfterAvoiding::Return, AfterAvoiding::Replan][dice.below(2)]);
    let mut crowd = Crowd::new(def, Some(&map), seed).unwrap();
    for _ in 0..dice.below(3) {
        let from = dice.below(20) as f64;
        let door = DoorDef::new(cell(cells[dice.below(cells.len())])).closed([from, from + dice.below(30) as f64]);
        crowd.add_door(door).unwrap();
    }
    let count = (cells.len() * (5 + dice.below(36)) / 100).clamp(1, 120);
    let (has_priorities, has_stayers, has_teams) = (dice.below(3) == 0, dice.below(3) == 0, dice.below(2) == 0);
    dice.shuffle(&mut cells);
    let mut starts = cells.clone();
    dice.shuffle(&mut starts);
    let mut stayers = 0;
    while crowd.walker_count() < count {
        let size = if has_teams { 1 + dice.below(count / 2 + 1) } else { 1 };
        let goal = cells[crowd.teams().len()];
        let stays = has_stayers && size == 1 && stayers < cells.len() / 20 && dice.below(3) == 0;
        stayers += usize::from(stays);
        let mut def = TeamDef::new("").count(0).goal(cell(goal)).speed([0.8, 1.8]).leave(!stays);
        def.priority = if has_priorities { dice.below(3) as i32 } else { 0 };
        def.together = size <= 5 && dice.below(4) == 0;
        def.delay = [0.0, if dice.below(5) == 0 { 15.0 } else { 0.0 }].into();
        def.via.extend((dice.below(6) == 0).then(|| cell(cells[dice.below(cells.len())])));
        let team = crowd.add_team(def).unwrap();
        for start in starts.drain(..size.min(starts.len())) {
            // A door that starts shut has no room.
            let _ = crowd.add_walker(team, [cell(start)[0] + 0.25, cell(start)[1] + 0.25].into());
        }
        if starts.is_empty() {
            break;
        }
    }
    // Time enough for each to cross a sixth of the floor alone.
    let limit = 200.0 + (crowd.walker_count() * cells.len()) as f64 * 0.1;
    (crowd, limit)
}

/// This many seeds, unless a longer campaign is asked for.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..std::env::var("CROWD_CASES").map_or(count, |cases| cases.parse().unwrap())
}

#[test]
fn everyone_arrives() {
    for seed in seeds(150) {
        let (crowd, limit) = any_crowd(seed);
        let count = crowd.walker_count();
        assert_eq!(Run::finished(crowd, limit).arrivals.len(), count, "seed {seed}");
    }
}
