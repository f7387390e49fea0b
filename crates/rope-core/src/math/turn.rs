//! Rotations, with functions that give the same bits on every platform.

use glam::{DQuat, DVec3};

/// The rotation about `vector` by its length in radians.
pub fn exp(vector: DVec3) -> DQuat {
    let angle = vector.length();
    if angle < 1e-8 {
        return DQuat::from_vec4((vector / 2.0).extend(1.0));
    }
    let (sin, cos) = libm::sincos(angle / 2.0);
    DQuat::from_vec4((vector * (sin / angle)).extend(cos))
}

/// The rotation vector of `rotation`, the short way round.
pub fn log(rotation: DQuat) -> DVec3 {
    let rotation = if rotation.w < 0.0 { -rotation } else { rotation };
    let sine = rotation.xyz().length();
    rotation.xyz() * if sine < 1e-8 { 2.0 } else { 2.0 * libm::atan2(sine, rotation.w) / sine }
}

/// The least rotation that takes the direction `from` to `to`. None if either is zero.
pub fn arc(from: DVec3, to: DVec3) -> DQuat {
    let (Some(from), Some(to)) = (from.try_normalize(), to.try_normalize()) else {
        return DQuat::IDENTITY;
    };
    match (from + to).try_normalize().filter(|_| (from + to).length_squared() > 1e-16) {
        Some(half) => DQuat::from_vec4(from.cross(half).extend(from.dot(half))).normalize(),
        None => DQuat::from_vec4(from.any_orthonormal_vector().extend(0.0)),
    }
}

/// `frame`, turned as little as possible so that its z runs along `tangent`.
pub fn align(frame: DQuat, tangent: DVec3) -> DQuat {
    (arc(frame * DVec3::Z, tangent) * frame).normalize()
}

/// `frame`, turned about its own z.
pub fn spin(frame: DQuat, angle: f64) -> DQuat {
    frame * exp(DVec3::Z * angle)
}
