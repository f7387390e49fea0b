//! Whatever flings a rope, it does not pass through what stands in its way.

use ropewalk::glam::DVec3;
use ropewalk::{
    Air, At, BodyDef, Ground, JunctionDef, LoadDef, ObstacleDef, PinDef, RopeId, Solver, SolverKind, Water, World,
};

use crate::dice::Dice;
use crate::kit::*;

/// Where each barrier's middle is, m.
const BARRIER: f64 = 0.05;

type Fling = fn(&mut World, RopeId);
type Build = fn(&mut World);

/// Ways to send the lower end of a rope that hangs at rest far along x within a frame.
const FLINGS: [(&str, Fling); 5] = [
    ("a load's force", |world, rope| {
        world.add_load(LoadDef::new(rope, At::End, 1.0).force(DVec3::X * 1500.0)).unwrap();
    }),
    ("a gust", |world, _| world.set_air(Air::default().linear_drag(20.0).wind(DVec3::X * 15.0)).unwrap()),
    ("a current", |world, _| world.set_water(Water::default().level(9.0).current(DVec3::X * 20.0)).unwrap()),
    ("a body", |world, rope| {
        let body = BodyDef::shapeless(tip(world, rope), 5.0, DVec3::ONE).velocity(DVec3::X * 12.0);
        let body = world.add_body(body).unwrap();
        world.add_pin(PinDef::new(rope, At::End).body(body)).unwrap();
    }),
    ("a junction", |world, rope| {
        let (from, to) = (tip(world, rope), tip(world, rope) + v(0.5, -0.5, 0.0));
        let tail = world.add_rope(fibre([from, to], 2).collide(false)).unwrap();
        world.add_junction(JunctionDef::new([(rope, At::End), (tail, At::Start)])).unwrap();
        let hand = world.add_pin(PinDef::new(tail, At::End)).unwrap();
        world.move_pin(hand, to + DVec3::X * 0.25).unwrap();
    }),
];

/// Bars across the rope's way, at a height of −1.8 m.
const BARRIERS: [(&str, Build); 3] = [
    ("an obstacle", |world| {
        world.add_obstacle(ObstacleDef::cuboid(v(BARRIER, -1.8, 0.0), v(0.01, 0.02, 1.0))).unwrap();
    }),
    ("a rope", |world| {
        let (bar, _) = hang(world, wire([v(BARRIER, -1.8, -0.2), v(BARRIER, -1.8, 0.2)], 1));
        world.add_pin(PinDef::new(bar, At::End)).unwrap();
    }),
    ("a body", |world| {
        let bar = BodyDef::capsule(v(BARRIER, -1.8, -0.5), v(BARRIER, -1.8, 0.5), 0.01, 1e4);
        world.add_body(bar.force(DVec3::Y * 1e4 * G)).unwrap();
    }),
];

#[test]
fn nothing_that_flings_a_rope_takes_it_through_a_barrier() {
    for ((cause, fling), (barrier, build)) in
        FLINGS.into_iter().flat_map(|fling| BARRIERS.map(|barrier| (fling, barrier)))
    {
        // With company, the rope runs in SIMD lanes.
        for company in [0, 3] {
            let mut world = World::new();
            let hanging = |z: f64| fibre([v(0.0, 0.0, z), v(0.0, -2.0, z)], 10);
            let (rope, _) = hang(&mut world, hanging(0.0));
            (0..company).for_each(|index| _ = hang(&mut world, hanging(10.0 + f64::from(index))));
            let mut open = world.clone();
            build(&mut world);
            let reached = [&mut open, &mut world].map(|world| {
                run(world, 0.2);
                fling(world, rope);
                run(world, DT);
                let at_bar = |pair: &[DVec3]| {
                    let share = (-1.8 - pair[0].y) / (pair[1].y - pair[0].y);
                    (0.0..=1.0).contains(&share).then(|| pair[0].lerp(pair[1], share).x)
                };
                most(nodes(world, rope).windows(2).filter_map(at_bar))
            });
            assert!(reached[0] > BARRIER && reached[1] < BARRIER, "{cause} and {barrier}: {reached:?}");
        }
    }
}

#[test]
fn a_gust_takes_no_rope_through_a_barrier_under_the_papers_solvers() {
    for kind in [SolverKind::SymplecticEuler, SolverKind::Heun, SolverKind::ImplicitCg] {
        let mut world = World::new();
        world.set_solver(Solver::new(kind)).unwrap();
        let (rope, _) = hang(&mut world, fibre([DVec3::ZERO, v(0.0, -2.0, 0.0)], 10).axial_damping(20.0));
        world.add_obstacle(ObstacleDef::cuboid(v(BARRIER, 0.0, 0.0), v(0.01, 9.0, 9.0))).unwrap();
        run(&mut world, 0.2);
        FLINGS[1].1(&mut world, rope);
        run(&mut world, DT);
        assert_near(most(nodes(&world, rope).iter().map(|node| node.x)), BARRIER - 0.005 - RADIUS, 0.2);
    }
}

/// The angle through which a rope goes round the z axis. Between fixed ends it changes only by passing through the axis.
fn winding(world: &World, rope: RopeId) -> f64 {
    center_line(world, rope).windows(2).map(|pair| pair[0].truncate().angle_to(pair[1].truncate())).sum()
}

/// Seeds in which a fast current presses a thick, soft and very light rope on the bar.
const FOAM_IN_A_TORRENT: [u64; 6] = [336, 1341, 1582, 1883, 2783, 3217];

/// Every kind of force, of any size from a breeze to 500 weights, in turn drives a random slack rope at a random bar.
#[test]
fn in_random_scenes_nothing_passes_through_anything() {
    let mut faults = Vec::new();
    let count = std::env::var("ROPEWALK_SEEDS").map_or(90, |count| count.parse::<u64>().unwrap() / 10);
    for seed in (0..count).chain(FOAM_IN_A_TORRENT) {
        let (mut dice, mut world) = (Dice(seed), World::new());
        let (size, segments) = (dice.between(0.5, 20.0), dice.between(4.0, 30.0) as usize);
        let (diameter, below) = (size * dice.between(0.003, 0.02), size * dice.between(0.02, 0.1));
        let ends = [-0.5, 0.5].map(|x| v(x * size, -below, 0.0));
        let (rope, _) =
            hang(&mut world, fibre(ends, segments).diameter(diameter).length(size * dice.between(1.05, 1.5)));
        world.add_pin(PinDef::new(rope, At::End)).unwrap();
        let [from, to] = [-2.0, 2.0].map(|z| DVec3::Z * z * size);
        match seed % 3 {
            0 => _ = world.add_obstacle(ObstacleDef::capsule(from, to, diameter / 2.0)).unwrap(),
            1 => {
                let (bar, _) = hang(&mut world, wire([from, to], 1).diameter(diameter));
                world.add_pin(PinDef::new(bar, At::End)).unwrap();
            }
            _ => {
                _ = world.add_body(BodyDef::capsule(from, to, diameter / 2.0, 1e9).force(DVec3::Y * 1e9 * G)).unwrap();
            }
        }
        let (start, weight) = (winding(&world, rope), 0.1 * size * G);
        run(&mut world, 0.1);
        let (way, strength) = (v(dice.unit() - 0.5, 1.0, 0.2 * dice.unit()), dice.between(2.0, 500.0));
        let (at, mut pushed) = (size * (0.3 + 0.4 * dice.unit()), DVec3::ZERO);
        match seed / 3 % 5 {
            0 => _ = world.add_load(LoadDef::new(rope, at, weight / G).force(way * strength * weight)).unwrap(),
            1 => world.set_air(Air::default().linear_drag(strength / 20.0).wind(way * 20.0)).unwrap(),
            2 => world.set_water(Water::default().level(9.0 * size).current(way * strength.sqrt())).unwrap(),
            3 => world.set_ground(Ground::default().height(0.0).repulsion(strength / below).absorption(0.0)).unwrap(),
            _ => pushed = way * strength * weight,
        }
        faults.extend((0..40).find_map(|frame| {
            world.apply_force(rope, at, pushed).unwrap();
            let failed = world.step(DT).is_err();
            (failed || (winding(&world, rope) - start).abs() > 1.0).then_some((seed, frame, failed))
        }));
    }
    assert_eq!(faults, [], "seed, frame, and whether the step failed");
}
