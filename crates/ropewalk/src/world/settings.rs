//! What applies to a whole world: surroundings, solver and threads.

use std::sync::Arc;

use glam::DVec3;
use rayon::{ThreadPool, ThreadPoolBuilder};
use rope_core::def::{Air, Ground, Invalid, Solver, Water, check};
use rope_core::laws::environment::{Environment, EnvironmentDef};

use super::World;
use crate::error::{About, Result};

/// The most threads that a world may be given.
const MOST_THREADS: usize = 1024;

/// A limit on the SIMD instructions that a world uses. Results are the same to the bit under each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Simd {
    /// The widest that the processor has.
    #[default]
    Best,
    /// No wider than 256 bits.
    Bits256,
    /// Only what every processor of this architecture has.
    Baseline,
}

impl World {
    fn change_environment(&mut self, subject: &str, change: impl FnOnce(&mut EnvironmentDef)) -> Result<()> {
        let mut def = self.contents.system.environment.def();
        change(&mut def);
        self.replace_environment(Environment::new(def).about(subject, "")?);
        self.contents.system.ropes.iter_mut().flatten().for_each(|rope| rope.state.energy_bound = None);
        Ok(())
    }

    /// m/s².
    pub fn gravity(&self) -> DVec3 {
        self.contents.system.environment.gravity
    }

    /// Sets gravity, m/s². Heights run against it, or along [`up`](Self::up) if it is zero.
    pub fn set_gravity(&mut self, gravity: DVec3) -> Result<()> {
        self.change_environment("world", |def| def.gravity = gravity)
    }

    /// Which way heights run while there is no gravity, as it was set.
    #[allow(clippy::misnamed_getters, reason = "the field `up` follows gravity")]
    pub fn up(&self) -> DVec3 {
        self.contents.system.environment.given_up
    }

    /// Sets which way heights run while there is no gravity. It may have any length but zero. Default y.
    pub fn set_up(&mut self, up: DVec3) -> Result<()> {
        self.change_environment("world", |def| def.up = up)
    }

    /// The air, if it drags.
    pub fn air(&self) -> Option<&Air> {
        self.contents.system.environment.air.as_ref()
    }

    /// Sets or removes the air.
    pub fn set_air(&mut self, air: impl Into<Option<Air>>) -> Result<()> {
        self.change_environment("air", |def| def.air = air.into())
    }

    /// The water, if there is any.
    pub fn water(&self) -> Option<&Water> {
        self.contents.system.environment.water.as_ref()
    }

    /// Sets or removes the water. Set it before adding ropes that should start lying on its seabed.
    pub fn set_water(&mut self, water: impl Into<Option<Water>>) -> Result<()> {
        self.change_environment("water", |def| def.water = water.into())
    }

    /// The height of the water's surface above or below `point` now, waves included, m.
    pub fn water_surface(&self, point: DVec3) -> Option<f64> {
        self.water().map(|_| self.contents.system.environment.water_motion(point, self.time()).surface)
    }

    /// Garrido's soft ground, if there is any.
    pub fn ground(&self) -> Option<&Ground> {
        self.contents.system.environment.ground.as_ref()
    }

    /// Sets or removes Garrido's soft ground.
    pub fn set_ground(&mut self, ground: impl Into<Option<Ground>>) -> Result<()> {
        self.change_environment("ground", |def| def.ground = ground.into())
    }

    /// The solver in use.
    pub fn solver(&self) -> Solver {
        self.contents.system.solver
    }

    /// Chooses the solver, at any time. If it cannot run what the world holds, the next step says so.
    pub fn set_solver(&mut self, solver: Solver) -> Result<()> {
        solver.check().about("solver", "")?;
        let system = &mut self.contents.system;
        if solver.kind != system.solver.kind {
            system.ropes.iter_mut().flatten().for_each(|rope| rope.state.history = Default::default());
            system.ropes.iter_mut().flatten().for_each(|rope| rope.leave_solids(|_| true));
            system.cached_contacts.clear();
        }
        system.solver = solver;
        Ok(())
    }

    /// How many threads a step may use.
    pub fn threads(&self) -> usize {
        self.pool.as_deref().map_or(1, ThreadPool::current_num_threads)
    }

    /// Gives the world threads of its own, up to 1024; 0 is one for each core. With 1, the default, it starts none.
    /// Results are the same to the bit on any number.
    pub fn set_threads(&mut self, threads: usize) -> Result<()> {
        check::require(threads <= MOST_THREADS, "threads", "must be at most 1024").about("world", "")?;
        let threads = if threads > 0 { threads } else { std::thread::available_parallelism().map_or(1, usize::from) };
        if threads != self.threads() {
            let builder =
                ThreadPoolBuilder::new().num_threads(threads).thread_name(|index| format!("ropewalk-{index}"));
            let pool = (threads > 1).then(|| builder.build()).transpose();
            let pool = pool.map_err(|error| Invalid::new("threads", format!("cannot be started: {error}")));
            self.pool = pool.about("world", "")?.map(Arc::new);
        }
        Ok(())
    }

    /// Lets each of the world's threads move itself to another processor when it wakes on the one that the calling
    /// thread is using. Its affinity is left as it was. This is off by default, and acts only on Linux.
    ///
    /// Some virtual machines wake a thread beside its waker, and a frame is over before they move it. A second thread
    /// then gains nothing without this. Leave it off if the host places its own threads.
    pub fn set_thread_migration(&mut self, allowed: bool) {
        self.contents.system.thread_migration = allowed;
    }

    /// Limits the SIMD instructions in use.
    pub fn set_simd(&mut self, simd: Simd) {
        let most_lanes = match simd {
            Simd::Best => usize::MAX,
            Simd::Bits256 => 4,
            Simd::Baseline => 1,
        };
        self.contents.system.level = rope_solvers::simd_level(most_lanes).into();
    }
}
