//! Inertia tensors.

use glam::{DMat3, DQuat, DVec3};
use nalgebra::{Matrix3, Vector3};
use rope_core::def::check;
use rope_core::math::{Mat3, Sym3};

/// The share of its trace by which a tensor may miss being symmetric, as one from single precision does.
const SYMMETRY_SLACK: f64 = 1e-5;

/// The tensor over its trace, so that products of its entries stay in range, and that trace.
fn normalised(inertia: DMat3) -> (Matrix3<f64>, f64) {
    let matrix = Matrix3::from(inertia.to_cols_array_2d());
    (matrix / matrix.trace(), matrix.trace())
}

/// Checks that a tensor is symmetric, and that its principal moments are above zero.
pub fn check(inertia: DMat3) -> check::Checked {
    inertia.diagonal().to_array().into_iter().try_for_each(|moment| check::positive("inertia", moment))?;
    let (unit, _) = normalised(inertia);
    let sound = (unit - unit.transpose()).iter().all(|x| x.abs() <= SYMMETRY_SLACK) && unit.cholesky().is_some();
    check::require(sound, "inertia", "must be symmetric and positive definite")
}

/// Checks that a tensor of added mass is symmetric, and leaves a body of this `mass` heavier than nothing in every direction.
pub fn check_added(mass: f64, added: DMat3) -> check::Checked {
    check(DMat3::IDENTITY * mass + added).map_err(|error| check::Invalid { key: "added_mass", ..error })
}

/// A body's tensor along the world's axes, when it has this orientation.
pub fn turned(tensor: DMat3, rotation: DQuat) -> Sym3<f64> {
    let turn = DMat3::from_quat(rotation);
    let world = turn * tensor * turn.transpose();
    Mat3([world.x_axis, world.y_axis, world.z_axis]).upper()
}

/// The angular velocity that has this angular `momentum`, in the frame of a checked tensor.
pub fn solve(inertia: DMat3, momentum: DVec3) -> DVec3 {
    let (unit, trace) = normalised(inertia);
    let spin = unit.cholesky().map(|factor| factor.solve(&Vector3::from(momentum.to_array())));
    spin.map_or(DVec3::ZERO, |spin| DVec3::from_array(spin.into()) / trace)
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;
    use rope_core::math::turn;

    use super::*;

    #[test]
    fn a_turned_tensor_is_sound_exactly_when_its_principal_moments_are() {
        let axes = DMat3::from_quat(turn::exp(DVec3::new(0.7, 0.5, -0.6)));
        let tensor = |moments: [f64; 3]| axes * DMat3::from_diagonal(moments.into()) * axes.transpose();
        assert!(check(tensor([1e-9, 2e-9, 2.5e-9])).is_ok());
        assert!(check(tensor([-0.1, 2.0, 2.5])).is_err());
        assert_relative_eq!(solve(tensor([1.0, 4.0, 4.5]), axes.y_axis).dot(axes.y_axis), 0.25, epsilon = 1e-14);
    }
}
