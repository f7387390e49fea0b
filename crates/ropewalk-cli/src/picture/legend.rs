//! Keys to colour and size, and the chart of tension against time.

use ropewalk::glam::{DVec2, dvec2};

use super::bounds::{Interval, Rect};
use super::canvas::{Align, Canvas, LINE, text_width};
use super::colour::{Colour, FAINT_INK, INK, PAPER, RULE, TENSION};
use super::film::{Film, Still};
use crate::units::{quantity, round_step};

/// Round numbers that hold a range, and the colours that stand for them.
#[derive(Clone, Copy)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    pub colours: &'static [Colour],
}

impl Scale {
    pub fn new(low: f64, high: f64, colours: &'static [Colour]) -> Self {
        let high = if high > 1e-6 { high } else { 1.0 };
        // Differences within a tenth are not blown up to fill the scale, and a range that comes near zero includes it.
        let low = if low < 0.3 * high { 0.0 } else { low.min(0.9 * high) };
        let step = round_step((high - low) / 10.0);
        Self { low: (low / step).floor() * step, high: (high / step).ceil() * step, colours }
    }

    pub fn share(&self, value: f64) -> f64 {
        ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }

    pub fn colour(&self, value: f64) -> Colour {
        Colour::along(self.colours, self.share(value))
    }
}

/// A bar of a round length, at most `room` pixels, that starts at `start`; `scale` is pixels a metre.
pub fn scale_bar(canvas: &mut Canvas, start: DVec2, room: f64, scale: f64) {
    let metres = round_step(room / scale / 2.5);
    let end = start + dvec2(metres * scale, 0.0);
    canvas.line([start, end], 1.5, INK);
    [start, end].into_iter().for_each(|end| canvas.line([end - dvec2(0.0, 4.0), end + dvec2(0.0, 4.0)], 1.5, INK));
    canvas.text(&quantity(metres, "m"), end + dvec2(8.0, 0.0), Align::Left, INK);
}

/// The highest tension against time. Its upright axis is the key to the ropes' colours.
pub struct Chart<'a> {
    film: &'a Film,
    pub scale: Scale,
    /// Whether a short peak goes off the scale.
    clipped: bool,
    plot: Rect,
}

impl<'a> Chart<'a> {
    /// In pixels.
    pub const HEIGHT: f64 = 100.0;
    /// The least distance between ticks of time, in pixels.
    const TICK_SPACING: f64 = 90.0;
    /// The scale ends at `HEADROOM` times the tension that only one still in `RARE` passes, at most. One snatch would
    /// otherwise leave the rest of the run in a single colour.
    const HEADROOM: f64 = 1.5;
    const RARE: usize = 20;

    pub fn new(film: &'a Film, rect: Rect) -> Self {
        let lowest = Interval::of(film.stills.iter().flat_map(Still::nodes).map(|node| node.tension)).low;
        let mut peaks: Vec<f64> = film.stills.iter().map(|still| still.tension.high).collect();
        peaks.sort_by(|a, b| b.total_cmp(a));
        let usual_peak = peaks[peaks.len() / Self::RARE];
        let scale = Scale::new(lowest, peaks[0].min(Self::HEADROOM * usual_peak), TENSION);
        let plot = Rect { min: rect.min + dvec2(88.0, LINE + 6.0), max: rect.max - dvec2(4.0, LINE + 4.0) };
        Self { film, scale, clipped: peaks[0] > scale.high, plot }
    }

    fn place(&self, time: f64, tension: f64) -> DVec2 {
        let (start, end) = self.film.span();
        let passed = if end > start { (time - start) / (end - start) } else { 0.0 };
        self.plot.min + self.plot.size() * dvec2(passed, 1.0 - self.scale.share(tension))
    }

    pub fn backdrop(&self, canvas: &mut Canvas) {
        let (Self { plot, scale, .. }, (start, end)) = (self, self.film.span());
        let key = Rect::at(plot.min - dvec2(16.0, 0.0), dvec2(10.0, plot.size().y));
        canvas.shade(key, |point, _| Colour::along(scale.colours, (key.max.y - point.y) / key.size().y));
        for value in [scale.low, scale.low.midpoint(scale.high), scale.high] {
            let y = self.place(start, value).y;
            canvas.line([dvec2(plot.min.x, y), dvec2(plot.max.x, y)], 1.0, RULE);
            let mark = if self.clipped && value == scale.high { ">" } else { "" };
            canvas.text(&format!("{mark}{}", quantity(value, "N")), dvec2(key.min.x - 5.0, y), Align::Right, FAINT_INK);
        }
        canvas.text("highest tension", plot.min - dvec2(0.0, 12.0), Align::Left, FAINT_INK);
        if end > start {
            let step = round_step((end - start) * Self::TICK_SPACING / plot.size().x);
            let ticks = (0..).map(|tick| ((start / step).ceil() + f64::from(tick)) * step);
            for time in ticks.take_while(|&time| time <= end + 1e-6 * step) {
                let (foot, label) = (self.place(time, scale.low), quantity(time, "s"));
                canvas.line([foot, foot + dvec2(0.0, 3.0)], 1.0, FAINT_INK);
                let x = foot.x.min(plot.max.x + 4.0 - text_width(&label) / 2.0);
                canvas.text(&label, dvec2(x, foot.y + 12.0), Align::Centre, FAINT_INK);
            }
        }
        self.curve(canvas, end, |_| RULE.mix(FAINT_INK, 0.2));
    }

    /// Passes through both ends of each still's range, in the order that follows the trend.
    fn curve(&self, canvas: &mut Canvas, until: f64, colour: impl Fn(f64) -> Colour) {
        let (mut last_time, mut last_tension) = (self.film.span().0, self.film.stills[0].tension.high);
        for still in self.film.stills.iter().take_while(|still| still.time <= until) {
            let Interval { low, high } = still.tension;
            let [near, far] = if last_tension < low.midpoint(high) { [low, high] } else { [high, low] };
            for (time, tension) in [(last_time.midpoint(still.time), near), (still.time, far)] {
                let ends = [self.place(last_time, last_tension), self.place(time, tension)];
                canvas.line(ends, 1.8, colour(last_tension.midpoint(tension)));
                (last_time, last_tension) = (time, tension);
            }
        }
    }

    pub fn draw(&self, canvas: &mut Canvas, still: &Still) {
        self.curve(canvas, still.time, |tension| self.scale.colour(tension));
        let tension = still.nodes().map(|node| node.tension).fold(0.0, f64::max);
        let dot = self.place(still.time, tension);
        canvas.disc(dot, 10.0, PAPER);
        canvas.disc(dot, 7.0, self.scale.colour(tension));
        canvas.text(
            &quantity(tension, "N"),
            self.plot.min + dvec2(text_width("highest tension "), -12.0),
            Align::Left,
            INK,
        );
    }
}
