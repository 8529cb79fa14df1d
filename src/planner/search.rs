//! The phases of the search: patterns, and then rounds of a climb and an anneal.

use super::anneal::{Anneal, Failure};
use super::choice::rating::Rater;
use super::choice::{Choice, Scout, Start};
use super::ledger::Ledger;
use super::model::schedule::Schedule;
use super::params::Params;
use crate::lanes::Backend;
use crate::problem::Problem;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

/// A limit of 3 s or more opens with a search of its own, so that it is safe to stop. The planner
/// gets a little less than the user gives.
const LONG_SECONDS: f64 = 2.9945;
const OPENING_SECONDS: f64 = 1.8;
const MOST_OPENING_SHARE: f64 = 0.25;
/// After so many schedules in a row that leave a robot with no route, the search gives up.
const MOST_UNROUTABLE: usize = 2;
/// If there are two kinds of start, one round in so many is a contest between them.
const CONTEST_GAP: usize = 3;
/// A contest's climbs get these parts of the usual time: a stretched pattern has more to trim.
const CLIMB_PARTS: [(Start, f64); 2] = [(Start::Short, 0.8), (Start::Stretched, 1.0)];
/// The most of a round's remaining time that a trial may take.
const TRIAL_SHARE: f64 = 0.14;
/// The commands that a trial counts for a conflict. A longer schedule has more room to clear one.
const CONFLICT_WORTH: [usize; 2] = [3, 2];

pub struct Search<'a> {
    problem: &'a Problem,
    params: &'a Params,
    backend: Backend,
    rng: Pcg64Mcg,
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem, params: &'a Params, backend: Backend, seed: u64) -> Self {
        Self { problem, params, backend, rng: Pcg64Mcg::seed_from_u64(seed) }
    }

    pub fn run(&mut self, ledger: &mut Ledger) {
        if ledger.has_reached(1.0) {
            return;
        }
        let seconds = ledger.budget().estimated_seconds();
        let rater = Rater::new(self.problem, self.params, self.backend, ledger.best().bound);
        let mut scout = Scout::new(rater, self.problem.robots.len());
        let kept = self.rounds_in(seconds).round() as usize;
        scout.choose_patterns(kept, ledger);
        if seconds > LONG_SECONDS {
            let opening = (OPENING_SECONDS / seconds).min(MOST_OPENING_SHARE);
            self.play_rounds(&mut scout, opening, ledger);
        }
        self.play_rounds(&mut scout, 1.0, ledger);
    }

    pub fn anneal(&mut self, schedule: Schedule) -> Anneal<'a> {
        Anneal::new(self.problem, self.params, self.backend, schedule, &mut self.rng)
    }

    /// Until the progress reaches `end`. A round that ends early leaves its time to more.
    fn play_rounds(&mut self, scout: &mut Scout, end: f64, ledger: &mut Ledger) {
        let share = end / self.rounds_in(end * ledger.budget().estimated_seconds());
        let (mut unroutable, mut favourite, mut rounds) = (0, Start::Short, 0);
        let scouting = self.params.scout_share;
        while unroutable < MOST_UNROUTABLE && !ledger.has_reached(end) {
            let (now, record) = (ledger.budget().progress(), ledger.best().replay.score());
            let until = if now + 1.5 * share > end { end } else { now + share };
            // Even a round with no time must use up some of a limit of iterations.
            ledger.budget().spend(1);
            let choice = match scout.has_stretched() && rounds % CONTEST_GAP == 0 {
                true => self.contest(scout, until, ledger),
                false => scout.propose(favourite, scouting, until, &mut self.rng, ledger),
            };
            rounds += 1;
            let Some((kind, schedule)) = choice else { continue };
            match self.anneal(schedule).run(until, ledger) {
                Ok(()) => unroutable = 0,
                Err(Failure::Unroutable) => unroutable += 1,
                Err(Failure::OutOfTime) => return,
            }
            if ledger.best().replay.score() < record {
                favourite = kind;
            }
        }
    }

    /// The rating cannot tell whether a stretch has paid, but a short anneal can.
    fn contest(&mut self, scout: &mut Scout, end: f64, ledger: &mut Ledger) -> Option<Choice> {
        let peaks = CLIMB_PARTS.map(|(kind, part)| {
            scout.propose(kind, part * self.params.scout_share, end, &mut self.rng, ledger)
        });
        let [Some(short), Some(long)] = peaks else { return peaks.into_iter().flatten().next() };
        let mut trial = |(kind, schedule): &Choice| {
            let until = ledger.budget().part_way_to(end, TRIAL_SHARE);
            self.anneal(schedule.clone()).trial(CONFLICT_WORTH[*kind as usize], until, ledger)
        };
        let short_wins = trial(&short).is_some_and(|own| trial(&long).is_none_or(|it| own <= it));
        Some(if short_wins { short } else { long })
    }

    /// At least one. More time buys both more rounds and longer ones.
    fn rounds_in(&self, seconds: f64) -> f64 {
        (self.params.rounds * seconds.sqrt()).max(1.0)
    }
}
