//! The records that formats 1 and 2 share. Format 1 is released, so these are frozen: a later format may add a variant
//! to an enum here, and for any other change declares a record of its own.

use std::sync::Arc;

use glam::{DQuat, DVec3};
use rope_core::def::{Id, Invalid, PinDef, check};
use rope_core::{motion, rope};
use rope_solvers::model;
use serde::{Deserialize, Serialize};

use super::convert::{Capture, Convert, field, literal, mirrored, mirrored_enum, unchanged};
use crate::world::{self, registry};

mirrored! {
    Pose => rope_contact::Pose { position: DVec3, rotation: DQuat }
    Collider => model::Collider { shape: Shape, tilt: DQuat, friction: f64, restitution: f64 }
    Part => rope_contact::Part { pose: Pose, shape: Shape }
    Steered => motion::Steered { from: DVec3, to: DVec3, velocity: DVec3, last_frame: f64 }
    Orbit => motion::Orbit {
        center: DVec3, axis: DVec3, spoke: DVec3, since: f64, ramp: f64, speed: [f64; 2], radius: [f64; 2],
    }
    Spinning => motion::Spinning { orbit: Orbit, from: Pose }
    RigidMotion => motion::RigidMotion { pose: Pose, target: Pose, track: Track, spin: Option<Spinning> }
    Rider => motion::Rider { obstacle: u32, offset: DVec3, boarded: DQuat, motion: RigidMotion }
    End => model::End { rope: u32, last: bool }
    Pair => model::Pair { probe: Thing, part: u32, segment: bool, target: Thing, feature: u32 }
    CachedContact => model::CachedContact {
        pair: Pair, point: DVec3, normal: DVec3, force: DVec3, stiffness: f64, slip: DVec3, allowance: f64,
    }
    ExternalBody => model::ExternalBody {
        velocity: [DVec3; 2], acceleration: [DVec3; 2], unexplained: [DVec3; 2], response: [DVec3; 2], unchecked: f64,
    }
    PinEntry => world::PinEntry { rope: u32, def: PinDef, released: Option<DVec3> }
}

mirrored_enum!(Thing => model::Thing { Seabed, Rope(u32), Body(u32), Obstacle(u32) });
mirrored_enum!(SlipState => rope::SlipState { Held, Slipping(usize), Stopped(usize) });
unchanged!(Pose, Collider, End, CachedContact, ExternalBody, SlipState, Track, Drive);

#[derive(Default, Serialize, Deserialize)]
pub struct Track {
    pub rows: Vec<[f64; 4]>,
}

impl Capture<motion::Track> for Track {
    fn capture(track: &motion::Track) -> Self {
        Self { rows: track.rows().to_vec() }
    }
}

impl Convert<motion::Track> for Track {
    fn convert(self) -> Result<motion::Track, Invalid> {
        check::rows("track", &self.rows)?;
        Ok(motion::Track::new(self.rows))
    }
}

#[derive(Serialize, Deserialize)]
pub enum Drive {
    Steered(Steered),
    Track(Track),
    Orbit(Orbit),
    Body { body: u32, offset: DVec3 },
    Riding(Box<Rider>),
    Junction(u32),
}

impl Default for Drive {
    fn default() -> Self {
        Self::Steered(Steered::default())
    }
}

impl Capture<motion::Drive> for Drive {
    fn capture(drive: &motion::Drive) -> Self {
        match drive {
            motion::Drive::Steered(point) => Self::Steered(Capture::capture(point)),
            motion::Drive::Track(track) => Self::Track(Capture::capture(track)),
            motion::Drive::Orbit(orbit) => Self::Orbit(Capture::capture(orbit)),
            motion::Drive::Riding(rider) => Self::Riding(Capture::capture(rider)),
            &motion::Drive::Junction(slot) => Self::Junction(slot),
            &motion::Drive::Body { body, offset } => Self::Body { body, offset },
        }
    }
}

impl Convert<motion::Drive> for Drive {
    fn convert(self) -> Result<motion::Drive, Invalid> {
        Ok(match self {
            Self::Steered(point) => motion::Drive::Steered(point.convert()?),
            Self::Track(track) if track.rows.is_empty() => return Err(Invalid::new("track", "of a pin has no rows")),
            Self::Track(track) => motion::Drive::Track(track.convert()?),
            Self::Orbit(orbit) => motion::Drive::Orbit(orbit.convert()?),
            Self::Riding(rider) => motion::Drive::Riding(rider.convert()?),
            Self::Junction(slot) => motion::Drive::Junction(slot),
            Self::Body { body, offset } => motion::Drive::Body { body, offset },
        })
    }
}

#[derive(Serialize, Deserialize)]
pub struct Mesh {
    pub vertices: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
}

#[derive(Default, Serialize, Deserialize)]
pub enum Shape {
    #[default]
    Plane,
    Sphere {
        radius: f64,
    },
    Box {
        half: DVec3,
        rounding: f64,
    },
    Capsule {
        half_length: f64,
        radius: f64,
    },
    Cylinder {
        half_length: f64,
        radius: f64,
    },
    Mesh(Mesh),
    Compound(Vec<Part>),
}

impl Capture<rope_contact::Shape> for Shape {
    fn capture(shape: &rope_contact::Shape) -> Self {
        use rope_contact::Shape as Working;
        match *shape {
            Working::Plane => Self::Plane,
            Working::Sphere { radius } => Self::Sphere { radius },
            Working::Box { half, rounding } => Self::Box { half, rounding },
            Working::Capsule { half_length, radius } => Self::Capsule { half_length, radius },
            Working::Cylinder { half_length, radius } => Self::Cylinder { half_length, radius },
            Working::Compound(ref compound) => Self::Compound(compound.parts().iter().map(Capture::capture).collect()),
            Working::Mesh(ref mesh) => {
                Self::Mesh(Mesh { vertices: mesh.vertices().to_vec(), triangles: mesh.triangles().to_vec() })
            }
        }
    }
}

impl Convert<rope_contact::Shape> for Shape {
    fn convert(self) -> Result<rope_contact::Shape, Invalid> {
        use rope_contact::Shape as Working;
        let (shape, sizes) = match self {
            Self::Plane => (Working::Plane, [0.0; 2]),
            Self::Sphere { radius } => (Working::Sphere { radius }, [radius; 2]),
            Self::Box { half, rounding } => {
                (Working::Box { half, rounding }, [half.min_element() - rounding, rounding])
            }
            Self::Capsule { half_length, radius } => (Working::Capsule { half_length, radius }, [half_length, radius]),
            Self::Cylinder { half_length, radius } => {
                (Working::Cylinder { half_length, radius }, [half_length, radius])
            }
            Self::Compound(parts) => {
                let compound = rope_contact::Compound::new(parts.convert()?);
                (
                    Working::Compound(Arc::new(compound.ok_or_else(|| Invalid::new("parts", "make no compound"))?)),
                    [0.0; 2],
                )
            }
            Self::Mesh(Mesh { vertices, triangles }) => {
                let mesh = rope_contact::Mesh::new(vertices, triangles);
                let mesh = mesh.map_err(|error| Invalid::new("triangles", format!("make no mesh: {error}")))?;
                (Working::Mesh(Arc::new(mesh)), [0.0; 2])
            }
        };
        sizes.into_iter().try_for_each(|size| check::not_negative("size", size))?;
        Ok(shape)
    }
}

#[derive(Serialize, Deserialize)]
pub enum PendingEvent {
    Parted { pieces: [u32; 2], distance: f64, position: DVec3, cut: bool },
    Released { pin: u32 },
}

impl Capture<world::PendingEvent> for PendingEvent {
    fn capture(event: &world::PendingEvent) -> Self {
        match *event {
            world::PendingEvent::Parted { pieces, distance, position, cut } => {
                Self::Parted { pieces, distance, position, cut }
            }
            world::PendingEvent::Released { pin } => Self::Released { pin },
        }
    }
}

impl Convert<world::PendingEvent> for PendingEvent {
    fn convert(self) -> Result<world::PendingEvent, Invalid> {
        Ok(match self {
            Self::Parted { pieces, distance, position, cut } => {
                world::PendingEvent::Parted { pieces, distance, position, cut }
            }
            Self::Released { pin } => world::PendingEvent::Released { pin },
        })
    }
}

#[derive(Serialize, Deserialize)]
pub struct Entry<R> {
    pub generation: u32,
    pub item: Option<(String, R)>,
}

#[derive(Serialize, Deserialize)]
pub struct Registry<R> {
    pub entries: Vec<Entry<R>>,
    pub free: Vec<u32>,
}

impl<I, F, R: Capture<F>> Capture<registry::Registry<I, F>> for Registry<R> {
    fn capture(from: &registry::Registry<I, F>) -> Self {
        let (entries, free) = from.parts();
        let entry =
            |entry: &registry::Entry<F>| Entry { generation: entry.generation, item: Capture::capture(&entry.item) };
        Self { entries: entries.iter().map(entry).collect(), free: free.to_vec() }
    }
}

impl<I: Id, T, R: Convert<T>> Convert<registry::Registry<I, T>> for Registry<R> {
    fn convert(self) -> Result<registry::Registry<I, T>, Invalid> {
        let entry = |Entry { generation, item }: Entry<R>| Ok(registry::Entry { generation, item: item.convert()? });
        registry::Registry::from_parts(self.entries.into_iter().map(entry).collect::<Result<_, _>>()?, self.free)
    }
}
