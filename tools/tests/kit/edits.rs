//! One run of `bench` measures one program, whatever the user does meanwhile.

use crate::bench::{BENCH, totals};
use crate::best::{answer_with, tiny_case};
use crate::folder::Folder;

/// A solver that runs the shell commands in `$MISHAP` during its third case.
const SOLVER: &str = r#"#!/bin/sh
echo case >> count
if [ "$(wc -l < count)" -eq 3 ]; then eval "$MISHAP"; fi
cat out.txt; exit
"#;

/// A folder with one input and its answer, and with `SOLVER` under several names.
fn folder_with_solvers() -> Folder {
    let folder = tiny_case();
    folder.write("out.txt", answer_with(2));
    for name in ["s.sh", "plain", "s.py"] {
        folder.write(name, SOLVER.trim_start_matches("#!/bin/sh"));
    }
    for name in ["sol", "bin/on-path", "bin/cargo", "built"] {
        folder.write_program(name, SOLVER);
    }
    folder.write_program("cargo", "#!/bin/sh\necho \"{\\\"executable\\\": \\\"$HERE/built\\\"}\"");
    folder.write("Cargo.toml", "[package]\nname = 'wallplan'");
    folder.write("src/deep/mod.rs", "");
    folder.succeeds("cp", &["/bin/sh", "binary"]);
    folder
}

/// Runs `solver` on five cases, after the words of `wrapper`. Returns the number of cases that are
/// reported, and the bench's stderr.
fn run_under(wrapper: &[&str], folder: &Folder, solver: &str, mishap: &str) -> (usize, String) {
    let args = [BENCH, solver, "--inputs=cases", "--repeats=5", "-j1", "--deadline=600000"];
    let mut bench = folder.command("env", &[wrapper, &args].concat());
    let path = format!("{}:{}", folder.path("bin").display(), std::env::var("PATH").unwrap());
    bench.env("MISHAP", mishap).env("PATH", path).env("HERE", folder.path(""));
    let output = bench.env("CARGO", folder.path("cargo")).output().unwrap();
    let [report, stderr] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert!(!report.is_empty() && !report.contains("FAILED"), "{solver}: {report}{stderr}");
    (totals(&report)[0].split(' ').nth(1).unwrap().parse().unwrap(), stderr)
}

#[test]
fn an_edit_to_a_program_or_script_ends_the_run_and_drops_the_case_that_met_it() {
    for (solver, edited) in [
        ("./sol", "./sol"),
        ("on-path", "bin/on-path"),
        ("sh s.sh", "s.sh"),
        ("sh -e plain", "plain"),
        ("sh -o errexit s.py", "s.py"),
        ("nice -n 1 ./sol", "./sol"),
        ("env X=1 on-path", "bin/on-path"),
        ("nice ./binary s.sh", "./binary"),
        ("sh -c './sol|cat'", "./sol"),
        ("bin/cargo run", "src/deep/mod.rs"),
        ("sh -c 'bin/cargo run 2>log'", "src/deep/mod.rs"),
    ] {
        let folder = folder_with_solvers();
        // The edit leaves the file's time of change as it was.
        let edit =
            format!("cp -p {edited} new; echo >> new; touch -r {edited} new; mv new {edited}");
        let (done, stderr) = run_under(&[], &folder, solver, &edit);
        assert!(stderr.contains(&format!("{edited} has changed during the run")), "{stderr}");
        assert_eq!(done, 2, "{solver}");
    }
}

#[test]
fn a_touch_or_a_file_that_the_solver_writes_does_not_end_the_run() {
    for (solver, mishap) in [
        ("./sol", "touch -t 200001010000 sol"),
        ("sh s.sh", "cp s.sh new; mv new s.sh"),
        ("./sol --journal j.csv", "echo row >> j.csv"),
        ("sh s.sh j.csv", "echo row >> j.csv"),
        ("nice ./sol --journal=j.csv", "echo row >> j.csv"),
        ("sh -c './sol | tee -a j.csv'", ":"),
    ] {
        let folder = folder_with_solvers();
        // Some file systems let every file be run.
        folder.write_program("j.csv", "event\n");
        assert_eq!(run_under(&[], &folder, solver, mishap).0, 5, "{solver}");
    }
}

#[test]
fn wallplan_runs_from_a_copy_that_is_removed_afterwards() {
    for (solver, mishap) in [
        ("wallplan", "echo > built"),
        ("nice wallplan", "rm built"),
        (r#"sh -c '"$0" "$@" | cat' wallplan"#, "rm built"),
    ] {
        let folder = folder_with_solvers();
        std::fs::create_dir(folder.path("temp")).unwrap();
        assert_eq!(run_under(&["TMPDIR=temp"], &folder, solver, mishap).0, 5, "{solver}");
        assert_eq!(folder.path("temp").read_dir().unwrap().count(), 0);
    }
}

#[test]
#[ignore = "needs a namespace in which to mount a folder"]
fn wallplan_runs_where_the_temporary_folder_allows_no_program() {
    let folder = folder_with_solvers();
    folder.write("temp.sh", "mkdir temp target; mount -t tmpfs -o noexec none temp; exec \"$@\"");
    let wrapper =
        ["TMPDIR=temp", "unshare", crate::users::namespace_flags(), "sh", "-e", "temp.sh"];
    assert_eq!(run_under(&wrapper, &folder, "wallplan", "echo > built").0, 5);
}

#[test]
#[cfg(target_os = "linux")]
fn a_watched_file_is_not_read_again_for_each_case() {
    let folder = folder_with_solvers();
    let size = 4_000_000;
    folder.write("large.jar", vec![0; size]);
    // The touch in the first case costs one more reading, and no later case may need another.
    let script = "mkdir first && touch $1; grep rchar /proc/$PPID/io >> read; cat out.txt";
    folder.write("s.sh", script);
    assert_eq!(run_under(&[], &folder, "sh s.sh large.jar", "").0, 5);
    let bytes = |line: &str| line["rchar: ".len()..].parse::<usize>().unwrap();
    let read = Vec::from_iter(folder.read("read").lines().map(bytes));
    assert!(read[0] > size && read[4] - read[1] < size, "{read:?}");
}
