//! The knobs. `tools/tune.py` searches for better ones, and rewrites the table below.

use std::ops::RangeInclusive;

/// The robot counts that the table's three values are for. Between them a value changes
/// geometrically, or evenly if one end is 0; beyond them it stays.
const ROBOTS: [f64; 3] = [30.0, 65.0, 90.0];

/// A row is `name: [few, some, many] / parts, least..=most;`. The range is that of the numbers in
/// the brackets, within which the tuner searches.
macro_rules! params {
    ($($(#[$doc:meta])* $name:ident: $values:tt $(/ $parts:literal)?, $range:expr;)*) => {
        /// Costs, prices and temperatures are in commands. A `WALLPLAN_` variable stands for the
        /// numbers in the brackets.
        #[derive(Clone, Copy, Debug)]
        pub struct Params {
            $($(#[$doc])* pub $name: f64,)*
        }

        impl Params {
            /// With the rows that `replace` makes of the table's, given their names and ranges.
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
    /// Rounds of scouting and annealing under a limit of one second.
    rounds: [6.0, 0.5, 0.2], 0.0..=50.0;
    /// The share of a round that goes to scouting.
    scout_share: [0.6, 0.18, 0.17], 0.0..=1.0;

    /// A first guess at what a crowd multiplies a route's weight by, for a stop at a new wall
    wall_odds: [0.16, 0.237, 0.21], 0.01..=1.0;
    /// and for an edge that it crosses.
    edge_odds: [0.97, 0.897, 0.878], 0.5..=1.0;
    /// What a step adds to a rating through the scarcity.
    step_cost: [0.31, 0.76, 0.725], 0.1..=2.0;
    /// The weights of the terms in `scheduling::rating::Terms`, against 1 for a command.
    scarcity_cost: [0.058, 0.18, 0.175], 0.01..=1.0;
    stop_cost: [0.055, 0.04, 0.04], 0.0..=1.0;
    tangle_cost: [0.061, 0.16, 0.2], 0.0..=1.0;
    solo_cost: [1.0, 0.0, 0.0], 0.0..=2.0;

    /// The scale of the noise at the start of an anneal,
    temperature_hot: [1.3, 5.5, 7.3] / 64, 0.1..=30.0;
    /// and at its end.
    temperature_cold: [0.3, 0.85, 1.6] / 64, 0.1..=30.0;
    /// Conflicts to aim for at the start, for each robot,
    target_hot: [0.73, 1.5, 1.75], 0.0..=5.0;
    /// and in all at the end.
    target_cold: [0.8, 2.0, 5.0], 0.0..=20.0;
    /// The power of the remaining time by which that target falls.
    target_power: [1.5, 1.85, 1.75], 0.5..=5.0;
    /// The share of the cooling that is spent at the last target.
    tail: [0.11, 0.2, 0.2], 0.0..=0.5;
    /// The base price of an edge conflict at the start.
    first_pressure: [24.0, 8.65, 6.94] / 64, 1.0..=64.0;
    /// How fast the base price follows a missed target.
    gain: [6.5, 4.96, 8.0], 0.5..=50.0;
    /// What a sweep adds to the price of a standing conflict, at the start
    rise_hot: [6.2, 5.5, 5.3] / 64, 0.1..=64.0;
    /// and at the end, were the base price `cooling::USUAL_PRESSURE`.
    rise_cold: [14.0, 8.5, 5.5] / 64, 0.1..=64.0;
    /// The share that a sweep takes off a price's excess over the base, at the start
    decay_hot: [0.72, 15.0, 29.0] / 256, 0.1..=128.0;
    /// and at the end.
    decay_cold: [11.0, 5.5, 4.5] / 256, 0.1..=128.0;
    /// The prices of cells, as a multiple of those of edges.
    claim_factor: [0.83, 1.4, 1.7], 0.25..=4.0;
    /// The rise of a hop's toll, as a share of that of a cell's price.
    toll_share: [0.6, 1.2, 1.2], 0.0..=4.0;

    /// The share of its candidates that a sweep visits.
    focus: [1.0, 0.75, 0.6], 0.05..=1.0;
    /// The chance that a robot with no steps and no conflicts is no candidate.
    skip: [0.92, 0.85, 0.87], 0.0..=1.0;
    /// The same for one with steps.
    skip_walker: [0.24, 0.55, 0.74], 0.0..=1.0;
    /// The share of the visits that are recalls, once the anneal is cool.
    recall_share: [0.6, 0.6, 0.6], 0.0..=0.9;
    /// A reroute looks at detours that cost up to this much more than the route's conflicts.
    slack: [79.0, 30.0, 40.0] / 64, 0.0..=400.0;
    /// The chance that a reroute considers each straight walk.
    walk_chance: [1.0, 0.5, 0.31], 0.05..=1.0;
    /// The chance that it considers hops in each run where the old route has none.
    hop_chance: [1.0, 0.42, 0.38], 0.05..=1.0;
    /// Surprises that the trace may try to get round.
    patience: [110.0, 35.0, 22.0], 0.0..=500.0;
    /// The charges at which a robot is fully stubborn.
    stubborn_charges: [4.0, 6.0, 9.0], 1.0..=20.0;
    /// The chance that a robot tries to park, if it could walk home in the steps that it may take.
    parking: [0.13, 0.05, 0.05], 0.0..=0.5;
}

impl Params {
    pub fn for_robots(robots: usize) -> Self {
        Self::replacing(robots, |_, values, _| values)
    }

    /// What a step multiplies a route's weight by.
    pub fn step_odds(&self) -> f64 {
        (-self.step_cost / self.scarcity_cost).exp()
    }
}

fn value(values: [f64; 3], robots: usize) -> f64 {
    let low = usize::from(robots as f64 > ROBOTS[1]);
    let share = ((robots as f64 - ROBOTS[low]) / (ROBOTS[low + 1] - ROBOTS[low])).clamp(0.0, 1.0);
    let (from, to) = (values[low], values[low + 1]);
    if from * to == 0.0 { from + (to - from) * share } else { from * (to / from).powf(share) }
}
