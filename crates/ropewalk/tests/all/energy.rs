//! What nothing drives gains no energy.
//!
//! For a longer campaign of random scenes, set `ROPEWALK_SEEDS` to their count. A failure prints its scene.

use ropewalk::glam::DVec3;
use ropewalk::{At, LoadDef, LoadId, RopeId, World};

use crate::dice::Dice;
use crate::kit::*;

/// What went wrong in a scene, if anything did.
fn fault(seed: u64, coupled: bool) -> Option<String> {
    let mut dice = Dice(seed);
    let (scene, size) = dice.scene(coupled);
    let mut world = scene.build().unwrap();
    if world.ropes().any(|rope| rope.least_clearance().is_some_and(|clearance| clearance.distance < 0.0)) {
        // Easing a rope out of an obstacle is work done on it.
        return None;
    }
    let ropes: f64 = world.ropes().map(|rope| rope.length() * rope.def().mass_per_length.unwrap()).sum();
    let mass = ropes
        + world.loads().map(|load| load.mass()).sum::<f64>()
        + world.bodies().map(|body| body.state().mass).sum::<f64>();
    let (start, uneven) = (world.energy(), dice.chance(0.3));
    let scale = mass * G * size + start.kinetic + start.elastic;
    let found = (0..90).find_map(|frame| {
        let dt = if uneven { dice.between(0.3, 3.0) } else { 1.0 } / scene.rate;
        let failure = world.step(dt).err();
        let gain = (world.energy().total() - start.total()) / scale;
        // BDF2 overstates the speed of a swing by (ω h)² / 3, which comes and goes.
        let gained = (gain.is_nan() || gain > 0.005 + (2.0 * G / size / (scene.rate * scene.rate)).min(0.01))
            .then(|| format!("gained {gain:.3} of m g L"));
        Some(format!("frame {frame}: {}", gained.or(failure.map(|error| error.to_string()))?))
    })?;
    Some(format!("# seed {seed}, uneven {uneven}, {found}\n{}", scene.to_toml().unwrap()))
}

fn campaign(seeds: u64, coupled: bool) {
    let seeds = std::env::var("ROPEWALK_SEEDS").map_or(seeds, |count| count.parse().unwrap());
    let faults: Vec<String> = (0..seeds).filter_map(|seed| fault(seed, coupled)).collect();
    assert!(faults.is_empty(), "{} of {seeds} scenes:\n{}", faults.len(), faults.concat());
}

#[track_caller]
fn assert_sound(seeds: &[u64], coupled: bool) {
    let faults: String = seeds.iter().filter_map(|&seed| fault(seed, coupled)).collect();
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn random_free_ropes_converge_and_gain_no_energy() {
    campaign(400, false);
}

#[test]
fn random_rigging_and_contact_converge_and_gain_no_energy() {
    campaign(120, true);
}

#[test]
fn friction_at_a_hard_landing_adds_no_energy() {
    assert_sound(&[1767, 2439], true);
}

#[test]
fn hard_steps_in_contact_and_rigging_add_no_energy() {
    assert_sound(&[871, 2310, 3155, 3680, 8136, 18_458, 18_845], true);
}

#[test]
fn free_ropes_that_snap_taut_add_no_energy() {
    assert_sound(&[1401, 4727, 11_433, 17_089, 17_286, 30_015], false);
}

#[test]
fn rods_converge_when_they_yield_or_are_crushed() {
    assert_sound(&[2098, 6871, 58_287, 84_969, 94_025], true);
}

type Act = fn(&mut World, RopeId, LoadId) -> ropewalk::Result<()>;

/// 20 kg are dropped 1 m on to an undamped cord, and the host acts after the first frame. Returns the load's height
/// above its start in each frame from then on.
fn bungee(seconds: f64, act: Act) -> Vec<f64> {
    let mut world = World::new();
    let cord = fibre([DVec3::Y * 10.0, DVec3::Y * 9.0], 1).length(2.0).axial_stiffness(4e4).compression(false);
    let (cord, _) = hang(&mut world, cord);
    let load = world.add_load(LoadDef::new(cord, At::End, 20.0)).unwrap();
    run(&mut world, DT);
    act(&mut world, cord, load).unwrap();
    record(&mut world, seconds, |world| tip(world, cord).y - 9.0)
}

#[test]
fn a_load_on_an_undamped_cord_bounces_back_to_its_start_and_no_higher() {
    let heights = bungee(20.0, |_, _, _| Ok(()));
    assert_below(most(heights.iter().copied()), 0.01);
    assert_below(-most(heights[30..].iter().copied()), 0.05);
}

#[test]
fn energy_that_the_host_puts_in_is_kept() {
    let acts: [(Act, f64); 4] = [
        (|world, _, _| world.set_gravity(-DVec3::Y * 2.0 * G), 0.0),
        (|world, _, load| world.set_load_mass(load, 40.0), 0.0),
        (|world, cord, _| world.add_load(LoadDef::new(cord, At::End, 20.0)).map(drop), 0.0),
        // 3 m/s more.
        (|world, cord, _| world.apply_force(cord, At::End, -DVec3::Y * 20.1 * 3.0 / DT), 9.0 / (2.0 * G)),
    ];
    for (act, height) in acts {
        assert_below((most(bungee(1.5, act).split_off(20)) - height).abs(), 0.1);
    }
}
