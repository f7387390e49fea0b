//! Everything that the rope solvers act on, and the stages of a frame: commands, islands, solving, and parting.

mod escape;
mod islands;
mod processor;
mod settle;
pub mod share;
mod validate;

use fearless_simd::Level;
use rayon::ThreadPool;
use rope_core::def::{Solver, SolverKind};
use rope_core::laws::environment::Environment;
use rope_core::rope::Rope;
use rope_core::time::{Frame, Instant};

use self::islands::IslandBuilder;
pub use crate::integrators::Refusal;
use crate::integrators::{self, CoupledSolver, Inventory, Workspace};
use crate::model::{Body, CachedContact, Context, End, Island, Obstacle, Thing, filled};
use crate::tuning::scheduling::{COUPLED_NODE_COST, LONGEST_WINDOW, THREADED_NODES};

/// Ropes, solids and junctions, each in the slot that the world gave it.
#[derive(Clone, Default)]
pub struct System {
    /// Gravity, air, water and ground.
    pub environment: Environment,
    /// The method.
    pub solver: Solver,
    /// s.
    pub time: f64,
    /// What rounding has left out of `time`.
    pub time_error: f64,
    /// What the guards against gaining energy have taken out so far, J.
    pub energy_removed: f64,
    /// The ropes.
    pub ropes: Vec<Option<Box<Rope>>>,
    /// The bodies.
    pub bodies: Vec<Option<Box<Body>>>,
    /// The obstacles.
    pub obstacles: Vec<Option<Obstacle>>,
    /// The ends that each junction ties.
    pub junctions: Vec<Option<Vec<End>>>,
    /// The contacts at the end of the last step, sorted by pair.
    pub cached_contacts: Vec<CachedContact>,
    /// The SIMD level to use in place of the best that there is.
    pub level: Option<Level>,
    /// Whether a thread of the pool may move itself off the processor that the host is using.
    pub thread_migration: bool,
    eventful: bool,
    scratch: Scratch,
}

/// An island, with the memory that stays with it from frame to frame.
#[derive(Default)]
struct Job {
    island: Island,
    coupled: Option<Box<CoupledSolver>>,
    /// A coupled island as it was before the window, if it has neighbours.
    before: Island,
    /// Whether anything in it went farther than was forecast.
    escaped: bool,
    /// Whether a rope of the island failed, parted or met a stop.
    eventful: bool,
}

/// Memory that no result depends on.
#[derive(Default)]
struct Scratch {
    builder: IslandBuilder,
    jobs: Vec<Job>,
    workers: Vec<Workspace>,
}

impl Clone for Scratch {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Job {
    /// Takes its island through the window. It is `alone` if there is no other.
    fn run(&mut self, worker: &mut Workspace, context: &Context, alone: bool) {
        // Each rope's part in beginning and ending the frame is done here, on the thread that has it in its cache.
        if context.window.is_none_or(|[from, _]| from == 0.0) {
            self.island.ropes.iter_mut().for_each(|(_, rope)| rope.begin_frame());
        }
        // A coupled island looks for obstacles by itself, and the default solver watches its free ropes.
        let unwatched = if self.island.coupled { alone } else { context.solver.kind == SolverKind::Newton };
        let watched = !unwatched && !context.reaches.is_empty();
        if watched {
            self.remember();
        }
        self.advance(worker, context);
        self.escaped = !self.island.escaped.is_empty() || watched && self.has_escaped(context);
        if self.escaped && watched && !self.island.coupled {
            self.island.escaped.clone_from(&self.before.ropes);
        }
    }

    fn advance(&mut self, worker: &mut Workspace, context: &Context) {
        worker.advance(&mut self.island, &mut self.coupled, context);
        if context.window.is_none_or(|[_, to]| to == context.frame.length) {
            self.island.ropes.iter_mut().for_each(|(_, rope)| rope.finish_frame(&context.frame));
        }
        let arrived =
            |rope: &Rope| self.island.coupled && rope.state.sliding_fittings().any(|own| own.1.arrival.is_some());
        let mut ropes = self.island.ropes.iter();
        self.eventful = ropes.any(|(_, rope)| rope.state.stats.failed || rope.cache.extent.parted || arrived(rope));
    }
}

impl System {
    /// The present, as the start of the next frame.
    pub fn now(&self) -> Instant {
        Instant { time: self.time, share: 0.0, frame: 0.0 }
    }

    /// Whether the chosen solver can take a frame of `length` seconds.
    pub fn check(&self, length: f64) -> Result<(), Refusal> {
        let Self { solver, environment, ropes, bodies, junctions, .. } = self;
        integrators::check(&Inventory { solver, environment, ropes, bodies, junctions }, length)
    }

    /// Advances by a frame of `length` seconds, above zero, that [`check`](Self::check) has passed. Each rope's and
    /// body's `stats` then says how that went, and a rope's `extent` whether it parted.
    pub fn step(&mut self, length: f64, pool: Option<&ThreadPool>) {
        let frame = Frame { start: self.time, length };
        self.begin_frame();
        let windows = (length / LONGEST_WINDOW).ceil() as u32;
        let border =
            |window: u32| if window == windows { length } else { length * f64::from(window) / f64::from(windows) };
        for window in 0..windows {
            self.solve(frame, Some([border(window), border(window + 1)]), pool);
        }
        // Kahan's summation, so that 600 frames of 1/60 s are 10 s.
        let addend = length - self.time_error;
        let time = self.time + addend;
        (self.time_error, self.time) = ((time - self.time) - addend, time);
        self.move_obstacles();
        self.bodies.iter_mut().flatten().for_each(|body| body.finish_frame(length));
    }

    /// Ropes among which are all that failed, parted or met a stop in the last frame. Usually none.
    pub fn eventful_ropes(&self) -> impl Iterator<Item = (u32, &Rope)> {
        filled(if self.eventful { &self.ropes[..] } else { &[] }).map(|(slot, rope)| (slot, &**rope))
    }

    /// The first rope or body that the solver gave up on in the last frame.
    pub fn failure(&self) -> Option<Thing> {
        let rope = self.eventful_ropes().find(|(_, rope)| rope.state.stats.failed).map(|(slot, _)| Thing::Rope(slot));
        rope.or_else(|| filled(&self.bodies).find(|(_, body)| body.stats.failed).map(|(slot, _)| Thing::Body(slot)))
    }

    /// Drops what is remembered of the contacts of something that has gone or jumped.
    pub fn forget(&mut self, thing: Thing) {
        self.cached_contacts.retain(|cached| cached.pair.probe != thing && cached.pair.target != thing);
        let (from, to) = if let Thing::Rope(slot) = thing { (slot, slot + 1) } else { (0, self.ropes.len() as u32) };
        let ropes = self.ropes[from as usize..to as usize].iter_mut().flatten();
        ropes.for_each(|rope| {
            rope.leave_solids(|support| matches!(thing, Thing::Rope(_)) || Thing::from(support) == thing)
        });
    }

    fn begin_frame(&mut self) {
        self.eventful = false;
        self.bodies.iter_mut().flatten().for_each(|body| body.begin_frame(&self.environment));
    }

    fn move_obstacles(&mut self) {
        let end = Instant { share: 1.0, ..self.now() };
        self.obstacles.iter_mut().flatten().for_each(|obstacle| obstacle.motion.finish_frame(end));
    }

    /// Lends ropes and bodies to islands, solves those, and takes them back.
    fn solve(&mut self, frame: Frame, window: Option<[f64; 2]>, pool: Option<&ThreadPool>) {
        let mut scratch = std::mem::take(&mut self.scratch);
        let count = scratch.builder.plan(self, frame, window, &mut scratch.jobs);
        let jobs = &mut scratch.jobs[..count];
        let size = |job: &Job| {
            job.island.ropes.iter().map(|(_, rope)| rope.state.nodes.len()).sum::<usize>()
                * if job.island.coupled { COUPLED_NODE_COST } else { 1 }
        };
        let pool = pool.filter(|_| count > 1 && (count > 64 || jobs.iter().map(size).sum::<usize>() >= THREADED_NODES));
        let threads = pool.map_or(1, ThreadPool::current_num_threads).min(count.max(1));
        if scratch.workers.len() < threads {
            scratch.workers.resize_with(threads, Workspace::default);
        }
        let (environment, solver, level) = (&self.environment, &self.solver, self.level.unwrap_or_else(Level::new));
        let reaches = std::mem::take(&mut scratch.builder.reaches);
        let context = Context {
            environment,
            solver,
            obstacles: &self.obstacles,
            cached_contacts: &self.cached_contacts,
            frame,
            window,
            reaches: &reaches,
            level,
        };
        let workers = &mut scratch.workers[..threads];
        match pool {
            Some(pool) => {
                share::share(pool, self.thread_migration, jobs, workers, |job, worker| job.run(worker, &context, false))
            }
            None => jobs.iter_mut().for_each(|job| job.run(&mut workers[0], &context, count == 1)),
        }
        if jobs.iter().any(|job| job.escaped) {
            escape::retake(jobs, &mut scratch.builder, &mut workers[0], &context);
        }
        scratch.builder.reaches = reaches;
        self.cached_contacts.clear();
        for Job { island, eventful, .. } in jobs {
            self.eventful |= *eventful;
            self.energy_removed += std::mem::take(&mut island.energy_removed);
            island.ropes.drain(..).for_each(|(slot, rope)| self.ropes[slot as usize] = Some(rope));
            island.bodies.drain(..).for_each(|(slot, body)| self.bodies[slot as usize] = Some(body));
            self.cached_contacts.append(&mut island.cached_contacts);
        }
        self.cached_contacts.sort_unstable_by_key(|cached| cached.pair);
        self.scratch = scratch;
    }
}
