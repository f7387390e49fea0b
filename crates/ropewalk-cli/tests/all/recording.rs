use ropewalk::World;

use crate::{Desk, HANGING, MIXED, WALK, assert_near, number};

#[test]
fn nothing_is_written_unasked() {
    let desk = Desk::new(HANGING);
    desk.ok("run scene.toml");
    assert_eq!(desk.files("."), ["scene.toml"]);
}

#[test]
fn a_hanging_load_is_recorded_as_statics_has_it() {
    let desk = Desk::new(HANGING);
    desk.ok("run scene.toml --out deep/out");
    assert_eq!(desk.files("deep/out"), ["events.csv", "loads.csv", "pins.csv", "ropes.csv"]);
    let (pins, ropes) = (desk.rows("deep/out/pins.csv"), desk.rows("deep/out/ropes.csv"));
    assert_eq!((pins.len(), ropes.len()), (31, 31 * 5));
    for (frame, pin) in pins.iter().enumerate() {
        assert_eq!(number(pin, "time"), frame as f64 / 60.0);
        assert_near(number(pin, "fy"), -101.0 * 9.81, 1e-3);
    }
    for (node, below) in ropes.iter().zip([0.875, 0.625, 0.375, 0.125, 0.125]) {
        assert_near(number(node, "tension"), (100.0 + below) * 9.81, 1e-3);
    }
    assert_near(number(&desk.rows("deep/out/loads.csv")[0], "y"), -2.0 * (1.0 + 100.5 * 9.81 / 1e6), 1e-8);
}

#[test]
fn numbers_read_back_to_the_bit() {
    let desk = Desk::new(MIXED);
    desk.ok("run scene.toml --out out --threads 2");
    let mut world = World::load(desk.path("scene.toml")).unwrap();
    (0..120).for_each(|_| world.step(1.0 / 60.0).unwrap());
    let rows = desk.rows("out/ropes.csv");
    let last = rows.iter().filter(|row| number(row, "time") == 2.0);
    let recorded: Vec<_> = last.map(|row| ["x", "y", "z"].map(|axis| number(row, axis).to_bits())).collect();
    let nodes = world.ropes().flat_map(|rope| rope.positions());
    assert_eq!(recorded, nodes.map(|node| node.to_array().map(f64::to_bits)).collect::<Vec<_>>());
}

#[test]
fn each_file_has_the_columns_that_the_manual_gives() {
    let desk = Desk::new(MIXED);
    desk.ok("run scene.toml --out out --contacts --duration 0");
    let manual = include_str!("../../../../docs/command-line.md");
    assert_eq!(desk.files("out").len(), 7);
    for file in desk.files("out") {
        let text = desk.text(&format!("out/{file}"));
        assert!(manual.contains(&format!("| `{file}` | `{}` |", text.lines().next().unwrap())), "{file}");
    }
}

#[test]
fn contacts_carry_a_resting_ball_and_events_say_what_happened() {
    let desk = Desk::new(MIXED);
    desk.ok("run scene.toml --out out --contacts");
    let contacts = desk.rows("out/contacts.csv");
    let ball: Vec<_> = contacts.iter().filter(|row| row["first"] == "ball" && number(row, "time") == 2.0).collect();
    assert_near(ball.iter().map(|row| number(row, "fy")).sum(), 3.0 * 9.81, 0.01);
    assert_eq!(["second", "first_kind", "second_kind"].map(|column| &ball[0][column]), ["floor", "body", "obstacle"]);
    assert_near(number(ball[0], "ny"), 1.0, 1e-9);

    let events = desk.rows("out/events.csv");
    let first = |kind: &str| events.iter().find(|row| row["event"] == kind).unwrap();
    assert_eq!([&first("parted")["name"], &first("parted")["other"]], ["weak", "weak.2"]);
    // 5% strain is 0.1 m, and the pin moves 0.1 m/s.
    assert_near(number(first("parted"), "time"), 1.0, 0.05);
    assert_eq!(first("released")["name"], "hand");
    assert_near(number(first("released"), "time"), 0.5, 0.02);
    assert_eq!(number(first("arrived"), "x"), 3.75);
}

#[test]
fn names_stay_text_and_never_become_formulas() {
    let plain = ["plain", "a,b", "say \"x\"", "two\nlines", "a;=b", " padded ", "Tau für Ω"];
    let guarded = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "'=1+1"];
    let names =
        plain.map(|name| (name, name.to_owned())).into_iter().chain(guarded.map(|name| (name, format!("'{name}"))));
    let (mut scene, mut expected) = (HANGING.to_owned(), vec!["sack".to_owned()]);
    for (name, read_back) in names {
        scene += &format!("[[load]]\nname = {name:?}\nrope = \"line\"\nat = \"end\"\nmass = 1\n");
        expected.push(read_back);
    }
    let desk = Desk::new(&scene);
    desk.ok("run scene.toml --out out --duration 0");
    assert_eq!(desk.rows("out/loads.csv").iter().map(|row| row["load"].clone()).collect::<Vec<_>>(), expected);
}

#[test]
fn the_trajectory_holds_the_walkers_rows_in_pedpys_format() {
    let desk = Desk::new(WALK);
    desk.ok("run scene.toml --out out --trajectory out/walk.txt");
    let (text, walkers) = (desk.text("out/walk.txt"), desk.rows("out/walkers.csv"));
    let rows = walkers.iter().enumerate().map(|(frame, row)| format!("0 {frame} {} {} 0\n", row["x"], row["y"]));
    assert_eq!(text, format!("# framerate: 20 fps\n# id frame x/m y/m z/m\n{}", rows.collect::<String>()));
    assert_near(number(&walkers[100], "x") - number(&walkers[60], "x"), 2.0 * 1.25, 0.01);
}

#[test]
fn a_resumed_run_keeps_the_columns_of_the_first_release_and_leaves_any_other_header_alone() {
    let desk = Desk::new(include_str!("../../../../examples/scenes/harness.toml"));
    let first_seven = |text: String| {
        text.lines().map(|row| row.split(',').take(7).collect::<Vec<_>>().join(",") + "\n").collect::<String>()
    };
    desk.ok("run scene.toml --out whole");
    desk.ok("run scene.toml --out out --duration 0.5 --snapshot state");
    desk.write("out/ropes.csv", first_seven(desk.text("out/ropes.csv")));
    desk.ok("run scene.toml --out out --resume state");
    assert_eq!(desk.text("out/ropes.csv"), first_seven(desk.text("whole/ropes.csv")));
    desk.write("out/pins.csv", "time,something else\n0,1\n");
    let before = ["ropes", "pins"].map(|file| desk.text(&format!("out/{file}.csv")));
    desk.refuses("run scene.toml --out out --resume state", "header");
    assert_eq!(["ropes", "pins"].map(|file| desk.text(&format!("out/{file}.csv"))), before);
}
