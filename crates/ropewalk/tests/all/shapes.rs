//! Bodies that are cylinders, meshes and compounds, and the host's added mass.

use std::f64::consts::{PI, TAU};

use ropewalk::glam::{DMat3, DQuat, DVec3};
use ropewalk::{At, BodyDef, ObstacleDef, PartDef, PinDef, Water, World};

use crate::kit::*;

/// A box with these full extents, as a mesh.
fn block(size: DVec3) -> (Vec<DVec3>, Vec<[u32; 3]>) {
    let outline =
        [v(-1.0, -1.0, 0.0), v(1.0, -1.0, 0.0), v(1.0, 1.0, 0.0), v(-1.0, 1.0, 0.0)].map(|corner| corner * size / 2.0);
    prism(&outline, &[-size.z / 2.0, size.z / 2.0])
}

/// A pipe of 0.3 m radius along z in each of three forms, with the z of its centre of mass.
fn pipes(mass: f64) -> [(BodyDef, f64); 3] {
    let (vertices, triangles) = prism(&arc(0.3, 0.0, TAU).skip(4).step_by(4).collect::<Vec<_>>(), &[-2.0, 2.6]);
    let parts = [PartDef::cylinder(DVec3::Z * -2.0, DVec3::Z * 2.0, 0.3), PartDef::sphere(DVec3::Z * 2.3, 0.3)];
    [
        (BodyDef::cylinder(DVec3::Z * -2.0, DVec3::Z * 2.0, 0.3, mass), 0.0),
        (BodyDef::mesh(vertices, triangles, mass), 0.3),
        (BodyDef::compound(parts, mass), 2.3 * 0.4 / 4.4),
    ]
}

#[test]
fn a_mesh_and_a_compound_have_the_centre_and_inertia_of_the_box_that_they_make() {
    let (size, center, turn) = (v(1.0, 2.0, 3.0), v(4.0, 5.0, 6.0), DQuat::from_scaled_axis(v(0.3, -0.5, 0.7)));
    let (vertices, triangles) = block(size);
    let shifted = vertices.iter().map(|&vertex| vertex + DVec3::X).collect();
    let halves = [-0.5, 0.5].map(|y| {
        let (vertices, triangles) = block(v(1.0, 1.0, 3.0));
        PartDef::mesh(vertices, triangles).position(center + turn * DVec3::Y * y).rotation(turn)
    });
    let mut world = World::new();
    for def in
        [BodyDef::mesh(shifted, triangles, 12.0).position(center - turn * DVec3::X), BodyDef::compound(halves, 12.0)]
    {
        let body = world.add_body(def.rotation(turn)).unwrap();
        let state = world.body(body).unwrap().state();
        assert_below(state.position.distance(center), 1e-12);
        assert!(state.inertia.abs_diff_eq(DMat3::from_diagonal(v(13.0, 10.0, 5.0)), 1e-11));
    }
}

#[test]
fn a_mesh_with_a_hole_is_refused() {
    let (vertices, mut triangles) = block(DVec3::ONE);
    triangles.pop();
    assert!(World::new().add_body(BodyDef::mesh(vertices, triangles, 1.0)).unwrap_err().to_string().contains("closed"));
}

#[test]
fn cargo_lies_still_in_two_coarse_slings_which_share_its_weight_by_the_lever_rule() {
    for (cargo, middle) in pipes(2000.0) {
        let mut world = World::new();
        let body = world.add_body(cargo).unwrap();
        let [_, pins] = [-1.0, 1.4].map(|z| {
            let path = [v(-0.31, 4.0, 0.0)].into_iter().chain(arc(0.31, PI, TAU)).chain([v(0.31, 4.0, 0.0)]);
            let (rope, pin) = hang(&mut world, light_wire(path.map(|point| point.with_z(z)), 7));
            [pin, world.add_pin(PinDef::new(rope, At::End)).unwrap()]
        });
        world.settle().unwrap();
        run(&mut world, 1.0);
        assert_near(-(force(&world, pins[0]) + force(&world, pins[1])).y, 2000.0 * G * (middle + 1.0) / 2.4, 0.01);
        assert_below(world.body(body).unwrap().state().position.distance(DVec3::Z * middle), 0.012);
    }
}

#[test]
fn each_shape_comes_to_rest_on_each_kind_of_deck() {
    let (vertices, triangles) = block(v(9.0, 1.0, 9.0));
    let decks = [
        ObstacleDef::plane(DVec3::NEG_Y * 0.5, DVec3::Y),
        ObstacleDef::cuboid(DVec3::NEG_Y, v(9.0, 1.0, 9.0)),
        ObstacleDef::mesh(vertices, triangles).position(DVec3::NEG_Y),
    ];
    let can = (BodyDef::cylinder(DVec3::NEG_Y * 0.3, DVec3::Y * 0.3, 0.5, 100.0), 0.0);
    for (deck, (cargo, _)) in
        decks.iter().flat_map(|deck| pipes(100.0).into_iter().chain([can.clone()]).map(move |cargo| (deck, cargo)))
    {
        let mut world = World::new();
        world.add_obstacle(deck.clone()).unwrap();
        let body = world.add_body(cargo).unwrap();
        run(&mut world, 2.0);
        let body = world.body(body).unwrap();
        assert_below((body.state().position.y + 0.2).abs(), 0.006);
        assert_near(body.force().y, 100.0 * G, 0.02);
    }
}

#[test]
fn a_cylinder_rolls_down_a_slope_at_two_thirds_of_the_rate_of_sliding() {
    let (mut world, normal) = (World::new(), v(0.2_f64.sin(), 0.2_f64.cos(), 0.0));
    world.add_obstacle(ObstacleDef::plane(normal * -0.3, normal)).unwrap();
    let body = world.add_body(pipes(50.0)[0].0.clone()).unwrap();
    let way = record(&mut world, 2.0, |world| world.body(body).unwrap().state().position.length());
    assert_near(acceleration(&way[20..]), G * 0.2_f64.sin() * 2.0 / 3.0, 0.01);
}

#[test]
fn a_mesh_and_a_cylinder_float_at_the_draught_that_archimedes_gives() {
    let (vertices, triangles) = block(v(4.0, 1.0, 3.0));
    for (def, area) in [
        (BodyDef::mesh(vertices, triangles, 0.0), 12.0),
        (BodyDef::cylinder(DVec3::Y * -0.5, DVec3::Y * 0.5, 2.0, 0.0), 4.0 * PI),
    ] {
        let (mut world, mut def) = (World::new(), def);
        world.set_water(Water::default()).unwrap();
        def.mass = 1025.0 * area * 0.3;
        let body = world.add_body(def.rotation(DQuat::from_rotation_z(0.1))).unwrap();
        world.settle().unwrap();
        let state = world.body(body).unwrap().state();
        assert_near(0.5 - state.position.y, 0.3, 0.002);
        assert!((state.rotation * DVec3::Y).y > 0.9999);
    }
}

#[test]
fn a_hosts_body_bounces_with_the_period_that_its_added_mass_gives() {
    let mut world = World::new();
    let def = BodyDef::shapeless(v(0.0, -2.0, 0.0), 100.0, DVec3::splat(10.0)).inertia_products(v(1.0, 2.0, 3.0));
    let body = world.add_body(def.host(true).host_added_mass(v(0.0, 300.0, 0.0))).unwrap();
    let (rope, _) = hang(&mut world, fibre([DVec3::ZERO, v(0.0, -2.0, 0.0)], 2).axial_stiffness(8e3));
    world.add_pin(PinDef::new(rope, At::End).body(body)).unwrap();
    let mut state = world.body(body).unwrap().state();
    assert_eq!(state.inertia.x_axis, v(10.0, 3.0, 2.0));
    let mut frame = |_| {
        world.set_body_state(body, &state).unwrap();
        world.step(DT).unwrap();
        state.velocity.y += (world.body(body).unwrap().force().y - 100.0 * G) / 400.0 * DT;
        state.position += state.velocity * DT;
        assert_below(world.body(body).unwrap().state().position.distance(state.position), 1e-9);
        state.position.y + 2.0 + 100.0 * G / 4e3
    };
    assert_near(period(&(0..600).map(&mut frame).collect::<Vec<_>>()), TAU * (400.0_f64 / 4e3).sqrt(), 0.005);
}
