//! Hands with limits of force and torque, against statics.

use ropewalk::glam::{DQuat, DVec3};
use ropewalk::{At, BodyDef, LoadDef, ObstacleDef, PinDef, PinId, RopeDef, RopeId, World};

use crate::dice::Dice;
use crate::kit::*;

/// A weightless rod of 0.4 m with EI = 0.1 and GJ = 0.08, clamped at its start and held at its end by `hand`.
fn held_rod(hand: impl FnOnce(PinDef) -> PinDef) -> (World, RopeId, PinId) {
    let mut world = weightless();
    let rope =
        world.add_rope(cable([DVec3::ZERO, DVec3::X * 0.4], 24).bending_stiffness(0.1).twist_stiffness(0.08)).unwrap();
    world.add_pin(PinDef::new(rope, At::Start).clamp(true)).unwrap();
    let hand = world.add_pin(hand(PinDef::new(rope, At::End))).unwrap();
    (world, rope, hand)
}

#[test]
fn a_hand_that_is_sent_out_of_reach_pulls_with_its_limit_and_catches_up_when_it_is_sent_back() {
    let (mut world, rope, hand) = held_rod(|pin| pin.max_force(40.0));
    world.move_pin(hand, DVec3::X * 3.0).unwrap();
    assert_below(most(record(&mut world, 1.0, |world| world.pin(hand).unwrap().peak_force().force)), 40.0 + 1e-9);
    assert_near(tip(&world, rope).x - 0.4, 0.4 * 40.0 / 5e4, 0.01);
    assert_near(force(&world, hand).x, -40.0, 0.005);
    world.move_pin(hand, v(0.3, 0.1, 0.0)).unwrap();
    run(&mut world, 1.0);
    assert_below(tip(&world, rope).distance(v(0.3, 0.1, 0.0)), 1e-6);
}

#[test]
fn a_hand_that_is_too_weak_for_its_load_lets_it_fall_and_holds_it_once_it_is_stronger() {
    let mut world = World::new();
    let rope = world.add_rope(cable([DVec3::ZERO, DVec3::NEG_Y], 10)).unwrap();
    let hand = world.add_pin(PinDef::new(rope, At::Start).max_force(2.0 * G)).unwrap();
    world.add_load(LoadDef::new(rope, At::End, 4.92)).unwrap();
    assert_near(-acceleration(&record(&mut world, 1.0, |world| tip(world, rope).y)[20..]), 0.6 * G, 0.01);
    world.set_pin_limits(hand, Some(9.0 * G), None).unwrap();
    world.settle().unwrap();
    assert_below(world.pin(hand).unwrap().position().length(), 1e-6);
    assert_near(force(&world, hand).y, -5.0 * G, 1e-3);
}

#[test]
fn a_clamp_follows_its_rotations_until_the_torque_reaches_its_limit() {
    let row = |time: f64, angle: f64| {
        let [x, y, z, w] = DQuat::from_rotation_x(angle).to_array();
        [time, x, y, z, w]
    };
    let (mut world, _, hand) =
        held_rod(|pin| pin.clamp(true).rotations(&[row(0.0, 0.0), row(2.0, 2.0)]).max_torque(0.25));
    let torques = record(&mut world, 3.0, |world| -world.pin(hand).unwrap().torque().x);
    assert_near(torques[59], 0.08 / 0.4, 0.005);
    assert_near(torques[179], 0.25, 0.005);
    world.set_pin_limits(hand, None, None).unwrap();
    run(&mut world, 0.5);
    assert_near(-world.pin(hand).unwrap().torque().x, 2.0 * 0.08 / 0.4, 0.005);
}

#[test]
fn taking_hold_of_a_hanging_cable_and_letting_go_cause_no_jolt() {
    let mut world = World::new();
    let def = cable([DVec3::ZERO, DVec3::X], 30).length(1.3).bending_stiffness(0.002).twist_stiffness(0.002);
    let rope = world.add_rope(def).unwrap();
    [At::Start, At::End].into_iter().for_each(|at| _ = world.add_pin(PinDef::new(rope, at)).unwrap());
    world.settle().unwrap();
    run(&mut world, 0.1);
    let speed = |world: &World| most(world.rope(rope).unwrap().velocities().map(DVec3::length));
    let hand = world.add_pin(PinDef::new(rope, 0.47).clamp(true).max_force(30.0).max_torque(1.0)).unwrap();
    assert_below(most(record(&mut world, 0.5, speed)), 0.02);
    assert_below(force(&world, hand).length(), 0.05 * 1.3 * 0.08 * G);
    world.remove_pin(hand).unwrap();
    assert_below(most(record(&mut world, 0.5, speed)), 0.02);
}

#[test]
fn a_held_body_follows_its_hand_is_stopped_by_a_mesh_and_falls_when_it_is_let_go() {
    let mut world = World::new();
    let (vertices, triangles) =
        prism(&[v(0.3, -1.0, 0.0), v(0.4, -1.0, 0.0), v(0.4, 1.0, 0.0), v(0.3, 1.0, 0.0)], &[-1.0, 1.0]);
    world.add_obstacle(ObstacleDef::mesh(vertices, triangles).friction(0.0)).unwrap();
    let body = world.add_body(BodyDef::cuboid(DVec3::ZERO, DVec3::splat(0.1), 0.5)).unwrap();
    world.set_body_limits(body, Some(25.0), Some(1.0)).unwrap();
    let turned = DQuat::from_rotation_x(2.0);
    let send = |world: &mut World, position: DVec3| {
        world.move_body(body, position, turned).unwrap();
        run(world, 2.0);
        (world.body(body).unwrap().state(), world.body(body).unwrap().hand_force())
    };
    let (state, felt) = send(&mut world, v(-0.5, 0.2, 0.0));
    assert_below(state.position.distance(v(-0.5, 0.2, 0.0)) + state.rotation.angle_between(turned), 1e-5);
    assert_below(felt.distance(DVec3::NEG_Y * 0.5 * G), 1e-3);
    let mut world = World::from_snapshot(&world.snapshot().unwrap()).unwrap();
    let (state, felt) = send(&mut world, v(1.0, 0.2, 0.0));
    assert_near(state.position.x, 0.25, 0.002);
    assert_near(felt.x, -(25.0 * 25.0 - 0.25 * G * G).sqrt(), 0.01);
    world.set_body_limits(body, None, None).unwrap();
    assert_near(
        -acceleration(&record(&mut world, 0.3, |world| world.body(body).unwrap().state().position.y)[4..]),
        G,
        0.01,
    );
}

/// The cable of a seed, with any of the keys that a harness has.
fn random_cable(dice: &mut Dice) -> RopeDef {
    let stiffness = dice.between(1e-3, 0.03);
    let mut def = cable([v(0.0, 0.4, 0.0), v(0.7, 0.4, 0.0)], dice.between(15.0, 40.0) as usize).length(0.9);
    def = def.bending_stiffness(stiffness).twist_stiffness(stiffness * dice.maybe(0.5, 0.5, 1.0));
    def.radial_stiffness = dice.chance(0.3).then(|| dice.between(1e5, 1e7));
    if dice.chance(0.3) {
        def = def.edgewise_stiffness(stiffness * dice.between(2.0, 20.0)).edgewise(DVec3::Z);
    }
    def.bending_friction(stiffness * dice.maybe(0.3, 0.1, 3.0))
}

/// Throws a hand about over a table and a fence of no thickness, which are wider and higher than its cable reaches.
fn throw_a_hand(seed: u64, frames: usize) {
    let (mut dice, mut world) = (Dice(seed), World::new());
    let square = |u: DVec3, w: DVec3, center: DVec3| {
        ObstacleDef::mesh(
            [-u - w, u - w, u + w, w - u].map(|corner| center + corner * 2.0).to_vec(),
            vec![[0, 1, 2], [0, 2, 3]],
        )
    };
    world.add_obstacle(square(DVec3::X, DVec3::Z, DVec3::ZERO)).unwrap();
    world.add_obstacle(square(DVec3::X, DVec3::Y, DVec3::Z * 0.25)).unwrap();
    let (vertices, triangles) = prism(&[v(0.3, 0.0, 0.0), v(0.5, 0.0, 0.0), v(0.4, 0.1, 0.0)], &[-0.3, 0.1]);
    world.add_obstacle(ObstacleDef::mesh(vertices, triangles)).unwrap();
    let rope = world.add_rope(random_cable(&mut dice)).unwrap();
    world.add_pin(PinDef::new(rope, At::Start).clamp(dice.chance(0.5))).unwrap();
    let mut grip = PinDef::new(rope, if dice.chance(0.5) { At::End } else { At::Distance(0.6) });
    grip = grip.max_force(dice.between(5.0, 100.0)).clamp(dice.chance(0.5));
    grip.max_torque = grip.clamp.then(|| dice.between(0.02, 0.5));
    let (turns, hand) = (grip.clamp, world.add_pin(grip).unwrap());
    let (mut aim, mut goal, mut rotation) = (world.pin(hand).unwrap().position(), DVec3::ZERO, DQuat::IDENTITY);
    let mut twin: Option<World> = None;
    for frame in 0..frames {
        if frame % 25 == 0 {
            goal = dice.vector() + v(0.2, 0.2, 0.0);
        }
        aim += (goal - aim).clamp_length_max(4.0 * DT);
        rotation = (DQuat::from_scaled_axis(goal.cross(DVec3::ONE) * 2.0 * DT) * rotation).normalize();
        for world in twin.iter_mut().chain([&mut world]) {
            world.move_pin(hand, aim).unwrap();
            turns.then(|| world.rotate_pin(hand, rotation).unwrap());
            world.step(DT).unwrap_or_else(|error| panic!("seed {seed}, frame {frame}: {error}"));
        }
        let inside = |point: &DVec3| point.y > 0.0 && point.z < 0.25;
        assert!(center_line(&world, rope).iter().all(inside), "seed {seed}, frame {frame}: it went through");
        let clearance = world.rope(rope).unwrap().least_clearance().unwrap().distance;
        assert!(clearance > -0.0035, "seed {seed}, frame {frame}: it is {clearance} m into the wedge");
        if frame + 20 == frames {
            twin = Some(World::from_snapshot(&world.snapshot().unwrap()).unwrap());
        }
    }
    assert_eq!(twin.unwrap().checksum().unwrap(), world.checksum().unwrap(), "seed {seed}");
}

#[test]
fn a_hand_that_is_thrown_about_among_meshes_never_puts_its_cable_through_one() {
    let seeds = std::env::var("ROPEWALK_SEEDS").map_or(20, |count| count.parse::<u64>().unwrap() / 50);
    let failed: Vec<u64> =
        (0..seeds).filter(|&seed| std::panic::catch_unwind(|| throw_a_hand(seed, 500)).is_err()).collect();
    assert_eq!(failed, [0; 0]);
}
