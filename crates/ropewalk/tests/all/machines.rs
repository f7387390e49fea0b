//! Sheaves, winches and drums.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use ropewalk::glam::DVec3;
use ropewalk::{At, BodyDef, Drum, Event, Fitting, JunctionDef, LoadDef, PinDef, PinId, RopeId, Scene, World};

use crate::kit::*;

/// A tonne that hangs `drop` metres below a winch.
fn hoist(drop: f64, winch: impl Fn(PinDef) -> PinDef) -> (World, RopeId, PinId) {
    let mut world = World::new();
    let rope = world.add_rope(light_wire([DVec3::ZERO, DVec3::NEG_Y * drop], 10)).unwrap();
    let pin = world.add_pin(winch(PinDef::new(rope, At::Start))).unwrap();
    world.add_load(LoadDef::new(rope, At::End, 1000.0)).unwrap();
    world.settle().unwrap();
    (world, rope, pin)
}

fn heights(world: &mut World, rope: RopeId, seconds: f64) -> Vec<f64> {
    record(world, seconds, |world| tip(world, rope).y)
}

#[test]
fn a_rope_meets_a_sheave_on_tangents_and_the_arc_counts_in_its_length() {
    for placed in [false, true] {
        let mut world = World::new();
        let rope = world.add_rope(light_wire(lead(0.5, 7.0, 10.0), 9)).unwrap();
        world.add_pin(PinDef::new(rope, At::Start).winch(-0.5)).unwrap();
        let sheave = PinDef::new(rope, 7.2).sheave(true).radius(0.5);
        let sheave = world.add_pin(if placed { sheave.center(DVec3::ZERO).axis(DVec3::Z) } else { sheave }).unwrap();
        world.add_load(LoadDef::new(rope, At::End, 1000.0)).unwrap();
        world.settle().unwrap();
        run(&mut world, 6.0);
        let stretch = (14.0 + 0.5 * FRAC_PI_2) * 1000.0 * G / 2e7;
        assert_below(tip(&world, rope).distance(v(0.5, -7.0 - stretch, 0.0)), 0.002);
        assert_below(world.pin(sheave).unwrap().position().length(), 1e-9);
        assert_below(force(&world, sheave).distance(v(-1.0, -1.0, 0.0) * 1000.0 * G), 0.005 * 1000.0 * G);
    }
}

#[test]
fn each_sheave_of_a_tackle_passes_on_its_share_of_the_tension() {
    for sign in [1.0, -1.0] {
        let mut world = World::new();
        let path: Vec<DVec3> =
            (0..=6).map(|fall| v(0.05 * f64::from(fall - 3), -10.0 * f64::from(fall % 2), 0.0)).collect();
        let block = world.add_body(BodyDef::shapeless(v(0.0, -11.0, 0.0), 6000.0, DVec3::splat(6000.0))).unwrap();
        let (rope, _) = hang(&mut world, light_wire(path.iter().copied(), 30));
        for fall in 1..6 {
            let sheave = PinDef::new(rope, path[0].distance(path[1]) * f64::from(fall)).sheave(true).efficiency(0.93);
            world.add_pin(if fall % 2 == 1 { sheave.body(block) } else { sheave }).unwrap();
        }
        let winch = world.add_pin(PinDef::new(rope, At::End).winch(-sign).max_acceleration(1.0)).unwrap();
        world.settle().unwrap();
        run(&mut world, 5.0);
        let shares: f64 = (0..6).map(|fall| 0.93_f64.powf(sign * f64::from(fall))).sum();
        assert_near(force(&world, winch).length(), 6000.0 * G / shares, 0.005);
    }
}

#[test]
fn a_sheaves_inertia_slows_atwoods_machine_and_its_friction_holds_a_small_difference() {
    let fall = |efficiency: f64| {
        let mut world = World::new();
        let path = [v(-0.3, -7.0, 0.0)].into_iter().chain(arc(0.3, PI, 0.0)).chain([v(0.3, -7.0, 0.0)]);
        let rope = world.add_rope(light_wire(path, 8)).unwrap();
        world.add_pin(PinDef::new(rope, 7.4).sheave(true).radius(0.3).inertia(18.0).efficiency(efficiency)).unwrap();
        world.add_load(LoadDef::new(rope, At::Start, 450.0)).unwrap();
        world.add_load(LoadDef::new(rope, At::End, 550.0)).unwrap();
        -acceleration(&heights(&mut world, rope, 2.0)[40..])
    };
    assert_near(fall(1.0), G * 100.0 / (1000.0 + 18.0 / 0.09), 0.01);
    assert_below(fall(0.8).abs(), 1e-3);
}

#[test]
fn a_junction_that_passes_goes_through_a_sheave_and_back() {
    let mut world = World::new();
    let rope = world.add_rope(light_wire(lead(0.4, 9.0, 2.0), 8)).unwrap();
    let tail = world.add_rope(light_wire([v(0.4, -2.0, 0.0), v(0.4, -10.0, 0.0)], 6)).unwrap();
    world.add_junction(JunctionDef::new([(rope, At::End), (tail, At::Start)]).passes(true)).unwrap();
    let rows = [[0.0, 0.0], [2.0, -1.0], [5.0, -1.0], [9.0, 1.0], [12.0, 1.0], [14.0, 0.0]];
    let winch = world.add_pin(PinDef::new(rope, At::Start).winch_rows(&rows)).unwrap();
    let sheave = world.add_pin(PinDef::new(rope, 9.3).sheave(true).radius(0.4)).unwrap();
    world.add_load(LoadDef::new(tail, At::End, 1000.0)).unwrap();
    world.settle().unwrap();
    let start = tip(&world, tail);
    for (seconds, holds) in [(7.0, tail), (9.0, rope)] {
        let pulls = record(&mut world, seconds, |world| {
            (force(world, winch).length() / (1000.0 * G) - 1.0).abs() + world.events().len() as f64
        });
        // The winch's own acceleration is 5 % of gravity, and twice that as it begins.
        assert_below(most(pulls), 0.11);
        assert_eq!(world.pin(sheave).unwrap().rope(), holds);
    }
    assert_below(tip(&world, tail).distance(start), 0.005);
    assert_near(world.rope(tail).unwrap().length(), 8.0, 1e-3);
}

#[test]
fn a_load_stops_at_a_sheave_with_one_event_and_the_motor_stalls() {
    let mut world = World::new();
    let rope = world.add_rope(light_wire([v(-8.0, 0.0, 0.0), DVec3::ZERO, v(0.0, -2.0, 0.0)], 10)).unwrap();
    let winch = world.add_pin(PinDef::new(rope, At::Start).winch(-0.4).max_pull(2e4)).unwrap();
    let head = world.add_pin(PinDef::new(rope, 8.0).sheave(true)).unwrap();
    let load = world.add_load(LoadDef::new(rope, At::End, 500.0)).unwrap();
    world.settle().unwrap();
    for speed in [-0.4, 0.4, -0.4] {
        world.set_winch_speed(winch, speed).unwrap();
        let events = record(&mut world, if speed < 0.0 { 8.0 } else { 4.0 }, |world| world.events().to_vec()).concat();
        if speed < 0.0 {
            let [Event::Stopped { at, by, speed, .. }] = events[..] else { panic!("{events:?}") };
            assert_eq!((at, by), (Fitting::Pin(head), Fitting::Load(load)));
            assert_near(speed, 0.4, 0.05);
            assert_near(force(&world, winch).length(), 2e4, 0.03);
        }
    }
}

#[test]
fn an_overloaded_winch_renders_at_its_brake_but_no_faster_than_its_limit() {
    let (mut world, rope, _) = hoist(10.0, |pin| pin.winch(0.0).brake(700.0 * G).max_speed(3.0));
    let fall = heights(&mut world, rope, 4.0);
    assert_near(-acceleration(&fall[12..50]), 0.3 * G, 0.02);
    assert_near(fall[179] - fall[239], 3.0, 0.005);
}

#[test]
fn a_stalled_motor_stands_until_the_tension_passes_its_brake() {
    let (mut world, rope, winch) = hoist(10.0, |pin| pin.winch(-0.5).max_pull(800.0 * G).brake(1200.0 * G));
    let mut speed_after = |change: &dyn Fn(&mut World)| {
        change(&mut world);
        let heights = heights(&mut world, rope, 2.0);
        (heights[119] - heights[89]) * 2.0
    };
    assert_below(speed_after(&|_| {}).abs(), 1e-4);
    assert_near(speed_after(&|world| world.set_winch_max_pull(winch, None).unwrap()), 0.5, 0.01);
    assert!(speed_after(&|world| world.set_pin_brake(winch, Some(900.0 * G)).unwrap()) < -0.5);
}

#[test]
fn each_layer_of_a_drum_hauls_faster_and_pulls_less() {
    let pitch = |layer: u32| 0.15 + 0.02 * (f64::from(layer) + 0.5);
    let most_pull = 1000.0 * G * (pitch(1) + pitch(2)) / 2.0 / pitch(0);
    let (mut world, rope, winch) =
        hoist(30.0, |pin| pin.winch(-1.0).drum(Drum::new(0.15).width(0.08)).max_pull(most_pull));
    let (rise, each) = (heights(&mut world, rope, 12.0), TAU * pitch(0) * 4.0 * 60.0);
    for layer in 0..2 {
        let from = ((f64::from(layer) + 0.55) * each) as usize;
        assert_near(rise[from + 60] - rise[from], pitch(layer) / pitch(0), 0.01);
    }
    let stored = world.pin(winch).unwrap().stored().unwrap();
    // The rope climbs to a layer in one turn. The motor stalls half way up, and the load coasts on against its shortfall.
    let (speed, shortfall) = (pitch(2) / pitch(0), 1.0 - (pitch(1) + pitch(2)) / 2.0 / pitch(2));
    let third = 0.75 * TAU * pitch(2) + speed * speed / (2.0 * G * shortfall);
    assert_near(stored, 4.0 * TAU * (pitch(0) + pitch(1)) + third, 0.02);
    assert_near(stored + world.rope(rope).unwrap().length(), 30.0, 1e-9);
}

#[test]
fn a_drums_inertia_slows_a_load_on_an_eased_brake_and_an_empty_drum_stops() {
    let drum = Drum::new(0.19).stored(9.0).inertia(30.0);
    let (mut world, rope, winch) =
        hoist(10.0, |pin| pin.winch(0.0).drum(drum).brake_rows(&[[0.5, 1500.0 * G], [0.6, 500.0 * G]]));
    assert_near(-acceleration(&heights(&mut world, rope, 2.0)[60..]), 500.0 * G / (1000.0 + 30.0 / 0.04), 0.01);
    let events = record(&mut world, 3.0, |world| world.events().to_vec()).concat();
    assert!(
        matches!(events[..], [Event::Stopped { at, by, .. }] if (at, by) == (Fitting::Pin(winch), Fitting::Rope(rope)))
    );
    assert_near(world.rope(rope).unwrap().length(), 19.0, 1e-9);
}

#[test]
fn a_scene_gives_rows_under_the_same_keys_as_numbers() {
    let text = "[[pin]]\nrope = \"a\"\nat = \"start\"\nwinch = [[0.0, 1.0], [2.0, -1.0]]\nbrake = [[1.0, 5.0]]\n";
    let scene = Scene::parse(text).unwrap();
    assert_eq!((scene.pins[0].winch, &scene.pins[0].winch_rows[..]), (None, &[[0.0, 1.0], [2.0, -1.0]][..]));
    assert!(scene.to_toml().unwrap().ends_with(text));
}

#[test]
fn keys_that_do_not_go_together_are_refused_by_name() {
    let (mut world, rope, _) = hoist(10.0, |pin| pin);
    let pin = || PinDef::new(rope, 5.0);
    let wrong = [
        ("`radius` needs `sheave", pin().radius(0.1)),
        ("`center` is needed", pin().sheave(true).radius(0.1)),
        ("`inertia` needs a `radius`", pin().sheave(true).inertia(1.0)),
        ("`efficiency` must be from", pin().sheave(true).efficiency(1.1)),
        ("`drum` needs `winch`", pin().drum(Drum::new(0.1))),
        ("`drum.width` is less", PinDef::new(rope, At::End).winch(0.0).drum(Drum::new(0.1).width(0.01))),
        ("`winch` must have rising", PinDef::new(rope, At::End).winch_rows(&[[1.0, 0.0], [0.0, 1.0]])),
    ];
    for (words, def) in wrong {
        let message = world.add_pin(def).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
