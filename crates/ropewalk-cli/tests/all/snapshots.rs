use crate::{Desk, HANGING, MIXED};

const RECORD: &str = "run scene.toml --contacts";

#[test]
fn a_resumed_run_completes_the_files_of_an_unbroken_one() {
    let desk = Desk::new(MIXED);
    desk.ok(&format!("{RECORD} --out whole --trajectory whole/walk.txt"));
    let broken = format!("{RECORD} --out parts --trajectory parts/walk.txt");
    desk.ok(&format!("{broken} --duration 0.7 --snapshot state"));
    // A run that got further than its last snapshot, and was stopped in the middle of a row.
    desk.ok(&format!("{broken} --duration 1.1 --resume state"));
    let ropes = desk.read("parts/ropes.csv");
    desk.write("parts/ropes.csv", &ropes[..ropes.len() - 9]);
    desk.ok(&format!("{broken} --duration 1.5 --resume state --snapshot state --threads 2"));
    assert_eq!(desk.json(&format!("{broken} --resume state"))["frames"], 30);
    assert_eq!(desk.files("parts"), desk.files("whole"));
    for file in desk.files("whole") {
        assert!(desk.read(&format!("parts/{file}")) == desk.read(&format!("whole/{file}")), "{file}");
    }
}

#[test]
fn a_run_resumed_into_a_new_folder_starts_with_the_snapshots_frame() {
    let desk = Desk::new(MIXED);
    desk.ok("run scene.toml --out whole");
    desk.ok("run scene.toml --duration 0.75 --snapshot state");
    desk.ok("run scene.toml --resume state --out rest");
    for file in ["ropes.csv", "pins.csv", "loads.csv", "bodies.csv", "walkers.csv"] {
        let rest = desk.text(&format!("rest/{file}"));
        let rows = rest.split_once('\n').unwrap().1;
        assert!(rows.starts_with("0.75,") && desk.text(&format!("whole/{file}")).ends_with(rows), "{file}");
    }
}

#[test]
fn snapshots_on_the_way_outlive_a_run_that_is_killed() {
    let desk = Desk::new(HANGING);
    let arguments = "run scene.toml --duration 1e7 --snapshot state --snapshot-every 50";
    let mut endless = desk.command(arguments).spawn().unwrap();
    while !desk.path("state").exists() && endless.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    endless.kill().and_then(|()| endless.wait()).unwrap();
    let periods = ropewalk::World::load_snapshot(desk.path("state")).unwrap().time() / 50.0;
    assert!(periods > 0.9 && (periods - periods.round()).abs() < 1e-6, "{periods}");
}

#[test]
fn a_damaged_snapshot_is_refused() {
    let desk = Desk::new(HANGING);
    desk.ok("run scene.toml --snapshot state");
    let mut bytes = desk.read("state");
    bytes[100] ^= 1;
    desk.write("state", bytes);
    desk.refuses("run scene.toml --resume state", "state: the snapshot is damaged");
    desk.refuses("run scene.toml --resume scene.toml", "does not begin as a Ropewalk snapshot");
}
