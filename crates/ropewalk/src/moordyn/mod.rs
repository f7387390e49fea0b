//! Reads MoorDyn input files, of version 1 or 2, as scenes.
//!
//! Line N becomes the rope `lineN`, from its end A to its end B. Each line end at a fixed or coupled point gets a
//! pin. A free point becomes a junction if it joins lines, and a load if it has mass, volume, drag or a force.

mod options;
mod sections;
mod tables;
#[cfg(test)]
mod tests;

use glam::DVec3;
use rope_core::def::{At, JunctionDef, PinDef, Water};

use self::options::Options;
use self::sections::Sections;
pub(crate) use self::sections::is_moordyn;
use self::tables::{Line, LineTypes, Point};
use crate::Scene;
use crate::text::Parsed;

/// The depth, m, when everything is above the water: MoorDyn then has its seabed at the surface.
const DRY_DEPTH: f64 = 1e-6;

/// The scene, and a sentence on each thing that it does not carry over as it stands.
pub(crate) fn parse(text: &str) -> Parsed<(Scene, Vec<String>)> {
    let sections = Sections::new(text)?;
    let Options { gravity, density, depth: stated, mut notes } = Options::new(&sections.options)?;
    let types = LineTypes::new(&sections.line_types)?;
    let points = sections.points.iter().enumerate().map(|(index, row)| Point::new(row, index, stated));
    let points = points.collect::<Parsed<Vec<_>>>()?;

    let mut scene = Scene::default();
    let mut ends = vec![Vec::new(); points.len()];
    for (index, row) in sections.lines.iter().enumerate() {
        let line = Line::new(row, index, &types, &points)?;
        for (point, at) in line.ends.into_iter().zip([At::Start, At::End]) {
            ends[point].push((line.rope.name.clone(), at));
        }
        scene.ropes.push(line.rope);
    }

    let lowest = points.iter().map(|point| -point.position.z).fold(DRY_DEPTH, f64::max);
    let depth = stated.map_or(lowest, |stated| stated.max(lowest));
    if stated != Some(depth) {
        notes.push(format!("MoorDyn puts the seabed at the lowest point, {depth} m down, unless `WtrDpth` is deeper"));
    }
    for ((point, ends), number) in points.into_iter().zip(ends).zip(1..) {
        attach(&mut scene, &format!("point{number}"), point, ends);
    }
    scene.gravity = DVec3::new(0.0, 0.0, -gravity);
    scene.settle = true;
    scene.water = Some(Water::default().density(density).depth(depth));
    Ok((scene, notes))
}

/// Adds what stands for a point at which these ropes end.
fn attach(scene: &mut Scene, name: &str, point: Point, ends: Vec<(String, At)>) {
    let Some(mut load) = point.load else {
        let shared = ends.len() > 1;
        return scene.pins.extend(ends.into_iter().map(|(rope, at)| {
            let letter = if at == At::Start { 'a' } else { 'b' };
            let name = if shared { format!("{name}-{rope}{letter}") } else { name.to_owned() };
            PinDef::new(rope, at).name(&name)
        }));
    };
    let acts = load.mass > 0.0 || load.volume > 0.0 || load.drag_area > 0.0 || load.force != DVec3::ZERO;
    if let Some((rope, at)) = ends.first().filter(|_| acts) {
        (load.rope, load.at) = (rope.as_str().into(), *at);
        scene.loads.push(load.name(name));
    }
    if ends.len() > 1 {
        scene.junctions.push(JunctionDef::new(ends).name(name));
    }
}
