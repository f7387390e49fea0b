//! Contact under each paper solver.

use std::f64::consts::{PI, TAU};

use ropewalk::glam::DQuat;
use ropewalk::{ObstacleDef, RopeId};

use super::*;

/// Half a turn of this radius about z, with a leg hanging on either side.
pub fn drape(radius: f64, leg: f64) -> impl Iterator<Item = DVec3> {
    let arc = (0..=60)
        .map(move |index| f64::from(index) * PI / 60.0)
        .map(move |turn| v(-turn.cos(), turn.sin(), 0.0) * radius);
    [v(-radius, -leg, 0.0)].into_iter().chain(arc).chain([v(radius, -leg, 0.0)])
}

fn middle(world: &World, rope: RopeId) -> DVec3 {
    let nodes = nodes(world, rope);
    nodes.iter().sum::<DVec3>() / nodes.len() as f64
}

fn floor(world: &mut World) -> ropewalk::ObstacleId {
    world.add_obstacle(ObstacleDef::plane(DVec3::ZERO, DVec3::Y)).unwrap()
}

fn lying(height: f64) -> RopeDef {
    soft([v(0.0, height, 0.0), v(1.0, height, 0.0)], 8)
}

#[test]
fn a_rope_holds_on_a_gentle_slope_and_slides_on_a_steep_one() {
    each_solver(|world, _| {
        let travel = |degrees: f64, seconds| {
            let (mut world, (sin, cos)) = (world.clone(), degrees.to_radians().sin_cos());
            let (down, normal) = (v(cos, -sin, 0.0), v(sin, cos, 0.0));
            world.add_obstacle(ObstacleDef::plane(DVec3::ZERO, normal).friction(0.5)).unwrap();
            let rope = world.add_rope(soft([normal * RADIUS, normal * RADIUS + down + DVec3::Z], 10)).unwrap();
            record(&mut world, seconds, |world| middle(world, rope).dot(down))
        };
        let (held, (sin, cos)) = (travel(24.0, 5.0), 35f64.to_radians().sin_cos());
        assert_below((held[299] - held[59]).abs(), 1e-6);
        assert_near(acceleration(&travel(35.0, 1.0)), G * (sin - 0.5 * cos), 0.002);
    });
}

#[test]
fn a_post_grips_as_the_capstan_equation_says() {
    let (friction, light) = (0.3, 0.5);
    let grip = f64::exp(friction * PI);
    each_solver(|world, _| {
        let heights = |heavy: f64, seconds| {
            let mut world = world.clone();
            world.add_obstacle(ObstacleDef::cylinder(DVec3::NEG_Z, DVec3::Z, 0.15).friction(friction)).unwrap();
            let def = soft(drape(0.151 + RADIUS, 0.6), 50).mass_per_length(0.01).axial_stiffness(1000.0);
            let rope = world.add_rope(def.axial_damping(0.05)).unwrap();
            world.add_load(LoadDef::new(rope, At::Start, light)).unwrap();
            world.add_load(LoadDef::new(rope, At::End, heavy)).unwrap();
            // Gravity comes on slowly, so that the loads do not bounce.
            for frame in 1..=20 {
                world.set_gravity(DVec3::NEG_Y * G * (1.0 - (f64::from(frame) * PI / 20.0).cos()) / 2.0).unwrap();
                run(&mut world, DT);
            }
            record(&mut world, seconds, |world| tip(world, rope).y)
        };
        let held = heights(0.85 * grip * light, 1.0);
        assert_below((held[..30].iter().sum::<f64>() - held[30..].iter().sum::<f64>()).abs() / 30.0, 2e-4);
        assert_near(-acceleration(&heights(1.5 * grip * light, 0.5)), G * 0.5 / 2.5, 0.05);
    });
}

#[test]
fn a_thin_bar_between_two_nodes_catches_a_fast_rope() {
    each_solver(|mut world, _| {
        world.add_obstacle(ObstacleDef::capsule(DVec3::NEG_Z, DVec3::Z, 0.002)).unwrap();
        let def = fibre([v(-2.05, 0.37, 0.0), v(2.05, 0.37, 0.0)], 41).velocity(DVec3::NEG_Y * 100.0);
        let rope = world.add_rope(def).unwrap();
        run(&mut world, DT);
        let nodes = nodes(&world, rope);
        assert_below(nodes[0].y.max(nodes[41].y), -1.0);
        assert_below(0.002 + 0.9 * RADIUS, (nodes[20].y + nodes[21].y) / 2.0);
    });
}

#[test]
fn an_overhand_knot_stays_tied() {
    each_solver(|mut world, _| {
        air(&mut world, 1.0);
        let trefoil = (0..500).map(|index| PI - TAU * f64::from(index) / 499.0).map(|t| {
            let along = 8.0 * (t / PI).powi(9) - t.sin() - 2.0 * (2.0 * t).sin();
            v(2.0 * (2.0 * t).cos() - t.cos(), along, (3.0 * t).sin()) * 0.03
        });
        let def = soft(trefoil, 70).diameter(0.02).axial_damping(0.1).bending_stiffness(2e-4);
        let (rope, _) = hang(&mut world, def.self_collision(true).friction(0.1));
        world.add_load(LoadDef::new(rope, At::End, 1.0)).unwrap();
        run(&mut world, 1.0);
        let nodes = nodes(&world, rope);
        let length: f64 = nodes.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
        // An ideal tight knot takes up 10.1 diameters.
        assert_near((length - nodes[0].distance(nodes[70])) / 0.02, 10.5, 0.12);
        assert!(world.contacts().count() > 3);
    });
}

#[test]
fn a_rope_rests_on_another_and_the_floor_bears_both() {
    each_solver(|mut world, _| {
        air(&mut world, 0.3);
        floor(&mut world);
        world.add_rope(lying(RADIUS)).unwrap();
        let upper = world.add_rope(soft([v(0.45, 0.1, -0.45), v(0.45, 0.1, 0.45)], 9)).unwrap();
        run(&mut world, 1.5);
        assert_near((nodes(&world, upper)[4].y + nodes(&world, upper)[5].y) / 2.0, 3.0 * RADIUS, 0.01);
        let on_floor = world.contacts().filter(|contact| matches!(contact.second, ropewalk::Thing::Obstacle(_)));
        assert_near(on_floor.map(|contact| contact.force.y).sum(), 0.19 * G, 0.005);
    });
}

#[test]
fn a_moving_floor_lifts_a_rope_and_carries_it_along() {
    each_solver(|mut world, _| {
        let lift = world.add_obstacle(ObstacleDef::cuboid(DVec3::NEG_Y * 0.5, v(9.0, 1.0, 9.0))).unwrap();
        let rope = world.add_rope(lying(RADIUS)).unwrap();
        for frame in 1..=60 {
            let place = v(0.0, -0.5, 0.0) + v(0.0, 0.2, 0.5) * f64::from(frame) * DT;
            world.move_obstacle(lift, place, DQuat::IDENTITY).unwrap();
            run(&mut world, DT);
        }
        assert_near(middle(&world, rope).y - 0.2, RADIUS, 0.01);
        assert!(world.rope(rope).unwrap().velocities().all(|velocity| velocity.distance(v(0.0, 0.2, 0.5)) < 1e-4));
    });
}

#[test]
fn an_overlap_at_the_start_is_eased_out_without_a_kick() {
    each_solver(|mut world, _| {
        floor(&mut world);
        let rope = world.add_rope(lying(0.3 * RADIUS)).unwrap();
        let heights = record(&mut world, 0.5, |world| middle(world, rope).y);
        assert_below(most(heights.iter().copied()), 1.001 * RADIUS);
        assert_near(heights[29], RADIUS, 0.01);
    });
}

#[test]
fn impacts_are_dead_unless_there_is_restitution() {
    for restitution in [0.0, 0.5] {
        each_solver(|mut world, _| {
            world.set_gravity(DVec3::ZERO).unwrap();
            world.add_obstacle(ObstacleDef::plane(DVec3::ZERO, DVec3::Y).restitution(restitution)).unwrap();
            let rope = world.add_rope(lying(0.23).velocity(DVec3::NEG_Y * 3.0)).unwrap();
            run(&mut world, 0.2);
            let speeds = world.rope(rope).unwrap().velocities().map(|velocity| velocity.y);
            assert_below(most(speeds.map(|speed| (speed - 3.0 * restitution).abs())), 0.05);
        });
    }
}
