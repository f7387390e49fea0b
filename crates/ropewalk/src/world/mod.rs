//! The world: what a host owns and steps.

mod bends;
mod bodies;
mod clearance;
mod contacts;
mod contents;
mod crowd;
mod easing;
mod events;
pub(crate) mod export;
mod hands;
mod joints;
mod junctions;
mod loads;
mod obstacles;
mod passing;
mod pins;
pub(crate) mod registry;
mod rope_view;
mod ropes;
mod settings;
mod settle_ropes;
mod strikes;
mod taps;

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use rayon::ThreadPool;
use rope_core::def::check;
use rope_core::rope::Energy;
use rope_core::time::SolverStats as Effort;
use rope_solvers::model::{self, filled};
use rope_solvers::system::System;

pub use self::bodies::{BodyState, BodyView};
pub use self::clearance::Clearance;
pub use self::contacts::{Contact, Thing};
pub(crate) use self::contents::Contents;
pub(crate) use self::events::PendingEvent;
pub use self::events::{Event, Fitting};
pub use self::joints::JointView;
pub use self::loads::LoadView;
pub use self::obstacles::ObstacleView;
pub(crate) use self::pins::PinEntry;
pub use self::pins::PinView;
use self::registry::MARK_MASK;
pub use self::rope_view::{CenterPoint, RopeView};
pub use self::settings::Simd;
use crate::error::{About, Error, Result};

/// The longest frame, s.
const LONGEST_FRAME: f64 = 3600.0;
/// A shorter frame than this, in s, passes no time: its accelerations would be lost in rounding.
const SHORTEST_FRAME: f64 = 1e-9;

/// Ropes, what holds and loads them, solids, and a crowd, all advancing together.
///
/// Worlds share nothing, so each may run on its own thread. A call that returns an error leaves the world as it was,
/// but for [`Error::NotConverged`]. A clone has the same ids, and shares the original's threads.
#[derive(Clone)]
pub struct World {
    contents: Contents,
    /// Part of every id, so that one world's ids are refused by another.
    mark: u32,
    events: Vec<Event>,
    /// No pin lets go before this time, s.
    next_release: f64,
    /// False only if no pin rides on an obstacle.
    has_riders: bool,
    /// Whether any pin or body may have rows for `follow_rows`, and any rope a `min_bend_radius`.
    has_rows: bool,
    has_bend_limits: bool,
    pub(crate) pool: Option<Arc<ThreadPool>>,
    /// See [`World::notes`].
    pub(crate) notes: Vec<String>,
}

impl Default for World {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for World {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("World")
            .field("time", &self.time())
            .field("ropes", &self.ropes().count())
            .finish_non_exhaustive()
    }
}

impl World {
    /// An empty world with gravity of 9.81 m/s² down y, no air or water, and the `newton` solver on one thread.
    pub fn new() -> Self {
        Self::from_contents(Contents::default(), RandomState::new().hash_one(0) as u32)
    }

    pub(crate) fn from_contents(mut contents: Contents, mark: u32) -> Self {
        let mark = mark & MARK_MASK;
        contents.set_mark(mark);
        Self {
            contents,
            mark,
            events: Vec::new(),
            next_release: 0.0,
            has_riders: true,
            has_rows: true,
            has_bend_limits: true,
            pool: None,
            notes: Vec::new(),
        }
    }

    pub(crate) fn contents(&self) -> &Contents {
        &self.contents
    }

    /// For the C interface, which marks the crowd's ids with it too.
    #[doc(hidden)]
    pub fn mark(&self) -> u32 {
        self.mark
    }

    /// What the files that this world read held and it does not simulate, a sentence each: the notes of its scene,
    /// and then those of its mesh files. Show them to whoever chose the files. A snapshot does not keep them.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Seconds that have been stepped through.
    pub fn time(&self) -> f64 {
        self.contents.system.time
    }

    /// Advances by one frame of `dt` seconds, from 0 to 3600. Frames need not be even.
    ///
    /// Pins and obstacles reach where they were sent, the host's forces act and are cleared, and
    /// [`events`](Self::events) then lists what happened.
    pub fn step(&mut self, dt: f64) -> Result<()> {
        check::not_negative("dt", dt).about("step", "")?;
        check::require(dt <= LONGEST_FRAME, "dt", "must be at most 3600 s").about("step", "")?;
        if dt < SHORTEST_FRAME {
            self.events.clear();
            return Ok(());
        }
        self.contents
            .system
            .check(dt)
            .map_err(|refusal| Error::Unsupported { subject: self.subject(refusal.thing), reason: refusal.reason })?;
        if let Some(crowd) = &mut self.contents.crowd {
            crowd.step(dt, self.pool.as_deref())?;
        }
        self.release_due_pins();
        self.inform_riders(dt);
        self.follow_rows(dt);
        self.pass_junctions(dt);
        let before = self.rope_positions();
        self.contents.system.step(dt, self.pool.as_deref());
        let failure = self.contents.system.failure().map(|thing| self.subject(thing));
        let stops = self.take_stops();
        self.split_parted_ropes();
        self.publish_events();
        self.events.extend(stops);
        self.report_bends();
        self.report_strikes(&before, dt);
        failure.map_or(Ok(()), |subject| Err(Error::NotConverged { subject }))
    }

    /// Brings ropes and bodies to static equilibrium, at rest, without passing time.
    ///
    /// Pins and obstacles go where they were sent. Winches, sliding loads and the host's bodies are held still, and
    /// waves are left out. Current and wind act. So do the forces of [`apply_force`](Self::apply_force) and
    /// [`apply_body_force`](Self::apply_body_force), which are not used up: they act in the next step too.
    pub fn settle(&mut self) -> Result<()> {
        self.settle_system(|_| {})
    }

    /// Settles the system after `prepare` has changed it. On failure all is left as it was.
    fn settle_system(&mut self, prepare: impl FnOnce(&mut System)) -> Result<()> {
        let before = self.contents.system.clone();
        self.inform_riders(0.0);
        self.follow_rows(0.0);
        prepare(&mut self.contents.system);
        let settled = self.contents.system.settle(self.pool.as_deref());
        settled.map_err(|thing| {
            self.contents.system = before;
            Error::NoEquilibrium { subject: self.subject(thing) }
        })
    }

    /// The energy of all ropes, loads and bodies.
    pub fn energy(&self) -> Energy {
        let bodies = filled(&self.contents.system.bodies).map(|(_, body)| body.energy(self.gravity()));
        self.ropes().map(|rope| rope.energy()).chain(bodies).sum()
    }

    /// The energy that the solver's guards have taken out of ropes and bodies since the world was made, J.
    ///
    /// A step across a snap or an impact can gain energy that is not real. The guards notice that, and slow the motion
    /// to give it back. A figure that is large beside [`energy`](Self::energy) says that the scene needs more
    /// `substeps` or segments. The damping of the time steps themselves is not counted.
    pub fn energy_removed(&self) -> f64 {
        self.contents.system.energy_removed
    }

    /// What the solver did in the last frame: the highest of each figure over all ropes and bodies.
    pub fn effort(&self) -> Effort {
        let system = &self.contents.system;
        let bodies = filled(&system.bodies).map(|(_, body)| body.stats);
        filled(&system.ropes).map(|(_, rope)| rope.state.stats).chain(bodies).fold(Effort::default(), Effort::worst)
    }

    fn subject(&self, thing: model::Thing) -> String {
        match thing {
            model::Thing::Rope(slot) => self.contents.ropes.subject(slot),
            model::Thing::Body(slot) => self.contents.bodies.subject(slot),
            model::Thing::Obstacle(slot) => self.contents.obstacles.subject(slot),
            model::Thing::Seabed => "the seabed".to_owned(),
        }
    }
}
