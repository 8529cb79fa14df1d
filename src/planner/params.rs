//! The *knobs*: the numbers of the search that were found by tuning. Each has three values, for
//! few, some and many robots. `tools/tune.py` searches for better values and rewrites the table
//! below. Numbers that need no search are constants beside their code.
//!
//! A knob's name is also that of its `WALLPLAN_` variable in the tuning build, so it never changes.
//! Where a name is not the word that the code uses, the knob's comment says what it stands for.

use std::ops::RangeInclusive;

/// The numbers of robots that a knob's three values are for. Between two of them the value changes
/// geometrically, or in a straight line if it reaches 0 on the way. Outside them it stays constant.
const ROBOTS: [f64; 3] = [30.0, 65.0, 90.0];
/// The value of `margin` and of `pattern_margin` in the cautious rating.
const CAUTIOUS_MARGIN: f64 = 2.7;

/// Defines [`Params`] from a table. A row is `name: [few, some, many] / divisor, least..=most;`,
/// where the divisor may be left out. The range is that within which the tuner searches, and
/// applies to the numbers in the brackets.
macro_rules! params {
    ($($(#[$doc:meta])* $name:ident: $values:tt $(/ $parts:literal)?, $range:expr;)*) => {
        /// The value of every knob for one number of robots. Costs, penalties and temperatures are
        /// in commands. A `WALLPLAN_` variable replaces the numbers in the table's brackets, before
        /// any division.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct Params {
            $($(#[$doc])* pub $name: f64,)*
        }

        impl Params {
            /// Returns the knobs for this many robots, after passing each row of the table through
            /// `replace`. That closure gets the knob's name, three values and range, and returns
            /// the values to use.
            #[allow(clippy::approx_constant, reason = "a tuned value may happen to be 3.14")]
            pub fn replacing(robots: usize, mut replace: impl FnMut(&'static str, [f64; 3], RangeInclusive<f64>) -> [f64; 3]) -> Self {
                $(debug_assert!($values.iter().all(|value| $range.contains(value)));)*
                Self {
                    $($name: value(replace(stringify!($name), $values, $range), robots) $(/ f64::from($parts))?,)*
                }
            }
        }
    };
}

params! {
    /// The number of rounds, each a hill climb and an anneal, in a search of one second. The number
    /// grows with the square root of the time.
    rounds: [6.0, 0.5, 0.2], 0.0..=50.0;
    /// The share of a round's time that goes to hill climbing over schedules.
    scout_share: [0.6, 0.18, 0.17], 0.0..=1.0;
    /// How far a half-finished rating may fall behind that of the climb's present schedule before
    /// it is abandoned, in units of free energy. The later robots can still make up about this much.
    margin: [2.7, 5.0, 5.0], 0.5..=50.0;
    /// Takes the place of `margin` when a pattern is rated against the best patterns so far. It is
    /// wider, because two patterns differ more in which robots they suit.
    pattern_margin: [2.7, 16.0, 16.0], 0.5..=50.0;
    /// How many small changes to the schedule a climb tries for each change of any kind. A small
    /// change takes one command off a run, or moves a few to another run. In a crowd, these gain
    /// most for their time.
    small_changes: [0.0, 1.0, 1.0], 0.0..=5.0;
    /// The most passes that a rating makes over the robots. It is rounded, and at least 2.
    passes: [2.0, 3.0, 3.0], 2.0..=6.0;

    /// The rating counts routes, and a route counts less for each added wall that it needs, because
    /// other robots may want to cross there. This is the first guess at that factor.
    wall_odds: [0.16, 0.237, 0.21], 0.01..=1.0;
    /// The rating counts routes, and a route counts less for each edge that it crosses, because
    /// other robots may want a wall there. This is the first guess at that factor.
    edge_odds: [0.97, 0.897, 0.878], 0.5..=1.0;
    /// How much a schedule's rating rises if all routes of some robot need one more individual
    /// step. The router does not use this knob.
    step_cost: [0.31, 0.76, 0.725], 0.1..=2.0;
    /// The coefficient of the free energy, `−ln Z`, in a schedule's rating.
    scarcity_cost: [0.058, 0.18, 0.175], 0.01..=1.0;
    /// What each expected need for an added wall adds to a rating.
    stop_cost: [0.055, 0.007, 0.005], -0.1..=1.0;
    /// What each expected conflict of a route with its own wall adds to a rating.
    tangle_cost: [0.061, 0.13, 0.12], 0.0..=1.0;
    /// What each step that a robot needs even when alone adds to a rating.
    solo_cost: [1.0, 0.0, 0.0], 0.0..=2.0;
    /// Takes the place of `stop_cost` in the cautious rating, which `doors` describes.
    cautious_stop_cost: [0.055, 0.04, 0.04], 0.0..=1.0;
    /// Takes the place of `tangle_cost` in the cautious rating.
    cautious_tangle_cost: [0.061, 0.16, 0.2], 0.0..=1.0;

    /// The scale of the noise on the routes' costs at the start of an anneal.
    temperature_hot: [1.3, 5.5, 7.3] / 64, 0.1..=30.0;
    /// The scale of the noise on the routes' costs at the end of an anneal.
    temperature_cold: [0.3, 0.85, 1.6] / 64, 0.1..=30.0;
    /// The number of conflicts for each robot that an anneal aims for at its start.
    target_hot: [0.73, 1.5, 1.75], 0.0..=5.0;
    /// The number of conflicts, for all robots together, that an anneal aims for at its end.
    target_cold: [0.8, 2.0, 5.0], 0.0..=20.0;
    /// The exponent of the curve along which the target for the conflicts falls. At 1 it is a
    /// straight line, and a higher value makes it fall sooner.
    target_power: [1.5, 1.85, 1.75], 0.5..=5.0;
    /// The last share of the cooling, during which the target stays at `target_cold`.
    tail: [0.11, 0.2, 0.2], 0.0..=0.5;
    /// The base penalty for a conflict on an edge at the start of an anneal.
    first_pressure: [24.0, 8.65, 6.94] / 64, 1.0..=64.0;
    /// How fast the base penalty reacts when the number of conflicts misses its target.
    gain: [6.5, 4.96, 8.0], 0.5..=50.0;
    /// What one sweep adds to the penalty of a present conflict at the start of an anneal, if the
    /// base penalty is at its usual 0.3 commands.
    rise_hot: [6.2, 5.5, 5.3] / 64, 0.1..=64.0;
    /// What one sweep adds to the penalty of a present conflict at the end of an anneal, if the
    /// base penalty is at its usual 0.3 commands.
    rise_cold: [14.0, 8.5, 5.5] / 64, 0.1..=64.0;
    /// The share of a penalty's excess over the base that one sweep takes off, at the start of an
    /// anneal.
    decay_hot: [0.72, 15.0, 29.0] / 256, 0.1..=128.0;
    /// The share of a penalty's excess over the base that one sweep takes off, at the end of an
    /// anneal.
    decay_cold: [11.0, 5.5, 4.5] / 256, 0.1..=128.0;
    /// The base and the rise of the penalties for sharing a cell, as a multiple of those for edges.
    claim_factor: [0.83, 1.4, 1.7], 0.25..=4.0;
    /// The rise of the penalty on a hop that is in conflict, as a multiple of the rise for a cell.
    toll_share: [0.6, 1.2, 1.2], 0.0..=4.0;

    /// The share of its candidate robots that a sweep visits, the most urgent first.
    focus: [1.0, 0.75, 0.6], 0.05..=1.0;
    /// The chance that a sweep leaves out a robot that pays no penalty and takes no individual
    /// step.
    skip: [0.92, 0.85, 0.87], 0.0..=1.0;
    /// The chance that a sweep leaves out a robot that pays no penalty but takes individual steps.
    skip_walker: [0.24, 0.55, 0.74], 0.0..=1.0;
    /// The share of the visits that only choose among the robot's earlier routes, once the anneal
    /// is cool.
    recall_share: [0.6, 0.6, 0.6], 0.0..=0.9;
    /// Loosens a reroute's limit on individual steps. The new route may have `floor(p + slack)`
    /// more steps than the old one, where `p` is the penalties that the old route pays, in
    /// commands. So a robot can always trade its conflicts for steps of the same cost, and the
    /// slack also admits a route with a step more that wins by its noise.
    slack: [79.0, 30.0, 40.0] / 64, 0.0..=400.0;
    /// The chance that a reroute considers each straight line of individual steps that a robot
    /// could walk between two runs.
    walk_chance: [1.0, 0.5, 0.31], 0.05..=1.0;
    /// The chance that a reroute considers hops in each run in which the old route has none.
    hop_chance: [1.0, 0.42, 0.38], 0.05..=1.0;
    /// How many hidden costs, such as a route crossing its own wall, the router's traceback may try
    /// to avoid.
    patience: [110.0, 35.0, 22.0], 0.0..=500.0;
    /// The penalties at which a robot counts as fully stubborn, and gets the most thorough reroute.
    stubborn_charges: [4.0, 6.0, 9.0], 1.0..=20.0;
    /// The chance that a reroute tries to take a robot out of the group. It applies only if the
    /// robot's distance from its goal is within that reroute's limit on steps.
    parking: [0.13, 0.05, 0.05], 0.0..=0.5;
}

impl Params {
    /// Returns the table's values for this many robots.
    pub fn for_robots(robots: usize) -> Self {
        Self::replacing(robots, |_, values, _| values)
    }

    /// Returns the knobs for the cautious rating, which `doors` describes.
    pub fn cautious(self) -> Self {
        Self {
            margin: CAUTIOUS_MARGIN,
            pattern_margin: CAUTIOUS_MARGIN,
            small_changes: 0.0,
            passes: 2.0,
            stop_cost: self.cautious_stop_cost,
            tangle_cost: self.cautious_tangle_cost,
            ..self
        }
    }

    /// Returns the factor on a route's weight for each individual step in the rating's count:
    /// `exp(−step_cost / scarcity_cost)`.
    pub fn step_odds(&self) -> f64 {
        (-self.step_cost / self.scarcity_cost).exp()
    }
}

/// Interpolates a knob's three `values` for this many robots, as [`ROBOTS`] describes.
fn value(values: [f64; 3], robots: usize) -> f64 {
    let low = usize::from(robots as f64 > ROBOTS[1]);
    let share = ((robots as f64 - ROBOTS[low]) / (ROBOTS[low + 1] - ROBOTS[low])).clamp(0.0, 1.0);
    let (from, to) = (values[low], values[low + 1]);
    if from * to <= 0.0 { from + (to - from) * share } else { from * (to / from).powf(share) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_may_be_negative_or_change_its_sign() {
        assert_eq!(value([-35.0, 35.0, 35.0], 40), -15.0);
        assert_eq!(value([-1.0, -1.0, -32.0], 70), -2.0);
    }
}
