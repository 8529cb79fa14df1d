//! A plain version of the belief propagation, written straight from its formulas.

use super::census::{Census, EDGES, Uses};
use crate::planner::model::run::Run;
use crate::planner::params::Params;
use crate::planner::scheduling::rating::Terms;
use crate::planner::scheduling::rating::beliefs::{DAMPING, LEAST_FREEDOM, LEAST_ODDS};
use crate::planner::scheduling::rating::propagation::farthest_first;
use crate::planner::scheduling::rating::run_data::LEAST_VACANCY;
use crate::problem::Problem;

/// One robot's messages to one edge: for needing a wall there, and for crossing it.
type Messages = [f64; 2];

/// Returns the terms of the rating, except for the commands and the solo steps.
pub fn terms(problem: &Problem, runs: &[Run], params: &Params) -> Terms {
    let mut messages = vec![vec![[1.0; 2]; EDGES]; problem.robots.len()];
    pass(problem, runs, params, &mut messages, true);
    for _ in 2..params.passes.round() as usize {
        pass(problem, runs, params, &mut messages, false);
    }
    let mut terms = pass(problem, runs, params, &mut messages, false);
    for edge in 0..EDGES {
        let [need, cross] = product(messages.iter(), edge);
        terms.free_energy -= (need + cross - 1.0).ln();
    }
    terms
}

fn pass(
    problem: &Problem,
    runs: &[Run],
    params: &Params,
    messages: &mut [Vec<Messages>],
    is_first: bool,
) -> Terms {
    let mut terms = Terms::default();
    let mut vacancies = Uses::filled(1.0, runs.len()).cells;
    for (number, robot) in farthest_first(problem).into_iter().enumerate() {
        let unheard = if is_first { 1.0 - number as f64 / messages.len() as f64 } else { 0.0 };
        let allowed: Vec<[f64; 2]> =
            (0..EDGES).map(|edge| allowed(messages, number, edge)).collect();
        let floored =
            |cells: &Vec<f64>| cells.iter().map(|it| it.max(LEAST_VACANCY.into())).collect();
        let weights = &Uses {
            need: allowed.iter().map(|[wall, _]| wall * params.wall_odds.powf(unheard)).collect(),
            cross: allowed.iter().map(|[_, way]| way * params.edge_odds.powf(unheard)).collect(),
            cells: vacancies.iter().map(floored).collect(),
        };
        let census = Census { walls: &problem.walls, runs, weights, step_odds: params.step_odds() };
        let (total, chances) = census.take(robot);
        terms.free_energy -= total.ln();
        for (edge, [wall, way]) in allowed.into_iter().enumerate() {
            let (need, cross) = (chances.need[edge], chances.cross[edge]);
            let least = f64::from(LEAST_FREEDOM);
            let kept = if is_first { 0.0 } else { DAMPING.into() };
            let freedom = (1.0 - need - cross).max(least);
            let message = &mut messages[number][edge];
            for (message, (chance, weight)) in message.iter_mut().zip([(need, wall), (cross, way)])
            {
                *message = kept * *message
                    + (1.0 - kept) * (1.0 + chance.min(1.0 - least) / (freedom * weight));
            }
            terms.free_energy += (1.0 + (message[0] - 1.0) * wall + (message[1] - 1.0) * way).ln();
            terms.wall_needs += need;
            terms.self_conflicts += need * cross;
        }
        for (vacancy, chance) in vacancies.iter_mut().flatten().zip(chances.cells.iter().flatten())
        {
            *vacancy = (*vacancy - chance).max(0.0);
        }
    }
    terms
}

/// Returns the factors that the other robots' messages put on `robot` needing a wall on `edge`, and
/// on crossing it.
fn allowed(messages: &[Vec<Messages>], robot: usize, edge: usize) -> [f64; 2] {
    let [need, cross] = product(messages[..robot].iter().chain(&messages[robot + 1..]), edge);
    [need, cross].map(|own| (own / (need + cross - 1.0)).max(LEAST_ODDS.into()))
}

fn product<'a>(robots: impl Iterator<Item = &'a Vec<Messages>>, edge: usize) -> Messages {
    robots.fold([1.0; 2], |[need, cross], messages| {
        [need * messages[edge][0], cross * messages[edge][1]]
    })
}
