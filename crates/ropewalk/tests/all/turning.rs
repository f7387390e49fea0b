//! Rope on what turns: drums, turntables and other rope.

use std::f64::consts::TAU;

use ropewalk::glam::{DQuat, DVec3};
use ropewalk::{At, Circle, LoadDef, ObstacleDef, PinDef, Spin, World};

use crate::kit::*;

#[test]
fn a_cable_on_a_turntable_goes_round_with_it_and_does_not_creep() {
    let mut world = World::new();
    let table = ObstacleDef::cylinder(v(0.0, -0.2, 0.0), DVec3::ZERO, 2.0).spin(Spin::new(DVec3::Y, -1.2));
    let table = world.add_obstacle(table).unwrap();
    let rope = world.add_rope(fibre([v(-0.4, RADIUS, 0.5), v(0.8, RADIUS, 0.7)], 16).bending_stiffness(0.01)).unwrap();
    run(&mut world, 2.0);
    let places =
        record(&mut world, 10.0, |world| world.obstacle(table).unwrap().rotation().conjugate() * tip(world, rope));
    assert_below(places[0].distance(places[599]), 1e-4);
}

#[test]
fn a_cord_winds_on_to_a_drum_at_the_speed_of_its_centre_line_however_many_turns_it_has() {
    for laid in [0.25, 20.0] {
        let (mut world, pitch, spacing) = (World::new(), 0.08 + RADIUS, 0.013);
        let feed = [[0.0; 4], [10.0, 0.0, 0.0, -spacing * 10.0]];
        let drum = ObstacleDef::cylinder(DVec3::NEG_Z, DVec3::Z, 0.08).spin(Spin::new(DVec3::Z, TAU)).track(&feed);
        let drum = world.add_obstacle(drum).unwrap();
        let count = arc(pitch, TAU * laid, 0.0).count() as f64 - 1.0;
        let coil = arc(pitch, TAU * laid, 0.0)
            .zip(0..)
            .map(|(point, k)| point.with_z(spacing * laid * (f64::from(k) / count - 1.0)));
        let cord = fibre(coil.chain([v(pitch, -TAU * pitch * 5.0, 0.0)]), (20.0 * (laid + 5.0)) as usize);
        let rope = world.add_rope(cord.mass_per_length(0.01).axial_damping(100.0).self_collision(true)).unwrap();
        let pin = world.add_pin(PinDef::new(rope, At::Start).obstacle(drum)).unwrap();
        world.add_load(LoadDef::new(rope, At::End, 10.0)).unwrap();
        let start = nodes(&world, rope)[0];
        let heights = record(&mut world, 3.5, |world| tip(world, rope).y);
        assert_near(heights[209] - heights[149], TAU * pitch, 0.02);
        assert_below(most(world.rope(rope).unwrap().tensions().map(f64::abs)), 5.0 * 10.0 * G);
        // The ramp loses half a turn.
        assert_below(world.pin(pin).unwrap().position().distance(start - DVec3::Z * spacing * 3.5), 1e-9);
    }
}

#[test]
fn a_clamp_turns_with_the_obstacle_that_it_rides_on() {
    let mut world = World::new();
    world.set_gravity(DVec3::ZERO).unwrap();
    let post = world.add_obstacle(ObstacleDef::sphere(DVec3::ZERO, 0.1)).unwrap();
    let rope =
        world.add_rope(fibre([v(0.2, 0.0, 0.0), DVec3::X], 8).bending_stiffness(50.0).bending_damping(1.0)).unwrap();
    world.add_pin(PinDef::new(rope, At::Start).obstacle(post).clamp(true)).unwrap();
    world.set_obstacle_spin(post, Spin::new(DVec3::Z, 0.5).center(DVec3::NEG_X).ramp(2.0)).unwrap();
    run(&mut world, 3.0);
    assert_below(tip(&world, rope).distance(DVec3::NEG_X + DQuat::from_rotation_z(1.0) * DVec3::X * 2.0), 1e-3);
    world.remove_obstacle(post).unwrap();
    assert_eq!(world.pins().count(), 0);
}

#[test]
fn two_wires_that_are_twisted_together_keep_every_turn() {
    let mut world = World::new();
    world.set_gravity(DVec3::ZERO).unwrap();
    let ropes = [0.003, -0.003].map(|y| {
        let def = fibre([v(0.0, y, 0.0), v(0.5, y, 0.0)], 60)
            .diameter(0.006)
            .length(0.499)
            .axial_stiffness(2e4)
            .axial_damping(5.0);
        let (rope, _) = hang(&mut world, def.friction(0.4));
        world.add_pin(PinDef::new(rope, At::End).circle(Circle::new(DVec3::ZERO, DVec3::X, TAU))).unwrap();
        rope
    });
    run(&mut world, 4.5);
    for rope in ropes {
        let turns: f64 = nodes(&world, rope)
            .windows(2)
            .map(|pair| v(pair[0].y, pair[0].z, 0.0).truncate().angle_to(v(pair[1].y, pair[1].z, 0.0).truncate()))
            .sum();
        assert_near(turns, 4.0 * TAU, 0.01);
    }
}
