//! Short walks that come before a walker's goal: out of a shut door or an obstacle, or to a free place in the goal.

use super::Crowd;
use crate::dir::{Dir, STRAIGHT};
use crate::regions::Regions;
use crate::route::{Purpose, Route};
use crate::walker::{Mover, Phase};

/// An errand is given up after this many seconds, plus this many times as long as the walk should take.
const ERRAND_SECONDS: f64 = 10.0;
const ERRAND_WALKS: f64 = 4.0;
/// The toll for escaping to a cell from which the goal cannot be reached.
const CUT_OFF_TOLL: u32 = 2 * STRAIGHT;
/// The toll for going through someone idle on the way to a free place.
const IDLER_TOLL: u32 = 50 * STRAIGHT;

impl Crowd {
    /// Starts, continues or ends an errand. Returns whether the walker is on one.
    pub(super) fn runs_errand(&mut self, mover: &mut Mover) -> bool {
        let errand = self.roster.person(mover.slot).route.as_ref().filter(|route| route.purpose != Purpose::Goal);
        if let Some((purpose, end, expires)) = errand.map(|route| (route.purpose, route.cells[0], route.expires)) {
            let is_done = mover.cell == end
                || match purpose {
                    Purpose::Escape => self.floor.is_open(mover.cell),
                    Purpose::Vacancy => self.goals[mover.goal].contains(&self.floor, mover.cell),
                    Purpose::Goal => false,
                };
            if !is_done && self.now() < expires && self.keep_to_path(mover) {
                return true;
            }
            self.take_route(mover.slot);
        }
        let escapes = !self.floor.is_open(mover.cell) && self.send(mover, Purpose::Escape);
        if escapes && mover.phase == Phase::Settled {
            self.set_phase(mover, Phase::Walking);
        }
        escapes
    }

    /// The errand that a walker is on, if any.
    pub(super) fn errand(&self, slot: u32) -> Option<Purpose> {
        self.roster.person(slot).route.as_ref().map(|route| route.purpose).filter(|&purpose| purpose != Purpose::Goal)
    }

    /// Sends a walker on a short errand to the nearest place that suits `purpose`. Returns whether there is one.
    pub(super) fn send(&mut self, mover: &Mover, purpose: Purpose) -> bool {
        let goal = mover.goal;
        let is_vacancy = |crowd: &Self, cell: u32| {
            crowd.cells[cell as usize].is_free()
                && crowd.floor.is_open(cell)
                && crowd.goals[goal].contains(&crowd.floor, cell)
        };
        let cells = match purpose {
            Purpose::Escape => {
                self.regions.get_or_insert_with(|| Regions::find(&self.floor));
                let toll = |crowd: &Self, _, dir: Dir, next: u32| {
                    let leads_on = |regions: &Regions| regions.connects(&crowd.floor, next, &crowd.goals[goal].rects);
                    let is_cut_off = crowd.floor.is_open(next) && !crowd.regions.as_ref().is_some_and(leads_on);
                    dir.angle(mover.step.dir) as u32 + u32::from(is_cut_off) * CUT_OFF_TOLL
                };
                self.search_floor(mover.cell, &[], toll, |crowd, cell| crowd.floor.is_open(cell))
            }
            Purpose::Vacancy
                if self.floor.union(&self.goals[goal].rects).into_iter().any(|cell| is_vacancy(self, cell)) =>
            {
                let toll = |crowd: &Self, _, _, next: u32| u32::from(crowd.cells[next as usize].is_idle()) * IDLER_TOLL;
                self.search_floor(mover.cell, &[], toll, is_vacancy)
            }
            Purpose::Vacancy | Purpose::Goal => None,
        };
        let Some(cells) = cells else { return false };
        self.take_route(mover.slot);
        let expires = self.now() + ERRAND_SECONDS + mover.seconds_for(ERRAND_WALKS * cells.len() as f64);
        self.give_route(mover.slot, Box::new(Route { purpose, cells, regions: Vec::new(), outdated: false, expires }));
        true
    }
}
