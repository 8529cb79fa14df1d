//! The line on the terminal that shows how a long run stands, and the line that gives its result.
//! `report` uses them only if stderr is a terminal. [`terminal`] tells how wide they may be, and
//! when a background job must keep silent.

use super::{output, terminal};
use crate::planner::{Best, Entry, Event, Watcher};
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

/// The least time between two drawings of the line.
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

/// A watcher that keeps redrawing one line on stderr. Dropping it wipes the line.
#[derive(Default)]
pub struct ProgressLine {
    /// The time on the search's clock before which the line is not drawn again.
    next_redraw: Duration,
    /// The length of the longest line so far. Each line is padded with spaces to this length to
    /// wipe the line before, since not every console knows escape codes.
    width: usize,
}

impl ProgressLine {
    /// Draws as many of the first `parts` as fit. The last column stays empty, since a line that
    /// filled it could wrap.
    fn draw(&mut self, parts: &[String]) {
        let Some(columns) = terminal::columns() else { return };
        let mut lines = (0..=parts.len()).rev().map(|count| parts[..count].join(", "));
        let line = lines.find(|line| line.len() < columns).unwrap_or_default();
        self.width = self.width.max(line.len()).min(columns - 1);
        let _ = io::stderr().write_all(format!("\r{line:0$}\r", self.width).as_bytes());
    }
}

impl Watcher for ProgressLine {
    fn note(&mut self, entry: &Entry, best: &Best) {
        if entry.time < self.next_redraw {
            return;
        }
        let seconds = entry.time.as_secs_f64();
        let mut parts = vec![format!("{seconds:.1} s"), format!("best {}", best.replay.score())];
        match entry.event {
            // A retry of the fallback gets a line. Its first attempt, before any iteration, does
            // not.
            Event::Fallback if entry.effort.iterations > 0 => parts.push("last resort".into()),
            Event::Rating => parts.push("scout".into()),
            Event::Sweep { stage, commands, conflicts, .. } => parts.extend([
                format!("now {commands}"),
                format!("{conflicts} conflicts"),
                format!("anneal {:.0}%", 100.0 * stage),
            ]),
            _ => return,
        }
        parts.push(format!("bound {}", best.bound.total()));
        self.next_redraw = entry.time + REDRAW_INTERVAL;
        self.draw(&parts);
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.draw(&[]);
    }
}

/// Gives the score, the lower bound and the answer's `path` on stderr, unless another job has the
/// terminal.
pub fn say_result(best: &Best, path: &Path) {
    if terminal::columns().is_some() {
        let score = best.replay.score();
        let bound = best.bound.total();
        output::say(format!("score {score}, lower bound {bound}, written to {path:?}"));
    }
}
