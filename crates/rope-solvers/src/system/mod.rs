//! Everything that the rope solvers act on, and the flow of a frame: commands, grouping, solving, and parting.

mod plan;
mod processor;
mod reach;
mod restore;
mod share;

use fearless_simd::Level;
use rayon::ThreadPool;

use rope_core::def::{Solver, SolverKind};
use rope_core::environment::Environment;
use rope_core::motion::{Frame, Moment};
use rope_core::pace::Pace;
use rope_core::rope::Rope;
use serde::{Deserialize, Serialize};

use self::plan::Planner;
use crate::group::{Context, Group};
use crate::island::Island;
use crate::solid::{Body, Obstacle};
use crate::touch::{Thing, Touch};
use crate::{ceiling, newton, papers};

/// A frame is cut into windows of at most this many seconds, and things are grouped anew for each.
const LONGEST_WINDOW: f64 = 1.0 / 29.0;
/// Below this many nodes, waking other threads costs more than it saves. A coupled node counts ten times.
const THREADED_NODES: usize = 1000;

/// An end of a rope.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct End {
    /// The rope's slot.
    pub rope: u32,
    /// Whether it is the rope's end, and not its start.
    pub last: bool,
}

impl End {
    /// Its node in `rope`.
    pub fn node(self, rope: &Rope) -> usize {
        if self.last { rope.segments() } else { 0 }
    }
}

/// Why the chosen solver will not take a frame.
#[derive(Clone, Debug)]
pub struct Refusal {
    /// The rope or body that it cannot handle.
    pub thing: Thing,
    /// The rest of a sentence that begins with the thing's name. It says that `newton` would do.
    pub reason: String,
}

/// Ropes, solids and junctions, each in the slot that the world gave it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct System {
    /// Gravity, air, water and ground.
    pub environment: Environment,
    /// The method.
    pub solver: Solver,
    /// s.
    pub time: f64,
    /// What rounding has left out of `time`.
    time_error: f64,
    /// The ropes.
    pub ropes: Vec<Option<Box<Rope>>>,
    /// The bodies.
    pub bodies: Vec<Option<Box<Body>>>,
    /// The obstacles.
    pub obstacles: Vec<Option<Obstacle>>,
    /// The ends that each junction ties.
    pub junctions: Vec<Option<Vec<End>>>,
    /// The contacts at the end of the last step, sorted by pair.
    pub touches: Vec<Touch>,
    /// The SIMD level to use in place of the best that there is.
    #[serde(skip)]
    pub level: Option<Level>,
    #[serde(skip)]
    eventful: bool,
    #[serde(skip)]
    scratch: Scratch,
}

/// A group, with the memory that stays with it from frame to frame.
#[derive(Default)]
struct Job {
    group: Group,
    island: Option<Box<Island>>,
    /// Whether a rope of the group failed or parted.
    eventful: bool,
}

/// One thread's memory.
#[derive(Default)]
struct Worker {
    newton: newton::Scratch,
    papers: papers::Scratch,
}

/// Memory that no result depends on.
#[derive(Default)]
struct Scratch {
    planner: Planner,
    jobs: Vec<Job>,
    workers: Vec<Worker>,
}

impl Clone for Scratch {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// The filled slots of a list, with their numbers.
pub fn filled<T>(slots: &[Option<T>]) -> impl Iterator<Item = (u32, &T)> + Clone {
    (0..).zip(slots).filter_map(|(slot, item)| Some((slot, item.as_ref()?)))
}

impl Job {
    fn run(&mut self, worker: &mut Worker, context: &Context) {
        // Each rope's part in beginning and ending the frame is done here, on the thread that has it in its cache.
        let [from, to] = context.window.unwrap_or([0.0, context.frame.length]);
        if from == 0.0 {
            self.group.ropes.iter_mut().for_each(|(_, rope)| rope.begin_frame());
        }
        ceiling::set(&mut self.group, context);
        if context.solver.kind != SolverKind::Newton {
            worker.papers.advance(&mut self.group, context);
        } else if self.group.coupled {
            self.island.get_or_insert_default().advance(&mut self.group, context);
        } else {
            worker.newton.advance(&mut self.group.ropes, context);
            ceiling::enforce(&mut self.group, context);
        }
        if to == context.frame.length {
            self.group.ropes.iter_mut().for_each(|(_, rope)| rope.finish_frame(&context.frame));
        }
        self.eventful = self.group.ropes.iter().any(|(_, rope)| rope.effort.failed || rope.extent.parted);
    }
}

impl System {
    /// The present, as the start of the next frame.
    pub fn now(&self) -> Moment {
        Moment { time: self.time, share: 0.0, frame: 0.0 }
    }

    /// Whether the chosen solver can take a frame of `length` seconds.
    pub fn check(&self, length: f64) -> Result<(), Refusal> {
        if self.solver.kind == SolverKind::Newton { Ok(()) } else { papers::check(self, length) }
    }

    /// Advances by a frame of `length` seconds, above zero, that [`check`](Self::check) has passed. Each rope's and
    /// body's `effort` then says how that went, and a rope's `extent` whether it parted.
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

    /// Brings everything to static equilibrium, with `newton` whatever the solver. On failure, returns what did not
    /// come to rest, and leaves all as it was.
    pub fn settle(&mut self, pool: Option<&ThreadPool>) -> Result<(), Thing> {
        let mut calm = self.clone();
        (calm.environment, calm.solver) = (self.environment.calmed(), Solver::default());
        calm.ropes.iter_mut().flatten().for_each(|rope| rope.stop());
        calm.bodies.iter_mut().flatten().for_each(|body| body.stop());
        let frame = Frame { start: self.time, length: f64::INFINITY };
        calm.begin_frame();
        calm.solve(frame, None, pool);
        if let Some(thing) = calm.failure() {
            return Err(thing);
        }
        calm.move_obstacles();
        calm.ropes.iter_mut().flatten().for_each(|rope| rope.pace = Pace::default());
        (self.ropes, self.bodies, self.obstacles, self.touches) =
            (calm.ropes, calm.bodies, calm.obstacles, calm.touches);
        Ok(())
    }

    /// Ropes among which are all that failed or parted in the last frame. Usually none.
    pub fn eventful_ropes(&self) -> impl Iterator<Item = (u32, &Rope)> {
        filled(if self.eventful { &self.ropes[..] } else { &[] }).map(|(slot, rope)| (slot, &**rope))
    }

    /// The first rope or body that the solver gave up on in the last frame.
    pub fn failure(&self) -> Option<Thing> {
        let rope = self.eventful_ropes().find(|(_, rope)| rope.effort.failed).map(|(slot, _)| Thing::Rope(slot));
        rope.or_else(|| filled(&self.bodies).find(|(_, body)| body.effort.failed).map(|(slot, _)| Thing::Body(slot)))
    }

    /// Drops what is remembered of the contacts of something that has gone or jumped.
    pub fn forget(&mut self, thing: Thing) {
        self.touches.retain(|touch| touch.pair.probe != thing && touch.pair.target != thing);
    }

    fn begin_frame(&mut self) {
        self.eventful = false;
        self.bodies.iter_mut().flatten().for_each(|body| body.begin_frame(&self.environment));
    }

    fn move_obstacles(&mut self) {
        let end = Moment { share: 1.0, ..self.now() };

        self.obstacles.iter_mut().flatten().for_each(|obstacle| obstacle.finish_frame(end));
    }

    /// Lends ropes and bodies to groups, solves those, and takes them back.
    fn solve(&mut self, frame: Frame, window: Option<[f64; 2]>, pool: Option<&ThreadPool>) {
        let mut scratch = std::mem::take(&mut self.scratch);
        let count = scratch.planner.plan(self, frame, window, &mut scratch.jobs);
        let jobs = &mut scratch.jobs[..count];
        let size = |job: &Job| {
            job.group.ropes.iter().map(|(_, rope)| rope.nodes.len()).sum::<usize>()
                * if job.group.coupled { 10 } else { 1 }
        };
        let pool = pool.filter(|_| count > 1 && (count > 64 || jobs.iter().map(size).sum::<usize>() >= THREADED_NODES));
        let threads = pool.map_or(1, ThreadPool::current_num_threads).min(count.max(1));
        if scratch.workers.len() < threads {
            scratch.workers.resize_with(threads, Worker::default);
        }
        let (environment, solver, level) = (&self.environment, &self.solver, self.level.unwrap_or_else(Level::new));
        let context =
            Context { environment, solver, obstacles: &self.obstacles, touches: &self.touches, frame, window, level };
        let workers = &mut scratch.workers[..threads];
        match pool {
            Some(pool) => share::share(pool, jobs, workers, |job, worker| job.run(worker, &context)),
            None => jobs.iter_mut().for_each(|job| job.run(&mut workers[0], &context)),
        }
        self.touches.clear();
        for Job { group, eventful, .. } in jobs {
            self.eventful |= *eventful;
            group.ropes.drain(..).for_each(|(slot, rope)| self.ropes[slot as usize] = Some(rope));
            group.bodies.drain(..).for_each(|(slot, body)| self.bodies[slot as usize] = Some(body));
            self.touches.append(&mut group.touches);
        }
        self.touches.sort_unstable_by_key(|touch| touch.pair);
        self.scratch = scratch;
    }
}
