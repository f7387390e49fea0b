//! A crowd from above, beside its density map.

use ropewalk::crowd::{Area, Crowd, Ground};
use ropewalk::glam::{DVec2, dvec2};

use super::bounds::Rect;
use super::canvas::{Align, Canvas, LINE, text_width};
use super::colour::{Colour, DENSITY, FAINT_INK, GROUND, INK, OBSTACLE, OPEN_DOOR, PAPER, SHUT_DOOR, WALL};
use super::density::Density;
use super::film::Still;
use super::legend::{Scale, scale_bar};
use super::{Panel, shortened};
use crate::units::{count, short};

/// The room for a line of text above a map, and for a key below it, in pixels like the next two.
const BAND: f64 = LINE + 10.0;
/// Between the two maps.
const GAP: f64 = 24.0;
/// The wall that is drawn round the floor.
const BORDER: f64 = 3.0;
/// A walker's width, in cells: centres stay this far apart.
const GIRTH: f64 = 0.7;
/// The least width at which a walker is drawn, and at which it gets a dot that shows where it faces, in pixels.
const SMALLEST: f64 = 1.5;
const SMALLEST_WITH_FACE: f64 = 7.0;

/// Where a map of the floor lies in the picture.
#[derive(Clone, Copy)]
struct Sheet {
    /// The column that it is centred in.
    column: Rect,
    rect: Rect,
    /// The point of the floor at its top left.
    corner: DVec2,
    /// Pixels a metre.
    scale: f64,
}

impl Sheet {
    fn place(&self, point: DVec2) -> DVec2 {
        self.rect.min + (point - self.corner) * dvec2(self.scale, -self.scale)
    }

    fn area(&self, [x0, y0, x1, y1]: Area) -> Rect {
        Rect::between(self.place(dvec2(x0, y0)), self.place(dvec2(x1, y1)))
    }

    /// Where the line of text above it starts.
    fn caption(&self) -> DVec2 {
        self.column.min + dvec2(0.0, LINE / 2.0)
    }

    /// Where the key below it starts.
    fn key(&self) -> DVec2 {
        dvec2(self.column.min.x, self.column.max.y - LINE / 2.0)
    }
}

pub struct FloorPanel<'a> {
    crowd: &'a Crowd,
    density: &'a Density,
    walkers: Sheet,
    map: Sheet,
}

impl<'a> FloorPanel<'a> {
    /// The two maps lie side by side or one above the other, whichever makes them larger.
    pub fn new(crowd: &'a Crowd, density: &'a Density, corner: DVec2, width: f64) -> Self {
        let [x0, y0, x1, y1] = crowd.floor().bounds();
        let size = dvec2(x1 - x0, y1 - y0);
        let fit = |room: DVec2| ((room - 2.0 * BORDER) / size).min_element();
        let (beside, above) = (dvec2((width - GAP) / 2.0, 0.7 * width), dvec2(width, 0.4 * width));
        let stacked = fit(above) > fit(beside);
        let room = if stacked { above } else { beside };
        let scale = fit(room);
        let column = (size * scale + 2.0 * dvec2(BORDER, BAND + BORDER)).ceil().max(dvec2(beside.x, 0.0));
        let sheet = |corner: DVec2| Sheet {
            column: Rect::at(corner, column),
            rect: Rect::at((corner + (column - size * scale) / 2.0).round(), size * scale),
            corner: dvec2(x0, y1),
            scale,
        };
        let shift = if stacked { dvec2(0.0, column.y + GAP / 2.0) } else { dvec2(column.x + GAP, 0.0) };
        let corner = corner + dvec2((width - column.x - shift.x) / 2.0, 0.0);
        Self { crowd, density, walkers: sheet(corner), map: sheet(corner + shift) }
    }

    /// Walls, and `open` elsewhere.
    fn ground(&self, canvas: &mut Canvas, sheet: &Sheet, open: impl Fn(DVec2) -> Colour) {
        let floor = self.crowd.floor();
        canvas.shade(sheet.rect.grown(BORDER), |pixel, _| {
            let point = sheet.corner + (pixel - sheet.rect.min) / dvec2(sheet.scale, -sheet.scale);
            let wall = floor.locate(point).is_none_or(|[column, row]| floor.ground(column, row) == Ground::Wall);
            if wall { WALL } else { open(point) }
        });
        self.crowd.obstacles().for_each(|(_, area)| tint(canvas, sheet, area, OBSTACLE));
    }

    fn team_key(&self, canvas: &mut Canvas) {
        let (mut place, end) = (self.walkers.key(), self.walkers.column.max.x);
        for (index, team) in self.crowd.teams().enumerate() {
            let name = shortened(&team.def.name, 16);
            if place.x + 14.0 + text_width(&name) > end - text_width(" ...") {
                return canvas.text("...", place, Align::Left, INK);
            }
            canvas.disc(place + dvec2(5.0, 0.0), 10.0, Colour::team(index));
            canvas.text(&name, place + dvec2(14.0, 0.0), Align::Left, INK);
            place.x += 28.0 + text_width(&name);
        }
    }

    fn density_map(&self, canvas: &mut Canvas) {
        let scale = Scale::new(0.0, self.density.highest(), DENSITY);
        self.ground(canvas, &self.map, |point| scale.colour(self.density.at(point)));
        canvas.text("mean density, per m²", self.map.caption(), Align::Left, FAINT_INK);
        let (start, width) = (self.map.key(), self.map.column.size().x);
        let bar = Rect::at(start + dvec2(12.0, -5.0), dvec2((0.25 * width).min(160.0), 10.0));
        canvas.text("0", start, Align::Left, INK);
        canvas.shade(bar, |point, _| Colour::along(DENSITY, (point.x - bar.min.x) / bar.size().x));
        canvas.text(&short(scale.high), dvec2(bar.max.x + 5.0, start.y), Align::Left, INK);
        let room = (0.2 * width).min(120.0);
        scale_bar(canvas, dvec2(self.map.column.max.x - room - 52.0, start.y), room, self.map.scale);
    }
}

/// Colours what is not wall in an area.
fn tint(canvas: &mut Canvas, sheet: &Sheet, area: Area, colour: Colour) {
    let paint =
        |canvas: &mut Canvas| canvas.shade(sheet.area(area), |_, under| if under == WALL { WALL } else { colour });
    canvas.within(sheet.rect, paint);
}

impl Panel for FloorPanel<'_> {
    fn bottom(&self) -> f64 {
        self.map.column.max.y
    }

    fn backdrop(&self, canvas: &mut Canvas) {
        self.ground(canvas, &self.walkers, |_| GROUND.mix(PAPER, 0.5));
        for (index, team) in self.crowd.teams().enumerate() {
            for (areas, strength) in [(&team.def.via, 0.12), (&team.def.goals, 0.28)] {
                let colour = PAPER.mix(Colour::team(index), strength);
                areas.iter().for_each(|&area| tint(canvas, &self.walkers, area, colour));
            }
        }
        self.team_key(canvas);
        self.density_map(canvas);
    }

    fn draw(&self, canvas: &mut Canvas, still: &Still) {
        let sheet = &self.walkers;
        canvas.text(&count(still.walker_count as u64, "walker"), sheet.caption(), Align::Left, FAINT_INK);
        for (door, &open) in self.crowd.doors().zip(&still.open_doors) {
            tint(canvas, sheet, door.def.area, if open { OPEN_DOOR } else { SHUT_DOOR });
        }
        let width = (GIRTH * self.crowd.floor().cell() * sheet.scale).max(SMALLEST);
        for walker in &still.walkers {
            let centre = sheet.place(walker.position);
            canvas.disc(centre, width, Colour::team(walker.team as usize));
            if width >= SMALLEST_WITH_FACE {
                let ahead = DVec2::from_angle(-f64::from(walker.heading));
                canvas.disc(centre + ahead * 0.24 * width, 0.26 * width, PAPER);
            }
        }
    }
}
