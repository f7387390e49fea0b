//! Rigid bodies: the solver's own, and the host's.

use std::f64::consts::TAU;

use ropewalk::glam::{DQuat, DVec3};
use ropewalk::{At, BodyDef, BodyId, BodyState, ObstacleDef, PinDef, Water, World};

use crate::kit::*;

fn state(world: &World, body: BodyId) -> BodyState {
    world.body(body).unwrap().state()
}

fn on(obstacle: ObstacleDef) -> World {
    let mut world = World::new();
    world.add_obstacle(obstacle).unwrap();
    world
}

fn floor() -> ObstacleDef {
    ObstacleDef::plane(DVec3::ZERO, DVec3::Y)
}

#[test]
fn a_wrecking_ball_gives_a_box_what_its_restitution_says() {
    for (angle, restitution) in [(0.7f64, 0.0), (0.66, 0.0), (0.62, 0.5), (0.58, 1.0)] {
        let along = v(-angle.sin(), -angle.cos(), 0.0);
        let mut world = on(ObstacleDef::plane(v(0.0, -3.3, 0.0), DVec3::Y).friction(0.0));
        let ball =
            world.add_body(BodyDef::sphere(along * 3.0, 0.2, 20.0).friction(0.0).restitution(restitution)).unwrap();
        let block = world.add_body(BodyDef::cuboid(v(0.5, -3.0, 0.0), DVec3::splat(0.6), 10.0).friction(0.0)).unwrap();
        let (rope, _) = hang(
            &mut world,
            fibre([DVec3::ZERO, along * 2.8], 28).mass_per_length(0.02).axial_stiffness(1e6).axial_damping(1e3),
        );
        world.add_pin(PinDef::new(rope, At::End).body(ball)).unwrap();
        let lowest = least(record(&mut world, 1.6, |world| state(world, block).position.y));
        let dead = (2.0 * G * 3.0 * (1.0 - angle.cos())).sqrt() * 2.0 / 3.0;
        assert_near(state(&world, block).velocity.x, dead * (1.0 + restitution), 0.02);
        assert_below(-3.0 - lowest, 0.001);
    }
}

#[test]
fn bodies_rest_on_each_other_and_on_every_kind_of_obstacle() {
    let slab = ObstacleDef::mesh(vec![v(-3.0, 0.0, -2.0), v(3.0, 0.0, -2.0), v(0.0, 0.0, 4.0)], vec![[0, 1, 2]]);
    let pillar = ObstacleDef::cylinder(-DVec3::Y, DVec3::ZERO, 0.2);
    for obstacle in [floor(), slab, pillar, ObstacleDef::cuboid(-DVec3::Y, v(0.3, 2.0, 0.3))] {
        let mut world = on(obstacle);
        let turned = DQuat::from_rotation_y(0.6);
        let bodies = [
            BodyDef::cuboid(v(0.0, 0.3, 0.0), v(1.0, 0.5, 1.0), 50.0),
            BodyDef::cuboid(v(0.0, 0.9, 0.0), v(1.0, 0.5, 1.0), 5.0).rotation(turned),
            BodyDef::capsule(v(-0.7, 1.4, 0.2), v(0.7, 1.4, 0.2), 0.1, 3.0),
            BodyDef::sphere(v(0.0, 1.5, -0.2), 0.15, 1.0),
        ]
        .map(|def| world.add_body(def).unwrap());
        run(&mut world, 2.0);
        for (body, height) in bodies.into_iter().zip([0.25, 0.75, 1.1, 1.15]) {
            assert_below((state(&world, body).position.y - height).abs(), 1e-3);
            assert_below(state(&world, body).velocity.length(), 0.01);
        }
        assert_near(world.body(bodies[0]).unwrap().force().y, 50.0 * G, 1e-4);
    }
}

#[test]
fn a_ball_rolls_down_a_slope_at_five_sevenths() {
    let tilt = DQuat::from_rotation_z(-0.3);
    let mut world = on(floor().rotation(tilt));
    let ball = world.add_body(BodyDef::sphere(tilt * DVec3::Y * 0.25, 0.25, 4.0)).unwrap();
    let travel = record(&mut world, 2.0, |world| state(world, ball).position.dot(tilt * DVec3::X));
    assert_near(acceleration(&travel), G * 0.3f64.sin() * 5.0 / 7.0, 0.005);
}

#[test]
fn a_tumbling_box_keeps_its_angular_momentum() {
    let mut world = World::new();
    let body =
        world.add_body(BodyDef::cuboid(DVec3::ZERO, v(1.0, 2.0, 3.0), 6.0).angular_velocity(v(0.3, 1.5, 0.2))).unwrap();
    let momentum = |s: BodyState| s.rotation * (s.inertia * (s.rotation.conjugate() * s.angular_velocity));
    let before = momentum(state(&world, body));
    run(&mut world, 10.0);
    assert_below(momentum(state(&world, body)).distance(before), 0.005 * before.length());
}

#[test]
fn a_log_lies_in_two_slings() {
    let mut world = World::new();
    let log = world.add_body(BodyDef::capsule(v(0.0, -0.7, -1.0), v(0.0, -0.7, 1.0), 0.15, 200.0)).unwrap();
    let pins = [-0.6, 0.6].map(|z| {
        let path = [v(-0.3, 0.0, z), v(-0.2, -0.9, z), v(0.2, -0.9, z), v(0.3, 0.0, z)];
        let rope = world.add_rope(fibre(path, 50).axial_stiffness(1e6).axial_damping(5e3)).unwrap();
        [At::Start, At::End].map(|at| world.add_pin(PinDef::new(rope, at)).unwrap())
    });
    run(&mut world, 3.0);
    assert!(state(&world, log).position.y > -1.0);
    assert_near(pins.iter().flatten().map(|&pin| force(&world, pin).y).sum(), -200.44 * G, 0.01);
}

#[test]
fn a_floating_box_rights_itself_at_archimedes_draught() {
    let mut world = World::new();
    world.set_water(Water::default().depth(5.0)).unwrap();
    let hull =
        BodyDef::cuboid(DVec3::ZERO, v(8.0, 2.0, 4.0), 1025.0 * 32.0 * 0.6).rotation(DQuat::from_rotation_x(0.3));
    let hull = world.add_body(hull).unwrap();
    let stone = world.add_body(BodyDef::sphere(v(20.0, -1.0, 0.0), 0.3, 400.0)).unwrap();
    world.settle().unwrap();
    assert_near(state(&world, hull).position.y, 0.4, 1e-4);
    assert_near((state(&world, hull).rotation * DVec3::Y).y, 1.0, 1e-8);
    assert_near(state(&world, stone).position.y, -4.7, 1e-4);
}

/// A host with a semi-implicit Euler step, whose body hangs by its top from a wire. It does not report `thrust`.
fn hosted(mass: f64, length: f64, angle: f64, thrust: DVec3, seconds: f64) -> Vec<(BodyState, DVec3)> {
    let (turned, mut world) = (DQuat::from_rotation_z(angle), World::new());
    let def = BodyDef::cuboid(turned * v(0.0, -length, 0.0), DVec3::splat(0.2), mass).rotation(turned).host(true);
    let body = world.add_body(def).unwrap();
    let line =
        wire([DVec3::ZERO, turned * v(0.0, 0.1 - length, 0.0)], 20).mass_per_length(1e-3 * mass).axial_damping(1e4);
    let (rope, _) = hang(&mut world, line);
    world.add_pin(PinDef::new(rope, At::End).body(body)).unwrap();
    let mut own = state(&world, body);
    let frame = |_| {
        world.set_body_state(body, &own).unwrap();
        world.step(DT).unwrap();
        let view = world.body(body).unwrap();
        own.velocity += ((view.force() + thrust) / mass - DVec3::Y * G) * DT;
        own.angular_velocity += view.torque() / own.inertia.x_axis.x * DT;
        own.position += own.velocity * DT;
        own.rotation = (DQuat::from_scaled_axis(own.angular_velocity * DT) * own.rotation).normalize();
        (own, view.force())
    };
    (0..(seconds / DT) as usize).map(frame).collect()
}

#[test]
fn a_hosts_light_body_swings_on_stiff_wire_and_keeps_its_swing() {
    for mass in [0.5, 500.0] {
        let history = hosted(mass, 5.0, 0.2, DVec3::ZERO, 20.0);
        let swing: Vec<f64> = history.iter().map(|frame| frame.0.position.x).collect();
        assert_near(period(&swing), TAU * (5.0 / G).sqrt() * (1.0 + 0.04 / 16.0), 0.003);
        assert_near(most(swing[900..].iter().copied()), 5.0 * 0.2f64.sin(), 0.01);
        assert_below(most(history.iter().map(|frame| (frame.0.position.length() - 5.0).abs())), 0.003);
        assert_below(most(history[60..].iter().map(|frame| (frame.1.length() / (mass * G) - 1.0).abs())), 0.06);
    }
}

#[test]
fn a_force_that_the_host_does_not_report_is_still_held_exactly() {
    let (last, force) = hosted(0.5, 5.0, 0.0, v(0.0, -200.0, 0.0), 3.0).pop().unwrap();
    assert_near(force.y, 200.0 + 0.5 * G, 1e-4);
    assert_near(last.position.y, -5.0, 1e-4);
}

#[test]
fn a_hosts_body_that_nothing_touches_gets_no_force() {
    let mut world = on(floor());
    let body = world
        .add_body(BodyDef::sphere(DVec3::Y, 0.2, 3.0).host(true).velocity(DVec3::X).angular_velocity(DVec3::Z))
        .unwrap();
    let forces = record(&mut world, 1.0, |world| {
        world.body(body).unwrap().force().length() + world.body(body).unwrap().torque().length()
    });
    assert_below(most(forces), 1e-6);
}
