//! Every tuned number. `tools/tune.py` searches for better ones, and rewrites the table below.

/// The robot counts that the table's two values are for. Between them a value changes
/// geometrically; beyond them it stays.
const FEW_ROBOTS: f64 = 30.0;
const MANY_ROBOTS: f64 = 90.0;

macro_rules! params {
    ($($(#[$doc:meta])* $name:ident: $few:literal, $many:literal;)*) => {
        /// Costs, prices and temperatures are in the unit of `route::STEP`: 64 to a command.
        #[derive(Clone, Copy, Debug)]
        pub struct Params {
            $($(#[$doc])* pub $name: f64,)*
        }

        impl Params {
            #[allow(clippy::approx_constant, reason = "a tuned value may happen to be 3.14")]
            pub fn for_robots(robots: usize) -> Self {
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
    scout_temperature: 23.4, 11.0;
    /// A rating is given up unless it would pass with the robots to come cheaper by this share.
    optimism: 0.153, 0.015;
    /// The scout's stand-ins for the crowd: the cost of a group command,
    command_cost: 69.2, 64.0;
    /// of each wall that a robot needs,
    wall_cost: 2.1, 4.25;
    /// of the mean length of the run that a group command is in,
    coarseness_cost: 36.9, 208.0;
    /// and of the squared distance of the lengths from the pattern's.
    drift_cost: 1.18, 3.14;

    /// Schedules that enter each race.
    entrants: 1.0, 8.25;
    /// The share of a race's time that passes before one entrant is left,
    race_share: 0.284, 0.38;
    /// and the share of the cooling.
    race_cooling: 0.15, 0.401;
    /// Commands that a conflict counts for when entrants are compared.
    conflict_worth: 0.12, 0.226;

    /// The scale of the noise at the start of an anneal,
    temperature_hot: 2.28, 6.0;
    /// and at its end.
    temperature_cold: 0.5, 1.02;
    /// Conflicts to aim for at the start, for each robot,
    target_hot: 1.22, 1.5;
    /// and in all at the end.
    target_cold: 0.172, 0.14;
    /// The power of the remaining time by which that target falls.
    target_power: 0.882, 1.62;
    /// The share of the cooling that is spent at the last target.
    tail: 0.198, 0.105;
    /// The base price of an edge conflict at the start.
    first_pressure: 27.4, 15.1;
    /// How fast the base price follows a missed target.
    gain: 8.22, 6.7;
    /// What a sweep adds to the price of a standing conflict, at the start
    rise_hot: 3.13, 4.38;
    /// and at the end, were the base price `cooling::USUAL_PRESSURE`.
    rise_cold: 17.5, 10.7;
    /// What it also adds for each unit of base price above the cost of a step.
    rise_urgent: 0.341, 0.235;
    /// Parts in 256 that a sweep takes off a price's excess over the base, at the start
    decay_hot: 1.93, 5.29;
    /// and at the end.
    decay_cold: 14.8, 14.3;
    /// The prices of cells, as a multiple of those of edges.
    claim_factor: 0.822, 1.58;

    /// The chance that a sweep skips a robot with no steps and no conflicts.
    skip: 0.737, 0.85;
    /// The same for one with steps.
    skip_walker: 0.202, 0.4;
    /// A reroute looks at detours that cost up to this much more than the route's conflicts.
    slack: 64.3, 105.0;
    /// Branches that the trace may try, to keep a route off its own walls.
    patience: 41.0, 100.0;
    /// The chance that a rider tries to park, if it could walk home in the steps that it takes.
    parking: 0.0542, 0.05;
}

fn value(_name: &str, values: [f64; 2], robots: usize) -> f64 {
    #[cfg(feature = "tuning")]
    let values = overridden(_name).unwrap_or(values);
    let [few, many] = values;
    let crowding = ((robots as f64 - FEW_ROBOTS) / (MANY_ROBOTS - FEW_ROBOTS)).clamp(0.0, 1.0);
    few.powf(1.0 - crowding) * many.powf(crowding)
}

/// Reads `WALLPLAN_<NAME>`, which holds one number, or two with a comma between.
#[cfg(feature = "tuning")]
fn overridden(name: &str) -> Option<[f64; 2]> {
    let variable = format!("WALLPLAN_{}", name.to_uppercase());
    let text = std::env::var(&variable).ok()?;
    let (few, many) = text.split_once(',').unwrap_or((&text, &text));
    Some([few, many].map(|word| {
        word.parse().ok().filter(|number| (0.0..=1e4).contains(number)).unwrap_or_else(|| {
            eprintln!("wallplan: {variable} needs numbers from 0 to 10000: found {text:?}");
            std::process::exit(2)
        })
    }))
}
