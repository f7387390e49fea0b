//! The scenes that are timed.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use ropewalk::glam::{DVec3, dvec3};
use ropewalk::{Air, At, BodyDef, LoadDef, Material, ObstacleDef, PinDef, Result, RopeDef, RopeId, Water, World};

pub struct Benchmark {
    pub name: &'static str,
    /// At 60 a second.
    pub frames: usize,
    /// How many scenes are run in turn. Their numbers are given to `build`.
    pub layouts: usize,
    pub build: fn(usize) -> Result<World>,
}

const fn benchmark(name: &'static str, frames: usize, build: fn(usize) -> Result<World>) -> Benchmark {
    Benchmark { name, frames, layouts: 1, build }
}

/// How a heap settles is a matter of chance, and one may cost half as much again as the next.
const fn heaps(name: &'static str, build: fn(usize) -> Result<World>) -> Benchmark {
    Benchmark { name, frames: 180, layouts: 5, build }
}

pub const BENCHMARKS: &[Benchmark] = &[
    benchmark("crane", 600, |_| crane(100)),
    benchmark("swing", 300, |_| swings(1, 50, 1)),
    benchmark("many", 60, |_| swings(1000, 32, 1)),
    benchmark("many-two-threads", 60, |_| swings(1000, 32, 2)),
    benchmark("mixed", 60, |_| mixed()),
    benchmark("oc3", 3600, |_| oc3()),
    benchmark("length-100", 120, |_| crane(100)),
    benchmark("length-1000", 120, |_| crane(1000)),
    benchmark("length-10000", 120, |_| crane(10_000)),
    benchmark("length-100000", 120, |_| crane(100_000)),
    benchmark("knot", 600, |_| knot()),
    benchmark("mesh", 360, |_| mesh()),
    heaps("heap-10", |layout| heap(10, 0.55, layout)),
    heaps("heap-30", |layout| heap(30, 0.55, layout)),
    heaps("heap-100", |layout| heap(100, 0.55, layout)),
    // A small heap is mostly edge. These are as crowded as `heap-30`.
    heaps("heap-10-alike", |layout| heap(10, 0.28, layout)),
    heaps("heap-100-alike", |layout| heap(100, 0.61, layout)),
    benchmark("rigging", 600, |_| rigging()),
    benchmark("anchor-handler", 2100, |_| example("anchor-handler")),
    benchmark("ship-crane", 1200, |_| example("ship-crane")),
    benchmark("rendering-winch", 960, |_| example("rendering-winch")),
];

/// One of the example scenes.
fn example(name: &str) -> Result<World> {
    World::load(format!("{}/../../examples/scenes/{name}.toml", env!("CARGO_MANIFEST_DIR")))
}

/// A light fibre rope of 12 mm.
fn fibre(path: impl IntoIterator<Item = DVec3>, segments: usize) -> RopeDef {
    RopeDef::new(path, 0.012).segments(segments).mass_per_length(0.1).axial_stiffness(1e5)
}

/// Adds a rope that is pinned at its start.
fn hang(world: &mut World, def: RopeDef) -> Result<RopeId> {
    let rope = world.add_rope(def)?;
    world.add_pin(PinDef::new(rope, At::Start))?;
    Ok(rope)
}

/// The `index`th of a sequence that spreads evenly over 0..1. Each `prime` gives an unrelated one.
fn spread(index: usize, prime: f64) -> f64 {
    ((index + 1) as f64 * prime.sqrt()).fract()
}

/// Rows of a track that follows `path` for this many seconds.
fn track(duration: usize, path: impl Fn(f64) -> DVec3) -> Vec<[f64; 4]> {
    let row = |time: f64| [time, path(time).x, path(time).y, path(time).z];
    (0..=60 * duration).map(|frame| row(frame as f64 / 60.0)).collect()
}

/// 5 t swing from 45° on 20 m of steel wire.
fn crane(segments: usize) -> Result<World> {
    let mut world = World::new();
    let reach = 20.0 * (1.0 + 5017.0 * 9.81 * FRAC_1_SQRT_2 / 2e7) * FRAC_1_SQRT_2;
    let wire = RopeDef::new([DVec3::ZERO, dvec3(reach, -reach, 0.0)], 0.02).length(20.0).segments(segments);
    let wire = hang(&mut world, wire.mass_per_length(1.7).axial_stiffness(2e7))?;
    world.add_load(LoadDef::new(wire, At::End, 5000.0))?;
    Ok(world)
}

/// A straight path of `length`, 30° from hanging, in the plane at `z`.
fn slanted(length: f64, z: f64) -> [DVec3; 2] {
    [dvec3(0.0, 0.0, z), dvec3(length / 2.0, -length * 0.75f64.sqrt(), z)]
}

/// Bending ropes of 5 m swing side by side.
fn swings(count: usize, segments: usize, threads: usize) -> Result<World> {
    let mut world = World::new();
    world.set_threads(threads)?;
    world.set_thread_migration(true);
    for index in 0..count {
        hang(&mut world, fibre(slanted(5.0, index as f64), segments).bending_stiffness(0.01))?;
    }
    Ok(world)
}

/// 1,000 swinging ropes of five materials, 2 to 10 m long, with 8 to 56 segments. Every third has a load.
fn mixed() -> Result<World> {
    const MATERIALS: [Material; 5] =
        [Material::Manila, Material::Nylon, Material::Hmpe, Material::SteelWire, Material::Chain];
    let mut world = World::new();
    for index in 0..1000 {
        let path = slanted(2.0 + 8.0 * spread(index, 2.0), index as f64);
        let def = RopeDef::new(path, 0.008 + 0.016 * spread(index, 3.0)).material(MATERIALS[index % 5]);
        let rope = hang(&mut world, def.segments(8 + (49.0 * spread(index, 5.0)) as usize))?;
        if index % 3 == 0 {
            world.add_load(LoadDef::new(rope, At::End, 1.0 + 49.0 * spread(index, 7.0)))?;
        }
    }
    Ok(world)
}

/// The three lines of the OC3-Hywind floating turbine (Jonkman, 2010), under 5 m of surge.
fn oc3() -> Result<World> {
    let (length, density, stiffness) = (902.2, 77.7066, 384.243e6);
    let mut world = World::new();
    world.set_gravity(dvec3(0.0, 0.0, -9.81))?;
    world.set_water(Water::default().depth(320.0))?;
    for line in 0..3 {
        let (sin, cos) = (f64::from(line) * TAU / 3.0).sin_cos();
        let [anchor, fairlead] = [(853.87, -320.0), (5.2, -70.0)].map(|(out, z)| dvec3(out * cos, out * sin, z));
        let chain = RopeDef::new([anchor, fairlead], 0.09).length(length).segments(20).compression(false);
        let chain = chain.mass_per_length(density).axial_stiffness(stiffness).normal_drag(1.6).axial_drag(0.1);
        let chain = hang(&mut world, chain.axial_damping(0.8 * length / 20.0 * f64::sqrt(stiffness * density)))?;
        let surge = |time: f64| fairlead + DVec3::X * 5.0 * (TAU * time / 12.0).sin() * (time / 24.0).min(1.0);
        world.add_pin(PinDef::new(chain, At::End).track(&track(60, surge)))?;
    }
    world.settle()?;
    Ok(world)
}

/// 2 kg pull an overhand knot tight.
fn knot() -> Result<World> {
    let trefoil = (0..2000).map(|index| {
        let t = PI - TAU * f64::from(index) / 1999.0;
        let along = 8.0 * (t / PI).powi(9) - t.sin() - 2.0 * (2.0 * t).sin();
        dvec3(2.0 * (2.0 * t).cos() - t.cos(), along, (3.0 * t).sin()) * 0.05
    });
    let mut world = World::new();
    world.set_air(Air::default().linear_drag(1.0))?;
    let def = fibre(trefoil, 200).diameter(0.02).bending_stiffness(1e-3).axial_damping(20.0);
    let rope = hang(&mut world, def.self_collision(true).friction(0.1))?;
    world.add_load(LoadDef::new(rope, At::End, 2.0))?;
    Ok(world)
}

/// A cable of 2 m is dragged by one end, at 0.5 m/s, over rolling ground of 100,000 triangles with sides of 25 mm.
fn mesh() -> Result<World> {
    let (columns, rows, side) = (250, 200, 0.025);
    let ground = |x: f64, z: f64| dvec3(x, 0.05 * (5.0 * x).sin() * (4.0 * z).cos(), z);
    let corners = (0..=rows).flat_map(|row| (0..=columns).map(move |column| (column, row)));
    let vertices = corners.map(|(column, row)| ground(f64::from(column) * side, f64::from(row) * side)).collect();
    let cells = (0..rows).flat_map(|row| (0..columns).map(move |column| row * (columns + 1) + column));
    let triangles = cells.flat_map(|at| [[at, at + columns + 1, at + 1], [at + 1, at + columns + 1, at + columns + 2]]);
    let mut world = World::new();
    world.add_obstacle(ObstacleDef::mesh(vertices, triangles.collect()).friction(0.4))?;
    let route = |x: f64| ground(x, 1.5 + 0.3 * x) + DVec3::Y * 0.01;
    let path = (0..=100).map(|index| route(2.4 - 0.019 * f64::from(index)));
    let cable = world.add_rope(fibre(path, 100).bending_stiffness(1e-3).axial_damping(20.0))?;
    let hand = |time: f64| route(2.4 + 0.48 * time) + DVec3::Y * 0.05 * time.min(1.0);
    world.add_pin(PinDef::new(cable, At::Start).track(&track(6, hand)))?;
    Ok(world)
}

/// Ropes of 1 m and 20 segments fall into one heap: five layers, each across the last, and each a square grid with this
/// `spacing`, m.
fn heap(count: usize, spacing: f64, layout: usize) -> Result<World> {
    const LAYERS: usize = 5;
    let mut world = World::new();
    world.add_obstacle(ObstacleDef::plane(DVec3::ZERO, DVec3::Y))?;
    let each = count / LAYERS;
    let columns = (each as f64).sqrt().ceil() as usize;
    for index in 0..count {
        let (layer, place) = (index / each, index % each);
        let across = dvec3((place % columns) as f64, 0.0, (place / columns) as f64) * spacing;
        let chance = |prime| spread(layout * count + index, prime);
        let jitter = dvec3(chance(2.0), 0.0, chance(3.0)) * 0.2;
        let center = across + jitter + DVec3::Y * (0.05 + 0.1 * (layer as f64 + (place % 7) as f64 / 7.0));
        let (sin, cos) = (layer as f64 * 1.3 + 0.6 * chance(5.0)).sin_cos();
        let half = dvec3(cos, 0.0, sin) * 0.5;
        let def = fibre([center - half, center + half], 20).bending_stiffness(1e-3).axial_damping(20.0);
        world.add_rope(def)?;
    }
    Ok(world)
}

/// A winch hoists 20 t through a two-fall tackle and four slings, while the load swings.
fn rigging() -> Result<World> {
    let wire = |path: &[DVec3], diameter, segments| {
        RopeDef::new(path.iter().copied(), diameter).material(Material::SteelWire).segments(segments)
    };
    let [drum, head, block, dead_end] =
        [dvec3(-8.0, 24.0, 0.0), dvec3(-0.4, 30.0, 0.0), dvec3(0.0, 10.3, 0.0), dvec3(0.4, 30.0, 0.0)];
    let mut world = World::new();
    let hook = world.add_body(BodyDef::cuboid(DVec3::Y * 10.0, DVec3::splat(0.6), 400.0))?;
    let cargo = world.add_body(BodyDef::cuboid(DVec3::Y * 4.0, dvec3(6.0, 2.6, 2.4), 20e3))?;
    let fall = world.add_rope(wire(&[drum, head, block, dead_end], 0.028, 200))?;
    world.add_pin(PinDef::new(fall, At::Start).winch(-0.5).max_acceleration(0.25))?;
    world.add_pin(PinDef::new(fall, drum.distance(head)).sheave(true))?;
    world.add_pin(PinDef::new(fall, drum.distance(head) + head.distance(block)).sheave(true).body(hook))?;
    world.add_pin(PinDef::new(fall, At::End))?;
    for (x, z) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
        let sling = world.add_rope(wire(&[dvec3(0.2 * x, 9.7, 0.2 * z), dvec3(2.8 * x, 5.3, 1.1 * z)], 0.022, 25))?;
        world.add_pin(PinDef::new(sling, At::Start).body(hook))?;
        world.add_pin(PinDef::new(sling, At::End).body(cargo))?;
    }
    world.settle()?;
    world.apply_body_force(cargo, dvec3(0.6, 0.0, 0.4) * 20e3 * 60.0, DVec3::ZERO)?;
    Ok(world)
}
