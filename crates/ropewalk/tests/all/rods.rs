//! Twist, yield and curvature at rest.

use std::f64::consts::{PI, TAU};

use ropewalk::glam::{DQuat, DVec3};
use ropewalk::{Air, At, BodyDef, PinDef, RopeDef, World};

use crate::kit::*;

fn weightless(drag: f64) -> World {
    let mut world = World::new();
    world.set_gravity(DVec3::ZERO).unwrap();
    world.set_air(Air::default().linear_drag(drag)).unwrap();
    world
}

fn rod(path: impl IntoIterator<Item = DVec3>, segments: usize) -> RopeDef {
    fibre(path, segments).mass_per_length(0.5).bending_stiffness(1.0).twist_stiffness(0.8)
}

#[test]
fn a_clamped_rod_buckles_at_greenhills_torque() {
    let bulge = |share: f64| {
        let (mut world, angle) = (weightless(5.0), share * 2.861 * PI / 0.8);
        let path =
            (0..=200).map(|k| f64::from(k) / 200.0).map(|s| v(s, 1e-4 * (PI * s).sin().powi(2) * (1.0 + s), 0.0));
        let rope = world.add_rope(rod(path, 50).axial_stiffness(2e3)).unwrap();
        let held = world.add_pin(PinDef::new(rope, At::Start).clamp(true)).unwrap();
        world.add_pin(PinDef::new(rope, At::End).clamp(true).turn(&[[0.0, 0.0], [2.0, angle]])).unwrap();
        run(&mut world, 6.0);
        assert!(share > 1.0 || (world.pin(held).unwrap().torque().x / (0.8 * angle) - 1.0).abs() < 1e-3);
        most(nodes(&world, rope).iter().map(|node| node.with_x(0.0).length()))
    };
    assert_below(bulge(0.97), 0.002);
    assert!(bulge(1.05) > 0.01);
}

#[test]
fn a_slack_twisted_cable_throws_a_loop_and_sheds_its_torque() {
    let mut world = weightless(1.0);
    let path = (0..=200).map(|k| f64::from(k) / 200.0).map(|s| v(s, 1e-3 * (PI * s).sin().powi(2), 0.0));
    let rope =
        world.add_rope(rod(path, 60).bending_stiffness(0.02).twist_stiffness(0.016).self_collision(true)).unwrap();
    let held = world.add_pin(PinDef::new(rope, At::Start).clamp(true)).unwrap();
    let closing = [[0.0, 1.0, 0.0, 0.0], [1.0, 1.0, 0.0, 0.0], [4.0, 0.4, 0.0, 0.0]];
    world
        .add_pin(PinDef::new(rope, At::End).clamp(true).turn(&[[0.0, 0.0], [1.0, 3.0 * TAU]]).track(&closing))
        .unwrap();
    run(&mut world, 8.0);
    assert!(world.contacts().count() > 0);
    assert_below(world.pin(held).unwrap().torque().x, 0.6 * 0.016 * 3.0 * TAU);
}

#[test]
fn a_body_on_a_rod_is_a_torsion_pendulum() {
    let mut world = World::new();
    let body = world.add_body(BodyDef::sphere(v(0.0, -2.2, 0.0), 0.2, 10.0).angular_velocity(DVec3::Y * 4.0)).unwrap();
    let rope = world.add_rope(rod([DVec3::ZERO, v(0.0, -2.0, 0.0)], 10).axial_damping(100.0)).unwrap();
    world.add_pin(PinDef::new(rope, At::Start).clamp(true)).unwrap();
    world.add_pin(PinDef::new(rope, At::End).clamp(true).body(body)).unwrap();
    let spin = record(&mut world, 12.0, |world| world.body(body).unwrap().state().angular_velocity.y);
    assert_near(period(&spin), TAU * (0.16f64 / 0.4).sqrt(), 0.002);
}

#[test]
fn a_pure_bend_past_yield_springs_back_by_the_yield_curvature() {
    for turned in [0.8, 2.5] {
        let mut world = weightless(0.0);
        let rope = world
            .add_rope(
                fibre([DVec3::ZERO, DVec3::X], 25)
                    .bending_stiffness(0.5)
                    .bending_damping(0.02)
                    .mass_per_length(1e-3)
                    .yield_curvature(1.0),
            )
            .unwrap();
        world.add_pin(PinDef::new(rope, At::Start).clamp(true)).unwrap();
        let hand = world.add_pin(PinDef::new(rope, At::End).clamp(true)).unwrap();
        for frame in 1..=240 {
            let angle = turned * f64::from(frame) / 240.0;
            world.move_pin(hand, v(angle.sin(), 1.0 - angle.cos(), 0.0) / angle).unwrap();
            world.rotate_pin(hand, DQuat::from_rotation_z(angle)).unwrap();
            world.step(DT).unwrap();
        }
        assert_near(world.pin(hand).unwrap().torque().z, -0.5 * f64::min(turned, 1.0), 0.02);

        let heading = |world: &World| (tip(world, rope) - nodes(world, rope)[24]).angle_between(DVec3::X);
        let held = heading(&world);
        world.remove_pin(hand).unwrap();
        run(&mut world, 5.0);
        // From the clamp to the middle of the last segment.
        assert_near(held - heading(&world), 0.98 * f64::min(turned, 1.0), 0.01);
    }
}

#[test]
fn a_coiled_cable_curls_up_and_a_formed_one_keeps_its_shape() {
    let mut world = weightless(2.0);
    let coil = world.add_rope(rod([DVec3::ZERO, DVec3::X], 30).rest_curvature(3.0)).unwrap();
    let helix = (0..=300).map(|k| f64::from(k) / 30.0).map(|t| v(0.1 * t.cos(), 0.1 * t.sin(), 5.0 + 0.03 * t));
    let spring = world.add_rope(rod(helix, 50).keep_shape(true)).unwrap();
    let span = |world: &World| nodes(world, spring)[0].distance(tip(world, spring));
    let before = span(&world);
    world.apply_force(spring, At::End, v(20.0, 5.0, 0.0)).unwrap();
    run(&mut world, 5.0);
    assert_near(world.rope(coil).unwrap().least_bend_radius(), 1.0 / 3.0, 1e-3);
    assert_near(span(&world), before, 0.005);
}

#[test]
fn one_rope_is_twisted_winched_and_cut() {
    let mut world = weightless(1.0);
    let rope = world.add_rope(rod([DVec3::ZERO, v(2.0, 0.0, 0.0)], 20).length(1.99)).unwrap();
    let winch = world.add_pin(PinDef::new(rope, At::Start).clamp(true).winch(0.995)).unwrap();
    let away = [[0.0, 2.0, 0.0, 0.0], [2.0, 4.0, 0.0, 0.0]];
    world.add_pin(PinDef::new(rope, At::End).clamp(true).turn(&[[0.0, 0.0], [0.5, TAU]]).track(&away)).unwrap();
    run(&mut world, 2.0);
    assert_near(world.pin(winch).unwrap().torque().x, 0.8 * TAU / 3.98, 0.01);
    world.set_winch_speed(winch, 0.0).unwrap();
    world.cut_rope(rope, 1.0).unwrap();
    run(&mut world, 1.0);
    assert_below(world.pin(winch).unwrap().torque().x.abs(), 1e-3);
}
