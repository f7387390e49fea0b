//! The records of format 2, which is the one that is written, and their conversions to and from a world's contents.

use std::borrow::Cow;

use crowd_core::Crowd;
use glam::{DMat3, DQuat, DVec3};
use rope_core::def::{
    self, Air, Bending, BodyDef, Drum, Ground, Invalid, JointDef, ObstacleDef, RopeDef, Solver, Water, check,
};
use rope_core::laws::environment::{Environment as WorkingEnvironment, EnvironmentDef};
use rope_core::time::{self, SolverStats};
use rope_core::{motion, rope};
use rope_solvers::model;
use rope_solvers::system::System;
use serde::{Deserialize, Serialize};

use super::common::{
    CachedContact, Collider, Drive, End, ExternalBody, PendingEvent, PinEntry, Pose, Registry, RigidMotion, SlipState,
    Track,
};
use super::convert::{Capture, Convert, field, literal, mirrored};
use crate::world;

mirrored! {
    Environment => EnvironmentDef {
        gravity: DVec3, up: DVec3, air: Option<Air>, water: Option<Water>, ground: Option<Ground>,
    }
    Properties => def::Properties {
        segment_length: f64, radius: f64, mass_per_length: f64, axial_stiffness: f64, axial_damping: f64,
        relative_damping: f64, bending_stiffness: f64, bending_damping: f64, flexion_damping: f64, twist_stiffness: f64,
        yield_curvature: Option<f64>, rest_curvature: f64, max_stretch: Option<f64>, max_flexion: Option<f64>,
        breaking_load: Option<f64>, compression: bool, friction: f64, volume_diameter: f64, normal_drag: f64,
        axial_drag: f64, added_mass: f64, axial_added_mass: f64, edgewise_stiffness: Option<f64>, bending_friction: f64,
        radial_stiffness: Option<f64>, min_bend_radius: Option<f64>,
    }
    Section => rope::Section { start: f64, properties: Properties }
    RopeModel => rope::RopeModel {
        first: Properties, later: Vec<Section>, bending: Bending, keep_shape: bool, collide: bool, self_collision: bool,
    }
    // There are many of these, so their names are short.
    Node => rope::Node {
        x as position: DVec3, v as velocity: DVec3, dx as last_displacement: DVec3, dv as last_velocity_change: DVec3,
        strain: f64, dstrain as last_strain_change: f64, tension: f64, intact: f64, rest: f64, label: u32,
        buried: bool,
    }
    JointState => rope::JointState { rest: DVec3, strain: DVec3, friction: DVec3 }
    MaterialFrame => rope::MaterialFrame { frame: DQuat, last_spin: f64, joint: JointState }
    ClampFrame => rope::ClampFrame { frame: DQuat, joint: JointState }
    Clamp => rope::Clamp {
        frames: [Option<ClampFrame>; 2], turn: Track, rotation: [DQuat; 2], max_torque: Option<f64>, swivel: DQuat,
    }
    SlidingNode => rope::SlidingNode {
        command: f64, driven: f64, max_speed: Option<f64>, max_acceleration: Option<f64>, brake: [Option<f64>; 2],
        speed: f64, state: SlipState, commands: Schedule, max_pull: Option<f64>, brakes: Schedule, loss: f64, inertia: f64,
        drum: Option<Drum>, velocity: [f64; 2], met: [bool; 2], arrival: Option<Arrival>,
    }
    Arrival => rope::Arrival { last: bool, speed: f64, position: DVec3 }
    WrapSide => rope::WrapSide { reach: DVec3, arc: f64, slack: f64 }
    Support => rope::Support { body: bool, slot: u32 }
    SlidingContact => rope::SlidingContact {
        support: Support, feature: u32, ridge: [DVec3; 2], sliding: SlidingNode, force: DVec3, friction: [f64; 2],
        slips: bool, idle: f64,
    }
    Wrap => rope::Wrap {
        node: usize, radius: f64, axis: DVec3, spoke: DVec3, angle: f64, sides: [WrapSide; 2], mounted: Option<DVec3>,
        contact: Option<SlidingContact>,
    }
    Pin => rope::Pin {
        key: u32, node: usize, drive: Drive, clamp: Option<Clamp>, sliding: Option<SlidingNode>, release: Option<f64>,
        force: Option<DVec3>, peak: Peak, max_force: Option<f64>,
    }
    Load => rope::Load {
        key: u32, node: usize, mass: f64, volume: f64, drag_area: f64, added_mass: f64, force: DVec3,
        sliding: Option<SlidingNode>,
    }
    StepHistory => time::StepHistory { last: f64, limit: Option<f64>, easy_steps: u8, first_order_steps: u8 }
    Tie => rope::Tie { pin: Option<u32>, last: bool }
    Gap => rope::Gap { tie: Tie, offset: DVec3, since: f64, jumped: Option<f64>, driven: bool }
    StartingPath => rope::StartingPath { points: Vec<DVec3>, arcs: Vec<f64>, marks: Vec<[f64; 2]> }
    RopeState => rope::RopeState {
        nodes: Vec<Node>, material_frames: Vec<MaterialFrame>, pins: Vec<Pin>, loads: Vec<Load>,
        wraps: Vec<Wrap>, extra_nodes: Option<i32>, surplus: f64, gaps: Vec<Gap>, path: Option<Box<StartingPath>>,
        applied_forces: Vec<(f64, DVec3)>, last_applied: [DVec3; 2], origin: f64, heading: DQuat, spared_until: f64,
        history: StepHistory, stats: SolverStats, peak: Peak, energy_bound: Option<f64>, next_label: u32,
        overbent: bool,
    }
    Body => model::Body {
        collider: Option<Collider>, pose: Pose, mass: f64, inertia: DMat3, velocity: [DVec3; 2],
        last_displacement: [DVec3; 2], last_velocity_change: [DVec3; 2], force: DVec3, applied: [DVec3; 2],
        last_applied: [DVec3; 2], drag: f64, added_mass: f64, load: [DVec3; 2], external: Option<ExternalBody>,
        history: StepHistory, stats: SolverStats, host_added_mass: DMat3, joints: Vec<Joint>,
        hand: Option<BodyHand>,
    }
    BodyHand => model::BodyHand { aim: [Pose; 2], limits: [Option<f64>; 2], load: [DVec3; 2] }
    Joint => model::Joint {
        key: u32, other: Option<u32>, hinge: bool, anchors: [DVec3; 2], axis: DVec3, rest: DQuat, range: Option<[f64; 2]>,
        speed: Option<f64>, speeds: Schedule, max_effort: Option<f64>, position: f64, velocity: f64, effort: f64,
        force: DVec3,
    }
    Obstacle => model::Obstacle { collider: Collider, motion: RigidMotion }
}

#[derive(Default, Serialize, Deserialize)]
pub struct Schedule(pub Vec<[f64; 2]>);

impl Capture<motion::Schedule> for Schedule {
    fn capture(schedule: &motion::Schedule) -> Self {
        Self(schedule.rows().to_vec())
    }
}

impl Convert<motion::Schedule> for Schedule {
    fn convert(self) -> Result<motion::Schedule, Invalid> {
        check::schedule("rows", None, &self.0).map(|()| motion::Schedule::new(&self.0))
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct Peak {
    pub force: f64,
    pub time: f64,
}

impl Capture<time::Peak> for Peak {
    fn capture(&time::Peak { force, time, .. }: &time::Peak) -> Self {
        Self { force, time }
    }
}

impl Convert<time::Peak> for Peak {
    fn convert(self) -> Result<time::Peak, Invalid> {
        Ok(time::Peak::new(self.force, self.time))
    }
}

#[derive(Serialize, Deserialize)]
pub struct Rope {
    pub model: RopeModel,
    pub state: RopeState,
}

impl Capture<rope::Rope> for Rope {
    fn capture(rope: &rope::Rope) -> Self {
        Self { model: Capture::capture(&rope.model), state: Capture::capture(&rope.state) }
    }
}

impl Convert<rope::Rope> for Rope {
    fn convert(self) -> Result<rope::Rope, Invalid> {
        rope::Rope::restore(self.model.convert()?, self.state.convert()?)
    }
}

/// The names, ids and descriptions of a world's things, by slot.
#[derive(Serialize, Deserialize)]
pub struct Registries {
    pub ropes: Registry<RopeDef>,
    pub pins: Registry<PinEntry>,
    pub loads: Registry<u32>,
    pub junctions: Registry<Option<f64>>,
    pub joints: Registry<(u32, JointDef)>,
    pub obstacles: Registry<ObstacleDef>,
    pub bodies: Registry<BodyDef>,
}

/// A whole world.
#[derive(Serialize, Deserialize)]
pub struct Contents<'a> {
    pub environment: Environment,
    pub solver: Solver,
    pub time: f64,
    pub time_error: f64,
    pub energy_removed: f64,
    pub ropes: Vec<Option<Box<Rope>>>,
    pub bodies: Vec<Option<Box<Body>>>,
    pub obstacles: Vec<Option<Obstacle>>,
    pub junctions: Vec<Option<Vec<End>>>,
    pub contacts: Vec<CachedContact>,
    pub registries: Registries,
    pub segments: usize,
    pub pending: Vec<PendingEvent>,
    /// A crowd keeps its own records.
    pub crowd: Option<Cow<'a, Crowd>>,
}

impl<'a> Contents<'a> {
    pub fn capture(from: &'a world::Contents) -> Self {
        let system = &from.system;
        Self {
            environment: Capture::capture(&system.environment.def()),
            solver: system.solver,
            time: system.time,
            time_error: system.time_error,
            energy_removed: system.energy_removed,
            ropes: Capture::capture(&system.ropes),
            bodies: Capture::capture(&system.bodies),
            obstacles: Capture::capture(&system.obstacles),
            junctions: Capture::capture(&system.junctions),
            contacts: Capture::capture(&system.cached_contacts),
            registries: Registries {
                ropes: Capture::capture(&from.ropes),
                pins: Capture::capture(&from.pins),
                loads: Capture::capture(&from.loads),
                junctions: Capture::capture(&from.junctions),
                joints: Capture::capture(&from.joints),
                obstacles: Capture::capture(&from.obstacles),
                bodies: Capture::capture(&from.bodies),
            },
            segments: from.segments,
            pending: Capture::capture(&from.pending),
            crowd: from.crowd.as_ref().map(Cow::Borrowed),
        }
    }
}

impl Convert<world::Contents> for Contents<'_> {
    fn convert(self) -> Result<world::Contents, Invalid> {
        let (mut system, names) = (System::default(), self.registries);
        system.environment = WorkingEnvironment::new(self.environment.convert()?)?;
        (system.solver, system.time, system.time_error) = (self.solver, self.time, self.time_error);
        system.energy_removed = self.energy_removed;
        system.ropes = self.ropes.convert()?;
        system.bodies = self.bodies.convert()?;
        system.obstacles = self.obstacles.convert()?;
        system.junctions = self.junctions.convert()?;
        system.cached_contacts = self.contacts.convert()?;
        let contents = world::Contents {
            system,
            ropes: names.ropes.convert()?,
            pins: names.pins.convert()?,
            loads: names.loads.convert()?,
            junctions: names.junctions.convert()?,
            joints: names.joints.convert()?,
            obstacles: names.obstacles.convert()?,
            bodies: names.bodies.convert()?,
            crowd: self.crowd.map(Cow::into_owned),
            segments: self.segments,
            pending: self.pending.convert()?,
        };
        contents.validate()?;
        Ok(contents)
    }
}
