//! Checks where a run will write, before it writes anything.

use std::path::{Path, PathBuf};

use ropewalk::Scene;

use super::Options;
use crate::failure::{Failure, Outcome};
use crate::record::Plan;

/// Refuses outputs that cannot be made, or would destroy an input or each other. Then makes the folder of `--out`.
pub fn prepare(options: &Options, scene: &Scene, plans: &[Plan]) -> Outcome {
    let meshes = scene.obstacles.iter().filter_map(|obstacle| obstacle.file.as_ref());
    let maps = scene.crowd.iter().filter_map(|crowd| crowd.map.as_ref());
    let inputs: Vec<&PathBuf> = meshes.chain(maps).chain([&options.scene]).collect();
    let others = plans.iter().map(|plan| &plan.path).chain(options.picture.iter().map(|picture| &picture.path));
    let outputs: Vec<&PathBuf> = options.snapshot.iter().chain(others).collect();
    if let Some(folder) = options.out.as_ref().filter(|folder| folder.exists() && !folder.is_dir()) {
        return Err(Failure::in_file(folder, "is a file, and --out needs a folder"));
    }
    let out = options.out.as_deref().map(resolved);
    for (index, output) in outputs.iter().enumerate() {
        // A snapshot may take the place of the one that the run resumed, as it does so only once it is whole.
        let is_snapshot = index == 0 && options.snapshot.is_some();
        let resumed = options.resume.iter().filter(|_| !is_snapshot);
        let folder = resolved(output).parent().map(Path::to_owned).unwrap_or_default();
        let problem = if inputs.iter().copied().chain(resumed).any(|input| same(input, output)) {
            "is read by this run, and would be overwritten"
        } else if outputs[..index].iter().any(|other| same(other, output)) {
            "would be written twice"
        } else if output.is_dir() || out.as_ref().is_some_and(|out| out.starts_with(resolved(output))) {
            "is a folder, and a file is needed"
        } else if !folder.is_dir() && !out.as_ref().is_some_and(|out| out.starts_with(folder)) {
            "is in a folder that does not exist"
        } else {
            continue;
        };
        return Err(Failure::in_file(output, problem));
    }
    options.out.iter().try_for_each(|out| std::fs::create_dir_all(out).map_err(|error| Failure::writing(out, error)))
}

/// Whether two paths lead to one ordinary file, or will once it is made. Devices and pipes may be shared.
fn same(a: &Path, b: &Path) -> bool {
    let (a, b) = (resolved(a), resolved(b));
    if a.exists() { a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false) } else { a == b }
}

/// The path from the root, with links followed as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    absolute.components().fold(PathBuf::new(), |mut known, part| {
        if part == std::path::Component::ParentDir {
            known.pop();
        } else {
            known.push(part);
        }
        known.canonicalize().unwrap_or(known)
    })
}
