//! Ids, names, and what bad input gets.

use ropewalk::crowd::{Crowd, CrowdDef, Map};
use ropewalk::glam::{DMat3, DQuat, DVec3};
use ropewalk::{
    Air, At, BodyDef, Error, JunctionDef, LoadDef, ObstacleDef, PinDef, Result, RopeDef, RopeId, Scene, Solver,
    TubeDef, TubeSize, Water, World,
};

use crate::kit::*;

fn line() -> RopeDef {
    fibre([DVec3::ZERO, DVec3::X], 10)
}

#[test]
fn bad_input_is_named_and_changes_nothing() {
    let mut world = World::new();
    let (rope, pin) = hang(&mut world, line().name("line"));
    let (before, nan) = (world.checksum().unwrap(), f64::NAN);
    let mut refuses = |cause: &str, act: &dyn Fn(&mut World) -> Result<()>| {
        let message = act(&mut world).unwrap_err().to_string();
        assert!(message.contains(cause), "{message:?} does not say {cause:?}");
        assert_eq!(world.checksum().unwrap(), before, "{message}");
    };
    for (cause, def) in [
        ("`mass_per_length` must be positive", line().mass_per_length(-1.0)),
        ("`mass_per_length` must be at least 1e-18, not 1e-20", line().mass_per_length(1e-20)),
        ("`axial_stiffness` must be a finite number", line().axial_stiffness(nan)),
        ("`segments` must be from 1 to 2000000", line().segments(usize::MAX)),
        ("`segments` must be from 1", line().segments(0)),
        ("`path` must be a finite", fibre([DVec3::NAN, DVec3::X], 3)),
        ("`path` has no length", fibre([DVec3::X; 2], 3)),
        ("or a `material`", RopeDef::new([DVec3::ZERO, DVec3::X], 0.01)),
        ("`yield_curvature` needs a `bending_stiffness`", line().yield_curvature(1.0)),
        ("rope \"line\": `name` is already", line().name("line")),
    ] {
        refuses(cause, &|world| world.add_rope(def.clone()).map(drop));
    }
    for (cause, def) in [
        ("no rope named \"lime\"", PinDef::new("lime", At::End)),
        ("no body named", PinDef::new(rope, At::End).body("ship")),
        ("`at` must be from 0", PinDef::new(rope, 1.5)),
        ("`at` must be from 0", PinDef::new(rope, nan)),
        ("another pin", PinDef::new(rope, At::Start)),
        ("`winch` must be at the start or the end", PinDef::new(rope, 0.55).winch(1.0)),
        ("rising times", PinDef::new(rope, 0.55).track(&[[1.0; 4], [1.0; 4]])),
        ("`turn` needs `clamp", PinDef::new(rope, At::End).turn(&[[0.0; 2]])),
    ] {
        refuses(cause, &|world| world.add_pin(def.clone()).map(drop));
    }
    refuses("`mass` must be zero or more", &|world| world.add_load(LoadDef::new(rope, 0.55, -1.0)).map(drop));
    refuses("must lie together", &|world| {
        world.add_junction(JunctionDef::new([(rope, At::Start), (rope, At::End)])).map(drop)
    });
    refuses("`radius` must be positive", &|world| world.add_obstacle(ObstacleDef::sphere(DVec3::ZERO, 0.0)).map(drop));
    refuses("`scale` does not belong", &|world| {
        world.add_obstacle(ObstacleDef::sphere(DVec3::ZERO, 1.0).scale(2.0)).map(drop)
    });
    refuses("`triangles`", &|world| world.add_obstacle(ObstacleDef::mesh(vec![DVec3::X], vec![[0, 1, 2]])).map(drop));
    refuses("nowhere.stl", &|world| world.add_obstacle(ObstacleDef::mesh_file("nowhere.stl")).map(drop));
    refuses("`mass` must be positive", &|world| world.add_body(BodyDef::sphere(DVec3::ZERO, 1.0, 0.0)).map(drop));
    refuses("`dt`", &|world| world.step(nan));
    refuses("`dt`", &|world| world.step(-1.0));
    refuses("`position`", &|world| world.move_pin(pin, DVec3::INFINITY));
    refuses("`clamp`", &|world| world.rotate_pin(pin, DQuat::IDENTITY));
    refuses("`winch`", &|world| world.set_winch_speed(pin, 1.0));
    refuses("`force`", &|world| world.apply_force(rope, At::End, DVec3::NAN));
    refuses("`distance`", &|world| world.cut_rope(rope, 1.0).map(drop));
    refuses("`gravity`", &|world| world.set_gravity(DVec3::NAN));
    refuses("air: `linear_drag`", &|world| world.set_air(Air::default().linear_drag(-1.0)));
    refuses("water: `depth`", &|world| world.set_water(Water::default().depth(0.0)));
    refuses("`substeps`", &|world| world.set_solver(Solver::default().substeps(0)));
}

#[test]
fn stale_foreign_and_made_up_ids_are_refused() {
    let mut world = World::new();
    let (old, pin) = hang(&mut world, line());
    world.remove_rope(old).unwrap();
    let (new, new_pin) = hang(&mut world, line());
    // Two worlds share a mark once in 65,536 times.
    let foreign = (0..3).map(|_| World::new().add_rope(line()).unwrap().to_bits() + (new.to_bits() - old.to_bits()));
    let foreign = foreign.map(RopeId::from_bits).find(|&id| id != new).unwrap();
    for id in [old, foreign, RopeId::from_bits(0), RopeId::from_bits(u64::MAX), RopeId::from_bits(new_pin.to_bits())] {
        assert!(matches!(world.rope(id), Err(Error::StaleId { kind: "rope", .. })));
    }
    assert!(world.pin(pin).is_err() && world.rope(new).is_ok());
}

#[test]
fn removing_a_thing_takes_what_depends_on_it() {
    let mut world = World::new();
    let ropes = [DVec3::X, DVec3::Y, DVec3::Z].map(|end| world.add_rope(fibre([DVec3::ZERO, end], 4)).unwrap());
    let junction = world.add_junction(JunctionDef::new(ropes.map(|rope| (rope, At::Start)))).unwrap();
    let body = world.add_body(BodyDef::sphere(DVec3::Z * 1.1, 0.1, 1.0)).unwrap();
    let pin = world.add_pin(PinDef::new(ropes[2], At::End).body(body)).unwrap();
    let load = world.add_load(LoadDef::new(ropes[0], At::End, 1.0)).unwrap();
    world.remove_rope(ropes[0]).unwrap();
    world.step(DT).unwrap();
    assert!(world.point_load(load).is_err() && world.junction_def(junction).unwrap().ends.len() == 2);
    world.remove_rope(ropes[1]).unwrap();
    world.remove_body(body).unwrap();
    world.step(DT).unwrap();
    assert!(world.pin(pin).is_err() && world.junction_def(junction).is_err());
}

#[test]
fn a_material_changes_while_running_and_a_rope_shifts_without_a_jolt() {
    let mut world = World::new();
    let (rope, pin) = hang(&mut world, fibre([DVec3::ZERO, -DVec3::Y], 10).axial_damping(100.0));
    world.set_rope_material(rope, line().mass_per_length(0.3).axial_damping(100.0)).unwrap();
    run(&mut world, 1.0);
    world.shift_rope(rope, DVec3::X * 1e3).unwrap();
    world.step(DT).unwrap();
    assert_below(force(&world, pin).distance(-DVec3::Y * 0.3 * G), 1e-6);
    assert_eq!(tip(&world, rope).x, 1e3);
}

#[test]
fn a_tubes_texture_stays_with_the_rope_while_it_is_winched() {
    let mut world = World::new();
    let rope = world.add_rope(wire([DVec3::ZERO, v(0.0, -5.0, 0.0)], 10)).unwrap();
    world.add_pin(PinDef::new(rope, At::Start).winch(1.0)).unwrap();
    let last_v = record(&mut world, 2.0, |world| {
        let (view, def) = (world.rope(rope).unwrap(), TubeDef::default().caps(false));
        let size = view.tube_size(&def).unwrap();
        let (mut vertices, mut indices) =
            (vec![0.0; size.vertices * TubeSize::FLOATS_PER_VERTEX], vec![0; size.indices]);
        view.write_tube(&def, &mut vertices, &mut indices).unwrap();
        f64::from(vertices[vertices.len() - 1])
    });
    assert_below(most(last_v.iter().copied()) - least(last_v), 1e-5);
}

fn through_a_scene(world: &World) -> World {
    Scene::parse(&world.to_scene().to_toml().unwrap()).unwrap().build().unwrap()
}

#[test]
fn a_floor_from_a_grid_survives_in_a_scene() {
    let map = Map::from_fn(7, 5, |column, row| column < 6 && (column * column + row) % 4 > 1).unwrap();
    let (mut world, mut def) = (World::new(), CrowdDef::default());
    (def.cell, def.walls) = (0.3, vec![[0.0, 0.6, 0.3, 0.9]]);
    world.set_crowd(Crowd::new(def, Some(&map), 0).unwrap());
    let cells = |world: &World| {
        let floor = world.crowd().unwrap().floor();
        (floor.bounds(), (0..35).map(|cell| floor.ground(cell % 7, cell / 7)).collect::<Vec<_>>())
    };
    assert_eq!(cells(&through_a_scene(&world)), cells(&world));
}

#[test]
fn an_inertia_from_the_host_survives_in_a_scene() {
    let mut world = World::new();
    let ball = world.add_body(BodyDef::sphere(DVec3::ZERO, 1.0, 5.0).host(true)).unwrap();
    world.add_body(BodyDef::capsule(v(3.0, 0.0, 0.0), v(4.0, 2.0, 1.0), 0.1, 1.0)).unwrap();
    let mut state = world.body(ball).unwrap().state();
    (state.mass, state.inertia) = (7.0, DMat3::from_diagonal(v(3.0, 4.0, 5.0)));
    world.set_body_state(ball, &state).unwrap();
    for (before, after) in world.bodies().zip(through_a_scene(&world).bodies()) {
        assert_eq!(after.state().mass, before.state().mass);
        assert!(after.state().inertia.abs_diff_eq(before.state().inertia, 1e-12), "{}", before.name());
    }
}
