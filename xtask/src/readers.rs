//! Other programs read what we write.

pub(crate) fn run(_corpus: &std::path::Path, _peers: &crate::peers::Peers) -> anyhow::Result<()> {
    anyhow::bail!("not supported")
}
