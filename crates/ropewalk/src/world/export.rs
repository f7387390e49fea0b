//! Descriptions of things as they are now, from which `World::to_scene` makes a scene.

use crowd_core::{Crowd, CrowdDef};
use glam::{DMat3, DQuat, DVec3};
use rope_core::def::{At, BodyDef, JointDef, LoadDef, ObstacleDef, PinDef, RopeDef, ShapeKind, Slide};
use rope_core::motion::Drive;
use rope_core::rope::Rope;

use super::{BodyView, JointView, LoadView, ObstacleView, PinView, RopeView, World};

pub(super) fn place(rope: &Rope, node: usize) -> At {
    match node {
        0 => At::Start,
        _ if node == rope.segments() => At::End,
        _ => At::Distance(rope.coordinate(node)),
    }
}

/// Rows whose times count from `now`.
fn from_now<const N: usize>(rows: &[[f64; N]], now: f64) -> Vec<[f64; N]> {
    rows.iter().map(|row| std::array::from_fn(|column| if column == 0 { row[0] - now } else { row[column] })).collect()
}

/// Moves the two ends of an axis so that its middle is at `origin`.
fn centre_axis(from: &mut Option<DVec3>, to: &mut Option<DVec3>, origin: DVec3) {
    if let (Some(from), Some(to)) = (from, to) {
        let shift = origin - from.midpoint(*to);
        (*from, *to) = (*from + shift, *to + shift);
    }
}

pub(crate) fn rope(view: RopeView) -> RopeDef {
    let mut def = view
        .def()
        .clone()
        .length(view.length())
        .segments(view.rope.segments().saturating_add_signed(-view.rope.state.extra_nodes.unwrap_or(0) as isize));
    def.path = view.center_line().map(|point| point.position).collect();
    def.edgewise = def.edgewise.and(view.rope.state.material_frames.first()).map(|first| first.frame * DVec3::X);
    def.velocity = view.velocities().sum::<DVec3>() / view.node_count() as f64;
    if !def.sections.is_empty() {
        let row = |(number, length): (usize, f64)| {
            let count = (length / view.rope.model.section(number).segment_length).round().max(1.0);
            let mut row = def.sections.get(number).cloned().unwrap_or_default().segments(count as usize);
            row.length = length;
            row
        };
        def.sections = view.rope.section_lengths().map(row).collect();
    }
    def
}

pub(crate) fn pin(world: &World, view: PinView) -> Option<PinDef> {
    let (pin, now) = (view.pin?, world.time());
    let mut def = view.def().clone();
    (def.rope, def.at) = (world.contents.ropes.name(view.record.rope).into(), place(view.rope, pin.node));
    if let Drive::Track(track) = &pin.drive {
        def.track = from_now(track.rows(), now);
    }
    let turned = pin.clamp.as_ref().and_then(|clamp| clamp.turn.at(now)).unwrap_or_default().x;
    def.turn = from_now(&def.turn, now).into_iter().map(|[time, angle]| [time, angle - turned]).collect();
    let undo = pin.clamp.as_ref().map_or(DQuat::IDENTITY, |clamp| clamp.rotation[0].conjugate());
    def.rotations = from_now(&def.rotations, now);
    def.rotations.iter_mut().for_each(|row| (DQuat::from_slice(&row[1..]) * undo).write_to_slice(&mut row[1..]));
    // A rope that keeps its shape is at rest as it lies now, and a direction would bend it again.
    let clamp = pin.clamp.as_ref().filter(|_| !view.rope.model.keep_shape);
    def.direction = clamp.and_then(|clamp| Some(world.carrier(pin) * clamp.direction(world.contents.system.now())?));
    (def.winch_rows, def.brake_rows) = (from_now(&def.winch_rows, now), from_now(&def.brake_rows, now));
    def.drum = pin.sliding.as_ref().and_then(|sliding| sliding.drum);
    if let Some(wrap) = view.rope.wrap_at(pin.node) {
        (def.center, def.axis) = (Some(view.position()), def.axis.map(|_| wrap.axis));
    }
    def.release = def.release.map(|time| (time - now).max(0.0));
    Some(def)
}

impl LoadView<'_> {
    /// Its description, as it is now.
    pub fn def(&self) -> LoadDef {
        let load = self.load;
        let mut def =
            LoadDef::new(self.world.contents.ropes.name(self.rope_slot), place(self.rope, load.node), load.mass)
                .name(self.name())
                .volume(load.volume)
                .drag_area(load.drag_area)
                .added_mass(load.added_mass)
                .force(load.force);
        if let Some(sliding) = &load.sliding {
            def.slide = Some(sliding.brake[0].map_or(Slide::Speed(sliding.command), |_| Slide::Free));
            def.brake = sliding.brake[0].unwrap_or(0.0);
        }
        def
    }
}

pub(crate) fn obstacle(view: ObstacleView, now: f64) -> ObstacleDef {
    let (mut def, origin) = (view.def().clone().rotation(view.rotation()), view.position());
    def.track = from_now(view.obstacle.motion.track.rows(), now);
    if let Some(spin) = &mut def.spin {
        spin.center = view.obstacle.motion.spin_center(now);
        // A spin about another point has taken the origin off its track.
        let off = view.obstacle.motion.track.at(now).map_or(DVec3::ZERO, |place| origin - place);
        def.track.iter_mut().for_each(|row| (DVec3::from_slice(&row[1..]) + off).write_to_slice(&mut row[1..]));
    }
    match def.shape {
        Some(ShapeKind::Plane) => def.point = Some(origin),
        Some(ShapeKind::Sphere | ShapeKind::Box) => def.center = Some(origin),
        Some(ShapeKind::Mesh) => def.position = Some(origin),
        _ => centre_axis(&mut def.from, &mut def.to, origin),
    }
    if def.shape == Some(ShapeKind::Mesh) && def.file.is_none() {
        (def.vertices, def.triangles, def.scale) = (view.mesh().0.to_vec(), view.mesh().1.to_vec(), None);
    }
    def
}

pub(crate) fn body(view: BodyView, now: f64) -> BodyDef {
    let (state, start) = (view.state(), view.def());
    let mut def =
        start.clone().rotation(state.rotation).velocity(state.velocity).angular_velocity(state.angular_velocity);
    (def.mass, def.host_added_mass) = (state.mass, state.added_mass.diagonal().max(DVec3::ZERO));
    (def.track, def.rotations) = (from_now(&def.track, now), from_now(&def.rotations, now));
    // The host may have given it an inertia that its description does not.
    let described = def.shape.is_some() && def.inertia.is_none() && view.has_even_density();
    if !described {
        let DMat3 { x_axis, y_axis, z_axis } = state.inertia;
        (def.inertia, def.inertia_products) =
            (Some(state.inertia.diagonal()), DVec3::new(y_axis.z, z_axis.x, x_axis.y));
    }
    let turn = (state.rotation * start.rotation.normalize().conjugate()).normalize();
    let carry = |point: DVec3| state.position + turn * (point - start.center.unwrap_or_default());
    if def.shape == Some(ShapeKind::Mesh) {
        def.position = Some(carry(def.position.unwrap_or_default()));
    }
    for part in &mut def.parts {
        part.rotation = turn * part.rotation;
        match (part.shape, part.from.zip(part.to)) {
            (_, Some((from, to))) => centre_axis(&mut part.from, &mut part.to, carry(from.midpoint(to))),
            (Some(ShapeKind::Mesh), _) => part.position = Some(carry(part.position.unwrap_or_default())),
            _ => part.center = Some(carry(part.center.unwrap_or_default())),
        }
    }
    def.center = def.from.is_none().then_some(state.position);
    centre_axis(&mut def.from, &mut def.to, state.position);
    def
}

pub(crate) fn joint(view: JointView, now: f64) -> JointDef {
    let mut def = view.def().clone().point(view.point()).speed_rows(&from_now(&view.def().speed_rows, now));
    def.axis = Some(view.axis());
    def.range = def.range.map(|[least, most]| [(least - view.position()).min(0.0), (most - view.position()).max(0.0)]);
    def
}

/// A map that came from no file becomes one area of floor, with a wall for each run of its walls along a row.
pub(crate) fn floor(crowd: &Crowd) -> CrowdDef {
    let mut def = crowd.def().clone();
    let (Some(map), None) = (crowd.map(), &def.map) else { return def };
    let cell = def.cell;
    let area = |edges: [usize; 4]| edges.map(|cells| cells as f64 * cell);
    def.floor = vec![area([0, 0, map.columns(), map.rows()])];
    let columns: Vec<usize> = (0..map.columns()).collect();
    for row in 0..map.rows() {
        let is_wall = |column: usize| !map.is_walkable(column, row);
        let walls = columns.chunk_by(|&a, &b| is_wall(a) == is_wall(b)).filter(|run| is_wall(run[0]));
        def.walls.extend(walls.map(|run| area([run[0], row, run[0] + run.len(), row + 1])));
    }
    def
}
