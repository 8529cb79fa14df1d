//! The small changes that the scout tries on a schedule.

use crate::bound::Bound;
use crate::grid::Direction;
use crate::planner::model::run::Run;
use crate::planner::model::schedule::{MOST_RUNS, Schedule};
use rand::Rng;
use rand::seq::IteratorRandom;

/// A schedule leaves at most so many of the bound's commands in one direction to individual steps.
pub const MOST_SHORTFALL: usize = 6;

/// `None` if the change came to nothing, or is not worth a rating.
pub fn varied(schedule: &Schedule, bound: Bound, rng: &mut impl Rng) -> Option<Schedule> {
    let mut runs = schedule.runs().to_vec();
    let place = (0..runs.len()).choose(rng)?;
    let Run { direction, length } = runs[place];
    let amount = [1, 1, 1, 2, 2, 3, 5][rng.random_range(0..7)].min(length);
    let other_going = |direction, runs: &[Run], rng: &mut _| {
        (0..runs.len())
            .filter(|&other| other != place && runs[other].direction == direction)
            .choose(rng)
    };
    let end = if rng.random() { 0 } else { runs.len() };
    match rng.random_range(0..20) {
        0..2 => runs[place].length += 1,
        2..4 => runs[place].length -= 1,
        // A longer or a shorter detour.
        4..7 => {
            let back = other_going(direction.opposite(), &runs, rng)?;
            let change = if rng.random() { usize::saturating_add } else { usize::saturating_sub };
            for run in [place, back] {
                runs[run].length = change(runs[run].length, amount);
            }
        }
        // A new run at either end.
        7..9 => {
            runs[place].length -= amount;
            runs.insert(end, Run { direction, length: amount });
        }
        // A new run within one across.
        9 => {
            let host = (0..runs.len())
                .filter(|&host| runs[host].direction.axis() != direction.axis())
                .choose(rng)?;
            let tail = Run { length: rng.random_range(0..runs[host].length), ..runs[host] };
            runs[place].length -= amount;
            runs[host].length -= tail.length;
            runs.splice(host + 1..host + 1, [Run { direction, length: amount }, tail]);
        }
        // Two runs of one axis change places.
        10 => {
            let other = other_going(direction.opposite(), &runs, rng)?;
            runs.swap(place, other);
        }
        // Mostly a transfer, which keeps the total that the bound asks for.
        kind => {
            let other = other_going(direction, &runs, rng)?;
            let amount = if kind == 11 { length } else { amount };
            runs[place].length -= amount;
            runs[other].length += amount;
        }
    }
    let new = Schedule::new(runs);
    let falls_short = |direction| {
        new.towards(direction)
            < bound
                .towards(direction)
                .saturating_sub(MOST_SHORTFALL)
                .min(schedule.towards(direction))
    };
    let is_useless = new == *schedule
        || new.runs().len() > MOST_RUNS
        || Direction::ALL.into_iter().any(falls_short);
    (!is_useless).then_some(new)
}
