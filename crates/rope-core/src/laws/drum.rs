//! The layers of rope on a drum.
//!
//! Layer n, from 1, lies at rₙ = barrel + (n − ½) d and holds width / d turns. The rope climbs to it in its first turn.

use std::f64::consts::TAU;

use crate::def::{Drum, Properties};

/// What a drum is to the rope that leaves it, with what it holds now.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layer {
    /// The radius at which the rope leaves, over that of the first layer. Speeds grow and forces shrink by it.
    pub leverage: f64,
    /// The inertia of the drum and its rope, over the square of that radius, kg.
    pub mass: f64,
}

impl Layer {
    /// That of a `drum` which stores this `rope`.
    pub fn of(drum: &Drum, rope: &Properties) -> Self {
        let (d, first) = (2.0 * rope.radius, drum.radius + rope.radius);
        let (mut radius, mut moment) = (first, drum.stored * first * first);
        if let Some(width) = drum.width {
            // n full layers hold 2π (width / d) n (barrel + n d / 2).
            let round = TAU * width / d;
            let full = ((drum.radius * drum.radius + 2.0 * d * drum.stored / round).sqrt() - drum.radius) / d;
            let (full, inner) = (full.floor(), drum.radius);
            let (outer, top) = (inner + full * d, first + full * d);
            let rest = (drum.stored - round * full * (inner + outer) / 2.0).max(0.0);
            // Σ rₙ³ is the integral of r³ less the midpoint rule's error.
            let cubes = (outer.powi(4) - inner.powi(4)) / (4.0 * d) - d * (outer * outer - inner * inner) / 8.0;
            moment = round * cubes + rest * top * top;
            radius = (top - d * (1.0 - rest / (TAU * top)).max(0.0)).max(first);
        }
        Self { leverage: radius / first, mass: (drum.inertia + rope.mass_per_length * moment) / (radius * radius) }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;
    use glam::DVec3;

    use super::*;
    use crate::def::RopeDef;

    #[test]
    fn layers_are_those_of_winding_turn_by_turn() {
        let def = RopeDef::new([DVec3::ZERO, DVec3::X], 0.04).mass_per_length(3.0).axial_stiffness(1e6);
        let (rope, mut stored, mut inertia) = (Properties::new(&def, 0, 1.0).unwrap(), 0.0, 7.0);
        for turn in 0..40 {
            let radius = 0.3 + (f64::from(turn / 6) + 0.5) * 0.04;
            (stored, inertia) = (stored + TAU * radius, inertia + 3.0 * TAU * radius.powi(3));
            let layer = Layer::of(&Drum::new(0.3).width(0.24).stored(stored).inertia(7.0), &rope);
            assert_relative_eq!(layer.leverage, radius / 0.32, epsilon = 1e-9);
            assert_relative_eq!(layer.mass, inertia / (radius * radius), max_relative = 1e-9);
        }
    }
}
