//! The record of a search as CSV, written as it goes.

use crate::planner::{Best, Entry, Event, Watcher};
use std::io::{self, BufWriter, Write};
use std::time::Duration;

const HEADER: &str =
    "event,seconds,iterations,reroutes,best,stage,commands,conflicts,price,schedule,rating,bound\n";
/// Sweeps are left out while the file is larger than this, which holds all of a default run's,
const SWEEP_BYTES_AT_START: f64 = 1.5e6;
/// plus the spent share of this.
const SWEEP_BYTES_GAINED: f64 = 7e6;
/// From here on, all rows are.
const MOST_BYTES: usize = 9_900_000;
/// A reader of the file is at most so far behind.
const FLUSH_INTERVAL: Duration = Duration::from_millis(200);

pub struct Journal<W: Write> {
    file: BufWriter<W>,
    bytes: usize,
    last_flush: Duration,
    /// The first failure ends the writing, but not the search.
    result: io::Result<()>,
}

impl<W: Write> Journal<W> {
    pub fn new(file: W) -> Self {
        let mut file = BufWriter::new(file);
        let result = file.write_all(HEADER.as_bytes());
        Self { file, bytes: HEADER.len(), last_flush: Duration::ZERO, result }
    }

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

fn row(Entry { event, time, effort, .. }: &Entry, best: &Best) -> Option<String> {
    let none = || ",,,,,".to_owned();
    let (name, details) = match event {
        Event::Rating => return None,
        Event::LastResort => ("last resort", none()),
        Event::Pattern { schedule, rating } | Event::Scout { schedule, rating } => {
            let name = if matches!(event, Event::Scout { .. }) { "scout" } else { "pattern" };
            (name, format!(",{},,,{schedule},{rating:.2}", schedule.commands()))
        }
        Event::Patterns => ("patterns", none()),
        Event::Sweep { stage, commands, conflicts, price } => {
            ("sweep", format!("{stage:.4},{commands},{conflicts},{price:.4},,"))
        }
        Event::Mending => ("mending", none()),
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
        let sweep = Event::Sweep { stage: 0.5, commands: 100, conflicts: 5, price: 0.5 };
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
