//! One line on a terminal that shows how a long search stands.

use crate::planner::{Entry, Event, Watcher};
use std::io::{self, Write};
use std::time::Duration;

const REDRAW_GAP: Duration = Duration::from_millis(100);

/// The line is wiped when this is dropped.
#[derive(Default)]
pub struct Progress {
    next_redraw: Duration,
    /// Of the longest line so far. Spaces wipe it, since not every console knows escape codes.
    width: usize,
}

impl Progress {
    fn draw(&mut self, line: &str) {
        self.width = self.width.max(line.len());
        let _ = io::stderr().write_all(format!("\r{line:0$}\r", self.width).as_bytes());
    }
}

impl Watcher for Progress {
    fn note(&mut self, entry: &Entry) {
        let (phase, conflicts) = match entry.event {
            Event::Rating => ("scout".to_owned(), String::new()),
            Event::Sweep { stage, conflicts, .. } => {
                (format!("anneal {:.0}%", 100.0 * stage), format!(", {conflicts} conflicts"))
            }
            _ => return,
        };
        if entry.time >= self.next_redraw {
            self.next_redraw = entry.time + REDRAW_GAP;
            let (seconds, best, bound) =
                (entry.time.as_secs_f64(), entry.best_score, entry.lower_bound);
            self.draw(&format!("{seconds:.1} s, {phase}: best {best}, bound {bound}{conflicts}"));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.draw("");
    }
}
