//! The `--journal` file: a CSV row for each phase and each sweep of the search, written as the
//! planner reports them. `tools/plot.py` draws the file, and `tools/docs/tuning.md` explains
//! its columns.
//!
//! The file stays under 10 MB however long the search is, because rows for sweeps are left out
//! whenever it is larger than `SWEEP_BYTES_AT_START + SWEEP_BYTES_GAINED · progress`. Here
//! `progress` is the spent share of the limit, so the sweeps that remain come from all parts of the
//! search.
//!
//! Some of the file's words differ from the code's. The column `price` is the base penalty. The
//! event `mending` is a repair, `last resort` is the fallback's answer, and `scout` is a hill climb
//! over schedules.

use crate::planner::{Best, Entry, Event, Watcher};
use std::io::{self, BufWriter, Write};
use std::time::Duration;

const HEADER: &str =
    "event,seconds,iterations,reroutes,best,stage,commands,conflicts,price,schedule,rating,bound\n";
/// The size in bytes above which sweeps are left out when the search has just begun. All sweeps of
/// a default run fit.
const SWEEP_BYTES_AT_START: f64 = 1.5e6;
/// The bytes by which the room for sweeps grows, evenly, over the whole limit.
const SWEEP_BYTES_GAINED: f64 = 7e6;
/// The size from which the file takes no more rows of any kind.
const MOST_BYTES: usize = 9_900_000;
/// The time between two flushes, and so about the most by which a reader of the file lags behind.
const FLUSH_INTERVAL: Duration = Duration::from_millis(200);

/// A watcher that writes the search's events to `W` as CSV.
pub struct Journal<W: Write> {
    file: BufWriter<W>,
    /// The size of all that has been written, in bytes.
    bytes: usize,
    /// The time on the search's clock at which the file was last flushed.
    last_flush: Duration,
    /// The first error in writing, if any. An error ends the journal, but not the search.
    result: io::Result<()>,
}

impl<W: Write> Journal<W> {
    pub fn new(file: W) -> Self {
        let mut file = BufWriter::new(file);
        let result = file.write_all(HEADER.as_bytes());
        Self { file, bytes: HEADER.len(), last_flush: Duration::ZERO, result }
    }

    /// Flushes the file. The error is a message for the user about the first write that failed.
    pub fn finish(mut self) -> Result<(), String> {
        let result = self.result.and_then(|()| self.file.flush());
        result.map_err(|error| format!("cannot write the journal: {error}"))
    }

    fn write(&mut self, entry: &Entry, best: &Best) -> io::Result<()> {
        let room = match entry.event {
            Event::Sweep { .. } => {
                (SWEEP_BYTES_AT_START + SWEEP_BYTES_GAINED * entry.progress) as usize
            }
            _ => MOST_BYTES,
        };
        if self.bytes < room
            && let Some(row) = row(entry, best)
        {
            self.bytes += row.len();
            self.file.write_all(row.as_bytes())?;
        }
        if entry.time >= self.last_flush + FLUSH_INTERVAL {
            self.last_flush = entry.time;
            self.file.flush()?;
        }
        Ok(())
    }
}

impl<W: Write> Watcher for Journal<W> {
    fn note(&mut self, entry: &Entry, best: &Best) {
        if self.result.is_ok() {
            self.result = self.write(entry, best);
        }
    }
}

/// Formats an event as a line with the columns of [`HEADER`]. A single rating gets no row.
fn row(Entry { event, time, effort, .. }: &Entry, best: &Best) -> Option<String> {
    let none = || ",,,,,".to_owned();
    let (name, details) = match event {
        Event::Rating => return None,
        Event::Fallback => ("last resort", none()),
        Event::Pattern { schedule, rating } | Event::Climb { schedule, rating } => {
            let name = if matches!(event, Event::Climb { .. }) { "scout" } else { "pattern" };
            (name, format!(",{},,,{schedule},{rating:.2}", schedule.commands()))
        }
        Event::Patterns => ("patterns", none()),
        Event::Sweep { stage, commands, conflicts, penalty } => {
            ("sweep", format!("{stage:.4},{commands},{conflicts},{penalty:.4},,"))
        }
        Event::Repair => ("mending", none()),
        Event::Anneal => ("anneal", none()),
    };
    let seconds = time.as_secs_f64();
    let iterations = effort.iterations;
    let reroutes = effort.sweep_iterations;
    let score = best.replay.score();
    let bound = best.bound.total();
    Some(format!("{name},{seconds:.6},{iterations},{reroutes},{score},{details},{bound}\n"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::answer::Answer;
    use crate::bound::Bound;
    use crate::grid::Walls;
    use crate::problem::Problem;
    use crate::sim::Replay;

    fn journal_of(events: u32, event: impl Fn(u32) -> Event) -> String {
        let problem =
            Problem::read(&include_bytes!("../../tests/samples/statement.txt")[..]).unwrap();
        let idle = Answer {
            added_walls: Walls::default(),
            groups: vec![0; problem.robots.len()],
            commands: Vec::new(),
        };
        let best = Best::new(Replay::of(&problem, idle), Bound::of(&problem), Duration::ZERO);
        let mut bytes = Vec::new();
        let mut journal = Journal::new(&mut bytes);
        for number in 0..events {
            let entry = Entry {
                event: event(number),
                time: Duration::from_millis(number.into()),
                progress: f64::from(number) / f64::from(events),
                effort: Default::default(),
            };
            journal.write(&entry, &best).unwrap();
        }
        journal.finish().unwrap();
        String::from_utf8(bytes).unwrap()
    }

    #[test]
    fn a_long_journal_keeps_its_phases_and_sweeps_from_all_along() {
        let sweep = Event::Sweep { stage: 0.5, commands: 100, conflicts: 5, penalty: 0.5 };
        let text =
            journal_of(500_000, |at| if at % 1000 == 0 { Event::Anneal } else { sweep.clone() });
        assert!(text.len() < 10_000_000 && text.matches("\nanneal,").count() == 500);
        assert!(
            text.split("\nanneal,").skip(1).all(|round| round.matches("\nsweep,").count() > 100)
        );
    }

    #[test]
    fn not_even_countless_phases_fill_ten_megabytes() {
        assert!(journal_of(400_000, |_| Event::Anneal).len() < 10_000_000);
    }
}
