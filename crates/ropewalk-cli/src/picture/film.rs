//! What is kept of a run, to be drawn once its whole extent is known.
//!
//! Stills are taken 30 times a simulated second. Whenever they become too many or too large, every other one is dropped
//! and the interval doubles, so memory is bounded however long the run.

use ropewalk::crowd::{Behaviour, Crowd, Level, Walker};
use ropewalk::glam::{DQuat, DVec2, DVec3};
use ropewalk::{Event, PinView, RopeView, World};

use super::bounds::Interval;
use super::density::Density;
use crate::timeline::Timeline;

const STILLS_A_SECOND: f64 = 30.0;
/// A short run gets this many all the same, if it has the frames.
const FEWEST_STILLS: u64 = 60;
const MOST_STILLS: usize = 640;
const MOST_BYTES: usize = 128 << 20;
/// The most that are kept of one rope's segments, and of all walkers.
const MOST_SEGMENTS: usize = 2000;
const MOST_WALKERS: usize = 100_000;
/// The most places that are marked where a rope struck someone.
const MOST_STRIKES: usize = 500;

#[derive(Clone, Copy)]
pub struct Node {
    pub position: DVec3,
    /// The highest from here to the next node that is kept, N.
    pub tension: f64,
    /// The greatest over the same length, m.
    pub radius: f64,
}

/// What is kept of a rope.
pub struct Strand {
    pub nodes: Vec<Node>,
}

impl Strand {
    fn of(rope: RopeView) -> Self {
        let line = rope.center_line();
        let (last, stride) = (line.len() - 1, (line.len() - 1).div_ceil(MOST_SEGMENTS));
        let mut nodes: Vec<Node> = Vec::with_capacity(last / stride + 2);
        for (index, point) in line.enumerate() {
            let node = Node { position: point.position, tension: point.tension, radius: point.diameter / 2.0 };
            match nodes.last_mut() {
                Some(kept) if index % stride != 0 && index != last => {
                    (kept.tension, kept.radius) = (kept.tension.max(node.tension), kept.radius.max(node.radius));
                }
                _ => nodes.push(node),
            }
        }
        Self { nodes }
    }
}

pub struct Pin {
    pub position: DVec3,
    /// Whether it is a sheave or a winch.
    pub turns: bool,
    /// For a sheave with a radius: its axis, times that.
    pub wheel: Option<DVec3>,
}

impl Pin {
    fn of(pin: PinView) -> Self {
        let (def, wheel) = (pin.def(), pin.axis().map(|axis| axis * pin.def().radius));
        Self { position: pin.position(), turns: def.sheave || def.is_winch(), wheel }
    }
}

#[derive(Clone, Copy)]
pub struct Pose {
    pub position: DVec3,
    pub rotation: DQuat,
}

impl Pose {
    pub fn apply(&self, point: DVec3) -> DVec3 {
        self.position + self.rotation * point
    }
}

/// What is kept of a walker.
pub struct Figure {
    pub position: DVec2,
    pub heading: f32,
    pub radius: f32,
    pub level: Level,
    /// Counting from 0.
    pub team: u32,
}

/// One moment. Loads, bodies, obstacles and doors are in the world's order, which a run does not change.
pub struct Still {
    pub time: f64,
    /// The lowest and highest, over the frames since the still before, of the highest tension in any rope.
    pub tension: Interval,
    pub strands: Vec<Strand>,
    /// Those that hold.
    pub pins: Vec<Pin>,
    pub loads: Vec<DVec3>,
    pub bodies: Vec<Pose>,
    pub obstacles: Vec<Pose>,
    pub walkers: Vec<Figure>,
    pub open_doors: Vec<bool>,
    /// Each vehicle's outline.
    pub vehicles: Vec<Vec<Vec<DVec2>>>,
    /// Where ropes have struck walkers so far.
    pub strikes: Vec<DVec3>,
    /// How many walkers are on the floor, of which `walkers` may be only some.
    pub walker_count: usize,
    /// The sum of the shares of their speed that they are losing.
    pub hindrance: f64,
}

impl Still {
    fn take(time: f64, tension: Interval, world: &World) -> Self {
        let pins = world.pins().filter(|pin| pin.is_holding());
        let bodies = world.bodies().map(|body| body.state());
        let obstacles = world.obstacles();
        Self {
            time,
            tension,
            strands: world.ropes().map(Strand::of).collect(),
            pins: pins.map(Pin::of).collect(),
            loads: world.loads().map(|load| load.position()).collect(),
            bodies: bodies.map(|state| Pose { position: state.position, rotation: state.rotation }).collect(),
            obstacles: obstacles.map(|solid| Pose { position: solid.position(), rotation: solid.rotation() }).collect(),
            walkers: world.crowd().map(figures).unwrap_or_default(),
            open_doors: world.crowd().into_iter().flat_map(Crowd::doors).map(|door| door.open).collect(),
            vehicles: world.crowd().into_iter().flat_map(Crowd::vehicles).map(|vehicle| vehicle.outline()).collect(),
            strikes: Vec::new(),
            walker_count: world.crowd().map_or(0, Crowd::walker_count),
            hindrance: world.crowd().map_or(0.0, hindrance),
        }
    }

    fn bytes(&self) -> usize {
        let strands = self.strands.iter().map(|strand| size_of::<Strand>() + size_of_val(&strand.nodes[..]));
        let points = size_of_val(&self.pins[..]) + size_of_val(&self.loads[..]) + size_of_val(&self.walkers[..]);
        let poses = size_of_val(&self.bodies[..]) + size_of_val(&self.obstacles[..]);
        strands.sum::<usize>() + points + poses + size_of_val(&self.open_doors[..])
    }

    /// Those of all its ropes.
    pub fn nodes(&self) -> impl Iterator<Item = &Node> + Clone {
        self.strands.iter().flat_map(|strand| &strand.nodes)
    }

    /// Where its ropes and bodies are.
    pub fn points(&self) -> impl Iterator<Item = DVec3> + Clone {
        self.nodes().map(|node| node.position).chain(self.bodies.iter().map(|pose| pose.position))
    }
}

fn figures(crowd: &Crowd) -> Vec<Figure> {
    let stride = crowd.walker_count().div_ceil(MOST_WALKERS) as u64;
    let shown = crowd.walkers().filter(|walker| walker.number % stride == 0);
    let figure = |walker: Walker| Figure {
        position: walker.position,
        heading: walker.heading as f32,
        radius: walker.radius as f32,
        level: walker.level,
        team: walker.team.to_bits() as u32 - 1,
    };
    shown.map(figure).collect()
}

fn hindrance(crowd: &Crowd) -> f64 {
    let going = crowd.walkers().filter(|walker| !matches!(walker.behaviour, Behaviour::Arrived | Behaviour::Delayed));
    going.map(|walker| (1.0 - walker.velocity.length() / walker.speed).max(0.0)).sum()
}

pub struct Film {
    /// At least one.
    pub stills: Vec<Still>,
    pub density: Option<Density>,
    /// The names of doors and stairs, with the times at which people passed them, if those are to be charted.
    pub counts: Vec<(String, Vec<f64>)>,
    strikes: Vec<DVec3>,
    timeline: Timeline,
    /// Frames from one still to the next.
    stride: u64,
    /// The last frame that was watched.
    frame: u64,
    /// As [`Still::tension`], for the next still.
    tension: Interval,
    bytes: usize,
}

impl Film {
    pub fn start(timeline: Timeline, world: &World) -> Self {
        let density = world.crowd().map(Density::new);
        let stride =
            timeline.frames_in(1.0 / STILLS_A_SECOND).min((timeline.last - timeline.first) / FEWEST_STILLS).max(1);
        let mut film = Self {
            stills: Vec::new(),
            density,
            counts: Vec::new(),
            strikes: Vec::new(),
            timeline,
            stride,
            frame: 0,
            tension: Interval::EMPTY,
            bytes: 0,
        };
        film.watch(timeline.first, world);
        film
    }

    pub fn watch(&mut self, frame: u64, world: &World) {
        let highest = world.ropes().flat_map(|rope| rope.tensions()).fold(0.0, f64::max);
        (self.frame, self.tension) = (frame, self.tension.with(highest));
        let strikes = world.events().iter().filter_map(|event| match *event {
            Event::Struck { position, .. } => Some(position),
            _ => None,
        });
        self.strikes.extend(strikes.take(MOST_STRIKES - self.strikes.len()));
        let passed = frame - self.timeline.first;
        if let Some((density, crowd)) = self.density.as_mut().zip(world.crowd())
            && passed.is_multiple_of(self.timeline.frames_in(Density::INTERVAL))
        {
            density.add(crowd);
        }
        if passed.is_multiple_of(self.stride) {
            self.take(world);
            if self.stills.len() > MOST_STILLS || self.bytes > MOST_BYTES && self.stills.len() > 2 {
                self.thin();
            }
        }
    }

    /// Makes the last frame a still.
    pub fn finish(&mut self, world: &World) {
        if self.stills.last().is_none_or(|still| still.time < self.timeline.time(self.frame)) {
            self.take(world);
        }
    }

    fn take(&mut self, world: &World) {
        let still =
            Still::take(self.timeline.time(self.frame), std::mem::replace(&mut self.tension, Interval::EMPTY), world);
        let still = Still { strikes: self.strikes.clone(), ..still };
        self.bytes += still.bytes();
        self.stills.push(still);
    }

    /// Drops every other still, and hands its range of tension on to the next.
    fn thin(&mut self) {
        let mut keep = false;
        self.stills.retain_mut(|still| {
            keep = !keep;
            still.tension = still.tension.join(self.tension);
            self.tension = if keep { Interval::EMPTY } else { still.tension };
            keep
        });
        self.bytes = self.stills.iter().map(Still::bytes).sum();
        self.stride *= 2;
    }

    /// The first and last times.
    pub fn span(&self) -> (f64, f64) {
        (self.timeline.time(self.timeline.first), self.timeline.time(self.frame))
    }
}

#[cfg(test)]
mod tests {
    use ropewalk::{At, Material, PinDef, RopeDef, Scene};

    use super::*;

    #[test]
    fn a_long_run_keeps_few_evenly_spaced_stills_and_its_peak() {
        let (mut scene, mut world) = (Scene::default(), World::new());
        scene.duration = 200.0;
        let rope = RopeDef::new([DVec3::ZERO, DVec3::X], 0.01).material(Material::Nylon).segments(2);
        let rope = world.add_rope(rope).unwrap();
        world.add_pin(PinDef::new(rope, At::Start)).unwrap();
        let (mut film, mut peak) = (Film::start(Timeline::new(&scene, 0.0).unwrap(), &world), 0.0);
        for frame in 1..=scene.frames() {
            world.step(1.0 / 60.0).unwrap();
            film.watch(frame, &world);
            peak = world.rope(rope).unwrap().tensions().fold(peak, f64::max);
        }
        assert!((MOST_STILLS / 2..=MOST_STILLS).contains(&film.stills.len()));
        assert!(film.stills.array_windows().all(|[a, b]| (b.time - a.time - film.stills[1].time).abs() < 1e-9));
        assert_eq!(film.stills.iter().map(|still| still.tension.high).fold(0.0, f64::max), peak);
    }
}
