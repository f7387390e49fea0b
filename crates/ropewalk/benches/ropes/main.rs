//! Times the default solver: `cargo bench -p ropewalk --bench ropes -- [--runs N] [--cpu] [NAME]...`
//!
//! A name selects the benchmarks that begin with it. Every run of a scene does the same work to the bit, so a frame's
//! cost is taken as the least that any run measured for it, which leaves out most of what else the machine did.
//! `--cpu` measures the process's CPU time in place of wall time.

mod scenes;

use std::process::ExitCode;
use std::time::Instant;

use cpu_time::ProcessTime;
use ropewalk::{Error, Result, Thing, World};

use crate::scenes::{BENCHMARKS, Benchmark};

/// s.
const FRAME: f64 = 1.0 / 60.0;

struct Options {
    runs: usize,
    cpu: bool,
    names: Vec<String>,
}

impl Options {
    fn parse() -> Option<Self> {
        let mut options = Self { runs: 3, cpu: false, names: Vec::new() };
        let mut arguments = std::env::args().skip(1);
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "--bench" => {}
                "--cpu" => options.cpu = true,
                "--runs" => options.runs = arguments.next()?.parse().ok().filter(|&runs| runs > 0)?,
                name if BENCHMARKS.iter().any(|bench| bench.name.starts_with(name)) => options.names.push(argument),
                _ => return None,
            }
        }
        Some(options)
    }

    fn selects(&self, benchmark: &Benchmark) -> bool {
        let exact = |name: &str| BENCHMARKS.iter().any(|other| other.name == name);
        let matches = |name: &String| benchmark.name == name || !exact(name) && benchmark.name.starts_with(name);
        self.names.is_empty() || self.names.iter().any(matches)
    }
}

/// What a run did, apart from taking time.
#[derive(Default)]
struct Tally {
    segments: usize,
    /// Of the rope that needed most, summed over frames.
    substeps: u32,
    iterations: u32,
    failed_frames: usize,
    /// Contacts of rope on rope at the end, over the rope count.
    crossings: f64,
    /// Held on the heap at the end, on the calling thread.
    bytes: i64,
    /// In the last quarter of the frames, on the calling thread.
    allocations: u64,
}

/// Takes a frame, and returns what it cost, s, and whether it converged.
fn frame(world: &mut World, cpu: bool) -> Result<(f64, bool)> {
    let (process, wall) = (cpu.then(ProcessTime::now), Instant::now());
    let result = world.step(FRAME);
    let cost = process.map_or_else(|| wall.elapsed(), |start| start.elapsed()).as_secs_f64();
    match result {
        Err(Error::NotConverged { .. }) => Ok((cost, false)),
        other => other.map(|()| (cost, true)),
    }
}

/// Runs a layout of a benchmark once, and lowers each frame's cost in `costs` if this run was quicker.
fn run(benchmark: &Benchmark, layout: usize, cpu: bool, costs: &mut [f64], tally: &mut Tally) -> Result<()> {
    let mut built = Ok(World::new());
    tally.bytes = allocation_counter::measure(|| built = (benchmark.build)(layout)).bytes_current;
    let mut world = built?;
    tally.segments = world.ropes().map(|rope| rope.node_count() - 1).sum();
    for (index, least) in costs.iter_mut().enumerate() {
        let mut result = Ok((0.0, true));
        let heap = allocation_counter::measure(|| result = frame(&mut world, cpu));
        let ((cost, converged), effort) = (result?, world.effort());
        *least = least.min(cost);
        tally.substeps += effort.substeps;
        tally.iterations += effort.iterations;
        tally.failed_frames += usize::from(!converged);
        tally.bytes += heap.bytes_current;
        tally.allocations += if 4 * index >= 3 * benchmark.frames { heap.count_total } else { 0 };
    }
    let crossings = world.contacts().filter(|contact| matches!(contact.second, Thing::Rope(_))).count();
    tally.crossings += crossings as f64 / (world.ropes().count() * benchmark.layouts) as f64;
    Ok(())
}

/// Runs every layout of a benchmark once.
fn turn(benchmark: &Benchmark, cpu: bool, costs: &mut [f64]) -> Result<Tally> {
    let mut tally = Tally::default();
    for (layout, costs) in costs.chunks_mut(benchmark.frames).enumerate() {
        run(benchmark, layout, cpu, costs, &mut tally)?;
    }
    Ok(tally)
}

fn report(benchmark: &Benchmark, costs: &[f64], tally: &Tally) {
    let (frames, segments) = (costs.len() as f64, tally.segments as f64);
    let (mean, worst) = (costs.iter().sum::<f64>() / frames, costs.iter().copied().fold(0.0, f64::max));
    println!(
        "{:<18}{segments:>9}{:>11.1}{:>11.1}{:>11.1}{:>7.2}{:>8.2}{:>10.0}{:>8}{:>8}{:>11.1}",
        benchmark.name,
        mean * 1e6,
        worst * 1e6,
        mean * 1e9 / segments,
        f64::from(tally.substeps) / frames,
        f64::from(tally.iterations) / frames,
        tally.bytes as f64 / segments,
        tally.allocations,
        tally.failed_frames,
        tally.crossings,
    );
}

fn main() -> ExitCode {
    let Some(options) = Options::parse() else {
        let names: Vec<&str> = BENCHMARKS.iter().map(|benchmark| benchmark.name).collect();
        eprintln!("usage: ropes [--runs N] [--cpu] [NAME]...\nnames: {}", names.join(" "));
        return ExitCode::from(2);
    };
    println!(
        "name               segments    mean_us   worst_us ns/segment  steps  solves B/segment  allocs  failed  crossings"
    );
    let selected = BENCHMARKS.iter().filter(|benchmark| options.selects(benchmark));
    let mut all: Vec<_> =
        selected.map(|benchmark| (benchmark, vec![f64::INFINITY; benchmark.frames * benchmark.layouts])).collect();
    // The benchmarks take turns, so that a busy minute does not fall on one alone.
    for round in 1..=options.runs {
        for (benchmark, costs) in &mut all {
            match turn(benchmark, options.cpu, costs) {
                Ok(tally) if round == options.runs => report(benchmark, costs, &tally),
                Ok(_) => {}
                Err(error) => {
                    eprintln!("{}: {error}", benchmark.name);
                    return ExitCode::FAILURE;
                }
            }
        }
    }
    ExitCode::SUCCESS
}
