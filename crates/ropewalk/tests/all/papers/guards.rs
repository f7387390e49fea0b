//! What the paper solvers refuse, how they fail, and what they promise of repeated runs.

use ropewalk::{BodyDef, Error, JunctionDef, ObstacleDef, Slide};

use super::*;

fn line() -> RopeDef {
    soft([DVec3::ZERO, DVec3::X], 8).name("line")
}

#[track_caller]
fn assert_refused(mut world: World, words: &str) {
    let error = world.step(DT).unwrap_err();
    assert!(matches!(error, Error::Unsupported { .. }));
    assert!(error.to_string().contains(words) && error.to_string().contains("`newton`"), "{error}");
    assert_eq!(world.time(), 0.0);
}

#[test]
fn what_only_newton_has_is_refused_by_name() {
    each_solver(|empty, _| {
        let with = |def: RopeDef| {
            let mut world = empty.clone();
            world.add_rope(def.bending_stiffness(0.01)).unwrap();
            world
        };
        assert_refused(with(line().twist_stiffness(0.1)), "twist");
        assert_refused(with(line().yield_curvature(2.0)), "yield");
        assert_refused(with(line().rest_curvature(2.0)), "curved at rest");
        let mut worlds = [(); 5].map(|()| with(line()));
        worlds[0].add_pin(PinDef::new("line", At::Start).winch(0.1)).unwrap();
        worlds[1].add_pin(PinDef::new("line", 0.5).sheave(true)).unwrap();
        worlds[2].add_load(LoadDef::new("line", 0.5, 1.0).slide(Slide::Free)).unwrap();
        worlds[3].add_body(BodyDef::sphere(DVec3::Y, 0.1, 1.0)).unwrap();
        worlds[4].add_rope(line().name("other")).unwrap();
        worlds[4].add_junction(JunctionDef::new([("line", At::End), ("other", At::End)])).unwrap();
        for (world, words) in worlds.into_iter().zip(["winch", "sheave", "sliding load", "body", "junction"]) {
            assert_refused(world, words);
        }
    });
}

#[test]
fn explicit_solvers_refuse_an_absurd_number_of_substeps() {
    for kind in &PAPERS[..2] {
        let mut world = world_with(Solver::new(*kind));
        hang(&mut world, fibre([DVec3::ZERO, DVec3::X * 5.0], 50).mass_per_length(0.01).axial_stiffness(1e8));
        assert_refused(world, "substeps");
    }
}

#[test]
fn unstable_substeps_fail_and_leave_the_rope_usable() {
    for (kind, substeps) in PAPERS[..2].iter().flat_map(|&kind| [1, 10, 12, 13].map(|substeps| (kind, substeps))) {
        let mut world = world_with(Solver::new(kind).substeps(substeps));
        let (rope, _) = hang(&mut world, line().axial_damping(0.0).breaking_load(1e4));
        let failures = (0..120).filter(|_| matches!(world.step(DT), Err(Error::NotConverged { .. }))).count();
        assert!(failures > 0 && world.ropes().count() == 1, "{kind} with {substeps}");
        assert_below(tip(&world, rope).length(), 1.5);
        world.set_solver(Solver::new(kind)).unwrap();
        air(&mut world, 0.6);
        run(&mut world, 6.0);
        assert_below(tip(&world, rope).distance(DVec3::NEG_Y), 0.01);
    }
}

#[test]
fn awkward_ropes_and_frames_stay_finite() {
    let far = DVec3::splat(5e6);
    let defs = [
        soft([DVec3::ZERO, DVec3::ZERO], 4).length(1.0).bending_stiffness(1e-3),
        soft([DVec3::ZERO, DVec3::Y, DVec3::ZERO], 8).bending_stiffness(1e-3),
        soft([DVec3::ZERO, DVec3::Y], 8).compression(false).max_stretch(0.01),
        soft([far, far + DVec3::X], 8),
    ];
    for (index, def) in defs.iter().enumerate() {
        each_solver(|mut world, _| {
            println!("rope {index}");
            air(&mut world, 0.3);
            let (rope, pin) = hang(&mut world, def.clone());
            let place = def.path[0] + v(1.0, 0.5, 0.0);
            for frame in [1e-6, 2.0, 0.0, 0.003] {
                world.step(frame).unwrap();
            }
            world.move_pin(pin, place).unwrap();
            run(&mut world, 3.0);
            assert_below(nodes(&world, rope)[0].distance(place), 1e-8);
            assert_below(tip(&world, rope).distance(place), 1.1 * world.rope(rope).unwrap().length());
        });
    }
}

/// Ropes of several sizes, some with limits, that fall on a ball, a floor and each other.
fn busy(world: &mut World) {
    world.add_obstacle(ObstacleDef::plane(DVec3::NEG_Y * 0.3, DVec3::Y)).unwrap();
    world.add_obstacle(ObstacleDef::sphere(v(0.5, -0.2, 0.0), 0.1)).unwrap();
    world.add_rope(line().self_collision(true)).unwrap();
    world.add_rope(soft([v(0.3, 0.05, -0.5), v(0.3, 0.05, 0.5)], 7).bending_stiffness(1e-3)).unwrap();
    for index in 1..4 {
        let start = v(0.0, 5.0, index as f64);
        hang(world, soft([start, start + DVec3::X], 3 * index).max_stretch(1e-4));
    }
}

#[test]
fn results_do_not_depend_on_scratch_memory() {
    each_solver(|mut world, _| {
        busy(&mut world);
        let mut fresh = world.clone();
        for _ in 0..40 {
            // A clone starts with empty scratch.
            fresh = fresh.clone();
            run(&mut fresh, DT);
            run(&mut world, DT);
        }
        assert!(world.ropes().zip(fresh.ropes()).all(|(a, b)| a.positions().eq(b.positions())));
        assert!(world.contacts().eq(fresh.contacts()) && world.contacts().count() > 0);
    });
}

#[test]
fn a_steady_step_allocates_nothing() {
    each_solver(|mut world, _| {
        busy(&mut world);
        air(&mut world, 0.3);
        run(&mut world, 2.0);
        assert_eq!(allocation_counter::measure(|| (0..10).for_each(|_| world.step(DT).unwrap())).count_total, 0);
    });
}
