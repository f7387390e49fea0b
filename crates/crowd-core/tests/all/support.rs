//! Runs a crowd while checking what always holds, and builds the floors that several tests share.

use std::collections::HashMap;

use crowd_core::{Area, Crowd, CrowdDef, Ground, Map, TeamDef, Walker};
use glam::DVec2;

/// An area from whole or real numbers.
macro_rules! area {
    ($($edge:expr),*) => { [$($edge as f64),*] };
}
pub(crate) use area;

pub const MIXED: [f64; 2] = [1.1, 1.6];

pub fn floor(areas: &[Area]) -> CrowdDef {
    areas.iter().fold(CrowdDef::default(), |def, &area| def.floor(area))
}

pub fn team(name: &str, count: usize, start: Area, goal: Area) -> TeamDef {
    TeamDef::new(name).count(count).start(start).goal(goal)
}

pub fn crowd(def: CrowdDef, teams: impl IntoIterator<Item = TeamDef>, seed: u64) -> Crowd {
    let mut crowd = Crowd::new(def, None, seed).unwrap();
    for team in teams {
        crowd.add_team(team).unwrap();
    }
    crowd
}

/// The area of one cell of the default size.
pub fn cell([column, row]: [usize; 2]) -> Area {
    [column, row, column + 1, row + 1].map(|edge| edge as f64 * 0.5)
}

/// A map from rows of `.` and `@`; the first is row 0.
pub fn map(rows: &[&str]) -> Map {
    Map::from_fn(rows[0].len(), rows.len(), |column, row| rows[row].as_bytes()[column] == b'.').unwrap()
}

pub fn inside(point: DVec2, [x0, y0, x1, y1]: Area) -> bool {
    (x0..=x1).contains(&point.x) && (y0..=y1).contains(&point.y)
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let values: Vec<f64> = values.into_iter().collect();
    values.iter().sum::<f64>() / values.len() as f64
}

/// Two 10 m rooms joined by a passage, with teams `east` and `west` who change rooms.
pub fn two_rooms([width, length]: [f64; 2], counts: [usize; 2], east_priority: i32, rules: bool, seed: u64) -> Crowd {
    let far = 10.0 + length;
    let def = floor(&[area![0, 0, 10, 10], area![10, 4, far, 4.0 + width], area![far, 0, far + 10.0, 10]]).rules(rules);
    let east = team("east", counts[0], area![2, 0, 10, 10], area![far + 5.0, 0, far + 5.5, 10]).priority(east_priority);
    let west = team("west", counts[1], area![far, 0, far + 8.0, 10], area![4.5, 0, 5, 10]);
    crowd(def, [east.speed(MIXED), west.speed(MIXED)], seed)
}

/// The mean time of arrival. Whoever is stuck counts 120 s.
pub fn mean_time(crowd: Crowd) -> f64 {
    let mut run = Run::new(crowd);
    run.until(120.0, |_| ());
    mean(run.arrivals.iter().map(|arrival| arrival.0).chain(run.walkers.iter().map(|_| 120.0)))
}

/// A crowd under observation.
pub struct Run {
    pub crowd: Crowd,
    /// Seconds in a frame.
    pub frame: f64,
    /// The walkers after the last frame.
    pub walkers: Vec<Walker>,
    /// The time and team index of each arrival.
    pub arrivals: Vec<(f64, usize)>,
}

impl Run {
    pub fn new(crowd: Crowd) -> Self {
        Self { walkers: crowd.walkers().collect(), crowd, frame: 0.13, arrivals: Vec::new() }
    }

    /// Runs until everyone has arrived, which must be within `limit` seconds.
    #[track_caller]
    pub fn finished(crowd: Crowd, limit: f64) -> Self {
        let mut run = Self::new(crowd);
        run.finish(limit, |_| ());
        run
    }

    #[track_caller]
    pub fn finish(&mut self, limit: f64, watch: impl FnMut(&Self)) {
        self.until(limit, watch);
        let crowd = &self.crowd;
        assert!(crowd.is_finished(), "seed {} is stuck at {limit} s:\n{}", crowd.seed(), self.picture());
    }

    /// Runs until everyone has arrived or the time is `limit`, calling `watch` after each frame.
    pub fn until(&mut self, limit: f64, mut watch: impl FnMut(&Self)) {
        while !self.crowd.is_finished() && self.crowd.time() < limit {
            self.step();
            watch(self);
        }
    }

    /// One frame. Checks spacing, walls, corners and speed.
    pub fn step(&mut self) {
        let before: HashMap<u64, DVec2> = self.crowd.walkers().map(|walker| (walker.number, walker.position)).collect();
        self.crowd.step(self.frame, None).unwrap();
        self.arrivals.extend(self.crowd.arrivals().iter().map(|event| (event.time, event.team.to_bits() as usize - 1)));
        self.walkers = self.crowd.walkers().collect();
        let (floor, time) = (self.crowd.floor(), self.crowd.time());
        for walker in &self.walkers {
            let speed = (walker.position - before[&walker.number]).length() / self.frame;
            assert!(speed.max(walker.velocity.length()) <= 1.2501 * walker.speed, "{walker:?} is too fast at {time} s");
            for corner in [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]] {
                let place = floor.locate(walker.position + DVec2::from(corner) * 0.49 * floor.cell());
                assert!(place.is_some_and(|[x, y]| floor.ground(x, y) != Ground::Wall), "{walker:?} touches a wall");
            }
        }
        let mut places: Vec<DVec2> = self.walkers.iter().map(|walker| walker.position / floor.cell()).collect();
        places.sort_unstable_by(|a, b| a.x.total_cmp(&b.x));
        for (index, a) in places.iter().enumerate() {
            for b in places[index + 1..].iter().take_while(|b| b.x - a.x < 0.7) {
                assert!(a.distance(*b) >= 0.7, "cells {a} and {b} overlap at {time} s, seed {}", self.crowd.seed());
            }
        }
    }

    /// The arrival times of one team, in order.
    pub fn times(&self, team: usize) -> Vec<f64> {
        self.arrivals.iter().filter(|arrival| arrival.1 == team).map(|arrival| arrival.0).collect()
    }

    pub fn last(&self) -> f64 {
        self.arrivals.last().unwrap().0
    }

    /// Arrivals a second, leaving out the first and last ten.
    pub fn flow(&self) -> f64 {
        let count = self.arrivals.len();
        (count - 21) as f64 / (self.arrivals[count - 11].0 - self.arrivals[10].0)
    }

    pub fn of_team(&self, team: usize) -> impl Iterator<Item = &Walker> + Clone {
        self.walkers.iter().filter(move |walker| walker.team.to_bits() == team as u64 + 1)
    }

    /// The floor with a letter for each walker's team, in capitals if it stands.
    pub fn picture(&self) -> String {
        let floor = self.crowd.floor();
        let ground = |x, y| if floor.ground(x, y) == Ground::Open { ' ' } else { '#' };
        let mut rows: Vec<Vec<char>> =
            (0..floor.rows()).map(|y| (0..floor.columns()).map(|x| ground(x, y)).collect()).collect();
        for walker in self.crowd.walkers() {
            let ([x, y], first) =
                (floor.locate(walker.position).unwrap(), if walker.velocity == DVec2::ZERO { b'A' } else { b'a' });
            rows[y][x] = char::from(first + ((walker.team.to_bits() - 1) % 26) as u8);
        }
        rows.iter().rev().map(|row| row.iter().chain(&['|', '\n']).collect::<String>()).collect()
    }
}
