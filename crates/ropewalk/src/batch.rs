//! Many copies of one world that are stepped together, as a learning loop wants them.

use glam::{DQuat, DVec3};
use rope_core::def::{Invalid, PinId, check};
use rope_solvers::system::share::share;

use crate::error::{About, Result};
use crate::world::World;

/// The most segments that all the copies may have together, which is some gigabytes of memory. A world counts as
/// `WORLD_SEGMENTS` more than it has.
const MOST_SEGMENTS: usize = 20_000_000;
const WORLD_SEGMENTS: usize = 50;

/// Copies of a world, which share its threads. Ids of the original name the same things in each copy, and each goes on to
/// the bit as a world of its own would.
#[derive(Clone, Debug)]
pub struct Batch {
    /// What a copy is reset to.
    original: World,
    worlds: Vec<World>,
}

/// A copy of `world` that steps on the thread that it is called on.
fn single_threaded(world: &World) -> World {
    let mut copy = world.clone();
    copy.pool = None;
    copy
}

impl Batch {
    /// Makes one or more `copies` of `world` as it is now.
    pub fn new(world: &World, copies: usize) -> Result<Self> {
        let size = WORLD_SEGMENTS
            + world.ropes().map(|rope| rope.node_count()).sum::<usize>()
            + world.crowd().map_or(0, |crowd| crowd.walkers().count());
        if !(1..=MOST_SEGMENTS / size).contains(&copies) {
            let reason = format!("must be from 1 to {} for a world of this size, not {copies}", MOST_SEGMENTS / size);
            return Err(Invalid::new("copies", reason)).about("batch", "");
        }
        Ok(Self { original: world.clone(), worlds: vec![single_threaded(world); copies] })
    }

    /// The copies.
    pub fn worlds(&self) -> &[World] {
        &self.worlds
    }

    /// The same, to change.
    pub fn worlds_mut(&mut self) -> &mut [World] {
        &mut self.worlds
    }

    /// Checks that `values` has one for each copy, and that `test` holds for each.
    fn check_each<T: Copy>(&self, key: &'static str, values: &[T], test: impl Fn(T) -> check::Checked) -> Result<()> {
        if values.len() != self.worlds.len() {
            let reason =
                format!("must have one row for each of the {} copies, not {}", self.worlds.len(), values.len());
            return Err(Invalid::new(key, reason)).about("batch", "");
        }
        values.iter().try_for_each(|&value| test(value)).about("batch", "")
    }

    /// Checks that a pin still holds in each copy. Whatever else one could refuse, the first does too.
    fn check_holding(&self, pin: PinId) -> Result<()> {
        self.worlds.iter().try_for_each(|world| {
            let view = world.pin(pin)?;
            check::require(view.is_holding(), "release", "has passed in a copy, so the pin holds nothing")
                .about("pin", view.name())
        })
    }

    /// [Sends](World::move_pin) a pin of each copy to its own position, in m.
    pub fn move_pin(&mut self, pin: PinId, positions: &[DVec3]) -> Result<()> {
        self.check_each("positions", positions, |position| check::vector("positions", position))?;
        self.check_holding(pin)?;
        self.worlds.iter_mut().zip(positions).try_for_each(|(world, &position)| world.move_pin(pin, position))
    }

    /// [Turns](World::rotate_pin) a clamp of each copy to its own rotation.
    pub fn rotate_pin(&mut self, pin: PinId, rotations: &[DQuat]) -> Result<()> {
        self.check_each("rotations", rotations, |rotation| check::rotation("rotations", rotation))?;
        self.check_holding(pin)?;
        self.worlds.iter_mut().zip(rotations).try_for_each(|(world, &rotation)| world.rotate_pin(pin, rotation))
    }

    /// Advances every copy by one frame of `dt` seconds. If any fails, the others still take their frame, and the error is
    /// that of the first.
    pub fn step(&mut self, dt: f64) -> Result<()> {
        let mut jobs: Vec<(&mut World, Result<()>)> = self.worlds.iter_mut().map(|world| (world, Ok(()))).collect();
        let step = |(world, outcome): &mut (&mut World, Result<()>), (): &mut ()| *outcome = world.step(dt);
        match &self.original.pool {
            Some(pool) => {
                let migrate = self.original.contents().system.thread_migration;
                share(pool, migrate, &mut jobs, &mut vec![(); pool.current_num_threads()], step);
            }
            None => jobs.iter_mut().for_each(|job| step(job, &mut ())),
        }
        jobs.into_iter().try_for_each(|(_, outcome)| outcome)
    }

    /// Makes the copies with these numbers, from 0, copies of `world` again: by default of the one that the batch was made from.
    pub fn reset(&mut self, copies: &[usize], world: Option<&World>) -> Result<()> {
        if let Some(copy) = copies.iter().find(|&&copy| copy >= self.worlds.len()) {
            return Err(Invalid::new("copies", format!("must be below {}, not {copy}", self.worlds.len())))
                .about("batch", "");
        }
        let world = world.unwrap_or(&self.original);
        check::require(world.mark() == self.original.mark(), "world", "must be the batch's own, or a copy of that")
            .about("batch", "")?;
        copies.iter().for_each(|&copy| self.worlds[copy] = single_threaded(world));
        Ok(())
    }
}
