//! The neighbourhood of the hill climbing: small random changes to a schedule. Most of them keep
//! the number of commands in each direction, because a good schedule has about as many as the lower
//! bound.

use crate::bound::Bound;
use crate::grid::Direction;
use crate::planner::model::run::Run;
use crate::planner::model::schedule::{MOST_RUNS, Schedule};
use rand::Rng;
use rand::seq::IteratorRandom;

/// The most commands by which a variation may fall below the lower bound in one direction.
/// Individual steps must make up for them.
pub const MOST_SHORTFALL: usize = 6;

/// Returns the schedule `old` with one random change. Returns `None` if that had no effect, made
/// too many runs, or left too few commands in some direction. `extra` is the knob `small_changes`,
/// which makes the small changes more likely.
pub fn varied(old: &Schedule, bound: Bound, extra: f64, rng: &mut impl Rng) -> Option<Schedule> {
    let mut runs = old.runs().to_vec();
    let place = (0..runs.len()).choose(rng)?;
    let Run { direction, length } = runs[place];
    let amount = [1, 1, 1, 2, 2, 3, 5][rng.random_range(0..7)].min(length);
    let other_going = |direction, runs: &[Run], rng: &mut _| {
        (0..runs.len())
            .filter(|&other| other != place && runs[other].direction == direction)
            .choose(rng)
    };
    let end = if rng.random() { 0 } else { runs.len() };
    // Every draw of 20 or more gives a small change: a fifth of them shorten a run by one command,
    // and the others reach the last arm, which moves commands to another run.
    match rng.random_range(0..20 + (20.0 * extra) as i32) {
        0..2 => runs[place].length += 1,
        2..4 => runs[place].length -= 1,
        kind @ 20.. if kind % 5 == 0 => runs[place].length -= 1,
        // Lengthen or shorten a detour: a run, and another that goes the opposite way.
        4..7 => {
            let back = other_going(direction.opposite(), &runs, rng)?;
            let change = if rng.random() { usize::saturating_add } else { usize::saturating_sub };
            for run in [place, back] {
                runs[run].length = change(runs[run].length, amount);
            }
        }
        // Move some commands into a new first or last run.
        7..9 => {
            runs[place].length -= amount;
            runs.insert(end, Run { direction, length: amount });
        }
        // Move some commands into a new run that splits a run of the other axis.
        9 => {
            let host = (0..runs.len())
                .filter(|&host| runs[host].direction.axis() != direction.axis())
                .choose(rng)?;
            let tail = Run { length: rng.random_range(0..runs[host].length), ..runs[host] };
            runs[place].length -= amount;
            runs[host].length -= tail.length;
            runs.splice(host + 1..host + 1, [Run { direction, length: amount }, tail]);
        }
        // Swap two runs that go opposite ways.
        10 => {
            let other = other_going(direction.opposite(), &runs, rng)?;
            runs.swap(place, other);
        }
        // Move some or all commands to another run of the same direction.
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
            < bound.towards(direction).saturating_sub(MOST_SHORTFALL).min(old.towards(direction))
    };
    let is_useless =
        new == *old || new.runs().len() > MOST_RUNS || Direction::ALL.into_iter().any(falls_short);
    (!is_useless).then_some(new)
}
