//! The flvc benchmark.

pub(super) fn run(_bench: &super::Bench, _report: &mut super::Report) -> anyhow::Result<()> {
    anyhow::bail!("not supported")
}
