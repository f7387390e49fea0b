//! Branches, clips, flat cables, jackets and bundles, against beam theory.

use ropewalk::glam::DVec3;
use ropewalk::{At, Event, JunctionDef, LoadDef, ObstacleDef, PinDef, RopeDef, RopeId, Scene, World};

use crate::kit::*;

const LENGTH: f64 = 0.25;

/// A weightless cantilever along x, with a `force` on its tip.
fn cantilever(material: impl FnOnce(RopeDef) -> RopeDef, force: DVec3) -> (World, RopeId) {
    let mut world = weightless();
    let rope = world.add_rope(material(cable([DVec3::ZERO, DVec3::X * LENGTH], 25))).unwrap();
    world.add_pin(PinDef::new(rope, At::Start).clamp(true)).unwrap();
    world.add_load(LoadDef::new(rope, At::End, 0.0).force(force)).unwrap();
    (world, rope)
}

/// A trunk with a branch of 0.15 m from 0.13 m along it, whose tip is pushed with 0.1 N.
fn breakout(rigid: bool) -> (World, RopeId, RopeId) {
    let stiff = |def: RopeDef| def.bending_stiffness(0.3).twist_stiffness(0.2);
    let (mut world, trunk) = cantilever(stiff, DVec3::ZERO);
    let branch = world.add_rope(stiff(cable([v(0.134, 0.0, 0.0), v(0.134, 0.0, 0.15)], 15))).unwrap();
    world
        .add_junction(JunctionDef::new([(trunk, At::Distance(0.134)), (branch, At::Start)]).rigid(rigid).name("tape"))
        .unwrap();
    world.add_load(LoadDef::new(branch, At::End, 0.0).force(DVec3::Y * 0.1)).unwrap();
    (world, trunk, branch)
}

#[test]
fn a_rigid_branch_bends_and_twists_its_trunk_and_a_loose_one_only_pulls() {
    let (mut world, trunk, branch) = breakout(true);
    let mut written = Scene::parse(&world.to_scene().to_toml().unwrap()).unwrap().build().unwrap();
    for world in [&mut world, &mut written] {
        world.settle().unwrap();
        let tip = world.ropes().last().unwrap().position_at(At::End).unwrap();
        assert_near(tip.y, 0.1 * ((0.15_f64.powi(3) + 0.134_f64.powi(3)) / 0.9 + 0.15 * 0.15 * 0.134 / 0.2), 0.01);
    }
    assert_near(world.rope(trunk).unwrap().bends()[5].twist, -0.1 * 0.15 / 0.2, 0.01);
    assert_eq!(world.rope(branch).unwrap().least_clearance(), None);
    let (mut world, trunk, _) = breakout(false);
    world.settle().unwrap();
    assert_near(world.rope(trunk).unwrap().position_at(0.134).unwrap().y, 0.1 * 0.134_f64.powi(3) / 0.9, 0.01);
}

#[test]
fn a_branch_stays_with_its_piece_of_a_cut_trunk_and_its_junction_goes_with_that() {
    let (mut world, trunk, branch) = breakout(true);
    let piece = world.cut_rope(trunk, 0.05).unwrap();
    world.remove_rope(trunk).unwrap();
    run(&mut world, 0.3);
    let mut world = World::from_snapshot(&world.snapshot().unwrap()).unwrap();
    let def = world.junction_def(world.find_junction("tape").unwrap()).unwrap();
    assert!(
        def.rigid && matches!(def.ends[..], [(_, At::Distance(along)), (_, At::Start)] if (along - 0.084).abs() < 1e-9)
    );
    assert_below(world.rope(piece).unwrap().position_at(0.084).unwrap().distance(nodes(&world, branch)[0]), 1e-6);
    world.remove_rope(piece).unwrap();
    assert_eq!(world.junctions().count(), 0);
    world.step(DT).unwrap();
}

#[test]
fn the_clearance_of_a_harness_leaves_out_its_own_branches_and_its_clips() {
    let (mut world, trunk, branch) = breakout(true);
    let twig = world.add_rope(cable([v(0.134, 0.0, 0.1), v(0.2, 0.0, 0.01)], 5)).unwrap();
    world.add_junction(JunctionDef::new([(branch, At::Distance(0.1)), (twig, At::Start)])).unwrap();
    world.add_obstacle(ObstacleDef::sphere(v(0.0, -0.014, 0.0), 0.01)).unwrap();
    world.add_obstacle(ObstacleDef::plane(DVec3::Y * 0.02, DVec3::NEG_Y)).unwrap();
    let view = world.rope(trunk).unwrap();
    assert_below(view.least_clearance().unwrap().distance.abs(), 1e-9);
    assert_near(view.routing_clearance(0.035).unwrap().unwrap().distance, 0.016, 1e-9);
    assert_eq!(view.routing_clearance(1.0).unwrap(), None);
}

#[test]
fn a_guide_clip_holds_the_direction_and_lets_the_cable_slide_against_its_brake() {
    let mut world = weightless();
    let rope = world
        .add_rope(cable([v(-0.4, 0.0, 0.0), v(0.15, 0.0, 0.0)], 55).bending_stiffness(0.04).twist_stiffness(0.03))
        .unwrap();
    world.add_pin(PinDef::new(rope, 0.4).sheave(true).clamp(true).brake(2.0)).unwrap();
    let hand =
        world.add_pin(PinDef::new(rope, At::End).track(&[[0.0, 0.15, 0.0, 0.0], [2.0, LENGTH, 0.0, 0.0]])).unwrap();
    assert_near(mean(&record(&mut world, 2.0, |world| -force(world, hand).x)[30..]), 2.0, 0.02);
    world.remove_pin(hand).unwrap();
    world.add_load(LoadDef::new(rope, At::End, 0.0).force(DVec3::Y * 0.02)).unwrap();
    world.settle().unwrap();
    assert_near(tip(&world, rope).y, 0.02 * LENGTH.powi(3) / 0.12, 0.02);
}

#[test]
fn a_flat_cable_gives_way_in_each_direction_by_that_directions_stiffness() {
    let (width, normal) = (v(0.0, 0.6, 0.8), v(0.0, 0.8, -0.6));
    let flat = |def: RopeDef| def.bending_stiffness(0.02).edgewise_stiffness(0.3).edgewise(width).twist_stiffness(0.05);
    let (mut world, rope) = cantilever(flat, (width + normal) * 0.004);
    world.settle().unwrap();
    assert_near(tip(&world, rope).dot(normal), 0.004 * LENGTH.powi(3) / 0.06, 0.01);
    assert_near(tip(&world, rope).dot(width), 0.004 * LENGTH.powi(3) / 0.9, 0.02);
    assert_below((world.rope(rope).unwrap().frames()[0] * DVec3::X).distance(width), 1e-3);
    assert_near(world.rope(rope).unwrap().bends()[0].moment, 0.004 * 2.0_f64.sqrt() * LENGTH, 0.01);
}

#[test]
fn friction_in_a_bundle_keeps_a_bend_that_it_has_been_given() {
    let bundle = |def: RopeDef| def.bending_stiffness(0.3).bending_friction(0.02).bending_damping(0.03);
    let (mut world, rope) = cantilever(bundle, DVec3::ZERO);
    let mut bend_under = |force: f64| {
        for _ in 0..120 {
            world.apply_force(rope, At::End, DVec3::Y * force).unwrap();
            world.step(DT).unwrap();
        }
        tip(&world, rope).y
    };
    assert_below(bend_under(0.06), 0.03 * 0.06 * LENGTH.powi(3) / 0.9);
    // With s from the tip, the moment F s is spent on friction up to s = M / F.
    let (force, stuck) = (0.32, 0.02_f64 / 0.32);
    let loaded = (force * (LENGTH.powi(3) - stuck.powi(3)) / 3.0 - 0.02 * (LENGTH.powi(2) - stuck.powi(2)) / 2.0) / 0.3;
    assert_near(bend_under(force), loaded, 0.03);
    // Let go, it springs back until the elastic moment is nowhere above M.
    let left = (force * 7.0 * stuck.powi(3) / 3.0 - 0.02 * 3.0 * stuck.powi(2) / 2.0
        + 0.02 * (LENGTH.powi(2) - 4.0 * stuck.powi(2)) / 2.0)
        / 0.3;
    assert_near(bend_under(0.0), left, 0.08);
}

#[test]
fn pads_squeeze_a_jacket_by_its_stiffness_until_it_bottoms_out() {
    let planes = |gap: f64| [1.0, -1.0].map(|side| ObstacleDef::plane(DVec3::Y * -side * gap, DVec3::Y * side));
    let boxes = |gap: f64| [1.0, -1.0].map(|side| ObstacleDef::cuboid(DVec3::Y * side * (gap + 0.5), DVec3::ONE));
    let squeeze = |pads: [ObstacleDef; 2]| {
        let mut world = weightless();
        world.add_rope(cable([DVec3::ZERO, DVec3::X * LENGTH], 25).radial_stiffness(1e5)).unwrap();
        pads.into_iter().for_each(|pad| _ = world.add_obstacle(pad).unwrap());
        run(&mut world, 0.3);
        world.contacts().map(|contact| contact.force.y.max(0.0)).sum::<f64>()
    };
    assert_near(squeeze(planes(0.0033)), 1e5 * 0.0007 * LENGTH, 0.01);
    assert_near(squeeze(boxes(0.0033)), 1e5 * 0.0007 * LENGTH, 0.02);
    assert!(squeeze(planes(0.002)) > 10.0 * 1e5 * 0.002 * LENGTH);
}

#[test]
fn a_bend_past_the_least_radius_is_reported_once_with_its_place() {
    let limited = |def: RopeDef| def.bending_stiffness(0.05).bending_damping(0.01).min_bend_radius(2.0);
    for (force, reports) in [(0.09, 0), (0.11, 1)] {
        let (mut world, rope) = cantilever(limited, DVec3::Y * force);
        let events = record(&mut world, 3.0, |world| world.events().to_vec()).concat();
        assert_eq!(events.len(), reports);
        assert!(events.iter().all(|event| matches!(event, Event::Overbent { bend, .. } if bend.distance == 0.0)));
        assert_near(world.rope(rope).unwrap().tightest_bend().moment, force * LENGTH, 0.01);
    }
}

#[test]
fn keys_that_do_not_go_together_are_refused_by_name() {
    let (mut world, rope) = cantilever(|def| def.bending_stiffness(1.0), DVec3::ZERO);
    let stiff = || cable([DVec3::ZERO, DVec3::X], 4).bending_stiffness(1.0);
    let before = world.checksum().unwrap();
    let refusals = [
        (world.add_rope(stiff().edgewise_stiffness(2.0)).unwrap_err(), "edgewise"),
        (world.add_rope(stiff().edgewise_stiffness(2.0).edgewise(DVec3::X)).unwrap_err(), "along"),
        (world.add_rope(stiff().bending_stiffness(0.0).bending_friction(1.0)).unwrap_err(), "bending_friction"),
        (world.add_pin(PinDef::new(rope, At::End).max_torque(1.0)).unwrap_err(), "clamp"),
        (world.add_pin(PinDef::new(rope, At::End).winch(1.0).max_force(1.0)).unwrap_err(), "winch"),
        (world.add_junction(JunctionDef::new([(rope, At::Distance(0.1)), (rope, At::End)])).unwrap_err(), "together"),
    ];
    refusals.into_iter().for_each(|(error, word)| assert!(error.to_string().contains(word), "{error}"));
    assert_eq!(world.checksum().unwrap(), before);
}
