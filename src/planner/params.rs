//! Every tuned number. `tools/tune.py` searches for better ones, and rewrites the table below.

/// The robot counts that the table's two values are for. Between them a value changes
/// geometrically; beyond them it stays.
const FEW_ROBOTS: f64 = 45.0;
const MANY_ROBOTS: f64 = 90.0;

macro_rules! params {
    ($($(#[$doc:meta])* $name:ident: $values:tt $(/ $parts:literal)?;)*) => {
        /// Costs, prices and temperatures are in commands. A `WALLPLAN_` variable stands for the
        /// numbers in the brackets.
        #[derive(Clone, Copy, Debug)]
        pub struct Params {
            $($(#[$doc])* pub $name: f64,)*
        }

        impl Params {
            #[allow(clippy::approx_constant, reason = "a tuned value may happen to be 3.14")]
            pub fn for_robots(robots: usize) -> Self {
                #[cfg(feature = "tuning")]
                super::tuning::check_names(&[$(stringify!($name)),*]);
                Self { $($name: value(stringify!($name), $values, robots) $(/ f64::from($parts))?,)* }
            }
        }
    };
}

params! {
    /// Rounds of scouting and racing under a limit of one second.
    rounds: [7.51, 0.2];
    /// The share of a round that goes to scouting.
    scout_share: [0.0791, 0.11];

    /// Patterns that the scout climbs from in each round.
    climbs: [6.53, 16.0];
    /// How much worse a variation may be and still be taken, on average.
    scout_temperature: [16.0, 10.0] / 64;
    /// A rating is given up unless it would pass if the given walls cost this much less.
    wall_margin: [2.0, 3.0];

    /// What a stop at a new wall multiplies a route's weight by,
    wall_odds: [0.269, 0.2];
    /// an edge that it slides over,
    edge_odds: [0.907, 0.8];
    /// and a step.
    step_odds: [0.00141, 0.01];
    /// The weights of the terms in `choice::rating::Terms`, against 1 for a command.
    run_cost: [0.000778, 0.0006];
    scarcity_cost: [0.113, 0.175];
    stop_credit: [0.0491, 0.11];
    crowding_cost: [0.0869, 0.12];
    reversal_cost: [0.1, 0.3];

    /// Schedules that enter each race.
    entrants: [3.27, 3.0];
    /// The share of a race's time that passes before one entrant is left,
    race_share: [0.163, 0.2];
    /// and the share of the cooling.
    race_cooling: [0.196, 0.2];
    /// Commands that a conflict counts for when entrants are compared.
    conflict_worth: [0.12, 0.226];

    /// The scale of the noise at the start of an anneal,
    temperature_hot: [3.2, 7.74] / 64;
    /// and at its end.
    temperature_cold: [0.398, 1.09] / 64;
    /// Conflicts to aim for at the start, for each robot,
    target_hot: [0.778, 1.26];
    /// and in all at the end.
    target_cold: [0.245, 0.213];
    /// The power of the remaining time by which that target falls.
    target_power: [2.58, 1.77];
    /// The share of the cooling that is spent at the last target.
    tail: [0.0768, 0.0685];
    /// The base price of an edge conflict at the start.
    first_pressure: [9.65, 8.13] / 64;
    /// How fast the base price follows a missed target.
    gain: [3.91, 10.3];
    /// What a sweep adds to the price of a standing conflict, at the start
    rise_hot: [4.31, 6.12] / 64;
    /// and at the end, were the base price `cooling::USUAL_PRESSURE`.
    rise_cold: [12.1, 8.51] / 64;
    /// What it also adds for each unit of base price above the cost of a step.
    rise_urgent: [0.32, 0.138];
    /// The share that a sweep takes off a price's excess over the base, at the start
    decay_hot: [5.15, 34.3] / 256;
    /// and at the end.
    decay_cold: [17.3, 9.19] / 256;
    /// The prices of cells, as a multiple of those of edges.
    claim_factor: [0.9, 1.33];

    /// The chance that a sweep skips a robot with no steps and no conflicts.
    skip: [0.827, 0.939];
    /// The same for one with steps.
    skip_walker: [0.362, 0.678];
    /// A reroute looks at detours that cost up to this much more than the route's conflicts.
    slack: [14.2, 41.2] / 64;
    /// The chance that a reroute considers each straight walk.
    walk_chance: [0.746, 0.581];
    /// Surprises that the trace may try to get round.
    patience: [18.3, 28.6];
    /// The chance that a robot tries to park, if it could walk home in the steps that it may take.
    parking: [0.0542, 0.05];
}

fn value(_name: &str, values: [f64; 2], robots: usize) -> f64 {
    #[cfg(feature = "tuning")]
    let values = super::tuning::values(_name).unwrap_or(values);
    let [few, many] = values;
    let crowding = ((robots as f64 - FEW_ROBOTS) / (MANY_ROBOTS - FEW_ROBOTS)).clamp(0.0, 1.0);
    few.powf(1.0 - crowding) * many.powf(crowding)
}
