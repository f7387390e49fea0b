//! The law of a motor with a brake and stops, for one coordinate in one step.
//!
//! The force that resists a displacement x rises with x like a staircase. On a *tread* the force is constant: a brake
//! slips, or a motor gives all that it has. On a *riser* the displacement is fixed, and the force is whatever that takes:
//! at a stop, at the speed limit, at rest, or where the motor wants to be. Newton's method takes one of these as its
//! footing, and moves on to the next when the solution does not lie on it.

/// What a coordinate may do in a step. Each pair is for the negative side, then the positive.
pub struct Machine {
    /// The least and greatest displacement that its stops allow.
    pub limits: [f64; 2],
    /// The size of the greatest displacement that its speed limit allows.
    pub farthest: f64,
    /// The displacement that its motor wants.
    pub target: f64,
    /// The force at which it slips.
    pub brake: [f64; 2],
    /// The most that its motor gives.
    pub motor: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Footing {
    Riser(usize),
    /// The one after the riser of this number.
    Tread(usize),
}

/// What a footing fixes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fixed {
    Displacement(f64),
    /// The resisting force.
    Force(f64),
}

#[derive(Clone, Copy)]
pub struct Staircase {
    /// In order. Some may be at the same place.
    risers: [f64; 6],
    /// The forces between them, in order. An infinite one cannot be stood on.
    treads: [f64; 5],
}

impl Staircase {
    pub fn new(&Machine { limits, farthest, target, brake, motor }: &Machine) -> Self {
        let farthest = farthest.max(target.abs());
        let risers = [limits[0], -farthest, target.min(0.0), target.max(0.0), farthest, limits[1]];
        // A motor pulls no harder than its brake holds.
        let stalled = if target > 0.0 { -motor.min(brake[0]) } else { motor.min(brake[1]) };
        let treads = [f64::NEG_INFINITY, -brake[0], stalled, brake[1], f64::INFINITY];
        Self { risers: risers.map(|riser| riser.clamp(limits[0], limits[1])), treads }
    }

    /// The force on the tread after a riser, and on the one before it.
    fn above(&self, riser: usize) -> f64 {
        self.treads.get(riser).copied().unwrap_or(f64::INFINITY)
    }

    fn below(&self, riser: usize) -> f64 {
        riser.checked_sub(1).map_or(f64::NEG_INFINITY, |tread| self.treads[tread])
    }

    fn has_room(&self, tread: usize) -> bool {
        self.risers[tread] < self.risers[tread + 1] && self.treads[tread].is_finite()
    }

    /// The footing for a first guess of `displacement`. One within a hundredth of a riser stands on that.
    pub fn footing_at(&self, displacement: f64) -> Footing {
        let near = |&riser: &usize| (self.risers[riser] - displacement).abs() <= 0.01 * displacement.abs() + 1e-14;
        if let Some(riser) = (0..6).filter(near).find(|&riser| self.below(riser) < self.above(riser)) {
            return Footing::Riser(riser);
        }
        let tread = self.risers[1..5].partition_point(|&riser| riser < displacement);
        if self.has_room(tread) { Footing::Tread(tread) } else { self.next(Footing::Riser(tread), 0.0, 0.0) }
    }

    pub fn fixes(&self, footing: Footing) -> Fixed {
        match footing {
            Footing::Riser(riser) => Fixed::Displacement(self.risers[riser]),
            Footing::Tread(tread) => Fixed::Force(self.treads[tread]),
        }
    }

    /// The footing that fits a solve which gave this `displacement` and, on a riser, left this `push` to be resisted.
    pub fn next(&self, footing: Footing, displacement: f64, push: f64) -> Footing {
        match footing {
            Footing::Riser(riser) if push > self.above(riser) || push < self.below(riser) => {
                let (tread, next) = if push > self.above(riser) { (riser, riser + 1) } else { (riser - 1, riser - 1) };
                if self.has_room(tread) {
                    Footing::Tread(tread)
                } else {
                    self.next(Footing::Riser(next), displacement, push)
                }
            }
            Footing::Tread(tread) if displacement > self.risers[tread + 1] || displacement < self.risers[tread] => {
                let up = displacement > self.risers[tread + 1];
                let riser = tread + usize::from(up);
                match self.below(riser) < self.above(riser) {
                    true => Footing::Riser(riser),
                    false => self.next(Footing::Tread(if up { tread + 1 } else { tread - 1 }), displacement, push),
                }
            }
            _ => footing,
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::testing::Dice;

    /// A spring pulls the coordinate towards a random place. The answer is where its energy, with the machine's, is least.
    #[test]
    fn the_footings_lead_to_the_least_energy() {
        let mut dice = Dice(3);
        for _ in 0..500 {
            let mut figure = || [0.0, f64::INFINITY, dice.unit(), dice.unit()][(dice.unit() * 4.0) as usize];
            let (limits, brake, motor, farthest) = ([-figure(), figure()], [figure(), figure()], figure(), figure());
            let [target, rest, guess] = (dice.vector() * DVec3::new(1.0, 4.0, 1.0)).to_array();
            let stairs = Staircase::new(&Machine { limits, farthest, target, brake, motor });
            let solve = |footing| match stairs.fixes(footing) {
                Fixed::Displacement(x) => x,
                Fixed::Force(force) => rest - force,
            };
            let next = |footing, _| stairs.next(footing, solve(footing), rest - solve(footing));
            let found = solve((0..8).fold(stairs.footing_at(guess), next));
            let resistance = |x: f64| stairs.above(stairs.risers.partition_point(|&riser| riser < x).max(1) - 1);
            assert!((limits[0]..=limits[1]).contains(&found));
            assert!(found == limits[1] || rest - found <= resistance(found + 1e-9) + 1e-12);
            assert!(found == limits[0] || rest - found >= resistance(found - 1e-9) - 1e-12);
        }
    }
}
