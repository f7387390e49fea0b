//! Exact shortest paths on a fixed map.
//!
//! A* over jump points (Harabor and Grastien, "Improving Jump Point Search", 2014, whose JPS+ stores the jumps). Of all
//! equally short paths only the one that takes its diagonal steps first is searched. Such a path turns away from a
//! straight line only at a *jump point*: a cell where a wall beside the line has just ended. The distance to the next
//! jump point or wall is tabled for each cell and direction. Diagonal runs are scanned on the spot, so only jump points
//! enter the open list.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::SQRT_2;

use crate::dir::Dir;
use crate::{Floor, Map};

/// Lengths are whole numbers, so that equal paths compare equal. 275807 / 195025 is √2 to 1e-11.
const STRAIGHT: u64 = 195_025;
const DIAGONAL: u64 = 275_807;

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    cost: u64,
    parent: u32,
    /// The query that last reached it.
    query: u16,
    /// The straight directions in which a shortest path arrives, and those of them already expanded.
    arrivals: u8,
    expanded: u8,
}

/// Answers shortest-path queries on one map, with 8 neighbours and no cutting of corners.
///
/// ```
/// use crowd_core::{Map, PathFinder};
///
/// let map = Map::parse("type octile\nheight 2\nwidth 3\nmap\n.@.\n...")?;
/// assert_eq!(PathFinder::new(&map).length([0, 0], [2, 0]), Some(4.0));
/// # Ok::<(), crowd_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PathFinder {
    floor: Floor,
    /// For each cell and direction: the steps to the next jump point, or minus the steps that are free before a wall.
    jumps: Vec<[i16; 8]>,
    nodes: Vec<Node>,
    open: BinaryHeap<Reverse<(u64, u32)>>,
    query: u16,
    goal: [i32; 2],
}

/// The sides (1 left, −1 right) on which a wall ends when `cell` is entered in the straight direction `dir`.
fn openings(floor: &Floor, cell: u32, dir: Dir) -> impl Iterator<Item = i32> + use<> {
    let opened = floor.moves(cell) & !floor.moves(floor.next(cell, dir.opposite()));
    [1, -1].into_iter().filter(move |side| opened & dir.turned(2 * side).bit() != 0)
}

/// The diagonal and the straight steps that cover an offset.
fn split([dx, dy]: [i32; 2]) -> (u64, u64) {
    (dx.unsigned_abs().min(dy.unsigned_abs()).into(), dx.unsigned_abs().abs_diff(dy.unsigned_abs()).into())
}

impl PathFinder {
    /// Prepares a map for queries, in time and memory proportional to its cells.
    pub fn new(map: &Map) -> Self {
        let floor = Floor::from_map(map);
        let mut jumps = vec![[0i16; 8]; floor.len()];
        for dir in Dir::AXES.into_iter().chain(Dir::AXES.map(|axis| axis.turned(1))) {
            let [dx, dy] = dir.delta();
            let last = floor.len() as u32 - 1;
            let farthest_first = (0..=last).map(|k| if (dy, dx) > (0, 0) { last - k } else { k });
            for cell in farthest_first.filter(|&cell| floor.allows(cell, dir)) {
                let next = floor.next(cell, dir);
                let onward = jumps[next as usize];
                let stops = match dir.is_diagonal() {
                    true => onward[dir.turned(1) as usize] > 0 || onward[dir.turned(-1) as usize] > 0,
                    false => openings(&floor, next, dir).next().is_some(),
                };
                let onward = onward[dir as usize];
                jumps[cell as usize][dir as usize] = if stops { 1 } else { onward + if onward > 0 { 1 } else { -1 } };
            }
        }
        Self {
            nodes: vec![Node::default(); floor.len()],
            floor,
            jumps,
            open: BinaryHeap::new(),
            query: 0,
            goal: [0; 2],
        }
    }

    /// The length in cells of a shortest path between two `[column, row]`; `None` if there is no path.
    pub fn length(&mut self, start: [usize; 2], goal: [usize; 2]) -> Option<f64> {
        let turns = self.search(start, goal)?;
        let legs = turns.windows(2).map(|leg| split([leg[1][0] - leg[0][0], leg[1][1] - leg[0][1]]));
        let (diagonal, straight) = legs.fold((0, 0), |sum, leg| (sum.0 + leg.0, sum.1 + leg.1));
        Some(straight as f64 + diagonal as f64 * SQRT_2)
    }

    /// Every `[column, row]` of a shortest path, from `start` to `goal`; `None` if there is no path.
    pub fn path(&mut self, start: [usize; 2], goal: [usize; 2]) -> Option<Vec<[usize; 2]>> {
        let turns = self.search(start, goal)?;
        let (mut here, mut path) = (turns[0], vec![start]);
        for turn in turns {
            while here != turn {
                here = [0, 1].map(|axis| here[axis] + (turn[axis] - here[axis]).signum());
                path.push(here.map(|along| along as usize - 1));
            }
        }
        Some(path)
    }

    /// The start, the jump points and the goal of a shortest path.
    fn search(&mut self, start: [usize; 2], goal: [usize; 2]) -> Option<Vec<[i32; 2]>> {
        let index = |place @ [x, y]: [usize; 2]| {
            (self.floor.ground(x, y) == crate::Ground::Open).then(|| self.floor.index_of(place))
        };
        let (start, goal) = (index(start)?, index(goal)?);
        if self.floor.part(start) != self.floor.part(goal) {
            return None;
        }
        if self.query == u16::MAX {
            self.nodes.fill(Node::default());
            self.query = 0;
        }
        self.query += 1;
        self.goal = self.floor.place(goal);
        self.open.clear();
        self.nodes[start as usize] = Node { cost: 0, parent: start, query: self.query, arrivals: 0, expanded: 0 };
        let mut cell = start;
        let mut onward = u8::MAX;
        while cell != goal {
            let (place, cost) = (self.floor.place(cell), self.nodes[cell as usize].cost);
            for dir in Dir::each(onward & self.floor.moves(cell)) {
                if dir.is_diagonal() { self.scan(cell, place, cost, dir) } else { self.jump(cell, place, cost, dir) }
            }
            cell = self.open.pop()?.0.1;
            let node = &mut self.nodes[cell as usize];
            let fresh = node.arrivals & !node.expanded;
            node.expanded = node.arrivals;
            onward = Dir::each(fresh).fold(0, |mask, dir| {
                let turns =
                    openings(&self.floor, cell, dir).map(|side| dir.turned(side).bit() | dir.turned(2 * side).bit());
                turns.fold(mask | dir.bit(), |mask, turn| mask | turn)
            });
        }
        let back = std::iter::successors(Some(goal), |&cell| (cell != start).then(|| self.nodes[cell as usize].parent));
        let mut turns: Vec<[i32; 2]> = back.map(|cell| self.floor.place(cell)).collect();
        turns.reverse();
        Some(turns)
    }

    /// Runs diagonally, jumping along both components wherever that can find a jump point or the goal.
    fn scan(&mut self, parent: u32, mut place: [i32; 2], mut cost: u64, dir: Dir) {
        let delta = dir.delta();
        loop {
            let jump = i32::from(self.jumps[self.floor.index(place) as usize][dir as usize]);
            let level = ((self.goal[0] - place[0]) * delta[0]).min((self.goal[1] - place[1]) * delta[1]);
            let steps = if 0 < level && level <= jump.abs() { level } else { jump };
            if steps <= 0 {
                return;
            }
            place = [0, 1].map(|axis| place[axis] + steps * delta[axis]);
            cost += steps as u64 * DIAGONAL;
            if place == self.goal {
                return self.reach(parent, place, cost, dir.turned(1));
            }
            self.jump(parent, place, cost, dir.turned(1));
            self.jump(parent, place, cost, dir.turned(-1));
        }
    }

    /// Runs straight to the goal or the next jump point, if either lies this way.
    fn jump(&mut self, parent: u32, [x, y]: [i32; 2], cost: u64, dir: Dir) {
        let [dx, dy] = dir.delta();
        let jump = i32::from(self.jumps[self.floor.index([x, y]) as usize][dir as usize]);
        let [gx, gy] = [self.goal[0] - x, self.goal[1] - y];
        let ahead = gx * dx + gy * dy;
        let steps = if gx * dy == gy * dx && 0 < ahead && ahead <= jump.abs() { ahead } else { jump };
        if steps > 0 {
            self.reach(parent, [x + steps * dx, y + steps * dy], cost + steps as u64 * STRAIGHT, dir);
        }
    }

    fn reach(&mut self, parent: u32, place: [i32; 2], cost: u64, dir: Dir) {
        let cell = self.floor.index(place);
        let node = &mut self.nodes[cell as usize];
        if node.query != self.query || cost < node.cost {
            *node = Node { cost, parent, query: self.query, arrivals: dir.bit(), expanded: 0 };
        } else if cost == node.cost && node.arrivals & dir.bit() == 0 {
            let is_queued = node.arrivals != node.expanded;
            node.arrivals |= dir.bit();
            if is_queued {
                return;
            }
        } else {
            return;
        }
        let (diagonal, straight) = split([self.goal[0] - place[0], self.goal[1] - place[1]]);
        self.open.push(Reverse((cost + diagonal * DIAGONAL + straight * STRAIGHT, cell)));
    }
}
