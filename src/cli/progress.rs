//! One line on a terminal that shows how a long search stands.

use super::{output, terminal};
use crate::planner::{Best, Entry, Event, Watcher};
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

/// The line is wiped when this is dropped.
#[derive(Default)]
pub struct ProgressLine {
    next_redraw: Duration,
    /// Of the longest line so far. Spaces wipe it, since not every console knows escape codes.
    width: usize,
}

impl ProgressLine {
    /// As many parts as fit. A line that filled the last column could wrap.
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

/// Says how the run ended and where its answer is, unless another job has the terminal.
pub fn say_result(best: &Best, path: &Path) {
    if terminal::columns().is_some() {
        let score = best.replay.score();
        let bound = best.bound.total();
        output::say(format!("score {score}, lower bound {bound}, written to {path:?}"));
    }
}
