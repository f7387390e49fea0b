//! Hinges and sliders.

use std::f64::consts::{PI, TAU};

use ropewalk::glam::DVec3;
use ropewalk::{At, BodyDef, BodyId, JointDef, LoadDef, PinDef, World};

use crate::kit::*;

/// A bar of 2 m and 30 kg, from the origin along `direction`.
fn bar(world: &mut World, direction: DVec3) -> BodyId {
    world.add_body(BodyDef::shapeless(direction, 30.0, DVec3::splat(10.0))).unwrap()
}

#[test]
fn a_hinged_bar_swings_as_a_compound_pendulum_and_bears_its_weight() {
    let mut world = World::new();
    let body = bar(&mut world, v(0.05_f64.sin(), -0.05_f64.cos(), 0.0));
    let hinge = world.add_joint(JointDef::hinge(body, DVec3::ZERO, DVec3::Z)).unwrap();
    let angles = record(&mut world, 10.0, |world| world.joint(hinge).unwrap().position() + 0.05);
    assert_near(period(&angles), TAU * (40.0 / (30.0 * G)).sqrt(), 0.002);
    world.settle().unwrap();
    assert_below(world.joint(hinge).unwrap().force().distance(DVec3::Y * 30.0 * G), 1e-3);
}

#[test]
fn a_motor_keeps_its_speed_up_to_its_effort_and_a_stop_is_dead() {
    let mut world = World::new();
    let body = bar(&mut world, DVec3::X);
    let hinge = world
        .add_joint(
            JointDef::hinge(body, DVec3::ZERO, DVec3::Z).range([-0.6, 0.5]).speed_rows(&[[0.0, 0.0], [1.0, 0.2]]),
        )
        .unwrap();
    run(&mut world, 2.0);
    let joint = world.joint(hinge).unwrap();
    assert_near(joint.position(), 0.3, 1e-6);
    assert_near(joint.effort(), 30.0 * G * 0.3_f64.cos(), 1e-3);
    run(&mut world, 2.0);
    assert_near(world.joint(hinge).unwrap().position(), 0.5, 1e-9);
    world.set_joint_motor(hinge, Some(0.0), Some(100.0)).unwrap();
    let angles = record(&mut world, 3.0, |world| world.joint(hinge).unwrap().position());
    assert_near(-acceleration(&angles[3..12]), (30.0 * G * 0.5_f64.cos() - 100.0) / 40.0, 0.04);
    assert!(angles.is_sorted_by(|a, b| a >= b) && angles[179] == -0.6);
}

#[test]
fn joined_bodies_keep_their_momentum_and_do_not_collide() {
    let mut world = World::new();
    world.set_gravity(DVec3::ZERO).unwrap();
    let [cart, sled] = [10.0, 30.0].map(|mass| world.add_body(BodyDef::cuboid(DVec3::ZERO, DVec3::ONE, mass)).unwrap());
    let rail = world.add_joint(JointDef::slider(sled, DVec3::X).other(cart).speed(1.0).max_effort(15.0)).unwrap();
    run(&mut world, 1.0);
    let velocities = [cart, sled].map(|body| world.body(body).unwrap().state().velocity);
    assert_below(velocities[0].distance(DVec3::X * -0.75) + velocities[1].distance(DVec3::X * 0.25), 1e-6);
    assert_near(world.joint(rail).unwrap().position(), 0.75, 0.01);
    world.remove_body(cart).unwrap();
    assert_eq!(world.joints().count(), 0);
}

#[test]
fn a_topping_wire_balances_the_moments_on_a_boom() {
    let (mut world, head, tip) = (World::new(), v(0.0, 6.0, 0.0), v(8.0, 3.0, 0.0));
    let boom = world.add_body(BodyDef::shapeless(tip / 2.0, 800.0, DVec3::splat(5e3)).force(DVec3::Z * 3e3)).unwrap();
    world.add_joint(JointDef::hinge(boom, DVec3::ZERO, DVec3::Z)).unwrap();
    let rope = world.add_rope(light_wire([head, tip], 6)).unwrap();
    let winch = world.add_pin(PinDef::new(rope, At::Start).winch(-0.15).max_acceleration(0.1)).unwrap();
    world.add_pin(PinDef::new(rope, At::End).body(boom)).unwrap();
    world.add_load(LoadDef::new(rope, At::End, 1500.0)).unwrap();
    world.settle().unwrap();
    run(&mut world, 8.0);
    let center = world.body(boom).unwrap().state().position;
    assert_near(force(&world, winch).length(), 1900.0 * G * head.distance(2.0 * center) / 6.0, 0.005);
    assert_below(center.z.abs(), 1e-5);
}

#[test]
fn a_rope_drives_a_hinged_wheel_by_friction() {
    let mut world = World::new();
    let wheel = world.add_body(BodyDef::cylinder(DVec3::NEG_Z, DVec3::Z, 0.29, 400.0).friction(0.6)).unwrap();
    world.add_joint(JointDef::hinge(wheel, DVec3::ZERO, DVec3::Z)).unwrap();
    let rope = world
        .add_rope(light_wire([v(-0.3, -7.0, 0.0)].into_iter().chain(arc(0.3, PI, 0.0)).chain([v(0.3, -7.0, 0.0)]), 9))
        .unwrap();
    world.add_load(LoadDef::new(rope, At::Start, 300.0)).unwrap();
    world.add_load(LoadDef::new(rope, At::End, 450.0)).unwrap();
    let heights = record(&mut world, 2.0, |world| tip(world, rope).y);
    assert_near(-acceleration(&heights[30..]), G * 150.0 / (750.0 + 200.0 * (0.29_f64 / 0.3).powi(2)), 0.01);
}

#[test]
fn joints_that_cannot_be_are_refused_by_name() {
    let mut world = World::new();
    let body = bar(&mut world, DVec3::X);
    let slider = || JointDef::slider(body, DVec3::X);
    let wrong = [
        ("`axis`", JointDef::slider(body, DVec3::ZERO)),
        ("`range`", slider().range([0.1, 1.0])),
        ("`other`", slider().other(body)),
        ("`max_effort`", slider().max_effort(1.0)),
    ];
    wrong.into_iter().for_each(|(key, def)| assert!(world.add_joint(def).unwrap_err().to_string().contains(key)));
}
