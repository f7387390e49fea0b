//! A progress bar that appears once a job has taken a while, and only on a terminal.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::console;

/// How long a job takes before its bar appears.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Progress {
    bar: ProgressBar,
    /// None once the bar has appeared.
    due: Option<Instant>,
}

impl Progress {
    /// The bar is erased when this is dropped.
    pub fn new(job: &'static str, steps: u64) -> Self {
        let style = ProgressStyle::with_template("{msg} [{wide_bar}] {percent:>3}%, {eta} left");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
        let bar = ProgressBar::with_draw_target(Some(steps), ProgressDrawTarget::hidden());
        let bar = bar.with_style(style).with_message(job).with_finish(ProgressFinish::AndClear);
        Self { bar, due: Some(Instant::now() + PATIENCE) }
    }

    pub fn advance(&mut self) {
        if self.due.take_if(|due| Instant::now() >= *due).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr_with_hz(10));
        }
        self.bar.inc(1);
    }

    /// Prints a warning above the bar.
    pub fn warn(&self, message: std::fmt::Arguments) {
        self.bar.suspend(|| console::tell("warning", message));
    }
}
