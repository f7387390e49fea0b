use std::fs;

use glam::dvec3;
use proptest::prelude::*;
use rope_core::def::{At, Circle, Material, SolverKind, Wave};
use serde::de::DeserializeOwned;

use super::*;
use crate::error::Error;
use crate::text::tests::{as_saved, config, mutated};
use crate::world::World;

/// Uses every table, and is laid out as the writer lays it out.
const CRANE: &str = r#"format = 1
duration = 2.5
seed = 18446744073709551615

[solver]
substeps = 2

[air]

[water]
level = -20.0

[[water.waves]]
height = 1.5

[[rope]]
name = "Förderseil"
path = [[0.0, 5.0, 0.0], [0.0, 2.0, 0.0]]
segments = 20
diameter = 0.02
material = "steel-wire"
axial_stiffness = 2e7

[[rope]]
name = "sling"
path = [[0.0, 2.0, 0.0], [0.0, 1.0, 0.0]]
segments = 4
diameter = 0.03
material = "polyester"

[[pin]]
name = "top"
rope = "Förderseil"
at = "start"

[pin.circle]
center = [0.0, 6.0, 0.0]
speed = 0.1

[[load]]
rope = "sling"
at = 0.5
mass = 50.0

[[junction]]
ends = [["Förderseil", "end"], ["sling", "start"]]

[[obstacle]]
shape = "plane"

[[body]]
shape = "sphere"
center = [3.0, 1.0, 0.0]
radius = 0.5
mass = 1.0

[crowd]
floor = [[0.0, 0.0, 10.0, 4.0]]

[[team]]
name = "east"
count = 3
start = [0.0, 0.0, 2.0, 4.0]
goals = [[9.0, 0.0, 10.0, 4.0]]
speed = [1.0, 1.5]

[[door]]
area = [5.0, 0.0, 5.5, 4.0]
"#;

#[track_caller]
fn assert_fault<T: fmt::Debug>(outcome: Result<T>, at: usize, cause: &str) {
    let error = outcome.unwrap_err();
    let is_placed = matches!(error, Error::File { line: Some(line), .. } if line == at);
    assert!(is_placed && error.to_string().contains(cause), "{error}\nshould be at line {at}: {cause}");
}

#[test]
fn a_scene_is_read_and_written_back_as_it_was() {
    let scene = Scene::parse(CRANE).unwrap();
    assert_eq!((scene.frames(), scene.seed, scene.air), (150, u64::MAX, Some(Air::default())));
    assert_eq!((scene.ropes[0].material, scene.loads[0].at), (Some(Material::SteelWire), At::Distance(0.5)));
    assert_eq!(scene.to_toml().unwrap(), CRANE);
    assert_eq!(Scene::parse("format = 1").unwrap(), Scene::default());
    assert_eq!(Scene::default().to_toml().unwrap(), "format = 1\nduration = 10.0\n");
}

#[test]
fn encoding_case_and_spacing_do_not_matter() {
    let retyped = [
        CRANE.replace(' ', "\t"),
        CRANE.replace('\n', " \n\n"),
        CRANE.replace(".0,", ",").replace("segments = 20", "segments = 2e1"),
        CRANE
            .replace("rope", "Rope")
            .replace("steel-wire", "STEEL_WIRE")
            .replace("axial_s", "Axial-S")
            .replace("\"end", "\"End"),
    ];
    for file in as_saved(CRANE).into_iter().chain(retyped.map(String::into_bytes)) {
        assert_eq!(Scene::read(&file, None).unwrap(), Scene::parse(CRANE).unwrap());
    }
    assert_eq!(Scene::parse("[SOLVER]\nKind = 'Heun'").unwrap().solver.kind, SolverKind::Heun);
}

#[test]
fn slips_are_explained_at_their_line() {
    let cases = [
        (
            "diameter = 0.02",
            "diamter = 0.02",
            20,
            "unknown key `diamter` in `rope`; the nearest known key is `diameter`",
        ),
        ("diameter = 0.02", "mass = 0.02", 20, "the nearest known key is `mass_per_length`"),
        ("[[load]]", "[[loads]]", 40, "unknown key `loads`; the nearest known key is `load`"),
        ("height", "hieght", 14, "in `waves`; the nearest known key is `height`"),
        ("diameter = 0.02", "diameter = 0.02\nDiameter = 1", 21, "`diameter` is given twice"),
        ("steel-wire", "steel", 21, "the nearest is \"steel-wire\""),
        ("0.02", "0,02", 20, "decimal comma"),
        (
            "[0.0, 5.0, 0.0]",
            "[0, 5,5, 0]",
            18,
            "`path` must be a list of 3 values, not a list of 4 (numbers take a decimal point",
        ),
        ("[0.0, 5.0, 0.0]", "[0, 5]", 18, "`path` must be a list of 3 values, not a list of 2"),
        ("[1.0, 1.5]", "[1,0, 1,5]", 65, "decimal comma"),
        ("0.02", "\"0.02\"", 20, "`diameter` must be a number, not the text `0.02`"),
        ("0.02", "20 mm", 20, "without its unit"),
        ("segments = 4", "segments = -4", 27, "`segments` must be a whole number, zero or more, not -4"),
        ("segments = 4", "segments = 4.5", 27, "not 4.5"),
        ("segments = 4", "collide = False", 27, "in small letters"),
        ("segments = 4", "collide = 1", 27, "must be true or false"),
        ("\"top\"", "“top”", 32, "curly quotes"),
        ("\"plane\"", "\"C:\\models\"", 49, "backslash"),
        ("at = 0.5", "at = \"middle\"", 42, "`at` must be \"start\", \"end\" or metres"),
        ("[[load]]", "[load]", 40, "`[[load]]` in double brackets"),
        ("[air]", "[[air]]", 8, "`[air]` in single brackets"),
        ("[air]", "[air", 8, "not valid TOML"),
        (
            "format = 1",
            "novelty = 1\nformat = 2",
            2,
            "format 2, and this release reads format 1: it needs a newer release",
        ),
        ("format = 1", "format = \"1\"", 1, "`format` must be a whole number"),
    ];
    for (old, new, line, cause) in cases {
        assert_fault(Scene::parse(&CRANE.replacen(old, new, 1)), line, cause);
    }
    assert_fault(Scene::parse(" \n"), 1, "the file is empty");
    assert_fault(Scene::parse(&format!("\ngravity = {}", "[".repeat(100_000))), 2, "not valid TOML");
}

#[test]
fn a_scene_builds_a_world_with_everything_in_it() {
    let world = Scene::parse(CRANE).unwrap().build().unwrap();
    let counts = [world.ropes().count(), world.pins().count(), world.loads().count(), world.junctions().count()];
    assert_eq!((counts, world.obstacles().count(), world.bodies().count()), ([2, 1, 1, 1], 1, 1));
    assert!(world.air().is_some() && world.water().unwrap().waves.len() == 1 && world.solver().substeps == Some(2));
    let crowd = world.crowd().unwrap();
    assert_eq!((crowd.walker_count(), crowd.doors().len(), crowd.seed()), (3, 1, u64::MAX));
}

#[test]
fn unusable_values_are_refused_at_their_line_or_their_tables() {
    let cases = [
        ("2.5", "-1", 2, "`duration` must be zero or more"),
        ("duration = 2.5", "Rate = 0", 2, "`rate` must be from"),
        ("duration = 2.5", "gravity = [0, nan, 0]", 2, "`gravity` must be a finite number"),
        ("substeps = 2", "substeps = 0", 6, "`substeps`"),
        ("1.5", "-1.5", 13, "`waves.height`"),
        ("0.03", "nan", 28, "rope \"sling\": `diameter`"),
        ("material = \"polyester\"", "", 24, "`mass_per_length` is needed"),
        ("name = \"sling\"", "name = \"Förderseil\"", 25, "`name`"),
        ("speed = 0.1", "axis = [0, 0, 0]", 38, "`circle.axis`"),
        ("rope = \"sling\"", "rope = \"Sling\"", 41, "no rope named \"Sling\""),
        ("[\"sling\", \"start\"]", "[\"sling\", \"end\"]", 46, "must lie together"),
        ("mass = 1.0", "mass = 0", 55, "`mass`"),
        ("count = 3", "count = 3000", 60, "does not fit"),
        ("[1.0, 1.5]", "-1", 65, "`speed`"),
        ("[crowd]\nfloor = [[0.0, 0.0, 10.0, 4.0]]", "\n", 67, "`crowd` is needed"),
    ];
    for (old, new, line, cause) in cases {
        assert_fault(Scene::parse(&CRANE.replacen(old, new, 1)).unwrap().build(), line, cause);
    }

    let mut changed = Scene::parse(CRANE).unwrap();
    changed.ropes[1].diameter = 0.0;
    assert!(matches!(changed.build(), Err(Error::Invalid { key: "diameter", .. })));
}

#[test]
fn a_world_loads_with_the_mesh_and_map_beside_its_scene() {
    let folder = tempfile::tempdir().unwrap();
    let [scene, mesh, map] = ["scene.toml", "plättchen.obj", "hall.map"].map(|name| folder.path().join(name));
    fs::write(&scene, "[[obstacle]]\nshape = 'mesh'\nfile = 'plättchen.obj'\n[crowd]\nmap = 'hall.map'").unwrap();
    assert!(World::load(&scene).unwrap_err().to_string().contains("plättchen.obj: cannot be read"));
    fs::write(mesh, "v 0 0 0\nv 1 0 0\nv 1 0 1\nv 0 0 1\nf 1 2 3 4").unwrap();
    for saved in as_saved("type octile\nheight 2\nwidth 3\nmap\n..@\n...\n") {
        fs::write(&map, saved).unwrap();
        let world = World::load(&scene).unwrap();
        let map = world.crowd().unwrap().map().unwrap();
        assert_eq!((map.columns(), map.rows(), map.is_walkable(2, 0)), (3, 2, false));
        assert_eq!(world.obstacles().next().unwrap().mesh().1.len(), 2);
    }
}

#[test]
fn paths_are_relative_to_the_scene_file_wherever_it_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().canonicalize().unwrap();
    ["first/meshes", "second"].iter().for_each(|name| fs::create_dir_all(root.join(name)).unwrap());
    let [first, second] = ["first/scene.toml", "second/scene.toml"].map(|name| root.join(name));
    fs::write(&first, "[[obstacle]]\nfile = 'meshes\\hook.stl'\n[crowd]\nmap = '../hall.map'").unwrap();

    let scene = Scene::load(&first).unwrap();
    assert_eq!(scene.obstacles[0].file, Some(root.join("first/meshes/hook.stl")));
    scene.save(&second).unwrap();
    let text = fs::read_to_string(&second).unwrap();
    assert!(text.contains("file = \"../first/meshes/hook.stl\"") && text.contains("map = \"../hall.map\""), "{text}");
    assert_eq!(Scene::load(&second).unwrap(), scene);

    fs::write(&first, "\nrate = fast").unwrap();
    assert!(Scene::load(&first).unwrap_err().to_string().contains("scene.toml"));
}

#[test]
fn large_scenes_read_back_equal_with_a_row_on_each_line() {
    let rope = |k: u32| RopeDef::new([dvec3(k.into(), 0.0, 0.0), DVec3::ONE], 0.01).name(&format!("rope{k}"));
    let track: Vec<[f64; 4]> =
        (0..3601).map(|k| f64::from(k) / 60.0).map(|time| [time, time.sin(), 0.0, -70.0]).collect();
    let pins = vec![PinDef::new("rope0", At::End).track(&track)];
    let scene = Scene { ropes: (0..1000).map(rope).collect(), pins, ..Scene::default() };
    let text = scene.to_toml().unwrap();
    assert!(text.contains("track = [\n    [0.0, 0.0, 0.0, -70.0],\n"));
    assert_eq!(Scene::parse(&text).unwrap(), scene);

    let endless = Scene::parse(&format!("gravity = [{}]", "1,".repeat(4_000_000))).unwrap_err();
    assert!(endless.to_string().ends_with("holds more than the limit of 4000000 values"));
}

#[test]
fn the_manual_has_a_row_for_every_rope_key() {
    /// Every key that can be read, as serde lists them when it meets an unknown one.
    fn keys<T: DeserializeOwned>() -> Vec<String> {
        let refusal = toml::from_str::<T>("unknown = 0").err().unwrap();
        let known = refusal.message().split_once("expected").unwrap().1;
        known.split('`').skip(1).step_by(2).map(str::to_owned).collect()
    }
    let manual = include_str!("../../../../docs/scenes.md");
    let section = |title: &str| manual.split("\n#").find(|part| part.lines().next().unwrap().contains(title)).unwrap();
    let crowds = include_str!("../../../../docs/crowds.md");
    for key in keys::<Scene>() {
        let is_table = [manual, crowds].iter().any(|page| page.contains(&format!("[{key}]")));
        assert!(is_table || section("Top level").contains(&format!("\n| `{key}` |")), "docs/scenes.md lacks `{key}`");
    }
    let tables = [
        ("[solver]", keys::<Solver>()),
        ("[air]", keys::<Air>()),
        ("[water]", keys::<Water>()),
        ("[water.waves]", keys::<Wave>()),
        ("[ground]", keys::<Ground>()),
        ("[rope]", keys::<RopeDef>()),
        ("[rope.sections]", keys::<crate::SectionDef>()),
        ("[pin]", keys::<PinDef>()),
        ("[pin.circle]", keys::<Circle>()),
        ("[pin.drum]", keys::<crate::Drum>()),
        ("[obstacle.spin]", keys::<crate::Spin>()),
        ("[joint]", keys::<crate::JointDef>()),
        ("Shapes", keys::<crate::PartDef>()),
        ("[load]", keys::<LoadDef>()),
        ("[junction]", keys::<JunctionDef>()),
        ("[obstacle]", keys::<ObstacleDef>()),
        ("[body]", keys::<BodyDef>()),
    ];
    for (title, keys) in tables {
        let shapes = if matches!(title, "[obstacle]" | "[body]" | "Shapes") { section("Shapes") } else { "" };
        assert!(!keys.is_empty());
        for key in keys {
            let found = section(title).contains(&format!("\n| `{key}` |")) || shapes.contains(&format!("`{key}`"));
            assert!(found, "docs/scenes.md lacks `{key}` under {title}");
        }
    }
    let example = manual.split("```toml").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(Scene::parse(example).unwrap().build().unwrap().loads().count(), 1);
}

proptest! {
    #![proptest_config(config(4000))]

    #[test]
    fn any_number_and_name_reads_back_exactly(length in prop::num::f64::ANY, round in -999..999, power in -30..30, name in ".{0,9}[\"'\\\\\n]{0,4}") {
        let rope = RopeDef::default().name(&name).length(length).diameter(f64::from(round) * 10_f64.powi(power));
        let scene = Scene { ropes: vec![rope], ..Scene::default() };
        prop_assert_eq!(format!("{:?}", Scene::parse(&scene.to_toml().unwrap()).unwrap()), format!("{scene:?}"));
    }

    #[test]
    fn damaged_files_give_a_scene_that_can_be_saved_and_built_or_a_line(file in mutated(CRANE.into())) {
        match Scene::read(&file, None) {
            Ok(scene) => {
                let text = scene.to_toml().unwrap();
                prop_assert_eq!(Scene::parse(&text).unwrap().to_toml().unwrap(), text);
                if let Err(error) = scene.build() {
                    prop_assert!(matches!(error, Error::File { line: Some(_), .. }), "{error}");
                }
            }
            Err(fault) => prop_assert!(fault.line.is_some() && !fault.message.contains(char::is_control), "{fault:?}"),
        }
    }
}
