//! Runs groundwork's saturation workloads on egg.
//!
//!     egg-driver FILE      a workload, as `workload.Saturation.Egg` writes it
//!     egg-driver lambda    the suite of examples/lambda

mod algebra;
mod lambda;

use egg::{Analysis, Language, Runner, StopReason};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    match std::env::args().nth(1).as_deref() {
        Some("lambda") => lambda::run(),
        Some(path) => algebra::run(&std::fs::read_to_string(path)?),
        None => Err("usage: egg-driver FILE | lambda".into()),
    }
}

/// Describes a finished run in groundwork's words.
fn summary<L: Language, A: Analysis<L>>(runner: &Runner<L, A>) -> String {
    let stop = match runner.stop_reason {
        Some(StopReason::Saturated) => "saturated",
        Some(StopReason::IterationLimit(_)) => "iteration-limit",
        Some(StopReason::NodeLimit(_)) => "node-limit",
        Some(StopReason::TimeLimit(_)) => "time-limit",
        _ => "goals-proved",
    };
    let (nodes, classes) = (runner.egraph.total_number_of_nodes(), runner.egraph.number_of_classes());
    format!(r#""stop": "{stop}", "nodes": {nodes}, "classes": {classes}"#)
}
