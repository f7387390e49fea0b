//! Position and velocity adjustment.

use ropewalk::{ObstacleDef, RopeId};

use super::*;

fn rubber(path: impl IntoIterator<Item = DVec3>, segments: usize) -> RopeDef {
    fibre(path, segments).mass_per_length(0.5).axial_stiffness(50.0).axial_damping(0.1).max_stretch(0.1)
}

fn worst_strain(world: &World, rope: RopeId) -> f64 {
    let (nodes, rests) = (nodes(world, rope), world.rope(rope).unwrap().rest_lengths());
    most(nodes.windows(2).zip(rests).map(|(pair, rest)| pair[0].distance(pair[1]) / rest - 1.0))
}

#[test]
fn the_stretch_limit_holds_at_any_mass_ratio() {
    for mass in [5.0, 5000.0] {
        each_solver(|mut world, _| {
            let (rope, _) = hang(&mut world, rubber([DVec3::ZERO, DVec3::X * 2.0], 20));
            world.add_load(LoadDef::new(rope, At::End, mass)).unwrap();
            let frames = record(&mut world, 3.0, |world| {
                [worst_strain(world, rope), tip(world, rope).y, world.energy().total()]
            });
            assert_near(most(frames.iter().map(|frame| frame[0])), 0.1, 1e-4);
            assert_near(least(frames.iter().map(|frame| frame[1])), -2.2, 0.005);
            assert_below(most(frames.iter().map(|frame| frame[2])), 1e-3 * mass);
        });
    }
}

#[test]
fn a_rope_at_its_limit_shows_the_whole_load() {
    each_solver(|mut world, _| {
        let (rope, pin) = hang(&mut world, rubber([DVec3::ZERO, DVec3::NEG_Y * 2.0], 10));
        world.add_load(LoadDef::new(rope, At::End, 100.0)).unwrap();
        run(&mut world, 1.0);
        assert_near(force(&world, pin).y, -101.0 * G, 1e-3);
        assert_near(world.rope(rope).unwrap().tensions().last().unwrap(), 100.05 * G, 1e-3);
    });
}

/// The paper would stop both ends of each spring, and so the whole rope.
#[test]
fn adjustment_keeps_momentum_and_gives_no_kick() {
    each_solver(|mut world, _| {
        world.set_gravity(DVec3::ZERO).unwrap();
        let rope =
            world.add_rope(rubber([DVec3::ZERO, DVec3::X * 1.5], 5).length(1.0).velocity(DVec3::X * 3.0)).unwrap();
        world.add_load(LoadDef::new(rope, At::End, 2.0)).unwrap();
        let start = world.energy().total();
        run(&mut world, DT);
        assert_below(worst_strain(&world, rope), 0.1001);
        assert_below(world.energy().total(), start);
        let masses = [0.05, 0.1, 0.1, 0.1, 0.1, 2.05];
        let momentum: DVec3 =
            world.rope(rope).unwrap().velocities().zip(masses).map(|(speed, mass)| speed * mass).sum();
        assert_near(momentum.x, 7.5, 1e-6);
    });
}

#[test]
fn the_flexion_limit_bounds_the_angle_at_each_joint() {
    each_solver(|mut world, _| {
        air(&mut world, 0.5);
        let def = soft([DVec3::ZERO, DVec3::X], 10).axial_stiffness(1e4).max_flexion(0.02);
        let rope = world.add_rope(def).unwrap();
        world.add_pin(PinDef::new(rope, 0.5)).unwrap();
        let chord = |world: &World| least(nodes(world, rope).windows(3).map(|three| three[0].distance(three[2])));
        assert_near(least(record(&mut world, 3.0, chord)), 0.2 * 0.98, 1e-5);
        // Each half hangs as a polygon of equal angles.
        let angle = 2.0 * f64::acos(0.98);
        let drop: f64 = [0.5, 1.5, 2.5, 3.5].map(|joints| (angle * joints).sin()).iter().sum();
        assert_near(tip(&world, rope).y, -0.1 * (drop + 1.0), 0.02);
    });
}

#[test]
fn limits_and_contacts_hold_together() {
    each_solver(|mut world, _| {
        world.add_obstacle(ObstacleDef::cylinder(DVec3::NEG_Z, DVec3::Z, 0.2).friction(0.2)).unwrap();
        let rope = world.add_rope(rubber(contact::drape(0.21, 0.4), 20)).unwrap();
        for end in [At::Start, At::End] {
            world.add_load(LoadDef::new(rope, end, 5.0)).unwrap();
        }
        assert_near(most(record(&mut world, 2.0, |world| worst_strain(world, rope))), 0.1, 0.01);
        let view = world.rope(rope).unwrap();
        assert_below(-view.least_clearance().unwrap().distance, 0.1 * RADIUS);
        assert_near(world.contacts().map(|contact| contact.force.y).sum(), (10.0 + 0.5 * view.length()) * G, 0.02);
    });
}
