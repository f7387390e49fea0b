//! What starts out of place is brought to where it belongs gently, at any rate of frames.

use ropewalk::glam::DVec3;
use ropewalk::{At, BodyDef, Ground, JunctionDef, LoadDef, Material, PinDef, RopeDef, RopeId, Water, World};

use crate::dice::Dice;
use crate::kit::*;

const RATES: [f64; 2] = [60.0, 1000.0];

fn line(material: Material, from: DVec3, to: DVec3) -> RopeDef {
    RopeDef::new([from, to], 0.02).material(material).segments(10)
}

/// Steps for `seconds`. Returns the highest speed of any node, going by its positions, and the highest tension.
fn extremes(world: &mut World, rate: f64, seconds: f64) -> [f64; 2] {
    let places = |world: &World| world.ropes().flat_map(|rope| rope.positions()).collect::<Vec<_>>();
    let rests = |world: &World| world.ropes().flat_map(|rope| rope.rest_lengths()).collect::<Vec<_>>();
    let (mut speed, mut tension) = (0.0, 0.0);
    for _ in 0..(seconds * rate) as usize {
        let (before, spacing) = (places(world), rests(world));
        world.step(1.0 / rate).unwrap();
        assert_eq!(places(world).len(), before.len(), "a rope has parted");
        // A rope that bends over a solid shows a node there, which then is another point of its material.
        let speeds: Vec<f64> = match rests(world) == spacing {
            true => places(world).iter().zip(before).map(|(a, b)| a.distance(b) * rate).collect(),
            false => world.ropes().flat_map(|rope| rope.velocities()).map(DVec3::length).collect(),
        };
        speed = most(speeds.into_iter().chain([speed]));
        tension = most(world.ropes().flat_map(|rope| rope.tensions()).chain([tension]));
    }
    [speed, tension]
}

#[track_caller]
fn assert_lies_at(world: &World, rope: RopeId, height: f64, tolerance: f64) {
    assert_below(most(nodes(world, rope).iter().map(|node| (node.y - height).abs())), tolerance);
}

#[test]
fn a_rope_under_the_seabed_rises_on_to_it_however_it_got_there() {
    for (rate, way) in RATES.into_iter().flat_map(|rate| (0..4).map(move |way| (rate, way))) {
        let (mut world, sea) = (World::new(), Water::default().depth(5.0));
        world
            .set_water([None, Some(sea.clone()), Some(sea.clone().depth(7.0)), Some(sea.clone())][way].clone())
            .unwrap();
        let (material, height) = ([Material::Chain, Material::SteelWire][way % 2], if way == 3 { -5.0 } else { -7.0 });
        let rope = world.add_rope(line(material, v(0.0, height, 0.0), v(5.0, height + 0.1 * way as f64, 0.0))).unwrap();
        extremes(&mut world, rate, 0.05);
        world.set_water(sea).unwrap();
        world.shift_rope(rope, v(0.0, -7.0 - height, 0.0)).unwrap();
        let mut settled = world.clone();
        let [speed, tension] = extremes(&mut world, rate, 2.0);
        assert!(speed < 4.0 && tension < 3e3, "way {way} at {rate} Hz: {speed} m/s, {tension} N");
        assert_lies_at(&world, rope, -5.0, 1e-4);
        settled.settle().unwrap();
        assert_lies_at(&settled, rope, -5.0, 1e-4);
    }
}

#[test]
fn a_chain_leads_up_from_a_buried_anchor() {
    for rate in RATES {
        let mut world = World::new();
        world.set_water(Water::default().depth(5.0)).unwrap();
        let (rope, anchor) = hang(&mut world, line(Material::Chain, v(0.0, -7.0, 0.0), v(8.0, -7.0, 0.0)));
        let weight = -world.energy().potential / 7.0;
        // Its links snatch at each other as it is drawn up, with no more than a stress wave of 2.5 m/s gives.
        assert_below(extremes(&mut world, rate, 3.0)[1], 4e4);
        assert_below(force(&world, anchor).length(), 5.0 * weight);
        assert_near(tip(&world, rope).y, -5.0, 1e-3);
    }
}

#[test]
fn what_is_pressed_into_the_seabed_stays_on_it_when_the_water_changes() {
    let mut world = World::new();
    world.set_water(Water::default().depth(5.0)).unwrap();
    let rope = world.add_rope(fibre([v(0.0, -5.0, 0.0), v(1.0, -5.0, 0.0)], 4)).unwrap();
    let mut sinker = BodyDef::default();
    (sinker.center, sinker.mass, sinker.inertia) = (Some(v(0.0, -5.0, 0.0)), 100.0, Some(DVec3::ONE));
    let sinker = world.add_body(sinker).unwrap();
    world.add_pin(PinDef::new(rope, At::Start).body(sinker)).unwrap();
    for frame in 0..60 {
        world.set_water(Water::default().depth(5.0 + 1e-6 * f64::from(frame))).unwrap();
        world.step(DT).unwrap();
    }
    assert_below(-5.01, nodes(&world, rope)[0].y);
}

#[test]
fn a_rope_deep_in_soft_ground_is_not_flung_out() {
    for rate in RATES {
        let mut world = World::new();
        let rope = world.add_rope(fibre([v(0.0, -2.0, 0.0), v(3.0, -1.5, 0.0)], 10)).unwrap();
        world.set_ground(Ground::default()).unwrap();
        assert_below(extremes(&mut world, rate, 2.5)[0], 4.0);
        assert_lies_at(&world, rope, -0.1 * G / 2000.0, 1e-4);
    }
}

#[test]
fn a_body_and_its_chain_ride_up_with_a_seabed_that_is_raised() {
    for rate in RATES {
        let mut world = World::new();
        world.set_water(Water::default().depth(7.0)).unwrap();
        let body = world.add_body(BodyDef::sphere(v(0.0, -6.8, 0.0), 0.2, 200.0)).unwrap();
        let rope = world.add_rope(line(Material::Chain, v(0.2, -6.8, 0.0), v(4.0, -7.0, 0.0))).unwrap();
        world.add_pin(PinDef::new(rope, At::Start).body(body)).unwrap();
        extremes(&mut world, rate, 0.3);
        world.set_water(Water::default().depth(5.0)).unwrap();
        let [speed, tension] = extremes(&mut world, rate, 2.5);
        assert!(speed < 8.0 && tension < 3e4, "{rate} Hz: {speed} m/s, {tension} N");
        assert_near(world.body(body).unwrap().state().position.y, -4.8, 1e-3);
    }
}

/// A load of a tonne on two wires, the lower of which starts `gap` below the end of the upper.
fn spliced(gap: f64) -> (World, [RopeId; 2]) {
    let mut world = World::new();
    let (upper, _) = hang(&mut world, line(Material::SteelWire, DVec3::ZERO, v(0.0, -2.0, 0.0)));
    let lower = world.add_rope(line(Material::SteelWire, v(0.0, -2.0 - gap, 0.0), v(0.0, -4.0, 0.0))).unwrap();
    world.add_junction(JunctionDef::new([(upper, At::End), (lower, At::Start)])).unwrap();
    world.add_load(LoadDef::new(lower, At::End, 1000.0)).unwrap();
    (world, [upper, lower])
}

#[test]
fn a_junction_closes_its_gap_with_little_more_than_the_force_that_it_bears() {
    for rate in RATES {
        let (mut world, [upper, lower]) = spliced(0.02);
        let gap = |world: &World| tip(world, upper).distance(nodes(world, lower)[0]);
        // A load that is let go on an unstretched wire already doubles its weight.
        assert_below(extremes(&mut world, rate, 0.5)[1], 2.6 * 1000.0 * G);
        assert_below(gap(&world), 1e-5);
        world.settle().unwrap();
        world.shift_rope(lower, v(0.0, -0.1, 0.0)).unwrap();
        assert_below(extremes(&mut world, rate, 0.7)[1], 1.7 * 1000.0 * G);
        assert_below(gap(&world), 1e-5);
    }
}

#[test]
fn an_end_that_is_tied_twice_brings_its_first_junction_along() {
    let (mut world, [upper, lower]) = spliced(0.0);
    let third = world.add_rope(line(Material::SteelWire, v(0.03, -2.0, 0.0), v(2.0, -2.0, 0.0))).unwrap();
    world.add_junction(JunctionDef::new([(third, At::Start), (lower, At::Start)])).unwrap();
    assert_below(extremes(&mut world, 1000.0, 0.05)[0], 2.0);
    assert_below(tip(&world, upper).distance(nodes(&world, lower)[0]), 1e-5);
}

#[test]
fn a_wire_follows_a_body_that_jumps_and_keeps_up_with_one_that_is_driven() {
    let mut world = World::new();
    world.set_gravity(DVec3::ZERO).unwrap();
    let body = world.add_body(BodyDef::sphere(v(-0.2, 0.0, 0.0), 0.2, 1e4)).unwrap();
    let rope = world.add_rope(line(Material::SteelWire, DVec3::ZERO, DVec3::X * 3.0)).unwrap();
    world.add_pin(PinDef::new(rope, At::Start).body(body)).unwrap();
    let jump = |world: &mut World, by: f64| {
        let mut state = world.body(body).unwrap().state();
        state.position.x -= by;
        world.set_body_state(body, &state).unwrap();
    };
    let gap = |world: &World| nodes(world, rope)[0].x - world.body(body).unwrap().state().position.x - 0.2;
    jump(&mut world, 0.3);
    assert_below(extremes(&mut world, 1000.0, 1.0)[0], 0.6);
    assert_below(gap(&world).abs(), 1e-5);
    for _ in 0..30 {
        jump(&mut world, 0.005);
        world.step(DT).unwrap();
        assert_below(gap(&world).abs(), 0.0051);
    }
}

#[test]
fn a_body_of_the_hosts_may_first_be_reported_somewhere_else() {
    let mut world = World::new();
    world.set_gravity(DVec3::ZERO).unwrap();
    let body = world.add_body(BodyDef::sphere(v(-0.2, 0.0, 0.0), 0.2, 1e4).host(true)).unwrap();
    let rope = world.add_rope(line(Material::SteelWire, DVec3::ZERO, DVec3::X * 3.0)).unwrap();
    world.add_pin(PinDef::new(rope, At::Start).body(body)).unwrap();
    let mut state = world.body(body).unwrap().state();
    state.position.x -= 0.05;
    world.set_body_state(body, &state).unwrap();
    assert_below(extremes(&mut world, 1000.0, 0.5)[0], 0.3);
    assert_near(nodes(&world, rope)[0].x, -0.05, 0.01);
}

#[test]
fn random_ropes_that_start_out_of_place_stay_calm() {
    for seed in 0..120 {
        let (mut dice, mut world) = (Dice(seed), World::new());
        let (size, rate) = (dice.between(0.1, 100.0), dice.between(30.0, 1000.0));
        let def = dice.rope("a", DVec3::ZERO, size).velocity(DVec3::ZERO).collide(false);
        // It is twice as dense as water, and does not push.
        let volume = (def.mass_per_length.unwrap() / 2050.0 / std::f64::consts::FRAC_PI_4).sqrt();
        let def = def.volume_diameter(volume).compression(false);
        let first = world.add_rope(def.clone()).unwrap();
        if dice.chance(0.5) {
            let gap = dice.unit() * size / def.segments as f64;
            let mut second = def.clone().name("b");
            second.path = [0.0, 1.0].map(|share| def.path[1] * (1.0 + share + gap / size)).to_vec();
            let second = world.add_rope(second).unwrap();
            world.add_junction(JunctionDef::new([(first, At::End), (second, At::Start)])).unwrap();
        }
        if dice.chance(0.5) {
            world.add_pin(PinDef::new(first, At::Start)).unwrap();
        }
        let seabed = size * dice.between(1e-3, 1.0);
        world.set_water(Water::default().level(10.0 * size).depth(10.0 * size - seabed)).unwrap();
        // Rising, falling for that long and closing the gap give less than half of this.
        let [speed, _] = extremes(&mut world, rate, 0.3);
        assert!(speed < 15.0, "seed {seed}: {speed} m/s");
    }
}
