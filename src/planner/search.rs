//! The outer loop of the planner, which divides the time between `scheduling` and `anneal`.
//!
//! The search first rates the patterns, which are the shapes that schedules start from. Then it
//! plays *rounds*. A round improves the next pattern by hill climbing, and anneals the routes on
//! the schedule that the climb ends with. The number of rounds grows with the square root of the
//! time limit. By default, a board with few robots gets several rounds, and a crowded board gets
//! one.
//!
//! A long run plays the rounds twice. The first time is a short *opening*, so that a good answer is
//! in hand if the user stops the search early.
//!
//! Some boards may need a schedule that is much longer than the lower bound. There, some rounds
//! begin with a race between a short schedule and a long one, which is called *stretched*. `doors`
//! states that rule.
//!
//! In a maze, the time before and after the rounds goes into retries of the `fallback`.

use super::anneal::{Anneal, Failure};
use super::best::Source;
use super::budget::Limit;
use super::doors::{self, ScheduleKind};
use super::event::Event;
use super::fallback;
use super::model::schedule::Schedule;
use super::params::Params;
use super::scheduling::HillClimber;
use super::scheduling::rating::Rater;
use super::state::SearchState;
use crate::lanes::Backend;
use crate::problem::Problem;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

/// The length of a long run's opening, which is about that of a whole default run.
const OPENING_SECONDS: f64 = 1.8;
/// The largest share of a long run's limit that its opening may take.
const MOST_OPENING_SHARE: f64 = 0.25;
/// The rounds end after this many schedules in a row on which some robot has no route at all, as
/// happens in a maze. The count begins anew after the opening.
const MOST_UNROUTABLE: usize = 2;
/// The largest share of the limit that goes into completing the first answer before the rounds.
const MOST_RETRY_SHARE: f64 = 0.5;

/// What the command line tells the planner.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub limit: Limit,
    /// Whether this is a long run, which begins with a short search of its own.
    pub is_long: bool,
    /// The seed of all random numbers.
    pub seed: u64,
    /// The vector instructions to use. The answer does not depend on them.
    pub backend: Backend,
}

/// The outer loop on one problem, with the random numbers that all its parts draw from.
pub struct Search<'a> {
    problem: &'a Problem,
    params: &'a Params,
    settings: Settings,
    rng: Pcg64Mcg,
    /// The kind of schedule that won the last race, or `Short` before any race.
    winner: ScheduleKind,
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem, params: &'a Params, settings: Settings) -> Self {
        let rng = Pcg64Mcg::seed_from_u64(settings.seed);
        Self { problem, params, settings, rng, winner: ScheduleKind::Short }
    }

    /// Chooses the patterns and plays all rounds. The best answer is left in `state`.
    pub fn run(&mut self, state: &mut SearchState) {
        while state.best().replay.distance > 0 && !state.has_reached(MOST_RETRY_SHARE) {
            self.retry_fallback(state);
        }
        if state.has_reached(1.0) {
            return;
        }
        let seconds = self.settings.limit.estimated_seconds();
        let rater =
            Rater::new(self.problem, self.params, self.settings.backend, state.best().bound);
        let mut climber = HillClimber::new(rater, *self.params, self.problem.robots.len());
        let kept = self.rounds_in(seconds).round() as usize;
        climber.choose_patterns(kept, state);
        if self.settings.is_long {
            let opening = (OPENING_SECONDS / seconds).min(MOST_OPENING_SHARE);
            self.play_rounds(&mut climber, opening, state);
        }
        self.play_rounds(&mut climber, 1.0, state);
        while !state.has_reached(1.0) {
            self.retry_fallback(state);
        }
    }

    /// Offers an answer that moves the robots one at a time, in a fresh random order.
    fn retry_fallback(&mut self, state: &mut SearchState) {
        let replay = fallback::retry(self.problem, state.budget(), &mut self.rng);
        state.offer(replay, &Schedule::default(), Source::Fallback);
        state.note(Event::Fallback);
    }

    /// Prepares an anneal of the routes on `schedule`, without starting it.
    pub fn anneal(&mut self, schedule: Schedule) -> Anneal<'a> {
        Anneal::new(self.problem, self.params, self.settings.backend, schedule, &mut self.rng)
    }

    /// Plays rounds until the share `end` of the limit is spent. A round that ends early leaves its
    /// time to further rounds.
    fn play_rounds(&mut self, climber: &mut HillClimber, end: f64, state: &mut SearchState) {
        let share = end / self.rounds_in(end * self.settings.limit.estimated_seconds());
        let mut unroutable = 0;
        let mut rounds = 0;
        let climb_share = self.params.scout_share;
        while unroutable < MOST_UNROUTABLE && !state.has_reached(end) {
            let now = state.budget().progress();
            let until = if now + 1.5 * share > end { end } else { now + share };
            // Charging one iteration makes sure that this loop ends under a limit of iterations,
            // even if a round does no work.
            state.budget().spend(1);
            let schedule = match climber.has_stretched() && doors::is_race(rounds) {
                true => self.race(climber, until, state),
                false => climber.propose(self.winner, climb_share, until, &mut self.rng, state),
            };
            rounds += 1;
            let Some(schedule) = schedule else { continue };
            match self.anneal(schedule).run(until, state) {
                Ok(()) => unroutable = 0,
                Err(Failure::Unroutable) => unroutable += 1,
                Err(Failure::OutOfTime) => return,
            }
        }
    }

    /// Climbs from a short and from a stretched pattern, and returns the schedule that wins by the
    /// rule in `doors`. The round ends when the share `end` of the limit is spent. Returns `None`
    /// if both schedules are too long to beat the best answer.
    fn race(
        &mut self,
        climber: &mut HillClimber,
        end: f64,
        state: &mut SearchState,
    ) -> Option<Schedule> {
        let climbed = ScheduleKind::ALL.map(|kind| {
            let share = kind.climb_share(self.params.scout_share);
            climber.propose(kind, share, end, &mut self.rng, state)
        });
        self.winner = match &climbed {
            [Some(short), Some(stretched)] => doors::winner(|kind| {
                let until = state.budget().part_way_to(end, doors::TRIAL_SHARE);
                self.anneal([short, stretched][kind as usize].clone()).trial(kind, until, state)
            }),
            [Some(_), None] => ScheduleKind::Short,
            [None, Some(_)] => ScheduleKind::Stretched,
            [None, None] => self.winner,
        };
        climbed[self.winner as usize].clone()
    }

    /// Returns the number of rounds for a search of this length: the knob `rounds` times
    /// `√seconds`, and at least 1. It is not rounded, because the caller divides the time by it.
    fn rounds_in(&self, seconds: f64) -> f64 {
        (self.params.rounds * seconds.sqrt()).max(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::answer::Command;
    use crate::bound::Bound;
    use crate::grid::{Direction, Walls};
    use crate::planner::budget::Budget;
    use crate::planner::tests::settings;
    use crate::planner::{Entry, Event, Source, initial_state};
    use crate::testing::{boards, for_seeds};
    use std::time::Duration;

    #[test]
    fn the_rounds_after_a_race_take_its_winner_even_if_it_set_no_record() {
        for_seeds(1, |rng| {
            // In this packed block the short schedules, of about 36 commands, always jam.
            let block = || boards::block(10, 10, 10);
            let goals = boards::choose(block(), 100, rng);
            let problem = boards::problem(block().collect(), goals, Walls::default());
            let mut entries = Vec::<Entry>::new();
            let limit = Limit::Iterations(35_000);
            let budget = Budget::new(limit, &Duration::ZERO);
            let mut state = initial_state(&problem, budget, vec![&mut entries]);
            // This made-up record is longer than every schedule, and too short for any anneal.
            let mut record = state.best().replay.clone();
            record.answer.commands = vec![Command::Group(0, Direction::Down); 90];
            state.offer(record, &Schedule::default(), Source::Anneal);
            let params = Params { rounds: 5.0, scout_share: 0.01, ..Params::for_robots(100) };
            Search::new(&problem, &params, settings(limit)).run(&mut state);
            assert_eq!(state.best().replay.score(), 90);
            let is_stretched = |entry: &Entry| match &entry.event {
                Event::Climb { schedule, .. } => Some(schedule.commands() > 55),
                _ => None,
            };
            let climbs = Vec::from_iter(entries.iter().filter_map(is_stretched));
            assert_eq!(climbs[..3], [false, true, true]);
        });
    }

    /// Returns a climber with patterns of both kinds, and a state with a made-up record of this
    /// many commands.
    fn before_a_race<'a>(
        search: &Search<'a>,
        record: usize,
        entries: &'a mut Vec<Entry>,
    ) -> (HillClimber, SearchState<'a>) {
        let Search { problem, params, settings, .. } = *search;
        let budget = Budget::new(settings.limit, &Duration::ZERO);
        let mut state = initial_state(problem, budget, vec![entries]);
        let rater = Rater::new(problem, params, settings.backend, state.best().bound);
        let mut climber = HillClimber::new(rater, *params, problem.robots.len());
        climber.choose_patterns(1, &mut state);
        assert!(climber.has_stretched());
        let mut replay = state.best().replay.clone();
        replay.answer.commands = vec![Command::Group(0, Direction::Down); record];
        state.offer(replay, &Schedule::default(), Source::Anneal);
        (climber, state)
    }

    #[test]
    fn a_stretched_pattern_climbs_down_to_a_record_far_below_it() {
        for_seeds(1, |rng| {
            let problem = boards::scattered(70, boards::door(), rng);
            let params = Params::for_robots(70);
            let search = Search::new(&problem, &params, settings(Limit::Iterations(60_000)));
            let mut entries = Vec::new();
            let record = Bound::of(&problem).total() + 25;
            let (mut climber, mut state) = before_a_race(&search, record, &mut entries);
            assert!(climber.propose(ScheduleKind::Stretched, 1.0, 1.0, rng, &mut state).is_some());
            let is_far_above = |entry: &Entry| match &entry.event {
                Event::Pattern { schedule, .. } => schedule.commands() > record + 15,
                _ => false,
            };
            assert!(entries.iter().any(is_far_above));
        });
    }

    #[test]
    fn a_race_without_a_schedule_keeps_the_last_winner() {
        for_seeds(1, |rng| {
            let problem = boards::scattered(70, boards::door(), rng);
            let params = Params::for_robots(70);
            let mut search = Search::new(&problem, &params, settings(Limit::Iterations(5000)));
            let mut entries = Vec::new();
            let (mut climber, mut state) = before_a_race(&search, 1, &mut entries);
            for winner in ScheduleKind::ALL {
                search.winner = winner;
                assert_eq!(
                    (search.race(&mut climber, 1.0, &mut state), search.winner),
                    (None, winner)
                );
            }
        });
    }

    #[test]
    fn a_race_of_few_robots_leaves_half_of_its_round_to_the_anneal() {
        for_seeds(2, |rng| {
            let problem = boards::scattered(30, boards::comb(3), rng);
            let params = Params::for_robots(30);
            let mut search = Search::new(&problem, &params, settings(Limit::Iterations(30_000)));
            let mut entries = Vec::new();
            let (mut climber, mut state) = before_a_race(&search, 999, &mut entries);
            let halfway = state.budget().part_way_to(1.0, 0.5);
            assert!(search.race(&mut climber, 1.0, &mut state).is_some());
            assert!(state.budget().progress() <= halfway, "{}", state.budget().progress());
        });
    }
}
