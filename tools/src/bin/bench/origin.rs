//! What gave a run, besides its command.

use serde::{Deserialize, Serialize};
use sysinfo::{CpuRefreshKind, RefreshKind, System};

/// A saved run may lack any of these.
#[derive(Default, Serialize, Deserialize)]
pub struct Origin {
    commit: Option<String>,
    processor: Option<String>,
    jobs: Option<usize>,
}

impl Origin {
    /// `commit` is known only for a solver that the bench has just built.
    pub fn new(commit: Option<String>, jobs: usize) -> Self {
        Self { commit, processor: processor(), jobs: Some(jobs) }
    }

    /// One line for each difference.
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
