//! Nothing explodes in awkward but ordinary use.

use ropewalk::glam::DVec3;
use ropewalk::{Air, At, Error, Event, LoadDef, ObstacleDef, PinDef, RopeDef, Slide, World};

use crate::kit::*;

/// A rope from the origin that has come to hang straight down.
#[track_caller]
fn assert_hangs(mut world: World, length: f64) {
    world.set_air(Air::default().linear_drag(0.4)).unwrap();
    run(&mut world, 15.0);
    let rope = world.ropes().next().unwrap();
    assert_below(
        (rope.position_at(At::End).unwrap() - rope.position_at(At::Start).unwrap()).distance(-DVec3::Y * length),
        0.01 * length,
    );
}

#[test]
fn ropes_that_start_degenerate_come_to_hang() {
    let starts = [
        fibre([DVec3::ZERO, DVec3::X], 1),
        fibre([DVec3::ZERO, DVec3::Y], 20),
        fibre([DVec3::ZERO, DVec3::Y], 20).bending_stiffness(1e-4),
        fibre([DVec3::ZERO, DVec3::ZERO], 20).length(1.0),
        fibre([DVec3::ZERO, DVec3::ZERO], 1).length(1.0),
        fibre([DVec3::ZERO; 3], 20).length(1.0).bending_stiffness(1e-4),
        fibre([DVec3::ZERO, v(0.0, -0.5, 0.0), DVec3::ZERO], 20).bending_stiffness(1e-3),
        fibre([DVec3::ZERO, v(0.5, 0.0, 0.0), DVec3::ZERO], 21),
        fibre([DVec3::ZERO, v(0.0, 0.5, 0.0)], 20).length(1.0).compression(false),
    ];
    for def in starts {
        let mut world = World::new();
        hang(&mut world, def);
        assert_hangs(world, 1.0);
    }
}

#[test]
fn frames_of_no_time_and_of_two_seconds_work() {
    let swing = |frames: &[f64]| {
        let mut world = World::new();
        let (rope, _) = hang(&mut world, wire([DVec3::ZERO, v(6.0, -8.0, 0.0)], 30).axial_damping(1e5));
        world.add_load(LoadDef::new(rope, At::End, 500.0)).unwrap();
        frames.iter().for_each(|&dt| world.step(dt).unwrap());
        tip(&world, rope)
    };
    assert_below(swing(&[0.0, 2.0, 0.0, 2.0]).distance(swing(&[DT; 240])), 0.02);
}

#[test]
fn a_teleported_pin_leaves_a_usable_rope() {
    for distance in [3.0, 1e3] {
        let mut world = World::new();
        world.set_air(Air::default().quadratic_drag(0.01)).unwrap();
        let (_, pin) = hang(&mut world, fibre([DVec3::ZERO, -DVec3::Y], 20));
        world.move_pin(pin, v(distance, 0.0, 0.0)).unwrap();
        for _ in 0..60 {
            assert!(matches!(world.step(DT), Ok(()) | Err(Error::NotConverged { .. })));
            assert_below(world.pin(pin).unwrap().position().distance(v(distance, 0.0, 0.0)), 1e-9);
        }
        assert_hangs(world, 1.0);
    }
}

#[test]
fn a_millimetre_cord_5000_km_out_moves_as_it_does_at_the_origin() {
    let drape = |origin: DVec3| {
        let mut world = World::new();
        let def = RopeDef::new([origin, origin + v(0.1, 0.0, 0.0)], 0.001)
            .segments(25)
            .mass_per_length(7e-4)
            .axial_stiffness(600.0);
        let (rope, pin) = hang(&mut world, def.bending_stiffness(1e-8).axial_damping(0.1));
        world.set_air(Air::default().linear_drag(0.01)).unwrap();
        world
            .add_obstacle(
                ObstacleDef::capsule(origin + v(0.04, -0.01, -1.0), origin + v(0.04, -0.01, 1.0), 0.005).friction(0.0),
            )
            .unwrap();
        run(&mut world, 3.0);
        (tip(&world, rope) - origin, force(&world, pin))
    };
    let (near, far) = (drape(DVec3::ZERO), drape(v(5e6, -3e6, 4e6)));
    assert_below(near.0.distance(far.0), 1e-4);
    assert_below(near.1.distance(far.1), 0.05 * near.1.length());
}

#[test]
fn a_step_that_cannot_converge_names_its_rope_and_spares_the_others() {
    let mut world = World::new();
    let (sound, _) = hang(&mut world, fibre([DVec3::Z, v(1.0, 0.0, 1.0)], 20).collide(false));
    let mut alone = world.clone();
    let rope = world
        .add_rope(fibre([DVec3::ZERO, DVec3::X], 20).bending_stiffness(0.1).twist_stiffness(0.1).name("drill"))
        .unwrap();
    // No step is short enough to follow this clamp.
    let chuck = world.add_pin(PinDef::new(rope, At::Start).clamp(true).turn(&[[0.0, 0.0], [DT, 1e9]])).unwrap();
    assert!(world.step(DT).unwrap_err().to_string().contains("rope \"drill\""));
    assert!(matches!(world.events(), [Event::Failed { rope: failed, .. }] if *failed == rope));
    alone.step(DT).unwrap();
    assert_eq!(nodes(&world, sound), nodes(&alone, sound));
    world.remove_pin(chuck).unwrap();
    run(&mut world, 1.0);
    assert_near(tip(&world, rope).y, -G / 2.0, 0.01);
}

#[test]
fn a_mixed_scene_holds_flat_memory() {
    let mut world = World::load(fixture("format-1.toml")).unwrap();
    let (winch, climber) = (world.find_pin("drum").unwrap(), world.find_load("climber").unwrap());
    let mut work = |cycles: u32| {
        for speed in (0..cycles).flat_map(|_| [0.4, -0.4]) {
            world.set_winch_speed(winch, speed).unwrap();
            world.set_load_slide(climber, Slide::Speed(speed), 0.0).unwrap();
            run(&mut world, 2.5);
        }
    };
    work(4);
    // Five seconds a cycle, so 7,200 are ten hours.
    let cycles = std::env::var("ROPEWALK_CYCLES").map_or(8, |count| count.parse().unwrap());
    let grown = allocation_counter::measure(|| work(cycles)).bytes_current;
    println!("{grown} bytes more after {cycles} cycles");
    assert_below(grown as f64, 50e3);
}

#[test]
fn a_steady_step_allocates_nothing() {
    let mut world = World::new();
    world.add_obstacle(ObstacleDef::plane(-DVec3::Y * 0.9, DVec3::Y)).unwrap();
    for (z, y) in (0..12).map(|index| (f64::from(index), f64::from(index % 2))) {
        hang(&mut world, fibre([v(0.0, y, z), v(0.6, y - 0.8, z)], 20).bending_stiffness(1e-3));
    }
    world.set_air(Air::default().linear_drag(0.2)).unwrap();
    run(&mut world, 4.0);
    assert_eq!(allocation_counter::measure(|| run(&mut world, 1.0)).count_total, 0);
}

#[test]
fn what_nothing_supports_cannot_be_settled() {
    let mut world = World::new();
    world.add_rope(fibre([DVec3::ZERO, DVec3::X], 5).name("loose")).unwrap();
    let before = world.checksum().unwrap();
    assert!(matches!(world.settle(), Err(Error::NoEquilibrium { subject, .. }) if subject == "rope \"loose\""));
    assert_eq!(world.checksum().unwrap(), before);
}
