//! The rule that chooses between a short schedule and a stretched one.
//!
//! On most boards the best schedule is about as long as the lower bound. But where a crowd must
//! pass a *door*, which is a narrow gap between given walls, or stands tightly packed, such a
//! *short* schedule can score more than twice as much as a longer, *stretched* one. The rating is
//! too hopeful on those boards to judge a length, and hill climbing can trim a long schedule but
//! seldom lengthens a short one enough. So this rule decides:
//!
//! 1. **Whether to stretch.** The [cautious rating](#the-cautious-rating) of the best short
//!    pattern, less its group commands, is a rough count of the individual steps to expect. The
//!    thresholds below were set by experiment on that count, and must be checked when that rating
//!    changes. Ordinary conflicts grow with the pairs of robots, so divide it by `max(K, 60)² / 2`,
//!    where `K` is the number of robots. If the quotient `q` is above 0.02, the search also keeps
//!    stretched patterns. That happens on about 3% of the official boards. The threshold is low on
//!    purpose: a needless stretch costs about 0.5% of the score, and a missed one near the
//!    threshold up to 40%.
//! 2. **By how much.** A stretched pattern is 1.2 times as long as a short one, or has
//!    `210 · (q / 0.025 − 1)` more commands if that is longer. It is at most 2.2 times as long, and
//!    never longer than 175 commands. If that leaves less than 1.2 times, nothing is stretched.
//!    Short patterns are as long as the lower bound, so that happens if the bound is above 145.
//! 3. **The race.** If there are stretched patterns, the first round and every third one after it
//!    is a *race*. It climbs once from each kind of pattern, the short one for 0.8 of the other's
//!    time. Together the two climbs take less than a third of the round. A climb considers a
//!    changed schedule if it is short enough to beat the best answer, or at least shorter than
//!    before. So a stretched pattern can work its way down from far above the best score. If only
//!    one climb ends short enough to beat the best answer, its kind wins at once. If neither does,
//!    the winner of the last race stays, or the short kind if there was none.
//! 4. **The trials.** Otherwise the short schedule gets a *trial*: an anneal of 160 sweeps at a
//!    fixed temperature and an evenly rising base penalty, in at most 14% of the time that the
//!    round has left. A trial's result is the least value of `commands + cost · conflicts` after
//!    any sweep, where a conflict costs 3 on a short schedule and 2 on a stretched one. A sweep
//!    that leaves more than 0.7 conflicts a robot is *jammed* and does not count, because two
//!    jammed states differ only by luck. So a trial has no result if it stays jammed or has no
//!    time.
//! 5. **The winner.** If the short schedule's trial has no result, the stretched schedule wins
//!    without a trial of its own. Otherwise it gets one, and must have a lower result to win. The
//!    winner is annealed from the beginning for the rest of the round, which is at least half.
//! 6. **Between races.** The other rounds take the kind that won the last race, whether or not its
//!    anneal improved the best answer.
//!
//! # The cautious rating
//!
//! The usual rating is fitted to boards that do not jam. In a packed crowd its belief propagation
//! oscillates. Its third pass and its low `stop_cost` and `tangle_cost` then favour schedules that
//! score several times worse. The *cautious* rating makes two passes, abandons a schedule sooner,
//! and has higher values for those two weights. Its climbs draw no extra small changes. Up to 30
//! robots, the two ratings are the same.
//!
//! On every board, the cautious rating ranks the short patterns for step 1. If `q` is above 0.02,
//! it also serves the rest of the search. Otherwise the usual rating ranks the patterns again, and
//! guides the climbs.
//!
//! This file holds the numbers and the decisions, and reads no clock. `search` runs the races, and
//! `anneal` the trials. A change that helps one board easily harms another, so try it on boards
//! with few robots and with many.

/// With more expected steps than this for each pair of robots, patterns are stretched.
const STRETCH_THRESHOLD: f64 = 0.02;
/// A stretched pattern gains `EXTRA_COMMANDS · (steps a pair / GROWTH_THRESHOLD − 1)` commands. So
/// between [`STRETCH_THRESHOLD`] and this value, it gets just [`LEAST_STRETCH`].
const GROWTH_THRESHOLD: f64 = 0.025;
/// The commands that a pattern gains at twice [`GROWTH_THRESHOLD`].
const EXTRA_COMMANDS: f64 = 210.0;
const LEAST_STRETCH: f64 = 1.2;
const MOST_STRETCH: f64 = 2.2;
/// No stretch makes a schedule longer than this many commands. The runs of a longer schedule would
/// cross the whole board, and its anneal would have time for few sweeps.
const MOST_COMMANDS: f64 = 175.0;
/// In the count of pairs, a board with fewer robots counts as having this many. Otherwise a few
/// steps among few pairs would ask for a stretch. Such steps are mostly ways round given walls, and
/// hill climbing soon adds the runs that replace them.
const FEWEST_ROBOTS: usize = 60;

/// The number of rounds from one race to the next.
const RACE_INTERVAL: usize = 3;
/// The largest share of a round's remaining time that one climb of a race may take. Two climbs and
/// two trials then leave half of the round to the winner's anneal.
const MOST_CLIMB_SHARE: f64 = 0.19;
/// The largest share of a round's remaining time that one trial may take.
pub const TRIAL_SHARE: f64 = 0.14;
/// The length of a trial, unless [`TRIAL_SHARE`] ends it first. It is counted in sweeps and not in
/// time, so that a trial on an easy board, where sweeps are quick, ends early.
pub const TRIAL_SWEEPS: u32 = 160;
/// The stage of cooling at which a trial stays, on the scale from 0 (hot) to 1 (cold).
pub const TRIAL_STAGE: f64 = 0.4;
/// The base penalty, in commands, at the end of a trial.
pub const TRIAL_PRESSURE: f64 = 0.7;
/// With more conflicts than this for each robot, the routes are jammed.
const JAMMED: f64 = 0.7;

/// Whether a schedule descends from a pattern as long as the lower bound, or from a longer one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScheduleKind {
    Short,
    Stretched,
}

impl ScheduleKind {
    pub const ALL: [Self; 2] = [Self::Short, Self::Stretched];

    /// Returns the share of the round's remaining time that this kind's climb gets in a race, if
    /// the climb of another round gets the share `usual`. A stretched pattern gets more, because it
    /// has more to trim.
    pub fn climb_share(self, usual: f64) -> f64 {
        usual.min(MOST_CLIMB_SHARE) * if self == Self::Short { 0.8 } else { 1.0 }
    }

    /// Returns the value of the routes after one sweep of a trial, or `None` if they are jammed.
    /// A conflict counts less on a stretched schedule, which has more room to clear it.
    pub fn trial_cost(self, commands: usize, conflicts: usize, robots: usize) -> Option<usize> {
        let conflict_cost = if self == Self::Short { 3 } else { 2 };
        (conflicts as f64 <= JAMMED * robots as f64).then_some(commands + conflict_cost * conflicts)
    }
}

/// Returns the individual steps to expect for each pair of robots, which is `q` in this module's
/// header. `commands` and `rating` are the length and the cautious rating of the best short pattern.
fn steps_for_each_pair(commands: f64, rating: f64, robots: usize) -> f64 {
    (rating - commands) / (robots.max(FEWEST_ROBOTS).pow(2) as f64 / 2.0)
}

/// Returns whether the board may jam, so that its whole search uses the cautious rating. The
/// arguments are those of [`steps_for_each_pair`].
pub fn may_jam(commands: f64, rating: f64, robots: usize) -> bool {
    steps_for_each_pair(commands, rating, robots) > STRETCH_THRESHOLD
}

/// Returns the factor by which to stretch the patterns, or `None` if they need no stretch. The
/// arguments are those of [`steps_for_each_pair`].
pub fn stretch(commands: f64, rating: f64, robots: usize) -> Option<f64> {
    let steps = steps_for_each_pair(commands, rating, robots);
    let wanted = 1.0 + EXTRA_COMMANDS * (steps / GROWTH_THRESHOLD - 1.0) / commands.max(1.0);
    let stretch = wanted.clamp(LEAST_STRETCH, MOST_STRETCH).min(MOST_COMMANDS / commands);
    (steps > STRETCH_THRESHOLD && stretch >= LEAST_STRETCH).then_some(stretch)
}

/// Returns whether a round, counted from 0, is a race on a board that has stretched patterns.
pub fn is_race(round: usize) -> bool {
    round.is_multiple_of(RACE_INTERVAL)
}

/// Returns the winner of a race. `trial` runs the trial of one kind and returns its result, which
/// is `None` if the routes stayed jammed or no time was left.
pub fn winner(mut trial: impl FnMut(ScheduleKind) -> Option<usize>) -> ScheduleKind {
    let short_wins = trial(ScheduleKind::Short)
        .is_some_and(|short| trial(ScheduleKind::Stretched).is_none_or(|other| short <= other));
    if short_wins { ScheduleKind::Short } else { ScheduleKind::Stretched }
}

#[cfg(test)]
mod tests {
    use super::ScheduleKind::{Short, Stretched};
    use super::*;

    /// Runs a race of 100 robots whose trials pass through these commands and conflicts, a pair for
    /// each sweep. Returns the winner, and the kinds that got a trial.
    fn race(sweeps: [&[(usize, usize)]; 2]) -> (ScheduleKind, Vec<ScheduleKind>) {
        let mut tried = Vec::new();
        let winner = winner(|kind| {
            tried.push(kind);
            let cost = |&(commands, conflicts): &_| kind.trial_cost(commands, conflicts, 100);
            sweeps[kind as usize].iter().filter_map(cost).min()
        });
        (winner, tried)
    }

    #[test]
    fn the_lower_result_wins_and_a_tie_goes_to_the_short_schedule() {
        let both = vec![Short, Stretched];
        // The short schedule's result is 120 + 3 × 20 = 180.
        assert_eq!(race([&[(120, 20)], &[(161, 10)]]), (Short, both.clone()));
        assert_eq!(race([&[(120, 20)], &[(160, 10)]]), (Short, both.clone()));
        assert_eq!(race([&[(120, 20)], &[(159, 10)]]), (Stretched, both));
    }

    #[test]
    fn a_jammed_short_schedule_loses_before_the_stretched_one_is_tried() {
        assert_eq!(race([&[(100, 71)], &[(900, 0)]]), (Stretched, vec![Short]));
        assert_eq!(race([&[(100, 71)], &[(100, 71)]]), (Stretched, vec![Short]));
        assert_eq!(race([&[(100, 70)], &[(900, 0)]]), (Short, vec![Short, Stretched]));
    }

    #[test]
    fn a_jammed_stretched_schedule_loses_to_any_result() {
        assert_eq!(race([&[(900, 70)], &[(100, 71)]]), (Short, vec![Short, Stretched]));
    }

    #[test]
    fn a_trial_without_time_for_a_sweep_counts_as_jammed() {
        assert_eq!(race([&[], &[]]), (Stretched, vec![Short]));
        assert_eq!(race([&[(900, 70)], &[]]), (Short, vec![Short, Stretched]));
    }

    #[test]
    fn the_stretch_grows_with_the_steps_for_each_pair_of_robots() {
        // 100 robots count as 5000 pairs.
        let stretched = |commands: f64, steps: f64| {
            stretch(commands, commands + steps, 100).map(|factor| (factor * commands).round())
        };
        let lengths = [100.0, 101.0, 150.0, 999.0].map(|steps| stretched(100.0, steps));
        assert_eq!(lengths, [None, Some(120.0), Some(142.0), Some(175.0)]);
        assert_eq!(stretched(50.0, 999.0), Some(110.0));
        assert_eq!([145.0, 146.0].map(|length| stretched(length, 999.0)), [Some(175.0), None]);
    }

    #[test]
    fn a_board_may_jam_even_if_it_is_too_long_to_stretch() {
        assert_eq!([250.0, 251.0].map(|rating| may_jam(150.0, rating, 100)), [false, true]);
        assert_eq!(stretch(150.0, 251.0, 100), None);
    }

    #[test]
    fn few_robots_count_as_sixty() {
        let factors = [136.0, 137.0].map(|rating| stretch(100.0, rating, 10));
        assert_eq!(factors, [None, Some(1.2)]);
    }

    #[test]
    fn every_third_round_is_a_race() {
        assert_eq!(Vec::from_iter((0..8).filter(|&round| is_race(round))), [0, 3, 6]);
    }
}
