//! Ropes against obstacles, each other and themselves.

use std::f64::consts::{PI, TAU};

use ropewalk::glam::{DQuat, DVec3};
use ropewalk::{Air, At, LoadDef, ObstacleDef, PinDef, RopeId, Thing, World};

use crate::dice::Dice;
use crate::kit::*;

fn floor(friction: f64) -> ObstacleDef {
    ObstacleDef::plane(DVec3::ZERO, DVec3::Y).friction(friction)
}

fn post(radius: f64) -> ObstacleDef {
    ObstacleDef::cylinder(-DVec3::Z, DVec3::Z, radius)
}

/// A ring about x, whose tube of radius `tube` passes through the origin at its lowest.
fn ring(tube: f64) -> ObstacleDef {
    let (round, across) = (37, 23);
    let vertex = |index: u32| {
        let (a, b) =
            (TAU * f64::from(index / across) / f64::from(round), TAU * f64::from(index % across) / f64::from(across));
        DQuat::from_rotation_x(a + 0.08) * v(tube * b.sin(), tube * b.cos() - 4.0 * tube, 0.0) + DVec3::Y * 4.0 * tube
    };
    let at = |i: u32, j: u32| i % round * across + j % across;
    let quad = |(i, j)| [[at(i, j), at(i + 1, j), at(i, j + 1)], [at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]];
    let triangles = (0..round * across).flat_map(|index| quad((index / across, index % across))).collect();
    ObstacleDef::mesh((0..round * across).map(vertex).collect(), triangles)
}

/// Half a turn over something round at the origin, with a mass on each end; the heavy one's height each frame.
fn draped(world: &mut World, radius: f64, [heavy, light]: [f64; 2], seconds: f64) -> Vec<f64> {
    let r = radius + RADIUS;
    let arc = (0..=60).map(|k| PI * f64::from(k) / 60.0).map(|angle| v(-angle.cos(), angle.sin(), 0.0) * r);
    let path = [v(-r, -1.2, 0.0)].into_iter().chain(arc).chain([v(r, -1.2, 0.0)]);
    let rope =
        world.add_rope(fibre(path, 150).mass_per_length(0.02).axial_stiffness(1e6).axial_damping(500.0)).unwrap();
    world.add_load(LoadDef::new(rope, At::Start, light)).unwrap();
    world.add_load(LoadDef::new(rope, At::End, heavy)).unwrap();
    record(world, seconds, |world| tip(world, rope).y)
}

fn with(obstacle: ObstacleDef) -> World {
    let mut world = World::new();
    world.add_obstacle(obstacle).unwrap();
    world
}

#[test]
fn a_slope_holds_below_the_friction_angle_and_not_above_it_in_any_direction() {
    for heading in [0.0, 0.7] {
        let travel = |angle: f64, seconds| {
            let tilt = DQuat::from_rotation_y(heading) * DQuat::from_rotation_z(-angle);
            let mut world = with(floor(0.5).rotation(tilt));
            let rope =
                world.add_rope(fibre([v(0.0, RADIUS, 0.0), v(1.0, RADIUS, 1.3)].map(|end| tilt * end), 20)).unwrap();
            record(&mut world, seconds, |world| tip(world, rope).dot(tilt * DVec3::X))
        };
        let held = travel(0.45, 5.0);
        assert_below((held[299] - held[30]).abs(), 1e-8);
        assert_near(acceleration(&travel(0.6, 1.5)), G * (0.6f64.sin() - 0.5 * 0.6f64.cos()), 0.005);
    }
}

#[test]
fn a_smooth_post_is_an_ideal_pulley() {
    for (radius, heavy) in [(0.15, 12.0), (0.07, 11.0), (0.2, 13.0)] {
        let heights = draped(&mut with(post(radius).friction(0.0)), radius, [heavy, 10.0], 1.0);
        assert_near(-acceleration(&heights[6..]), G * (heavy - 10.0) / (heavy + 10.058), 0.01);
    }
}

#[test]
fn a_capstan_holds_and_slips_as_eulers_formula_says() {
    for (radius, friction) in [(0.15, 0.3), (0.1, 0.15)] {
        let grip = (friction * PI).exp();
        let held = draped(&mut with(post(radius).friction(friction)), radius, [9.0 * grip, 10.0], 4.0);
        assert_below((held[239] - held[120]).abs(), 1e-6);
        let slipping = draped(&mut with(post(radius).friction(friction)), radius, [13.0 * grip, 10.0], 1.0);
        assert_near(-acceleration(&slipping[12..]), G * 0.3 / 2.3, 0.03);
    }
}

#[test]
fn a_rope_runs_through_a_ring_of_triangles_without_snagging() {
    let mut world = with(ring(0.04).friction(0.0));
    let heights = draped(&mut world, 0.04, [15.0, 10.0], 0.8);
    assert_near(-acceleration(&heights[6..]), G * 5.0 / 25.051, 0.03);
    assert_below(-world.ropes().next().unwrap().least_clearance().unwrap().distance, 0.1 * RADIUS);
}

/// The height at which a rope crosses x = 0.
fn crossing(world: &World, rope: RopeId) -> f64 {
    let crosses = |pair: &&[DVec3]| (pair[0].x <= 0.0) != (pair[1].x <= 0.0);
    most(
        nodes(world, rope)
            .windows(2)
            .filter(crosses)
            .map(|pair| pair[0].lerp(pair[1], pair[0].x / (pair[0].x - pair[1].x)).y),
    )
}

#[test]
fn nothing_thin_is_passed_through_at_100_metres_a_second() {
    let blade = ObstacleDef::mesh(vec![-DVec3::Z, DVec3::Z, v(0.0, -0.05, 0.0)], vec![[0, 1, 2]]);
    let bar = ObstacleDef::capsule(-DVec3::Z, DVec3::Z, 0.002);
    let strip = ObstacleDef::cuboid(v(0.0, -0.001, 0.0), v(0.002, 0.002, 2.0));
    for obstacle in [Some(blade), Some(bar), Some(strip), Some(post(0.002)), None] {
        let mut world = World::new();
        let rope =
            world.add_rope(fibre([v(-4.05, 0.37, 0.0), v(4.05, 0.37, 0.0)], 81).velocity(v(0.0, -100.0, 0.0))).unwrap();
        if let Some(obstacle) = obstacle {
            world.add_obstacle(obstacle).unwrap();
        } else {
            let (other, _) = hang(&mut world, wire([v(0.0, 0.0, -0.5), v(0.0, 0.0, 0.5)], 1));
            world.add_pin(PinDef::new(other, At::End)).unwrap();
        }
        run(&mut world, 2.0 * DT);
        assert!(crossing(&world, rope) > 0.0);
        assert_below(tip(&world, rope).y, -2.0);
    }
}

#[test]
fn a_fast_obstacle_takes_a_rope_with_it() {
    let mut world = World::new();
    world.set_gravity(DVec3::ZERO).unwrap();
    let rope = world.add_rope(fibre([v(-2.05, 0.3, 0.0), v(2.05, 0.3, 0.0)], 41)).unwrap();
    let bar = world.add_obstacle(ObstacleDef::capsule(-DVec3::Z, DVec3::Z, 0.002)).unwrap();
    world.move_obstacle(bar, DVec3::Y, DQuat::IDENTITY).unwrap();
    world.step(DT).unwrap();
    assert!(crossing(&world, rope) > 1.0);
}

#[test]
fn a_turntable_carries_a_rope_by_friction() {
    let mut world = World::new();
    let table = world.add_obstacle(ObstacleDef::cylinder(v(0.0, -0.2, 0.0), DVec3::ZERO, 1.0)).unwrap();
    let rope = world.add_rope(fibre([v(0.2, RADIUS, 0.0), v(0.8, RADIUS, 0.0)], 10)).unwrap();
    run(&mut world, 0.2);
    let pose = |frame: i32| (v(0.0, -0.1, 0.0), DQuat::from_rotation_y(0.25 * (f64::from(frame) * DT).powi(2)));
    for frame in 1..=120 {
        world.move_obstacle(table, pose(frame).0, pose(frame).1).unwrap();
        world.step(DT).unwrap();
    }
    assert_below(tip(&world, rope).distance(pose(120).1 * v(0.8, RADIUS, 0.0)), 0.005);
}

#[test]
fn two_pads_lift_a_cable_by_friction_alone() {
    let lifted = |friction: f64| {
        let mut world = World::new();
        let (rope, pin) = hang(&mut world, fibre([DVec3::ZERO, -DVec3::Y], 40).bending_stiffness(0.01));
        world.add_load(LoadDef::new(rope, At::End, 2.0)).unwrap();
        for side in [-1.0, 1.0] {
            let (open, shut) = (side * (0.02 + 2.0 * RADIUS), side * (0.02 + 0.95 * RADIUS));
            let track = [[0.0, open, -0.2, 0.0], [0.3, shut, -0.2, 0.0], [0.6, shut, -0.2, 0.0], [1.6, shut, 0.3, 0.0]];
            world
                .add_obstacle(ObstacleDef::cuboid(DVec3::ZERO, v(0.04, 0.08, 0.08)).friction(friction).track(&track))
                .unwrap();
        }
        run(&mut world, 0.5);
        world.remove_pin(pin).unwrap();
        run(&mut world, 2.0);
        tip(&world, rope).y + 1.0
    };
    assert_near(lifted(0.6), 0.5, 0.002);
    assert_below(lifted(0.0), -5.0);
}

#[test]
fn a_dropped_rope_lands_dead_lies_still_and_its_contacts_carry_its_weight() {
    let mut world = with(floor(0.5));
    let rope = world.add_rope(fibre([v(0.0, 1.0, 0.0), v(2.0, 1.0, 0.3)], 20).length(2.0f64.hypot(0.3))).unwrap();
    let before = world.energy().total();
    let history = record(&mut world, 1.5, |world| (tip(world, rope), world.energy().total()));
    assert_below(most(history.iter().map(|frame| frame.1)), before);
    assert_below(most(history[28..].iter().map(|frame| (frame.0.y - RADIUS).abs())), 0.02 * RADIUS);
    assert_below(history[89].0.distance(history[60].0), 1e-9);
    assert_near(world.contacts().map(|contact| contact.force.y).sum(), 0.1 * 2.0f64.hypot(0.3) * G, 1e-6);
    assert!(
        world
            .contacts()
            .all(|contact| contact.first == Thing::Rope(rope) && contact.normal == DVec3::Y && contact.point.y == 0.0)
    );
}

#[test]
fn a_start_that_overlaps_is_eased_out_without_a_kick() {
    let mut world = with(floor(0.5));
    world.set_gravity(DVec3::ZERO).unwrap();
    let rope = world.add_rope(fibre([DVec3::ZERO, DVec3::X], 10)).unwrap();
    run(&mut world, 0.5);
    assert_near(tip(&world, rope).y, RADIUS, 0.02);
    assert_below(world.rope(rope).unwrap().velocities().next().unwrap().length(), 1e-3);
}

#[test]
fn settle_drapes_a_rope_over_what_is_under_it() {
    let mut world = with(ObstacleDef::cylinder(v(0.0, -0.3, -1.0), v(0.0, -0.3, 1.0), 0.2).friction(0.0));
    let rope = world.add_rope(fibre([v(-1.0, 0.0, 0.0), v(0.0, 0.6, 0.0), v(1.0, 0.0, 0.0)], 60)).unwrap();
    let pins = [At::Start, At::End].map(|at| world.add_pin(PinDef::new(rope, at)).unwrap());
    world.settle().unwrap();
    assert_near(nodes(&world, rope)[30].y, RADIUS - 0.1, 0.01);
    let carried: f64 = world.contacts().map(|contact| contact.force.y).sum();
    assert_near(
        carried - force(&world, pins[0]).y - force(&world, pins[1]).y,
        0.1 * G * world.rope(rope).unwrap().length(),
        1e-4,
    );
}

#[test]
fn an_overhand_knot_pulls_tight_and_keeps_its_thickness() {
    let trefoil = |t: f64| {
        v(2.0 * (2.0 * t).cos() - t.cos(), 8.0 * (t / PI).powi(9) - t.sin() - 2.0 * (2.0 * t).sin(), (3.0 * t).sin())
    };
    let path = (0..=2000).map(|k| trefoil(PI - TAU * f64::from(k) / 2000.0) * 0.05);
    let def =
        fibre(path, 200).diameter(0.02).bending_stiffness(1e-3).axial_damping(20.0).self_collision(true).friction(0.1);
    let mut world = World::new();
    world.set_air(Air::default().linear_drag(1.0)).unwrap();
    let (rope, _) = hang(&mut world, def);
    world.add_load(LoadDef::new(rope, At::End, 3.0)).unwrap();
    let closest = record(&mut world, 5.0, |world| {
        let points = nodes(world, rope);
        least(
            (0..points.len())
                .flat_map(|i| (i + 6..points.len()).map(move |j| (i, j)))
                .map(|(i, j)| points[i].distance(points[j])),
        )
    });
    assert!(least(closest) > 0.95 * 0.02);
    let points = nodes(&world, rope);
    let length: f64 = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
    // An ideal overhand knot takes up 10.1 diameters.
    assert_near((length - points[0].distance(points[200])) / 0.02, 10.4, 0.08);
}

#[test]
fn rope_on_rope_grips_with_friction_and_slips_without() {
    let fall = |friction: f64| {
        let mut world = World::new();
        let (bar, _) =
            hang(&mut world, wire([v(0.0, 0.0, -0.2), v(0.0, 0.0, 0.2)], 1).diameter(0.2).friction(friction));
        world.add_pin(PinDef::new(bar, At::End)).unwrap();
        let heights = draped(&mut world, 0.1, [20.0, 10.0], 0.6);
        heights[12] - heights[35]
    };
    assert_below(fall(0.3).abs(), 1e-3);
    assert!(fall(0.0) > 0.4);
}

#[test]
fn a_hitch_holds_with_friction_and_slips_without() {
    // A clove hitch: a turn, a second that rides over the first, and the tail tucked under the riding turn.
    let slip = |friction: f64| {
        let (post_radius, d) = (0.02, 2.0 * RADIUS);
        let bump = |turns: f64, at: f64| (-((turns - at) / 0.16).powi(2)).exp();
        let wound = (0..=400).map(|k| 2.3 * f64::from(k) / 400.0).map(|turns| {
            let r = post_radius + RADIUS + 1.05 * d * (bump(turns, 1.15) + bump(turns, 1.35)).min(1.0);
            let across = ((turns - 1.25) / 0.12).tanh();
            let z = 1.1 * d * (2.0 * (turns - 1.25) - 2.0 * across);
            v(-(TAU * turns).cos() * r, (TAU * turns).sin() * r, z)
        });
        let wound: Vec<DVec3> = wound.collect();
        let path = [wound[0] - DVec3::Y * 0.1]
            .into_iter()
            .chain(wound.iter().copied())
            .chain([wound[400] + v(0.03, -0.01, 0.0)]);
        let def = fibre(path, 90).bending_stiffness(2e-5).axial_damping(20.0).self_collision(true).friction(friction);
        // The post is nearly smooth, so that it is the rope's grip on itself that decides.
        let mut world = with(post(post_radius).friction(0.05));
        world.set_air(Air::default().linear_drag(20.0)).unwrap();
        let rope = world.add_rope(def).unwrap();
        world.add_load(LoadDef::new(rope, At::Start, 1.0)).unwrap();
        let heights = record(&mut world, 7.0, |world| nodes(world, rope)[0].y);
        heights[359] - heights[419]
    };
    assert_below(slip(0.8).abs(), 1e-4);
    assert!(slip(0.0) > 0.1);
}

#[test]
fn a_heap_comes_to_rest_with_every_rope_in_balance() {
    let mut world = with(floor(0.5));
    world.set_air(Air::default().linear_drag(0.2)).unwrap();
    let mut dice = Dice(7);
    let mut drop = |index: u32| {
        let (sin, cos) = (f64::from(index) * 1.3).sin_cos();
        let (center, half) = (v(dice.unit(), 0.03 * f64::from(index + 1), dice.unit()), v(cos, 0.0, sin) * 0.5);
        world.add_rope(fibre([center - half, center + half], 20).bending_stiffness(1e-3).axial_damping(20.0)).unwrap()
    };
    let ropes: Vec<RopeId> = (0..16).map(&mut drop).collect();
    run(&mut world, 6.0);
    assert!(world.contacts().filter(|contact| matches!(contact.second, Thing::Rope(_))).count() > 16);
    for &rope in &ropes {
        let sign = |thing: Thing| f64::from(u8::from(thing == Thing::Rope(rope)));
        let on_it = world.contacts().map(|contact| contact.force * (sign(contact.first) - sign(contact.second)));
        assert_below(on_it.sum::<DVec3>().distance(DVec3::Y * 0.1 * G), 0.02 * 0.1 * G);
        assert_below(-world.rope(rope).unwrap().least_clearance().unwrap().distance, 0.05 * RADIUS);
    }
    assert_below(world.energy().kinetic, 1e-6);
}

#[test]
fn clearance_and_bend_radius_are_read_back() {
    let mut world = with(ObstacleDef::sphere(v(0.1, 0.0, 0.0), 0.2));
    let arc = (0..=300).map(|k| f64::from(k) / 100.0 - 1.5).map(|angle| v(angle.cos(), angle.sin(), 0.0) * 0.5);
    let rope = world.add_rope(fibre(arc, 100)).unwrap();
    assert_near(world.rope(rope).unwrap().least_bend_radius(), 0.5, 1e-3);
    assert_near(world.rope(rope).unwrap().least_clearance().unwrap().distance, 0.2 - RADIUS, 1e-3);
    let other = world.add_rope(fibre([v(0.6, 0.0, -1.0), v(0.6, 0.0, 1.0)], 3)).unwrap();
    let clearance = world.rope(rope).unwrap().least_clearance().unwrap();
    assert_eq!(clearance.other, Thing::Rope(other));
    assert_near(clearance.distance, 0.1 - 2.0 * RADIUS, 1e-6);
}
