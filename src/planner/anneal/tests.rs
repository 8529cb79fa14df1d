use super::*;
use crate::grid::Walls;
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
    assert!(
        Anneal::start(twin, &Params::for_robots(98), schedule(TOO_SHORT_FOR_A_DOOR))
            .unwrap()
            .is_jammed()
    );
    shop.journal = Some(Journal::default());
    assert_eq!(run(shop, schedule(TOO_SHORT_FOR_A_DOOR), 1.0, OnJam::Stop), Ending::Cooled);
    assert!(matches!(shop.journal.take().unwrap().0[..], [Entry { event: Event::Mending, .. }]));
}

#[test]
fn the_agenda_holds_the_worst_robots_in_order() {
    for_seeds(3, |rng| {
        let problem = boards::scattered(100, Walls::default(), rng);
        let shop = &mut workshop(&problem, 0, Backend::fastest());
        let params = shop.params;
        let fleet = Anneal::start(shop, &params, schedule(SPIRAL)).unwrap().fleet;
        let (routes, conflicts) = (fleet.routes(), fleet.conflicts());
        let params = Params { focus: 0.3, skip: 0.0, skip_walker: 0.0, ..shop.params };
        let charges = conflicts.charges(routes);
        let priority = |robot: usize| charges[robot] + 8 * routes[robot].steps();
        let mut all: Vec<usize> = (0..100).map(priority).collect();
        all.sort_by(|one, other| other.cmp(one));
        let visited = Agenda::draw(routes, conflicts, &params, rng).robots();
        assert_eq!(Vec::from_iter(visited.map(priority)), all[..30]);
        assert!(all[29] > all[99]);
    });
}
