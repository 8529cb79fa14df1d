//! A record of the search, for `--journal`. It displays as CSV.

use super::budget::Effort;
use super::model::schedule::Schedule;
use std::fmt;
use std::time::Duration;

const HEADER: &str =
    "event,seconds,iterations,reroutes,best,stage,commands,conflicts,price,schedule";

#[derive(Default)]
pub struct Journal(pub Vec<Entry>);

/// Something that has just ended, and how the search stood then.
pub struct Entry {
    pub event: Event,
    pub time: Duration,
    pub effort: Effort,
    pub best_score: usize,
}

pub enum Event {
    LastResort,
    Patterns,
    Scout(Schedule),
    Sweep { stage: f64, commands: usize, conflicts: usize, price: f64 },
    Mending,
    Anneal,
}

impl fmt::Display for Journal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{HEADER}")?;
        for Entry { event, time, effort, best_score } in &self.0 {
            let (name, details) = match event {
                Event::LastResort => ("last resort", ",,,,".into()),
                Event::Patterns => ("patterns", ",,,,".into()),
                Event::Scout(schedule) => {
                    ("scout", format!(",{},,,{schedule}", schedule.commands()))
                }
                Event::Sweep { stage, commands, conflicts, price } => {
                    ("sweep", format!("{stage:.4},{commands},{conflicts},{price:.4},"))
                }
                Event::Mending => ("mending", ",,,,".into()),
                Event::Anneal => ("anneal", ",,,,".into()),
            };
            let (seconds, Effort { iterations, reroutes, .. }) = (time.as_secs_f64(), effort);
            writeln!(out, "{name},{seconds:.6},{iterations},{reroutes},{best_score},{details}")?;
        }
        Ok(())
    }
}
