//! The phases of the search: patterns, and then rounds of a climb and an anneal.

use super::anneal::{Anneal, Failure};
use super::choice::Scout;
use super::choice::rating::Rater;
use super::doors::{self, ScheduleKind};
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
        let (mut unroutable, mut favourite, mut rounds) = (0, ScheduleKind::Short, 0);
        let scouting = self.params.scout_share;
        while unroutable < MOST_UNROUTABLE && !ledger.has_reached(end) {
            let (now, record) = (ledger.budget().progress(), ledger.best().replay.score());
            let until = if now + 1.5 * share > end { end } else { now + share };
            // Even a round with no time must use up some of a limit of iterations.
            ledger.budget().spend(1);
            let choice = match scout.has_stretched() && doors::is_race(rounds) {
                true => self.contest(scout, until, ledger),
                false => scout
                    .propose(favourite, scouting, until, &mut self.rng, ledger)
                    .map(|it| (favourite, it)),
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
    fn contest(
        &mut self,
        scout: &mut Scout,
        end: f64,
        ledger: &mut Ledger,
    ) -> Option<(ScheduleKind, Schedule)> {
        let peaks = ScheduleKind::ALL.map(|kind| {
            let share = kind.climb_share() * self.params.scout_share;
            scout.propose(kind, share, end, &mut self.rng, ledger)
        });
        let winner = match &peaks {
            [Some(short), Some(stretched)] => doors::winner(|kind| {
                let until = ledger.budget().part_way_to(end, doors::TRIAL_SHARE);
                self.anneal([short, stretched][kind as usize].clone()).trial(kind, until, ledger)
            }),
            [Some(_), None] => ScheduleKind::Short,
            [None, _] => ScheduleKind::Stretched,
        };
        Some((winner, peaks[winner as usize].clone()?))
    }

    /// At least one. More time buys both more rounds and longer ones.
    fn rounds_in(&self, seconds: f64) -> f64 {
        (self.params.rounds * seconds.sqrt()).max(1.0)
    }
}
