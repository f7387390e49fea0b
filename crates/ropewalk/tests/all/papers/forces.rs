//! Each force under each paper solver.

use ropewalk::{Bending, Circle, Ground, RopeId, Water, Wave};

use super::*;

/// Checks that each solver's rope and pin forces after a second are those of `newton` with small steps, whose forces
/// are checked against closed forms elsewhere. `drive` is called before each frame.
fn assert_as_newton(build: impl Fn(&mut World) -> RopeId, drive: impl Fn(&mut World)) {
    let outcome = |solver| {
        let mut world = world_with(solver);
        let rope = build(&mut world);
        for _ in 0..60 {
            drive(&mut world);
            world.step(DT).unwrap();
        }
        let tension = world.rope(rope).unwrap().tensions().next().unwrap();
        (nodes(&world, rope), world.pins().map(|pin| pin.force()).sum::<DVec3>(), tension)
    };
    let (shape, pull, tension) = outcome(Solver::default().substeps(32));
    for solver in PAPERS.map(Solver::new) {
        let own = outcome(if solver.kind == SolverKind::ImplicitCg { solver.substeps(32) } else { solver });
        let apart = most(own.0.iter().zip(&shape).map(|(a, b)| a.distance(*b)));
        println!("{}: {apart} m, {} against {pull}, {} against {tension}", solver.kind, own.1, own.2);
        assert_below(apart, 0.005);
        assert_below(own.1.distance(pull).max((own.2 - tension).abs()), 0.02 * pull.length());
    }
}

fn slanted() -> RopeDef {
    soft([DVec3::ZERO, v(0.6, -0.8, 0.0)], 8).axial_damping(2.0)
}

#[test]
fn dampers_and_both_kinds_of_bending_spring() {
    let defs = [
        slanted().relative_damping(0.05),
        slanted().bending_stiffness(0.02).bending_damping(0.002),
        slanted().bending(Bending::Flexion).bending_stiffness(0.02).flexion_damping(0.02),
    ];
    for def in defs {
        let build = |world: &mut World| {
            let rope = world.add_rope(def.clone()).unwrap();
            world.add_pin(PinDef::new(rope, At::Start).clamp(true)).unwrap();
            rope
        };
        assert_as_newton(build, |_| ());
    }
}

#[test]
fn pins_on_tracks_and_circles_and_in_the_hosts_hand() {
    let track = [[0.0, 0.0, 0.0, 0.0], [0.1, 0.0, 0.0, 0.0], [0.7, 0.1, 0.1, 0.2], [2.0, 0.5, 0.0, 0.0]];
    let circle = Circle::new(v(0.0, 0.0, 0.1), DVec3::Y, 4.0).ramp(0.5);
    for (index, pin) in
        [PinDef::default().track(&track), PinDef::default().circle(circle), PinDef::default()].iter().enumerate()
    {
        let build = |world: &mut World| {
            air(world, 0.2);
            let mut pin = pin.clone().name("hand");
            let rope = world.add_rope(slanted()).unwrap();
            pin.rope = rope.into();
            world.add_pin(pin).unwrap();
            world.add_load(LoadDef::new(rope, At::End, 0.1).force(v(0.0, 0.0, 0.1))).unwrap();
            rope
        };
        assert_as_newton(build, |world| {
            let (hand, time) = (world.find_pin("hand").unwrap(), world.time() + DT);
            if index == 2 {
                world.move_pin(hand, v(0.0, 0.3, 0.1) * time * time).unwrap();
                world.apply_force(world.pin(hand).unwrap().rope(), 0.55, DVec3::X * 0.3).unwrap();
            }
        });
    }
}

#[test]
fn wind_and_garridos_ground() {
    let build = |world: &mut World| {
        world.set_air(Air::default().linear_drag(0.05).quadratic_drag(0.02).wind(v(0.0, 0.0, 4.0))).unwrap();
        world.set_ground(Ground::default().height(-0.85)).unwrap();
        hang(world, slanted()).0
    };
    assert_as_newton(build, |_| ());
}

#[test]
fn water_with_waves_and_a_current() {
    let build = |world: &mut World| {
        let water = Water::default().level(-0.2).current(v(0.0, 0.0, 0.2)).waves(&[Wave::new(0.1, 1.5)]);
        world.set_water(water).unwrap();
        hang(world, slanted().mass_per_length(0.3)).0
    };
    assert_as_newton(build, |_| ());
}

#[test]
fn a_chain_lies_on_the_seabed_and_hangs_from_its_pin() {
    each_solver(|mut world, _| {
        world.set_water(Water::default().level(1.0).depth(1.0)).unwrap();
        let def = soft([v(0.0, 0.55, 0.0), v(0.0, 0.05, 0.0), v(1.0, 0.05, 0.0)], 15).mass_per_length(1.0);
        let (rope, pin) =
            hang(&mut world, def.compression(false).axial_damping(10.0).axial_drag(30.0).normal_drag(30.0));
        assert_below(
            -least(record(&mut world, 8.0, |world| least(nodes(world, rope).iter().map(|node| node.y)))),
            1e-4,
        );
        // Five nodes hang below the pin's half share.
        assert_near(force(&world, pin).y, -0.55 * G * (1.0 - 1025.0 * std::f64::consts::PI * RADIUS * RADIUS), 0.01);
    });
}

#[test]
fn a_rope_without_compression_pushes_nothing() {
    each_solver(|mut world, _| {
        let (rope, pin) = hang(&mut world, soft([DVec3::ZERO, DVec3::Y], 1).compression(false));
        run(&mut world, 0.3);
        assert_near(1.0 - tip(&world, rope).y, G * 0.045, 0.06);
        assert_near(force(&world, pin).y, -0.05 * G, 1e-9);
    });
}

#[test]
fn an_overloaded_rope_parts_once_and_one_within_its_strength_holds() {
    for (strength, pieces) in [(15.0, 2), (22.0, 1)] {
        each_solver(|mut world, kind| {
            world.set_solver(Solver::new(kind).substeps(30)).unwrap();
            // A load that is let go on an unstretched rope doubles its weight.
            let (rope, _) = hang(&mut world, soft([DVec3::ZERO, DVec3::NEG_Y], 6).breaking_load(strength));
            let load = world.add_load(LoadDef::new(rope, At::End, 1.0)).unwrap();
            run(&mut world, 1.0);
            assert_eq!(world.ropes().count(), pieces);
            assert_eq!(world.point_load(load).unwrap().position().y < -3.0, pieces == 2);
        });
    }
}
