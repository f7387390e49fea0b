//! Prints the generated parts of the C interface. `tests/regenerate` runs it.
//!
//! The Rust descriptions give `src/defs.rs`, and that, with the rest of the crate, gives the header.

mod defs;
mod fields;
mod header;
mod record;
mod source;

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;

use crate::defs::Crate;
use crate::record::Record;

/// The folder of `rope-ffi`.
const CRATE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

type Outcome<T> = Result<T, Box<dyn Error>>;

/// The descriptions that C functions take. The tables and enumerations within them are found from their fields.
const DESCRIPTIONS: [Crate; 2] = [
    Crate {
        sources: "../rope-core/src",
        module: "ropewalk",
        roots: "Solver Air Water Ground RopeDef JunctionDef TubeDef PinDef LoadDef ObstacleDef BodyDef JointDef",
    },
    Crate {
        sources: "../crowd-core/src",
        module: "ropewalk::crowd",
        roots: "CrowdDef DoorDef TeamDef DeckDef StairDef ZoneDef VehicleDef",
    },
];

/// A description with every kind of field, on which `rope-ffi`'s unit tests try what is generated.
const SAMPLE: Crate = Crate { sources: "src/sample/described.rs", module: "super::described", roots: "Cable" };

fn text(part: &str) -> Outcome<String> {
    let root = Path::new(CRATE);
    match part {
        "defs" => defs::module(root, &DESCRIPTIONS, &Record::read(&root.join("../../tests/abi.txt"))?),
        "sample" => defs::module(root, &[SAMPLE], &Record::read(&root.join("src/sample/abi.txt"))?),
        "header" => header::text(root),
        _ => Err("name what to print: defs, sample or header".into()),
    }
}

fn main() -> ExitCode {
    match text(&std::env::args().nth(1).unwrap_or_default()) {
        Ok(text) => {
            print!("{text}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
