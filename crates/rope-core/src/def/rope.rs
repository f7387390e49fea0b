//! The description of a rope.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::check::{self, Invalid};
use super::{Material, SectionDef};

/// The most segments that one rope may have, winching included.
pub const MAX_SEGMENTS: usize = 2_000_000;
/// A segment must be longer than `RESOLUTION` times the rope's greatest coordinate, taken as `LEAST_REACH` m at least.
const RESOLUTION: f64 = 1e-12;
const LEAST_REACH: f64 = 1e3;
/// The share by which the sections may miss the length of their rope, as when they are typed with few digits.
const LENGTH_SLACK: f64 = 1e-3;

/// Which kind of spring resists bending.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Bending {
    /// A spring on the angle between two segments (Loock and Schömer).
    #[default]
    Angle,
    /// A spring between each node and the next but one (Liang and Yin).
    Flexion,
}

/// Describes a rope, cable or chain. It needs a `path`, a `diameter`, and either a `material` or both
/// `mass_per_length` and `axial_stiffness`. No figure but a coordinate or velocity may be negative.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct RopeDef {
    /// Unique among ropes. Empty: one is made up.
    pub name: String,
    /// Two or more points, m. Nodes start along this polyline: one on each corner, and the rest evenly spaced.
    pub path: Vec<DVec3>,
    /// Unstretched length, m. Default: the sections', or the path's. Shorter starts stretched; longer than a two-point path sags.
    pub length: Option<f64>,
    /// From 1 to 2,000,000. Default 20.
    pub segments: usize,
    /// Nominal diameter, m, above zero.
    pub diameter: f64,
    /// Fills in each optional figure that is left out, from the diameter.
    pub material: Option<Material>,
    /// kg/m, above zero.
    pub mass_per_length: Option<f64>,
    /// EA, N, above zero.
    pub axial_stiffness: Option<f64>,
    /// N s: tension gains this times the strain rate. Default 0.
    pub axial_damping: f64,
    /// N s: resists the whole relative velocity of neighbouring nodes, per metre between them, so it also slows
    /// rotation. Default 0.
    pub relative_damping: f64,
    /// EI, N m². Default: the material's, or 0.
    pub bending_stiffness: Option<f64>,
    /// N m² s: the bending moment gains this times the rate of curvature. Default 0.
    pub bending_damping: f64,
    /// Which springs carry `bending_stiffness`. Default: angle springs.
    pub bending: Bending,
    /// N s: as `relative_damping`, between each node and the next but one. Default 0.
    pub flexion_damping: f64,
    /// GJ, N m². Default 0, which for a rope that yields or is curved at rest means EI / 1.3.
    pub twist_stiffness: f64,
    /// EI of a flat cable that is bent in its own plane, N m², above zero. Default: `bending_stiffness`.
    pub edgewise_stiffness: Option<f64>,
    /// The direction of a flat cable's width at its start. Needed with `edgewise_stiffness`.
    pub edgewise: Option<DVec3>,
    /// The moment that friction between a bundle's wires takes before they slip, N m. Default 0.
    pub bending_friction: f64,
    /// Of a soft jacket: N per metre of rope, per metre by which something presses into it, above zero. Default: rigid.
    pub radial_stiffness: Option<f64>,
    /// m, above zero. A tighter bend is reported by an event, and adds no force. Default: none.
    pub min_bend_radius: Option<f64>,
    /// 1/m: bending past it stays. Default: none.
    pub yield_curvature: Option<f64>,
    /// 1/m: the rope is a coil of this curvature at rest. Default 0.
    pub rest_curvature: f64,
    /// The bends of `path` are the rope's shape at rest. Default false.
    pub keep_shape: bool,
    /// Strain that no segment may pass. Default: none.
    pub max_stretch: Option<f64>,
    /// Share of its length by which a flexion spring may stretch or shorten; not kept by `newton`. Default: none.
    pub max_flexion: Option<f64>,
    /// Tension at which the rope parts, N. Default: the material's, or none.
    pub breaking_load: Option<f64>,
    /// Whether a shortened segment pushes. Default: true, except for chain.
    pub compression: Option<bool>,
    /// At the start, of its free nodes and its loads, m/s. Default zero.
    pub velocity: DVec3,
    /// Whether it meets obstacles, bodies and other ropes. Default true.
    pub collide: bool,
    /// Whether it meets itself. Default false.
    pub self_collision: bool,
    /// Coefficient of friction against ropes. Default 0.3.
    pub friction: f64,
    /// Diameter of equal volume, m, which water acts on. Default: the material's, or `diameter`.
    pub volume_diameter: Option<f64>,
    /// In water: drag coefficient on diameter × length. Default 1.2.
    pub normal_drag: f64,
    /// In water: drag coefficient on π × diameter × length. Default 0.
    pub axial_drag: f64,
    /// In water: added mass coefficient across the rope. Default 1.
    pub added_mass: f64,
    /// In water: added mass coefficient along the rope. Default 0.
    pub axial_added_mass: f64,
    /// Lengths of different materials or segment sizes, from the start. They add up to the rope's length. Default:
    /// one, as the other fields describe it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sections: Vec<SectionDef>,
}

impl Default for RopeDef {
    fn default() -> Self {
        Self {
            name: String::new(),
            path: Vec::new(),
            length: None,
            segments: 20,
            diameter: 0.0,
            material: None,
            mass_per_length: None,
            axial_stiffness: None,
            axial_damping: 0.0,
            relative_damping: 0.0,
            bending_stiffness: None,
            bending_damping: 0.0,
            bending: Bending::Angle,
            flexion_damping: 0.0,
            twist_stiffness: 0.0,
            edgewise_stiffness: None,
            edgewise: None,
            bending_friction: 0.0,
            radial_stiffness: None,
            min_bend_radius: None,
            yield_curvature: None,
            rest_curvature: 0.0,
            keep_shape: false,
            max_stretch: None,
            max_flexion: None,
            breaking_load: None,
            compression: None,
            velocity: DVec3::ZERO,
            collide: true,
            self_collision: false,
            friction: 0.3,
            volume_diameter: None,
            normal_drag: 1.2,
            axial_drag: 0.0,
            added_mass: 1.0,
            axial_added_mass: 0.0,
            sections: Vec::new(),
        }
    }
}

impl RopeDef {
    /// A rope of this diameter along `path`.
    pub fn new(path: impl IntoIterator<Item = impl Into<DVec3>>, diameter: f64) -> Self {
        Self { path: path.into_iter().map(Into::into).collect(), diameter, ..Self::default() }
    }

    setters! {
        name: &str, length: f64, segments: usize, diameter: f64, material: Material, mass_per_length: f64,
        axial_stiffness: f64, axial_damping: f64, relative_damping: f64, bending_stiffness: f64, bending_damping: f64,
        bending: Bending, flexion_damping: f64, twist_stiffness: f64, yield_curvature: f64, rest_curvature: f64,
        keep_shape: bool, max_stretch: f64, max_flexion: f64, breaking_load: f64, compression: bool, velocity: DVec3,
        collide: bool, self_collision: bool, friction: f64, volume_diameter: f64, normal_drag: f64, axial_drag: f64,
        added_mass: f64, axial_added_mass: f64, sections: &[SectionDef], edgewise_stiffness: f64, edgewise: DVec3,
        bending_friction: f64, radial_stiffness: f64, min_bend_radius: f64,
    }

    /// How many segments the rope will start with.
    #[doc(hidden)]
    pub fn segment_count(&self) -> usize {
        match self.sections.is_empty() {
            true => self.segments,
            false => self.section_sizes().fold(0, |sum: usize, (_, segments)| sum.saturating_add(segments)),
        }
    }

    /// The length and the number of segments of each row of `sections`.
    fn section_sizes(&self) -> impl Iterator<Item = (f64, usize)> {
        let whole: f64 = self.sections.iter().map(|section| section.length).sum();
        let share = move |length: f64| ((self.segments as f64 * length / whole).round() as usize).max(1);
        self.sections.iter().map(move |row| (row.length, row.segments.unwrap_or_else(|| share(row.length))))
    }

    /// Checks the keys that say where the rope lies. Returns each section's length and number of segments.
    pub(crate) fn checked_sizes(&self) -> Result<Vec<(f64, usize)>, Invalid> {
        check::require(self.path.len() >= 2, "path", "needs at least two points")?;
        self.path.iter().try_for_each(|&point| check::vector("path", point))?;
        check::vector("velocity", self.velocity)?;
        check::positive("length", self.length)?;
        check_segments(self.segments)?;
        let (length, mut sizes) = (self.length.unwrap_or_else(|| path_length(&self.path)), Vec::new());
        if self.sections.is_empty() {
            check::require(length > 0.0, "path", "has no length: give `length`, or points that differ")?;
            sizes.push((length, self.segments));
        } else {
            sizes.extend(self.section_sizes());
            self.check_sections(&sizes, length)?;
        }
        check::require(
            sizes.iter().map(|size| size.0).sum::<f64>() <= check::FARTHEST,
            "length",
            "must be within 1e10",
        )?;
        let reach = self.path.iter().map(|point| point.abs().max_element()).fold(LEAST_REACH, f64::max);
        let resolved = sizes.iter().all(|&(length, segments)| length / segments as f64 > RESOLUTION * reach);
        check::require(resolved, "segments", "are too short to be told apart at these coordinates")?;
        Ok(sizes)
    }

    /// Checks the sizes of the sections against `length`: the one given, or else the path's.
    fn check_sections(&self, sizes: &[(f64, usize)], length: f64) -> check::Checked {
        for (row, &(length, segments)) in sizes.iter().enumerate() {
            check::positive("length", length).and(check_segments(segments)).map_err(|error| error.in_section(row))?;
        }
        check_segments(self.segment_count())?;
        let sum: f64 = sizes.iter().map(|size| size.0).sum();
        let reason = if self.length.is_some() && (sum - length).abs() > LENGTH_SLACK * length {
            format!("add up to {sum} m, but the rope's `length` is {length} m")
        } else if sum < length * (1.0 - LENGTH_SLACK) {
            format!("add up to {sum} m, but the `path` is {length} m long; give `length = {sum}` to start it stretched")
        } else {
            return Ok(());
        };
        Err(Invalid::new("sections", reason))
    }
}

fn check_segments(segments: usize) -> check::Checked {
    match (1..=MAX_SEGMENTS).contains(&segments) {
        true => Ok(()),
        false => Err(Invalid::new("segments", format!("must be from 1 to {MAX_SEGMENTS}, not {segments}"))),
    }
}

/// The length of a polyline, m.
pub(crate) fn path_length(path: &[DVec3]) -> f64 {
    path.windows(2).map(|leg| leg[0].distance(leg[1])).sum()
}
