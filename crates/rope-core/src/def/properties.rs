//! The figures that a description comes to once its material is applied.

use super::check::{self, Checked, Invalid};
use super::{Bending, Material, RopeDef};
use crate::tuning::laws::BENDING_OVER_TWIST;

/// The figures of one material, checked. Units are those of [`RopeDef`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "each field is documented in RopeDef")]
pub struct Properties {
    /// The nominal length of a segment: the rest length that the section's segments started with, m.
    pub segment_length: f64,
    pub radius: f64,
    pub mass_per_length: f64,
    pub axial_stiffness: f64,
    pub axial_damping: f64,
    pub relative_damping: f64,
    pub bending_stiffness: f64,
    pub bending_damping: f64,
    pub flexion_damping: f64,
    /// Above zero only in a rope that carries material frames.
    pub twist_stiffness: f64,
    pub edgewise_stiffness: Option<f64>,
    pub bending_friction: f64,
    pub radial_stiffness: Option<f64>,
    pub min_bend_radius: Option<f64>,
    pub yield_curvature: Option<f64>,
    pub rest_curvature: f64,
    pub max_stretch: Option<f64>,
    pub max_flexion: Option<f64>,
    pub breaking_load: Option<f64>,
    pub compression: bool,
    pub friction: f64,
    pub volume_diameter: f64,
    pub normal_drag: f64,
    pub axial_drag: f64,
    pub added_mass: f64,
    pub axial_added_mass: f64,
}

impl RopeDef {
    /// EI: the one given, or the material's, or 0.
    pub(super) fn resolved_bending_stiffness(&self) -> f64 {
        let preset = self.material.map(|material| material.preset(self.diameter).bending_stiffness);
        self.bending_stiffness.or(preset).unwrap_or(0.0)
    }
}

impl Properties {
    /// The figures of the section of `def` with this number, or of the whole rope if it has no such section.
    pub fn new(def: &RopeDef, section: usize, segment_length: f64) -> Result<Self, Invalid> {
        let Some(row) = def.sections.get(section) else {
            let limp = def.keep_shape && def.resolved_bending_stiffness() == 0.0;
            check::require(!limp, "keep_shape", "needs a `bending_stiffness` above zero")?;
            return Self::of_uniform(def, segment_length);
        };
        Self::of_uniform(&row.applied_to(def), segment_length).map_err(|invalid| invalid.in_section(section))
    }

    fn of_uniform(def: &RopeDef, segment_length: f64) -> Result<Self, Invalid> {
        check::positive("diameter", def.diameter)?;
        let preset = def.material.map(|material| material.preset(def.diameter));
        let preset = preset.as_ref();
        let needed = |key, given: Option<f64>, preset: Option<f64>| {
            given.or(preset).ok_or_else(|| Invalid::new(key, "is needed, or a `material` to take it from"))
        };
        let bending_stiffness = def.resolved_bending_stiffness();
        check::not_negative("bending_stiffness", bending_stiffness)?;
        check::not_negative("twist_stiffness", def.twist_stiffness)?;
        check::not_negative("rest_curvature", def.rest_curvature)?;
        let rod_keys = [
            ("twist_stiffness", def.twist_stiffness > 0.0),
            ("edgewise_stiffness", def.edgewise_stiffness.is_some()),
            ("bending_friction", def.bending_friction > 0.0),
            ("yield_curvature", def.yield_curvature.is_some()),
            ("rest_curvature", def.rest_curvature > 0.0),
            ("keep_shape", def.keep_shape && bending_stiffness > 0.0),
        ];
        let rod_key = rod_keys.into_iter().find_map(|(key, used)| used.then_some(key));
        if let Some(key) = rod_key {
            check::require(bending_stiffness > 0.0, key, "needs a `bending_stiffness` above zero")?;
            check::require(def.bending == Bending::Angle, key, "needs `bending = \"angle\"`")?;
        }
        check::require(!def.keep_shape || def.rest_curvature == 0.0, "keep_shape", "excludes `rest_curvature`")?;
        let flat = def.edgewise_stiffness.is_some();
        check::require(!flat || def.yield_curvature.is_none(), "edgewise_stiffness", "excludes `yield_curvature`")?;
        // The forces take drag coefficients on the diameter of equal volume, and a preset may have them on another.
        let drag_scale =
            preset.filter(|_| def.volume_diameter.is_none()).map_or(1.0, |p| p.drag_diameter / p.volume_diameter);
        check::not_negative("normal_drag", def.normal_drag)?;
        check::not_negative("axial_drag", def.axial_drag)?;
        let mut properties = Self {
            segment_length,
            radius: def.diameter / 2.0,
            mass_per_length: needed("mass_per_length", def.mass_per_length, preset.map(|p| p.mass_per_length))?,
            axial_stiffness: needed("axial_stiffness", def.axial_stiffness, preset.map(|p| p.axial_stiffness))?,
            axial_damping: def.axial_damping,
            relative_damping: def.relative_damping,
            bending_stiffness,
            bending_damping: def.bending_damping,
            flexion_damping: def.flexion_damping,
            twist_stiffness: def.twist_stiffness,
            edgewise_stiffness: def.edgewise_stiffness,
            bending_friction: def.bending_friction,
            radial_stiffness: def.radial_stiffness,
            min_bend_radius: def.min_bend_radius,
            yield_curvature: def.yield_curvature,
            rest_curvature: def.rest_curvature,
            max_stretch: def.max_stretch,
            max_flexion: def.max_flexion,
            breaking_load: def.breaking_load.or(preset.map(|p| p.breaking_load)),
            compression: def.compression.unwrap_or(def.material != Some(Material::Chain)),
            friction: def.friction,
            volume_diameter: def.volume_diameter.or(preset.map(|p| p.volume_diameter)).unwrap_or(def.diameter),
            normal_drag: def.normal_drag * drag_scale,
            axial_drag: def.axial_drag * drag_scale,
            added_mass: def.added_mass,
            axial_added_mass: def.axial_added_mass,
        };
        properties.check()?;
        if rod_key.is_some() {
            properties.resist_twist();
        }
        Ok(properties)
    }

    /// Gives it a twist stiffness if it has none. Each bend of a rod could otherwise swivel freely.
    pub(crate) fn resist_twist(&mut self) {
        if self.twist_stiffness == 0.0 {
            self.twist_stiffness = self.bending_stiffness / BENDING_OVER_TWIST;
        }
    }

    /// Checks every range.
    pub fn check(&self) -> Checked {
        check::positive("diameter", self.radius)?;
        check::positive("segment_length", self.segment_length)?;
        check::positive("mass_per_length", self.mass_per_length)?;
        check::positive("axial_stiffness", self.axial_stiffness)?;
        check::positive("yield_curvature", self.yield_curvature)?;
        check::positive("edgewise_stiffness", self.edgewise_stiffness)?;
        check::positive("radial_stiffness", self.radial_stiffness)?;
        check::positive("min_bend_radius", self.min_bend_radius)?;
        check::positive("max_stretch", self.max_stretch)?;
        check::positive("max_flexion", self.max_flexion)?;
        check::positive("breaking_load", self.breaking_load)?;
        check::positive("volume_diameter", self.volume_diameter)?;
        [
            ("axial_damping", self.axial_damping),
            ("relative_damping", self.relative_damping),
            ("bending_stiffness", self.bending_stiffness),
            ("bending_damping", self.bending_damping),
            ("flexion_damping", self.flexion_damping),
            ("twist_stiffness", self.twist_stiffness),
            ("rest_curvature", self.rest_curvature),
            ("bending_friction", self.bending_friction),
            ("friction", self.friction),
            ("normal_drag", self.normal_drag),
            ("axial_drag", self.axial_drag),
            ("added_mass", self.added_mass),
            ("axial_added_mass", self.axial_added_mass),
        ]
        .into_iter()
        .try_for_each(|(key, value)| check::not_negative(key, value))
    }

    /// Whether any force joins a node to the next but one.
    #[inline]
    pub fn bends(&self) -> bool {
        self.bending_stiffness > 0.0 || self.bending_damping > 0.0 || self.flexion_damping > 0.0
    }

    /// The speed of a stress wave along it, m/s.
    #[inline]
    pub fn wave_speed(&self) -> f64 {
        (self.axial_stiffness / self.mass_per_length).sqrt()
    }

    /// The stiffness of a nominal segment, N/m.
    #[inline]
    pub fn segment_stiffness(&self) -> f64 {
        self.axial_stiffness / self.segment_length
    }

    /// The one material that acts as these lengths of several do when they are joined end to end. There must be some.
    ///
    /// Mass, volume and drag add up. Springs are in series, so their compliances add up, and each part's damping counts
    /// by the square of its share of the strain. The weakest part sets the strength and the moment of yield.
    pub fn blend<'a>(parts: impl Iterator<Item = (f64, &'a Self)> + Clone) -> Self {
        if let (Some((_, only)), None) = (parts.clone().next(), parts.clone().nth(1)) {
            return *only;
        }
        let whole: f64 = parts.clone().map(|(length, _)| length).sum();
        let mean = |figure: &dyn Fn(&Self) -> f64| parts.clone().map(|(l, part)| l * figure(part)).sum::<f64>() / whole;
        let series = |figure: fn(&Self) -> f64| 1.0 / mean(&|part| 1.0 / figure(part));
        let least = |figure: &dyn Fn(&Self) -> Option<f64>| parts.clone().filter_map(|p| figure(p.1)).reduce(f64::min);
        let damping = |damper: fn(&Self) -> f64, spring: fn(&Self) -> f64| match series(spring) {
            0.0 => series(damper),
            all => mean(&|part| damper(part) * (all / spring(part)).powi(2)),
        };
        let (axial_stiffness, bending_stiffness) = (series(|p| p.axial_stiffness), series(|p| p.bending_stiffness));
        let square = mean(&|p| p.volume_diameter.powi(2));
        let yield_moment = least(&|p| Some(p.yield_curvature? * p.bending_stiffness));
        let limited = parts.clone().all(|(_, part)| part.max_stretch.is_some());
        Self {
            segment_length: series(|p| p.segment_length),
            radius: mean(&|p| p.radius),
            mass_per_length: mean(&|p| p.mass_per_length),
            axial_stiffness,
            axial_damping: damping(|p| p.axial_damping, |p| p.axial_stiffness),
            relative_damping: damping(|p| p.relative_damping, |p| p.axial_stiffness),
            bending_stiffness,
            bending_damping: damping(|p| p.bending_damping, |p| p.bending_stiffness),
            flexion_damping: series(|p| p.flexion_damping),
            twist_stiffness: series(|p| p.twist_stiffness),
            edgewise_stiffness: least(&|p| p.edgewise_stiffness)
                .filter(|_| bending_stiffness > 0.0)
                .map(|_| series(|p| p.edgewise_stiffness.unwrap_or(p.bending_stiffness))),
            bending_friction: series(|p| p.bending_friction),
            radial_stiffness: parts.clone().map(|(l, part)| Some(l * part.radial_stiffness? / whole)).sum(),
            min_bend_radius: parts.clone().filter_map(|part| part.1.min_bend_radius).reduce(f64::max),
            yield_curvature: yield_moment.filter(|_| bending_stiffness > 0.0).map(|moment| moment / bending_stiffness),
            rest_curvature: mean(&|p| p.rest_curvature),
            // A part without a limit goes on stretching, and then the whole does.
            max_stretch: limited.then(|| mean(&|p| p.max_stretch.unwrap_or(0.0))),
            max_flexion: least(&|p| p.max_flexion),
            breaking_load: least(&|p| p.breaking_load),
            compression: parts.clone().all(|(_, part)| part.compression),
            friction: mean(&|p| p.friction),
            volume_diameter: square.sqrt(),
            normal_drag: mean(&|p| p.normal_drag * p.volume_diameter) / square.sqrt(),
            axial_drag: mean(&|p| p.axial_drag * p.volume_diameter) / square.sqrt(),
            added_mass: mean(&|p| p.added_mass * p.volume_diameter.powi(2)) / square,
            axial_added_mass: mean(&|p| p.axial_added_mass * p.volume_diameter.powi(2)) / square,
        }
    }
}
