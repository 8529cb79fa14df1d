//! Every tuned number. `tools/tune.py` searches for better ones, and rewrites the table below.

/// The robot counts that the table's two values are for. Between them a value changes
/// geometrically; beyond them it stays.
const FEW_ROBOTS: f64 = 30.0;
const MANY_ROBOTS: f64 = 90.0;

macro_rules! params {
    ($($(#[$doc:meta])* $name:ident: $few:literal, $many:literal;)*) => {
        /// Costs, prices and temperatures are in commands.
        #[derive(Clone, Copy, Debug)]
        pub struct Params {
            $($(#[$doc])* pub $name: f64,)*
        }

        impl Params {
            #[allow(clippy::approx_constant, reason = "a tuned value may happen to be 3.14")]
            pub fn for_robots(robots: usize) -> Self {
                #[cfg(feature = "tuning")]
                super::tuning::check_names(&[$(stringify!($name)),*]);
                Self { $($name: value(stringify!($name), [$few, $many], robots),)* }
            }
        }
    };
}

params! {
    /// Rounds of scouting and racing under a limit of one second.
    rounds: 13.9, 0.15;
    /// The share of a round that goes to scouting.
    scout_share: 0.519, 0.073;

    /// Patterns to try, from the top of the list in `patterns.rs`.
    patterns: 14.1, 12.0;
    /// Patterns that the scout improves in each round.
    climbs: 2.2, 14.9;
    /// The chance that a variation may start a new run.
    opening: 0.9, 0.5;
    /// How much worse a variation may be and still be taken, on average.
    scout_temperature: 0.366, 0.172;
    /// A rating is given up unless it would pass with the robots to come cheaper by this share.
    optimism: 0.153, 0.015;
    /// The scout's stand-ins for the crowd: the cost of a group command,
    command_cost: 1.08, 1.0;
    /// of each wall that a robot needs,
    wall_cost: 0.0328, 0.0664;
    /// of the mean length of the run that a group command is in,
    coarseness_cost: 0.577, 3.25;
    /// and of the squared distance of the lengths from the pattern's.
    drift_cost: 0.0184, 0.0491;

    /// Schedules that enter each race.
    entrants: 1.0, 8.25;
    /// The share of a race's time that passes before one entrant is left,
    race_share: 0.284, 0.38;
    /// and the share of the cooling.
    race_cooling: 0.15, 0.401;
    /// Commands that a conflict counts for when entrants are compared.
    conflict_worth: 0.12, 0.226;

    /// The scale of the noise at the start of an anneal,
    temperature_hot: 0.0356, 0.156;
    /// and at its end.
    temperature_cold: 0.00781, 0.0159;
    /// Conflicts to aim for at the start, for each robot,
    target_hot: 1.22, 2.0;
    /// and in all at the end.
    target_cold: 0.172, 0.14;
    /// The power of the remaining time by which that target falls.
    target_power: 0.882, 1.62;
    /// The share of the cooling that is spent at the last target.
    tail: 0.198, 0.15;
    /// The base price of an edge conflict at the start.
    first_pressure: 0.428, 0.234;
    /// How fast the base price follows a missed target.
    gain: 8.22, 6.7;
    /// What a sweep adds to the price of a standing conflict, at the start
    rise_hot: 0.0489, 0.156;
    /// and at the end, were the base price `cooling::USUAL_PRESSURE`.
    rise_cold: 0.273, 0.219;
    /// What it also adds for each unit of base price above the cost of a step.
    rise_urgent: 0.341, 0.235;
    /// The share that a sweep takes off a price's excess over the base, at the start
    decay_hot: 0.00754, 0.0977;
    /// and at the end.
    decay_cold: 0.0578, 0.0977;
    /// The prices of cells, as a multiple of those of edges.
    claim_factor: 0.822, 1.2;

    /// The chance that a sweep skips a robot with no steps and no conflicts.
    skip: 0.737, 0.85;
    /// The same for one with steps.
    skip_walker: 0.202, 0.4;
    /// A reroute looks at detours that cost up to this much more than the route's conflicts.
    slack: 1.0, 0.781;
    /// The chance that a reroute considers each straight walk.
    walk_chance: 0.5, 0.5;
    /// Surprises that the trace may try to get round.
    patience: 15.0, 20.0;
    /// The chance that a robot tries to park, if it could walk home in the steps that it may take.
    parking: 0.0542, 0.05;
}

fn value(_name: &str, values: [f64; 2], robots: usize) -> f64 {
    #[cfg(feature = "tuning")]
    let values = super::tuning::values(_name).unwrap_or(values);
    let [few, many] = values;
    let crowding = ((robots as f64 - FEW_ROBOTS) / (MANY_ROBOTS - FEW_ROBOTS)).clamp(0.0, 1.0);
    few.powf(1.0 - crowding) * many.powf(crowding)
}
