//! Means with their 95% intervals.

use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::statistics::Statistics;
use std::fmt;

/// A geometric mean.
pub struct Ratio {
    pub mean: f64,
    /// `None` for a single value.
    pub interval: Option<[f64; 2]>,
}

impl Ratio {
    /// `None` if there are none.
    pub fn of(ratios: impl Iterator<Item = f64>) -> Option<Self> {
        let logs: Vec<f64> = ratios.map(f64::ln).collect();
        let interval = interval(&logs).map(|ends| ends.map(f64::exp));
        (!logs.is_empty()).then(|| Self { mean: logs.mean().exp(), interval })
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let digits = out.precision().unwrap_or(3);
        write!(out, "{:.digits$}", self.mean)?;
        let Some([low, high]) = self.interval else { return Ok(()) };
        write!(out, " ({low:.digits$} to {high:.digits$})")
    }
}

/// Student's interval for the mean.
pub fn interval(values: &[f64]) -> Option<[f64; 2]> {
    let count = values.len() as f64;
    let student = StudentsT::new(0.0, 1.0, count - 1.0).ok()?;
    let margin = student.inverse_cdf(0.975) * values.std_dev() / count.sqrt();
    Some([values.mean() - margin, values.mean() + margin])
}
