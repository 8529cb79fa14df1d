//! `bench --speed`, on stand-ins for two builds.

use crate::bench::BENCH;
use crate::folder::Folder;

/// Logs its name, and prints an answer, a count of iterations and a speed.
const STAND_IN: &str = r#"printf "$1" >> order; echo "$2"
printf 'iterations: %s\nreroutes per second: %s\n' "$3" "$4" >&2"#;

fn speed(builds: &[&str]) -> (String, String) {
    let folder = Folder::new();
    folder.write("build.sh", STAND_IN);
    let commands = Vec::from_iter(builds.iter().map(|build| format!("sh build.sh {build}")));
    let mut args = vec!["--speed", "--boards", "2"];
    args.extend(commands.iter().map(String::as_str));
    (folder.succeeds(BENCH, &args), folder.read("order"))
}

#[test]
fn two_builds_are_compared_per_iteration_and_by_their_answers() {
    let (report, order) = speed(&["a same 1 300", "b same 1000000000 400"]);
    assert_eq!(['a', 'b'].map(|build| order.matches(build).count()), [6, 6]);
    let all = report.lines().find(|line| line.starts_with("  all")).unwrap();
    let all = all.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(all, "all 0.000 (0.000 to 0.000)");
    assert!(report.ends_with("The answers are the same on all 6 inputs.\n"), "{report}");
    let (report, _) = speed(&["a one 1 1", "b other 1 1"]);
    assert!(report.ends_with("The answers differ on 6 of 6 inputs.\n"), "{report}");
}

#[test]
fn one_build_gets_a_row_for_each_back_end() {
    let (report, _) = speed(&["a answer 1 300"]);
    let rows = report.lines().skip(1).map(|line| Vec::from_iter(line.split_whitespace()).join(" "));
    assert_eq!(Vec::from_iter(rows), ["avx2 300 300 300", "portable 300 300 300"]);
}

#[test]
fn what_is_no_pair_of_builds_is_refused() {
    let folder = Folder::new();
    assert!(folder.fails(BENCH, &["--speed", "a", "b", "c"]).contains("one build or two"));
    assert!(folder.fails(BENCH, &["--speed", "true", "true"]).contains("which prints --stats"));
}

#[test]
#[cfg(target_os = "linux")]
fn both_builds_get_the_same_single_core() {
    let folder = Folder::new();
    folder.write(
        "build.sh",
        format!("grep Cpus_allowed_list /proc/self/status >> cores\n{STAND_IN}"),
    );
    folder.succeeds(
        BENCH,
        &["--speed", "--boards", "1", "sh build.sh a x 1 1", "sh build.sh b x 1 1"],
    );
    let cores = folder.read("cores");
    let mut cores = Vec::from_iter(cores.lines().map(|line| line.split_once('\t').unwrap().1));
    cores.dedup();
    assert!(matches!(cores[..], [core] if core.parse::<u32>().is_ok()), "{cores:?}");
}

#[test]
fn a_build_that_fails_gives_no_figures() {
    let folder = Folder::new();
    folder.write("build.sh", format!("{STAND_IN}\ncase $* in *$5*$5*) exit 3;; esac"));
    let [sound, broken, half_broken] =
        ["never", "--", "portable"].map(|word| format!("sh build.sh a same 1 300 {word}"));
    for builds in [vec![&*sound, &broken], vec![&broken], vec![&half_broken]] {
        let report = folder.fails(BENCH, &[&["--speed"], &builds[..]].concat());
        assert!(report.contains("exit status: 3") && !report.contains("the same"), "{report}");
    }
    assert!(folder.fails(BENCH, &["--speed", "true"]).contains("failed back ends: 2"));
}

#[test]
fn a_back_end_that_the_processor_lacks_is_no_failure() {
    let folder = Folder::new();
    let refusal = "case $* in *avx2*) echo this processor lacks avx2 >&2; exit 2;; esac";
    folder.write("build.sh", format!("{refusal}\n{STAND_IN}"));
    assert!(folder.succeeds(BENCH, &["--speed", "sh build.sh a x 1 300"]).contains("lacks avx2"));
}
