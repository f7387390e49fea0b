//! `ropewalk run`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use ropewalk::{Error, World};

use crate::console;
use crate::failure::{Failure, Outcome};
use crate::record::Recorder;

#[derive(clap::Args)]
pub struct Options {
    /// A scene file (TOML) or a MoorDyn input file
    scene: PathBuf,
    /// Record every frame as CSV files in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print the summary as one JSON object
    #[arg(long)]
    json: bool,
    /// Threads to step on; 0 is one for each core. Results are the same on any number
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
}

/// Whether the world holds only a crowd, and that has nothing left to do.
fn is_over(world: &World) -> bool {
    world.crowd().is_some_and(|crowd| crowd.is_finished())
        && world.ropes().next().is_none()
        && world.bodies().next().is_none()
}

pub fn run(options: &Options) -> Outcome {
    let scene = crate::load(&options.scene)?;
    let mut world = scene.build_with_threads(options.threads)?;
    let mut recorder = options.out.as_ref().map(|folder| Recorder::create(folder, &world)).transpose()?;
    let (mut frames, mut failed, mut stepping) = (0, 0u64, Duration::ZERO);
    loop {
        recorder.iter_mut().try_for_each(|recorder| recorder.record(frames as f64 / scene.rate, &world))?;
        if frames >= scene.frames() || is_over(&world) {
            break;
        }
        let start = Instant::now();
        let stepped = world.step(1.0 / scene.rate);
        stepping += start.elapsed();
        frames += 1;
        match stepped {
            Err(error @ Error::NotConverged { .. }) => {
                failed += 1;
                if failed <= 5 {
                    console::tell("warning", format_args!("at {:.3} s {error}", world.time()));
                }
            }
            other => other.map_err(|error| Failure::in_file(&options.scene, error))?,
        }
    }
    recorder.iter_mut().try_for_each(Recorder::flush)?;
    let seconds = stepping.as_secs_f64();
    console::print(&if options.json {
        format!("{}\n", serde_json::json!({"frames": frames, "step_seconds": seconds, "failed_frames": failed}))
    } else {
        format!("{frames} frames in {seconds:.3} s; {failed} did not converge\n")
    })
}
