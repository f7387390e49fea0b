//! Which frames a run has, and when they are.

use ropewalk::Scene;

/// The most frames in a run: five years at 60 Hz.
const MOST_FRAMES: f64 = 1e10;
/// A world's time is a sum of frames, and has gathered their rounding. It is at a frame if within this share of one.
const ROUNDING: f64 = 0.01;

/// Frames count from the scene's time zero, also in a resumed run.
#[derive(Clone, Copy)]
pub struct Timeline {
    /// Frames a second.
    pub rate: f64,
    /// The frame that the world is at when the run starts.
    pub first: u64,
    /// The frame at which the run ends, at the latest.
    pub last: u64,
    /// Zero, unless a snapshot was taken between two of this scene's frames, s.
    offset: f64,
}

impl Timeline {
    /// The frames of `scene` from the time `start`.
    pub fn new(scene: &Scene, start: f64) -> Result<Self, String> {
        let (rate, end) = (scene.rate, scene.duration.max(start));
        if end * rate > MOST_FRAMES {
            return Err(format!(
                "`duration` and `rate` make {:.1e} frames, and the limit is {MOST_FRAMES:e}",
                end * rate
            ));
        }
        let first = (start * rate).round();
        let offset = if (start * rate - first).abs() < ROUNDING { 0.0 } else { start - first / rate };
        Ok(Self { rate, first: first as u64, last: scene.frames().max(first as u64), offset })
    }

    pub fn time(&self, frame: u64) -> f64 {
        frame as f64 / self.rate + self.offset
    }

    /// The whole number of frames, at least one, that is nearest to `seconds`.
    pub fn frames_in(&self, seconds: f64) -> u64 {
        ((seconds * self.rate).round() as u64).max(1)
    }
}
