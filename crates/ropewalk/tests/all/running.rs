//! Taut rope over edges and round solids, against statics and the capstan law.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use ropewalk::glam::DVec3;
use ropewalk::{At, BodyDef, JunctionDef, LoadDef, ObstacleDef, PinDef, RopeId, Thing, TubeDef, World};

use crate::kit::*;

/// The radius of [`wire`].
const SKIN: f64 = 0.01;

/// A block with an edge on the z axis.
fn quay(friction: f64) -> ObstacleDef {
    ObstacleDef::cuboid(v(-1.5, -0.5, 0.0), v(3.0, 1.0, 30.0)).friction(friction)
}

fn roller(radius: f64) -> ObstacleDef {
    ObstacleDef::cylinder(DVec3::NEG_Z, DVec3::Z, radius)
}

/// Hauls and then lowers 3 t on a wire that is led round `solid`, and checks the pull against the weight times e^±`grip`.
#[track_caller]
fn assert_capstan_law(solid: &ObstacleDef, radius: f64, segments: usize, grip: f64) {
    for sign in [1.0, -1.0] {
        let mut world = World::new();
        world.add_obstacle(solid.clone()).unwrap();
        let rope = world.add_rope(wire(lead(radius + SKIN, 11.2, 16.5), segments).axial_damping(2e5)).unwrap();
        let winch = world.add_pin(PinDef::new(rope, At::Start).winch(-0.7 * sign).max_acceleration(0.7)).unwrap();
        world.add_load(LoadDef::new(rope, At::End, 3000.0)).unwrap();
        world.settle().unwrap();
        run(&mut world, 4.0);
        let share = |world: &World| {
            force(world, winch).length() / ((3000.0 - 1.7 * tip(world, rope).y) * G * (sign * grip).exp())
        };
        assert_below(most(record(&mut world, 6.0, share).iter().map(|share| (share - 1.0).abs())), 0.01);
    }
}

#[test]
fn a_wire_runs_over_an_edge_by_the_capstan_law_with_long_segments_or_short() {
    [7, 25, 180].into_iter().for_each(|segments| assert_capstan_law(&quay(0.3), 0.0, segments, 0.3 * FRAC_PI_2));
}

#[test]
fn a_wire_runs_over_round_solids_by_the_capstan_law() {
    let solids =
        [roller(0.4), ObstacleDef::capsule(DVec3::NEG_Z, DVec3::Z, 0.4), ObstacleDef::sphere(DVec3::ZERO, 0.4)];
    solids.into_iter().for_each(|solid| assert_capstan_law(&solid.friction(0.15), 0.4, 15, 0.15 * FRAC_PI_2));
    assert_capstan_law(&roller(0.4).friction(0.15), 0.4, 300, 0.15 * FRAC_PI_2);
}

#[test]
fn over_a_meshs_facets_only_the_whole_turn_counts() {
    // The rope lies exactly on a ring of vertices.
    for facets in [1, 5, 24] {
        let corner = (0..=facets)
            .map(|step| (FRAC_PI_2 * f64::from(step) / f64::from(facets)).sin_cos())
            .map(|(y, x)| v(x, y, 0.0) * 0.25);
        let outline: Vec<DVec3> = corner.chain([v(-1.0, 0.25, 0.0), v(-1.0, -1.0, 0.0), v(0.25, -1.0, 0.0)]).collect();
        let (vertices, triangles) = prism(&outline, &[-0.8, 0.0, 0.3, 1.0]);
        assert_capstan_law(&ObstacleDef::mesh(vertices, triangles).friction(0.2), 0.25, 18, 0.2 * FRAC_PI_2);
    }
}

/// A coarse wire with a load on each end, that makes this many `turns` round a post. Returns the heavier one's heights.
fn round_a_post(turns: f64, friction: f64, ratio: f64, seconds: f64) -> Vec<f64> {
    let (mut world, radius) = (World::new(), 0.15 + SKIN);
    world.add_obstacle(roller(0.15).friction(friction)).unwrap();
    let path =
        [v(-radius, -30.0, 0.0)].into_iter().chain(arc(radius, PI, PI - TAU * turns)).chain([v(radius, -6.0, 0.0)]);
    let rope = world.add_rope(light_wire(path, 19).mass_per_length(0.002)).unwrap();
    world.add_load(LoadDef::new(rope, At::Start, 40.0)).unwrap();
    world.add_load(LoadDef::new(rope, At::End, 40.0 * ratio * (friction * TAU * turns).exp())).unwrap();
    record(&mut world, seconds, |world| tip(world, rope).y)
}

#[test]
fn turns_round_a_post_hold_without_creep_below_the_capstan_limit_and_slip_above_it() {
    for turns in [0.5, 1.5, 2.5] {
        let held = round_a_post(turns, 0.25, 0.85, 8.0);
        assert_below((held[479] - held[240]).abs(), 1e-4);
        assert_near(-acceleration(&round_a_post(turns, 0.25, 1.5, 2.0)[50..]), G * 0.5 / 2.5, 0.03);
    }
}

#[test]
fn a_cord_that_is_dragged_along_a_rough_edge_trails_by_half_the_grip() {
    let mut world = World::new();
    world.set_gravity(DVec3::ZERO).unwrap();
    world.add_obstacle(quay(0.25)).unwrap();
    let ends = [v(-2.5, RADIUS, 0.0), v(RADIUS, -2.5, 0.0)];
    let rope = world.add_rope(fibre(lead(RADIUS, 2.5, 2.5), 6).length(4.5).axial_damping(200.0)).unwrap();
    let [pin, _] = [(At::Start, ends[0]), (At::End, ends[1])].map(|(at, DVec3 { x, y, .. })| {
        world.add_pin(PinDef::new(rope, at).track(&[[0.0, x, y, 0.0], [10.0, x, y, 4.0]])).unwrap()
    });
    run(&mut world, 7.0);
    assert_near(-force(&world, pin).z / force(&world, pin).truncate().length(), 0.25 * FRAC_PI_2 / 2.0, 0.03);
}

/// A pendulum of 2 t that is let go from 60 degrees, and swings its wire on to a peg.
fn pendulum_and_peg(segments: usize) -> (World, RopeId) {
    let mut world = World::new();
    world.add_obstacle(ObstacleDef::cylinder(v(0.11, -5.0, -1.0), v(0.11, -5.0, 1.0), 0.1).friction(0.0)).unwrap();
    let (rope, _) =
        hang(&mut world, wire([DVec3::ZERO, v(-0.75_f64.sqrt(), -0.5, 0.0) * 12.0], segments).axial_damping(2e5));
    world.add_load(LoadDef::new(rope, At::End, 2000.0)).unwrap();
    (world, rope)
}

#[test]
fn a_wire_lands_on_a_peg_and_lifts_off_as_galileos_pendulum_does() {
    for segments in [5, 40] {
        let (mut world, rope) = pendulum_and_peg(segments);
        let tips = record(&mut world, 10.0, |world| tip(world, rope));
        for side in [-1.0, 1.0] {
            assert_near(most(tips[200..].iter().filter(|tip| tip.x * side > 0.0).map(|tip| tip.y)), -6.0, 0.02);
        }
        assert_near(world.rope(rope).unwrap().length(), 12.0, 2e-4);
    }
}

#[test]
fn a_rope_without_a_winch_keeps_its_node_count_and_its_tube_fits_buffers_sized_at_the_start() {
    let ((mut world, rope), def) = (pendulum_and_peg(8), TubeDef::default());
    let size = world.rope(rope).unwrap().tube_size(&def).unwrap();
    let (mut vertices, mut indices, mut longest) = (vec![0.0; 8 * size.vertices], vec![0; size.indices], 0);
    record(&mut world, 8.0, |world| {
        let view = world.rope(rope).unwrap();
        assert_eq!([view.node_count(), view.positions().len(), view.tensions().len() + 1], [9; 3]);
        assert_near(view.rest_lengths().sum(), view.length(), 1e-9);
        view.write_tube(&def, &mut vertices, &mut indices).unwrap();
        longest = longest.max(view.center_line().len());
        assert!(view.least_clearance().unwrap().distance > -0.2 * SKIN);
    });
    assert!(longest > 12);
}

#[test]
fn the_centre_line_follows_the_arc_and_the_contact_bears_both_tensions() {
    let mut world = World::new();
    let post = world.add_obstacle(roller(0.5).friction(0.0)).unwrap();
    let (rope, _) = hang(&mut world, light_wire(lead(0.5 + SKIN, 6.0, 6.0), 5));
    world.add_load(LoadDef::new(rope, At::End, 1000.0)).unwrap();
    world.settle().unwrap();
    let line = center_line(&world, rope);
    assert!(least(line.windows(2).map(|pair| pair[0].midpoint(pair[1]).length())) > 0.99 * (0.5 + SKIN));
    let contacts: Vec<_> = world.contacts().collect();
    assert!(contacts.len() == 1 && contacts[0].second == Thing::Obstacle(post));
    assert_below(contacts[0].force.distance(v(1.0, 1.0, 0.0) * 1000.0 * G), 0.002 * 1000.0 * G);
    assert_near(world.rope(rope).unwrap().least_bend_radius(), 0.5 + SKIN, 0.001);
}

#[test]
fn a_load_is_hauled_over_an_edge_and_the_rope_then_lies_slack_on_the_deck() {
    let mut world = World::new();
    world.add_obstacle(ObstacleDef::cuboid(v(-10.0, -0.5, 0.0), v(20.0, 1.0, 9.0)).friction(0.2)).unwrap();
    let rope = world.add_rope(wire(lead(SKIN, 12.0, 3.0), 10).axial_damping(2e5).compression(false)).unwrap();
    let winch = PinDef::new(rope, At::Start).winch_rows(&[
        [0.0, 0.0],
        [1.0, -0.5],
        [11.0, -0.5],
        [11.5, 0.1],
        [13.0, 0.1],
        [13.5, 0.0],
    ]);
    let winch = world.add_pin(winch).unwrap();
    world.add_load(LoadDef::new(rope, At::End, 300.0)).unwrap();
    world.settle().unwrap();
    let pulls = record(&mut world, 16.0, |world| force(world, winch).length());
    assert_near(mean(&pulls[540..630]), 0.2 * (300.0 + 1.7 * 10.0) * G, 0.1);
    assert!(tip(&world, rope).x < -2.0 && pulls[959] < 50.0);
    assert_below(most(center_line(&world, rope).iter().map(|point| (point.y - SKIN).abs())), 0.2 * SKIN);
}

#[test]
fn a_junction_that_passes_goes_over_an_edge_without_a_jolt_whichever_ends_it_ties() {
    for turned in [false, true] {
        let mut world = World::new();
        world.add_obstacle(quay(0.2)).unwrap();
        let rope = world.add_rope(light_wire(lead(SKIN, 9.0, 2.0), 8)).unwrap();
        let (mut path, mut ends) = ([v(SKIN, -2.0, 0.0), v(SKIN, -12.0, 0.0)], [At::Start, At::End]);
        if turned {
            path.reverse();
            ends.reverse();
        }
        let tail = world.add_rope(light_wire(path, 9).axial_stiffness(5e7)).unwrap();
        world.add_junction(JunctionDef::new([(rope, At::End), (tail, ends[0])]).passes(true)).unwrap();
        let winch = world.add_pin(PinDef::new(rope, At::Start).winch(-0.5).max_acceleration(0.5)).unwrap();
        world.add_load(LoadDef::new(tail, ends[1], 1500.0)).unwrap();
        world.settle().unwrap();
        let pulls =
            record(&mut world, 10.0, |world| force(world, winch).length() / (1500.0 * G * (0.2 * FRAC_PI_2).exp()));
        assert_below(most(pulls[180..].iter().map(|pull| (pull - 1.0).abs())), 0.02);
        assert_near(world.rope(tail).unwrap().length(), 10.0, 1e-3);
    }
}

#[test]
fn the_ropes_force_acts_on_a_body_that_it_runs_over() {
    let mut world = World::new();
    let bar = world
        .add_body(BodyDef::cylinder(DVec3::NEG_Z, DVec3::Z, 0.3, 1e7).force(DVec3::Y * 1e7 * G).friction(0.2))
        .unwrap();
    let rope = world.add_rope(light_wire(lead(0.3 + SKIN, 8.0, 9.0), 9)).unwrap();
    world.add_pin(PinDef::new(rope, At::Start).winch(-0.4).max_acceleration(0.4)).unwrap();
    world.add_load(LoadDef::new(rope, At::End, 500.0)).unwrap();
    run(&mut world, 4.0);
    let (bar, weight, grip) = (world.body(bar).unwrap(), 500.0 * G, (0.2 * FRAC_PI_2).exp());
    assert_below(bar.force().distance(v(-grip, -1.0, 0.0) * weight), 0.01 * weight);
    assert_near(bar.torque().z, (grip - 1.0) * weight * (0.3 + SKIN), 0.02);
}

#[test]
fn a_rope_falls_when_the_solid_under_its_bend_is_taken_away_and_can_be_cut_or_gripped_there() {
    let mut world = World::new();
    let post = world.add_obstacle(roller(0.3)).unwrap();
    let (rope, _) = hang(&mut world, wire(lead(0.3 + SKIN, 6.0, 6.0), 6).axial_damping(2e5));
    let load = world.add_load(LoadDef::new(rope, At::End, 1000.0)).unwrap();
    world.settle().unwrap();
    let changes: [&dyn Fn(&mut World); 3] =
        [&|world| world.remove_obstacle(post).unwrap(), &|world| _ = world.cut_rope(rope, 6.3).unwrap(), &|world| {
            _ = world.add_pin(PinDef::new(rope, 6.3)).unwrap()
        }];
    for (change, drop) in changes.into_iter().zip([G / 8.0, G / 8.0, 0.0]) {
        let mut world = world.clone();
        change(&mut world);
        run(&mut world, 0.5);
        assert_below((-6.0 - world.point_load(load).unwrap().position().y - drop).abs(), 0.15);
    }
}
