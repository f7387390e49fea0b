//! Random deck work: a load swings on a wire that is led over an edge, a roller or a sheave, from a winch of any kind.
//!
//! For a longer campaign, set `ROPEWALK_SEEDS` to ten times the number of scenes.

use ropewalk::glam::DVec3;
use ropewalk::{At, BodyDef, Drum, JointDef, LoadDef, ObstacleDef, PinDef, Scene, Spin, World};

use crate::dice::Dice;
use crate::kit::*;

/// The scene of a seed, and whether anything in it is driven. What the wire is led over holds the z axis.
fn scene(seed: u64) -> (Scene, bool) {
    let (mut dice, mut scene) = (Dice(seed), Scene::default());
    let (mass, radius, friction) = (dice.between(100.0, 5e4), dice.between(0.05, 1.0), dice.maybe(0.8, 0.05, 0.6));
    let diameter = (mass * G / 4e8 * dice.between(3.0, 10.0)).sqrt();
    let (out, drop, reach) = (dice.between(8.0, 30.0), dice.between(8.0, 30.0), DVec3::Z * 60.0);
    let mut def = wire(lead(radius + diameter / 2.0, out, drop), dice.between(5.0, 80.0) as usize)
        .name("wire")
        .diameter(diameter);
    let stiffness = 5e10 * diameter * diameter * dice.between(0.02, 1.0);
    def = def
        .mass_per_length(4200.0 * diameter * diameter)
        .axial_stiffness(stiffness)
        .axial_damping(stiffness * dice.maybe(0.7, 1e-3, 0.03));
    def = def
        .bending_stiffness(stiffness * diameter * diameter * dice.maybe(0.5, 1e-4, 2e-3))
        .compression(dice.chance(0.5));
    scene.ropes.push(def.velocity(dice.vector().with_y(0.0) * dice.maybe(0.8, 0.3, 4.0)));
    scene.loads.push(LoadDef::new("wire", At::End, mass));
    let (mut winch, mut driven) = (PinDef::new("wire", At::Start), false);
    if dice.chance(0.6) {
        let rows = [0.0, 1.0, 2.0].map(|time| [time, dice.vector().x * 1.5]);
        (winch, driven) = (winch.winch_rows(&rows).max_speed(2.0).brake(mass * G * dice.between(0.5, 5.0)), true);
        winch.drum = dice
            .chance(0.5)
            .then(|| Drum::new(0.3).width(8.0 * diameter).stored(dice.between(1.0, 50.0)).inertia(mass * 0.01));
        winch.max_pull = dice.chance(0.5).then(|| mass * G * dice.between(0.8, 3.0));
    }
    scene.pins.push(winch);
    match seed % 6 {
        0 => scene
            .obstacles
            .push(ObstacleDef::cuboid(v(radius - 2.0, radius - 1.0, 0.0), v(4.0, 2.0, 120.0)).friction(friction)),
        1 => scene.obstacles.push(ObstacleDef::cylinder(-reach, reach, radius).friction(friction)),
        2 => {
            let step = dice.between(1.0, 10.0) as usize;
            let corner = arc(radius, 0.0, std::f64::consts::FRAC_PI_2).step_by(step);
            let (vertices, triangles) =
                prism(&corner.chain([v(-2.0, -2.0, 0.0)]).collect::<Vec<_>>(), &[-60.0, dice.unit(), 60.0]);
            scene.obstacles.push(ObstacleDef::mesh(vertices, triangles).friction(friction));
        }
        3 => {
            scene.bodies.push(
                BodyDef::cylinder(-reach, reach, radius, mass * dice.between(0.01, 1.0))
                    .friction(friction)
                    .name("roller"),
            );
            scene.joints.push(JointDef::hinge("roller", DVec3::ZERO, DVec3::Z));
        }
        4 => {
            scene.obstacles.push(
                ObstacleDef::capsule(-reach, reach, radius)
                    .friction(friction)
                    .spin(Spin::new(DVec3::Z, dice.vector().x * 8.0)),
            );
            driven = true;
        }
        _ => {
            let sheave = PinDef::new("wire", out + radius * 0.7)
                .sheave(true)
                .radius(radius + diameter / 2.0)
                .center(DVec3::ZERO);
            scene.pins.push(sheave.efficiency(1.0 - dice.maybe(0.7, 0.01, 0.2)).inertia(dice.maybe(0.5, 0.01, 100.0)));
        }
    }
    if seed.is_multiple_of(6) {
        // The path has to reach the square corner.
        let corner = radius + diameter / 2.0;
        scene.ropes[0].path = vec![v(-out, corner, 0.0), v(corner, corner, 0.0), v(corner, -drop, 0.0)];
    }
    (scene, driven)
}

/// What is wrong with the run of a seed, if anything.
fn fault(seed: u64) -> Option<String> {
    let (scene, driven) = scene(seed);
    let mut world = scene.build().unwrap();
    let (rope, start, scale) = (world.find_rope("wire").unwrap(), world.energy(), scene.loads[0].mass * G * 10.0);
    let mut twin: Option<World> = None;
    for frame in 0..150 {
        if let Err(error) = world.step(DT) {
            return Some(format!("frame {frame}: {error}"));
        }
        twin.iter_mut().for_each(|twin| twin.step(DT).unwrap());
        if frame == 100 {
            twin = Some(World::from_snapshot(&world.snapshot().unwrap()).unwrap());
        }
        let gain = (world.energy().total() - start.total()) / (scale + start.kinetic);
        // The wire goes clockwise round the axis, by about a quarter turn.
        let winding: f64 =
            center_line(&world, rope).windows(2).map(|pair| pair[0].truncate().angle_to(pair[1].truncate())).sum();
        if !driven && gain > 0.005 || winding > -std::f64::consts::PI {
            return Some(format!("frame {frame}: gain {gain}, winding {winding}"));
        }
    }
    (twin.unwrap().checksum().unwrap() != world.checksum().unwrap())
        .then(|| "its restored twin went another way".to_owned())
}

#[test]
fn random_deck_work_converges_gains_no_energy_and_passes_through_nothing() {
    let count = std::env::var("ROPEWALK_SEEDS").map_or(120, |count| count.parse::<u64>().unwrap() / 10);
    let faults = (0..count)
        .filter_map(|seed| Some(format!("# seed {seed}: {}\n{}\n", fault(seed)?, scene(seed).0.to_toml().unwrap())));
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "{} of {count} scenes:\n{}", faults.len(), faults.concat());
}

#[test]
fn a_scene_that_is_written_from_a_running_world_starts_where_that_is() {
    for name in ["anchor-handler", "ship-crane", "rendering-winch"] {
        let mut world =
            World::load(format!("{}/../../examples/scenes/{name}.toml", env!("CARGO_MANIFEST_DIR"))).unwrap();
        run(&mut world, 6.0);
        let mut again = Scene::parse(&world.to_scene().to_toml().unwrap()).unwrap().build().unwrap();
        [&mut world, &mut again].into_iter().for_each(|world| run(world, 1.0));
        for (own, other) in world.pins().zip(again.pins()) {
            assert_below(own.position().distance(other.position()), 0.05);
        }
    }
}
