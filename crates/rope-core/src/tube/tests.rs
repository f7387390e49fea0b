use std::f64::consts::PI;

use glam::dvec3;

use super::*;
use crate::def::{Material, RopeDef};
use crate::laws::environment::Environment;
use crate::math::turn;

struct Drawn {
    vertices: Vec<Vertex>,
    triangles: Vec<[u32; 3]>,
}

impl Drawn {
    fn new(def: &TubeDef, nodes: &[DVec3], twist: &[f64]) -> Self {
        let stations = nodes.iter().enumerate().map(|(node, &position)| Station {
            position,
            material: 10.0 + node as f64,
            twist: twist.get(node).copied().unwrap_or(0.0),
            radius: 0.1,
        });
        let strand = Strand { stations, normal: DVec3::Y };
        Self::by(size(def, nodes.len()).unwrap(), |vertices, indices| write_strand(def, &strand, vertices, indices))
    }

    fn of(def: &TubeDef, rope: &Rope) -> Self {
        Self::by(size(def, rope.state.nodes.len()).unwrap(), |vertices, indices| {
            write(def, rope, None, vertices, indices)
        })
    }

    fn by(room: TubeSize, write: impl Fn(&mut [f32], &mut [u32]) -> Result<TubeSize, Invalid>) -> Self {
        let (mut vertices, mut triangles) = (vec![[f32::NAN; 8]; room.vertices], vec![[u32::MAX; 3]; room.indices / 3]);
        assert_eq!(write(vertices.as_flattened_mut(), triangles.as_flattened_mut()), Ok(room));
        assert!(vertices.as_flattened().iter().all(|value| value.is_finite()));
        assert!(triangles.as_flattened().iter().all(|&index| (index as usize) < room.vertices));
        Self { vertices, triangles }
    }

    fn part(&self, vertex: usize, first: usize) -> DVec3 {
        DVec3::from_array(std::array::from_fn(|axis| self.vertices[vertex][first + axis].into()))
    }

    /// The centre of each ring, and where its u = 0 points.
    fn rings(&self, def: &TubeDef) -> Vec<(DVec3, DVec3)> {
        let row = def.sides as usize + 1;
        let firsts = (0..self.vertices.len() - 2 * row * usize::from(def.caps)).step_by(row);
        firsts.map(|first| (self.part(first, 0) - 0.1 * self.part(first, 3), self.part(first, 3))).collect()
    }
}

/// A rope that twists, with a node at each point.
fn rope(path: Vec<DVec3>) -> Rope {
    let def =
        RopeDef::new(path.clone(), 0.2).segments(path.len() - 1).material(Material::SteelWire).twist_stiffness(1.0);
    Rope::new(&def, &Environment::default()).unwrap()
}

fn helix(count: u32, step: f64, rise: f64) -> Vec<DVec3> {
    (0..=count).map(|k| f64::from(k) * step).map(|angle| dvec3(angle.cos(), rise * angle, angle.sin())).collect()
}

#[test]
fn the_tube_is_closed_and_faces_outwards() {
    let def = TubeDef::default().sides(16);
    let drawn = Drawn::new(&def, &helix(40, 0.2, 0.3), &[]);
    let (mut volume, mut area) = (0.0, DVec3::ZERO);
    for triangle in &drawn.triangles {
        let [a, b, c] = triangle.map(|vertex| drawn.part(vertex as usize, 0));
        let normal = (b - a).cross(c - a);
        assert!(triangle.iter().all(|&vertex| normal.normalize().dot(drawn.part(vertex as usize, 3)) > 0.97));
        (volume, area) = (volume + a.dot(normal) / 6.0, area + normal);
    }
    let section = 8.0 * 0.01 * (PI / 8.0).sin();
    assert!((volume / (section * 8.0 * 1.09_f64.sqrt()) - 1.0).abs() < 1e-3, "{volume}");
    assert!(area.length() < 1e-6);
}

#[test]
fn the_curve_passes_through_the_nodes_and_follows_their_arc() {
    let (def, nodes) = (TubeDef::default(), helix(12, 0.4, 0.0));
    let rings = Drawn::new(&def, &nodes, &[]).rings(&def);
    assert!(rings.iter().step_by(4).zip(&nodes).all(|(ring, &node)| ring.0.distance(node) < 1e-6));
    // Straight segments would be 0.02 inside the circle.
    assert!(rings[4..45].iter().all(|ring| (ring.0.length() - 1.0).abs() < 3e-4));
    assert!(rings.iter().all(|ring| ring.1.distance(DVec3::Y) < 1e-6));
}

#[test]
fn on_a_helix_the_frame_lags_the_principal_normal_by_the_torsion() {
    let (def, rise) = (TubeDef::default(), 0.2);
    let rings = Drawn::new(&def, &helix(120, TAU / 100.0, rise), &[]).rings(&def);
    // One turn later the tangent is the same, and the frame has turned by torsion × length.
    let angle = rings[40].1.angle_between(rings[440].1);
    assert!((angle - TAU * rise / (1.0 + rise * rise).sqrt()).abs() < 2e-3, "{angle}");
}

#[test]
fn twist_turns_the_rings_and_the_texture_follows_the_material() {
    let def = TubeDef::default().rings_per_segment(2).sides(4).caps(false).texture_length(0.5);
    let drawn = Drawn::new(&def, &[DVec3::ZERO, DVec3::X], &[0.0, PI]);
    let normals = drawn.rings(&def).into_iter().map(|ring| ring.1.round());
    assert!(normals.eq([DVec3::Y, DVec3::Z, -DVec3::Y]));
    let expected = [20.0, 21.0, 22.0].into_iter().flat_map(|v| [0.0, 0.25, 0.5, 0.75, 1.0].map(|u| [u, v]));
    assert!(drawn.vertices.iter().map(|vertex| [vertex[6], vertex[7]]).eq(expected));
}

#[test]
fn an_origin_keeps_precision_far_away() {
    let (far, nodes) = (DVec3::splat(5e6), helix(5, 0.3, 0.1));
    let near = Drawn::new(&TubeDef::default(), &nodes, &[]);
    let last_displacement: Vec<_> = nodes.iter().map(|node| node + far).collect();
    let last_displacement = Drawn::new(&TubeDef::default().origin(far), &last_displacement, &[]);
    assert!(
        (0..near.vertices.len()).all(|vertex| near.part(vertex, 0).distance(last_displacement.part(vertex, 0)) < 1e-6)
    );
}

#[test]
fn coincident_folded_and_uneven_nodes_make_no_loops() {
    let places = [DVec3::ZERO, DVec3::X, 1e-9 * DVec3::Y, DVec3::Y, dvec3(1.001, 0.0, 0.001)];
    let def = TubeDef::default().sides(3);
    for code in 0..5_usize.pow(5) {
        let nodes = [0, 1, 2, 3, 4].map(|digit| places[code / 5_usize.pow(digit) % 5]);
        let drawn = Drawn::new(&def, &nodes, &[]);
        assert!((0..drawn.vertices.len()).all(|vertex| (drawn.part(vertex, 3).length() - 1.0).abs() < 1e-6));
        for (ring, (center, _)) in drawn.rings(&def).into_iter().enumerate().take(16) {
            let [a, b] = [nodes[ring / 4], nodes[ring / 4 + 1]];
            assert!(center.distance(a.midpoint(b)) < 0.65 * a.distance(b) + 1e-6, "{nodes:?}");
        }
    }
}

#[test]
fn a_rope_is_drawn_with_its_own_frames_and_material() {
    let def = TubeDef::default().rings_per_segment(2);
    let mut rope = rope(helix(40, 0.15, 0.2));
    rope.state.origin = -3.0;
    rope.state
        .material_frames
        .iter_mut()
        .zip(0..)
        .for_each(|(section, k)| section.frame = turn::spin(section.frame, 0.7 * f64::from(k)));
    let drawn = Drawn::of(&def, &rope);
    let middles = drawn.rings(&def).into_iter().skip(1).step_by(2);
    for ((_, normal), section) in middles.zip(&rope.state.material_frames).take(39).skip(1) {
        assert!(normal.angle_between(section.frame * DVec3::X) < 5e-3);
    }
    let [first, last] = [drawn.vertices[0][7], drawn.vertices.last().unwrap()[7]].map(f64::from);
    assert!(first == -3.0 && (last - first - rope.length()).abs() < 1e-6);
}

#[test]
fn bad_arguments_are_named_and_nothing_is_written() {
    let def = TubeDef::default();
    let key = |def: TubeDef, nodes: usize| size(&def, nodes).unwrap_err().key;
    assert_eq!(key(def.sides(2), 2), "sides");
    assert_eq!(key(def.rings_per_segment(0), 2), "rings_per_segment");
    assert_eq!(key(def.origin(DVec3::NAN), 2), "origin");
    assert_eq!(key(def.texture_length(0.0), 2), "texture_length");
    assert_eq!([key(def, 1), key(def, usize::MAX)], ["nodes", "rings_per_segment"]);

    let rope = rope(DVec3::AXES.to_vec());
    let (mut vertices, mut indices) = ([7.0; 2000], [7; 2000]);
    let short = write(&def, &rope, None, &mut vertices, &mut indices[..10]).unwrap_err();
    assert_eq!(short.to_string(), "`indices` needs room for 648 values, not 10");
    assert_eq!(write(&def, &rope, None, &mut vertices[..10], &mut indices).unwrap_err().key, "vertices");
    assert!(vertices == [7.0; 2000] && indices == [7; 2000]);
}
