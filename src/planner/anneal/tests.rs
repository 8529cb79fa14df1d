use super::*;
use crate::grid::{Cell, Walls};
use crate::lanes::Backend;
use crate::planner::journal::{Entry, Journal};
use crate::planner::tests::{schedule, workshop};
use crate::problem::Problem;
use crate::testing::{boards, for_seeds};

const SPIRAL: &str = "U2 L12 D13 R14 U14 L14 D13 R12 U10";
const TOO_SHORT_FOR_A_DOOR: &str = "D10 L25 R25 D20 L20";

fn swap_through_a_door() -> Problem {
    let (left, right) = (|row| boards::block(row, 0, 7), |row| boards::block(row, 23, 7));
    boards::problem(
        left(0).chain(right(0)).collect(),
        right(23).chain(left(23)).collect(),
        boards::door(),
    )
}

fn lone_robot(goal: Cell) -> Problem {
    boards::problem(vec![Cell::new(10, 10)], vec![goal], Walls::default())
}

#[test]
fn an_anneal_stops_once_its_schedule_cannot_beat_the_record() {
    for_seeds(3, |rng| {
        let problem = boards::scattered(15, Walls::default(), rng);
        let shop = &mut workshop(&problem, 20_000, Backend::fastest());
        run(shop, schedule("U15 L15 D29 R29 U15 L15"), 1.0, OnJam::Persist);
        assert!(shop.best.score() <= 118 && !shop.best.is_optimal());
        assert!(shop.budget.progress() < 0.9, "{:?}", shop.budget.effort());
    });
}

#[test]
fn a_standing_conflict_earns_the_patience_to_get_round_it() {
    // Most cheap routes go down and halfway back, and so cross their own wall.
    let problem = lone_robot(Cell::new(11, 10));
    let shop = &mut workshop(&problem, 0, Backend::fastest());
    shop.params = Params { patience: 0.0, parking: 0.0, walk_chance: 1.0, ..shop.params };
    // Set here, so that no retuning changes the case.
    shop.params = Params { first_pressure: 0.28, temperature_hot: 1.0 / 32.0, ..shop.params };
    let mut anneal = Anneal::start(shop, schedule("D4 U4")).unwrap();
    assert_eq!((anneal.conflicts.count(), anneal.routes[0].steps()), (1, 0));
    anneal.conflicts = Conflicts::new(&problem.walls, &anneal.schedule, 4 * STEP);
    let scope =
        Scope { step_cost: STEP, ceiling: 64, most_steps: 4, walk_chance: 1.0, patience: 4 };
    assert!(anneal.find_route(shop, 0, scope).is_none(), "this patience is too little as it is");
    anneal.conflicts.insert(0, &anneal.routes[0]);
    shop.params.patience = 4.0;
    anneal.visit(shop, 0);
    assert_eq!((anneal.conflicts.count(), anneal.routes[0].steps()), (0, 1));
    let params = Params { patience: 10.0, ..Params::for_robots(1) };
    let earned = [0, 2, 4, 99]
        .map(|steps| patience(Bill { charges: steps * i32::from(STEP), credits: 0 }, &params));
    assert_eq!(earned, [10, 20, 50, 50]);
}

#[test]
fn a_jam_is_told_from_a_crowd() {
    for_seeds(1, |rng| {
        let open = boards::scattered(98, Walls::default(), rng);
        let ending = |problem: &Problem, runs| {
            run(
                &mut workshop(problem, 20_000, Backend::fastest()),
                schedule(runs),
                1.0,
                OnJam::Stop,
            )
        };
        assert_eq!(
            [ending(&swap_through_a_door(), TOO_SHORT_FOR_A_DOOR), ending(&open, SPIRAL)],
            [Ending::Jammed, Ending::Cooled]
        );
    });
}

#[test]
fn a_jam_with_no_time_for_a_second_try_is_mended() {
    let problem = swap_through_a_door();
    let [twin, shop] = &mut [(); 2].map(|_| workshop(&problem, 0, Backend::fastest()));
    assert!(Anneal::start(twin, schedule(TOO_SHORT_FOR_A_DOOR)).unwrap().is_jammed());
    shop.journal = Some(Journal::default());
    assert_eq!(run(shop, schedule(TOO_SHORT_FOR_A_DOOR), 1.0, OnJam::Stop), Ending::Cooled);
    assert!(matches!(shop.journal.take().unwrap().0[..], [Entry { event: Event::Mending, .. }]));
}

#[test]
fn the_agenda_holds_the_worst_robots_in_order() {
    for_seeds(3, |rng| {
        let problem = boards::scattered(100, Walls::default(), rng);
        let shop = &mut workshop(&problem, 0, Backend::fastest());
        let Anneal { routes, conflicts, .. } = &Anneal::start(shop, schedule(SPIRAL)).unwrap();
        let params = Params { focus: 0.3, skip: 0.0, skip_walker: 0.0, ..shop.params };
        let priority = |route: &Route| conflicts.charges(route) + 8 * route.steps();
        let mut all: Vec<usize> = routes.iter().map(priority).collect();
        all.sort_by(|one, other| other.cmp(one));
        let visited = Agenda::draw(routes, conflicts, &params, rng).robots();
        assert_eq!(Vec::from_iter(visited.map(|robot| priority(&routes[robot]))), all[..30]);
        assert!(all[29] > all[99]);
    });
}
