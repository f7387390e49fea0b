//! What acts on a node from outside the rope: gravity, air, water and soft ground.
//!
//! With w the fluid's velocity relative to the node, and per metre of rope:
//!
//! - Air drags with (c₁ + c₂ |w|) w: Garrido's linear law and Liang and Yin's quadratic one (their eq. 5).
//! - Water follows Morison's equation. Drag is ρ/2 Cd d |wₙ| wₙ across the rope and ρ/2 Ca π d |wₜ| wₜ along it.
//!   The displaced water, of mass ρ π d² / 4, gives buoyancy, pushes with its own acceleration, and adds to the
//!   node's mass by the added mass coefficients. All are scaled by the share of the node that is under water.
//! - A load in water has buoyancy, added mass and drag of its own, scaled by the wet share of a sphere of its volume.
//! - Garrido's ground pushes in proportion to depth, absorbs sinking, and resists sliding in proportion to speed.

use std::f64::consts::PI;

use glam::DVec3;

use super::environment::Environment;
use super::waves::WaterMotion;
use super::{Edge, Lump};
use crate::def::Properties;
use crate::math::{Real, Sym3, TINY, Vector};
use crate::tuning::laws::MOST_ANISOTROPY;

/// How much faster than on average a circle's wet share grows as the surface passes its centre.
pub const CIRCLE: f64 = 4.0 / PI;
/// The same for a sphere.
pub const SPHERE: f64 = 1.5;

/// kg/m³.
const FRESH_WATER: f64 = 1000.0;

/// The radius of a sphere of this volume.
pub fn sphere_radius(volume: f64) -> f64 {
    libm::cbrt(volume * 0.75 / PI)
}

/// The coefficients of Morison's equation, per metre and per unit of the water's density.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "the module's text gives each")]
pub struct Morison<T> {
    pub radius: T,
    pub area: T,
    pub normal_drag: T,
    pub axial_drag: T,
    pub normal_added: T,
    pub axial_added: T,
}

impl Morison<f64> {
    /// The figures of a rope with these properties.
    #[inline]
    pub fn new(rope: &Properties) -> Self {
        let d = rope.volume_diameter;
        let area = PI * d * d / 4.0;
        let least_added = rope.added_mass * area / MOST_ANISOTROPY - rope.mass_per_length / FRESH_WATER;
        Self {
            radius: d / 2.0,
            area,
            normal_drag: rope.normal_drag * d / 2.0,
            axial_drag: rope.axial_drag * PI * d / 2.0,
            normal_added: rope.added_mass * area,
            axial_added: (rope.axial_added_mass * area).max(least_added),
        }
    }
}

/// The force on a node, and what an implicit step needs of it.
#[derive(Clone, Copy)]
pub struct ExternalForce<T: Real> {
    /// N, without the part that goes with the node's own acceleration.
    pub force: T::Vec,
    /// Mass that the water adds, kg.
    pub added_mass: Sym3<T>,
    /// −∂force/∂velocity.
    pub damping: Sym3<T>,
    /// −∂force/∂height, which acts upwards.
    pub lift_stiffness: T,
}

/// The share of a thing that is under water, and its derivative with depth. The thing reaches `reach` above and below
/// its centre, which is at `depth`; `roundness` is 1 for a slab, [`CIRCLE`] or [`SPHERE`].
#[inline(always)]
pub fn wet_share<T: Real>(depth: T, reach: T, roundness: T) -> (T, T) {
    let one = depth.lit(1.0);
    let inverse = one / reach;
    let x = (depth * inverse).at_least(-one).at_most(one);
    let cubic = (roundness + -1.0) * x * x;
    ((x * (roundness - cubic) + 1.0) * 0.5, ((roundness - cubic * 3.0) * inverse * 0.5).only(x.abs().below(one)))
}

/// Gravity and the forces of loads and of the host: all there is when [`Environment::is_empty`].
#[inline(always)]
pub fn steady_force<T: Real>(environment: &Environment, lump: &Lump<T>) -> T::Vec {
    T::Vec::lit(lump.mass, environment.gravity) * lump.mass + lump.force
}

/// Everything outside the rope that acts on a node with this `lump`, when it is at `position` with `velocity`. `span` runs from the
/// middle of the segment before it to the middle of the one after. The ground does not act on a node that is `buried`.
#[inline(always)]
pub fn external_force<T: Real>(
    environment: &Environment,
    morison: &Morison<T>,
    lump: &Lump<T>,
    [position, velocity, span]: [T::Vec; 3],
    water_motion: &WaterMotion<T>,
    buried: bool,
) -> ExternalForce<T> {
    let (zero, one) = (lump.mass.lit(0.0), lump.mass.lit(1.0));
    let up = T::Vec::lit(one, environment.up);
    let nothing = Sym3::diagonal(zero);
    let force = steady_force(environment, lump);
    let mut all = ExternalForce { force, added_mass: nothing, damping: nothing, lift_stiffness: zero };
    let mut dry = one;
    if let Some(water) = &environment.water {
        let span = Edge::<T>::new(span, zero);
        let (tangent, rise) = (span.tangent, span.tangent.dot(up));
        let (girth, climb) = (morison.radius * morison.radius * (one - rise * rise), span.length * rise * 0.5);
        let reach = (girth + climb * climb).at_least(morison.radius * morison.radius * 1e-6);
        let roundness = girth / reach * (CIRCLE - 1.0) + 1.0;
        let depth = water_motion.surface - position.dot(up);
        let (wet, wetting) = wet_share(depth, reach.sqrt(), roundness);
        dry = one - wet;
        let (density, displaced) = (wet * water.density, morison.area * lump.length);
        let length = density * lump.length;
        let pressure = water_motion.acceleration - T::Vec::lit(one, environment.gravity);
        all.added_mass = Sym3::axial(tangent, length * morison.axial_added, length * morison.normal_added);
        all.force += pressure * (density * displaced);
        all.lift_stiffness = wetting * displaced * (water.density * environment.strength);

        let flow = water_motion.velocity - velocity;
        let along = flow.dot(tangent);
        let across = flow - tangent * along;
        let speed = across.square().sqrt();
        let (normal, axial) = (length * morison.normal_drag, length * morison.axial_drag * along.abs());
        all.force += across * (normal * speed) + tangent * (axial * along);
        all.damping = Sym3::axial(tangent, axial * 2.0, normal * speed)
            + Sym3::outer(across, normal / speed.at_least(one.lit(TINY)));
        if T::bits(lump.load_radius.positive()) != 0 {
            let (wet, wetting) = wet_share(depth, lump.load_radius.at_least(one.lit(TINY)), one.lit(SPHERE));
            let density = wet * water.density;
            all.added_mass = all.added_mass.plus_diagonal(density * lump.added_volume);
            all.force += pressure * (density * lump.volume);
            all.lift_stiffness = all.lift_stiffness + wetting * lump.volume * (water.density * environment.strength);
            drag(&mut all, flow, zero, density * lump.drag_area * 0.5);
        }
        if environment.has_waves() {
            all.force += all.added_mass.times(water_motion.acceleration);
        }
    }
    if let Some(air) = &environment.air {
        let length = dry * lump.length;
        drag(&mut all, T::Vec::lit(one, air.wind) - velocity, length * air.linear_drag, length * air.quadratic_drag);
    }
    if let Some(ground) = environment.ground.as_ref().filter(|_| !buried) {
        let depth = -position.dot(up) + ground.height;
        let (length, rising) = (lump.length.only(depth.positive()), velocity.dot(up));
        let (absorption, friction) = (length.only(rising.below(zero)) * ground.absorption, length * ground.friction);
        let resistance = Sym3::axial(up, absorption, friction);
        all.force += up * (length * depth * ground.repulsion) - resistance.times(velocity);
        all.damping = all.damping + resistance;
        all.lift_stiffness = all.lift_stiffness + length * ground.repulsion;
    }
    all
}

/// Adds the force (`linear` + `quadratic` |`flow`|) `flow`.
#[inline(always)]
pub fn drag<T: Real>(all: &mut ExternalForce<T>, flow: T::Vec, linear: T, quadratic: T) {
    let speed = flow.square().sqrt();
    let coefficient = linear + quadratic * speed;
    all.force += flow * coefficient;
    let steepening = quadratic / speed.at_least(speed.lit(TINY));
    all.damping = all.damping + Sym3::outer(flow, steepening).plus_diagonal(coefficient);
}

impl Default for ExternalForce<f64> {
    fn default() -> Self {
        Self { force: DVec3::ZERO, added_mass: Sym3::default(), damping: Sym3::default(), lift_stiffness: 0.0 }
    }
}
