//! A figure that changes with time.

use std::sync::Arc;

/// Rows of time and value, joined by straight lines, and held before the first and after the last.
#[derive(Clone, Debug, Default)]
pub struct Schedule {
    rows: Option<Arc<[[f64; 2]]>>,
}

impl Schedule {
    /// A schedule of checked rows, of which there may be none.
    pub fn new(rows: &[[f64; 2]]) -> Self {
        Self { rows: (!rows.is_empty()).then(|| rows.into()) }
    }

    /// Its rows.
    pub fn rows(&self) -> &[[f64; 2]] {
        self.rows.as_deref().unwrap_or_default()
    }

    /// The value at `time`; none if there are no rows.
    pub fn at(&self, time: f64) -> Option<f64> {
        let rows = self.rows.as_deref()?;
        let next = rows.partition_point(|row| row[0] <= time);
        let ([from, before], [to, after]) = (rows[next.saturating_sub(1)], rows[next.min(rows.len() - 1)]);
        Some(if from < to { before + (after - before) * (time - from) / (to - from) } else { before })
    }
}
