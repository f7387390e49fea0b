//! Walkers per square metre, averaged over a run.

use ropewalk::crowd::Crowd;
use ropewalk::glam::{DVec2, dvec2};

/// The most bins along a side of the floor: about as many as a picture can show.
const MOST_BINS: usize = 256;

pub struct Density {
    corner: DVec2,
    /// Of a bin, which is a square of whole cells, m.
    side: f64,
    columns: usize,
    counts: Vec<u64>,
    looks: u64,
}

impl Density {
    /// Seconds between looks: less than a walker takes to cross a cell.
    pub const INTERVAL: f64 = 0.1;

    pub fn new(crowd: &Crowd) -> Self {
        let floor = crowd.floor();
        let cells = floor.columns().max(floor.rows()).div_ceil(MOST_BINS).max(1);
        let [columns, rows] = [floor.columns(), floor.rows()].map(|count| count.div_ceil(cells));
        let [x, y, ..] = floor.bounds();
        Self {
            corner: dvec2(x, y),
            side: cells as f64 * floor.cell(),
            columns,
            counts: vec![0; columns * rows],
            looks: 0,
        }
    }

    fn bin(&self, point: DVec2) -> usize {
        let place = (point - self.corner) / self.side;
        (place.y as usize * self.columns + place.x as usize).min(self.counts.len() - 1)
    }

    pub fn add(&mut self, crowd: &Crowd) {
        for walker in crowd.walkers() {
            let bin = self.bin(walker.position);
            self.counts[bin] += 1;
        }
        self.looks += 1;
    }

    fn per_area(&self, count: u64) -> f64 {
        count as f64 / (self.looks as f64 * self.side * self.side)
    }

    /// At a point of the floor.
    pub fn at(&self, point: DVec2) -> f64 {
        self.per_area(self.counts[self.bin(point)])
    }

    pub fn highest(&self) -> f64 {
        self.per_area(self.counts.iter().copied().max().unwrap_or(0))
    }
}
