//! The text of `--stats`, which `report` prints on stderr after the search. Scripts read its `name:
//! value` lines, so their names and their order must stay as they are. In the line `found by`,
//! `last resort` is the fallback answer and `mending` is a repair. The line `steps` counts the
//! individual commands that are not hops.

use crate::answer::{Answer, Command};
use crate::grid::{Edge, Walls};
use crate::planner::{Best, Clock, Outcome, Settings, Source};

/// Describes a finished search and its answer. `given` holds the walls of the input, which do not
/// count as added.
pub fn text(outcome: &Outcome, given: &Walls, settings: Settings, clock: &dyn Clock) -> String {
    let Outcome { best: Best { replay, schedule, source, found_after, bound }, effort } = outcome;
    let Answer { added_walls, groups, commands } = &replay.answer;
    let (group_commands, hops) = group_commands_and_hops(commands);
    let is_added = |&edge: &Edge| added_walls.contains(edge) && !given.contains(edge);
    let rate = effort.sweep_iterations as f64 / effort.sweep_time.as_secs_f64().max(1e-9);
    let source = match source {
        Source::Fallback => "last resort",
        Source::Anneal => "anneal",
        Source::Repair => "mending",
    };
    let lines = [
        format!("score: {}", replay.score()),
        format!("lower bound: {}", bound.total()),
        format!("schedule: {schedule}"),
        format!("iterations: {}", effort.iterations),
        format!("reroutes per second: {rate:.0}"),
        format!("back end: {}", settings.backend.name()),
        format!("group commands: {group_commands}"),
        format!("steps: {}", commands.len() - group_commands - hops),
        format!("hops: {hops}"),
        format!("added walls: {}", Edge::rows().flatten().filter(is_added).count()),
        format!("parked robots: {}", groups.iter().filter(|&&group| group != 0).count()),
        format!("seconds: {:.3}", clock.elapsed().as_secs_f64()),
        format!("found by: {source}"),
        format!("found after: {:.3}", found_after.as_secs_f64()),
        format!("seed: {}", settings.seed),
        format!("stopped: {}", if clock.is_stop_requested() { "yes" } else { "no" }),
    ];
    lines.join("\n")
}

/// Counts the group commands and the hops. A *hop* is an individual command within a run, that is,
/// between two group commands that go the same way.
fn group_commands_and_hops(commands: &[Command]) -> (usize, usize) {
    let of_group = commands.iter().enumerate().filter(|(_, it)| matches!(it, Command::Group(..)));
    let of_group = Vec::from_iter(of_group);
    let in_one_run = of_group.windows(2).filter(|pair| pair[0].1 == pair[1].1);
    (of_group.len(), in_one_run.map(|pair| pair[1].0 - pair[0].0 - 1).sum())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Direction::{Down, Right};

    #[test]
    fn only_an_individual_command_within_a_run_is_a_hop() {
        let own = Command::Individual(0, Down);
        let [right, down] = [Right, Down].map(|it| Command::Group(0, it));
        let commands = [own, right, own, own, right, right, own, down, own];
        assert_eq!(group_commands_and_hops(&commands), (4, 2));
    }
}
