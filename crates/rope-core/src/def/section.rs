//! The description of a length of one material within a rope.

use serde::{Deserialize, Serialize};

use super::{Material, RopeDef};

/// Describes one section of a rope: a length of one material, such as the chain at the foot of a mooring line.
///
/// A figure that is left out comes from the rope. If the section has a `material` of its own, that stands before the
/// rope's mass, axial and bending stiffness, breaking load, volume and `compression`. Units are those of [`RopeDef`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SectionDef {
    /// Unstretched length, m, above zero.
    pub length: f64,
    /// One or more. Default: its share of the rope's `segments`, by length.
    pub segments: Option<usize>,
    /// Nominal diameter, m.
    pub diameter: Option<f64>,
    /// Fills in each figure that the section leaves out, from the diameter.
    pub material: Option<Material>,
    /// kg/m.
    pub mass_per_length: Option<f64>,
    /// EA, N.
    pub axial_stiffness: Option<f64>,
    /// N s: tension gains this times the strain rate.
    pub axial_damping: Option<f64>,
    /// N s: resists the whole relative velocity of neighbouring nodes.
    pub relative_damping: Option<f64>,
    /// EI, N m².
    pub bending_stiffness: Option<f64>,
    /// N m² s: the bending moment gains this times the rate of curvature.
    pub bending_damping: Option<f64>,
    /// N s: as `relative_damping`, between each node and the next but one.
    pub flexion_damping: Option<f64>,
    /// GJ, N m².
    pub twist_stiffness: Option<f64>,
    /// EI of a flat section that is bent in its own plane, N m².
    pub edgewise_stiffness: Option<f64>,
    /// The moment that friction between its wires takes before they slip, N m.
    pub bending_friction: Option<f64>,
    /// Of a soft jacket: N per metre of rope, per metre by which something presses into it.
    pub radial_stiffness: Option<f64>,
    /// m. A tighter bend is reported by an event.
    pub min_bend_radius: Option<f64>,
    /// 1/m: bending past it stays.
    pub yield_curvature: Option<f64>,
    /// 1/m: the section is a coil of this curvature at rest.
    pub rest_curvature: Option<f64>,
    /// Strain that no segment may pass.
    pub max_stretch: Option<f64>,
    /// Tension at which the section parts, N.
    pub breaking_load: Option<f64>,
    /// Whether a shortened segment pushes.
    pub compression: Option<bool>,
    /// Coefficient of friction against ropes.
    pub friction: Option<f64>,
    /// Diameter of equal volume, m, which water acts on.
    pub volume_diameter: Option<f64>,
    /// In water: drag coefficient on diameter × length.
    pub normal_drag: Option<f64>,
    /// In water: drag coefficient on π × diameter × length.
    pub axial_drag: Option<f64>,
    /// In water: added mass coefficient across the rope.
    pub added_mass: Option<f64>,
    /// In water: added mass coefficient along the rope.
    pub axial_added_mass: Option<f64>,
}

impl SectionDef {
    /// A section of this unstretched length, m, that is in all else like its rope.
    pub fn new(length: f64) -> Self {
        Self { length, ..Self::default() }
    }

    setters! {
        segments: usize, diameter: f64, material: Material, mass_per_length: f64, axial_stiffness: f64,
        axial_damping: f64, relative_damping: f64, bending_stiffness: f64, bending_damping: f64, flexion_damping: f64,
        twist_stiffness: f64, yield_curvature: f64, rest_curvature: f64, max_stretch: f64, breaking_load: f64,
        compression: bool, friction: f64, volume_diameter: f64, normal_drag: f64, axial_drag: f64, added_mass: f64,
        axial_added_mass: f64, edgewise_stiffness: f64, bending_friction: f64, radial_stiffness: f64, min_bend_radius: f64,
    }

    /// A rope that is all of this section's material. It says nothing of where it lies.
    pub(super) fn applied_to(&self, rope: &RopeDef) -> RopeDef {
        let mut def = RopeDef { name: String::new(), path: Vec::new(), sections: Vec::new(), ..*rope };
        if self.material.is_some() {
            (def.mass_per_length, def.axial_stiffness, def.bending_stiffness) = (None, None, None);
            (def.breaking_load, def.volume_diameter, def.compression) = (None, None, None);
        }
        macro_rules! take {
            ($($field:ident),*) => {$(
                #[allow(clippy::useless_conversion, reason = "some of the rope's fields are optional")]
                if let Some(value) = self.$field {
                    def.$field = value.into();
                }
            )*};
        }
        take!(diameter, material, mass_per_length, axial_stiffness, axial_damping, relative_damping, bending_stiffness);
        take!(bending_damping, flexion_damping, twist_stiffness, yield_curvature, rest_curvature, max_stretch);
        take!(breaking_load, compression, friction, volume_diameter, normal_drag, axial_drag, added_mass);
        take!(axial_added_mass, edgewise_stiffness, bending_friction, radial_stiffness, min_bend_radius);
        if def.resolved_bending_stiffness() == 0.0 && rope.resolved_bending_stiffness() > 0.0 {
            // What the rope says of twist and lasting bends cannot apply to a limp section, such as a chain.
            def.twist_stiffness = self.twist_stiffness.unwrap_or(0.0);
            (def.edgewise_stiffness, def.bending_friction) =
                (self.edgewise_stiffness, self.bending_friction.unwrap_or(0.0));
            (def.yield_curvature, def.rest_curvature) = (self.yield_curvature, self.rest_curvature.unwrap_or(0.0));
        }
        def
    }
}
