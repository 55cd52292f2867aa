//! A benchmark's two tables: what was measured, and how it stands against the targets.

use super::Measurement;
use crate::table;

#[derive(Default)]
pub(super) struct Report {
    rows: Vec<[String; 5]>,
    targets: Vec<[String; 4]>,
}

impl Report {
    /// Records what `program` took for `task`.
    pub(super) fn row(&mut self, task: &str, program: &str, measured: Measurement) {
        let time = match measured.seconds {
            seconds if seconds >= 1.0 => format!("{seconds:.2} s"),
            seconds if seconds >= 1e-4 => format!("{:.1} ms", seconds * 1e3),
            seconds => format!("{:.2} ns", seconds * 1e9),
        };
        let memory = measured
            .peak_memory
            .map(|bytes| format!("{:.1} MiB", mebibytes(bytes)));
        let size = measured.output_size.map(|bytes| bytes.to_string());
        self.rows.push([
            task.into(),
            program.into(),
            time,
            memory.unwrap_or_default(),
            size.unwrap_or_default(),
        ]);
    }

    /// Says that a peer is not there, so that no ratio is silently absent.
    pub(super) fn missing(&mut self, peer: &str, remedy: &str) {
        self.targets.push([
            peer.into(),
            String::new(),
            String::new(),
            format!("not measured: {remedy}"),
        ]);
    }

    /// Records a figure that has no target.
    pub(super) fn figure(&mut self, what: &str, value: f64) {
        self.targets
            .push([what.into(), number(value), String::new(), String::new()]);
    }

    pub(super) fn at_least(&mut self, what: &str, value: f64, target: f64) {
        self.target(what, value, format!("≥ {target}"), value >= target);
    }

    pub(super) fn at_most(&mut self, what: &str, value: f64, target: f64) {
        self.target(what, value, format!("≤ {target}"), value <= target);
    }

    /// Records how `large`, whose input is `factor` times that of `small`, grew for each unit of input.
    pub(super) fn growth(
        &mut self,
        task: &str,
        small: Measurement,
        large: Measurement,
        factor: f64,
    ) {
        let time = large.seconds / small.seconds / factor;
        self.figure(
            &format!("{task}: time per unit at {factor:.0}× the size, relative"),
            time,
        );
        if let (Some(small), Some(large)) = (small.peak_memory, large.peak_memory) {
            let memory = large as f64 / small as f64 / factor;
            self.figure(
                &format!("{task}: memory per unit at {factor:.0}× the size, relative"),
                memory,
            );
        }
    }

    fn target(&mut self, what: &str, value: f64, target: String, met: bool) {
        let verdict = if met { "met" } else { "MISSED" };
        self.targets
            .push([what.into(), number(value), target, verdict.into()]);
    }

    pub(super) fn print(&self) {
        table::print(
            ["task", "program", "time", "peak memory", "output bytes"],
            &self.rows,
        );
        table::print(["figure", "measured", "target", "result"], &self.targets);
    }
}

pub(super) fn mebibytes(bytes: u64) -> f64 {
    bytes as f64 / f64::from(1 << 20)
}

fn number(value: f64) -> String {
    let places = if value >= 1000.0 { 0 } else { 2 };
    format!("{value:.places$}")
}
