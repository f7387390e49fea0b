//! Obstacles and bodies as faces and rods.

use std::borrow::Cow;

use ropewalk::glam::DVec3;
use ropewalk::{ShapeKind, World};

use super::bounds::Extent;
use super::canvas::Rod;
use super::colour::{BODY, Colour, MESH, OBSTACLE};
use super::film::{Pose, Still};

/// A box's faces, as indices into [`Extent::corners`].
const FACES: [[usize; 4]; 6] = [[0, 2, 6, 4], [1, 3, 7, 5], [0, 1, 5, 4], [2, 3, 7, 6], [0, 1, 3, 2], [4, 5, 7, 6]];
/// About the most vertices of a mesh that the camera is fitted to.
const OUTLINE_VERTICES: usize = 2000;

/// Something that can be drawn, and cast a shadow.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Rod(Rod),
    Face(&'a [DVec3], Colour),
}

/// In a solid's own frame.
pub enum Shape<'a> {
    Plane { normal: DVec3 },
    Rod { half: DVec3, radius: f64, round: bool },
    Box { half: DVec3 },
    Mesh(Cow<'a, [DVec3]>, Cow<'a, [[u32; 3]]>),
}

impl Shape<'_> {
    /// A solid without a shape is a ball of no size.
    fn new(kind: Option<ShapeKind>, radius: Option<f64>, size: Option<DVec3>, axis: Option<(DVec3, DVec3)>) -> Self {
        let half = axis.map_or(DVec3::ZERO, |(from, to)| (to - from) / 2.0);
        match size {
            Some(size) => Self::Box { half: size / 2.0 },
            None => Self::Rod { half, radius: radius.unwrap_or(0.0), round: kind != Some(ShapeKind::Cylinder) },
        }
    }

    /// Points that it lies within, or nearly so. A plane has none.
    pub fn outline(&self) -> Vec<DVec3> {
        match *self {
            Self::Plane { .. } => Vec::new(),
            Self::Rod { half, radius, .. } => {
                let reach = DVec3::AXES.into_iter().flat_map(|axis| [axis * radius, -axis * radius]);
                reach.flat_map(|reach| [reach + half, reach - half]).collect()
            }
            Self::Box { half } => Extent { min: -half, max: half }.corners().to_vec(),
            Self::Mesh(ref vertices, _) => {
                vertices.iter().copied().step_by(vertices.len() / OUTLINE_VERTICES + 1).collect()
            }
        }
    }

    pub fn pieces(&self, place: impl Fn(DVec3) -> DVec3, colour: Colour, draw: &mut dyn FnMut(Piece)) {
        match *self {
            Self::Plane { .. } => {}
            Self::Rod { half, radius, round } => {
                draw(Piece::Rod(Rod { round, ..Rod::new([place(-half), place(half)], radius, colour) }));
            }
            Self::Box { half } => {
                let corners = Extent { min: -half, max: half }.corners().map(place);
                FACES.iter().for_each(|face| draw(Piece::Face(&face.map(|corner| corners[corner]), colour)));
            }
            Self::Mesh(ref vertices, ref triangles) => {
                for triangle in triangles.iter() {
                    draw(Piece::Face(&triangle.map(|corner| place(vertices[corner as usize])), colour));
                }
            }
        }
    }
}

pub struct Solid<'a> {
    pub shape: Shape<'a>,
    pub colour: Colour,
    pub is_body: bool,
}

/// The world's obstacles, and then its bodies.
pub fn solids(world: &World) -> Vec<Solid<'_>> {
    let obstacles = world.obstacles().map(|obstacle| {
        let def = obstacle.def();
        let (shape, colour) = match def.shape {
            Some(ShapeKind::Plane) => (Shape::Plane { normal: def.normal.unwrap_or(DVec3::Y).normalize() }, OBSTACLE),
            Some(ShapeKind::Mesh) => (Shape::Mesh(obstacle.mesh().0.into(), obstacle.mesh().1.into()), MESH),
            kind => (Shape::new(kind, def.radius, def.size, def.from.zip(def.to)), OBSTACLE),
        };
        Solid { shape, colour, is_body: false }
    });
    let bodies = world.bodies().map(|body| {
        let def = body.def();
        let shape = match def.shape {
            Some(ShapeKind::Mesh | ShapeKind::Compound) => {
                let (vertices, triangles) = body.mesh();
                Shape::Mesh(vertices.into(), triangles.into())
            }
            kind => Shape::new(kind, def.radius, def.size, def.from.zip(def.to)),
        };
        Solid { shape, colour: BODY, is_body: true }
    });
    obstacles.chain(bodies).collect()
}

/// Each of [`solids`] with its pose in a still.
pub fn posed<'a>(solids: &'a [Solid<'a>], still: &'a Still) -> impl Iterator<Item = (&'a Solid<'a>, &'a Pose)> + Clone {
    solids.iter().zip(still.obstacles.iter().chain(&still.bodies))
}
