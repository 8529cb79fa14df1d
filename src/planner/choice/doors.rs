//! How much the narrowest places of a board must carry.

use crate::grid::{CELLS, Cell};
use crate::planner::model::way;
use crate::planner::workshop::Workshop;

/// The toll of a step on an edge that nobody else takes.
const STEP_TOLL: usize = 16;
/// The first robots choose their ways on an empty board, so all choose once more.
const PASSES: usize = 2;
/// Any schedule carries so many robots past the end of a wall.
const EASY_LOAD: usize = 6;

/// How many times as long as the bound a schedule should be. An edge of a door passes one robot for
/// each command, and a long queue is in its own way.
pub fn stretch(shop: &mut Workshop) -> f64 {
    let extra = load(shop).unwrap_or(0).saturating_sub(EASY_LOAD) as f64;
    let commands = shop.params.door_commands * extra * extra / 2.0;
    1.0 + commands / shop.best.bound().total().max(1) as f64
}

/// The robots on the busiest edge, when all spread out as well as they can. Behind a door that is
/// those who must pass it, over its width, whatever shape the room has. `None` if the time is up.
fn load(shop: &mut Workshop) -> Option<usize> {
    let mut loads = [[0_usize; 2]; CELLS];
    // An edge goes by the lower of its cells, and its axis.
    let place =
        |one: Cell, other: Cell| (one.min(other).index(), one.direction_to(other).axis() as usize);
    let mut ways = vec![Vec::<(usize, usize)>::new(); shop.problem.robots.len()];
    for _ in 0..PASSES {
        for (robot, edges) in shop.problem.robots.iter().zip(&mut ways) {
            shop.budget.take_iteration()?;
            edges.iter().for_each(|&(cell, axis)| loads[cell][axis] -= 1);
            let toll = |from, to| {
                let (cell, axis) = place(from, to);
                Some(STEP_TOLL + loads[cell][axis].pow(3))
            };
            let distance = |cell: Cell| STEP_TOLL * cell.distance(robot.goal);
            let way = way::cheapest(&shop.problem.walls, robot.start, distance, toll)?;
            *edges = way.windows(2).map(|pair| place(pair[0], pair[1])).collect();
            edges.iter().for_each(|&(cell, axis)| loads[cell][axis] += 1);
        }
    }
    loads.into_iter().flatten().max()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::{Axis, Walls};
    use crate::lanes::Backend;
    use crate::planner::tests::workshop;
    use crate::testing::{boards, for_seeds};

    #[test]
    fn the_load_is_what_a_door_of_any_shape_must_carry() {
        // A staircase, with gaps far apart.
        let staircase = |gaps: &[usize]| {
            let is_stair = |edge: crate::grid::Edge| {
                edge.position == edge.line + usize::from(edge.axis == Axis::Vertical)
            };
            boards::walls_where(|edge| {
                is_stair(edge) && !(edge.axis == Axis::Vertical && gaps.contains(&edge.line))
            })
        };
        for_seeds(3, |rng| {
            let mut problem = boards::scattered(100, Walls::default(), rng);
            let is_above = |cell: Cell| cell.row() <= cell.column();
            let passing = problem
                .robots
                .iter()
                .filter(|robot| is_above(robot.start) != is_above(robot.goal))
                .count();
            for (walls, expected) in [
                (Walls::default(), 1..=3),
                (staircase(&[9]), passing..=passing),
                (staircase(&[4, 20]), passing / 2..=passing / 2 + 2),
            ] {
                problem.walls = walls;
                let found = load(&mut workshop(&problem, 0, Backend::fastest())).unwrap();
                assert!(expected.contains(&found), "{found} for {expected:?}");
            }
        });
    }
}
