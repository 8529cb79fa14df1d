//! The circumstances of a run that may explain its scores: the commit, the processor and the number
//! of solvers that ran at once.

use serde::{Deserialize, Serialize};
use sysinfo::{CpuRefreshKind, RefreshKind, System};

/// The circumstances of one solver's run. Each may be unknown, because older saved runs lack them.
#[derive(Default, Serialize, Deserialize)]
pub struct Origin {
    commit: Option<String>,
    processor: Option<String>,
    jobs: Option<usize>,
}

impl Origin {
    /// Describes a run on this machine, with `jobs` solvers at once. The `commit` is known only for
    /// a solver that the bench has just built.
    pub fn new(commit: Option<String>, jobs: usize) -> Self {
        Self { commit, processor: processor(), jobs: Some(jobs) }
    }

    /// Returns a line of the report for each circumstance in which this run differs from the
    /// `other`.
    pub fn against(&self, other: &Self) -> Vec<String> {
        let differences =
            self.facts().into_iter().zip(other.facts()).filter(|(own, other)| own != other);
        differences
            .map(|((name, own), (_, other))| format!("  {name}: {own} against {other}"))
            .collect()
    }

    fn facts(&self) -> [(&str, String); 3] {
        let jobs = self.jobs.map(|jobs| jobs.to_string());
        [("commit", self.commit.clone()), ("processor", self.processor.clone()), ("jobs", jobs)]
            .map(|(name, value)| (name, value.unwrap_or("unknown".into())))
    }
}

fn processor() -> Option<String> {
    let system =
        System::new_with_specifics(RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing()));
    let brand = system.cpus().first()?.brand().trim();
    Some(if brand.is_empty() { System::cpu_arch() } else { brand.into() })
}
