//! The way of a walker who plans for itself.

use serde::{Deserialize, Serialize};

use crate::Floor;
use crate::avoid::FORBIDDEN;
use crate::dir::{Dir, STRAIGHT};
use crate::regions::TILE;

/// A walker who has stepped off its path looks for it among this many of its next cells.
const SHORTCUT: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Purpose {
    /// To its next stop or its goal.
    Goal,
    /// Out of a shut door or from under an obstacle.
    Escape,
    /// Out of a dead end, to let someone in.
    Retreat,
    /// To a free place in a goal whose nearest part is full.
    Vacancy,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Route {
    pub purpose: Purpose,
    /// The path in reverse. The last is the cell where the walker was last on it.
    pub cells: Vec<u32>,
    /// A cell of each region to be crossed from the path's end on, the nearest last. Empty if the path ends the route.
    pub regions: Vec<u32>,
    /// Whether the floor has changed since the regions were chosen.
    pub outdated: bool,
    /// When the path is planned again with fresh news of traffic, s.
    pub expires: f64,
}

impl Route {
    /// The cells after the last one reached, in order.
    pub fn ahead(&self) -> impl Iterator<Item = u32> + Clone {
        self.cells.iter().rev().skip(1).copied()
    }

    /// How many of the next cells are behind a walker on `cell`, if that is on the path.
    pub fn position(&self, cell: u32) -> Option<usize> {
        self.cells.iter().rev().take(SHORTCUT + 1).position(|&on| on == cell)
    }

    /// The best step from `cell` onto the path ahead: the cost from `cell` to a fixed point farther on, the step, and how
    /// many cells it skips.
    pub fn rejoin(&self, floor: &Floor, cell: u32) -> Option<(u32, Dir, usize)> {
        let near = &self.cells[self.cells.len().saturating_sub(SHORTCUT + 1)..];
        let mut rest = 0;
        let options = near.windows(2).zip((0..near.len() - 1).rev()).filter_map(|(pair, skipped)| {
            let option = floor.step_between(cell, pair[0]).map(|dir| (rest + dir.length(), dir, skipped));
            rest += floor.step_between(pair[1], pair[0]).map_or(0, Dir::length);
            if cell == pair[0] {
                Some((rest - floor.step_between(pair[1], cell)?.length(), Dir::E, skipped))
            } else {
                option
            }
        });
        options.min_by_key(|option| option.0)
    }

    /// How much longer the way from `cell` becomes by a step in this direction.
    pub fn detour(&self, floor: &Floor, cell: u32, dir: Dir) -> u32 {
        let cost = |cell: u32| self.rejoin(floor, cell).map(|(cost, ..)| cost);
        let both = cost(cell).zip(cost(floor.next(cell, dir)));
        both.map_or(FORBIDDEN, |(here, there)| (there + dir.length()).saturating_sub(here))
    }

    /// Roughly the cost of the way that is left.
    pub fn remaining(&self) -> u32 {
        (self.cells.len() as u32 + self.regions.len() as u32 * TILE as u32).saturating_mul(STRAIGHT)
    }

    /// Whether every step of the path can be taken.
    pub fn is_intact(&self, floor: &Floor) -> bool {
        self.cells.windows(2).all(|pair| floor.step_between(pair[1], pair[0]).is_some())
    }
}

/// For each cell, how many planned paths enter it going east, north, west and south. A diagonal step counts for two.
#[derive(Clone, Debug, Default)]
pub(crate) struct Traffic(Vec<[u16; 4]>);

/// The straight directions that make up a step, as indices; twice the same for a straight step.
fn components(dir: Dir) -> [usize; 2] {
    [dir as usize / 2, (dir as usize).div_ceil(2) % 4]
}

impl Traffic {
    /// Counts the steps of a reversed path once more (1) or once less (−1).
    pub fn count(&mut self, floor: &Floor, cells: &[u32], change: i16) {
        self.0.resize(floor.len(), [0; 4]);
        for pair in cells.windows(2) {
            for axis in floor.direction(pair[1], pair[0]).into_iter().flat_map(components) {
                let count = &mut self.0[pair[0] as usize][axis];
                *count = count.wrapping_add_signed(change);
            }
        }
    }

    /// Twice the number of paths that enter `cell` in this direction.
    pub fn along(&self, cell: u32, dir: Dir) -> u32 {
        self.0
            .get(cell as usize)
            .map_or(0, |counts| components(dir).iter().map(|&axis| u32::from(counts[axis])).sum::<u32>() / 2)
    }
}
