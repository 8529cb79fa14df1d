//! Means with their 95% intervals.

use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::statistics::Statistics;
use std::fmt;

/// The geometric mean of some ratios, with its confidence interval.
pub struct Ratio {
    pub mean: f64,
    /// The ends of the mean's 95% confidence interval, or `None` if there was only one ratio.
    pub interval: Option<[f64; 2]>,
}

impl Ratio {
    /// Returns the geometric mean of `ratios`, or `None` if there are no ratios.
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

/// Rounds a mean to single precision. Means that are equal in theory can differ in their last bits,
/// such as those of two and of three equal scores, and that must not pass for a gain.
pub fn rounded(mean: f64) -> f64 {
    f64::from(mean as f32)
}

/// Returns the ends of the 95% confidence interval for the mean of `values`, by Student's
/// t-distribution. It needs at least two values.
pub fn interval(values: &[f64]) -> Option<[f64; 2]> {
    let count = values.len() as f64;
    let student = StudentsT::new(0.0, 1.0, count - 1.0).ok()?;
    let margin = student.inverse_cdf(0.975) * values.std_dev() / count.sqrt();
    Some([values.mean() - margin, values.mean() + margin])
}
