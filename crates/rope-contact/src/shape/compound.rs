//! Shapes that are made of several.

use glam::DVec3;

use super::Shape;
use crate::aabb::Aabb;
use crate::cell::Cells;
use crate::closest::Closest;
use crate::pose::Pose;

/// One shape of a compound.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    /// Where its frame is in the compound's.
    pub pose: Pose,
    /// Not a plane or a compound.
    pub shape: Shape,
}

/// Shapes that move as one. Its features are those of its parts, numbered one part after another, with each part's radius
/// already added.
#[derive(Clone, Debug, PartialEq)]
pub struct Compound {
    parts: Vec<Part>,
    /// Each part's box, and the number of its first feature.
    boxes: Vec<Aabb>,
    first: Vec<u32>,
    bounds: Aabb,
    pub(crate) cells: Cells,
}

impl Compound {
    /// The most parts in a compound.
    pub const MAX_PARTS: usize = 1000;

    /// None if there are no parts, too many parts or triangles, or a plane or a compound among them.
    pub fn new(parts: Vec<Part>) -> Option<Self> {
        let (mut boxes, mut first, mut count) = (Vec::new(), Vec::new(), 0_u32);
        for Part { pose, shape } in &parts {
            boxes.push(pose.apply_aabb(&shape.bounds()?));
            first.push(count);
            count = count.checked_add(match shape {
                Shape::Compound(_) => return None,
                Shape::Mesh(mesh) => 3 * mesh.triangles().len() as u32,
                _ => 12,
            })?;
        }
        let bounds = boxes.iter().fold(Aabb::EMPTY, |all, own| all.union(own));
        (1..=Self::MAX_PARTS).contains(&parts.len()).then_some(Self {
            parts,
            boxes,
            first,
            bounds,
            cells: Cells::default(),
        })
    }

    /// Its parts.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    pub(crate) fn bounds(&self) -> Aabb {
        self.bounds
    }

    /// The parts whose boxes overlap `region`, each with its number.
    pub(crate) fn parts_in(&self, region: &Aabb) -> impl Iterator<Item = (usize, &Part)> {
        self.parts.iter().enumerate().filter(|&(index, _)| self.boxes[index].overlaps(region))
    }

    /// The part that has a feature, and its own number for that.
    pub(crate) fn part_of(&self, feature: u32) -> (&Part, u32) {
        let index = self.first.partition_point(|&first| first <= feature) - 1;
        (&self.parts[index], feature - self.first[index])
    }

    /// Visits each feature for points, or for `segments`, whose bounds overlap `region`.
    pub(crate) fn features(&self, region: &Aabb, segments: bool, visit: &mut dyn FnMut(u32)) {
        for (index, part) in self.parts_in(region) {
            let (local, visit) = (part.pose.unapply_aabb(region), |feature: u32| visit(self.first[index] + feature));
            if segments { part.shape.segment_features(&local, visit) } else { part.shape.point_features(&local, visit) }
        }
    }

    /// A point, or a segment if there is a second end, against one of those features.
    pub(crate) fn closest(&self, feature: u32, from: DVec3, to: Option<DVec3>) -> Closest {
        let (Part { pose, shape }, feature) = self.part_of(feature);
        let own = match to {
            Some(to) => shape.closest_to_segment(feature, pose.unapply(from), pose.unapply(to)),
            None => shape.closest_to_point(feature, pose.unapply(from)),
        };
        let (distance, point) = (own.distance - shape.radius(), pose.apply(own.point + own.normal * shape.radius()));
        Closest { distance, normal: pose.rotation * own.normal, point, ..own }
    }
}
