//! The solvers of the three papers.

mod contact;
mod forces;
mod guards;
mod limits;

use ropewalk::glam::DVec3;
use ropewalk::{Air, At, LoadDef, PinDef, RopeDef, Solver, SolverKind, World};

use crate::kit::*;

const PAPERS: [SolverKind; 3] = [SolverKind::SymplecticEuler, SolverKind::Heun, SolverKind::ImplicitCg];

fn world_with(solver: Solver) -> World {
    let mut world = World::new();
    world.set_solver(solver).unwrap();
    world
}

/// Runs `test` on an empty world with each of the three solvers. What is printed tells which one failed.
fn each_solver(mut test: impl FnMut(World, SolverKind)) {
    for kind in PAPERS {
        println!("{kind}");
        test(world_with(Solver::new(kind)), kind);
    }
}

/// A rope that explicit solvers take few steps for.
fn soft(path: impl IntoIterator<Item = DVec3>, segments: usize) -> RopeDef {
    fibre(path, segments).axial_stiffness(1000.0).axial_damping(0.3)
}

fn air(world: &mut World, linear_drag: f64) {
    world.set_air(Air::default().linear_drag(linear_drag)).unwrap();
}

/// Checks that `error`, at 8 and then 16 steps a frame, falls as each solver's order says.
fn assert_orders(error: impl Fn(World) -> f64) {
    for (kind, order) in PAPERS.into_iter().zip([1.0, 2.0, 1.0]) {
        let [coarse, fine] = [8, 16].map(|substeps| error(world_with(Solver::new(kind).substeps(substeps))));
        println!("{kind}: errors {coarse:.2e} and {fine:.2e}, order {:.3}", (coarse / fine).log2());
        assert_near((coarse / fine).log2(), order, 0.03);
    }
}

#[test]
fn orders_of_convergence_on_a_damped_spring() {
    let (mass, stiffness, damping) = (1.05, 40.0, 1.0);
    let (sag, decay) = (mass * G / stiffness, damping / (2.0 * mass));
    let frequency = f64::sqrt(stiffness / mass - decay * decay);
    assert_orders(|mut world| {
        let def = fibre([DVec3::ZERO, DVec3::NEG_Y], 1).axial_stiffness(stiffness).axial_damping(damping);
        let (rope, _) = hang(&mut world, def);
        world.add_load(LoadDef::new(rope, At::End, 1.0)).unwrap();
        most(record(&mut world, 2.0, |world| {
            let ((sin, cos), fading) = ((frequency * world.time()).sin_cos(), (-decay * world.time()).exp());
            (tip(world, rope).y + 1.0 + sag * (1.0 - fading * (cos + sin * decay / frequency))).abs()
        }))
    });
}

/// Without gravity, a stretched rope that spins at the right rate keeps its shape.
#[test]
fn orders_of_convergence_on_a_whirling_rope() {
    let (mass, stiffness, length): (f64, f64, f64) = (0.5, 40.0, 1.25);
    let speed = (stiffness * (length - 1.0) / mass * length).sqrt();
    assert_orders(|mut world| {
        world.set_gravity(DVec3::ZERO).unwrap();
        let def = fibre([DVec3::ZERO, DVec3::X * length], 1).length(1.0).mass_per_length(2.0 * mass);
        let (rope, _) = hang(&mut world, def.axial_stiffness(stiffness).velocity(DVec3::Y * speed));
        most(record(&mut world, 2.0, |world| {
            let (sin, cos) = (speed / length * world.time()).sin_cos();
            tip(world, rope).distance(v(cos, sin, 0.0) * length)
        }))
    });
}

#[test]
fn every_solver_comes_to_rest_in_the_elastic_catenary() {
    let (span, length, weight, stiffness) = (1.6, 2.0, 0.5 * G, 500.0);
    let reach = |pull: f64| pull * length / stiffness + 2.0 * pull / weight * (weight * length / 2.0 / pull).asinh();
    let pull = bisect(0.1, 100.0, |pull| reach(pull) - span);
    for kind in PAPERS.into_iter().chain([SolverKind::Newton]) {
        let mut world = world_with(Solver::new(kind));
        air(&mut world, 2.0);
        let def = fibre([DVec3::ZERO, DVec3::X * span], 40).length(length).mass_per_length(0.5);
        let (rope, pin) = hang(&mut world, def.axial_stiffness(stiffness).axial_damping(0.2));
        world.add_pin(PinDef::new(rope, At::End)).unwrap();
        run(&mut world, 10.0);
        assert_near(force(&world, pin).x, pull, 0.002);
        assert_near(force(&world, pin).y, -weight * length / 2.0, 1e-5);
    }
}

/// Figure 5 of Loock and Schömer gives stiffness and damping per particle mass, and no length. With segments of 1 m,
/// implicit Euler is checked against the equilibrium that `newton` finds.
#[test]
fn loocks_cables_droop_to_equilibrium() {
    for (segments, stretch, damping, bend) in [(12, 6e3, 6.0, 3e3), (20, 1e4, 12.0, 1.25e3), (42, 2.1e4, 21.0, 262.5)] {
        let mut world = world_with(Solver::new(SolverKind::ImplicitCg).rebuilds(10));
        let def = fibre([DVec3::ZERO, DVec3::X * segments as f64], segments).mass_per_length(1.0);
        let rope = world.add_rope(def.axial_stiffness(stretch).axial_damping(damping).bending_stiffness(bend)).unwrap();
        world.add_pin(PinDef::new(rope, At::Start).clamp(true)).unwrap();
        let (mut settled, mut energy) = (world.clone(), world.energy().total());
        settled.settle().unwrap();
        for frame in 0..2500 {
            air(&mut world, if frame < 300 { 0.0 } else { 1.2 });
            world.step(0.01).unwrap();
            assert_eq!((world.effort().substeps, world.effort().retries), (1, 0));
            assert_below(world.energy().total(), energy + 1e-6);
            energy = world.energy().total();
        }
        assert_below(tip(&world, rope).distance(tip(&settled, rope)), 1e-3 * segments as f64);
    }
}

#[test]
fn more_rebuilds_solve_the_step_more_closely() {
    let swing = |rebuilds| {
        let mut world = world_with(Solver::new(SolverKind::ImplicitCg).rebuilds(rebuilds));
        let (rope, _) = hang(&mut world, fibre([DVec3::ZERO, v(1.0, -1.0, 0.0)], 10).bending_stiffness(0.01));
        run(&mut world, 1.0);
        tip(&world, rope)
    };
    let [one, two, ten] = [1, 2, 10].map(|rebuilds| swing(rebuilds).distance(swing(50)));
    assert!(one < 0.02 && two < one / 2.0 && ten < 1e-6, "{one} {two} {ten}");
}

/// A tight coil of stiff cable has moments that make the exact Hessian indefinite.
#[test]
fn implicit_cg_springs_a_coil_open() {
    let mut world = world_with(Solver::new(SolverKind::ImplicitCg));
    world.set_gravity(DVec3::ZERO).unwrap();
    air(&mut world, 0.5);
    let coil = (0..=200).map(|index| f64::from(index) * 0.06).map(|turn| v(turn.cos(), turn.sin(), 0.05 * turn) * 0.08);
    let rope = world.add_rope(fibre(coil, 16).bending_stiffness(1.0)).unwrap();
    let start = world.energy().total();
    assert_below(most(record(&mut world, 2.0, |world| world.energy().total())), start);
    assert_near(tip(&world, rope).distance(nodes(&world, rope)[0]), world.rope(rope).unwrap().length(), 1e-4);
}

#[test]
fn an_undamped_swing_gains_no_energy() {
    each_solver(|mut world, kind| {
        let def = fibre([DVec3::ZERO, v(1.0, -1.0, 0.0)], 8).axial_stiffness(1e4).bending_stiffness(0.01);
        hang(&mut world, def);
        let (start, swing) = (world.energy().total(), 0.1 * G * (1.0 - 0.5f64.sqrt()));
        let gains = record(&mut world, 20.0, |world| (world.energy().total() - start) / swing);
        assert_below(most(gains.iter().copied()), 0.005);
        // Heun is damped just enough to be stable, and implicit Euler damps by nature.
        match kind {
            SolverKind::SymplecticEuler => assert_below(-least(gains), 0.005),
            SolverKind::Heun => assert_below(-least(gains), 0.03),
            _ => {}
        }
    });
}

#[test]
fn an_undamped_chain_does_not_heat_up() {
    each_solver(|mut world, _| {
        hang(&mut world, fibre([DVec3::ZERO, DVec3::X], 10).axial_stiffness(1e4).compression(false));
        assert_below(most(record(&mut world, 15.0, |world| world.energy().total())), 0.01 * 0.1 * G);
    });
}

#[test]
fn solvers_can_take_over_from_each_other() {
    let swing = |kinds: &[SolverKind]| {
        let mut world = World::new();
        let (rope, _) = hang(&mut world, soft([DVec3::ZERO, v(0.5, -1.5, 0.0)], 10).bending_stiffness(0.01));
        for frame in 0..60 {
            world.set_solver(Solver::new(kinds[frame / 3 % kinds.len()]).substeps(50)).unwrap();
            world.step(DT).unwrap();
        }
        tip(&world, rope)
    };
    let mixed = swing(&[PAPERS[0], SolverKind::Newton, PAPERS[1], PAPERS[2], SolverKind::Newton, PAPERS[2]]);
    assert_below(mixed.distance(swing(&[SolverKind::Newton])), 1e-3);
}
