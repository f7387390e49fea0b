//! The last resort, for a walker who keeps being pushed back or finds a dead end full.
//!
//! Taking turns to push can go on for ever where people must change places in a single file. So everyone near the
//! walker's way stands still, and is moved only by it. It has its way cleared into whatever free cells can be reached
//! without passing it. If there are none, it backs out until enough of them lie between it and the blockage. Each
//! rescue ends with one walker nearer to its goal than ever before, so rescues cannot go round in circles.

use serde::{Deserialize, Serialize};

use super::Crowd;
use super::chains::{Chain, Licence};
use crate::cells::{NOBODY, Standing};
use crate::dir::{Dir, STRAIGHT};
use crate::rect::Rect;
use crate::walker::Mover;

/// The setbacks since its last progress that earn a walker a rescue.
pub(super) const SETBACKS: u8 = 6;
/// The most rescues at one time.
const AT_ONCE: usize = 32;
/// How much of the way is cleared, in steps.
const HORIZON: usize = 48;
/// A rescue succeeds in the open, this much nearer to the goal than ever before.
const GAIN: u32 = 6 * STRAIGHT;
/// A rescue that gains nothing is given up after backing out this often, or after the time for this many steps.
const RETREATS: u8 = 4;
const PATIENCE_STEPS: f64 = 400.0;
/// Those this many cells from the way, or from anyone moved off it, stand still too.
const MARGIN: i32 = 2;
/// The most cells searched for a free one.
const SEARCH: usize = 2000;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Rescue {
    pub slot: u32,
    /// Where the others stand still.
    area: Rect,
    /// The walker's least distance from its goal before.
    best: u32,
    /// The cell to which it is backing out.
    pub refuge: Option<u32>,
    retreats: u8,
    /// When it is given up, s.
    expires: f64,
}

impl Crowd {
    /// Whether a cell is closed to a walker by a rescue, which began before its own if it has one.
    pub(super) fn is_cordoned(&self, mover: &Mover, cell: u32) -> bool {
        let mut earlier = self.rescues.iter().take_while(|rescue| rescue.slot != mover.slot);
        earlier.any(|rescue| rescue.area.contains(self.floor.place(cell)))
    }

    pub(super) fn end_rescue(&mut self, slot: u32) {
        if let Some(index) = self.rescues.iter().position(|rescue| rescue.slot == slot) {
            self.rescues.remove(index);
            self.roster.person_mut(slot).setbacks = 0;
        }
    }

    /// Starts or carries on a walker's rescue, if it is due one. Returns whether that has made its decision.
    pub(super) fn rescue(&mut self, mover: &mut Mover, forward: Dir) -> bool {
        let known = self.rescues.iter().position(|rescue| rescue.slot == mover.slot);
        if known.is_none() && (self.roster.person(mover.slot).setbacks < SETBACKS || self.rescues.len() >= AT_ONCE) {
            return false;
        }
        let way = self.way_ahead(mover, HORIZON);
        let before = known.map_or(Rect::around(self.floor.place(mover.cell)), |index| self.rescues[index].area);
        let area = self.widened(self.widened(before, &[mover.cell]), &way);
        let index = known.unwrap_or(self.rescues.len());
        if self.rescues[..index].iter().any(|earlier| earlier.area.overlaps(&area)) {
            self.rescues.retain(|rescue| rescue.slot != mover.slot);
            return false;
        }
        let expires = self.now() + mover.seconds_for(PATIENCE_STEPS);
        let fresh = Rescue { slot: mover.slot, area, best: mover.best, refuge: None, retreats: 0, expires };
        self.rescues.extend(known.is_none().then_some(fresh));
        let mut rescue = Rescue { area, ..self.rescues[index] };
        let has_gained = mover.remaining.saturating_add(GAIN) < rescue.best;
        if has_gained {
            rescue = fresh;
        }
        let has_succeeded = has_gained && !self.floor.is_cramped(mover.cell);
        if has_succeeded || rescue.retreats > RETREATS || self.now() > rescue.expires {
            self.end_rescue(mover.slot);
            return false;
        }
        self.window().show(mover.cell, Some(forward), Standing::Overdue);
        mover.due = self.clock.next();
        // Someone who means to stay, and is pushed on through the walker's goal, would have to push back through it.
        let stays = |slot: u32| slot != NOBODY && !self.team_of(slot).def.leave;
        let spares_stayers = rescue.retreats < RETREATS / 2
            && stays(mover.slot)
            && way.iter().any(|&cell| stays(self.cells[cell as usize].holder));
        if let Some(refuge) = rescue.refuge {
            let towards = [Rect::around(self.floor.place(refuge))];
            let path =
                self.search_floor(mover.cell, &towards, |_, _, _, _| 0, |_, cell| cell == refuge).unwrap_or_default();
            rescue.area = self.widened(area, &path);
            let back = path.iter().rev().nth(1).and_then(|&next| self.floor.direction(mover.cell, next));
            if !back.is_some_and(|dir| self.force(mover, dir)) {
                rescue.refuge = None;
            }
        } else if !self.clear_way(mover, &way, spares_stayers, &mut rescue.area)
            && (spares_stayers || !self.force(mover, forward))
        {
            rescue.retreats += 1;
            rescue.refuge = self.find_refuge(mover, &way);
        }
        // Others' rescues may have ended meanwhile.
        self.rescues.iter_mut().filter(|old| old.slot == mover.slot).for_each(|old| *old = rescue);
        true
    }

    /// An area grown to hold these cells and their surroundings.
    fn widened(&self, area: Rect, cells: &[u32]) -> Rect {
        cells.iter().map(|&cell| Rect::around(self.floor.place(cell)).grown([MARGIN; 2])).fold(area, Rect::join)
    }

    /// Steps in a direction, shifting whoever is there. Returns `false` if they have nowhere to go.
    fn force(&mut self, mover: &mut Mover, dir: Dir) -> bool {
        match self.find_chain(mover, self.floor.next(mover.cell, dir), Licence::Anyone) {
            Chain::Found(cells) => self.shift(Some((mover, dir)), &cells),
            Chain::NotYet => {}
            Chain::Denied | Chain::Cornered => return false,
        }
        true
    }

    /// Moves people on the way one step towards a free cell off it. Returns whether there is such a cell, and anyone to
    /// move. With `stops_at_end`, nobody is moved on through the way's end if that is in a single file.
    fn clear_way(&mut self, mover: &Mover, way: &[u32], stops_at_end: bool, area: &mut Rect) -> bool {
        let Some(&farthest) = way.iter().rfind(|&&cell| !self.cells[cell as usize].is_free()) else { return false };
        self.search.begin(self.floor.len(), farthest);
        let mut expanded = 0..SEARCH;
        let path: Vec<u32> = loop {
            let Some(cell) = expanded.next().and_then(|_| self.search.expand()) else { return false };
            let state = &self.cells[cell as usize];
            if (state.holder == NOBODY || state.reserved) && !way.contains(&cell) {
                break self.search.path().collect();
            }
            let (is_on_way, is_end) = (way.contains(&cell), stops_at_end && way.last() == Some(&cell));
            for dir in Dir::each(self.floor.moves(cell)) {
                let next = self.floor.next(cell, dir);
                let is_allowed = if way.contains(&next) {
                    is_on_way
                } else {
                    next != mover.cell && !(is_end && self.floor.moves(cell).count_ones() <= 2)
                };
                if is_allowed {
                    self.search.offer(next, dir.length(), || 0);
                }
            }
        };
        *area = self.widened(*area, &path);
        let is_busy = |&cell: &u32| {
            let state = &self.cells[cell as usize];
            let holder = (state.holder != NOBODY).then(|| self.roster.mover(state.holder));
            state.reserved || holder.is_some_and(|holder| self.is_busy(&holder))
        };
        if !path.iter().any(is_busy) {
            let chains: Vec<&[u32]> =
                path.chunk_by(|_, &behind| self.cells[behind as usize].holder != NOBODY).collect();
            chains.into_iter().filter(|chain| chain.len() > 1).for_each(|chain| self.shift(None, chain));
        }
        true
    }

    /// The nearest cell behind a walker from which there would be room off the way for all who are on it, or else the
    /// best.
    fn find_refuge(&mut self, mover: &Mover, way: &[u32]) -> Option<u32> {
        let needed = way.iter().filter(|&&cell| self.cells[cell as usize].holder != NOBODY).count();
        let (mut free, mut best) = (0, None);
        self.search.begin(self.floor.len(), mover.cell);
        for _ in 0..SEARCH {
            let Some(cell) = self.search.expand() else { break };
            free += usize::from(self.cells[cell as usize].holder == NOBODY);
            // Each step back takes up one of the free cells.
            let room = (free + 1).saturating_sub(self.search.path().count());
            let luck = self.luck(cell);
            best = best.max(Some((room, luck, cell)));
            if room > needed {
                break;
            }
            for dir in Dir::each(self.floor.moves(cell)) {
                let next = self.floor.next(cell, dir);
                if way.first() != Some(&next) {
                    self.search.offer(next, dir.length(), || 0);
                }
            }
        }
        best.map(|(_, _, cell)| cell)
    }
}
