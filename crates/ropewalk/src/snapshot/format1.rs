//! The records of format 1, and their conversion to format 2. The format is released, so the records must never change.
//! The conversion drops nothing.

use std::borrow::Cow;

use crowd_core::Crowd;
use glam::{DMat3, DQuat, DVec3};
use rope_core::def::{Air, Bending, BodyDef, Ground, Invalid, ObstacleDef, RopeDef, Solver, Water};
use rope_core::time::SolverStats;
use serde::Deserialize;

use super::common::{
    CachedContact, Collider, Drive, End, Entry, ExternalBody, PendingEvent, PinEntry, Pose, Registry, RigidMotion,
    SlipState, Track,
};
use super::convert::{Convert, field, frozen};
use super::format2 as next;

frozen! {
    Environment => next::Environment { gravity: DVec3, air: Option<Air>, water: Option<Water>, ground: Option<Ground> }
    Figures => next::Properties {
        radius: f64, mass_per_length: f64, axial_stiffness: f64, axial_damping: f64, relative_damping: f64,
        bending_stiffness: f64, bending_damping: f64, flexion_damping: f64, twist_stiffness: f64,
        yield_curvature: Option<f64>, max_stretch: Option<f64>, max_flexion: Option<f64>, breaking_load: Option<f64>,
        compression: bool, friction: f64, volume_diameter: f64, normal_drag: f64, axial_drag: f64, added_mass: f64,
        axial_added_mass: f64,
    }
    Node => next::Node {
        position as x: DVec3, velocity as v: DVec3, moved as dx: DVec3, gained as dv: DVec3, strain: f64,
        strained as dstrain: f64, tension: f64, intact: f64, rest: f64, label: u32,
    }
    JointState => next::JointState { rest: DVec3, strain: DVec3 }
    Section => next::MaterialFrame { frame: DQuat, spun as last_spin: f64, bend as joint: JointState }
    Jaw => next::ClampFrame { frame: DQuat, bend as joint: JointState }
    Clamp => next::Clamp { jaws as frames: [Option<Jaw>; 2], turn: Track, rotation: [DQuat; 2] }
    Flow => next::SlidingNode {
        command: f64, driven: f64, max_speed: Option<f64>, max_acceleration: Option<f64>, brake: [Option<f64>; 2],
        speed: f64, state: SlipState,
    }
    Hold => next::Pin {
        key: u32, node: usize, drive: Drive, clamp: Option<Clamp>, flow as sliding: Option<Flow>, release: Option<f64>,
        force: Option<DVec3>,
    }
    Weight => next::Load {
        key: u32, node: usize, mass: f64, volume: f64, drag_area: f64, added_mass: f64, force: DVec3,
        flow as sliding: Option<Flow>,
    }
    Pace => next::StepHistory { last: f64, limit: Option<f64>, calm as easy_steps: u8, jolted as first_order_steps: u8 }
    Body => next::Body {
        form as collider: Option<Collider>, pose: Pose, mass: f64, inertia: DMat3, velocity: [DVec3; 2],
        moved as last_displacement: [DVec3; 2], gained as last_velocity_change: [DVec3; 2], force: DVec3,
        push as applied: [DVec3; 2], pushed as last_applied: [DVec3; 2], drag: f64, added_mass: f64, load: [DVec3; 2],
        guest as external: Option<ExternalBody>, pace as history: Pace, effort as stats: SolverStats,
    }
}

#[derive(Deserialize)]
struct Obstacle {
    form: Collider,
    pose: Pose,
    target: Pose,
    track: Track,
}

impl Convert<next::Obstacle> for Obstacle {
    fn convert(self) -> Result<next::Obstacle, Invalid> {
        let Self { form, pose, target, track } = self;
        Ok(next::Obstacle { collider: form, motion: RigidMotion { pose, target, track, spin: None } })
    }
}

#[derive(Deserialize)]
struct Properties {
    #[serde(flatten)]
    figures: Figures,
    bending: Bending,
    collide: bool,
    self_collision: bool,
}

#[derive(Deserialize)]
struct Rope {
    properties: Properties,
    nodes: Vec<Node>,
    sections: Vec<Section>,
    holds: Vec<Hold>,
    weights: Vec<Weight>,
    pushes: Vec<(f64, DVec3)>,
    pushed: [DVec3; 2],
    nominal: f64,
    origin: f64,
    heading: DQuat,
    spared_until: f64,
    pace: Pace,
    effort: SolverStats,
    #[serde(default)]
    ceiling: Option<f64>,
    next_label: u32,
}

impl Convert<next::Rope> for Rope {
    fn convert(self) -> Result<next::Rope, Invalid> {
        let Properties { figures, bending, collide, self_collision } = self.properties;
        let first = next::Properties { segment_length: self.nominal, ..figures.convert()? };
        let state = next::RopeState {
            nodes: self.nodes.convert()?,
            material_frames: self.sections.convert()?,
            pins: self.holds.convert()?,
            loads: self.weights.convert()?,
            applied_forces: self.pushes,
            last_applied: self.pushed,
            origin: self.origin,
            heading: self.heading,
            spared_until: self.spared_until,
            history: self.pace.convert()?,
            stats: self.effort,
            energy_bound: self.ceiling,
            next_label: self.next_label,
            ..Default::default()
        };
        Ok(next::Rope {
            model: next::RopeModel { first, bending, collide, self_collision, ..Default::default() },
            state,
        })
    }
}

#[derive(Deserialize)]
struct System {
    environment: Environment,
    solver: Solver,
    time: f64,
    time_error: f64,
    ropes: Vec<Option<Box<Rope>>>,
    bodies: Vec<Option<Box<Body>>>,
    obstacles: Vec<Option<Obstacle>>,
    junctions: Vec<Option<Vec<End>>>,
    touches: Vec<CachedContact>,
}

/// A whole world.
#[derive(Deserialize)]
pub struct Contents {
    system: System,
    ropes: Registry<RopeDef>,
    pins: Registry<PinEntry>,
    loads: Registry<u32>,
    junctions: Registry<()>,
    obstacles: Registry<ObstacleDef>,
    bodies: Registry<BodyDef>,
    crowd: Option<Crowd>,
    segments: usize,
    pending: Vec<PendingEvent>,
}

impl Convert<next::Contents<'static>> for Contents {
    fn convert(self) -> Result<next::Contents<'static>, Invalid> {
        let Self { system, ropes, pins, loads, junctions, obstacles, bodies, crowd, segments, pending } = self;
        let mut states: Vec<Option<Box<next::Rope>>> = system.ropes.convert()?;
        // Format 1 has a rope's shape at rest only in its joints and in its description.
        for (rope, entry) in states.iter_mut().zip(&ropes.entries) {
            if let (Some(rope), Some((_, def))) = (rope, &entry.item) {
                (rope.model.keep_shape, rope.model.first.rest_curvature) = (def.keep_shape, def.rest_curvature);
            }
        }
        let mut bodies_now: Vec<Option<Box<next::Body>>> = system.bodies.convert()?;
        bodies_now.iter_mut().flatten().for_each(|body| body.host_added_mass = DMat3::ZERO);
        let fixed =
            |Entry { generation, item }: Entry<()>| Entry { generation, item: item.map(|(name, ())| (name, None)) };
        let junctions = Registry { entries: junctions.entries.into_iter().map(fixed).collect(), free: junctions.free };
        let joints = Registry { entries: Vec::new(), free: Vec::new() };
        Ok(next::Contents {
            environment: next::Environment { up: DVec3::Y, ..system.environment.convert()? },
            solver: system.solver,
            time: system.time,
            time_error: system.time_error,
            energy_removed: 0.0,
            ropes: states,
            bodies: bodies_now,
            obstacles: system.obstacles.convert()?,
            junctions: system.junctions,
            contacts: system.touches,
            registries: next::Registries { ropes, pins, loads, junctions, joints, obstacles, bodies },
            segments,
            pending,
            crowd: crowd.map(Cow::Owned),
        })
    }
}
