//! Ropes coloured by tension, among their pins, loads, solids and water, above the chart of tension.

use ropewalk::World;
use ropewalk::glam::{DMat3, DVec2, DVec3, dvec2, dvec3};

use super::bounds::{Extent, Rect};
use super::camera::{Camera, View, up, upright};
use super::canvas::{Align, Canvas, LINE, Paint, Rod, text_width};
use super::colour::{BODY, FAINT_INK, GROUND, INK, PAPER, SAND};
use super::film::{Film, Still};
use super::legend::{Chart, scale_bar};
use super::scenery::{Sea, Tile};
use super::solids::{Piece, Shape, Solid, posed, solids};
use super::{Panel, shortened};
use crate::units::short;

/// The least radius at which a rope is drawn, in pixels.
const THINNEST: f64 = 1.7;
/// A load is drawn as a ball of this density, kg/m³, but with a radius between these two, in pixels.
const LOAD_DENSITY: f64 = 2000.0;
const SMALLEST_LOAD: f64 = 4.5;
const LARGEST_LOAD: f64 = 16.0;
/// How far a pin stands out from the thickest rope, and a sheave or winch, in pixels.
const PIN_RIM: f64 = 2.5;
const WHEEL_RIM: f64 = 4.5;
/// The most loads that are labelled, and the most loads and bodies whose paths are drawn.
const FEW: usize = 4;

/// Obstacles are framed up to this far from where ropes and bodies go, as a share of the size of that.
const OBSTACLE_REACH: f64 = 0.8;
/// Scenery reaches at least this far to each side of the middle, and this far beyond all that is framed, likewise.
const LEAST_HALF_WIDTH: f64 = 0.22;
const VERGE: f64 = 0.06;

/// The things of a world on a stage whose y is up.
struct Set<'a> {
    world: &'a World,
    to_stage: DMat3,
    solids: Vec<Solid<'a>>,
}

impl Set<'_> {
    /// The outlines in a still of the solids that are `wanted`.
    fn outlines(&self, still: &Still, wanted: fn(&Solid) -> bool) -> Vec<DVec3> {
        let chosen = posed(&self.solids, still).filter(|(solid, _)| wanted(solid));
        let points = chosen.flat_map(|(solid, pose)| solid.shape.outline().into_iter().map(|point| pose.apply(point)));
        points.map(|point| self.to_stage * point).collect()
    }

    /// Everywhere that ropes and bodies go.
    fn action(&self, film: &Film) -> impl Iterator<Item = DVec3> {
        let nodes = film.stills.iter().flat_map(Still::points).map(|point| self.to_stage * point);
        nodes.chain(film.stills.iter().flat_map(|still| self.outlines(still, |solid| solid.is_body)))
    }

    fn seabed(&self, room: &Extent) -> Option<Tile> {
        let water = self.world.water()?;
        Tile::facing(room, DVec3::Y * (water.level - water.depth?), DVec3::Y, SAND)
    }

    /// The highest level one comes first: it gets the shadows.
    fn tiles(&self, room: &Extent, still: &Still) -> Vec<Tile> {
        let planes = posed(&self.solids, still).filter_map(|(solid, pose)| {
            let Shape::Plane { normal } = solid.shape else { return None };
            Tile::facing(room, self.to_stage * pose.position, self.to_stage * (pose.rotation * normal), GROUND)
        });
        let ground =
            self.world.ground().and_then(|ground| Tile::facing(room, DVec3::Y * ground.height, DVec3::Y, GROUND));
        let mut tiles: Vec<Tile> = planes.chain(ground).chain(self.seabed(room)).collect();
        tiles.sort_by(|a, b| b.level().unwrap_or(f64::MIN).total_cmp(&a.level().unwrap_or(f64::MIN)));
        tiles
    }
}

pub struct StagePanel<'a> {
    film: &'a Film,
    set: Set<'a>,
    /// What scenery is cut to.
    room: Extent,
    sea: Option<Sea>,
    camera: Camera,
    /// None without ropes.
    chart: Option<Chart<'a>>,
    /// The radius of each load, m.
    load_radii: Vec<f64>,
}

impl<'a> StagePanel<'a> {
    /// Frames everything that moves, and as much of the obstacles as lies near it.
    pub fn new(world: &'a World, film: &'a Film, view: Option<View>, corner: DVec2, width: f64) -> Self {
        let set = Set { world, to_stage: upright(up(world)), solids: solids(world) };
        let (first, action) = (&film.stills[0], Extent::of(set.action(film)));
        let thickest =
            first.strands.iter().flat_map(|strand| &strand.nodes).map(|node| node.radius).fold(1e-6, f64::max);
        let size = action.size().max_element().max(10.0 * thickest);
        let near = action.grown(DVec3::splat(OBSTACLE_REACH * size));
        let some_stills = film.stills.iter().step_by(film.stills.len() / 8 + 1);
        let obstacles = some_stills.flat_map(|still| set.outlines(still, |solid| !solid.is_body));
        let obstacles: Vec<DVec3> = obstacles.map(|point| point.clamp(near.min, near.max)).collect();

        let used = obstacles.iter().copied().fold(action, Extent::with);
        let level = dvec3(1.0, 0.0, 1.0);
        let room = used.grown((LEAST_HALF_WIDTH * size - used.size() / 2.0).max(DVec3::splat(VERGE * size)) * level);
        let sea = Sea::within(&room, set.seabed(&room).and_then(|bed| bed.level()), world);
        let tiles = set.tiles(&room, first);
        let scenery = tiles.iter().flat_map(Tile::corners).chain(sea.iter().flat_map(|sea| sea.extent.corners()));
        let solid = !set.solids.is_empty() || !tiles.is_empty() || sea.is_some();
        let view = view.unwrap_or_else(|| View::choose(used.size(), solid));
        let camera = Camera::fit(view, set.action(film).chain(obstacles).chain(scenery), corner, width);

        let below = Rect::at(dvec2(corner.x, camera.rect.max.y + LINE), dvec2(width, Chart::HEIGHT));
        let radius = |mass: f64| (mass / LOAD_DENSITY * 0.75 / std::f64::consts::PI).cbrt();
        let load_radii = world
            .loads()
            .map(|load| radius(load.mass()).clamp(SMALLEST_LOAD / camera.scale, LARGEST_LOAD / camera.scale));
        let chart = (!first.strands.is_empty()).then(|| Chart::new(film, below));
        Self { film, room, sea, chart, load_radii: load_radii.collect(), camera, set }
    }

    /// Everything that has a shape, on the stage.
    fn pieces(&self, still: &Still, draw: &mut dyn FnMut(Piece)) {
        let (to_stage, pixel) = (self.set.to_stage, 1.0 / self.camera.scale);
        for (solid, pose) in posed(&self.set.solids, still) {
            solid.shape.pieces(|point| to_stage * pose.apply(point), solid.colour, draw);
        }
        let mut thickest = THINNEST * pixel;
        for strand in &still.strands {
            for [from, to] in strand.nodes.array_windows() {
                let radius = from.radius.max(THINNEST * pixel);
                thickest = thickest.max(radius);
                let colour = self.chart.as_ref().map_or(INK, |chart| chart.scale.colour(from.tension));
                draw(Piece::Rod(Rod::new([to_stage * from.position, to_stage * to.position], radius, colour)));
            }
        }
        for (center, axis) in still.pins.iter().filter_map(|pin| Some((pin.position, pin.wheel?))) {
            let ends = [-1.0, 1.0].map(|side| to_stage * (center + axis.normalize() * (side * thickest)));
            draw(Piece::Rod(Rod { round: false, ..Rod::new(ends, (axis.length() - thickest).max(pixel), FAINT_INK) }));
        }
        let mut ball = |at: DVec3, radius, colour| draw(Piece::Rod(Rod::new([to_stage * at; 2], radius, colour)));
        for pin in &still.pins {
            let (rim, colour) = if pin.turns { (WHEEL_RIM, FAINT_INK) } else { (PIN_RIM, INK) };
            ball(pin.position, thickest + rim * pixel, colour);
        }
        for (&at, radius) in still.loads.iter().zip(&self.load_radii) {
            ball(at, radius.max(1.6 * thickest), BODY);
        }
    }

    fn place(&self, point: DVec3) -> DVec3 {
        self.camera.place(self.set.to_stage * point)
    }

    /// The paths that loads and bodies have taken.
    fn draw_trails(&self, canvas: &mut Canvas, until: f64) {
        let movers =
            |still: &'a Still| still.loads.iter().copied().chain(still.bodies.iter().map(|pose| pose.position));
        if movers(&self.film.stills[0]).count() > FEW {
            return;
        }
        for [before, after] in self.film.stills.array_windows().take_while(|[_, after]| after.time <= until) {
            for (from, to) in movers(before).zip(movers(after)) {
                canvas.rod(&Rod::new([self.place(from), self.place(to)], 0.6, BODY.mix(PAPER, 0.5)), Paint::Solid);
            }
        }
    }

    fn label_loads(&self, canvas: &mut Canvas, still: &Still) {
        for ((load, &at), radius) in self.set.world.loads().zip(&still.loads).zip(&self.load_radii) {
            let (amount, unit) = if load.mass() >= 1e3 { (load.mass() / 1e3, "t") } else { (load.mass(), "kg") };
            let name = shortened(load.name(), 14);
            let label = if amount > 0.0 { format!("{name} {} {unit}", short(amount)) } else { name };
            let below = dvec2(0.0, radius * self.camera.scale + 0.7 * LINE);
            let (middle, half) = (self.place(at).truncate() + below, dvec2(text_width(&label) + 4.0, LINE) / 2.0);
            canvas.shade(Rect::between(middle - half, middle + half), |_, under| under.mix(PAPER, 0.6));
            canvas.text(&label, middle, Align::Centre, INK);
        }
    }

    fn draw_things(&self, canvas: &mut Canvas, still: &Still) {
        let (camera, tiles) = (&self.camera, self.set.tiles(&self.room, still));
        for (index, tile) in tiles.iter().enumerate() {
            tile.draw_face(canvas, camera);
            if index == 0 && tile.level().is_some() {
                self.pieces(still, &mut |piece| tile.draw_shadow(canvas, camera, piece));
            }
        }
        tiles.iter().for_each(|tile| tile.draw_grid(canvas, camera));
        let mut placed = Vec::new();
        self.pieces(still, &mut |piece| match piece {
            Piece::Rod(rod) => {
                let (ends, radius) = (rod.ends.map(|end| camera.place(end)), (rod.radius * camera.scale).max(1.0));
                canvas.rod(&Rod { ends, radius, ..rod }, Paint::Solid);
            }
            Piece::Face(corners, colour) => {
                placed.splice(.., corners.iter().map(|&corner| camera.place(corner)));
                canvas.face(&placed, colour);
            }
        });
        self.draw_trails(canvas, still.time);
        self.sea.iter().for_each(|sea| sea.draw(canvas, camera, still.time));
    }

    /// The world's axes, as they point in the picture.
    fn draw_axes(&self, canvas: &mut Canvas, origin: DVec2) {
        for (axis, name) in DVec3::AXES.into_iter().zip(["x", "y", "z"]) {
            let way = self.camera.direction(self.set.to_stage * axis).truncate();
            if way.length() > 0.2 {
                canvas.line([origin, origin + way * 20.0], 1.2, FAINT_INK);
                canvas.text(name, origin + way * 20.0 + way.normalize() * 8.0, Align::Centre, FAINT_INK);
            }
        }
    }
}

impl Panel for StagePanel<'_> {
    fn bottom(&self) -> f64 {
        self.camera.rect.max.y + LINE + if self.chart.is_some() { Chart::HEIGHT } else { 0.0 }
    }

    fn backdrop(&self, canvas: &mut Canvas) {
        let rect = self.camera.rect;
        let room = 0.16 * rect.size().x;
        scale_bar(canvas, rect.max - dvec2(room + 56.0, -2.0), room, self.camera.scale);
        self.draw_axes(canvas, dvec2(rect.min.x + 24.0, rect.max.y - 8.0));
        self.chart.iter().for_each(|chart| chart.backdrop(canvas));
    }

    fn draw(&self, canvas: &mut Canvas, still: &Still) {
        canvas.within(self.camera.rect, |canvas| self.draw_things(canvas, still));
        if still.loads.len() <= FEW {
            self.label_loads(canvas, still);
        }
        self.chart.iter().for_each(|chart| chart.draw(canvas, still));
    }
}
