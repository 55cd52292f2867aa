//! The binarycif corpus.

pub(super) fn check(_dir: &std::path::Path, _tally: &mut super::Tally) -> anyhow::Result<()> {
    anyhow::bail!("not supported")
}
