//! Which of two walkers goes first.

use super::{Crowd, TeamState};
use crate::cells::{Cell, Standing};
use crate::random::hash;
use crate::roster::Slot;
use crate::walker::Mover;

/// What settles who is agent 1.
#[derive(Clone, Copy)]
pub(super) struct Ranks<'a> {
    seed: u64,
    slots: &'a [Slot],
    /// Empty if no team has a priority or is a group.
    teams: &'a [TeamState],
}

impl<'a> Ranks<'a> {
    pub fn new(seed: u64, slots: &'a [Slot], teams: &'a [TeamState], has_ranks: bool) -> Self {
        Self { seed, slots, teams: if has_ranks { teams } else { &[] } }
    }

    /// The rank of a cell's holder. The greater goes first: by standing, priority, being a group, and a draw from the
    /// seed.
    pub fn of(&self, &Cell { holder: slot, standing, .. }: &Cell) -> (Standing, i32, Option<u64>, u64) {
        let draw = hash(self.seed, slot.into());
        let person = if self.teams.is_empty() { None } else { self.slots[slot as usize].person.as_ref() };
        person.map_or((standing, 0, None, draw), |person| {
            let def = &self.teams[person.team as usize].def;
            (standing, def.priority, def.together.then(|| hash(!self.seed, person.team.into())), draw)
        })
    }
}

impl Crowd {
    pub(super) fn ranks(&self) -> Ranks<'_> {
        Ranks::new(self.seed, &self.roster.slots, &self.teams, self.has_ranks)
    }

    /// By rank, except that of two who are overdue the one who has been stalled for longer goes first.
    pub(super) fn outranks(&self, mover: &Mover, other: &Mover) -> bool {
        let [mine, theirs] = [mover, other].map(|mover| &self.cells[mover.cell as usize]);
        if [mine.standing, theirs.standing] == [Standing::Overdue; 2] && mover.best_at != other.best_at {
            return mover.best_at < other.best_at;
        }
        self.ranks().of(mine) > self.ranks().of(theirs)
    }
}
