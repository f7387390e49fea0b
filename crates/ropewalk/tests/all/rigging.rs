//! Winches, sliding loads, sheaves, junctions and parting.

use ropewalk::glam::DVec3;
use ropewalk::{Air, At, BodyDef, Event, JunctionDef, LoadDef, PinDef, PinId, RopeId, Slide, World};

use crate::kit::*;

/// Two tonnes at rest on 20 m of wire, under a winch at the rope's start or end.
fn hoist(at_start: bool, winch: impl FnOnce(PinDef) -> PinDef) -> (World, RopeId, PinId) {
    let (mut world, ends) = (World::new(), [DVec3::ZERO, v(0.0, -20.0, 0.0)]);
    let (path, top, bottom) =
        if at_start { (ends, At::Start, At::End) } else { ([ends[1], ends[0]], At::End, At::Start) };
    let rope = world.add_rope(wire(path, 40).axial_damping(2e5)).unwrap();
    let pin = world.add_pin(winch(PinDef::new(rope, top))).unwrap();
    world.add_load(LoadDef::new(rope, bottom, 2000.0)).unwrap();
    world.settle().unwrap();
    (world, rope, pin)
}

fn load_position(world: &World) -> DVec3 {
    world.loads().next().unwrap().position()
}

#[test]
fn a_winch_runs_at_its_speed_without_a_jolt_and_mass_follows_length() {
    for (speed, at_start) in [(0.7, true), (-0.7, true), (0.7, false), (-0.7, false)] {
        let (mut world, rope, pin) = hoist(at_start, |pin| pin.winch(speed));
        run(&mut world, 5.0);
        record(&mut world, 8.0, |world| {
            let out = 20.0 + speed * world.time();
            assert_near(world.rope(rope).unwrap().length(), out, 1e-12);
            assert_near(-load_position(world).y, out * (1.0 + (2000.0 + 0.85 * out) * G / 2e7), 1e-6);
            assert_near(force(world, pin).y, -(2000.0 + 1.7 * out) * G, 1e-4);
            assert_near(world.pin(pin).unwrap().speed(), speed, 1e-9);
        });
    }
}

#[test]
fn a_winch_keeps_to_its_limits_and_stops_when_the_rope_is_in() {
    let (mut world, rope, pin) = hoist(true, |pin| pin.winch(0.0).max_speed(2.0).max_acceleration(0.5));
    world.set_winch_speed(pin, -50.0).unwrap();
    let pull = record(&mut world, 6.0, |world| -force(world, pin).y);
    assert_near(world.rope(rope).unwrap().length(), 20.0 - 4.0 - 4.0, 1e-9);
    assert_near(pull[210], 2028.7 * (G + 0.5), 0.002);
    run(&mut world, 8.0);
    assert_below(world.rope(rope).unwrap().length(), 0.05);
    assert_eq!(world.pin(pin).unwrap().speed(), 0.0);
}

#[test]
fn a_winch_renders_above_its_brake_load_and_holds_below_it() {
    let (mut world, rope, pin) = hoist(true, |pin| pin.winch(0.0).brake(18e3));
    let heights = record(&mut world, 2.0, |world| load_position(world).y);
    assert_near(-acceleration(&heights[30..]), G - 18e3 / 2035.0, 0.01);
    assert_near(force(&world, pin).y, -18e3, 0.001);
    world.set_load_mass(world.find_load("load1").unwrap(), 1000.0).unwrap();
    run(&mut world, 3.0);
    let length = world.rope(rope).unwrap().length();
    run(&mut world, 1.0);
    assert_eq!(world.rope(rope).unwrap().length(), length);
}

fn rappeller(at: At, slide: Slide, brake: f64) -> (World, RopeId, PinId) {
    let mut world = World::new();
    let def =
        fibre([DVec3::ZERO, v(0.0, -20.0, 0.0)], 40).mass_per_length(0.08).axial_stiffness(2e5).axial_damping(5e3);
    let (rope, pin) = hang(&mut world, def);
    world.add_load(LoadDef::new(rope, at, 80.0).slide(slide).brake(brake)).unwrap();
    world.settle().unwrap();
    (world, rope, pin)
}

#[test]
fn a_rappeller_descends_steadily_and_stops_at_the_ropes_end() {
    let (mut world, rope, pin) = rappeller(At::Distance(2.2), Slide::Speed(1.5), 0.0);
    run(&mut world, 4.0);
    record(&mut world, 4.0, |world| assert_near(force(world, pin).y, -81.6 * G, 1e-3));
    assert_near(-load_position(&world).y, 14.2 * (1.0 + 81.0 * G / 2e5), 1e-4);
    assert_below(world.rope(rope).unwrap().tensions().last().unwrap(), 0.08 * G);
    run(&mut world, 8.0);
    assert_near(world.loads().next().unwrap().distance(), 20.0, 0.002);
}

#[test]
fn a_braked_load_slides_from_the_very_top_with_what_the_brake_leaves() {
    let (mut world, ..) = rappeller(At::Start, Slide::Free, 600.0);
    let heights = record(&mut world, 3.0, |world| load_position(world).y);
    assert_near(-acceleration(&heights[20..]), G - 600.0 / 80.0, 0.015);
    world.set_load_slide(world.find_load("load1").unwrap(), Slide::Free, 2000.0).unwrap();
    run(&mut world, 3.0);
    assert_eq!(world.loads().next().unwrap().speed(), 0.0);
}

#[test]
fn a_pulley_on_a_zip_line_traces_an_ellipse_and_climbs_back() {
    let (a, c, behind) = (5.5f64, 5.0, 2.4);
    let x = (a - behind) * a / c;
    let start = v(-x, -((a * a - c * c) * (1.0 - (x / a).powi(2))).sqrt(), 0.0);
    let mut world = World::new();
    let def = fibre([v(-c, 0.0, 0.0), start, v(c, 0.0, 0.0)], 55)
        .mass_per_length(0.01)
        .axial_stiffness(2e6)
        .axial_damping(2e3);
    let (rope, _) = hang(&mut world, def);
    world.add_pin(PinDef::new(rope, At::End)).unwrap();
    world.add_load(LoadDef::new(rope, behind, 60.0).slide(Slide::Free)).unwrap();
    let path = record(&mut world, 6.0, load_position);
    assert_below(most(path.iter().map(|p| (p.distance(DVec3::X * c) + p.distance(DVec3::X * -c) - 11.0).abs())), 0.01);
    assert_near(most(path.iter().map(|point| point.x)), x, 0.005);
}

#[test]
fn a_two_fall_tackle_halves_the_force_and_the_speed() {
    let mut world = World::new();
    let block = world.add_body(BodyDef::sphere(v(0.0, -10.2, 0.0), 0.15, 1000.0)).unwrap();
    let path = [v(-0.05, 0.0, 0.0), v(0.0, -10.0, 0.0), v(0.05, 0.0, 0.0), v(5.05, 0.0, 0.0)];
    let (rope, _) = hang(&mut world, wire(path, 50).mass_per_length(0.01).axial_damping(2e5));
    world.add_pin(PinDef::new(rope, 10.0001).sheave(true).body(block)).unwrap();
    let sheave = world.add_pin(PinDef::new(rope, 20.0002).sheave(true)).unwrap();
    let winch = world.add_pin(PinDef::new(rope, At::End).winch(-0.8)).unwrap();
    world.settle().unwrap();
    assert_near(force(&world, winch).length(), 500.0 * G, 1e-3);
    run(&mut world, 3.0);
    record(&mut world, 6.0, |world| {
        assert_near(force(world, winch).length(), 500.0 * G, 2e-3);
        assert_near(force(world, sheave).length(), 500.0 * G * 2f64.sqrt(), 0.01);
        assert_near(world.body(block).unwrap().state().velocity.y, 0.4, 2e-3);
    });
}

#[test]
fn a_heavy_rope_runs_off_a_sheave_as_the_hyperbolic_cosine_says() {
    let mut world = World::new();
    let rope =
        world.add_rope(wire([v(-0.01, -4.5, 0.0), DVec3::ZERO, v(0.01, -5.5, 0.0)], 100).axial_damping(1e3)).unwrap();
    world.add_pin(PinDef::new(rope, 4.5).sheave(true)).unwrap();
    run(&mut world, 1.3);
    assert_near(-tip(&world, rope).y - 5.0, 0.5 * (1.3 * (2.0 * G / 10.0).sqrt()).cosh(), 0.02);
}

#[test]
fn a_bridle_shares_its_load_and_drops_it_when_untied() {
    let (mut world, knot) = (World::new(), v(0.0, -4.0, 0.0));
    let light = |path: [DVec3; 2]| wire(path, 10).mass_per_length(0.01);
    let legs = [-3.0, 3.0].map(|x| hang(&mut world, light([v(x, 0.0, 0.0), knot])));
    let fall = world.add_rope(light([knot, v(0.0, -6.0, 0.0)])).unwrap();
    let junction =
        world.add_junction(JunctionDef::new([(legs[0].0, At::End), (legs[1].0, At::End), (fall, At::Start)])).unwrap();
    world.add_load(LoadDef::new(fall, At::End, 1000.0)).unwrap();
    world.settle().unwrap();
    run(&mut world, 0.5);
    assert_near(force(&world, legs[0].1).length(), 500.0 * G * 5.0 / 4.0, 1e-3);
    assert_below(tip(&world, legs[1].0).distance(nodes(&world, fall)[0]), 1e-5);
    world.remove_junction(junction).unwrap();
    let heights = record(&mut world, 0.5, |world| load_position(world).y);
    assert_near(acceleration(&heights[5..]), -G, 1e-3);
}

#[test]
fn an_overloaded_rope_parts_once_at_its_breaking_load_and_both_pieces_recoil() {
    for speed in [0.3, 8.0] {
        let mut world = World::new();
        world.set_air(Air::default().linear_drag(0.1)).unwrap();
        let def =
            fibre([DVec3::ZERO, v(20.0, 0.0, 0.0)], 40).mass_per_length(0.3).axial_stiffness(1e6).axial_damping(500.0);
        let (rope, start) = hang(&mut world, def.breaking_load(5e4).name("line"));
        let end = world
            .add_pin(PinDef::new(rope, At::End).track(&[[0.0, 20.0, 0.0, 0.0], [1.5 / speed, 21.5, 0.0, 0.0]]))
            .unwrap();
        let history = record(&mut world, 1.5 / speed + 1.0, |world| {
            (force(world, start).length(), world.events().to_vec(), world.energy().kinetic)
        });
        assert_below(most(history.iter().map(|frame| frame.0)), 5.05e4);
        assert!(speed > 1.0 || most(history.iter().map(|frame| frame.0)) > 4.95e4);
        let events: Vec<Event> = history.iter().flat_map(|frame| frame.1.clone()).collect();
        let [Event::Parted { rope: near, piece, cut: false, .. }] = events[..] else { panic!("{events:?}") };
        assert_eq!((near, world.pin(end).unwrap().rope(), world.rope(piece).unwrap().name()), (rope, piece, "line.2"));
        assert_near(world.ropes().map(|rope| rope.length()).sum(), 20.0, 1e-12);
        // It held 25 kJ.
        assert!(most(history.iter().map(|frame| frame.2)) > 2e3);
    }
}

#[test]
fn the_host_cuts_where_it_says_and_a_pin_lets_go_on_time() {
    let mut world = World::new();
    let rope = world.add_rope(wire([DVec3::ZERO, v(0.0, -10.0, 0.0)], 10)).unwrap();
    let pin = world.add_pin(PinDef::new(rope, At::Start).release(1.0)).unwrap();
    let load = world.add_load(LoadDef::new(rope, At::End, 50.0)).unwrap();
    world.settle().unwrap();
    let piece = world.cut_rope(rope, 3.3).unwrap();
    world.step(DT).unwrap();
    assert!(matches!(world.events(), [Event::Parted { cut: true, distance, .. }] if (distance - 3.3).abs() < 1e-12));
    assert_eq!(world.point_load(load).unwrap().rope(), piece);
    run(&mut world, 1.0 - DT);
    assert_near(force(&world, pin).y, -3.3 * 1.7 * G, 1e-4);
    assert_near(tip(&world, piece).y, -10.0 - G / 2.0, 1e-3);
    world.step(DT).unwrap();
    assert!(matches!(world.events(), [Event::Released { .. }]));
    assert_eq!(force(&world, pin), DVec3::ZERO);
    // At a node, too.
    world.cut_rope(rope, 2.0).unwrap();
    assert_near(world.rope(rope).unwrap().length(), 2.0, 1e-12);
}
