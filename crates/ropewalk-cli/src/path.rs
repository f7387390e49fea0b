//! `ropewalk path`.

use std::path::Path;

use ropewalk::crowd::{Error, Map, PathFinder};
use ropewalk::read_text;

use crate::console;
use crate::failure::{Failure, Outcome};

/// Prints one line for each query, so that lines and queries stay in step: `inf` where there is no path.
pub fn print_lengths(map_file: &Path, scenario_file: &Path) -> Outcome {
    let map = Map::parse(&read_text(map_file)?).map_err(|error| misread(map_file, error))?;
    let queries = map.parse_scenario(&read_text(scenario_file)?).map_err(|error| misread(scenario_file, error))?;
    if queries.is_empty() {
        return Err(Failure::in_file(scenario_file, "holds no queries"));
    }
    let mut finder = PathFinder::new(&map);
    let lengths = queries.iter().map(|query| finder.length(query.start, query.goal).unwrap_or(f64::INFINITY));
    console::print(&lengths.map(|length| format!("{length}\n")).collect::<String>())
}

fn misread(file: &Path, error: Error) -> Failure {
    match error {
        Error::Parse { .. } => Failure::Input(format!("{}, {error}", file.display())),
        _ => Failure::in_file(file, error),
    }
}
