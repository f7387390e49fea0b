//! The arguments of `ropewalk run`.

use std::path::PathBuf;

use clap::value_parser;

use crate::picture::{Target, View};

#[derive(clap::Args)]
pub struct Options {
    /// A scene file (TOML) or a MoorDyn input file
    pub scene: PathBuf,
    /// End at this time, in place of the scene's `duration`
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub duration: Option<f64>,
    /// Threads to step on; 0 is one for each core. Results are the same on any number
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u16).range(..=1024))]
    pub threads: u16,
    /// Print the summary as one JSON object
    #[arg(long)]
    pub json: bool,

    /// Record every frame as CSV files in this folder
    #[arg(long, value_name = "DIR", help_heading = "Recording")]
    pub out: Option<PathBuf>,
    /// Also record contacts.csv there
    #[arg(long, requires = "out", help_heading = "Recording")]
    pub contacts: bool,
    /// Record the walkers in PedPy's text format
    #[arg(long, value_name = "FILE", help_heading = "Recording")]
    pub trajectory: Option<PathBuf>,

    /// Draw the run as a .png or an animated .gif; may be repeated
    #[arg(long, value_name = "FILE", value_parser = Target::parser(), help_heading = "Pictures")]
    pub picture: Vec<Target>,
    /// The pictures' width
    #[arg(long, value_name = "PIXELS", default_value_t = 800, requires = "picture", help_heading = "Pictures")]
    #[arg(value_parser = value_parser!(u16).range(480..=2400))]
    pub picture_width: u16,
    /// Look at ropes from here, in degrees, such as 30,15 [default: chosen to suit the scene]
    #[arg(long, value_name = "AZIMUTH,ELEVATION", requires = "picture", help_heading = "Pictures")]
    #[arg(allow_hyphen_values = true)]
    pub picture_view: Option<View>,

    /// Save the whole world to this file at the end
    #[arg(long, value_name = "FILE", help_heading = "Snapshots")]
    pub snapshot: Option<PathBuf>,
    /// Also save it each time that this many simulated seconds have passed
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "snapshot", help_heading = "Snapshots")]
    #[arg(allow_negative_numbers = true)]
    pub snapshot_every: Option<f64>,
    /// Start from this snapshot; the scene then gives only `duration` and `rate`
    #[arg(long, value_name = "FILE", help_heading = "Snapshots")]
    pub resume: Option<PathBuf>,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..f64::INFINITY).contains(seconds));
    seconds.ok_or("must be a number of seconds, zero or more, such as 2.5")
}
