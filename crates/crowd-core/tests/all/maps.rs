//! Seeded maps of several kinds, for tests and benchmarks.

use crowd_core::Map;

/// Marsaglia's xorshift.
pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(seed.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 20) as usize % bound
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|index| items.swap(index, self.below(index + 1)));
    }
}

/// Single blocked cells, this many in a hundred.
pub fn scattered(side: usize, percent: usize, dice: &mut Dice) -> Map {
    Map::from_fn(side, side, |_, _| dice.below(100) >= percent).unwrap()
}

/// Rectangular buildings up to `largest` cells across, on about a quarter of the ground.
pub fn town(side: usize, largest: usize, dice: &mut Dice) -> Map {
    let mut open = vec![true; side * side];
    for _ in 0..side * side / (largest * largest) {
        let [x, y, width, height] = [side, side, largest, largest].map(|bound| dice.below(bound));
        for row in y..=(y + height).min(side - 1) {
            open[row * side..][x..=(x + width).min(side - 1)].fill(false);
        }
    }
    Map::from_fn(side, side, |x, y| open[y * side + x]).unwrap()
}

/// Square rooms `room` cells across, with doors `door` cells wide: enough to connect them, and `loops` in a hundred of
/// the others. With `door == room` this is a maze.
pub fn rooms(side: usize, room: usize, door: usize, loops: usize, dice: &mut Dice) -> Map {
    let (pitch, count) = (room + 1, (side + 1) / (room + 1));
    let is_room = |along: usize| along % pitch < room && along / pitch < count;
    let mut open: Vec<bool> = (0..side * side).map(|cell| is_room(cell % side) && is_room(cell / side)).collect();
    let mut walls: Vec<(usize, bool)> = (0..count * count).flat_map(|room| [(room, false), (room, true)]).collect();
    walls.retain(|&(room, north)| (if north { room / count } else { room % count }) + 1 < count);
    dice.shuffle(&mut walls);
    let mut sets: Vec<usize> = (0..count * count).collect();
    for (index, north) in walls {
        let (near, far) = (sets[index], sets[index + if north { count } else { 1 }]);
        if near != far || dice.below(100) < loops {
            sets.iter_mut().filter(|set| **set == far).for_each(|set| *set = near);
            let (x, y, first) = (index % count * pitch, index / count * pitch, dice.below(room - door + 1));
            for along in first..first + door {
                open[if north { (y + room) * side + x + along } else { (y + along) * side + x + room }] = true;
            }
        }
    }
    Map::from_fn(side, side, |x, y| open[y * side + x]).unwrap()
}

/// Racks eight cells long between aisles one cell wide, with a free bay at each end.
pub fn warehouse(columns: usize, rows: usize) -> Map {
    Map::from_fn(columns, rows, |x, y| x < 12 || x + 12 >= columns || y % 3 == 0 || (x - 12) % 9 == 8).unwrap()
}

/// The cells of a map's largest connected part.
pub fn mainland(map: &Map) -> Vec<[usize; 2]> {
    let mut seen = vec![false; map.columns() * map.rows()];
    let mut flood = |seed: usize| {
        let (mut part, mut stack) = (Vec::new(), vec![[seed % map.columns(), seed / map.columns()]]);
        while let Some([x, y]) = stack.pop() {
            if map.is_walkable(x, y) && !std::mem::replace(&mut seen[y * map.columns() + x], true) {
                part.push([x, y]);
                stack.extend([[x + 1, y], [x.wrapping_sub(1), y], [x, y + 1], [x, y.wrapping_sub(1)]]);
            }
        }
        part
    };
    (0..map.columns() * map.rows()).map(&mut flood).max_by_key(Vec::len).unwrap()
}

/// The shortest length by the `pathfinding` crate's A*, with the octile heuristic and whole-number costs.
pub fn plain_length(map: &Map, start: [usize; 2], goal: [usize; 2]) -> Option<f64> {
    const COSTS: [u64; 2] = [1_000_000, 1_414_214];
    const STEPS: [(i32, i32); 8] = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];
    let is_open = |x: i32, y: i32| map.is_walkable(x as usize, y as usize);
    let [start, goal] = [start, goal].map(|[x, y]| (x as i32, y as i32));
    let neighbours = |&(x, y): &(i32, i32)| {
        let allowed = STEPS
            .into_iter()
            .filter(move |(dx, dy)| is_open(x + dx, y + dy) && is_open(x + dx, y) && is_open(x, y + dy));
        allowed.map(move |(dx, dy)| ((x + dx, y + dy), COSTS[usize::from(dx * dy != 0)]))
    };
    let estimate = |&(x, y): &(i32, i32)| {
        let (dx, dy) = (u64::from(x.abs_diff(goal.0)), u64::from(y.abs_diff(goal.1)));
        dx.abs_diff(dy) * COSTS[0] + dx.min(dy) * COSTS[1]
    };
    let found = is_open(start.0, start.1)
        .then(|| pathfinding::prelude::astar(&start, neighbours, estimate, |&cell| cell == goal));
    Some(found??.1 as f64 / COSTS[0] as f64)
}
