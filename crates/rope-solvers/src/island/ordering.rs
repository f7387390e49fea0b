//! The order in which to eliminate blocks: least degree first.
//!
//! A rope then costs time linear in its length however it is branched, and contacts fill in only the loops that they
//! close.

/// Where the factor has blocks. Rows and columns count in the order of elimination.
#[derive(Default)]
pub struct Pattern {
    /// The block that is eliminated at each turn, and each block's turn.
    pub order: Vec<u32>,
    pub turn: Vec<u32>,
    /// Each row's first entry in `columns`, and one past the last row's last.
    pub starts: Vec<u32>,
    /// Rising within each row, and all beyond the diagonal.
    pub columns: Vec<u32>,
    neighbours: Vec<Vec<u32>>,
    queue: Queue,
    merged: Vec<u32>,
}

/// Blocks by degree. A block whose degree has changed is in it more than once.
#[derive(Default)]
struct Queue {
    buckets: Vec<Vec<u32>>,
    least: usize,
}

impl Queue {
    fn push(&mut self, degree: usize, block: u32) {
        if self.buckets.len() <= degree {
            self.buckets.resize_with(degree + 1, Vec::new);
        }
        self.buckets[degree].push(block);
        self.least = self.least.min(degree);
    }

    fn pop(&mut self) -> Option<(usize, u32)> {
        loop {
            if let Some(block) = self.buckets.get_mut(self.least)?.pop() {
                return Some((self.least, block));
            }
            self.least += 1;
        }
    }
}

impl Pattern {
    /// Orders `count` blocks, of which these pairs are coupled.
    pub fn analyse(&mut self, count: usize, pairs: &[[u32; 2]]) {
        let Self { order, turn, starts, columns, neighbours, queue, merged } = self;
        if neighbours.len() < count {
            neighbours.resize_with(count, Vec::new);
        }
        neighbours[..count].iter_mut().for_each(Vec::clear);
        for &[a, b] in pairs {
            if let Err(at) = neighbours[a as usize].binary_search(&b) {
                neighbours[a as usize].insert(at, b);
                let at = neighbours[b as usize].partition_point(|&other| other < a);
                neighbours[b as usize].insert(at, a);
            }
        }

        turn.clear();
        turn.resize(count, u32::MAX);
        order.clear();
        starts.clear();
        columns.clear();
        (0..).zip(&neighbours[..count]).for_each(|(block, own)| queue.push(own.len(), block));
        while let Some((degree, block)) = queue.pop() {
            if turn[block as usize] != u32::MAX || neighbours[block as usize].len() != degree {
                continue;
            }
            turn[block as usize] = order.len() as u32;
            order.push(block);
            let start = columns.len();
            starts.push(start as u32);
            columns.append(&mut neighbours[block as usize]);
            for &other in &columns[start..] {
                let own = &mut neighbours[other as usize];
                let before = own.len();
                merge(own, &columns[start..], [block, other], merged);
                if own.len() != before {
                    queue.push(own.len(), other);
                }
            }
        }
        starts.push(columns.len() as u32);
        columns.iter_mut().for_each(|column| *column = turn[*column as usize]);
        starts.windows(2).for_each(|row| columns[row[0] as usize..row[1] as usize].sort_unstable());
    }

    /// The entries of a row.
    #[inline]
    pub fn row(&self, row: usize) -> std::ops::Range<usize> {
        self.starts[row] as usize..self.starts[row + 1] as usize
    }

    /// The entry that couples two blocks, and whether it holds them the other way round.
    #[inline]
    pub fn find(&self, [a, b]: [u32; 2]) -> Option<(usize, bool)> {
        let (a, b) = (self.turn[a as usize], self.turn[b as usize]);
        let row = self.row(a.min(b) as usize);
        Some((row.start + self.columns[row].binary_search(&a.max(b)).ok()?, a > b))
    }
}

/// Makes `own` the sorted union of itself and `more`, without the two `left_out`.
fn merge(own: &mut Vec<u32>, more: &[u32], left_out: [u32; 2], merged: &mut Vec<u32>) {
    merged.clear();
    let (mut i, mut j) = (0, 0);
    while i < own.len() || j < more.len() {
        let (a, b) = (own.get(i).copied().unwrap_or(u32::MAX), more.get(j).copied().unwrap_or(u32::MAX));
        (i, j) = (i + usize::from(a <= b), j + usize::from(b <= a));
        if !left_out.contains(&a.min(b)) {
            merged.push(a.min(b));
        }
    }
    own.clear();
    own.extend_from_slice(merged);
}
